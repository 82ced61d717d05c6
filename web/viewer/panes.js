// Which panes are on show: those that the run has a use for, and that the reader has not put away.

import { all, byId, inputById } from "./dom.js";

/** @typedef {Record<string, boolean | undefined>} Uses Whether the run has a use for each pane. */

/** A projector always shows these. */
const PROJECTED = ["k", "envs"];

/** It has room for one more, which is the first of these that the run has a use for. */
const PROJECTED_IF_ROOM = ["store", "data", "closures"];

/** Until the reader chooses, the panes follow the run and the mode. */
let arePanesChosen = false;

/** @returns {boolean} */
export function isProjected() {
  return inputById("projector").checked;
}

/** @param {boolean} areChosen Whether the ticks under Panes are the reader's own from now on. */
export function keepPaneChoices(areChosen) {
  arePanesChosen = areChosen;
}

/** @param {Uses} has */
export function showPanes(has) {
  document.documentElement.classList.toggle("projector", isProjected());
  const projected = [...PROJECTED, PROJECTED_IF_ROOM.find((pane) => has[pane])];
  for (const choice of paneChoices()) {
    const exists = has[choice.value] ?? true;
    if (!arePanesChosen) choice.checked = !isProjected() || projected.includes(choice.value);
    choice.parentElement?.toggleAttribute("hidden", !exists);
    for (const pane of all(document, `[data-pane="${choice.value}"]`)) pane.hidden = !(exists && choice.checked);
  }
  for (const group of all(document, "#diagram, .heap")) group.hidden = !group.querySelector(".panel:not([hidden])");
  const underSource = all(document, ".panel[data-pane]:not([hidden], .envs, .k)");
  byId("views").style.setProperty("--panes-under-source", String(underSource.length));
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
