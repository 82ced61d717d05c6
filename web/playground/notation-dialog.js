// Your own notation: a dialog to type, paste or load its file in, which says what is wrong with it.

import { byId, inputById, make } from "../viewer/dom.js";
import { OWN_NOTATION, menu, ownNotation } from "./choices.js";
import { whenRefused } from "./engine.js";
import { reportView } from "./status.js";
import { PAGE_KEY, withStorage, write } from "./storage.js";

/** @typedef {import("./engine.js").Report} Report */

const STORAGE_KEY = `${PAGE_KEY} notation`;

export class NotationDialog {
  #dialog = /** @type {HTMLDialogElement} */ (byId("own-notation"));
  #engine;
  #about;
  #onEdit;

  /**
   * @param {import("./engine.js").Engine} engine One of its own, which rests while the dialog is closed.
   * @param {import("./choices.js").About} about
   * @param {() => void} onEdit Called once the menu and the text hold another notation.
   */
  constructor(engine, about, onEdit) {
    this.#engine = engine;
    this.#about = about;
    this.#onEdit = onEdit;
    const picker = inputById("notation-picker");
    ownNotation().addEventListener("input", () => this.#edited());
    byId("edit-notation").addEventListener("click", () => this.open());
    byId("load-notation").addEventListener("click", () => picker.click());
    picker.addEventListener("change", async () => {
      if (picker.files?.[0]) await this.#load(picker.files[0]);
      // The same file can then be chosen again, after it has been mended.
      picker.value = "";
    });
    addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
    addEventListener("drop", (event) => this.#onDrop(event), true);
    this.#dialog.addEventListener("close", () => engine.end());
  }

  /**
   * Gives an empty text something to start from: the latest that was edited here, or else a built-in file.
   * @param {string | undefined} name The built-in notation that was on show.
   */
  fill(name) {
    const { notations } = this.#about;
    const builtIn = notations.find((each) => each.name === name) ?? notations[0];
    ownNotation().value ||= withStorage("localStorage", (storage) => storage.getItem(STORAGE_KEY)) || builtIn.file;
  }

  open() {
    if (!this.#dialog.open) this.#dialog.showModal();
    this.preview();
    this.#check();
  }

  /** Repeats the step on show, which the dialog may cover. */
  preview() {
    byId("notation-preview").textContent = this.#dialog.open ? byId("configuration").textContent : "";
  }

  #edited() {
    const { value } = ownNotation();
    if (value.length <= this.#about.mostNotationBytes) write("localStorage", STORAGE_KEY, value);
    menu("notation").value = OWN_NOTATION;
    this.#onEdit();
    this.#check();
  }

  /** @param {DragEvent} event Outside the dialog, only a TOML file is taken, since the editor takes programs. */
  #onDrop(event) {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    if (this.#dialog.open || /\.toml$/iu.test(file.name)) {
      event.stopPropagation();
      this.#load(file);
    } else if (byId("source").contains(/** @type {Node} */ (event.target))) {
      return;
    }
    event.preventDefault();
  }

  /** @param {File} file */
  async #load(file) {
    const most = this.#about.mostNotationBytes;
    const text = file.size > most ? undefined : await file.text().catch(() => undefined);
    if (!this.#dialog.open) this.#dialog.showModal();
    if (text === undefined) {
      const reason = file.size > most ? `it is larger than ${most / 1024} KiB, the limit for a notation` : "the browser could not open it";
      this.#tell([{ kind: "input", message: `cannot read ${file.name}: ${reason}`, hints: [] }]);
      return;
    }
    ownNotation().value = text;
    this.#edited();
  }

  #check() {
    const asked = this.#engine.ask({ ask: "check-notation", text: ownNotation().value });
    asked.then((warnings) => this.#tell(warnings), whenRefused((error) => this.#tell([error])));
  }

  /** @param {Report[]} reports */
  #tell(reports) {
    const isWrong = reports.some(({ kind }) => kind !== "warning");
    const views = reports.flatMap((report) => [...reportView({ ...report, inNotation: false }), ...placeButton(report)]);
    ownNotation().setAttribute("aria-invalid", String(isWrong));
    byId("notation-preview").parentElement?.toggleAttribute("hidden", isWrong);
    byId("notation-status").replaceChildren(...(views.length > 0 ? views : [make("p", "", "The notation has no mistake, and is in use.")]));
  }
}

/**
 * A text area has no line numbers, so this selects the place of a report.
 * @param {Report} report
 * @returns {HTMLElement[]}
 */
function placeButton({ span }) {
  if (!span) return [];
  const button = make("button", "", `Go to line ${span[0]}`);
  button.addEventListener("click", () => {
    const field = ownNotation();
    field.setSelectionRange(offsetIn(field.value, span[0], span[1]), offsetIn(field.value, span[2], span[3]));
    field.focus();
  });
  return [button];
}

/**
 * @param {string} text
 * @param {number} line From 1.
 * @param {number} column From 1, in code points.
 * @returns {number}
 */
function offsetIn(text, line, column) {
  const lines = text.split("\n");
  const before = [...(lines[line - 1] ?? "")].slice(0, column - 1).join("");
  return [...lines.slice(0, line - 1), before].join("\n").length;
}
