// Keeps a fault in drawing one pane from reaching the other panes, or whoever asked for the drawing.

import { byId, make } from "./dom.js";

/**
 * Draws the pane around the element with this id. If that fails, the pane says so until it is next drawn.
 * @param {string} id
 * @param {() => void} draw
 */
export function drawPane(id, draw) {
  const pane = byId(id).closest("section, nav");
  pane?.querySelector(":scope > .failure")?.remove();
  pane?.classList.remove("failed");
  if (attempt(draw)) return;
  const notice = make("p", "failure", "This could not be drawn, through a fault in cek. The run is not affected.");
  notice.setAttribute("role", "alert");
  pane?.append(notice);
  pane?.classList.add("failed");
}

/**
 * Does `work`, and reports a fault to the browser's console in place of throwing it.
 * @param {() => void} work
 * @returns {boolean} Whether it went well.
 */
export function attempt(work) {
  try {
    work();
    return true;
  } catch (error) {
    reportError(error);
    return false;
  }
}
