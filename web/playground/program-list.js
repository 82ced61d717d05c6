// My programs: a dialog that lists the user's own programs, to open or to delete.

import { byId, counted, make } from "../viewer/dom.js";
import { hasStorage } from "./storage.js";

/**
 * @typedef {import("./shelf.js").Kept} Kept
 * @typedef {import("./shelf.js").Shelf} Shelf
 */

/** How much of a program stands for it. */
const SHOWN_LINES = 3;
const SHOWN_COLUMNS = 120;

/**
 * @param {Shelf} shelf
 * @param {string | undefined} current The one that is in the editor.
 * @param {(program: import("./engine.js").Program) => void} open
 */
export function showPrograms(shelf, current, open) {
  const dialog = /** @type {HTMLDialogElement} */ (byId("programs"));
  const rows = shelf.list().map((kept) => {
    const button = make("button", "open", make("code", "", preview(kept.program.code)), make("small", "", details(kept, shelf)));
    button.setAttribute("aria-current", String(kept.id === current));
    button.addEventListener("click", () => {
      dialog.close();
      open(kept.program);
    });
    return make("li", "", button, deleteButton(kept, shelf, button));
  });
  byId("program-list").replaceChildren(...rows);
  byId("no-programs").hidden = rows.length > 0;
  byId("with-storage").hidden = !hasStorage();
  byId("without-storage").hidden = hasStorage();
  dialog.showModal();
}

/**
 * It restores the program too, for as long as the dialog is open.
 * @param {Kept} kept
 * @param {Shelf} shelf
 * @param {HTMLElement} opener
 * @returns {HTMLElement}
 */
function deleteButton(kept, shelf, opener) {
  const button = make("button", "delete", "Delete");
  button.addEventListener("click", () => {
    const isDeleted = opener.toggleAttribute("disabled");
    if (isDeleted) shelf.remove(kept.id);
    else shelf.put(kept);
    button.textContent = isDeleted ? "Restore" : "Delete";
  });
  return button;
}

/**
 * @param {string} code
 * @returns {string}
 */
function preview(code) {
  const lines = code.split("\n").filter((line) => line.trim());
  return lines.slice(0, SHOWN_LINES).map((line) => line.slice(0, SHOWN_COLUMNS)).join("\n");
}

/**
 * @param {Kept} kept
 * @param {Shelf} shelf
 * @returns {string}
 */
function details({ id, program, editedAt }, shelf) {
  const time = new Date(editedAt).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  const lines = counted(program.code.trimEnd().split("\n").length, "line");
  const trouble = shelf.troubleWith(id);
  return [time, lines, ...(trouble && hasStorage() ? [`not saved: ${trouble}`] : [])].join(" · ");
}
