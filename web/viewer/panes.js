// Which panes are on show: those that the run has a use for, and that the reader has not put away.

import { all, byId, inputById } from "./dom.js";

/** @typedef {import("./run.js").Contents} Contents */

/**
 * Ticks the panes that suit the mode. A projector has room for few.
 * @param {Contents} has
 */
export function choosePanes(has) {
  const projected = ["envs", "store", has.data ? "data" : "k"];
  for (const choice of paneChoices()) choice.checked = !inputById("projector").checked || projected.includes(choice.value);
  showPanes(has);
}

/** @param {Record<string, boolean | undefined>} has */
export function showPanes(has) {
  document.documentElement.classList.toggle("projector", inputById("projector").checked);
  for (const choice of paneChoices()) {
    const exists = has[choice.value] ?? true;
    choice.parentElement?.toggleAttribute("hidden", !exists);
    for (const pane of all(document, `[data-pane="${choice.value}"]`)) pane.hidden = !(exists && choice.checked);
  }
  for (const group of all(document, "#diagram, .heap")) group.hidden = !group.querySelector(".panel:not([hidden])");
}

/**
 * @param {string} pane
 * @returns {boolean}
 */
export function isShown(pane) {
  return all(document, `[data-pane="${pane}"]:not([hidden])`).length > 0;
}

/** @returns {HTMLInputElement[]} */
function paneChoices() {
  return /** @type {HTMLInputElement[]} */ (all(byId("panes"), "input"));
}
