// Draws one step in every pane, and keeps the keyboard's place among the boxes.

import { drawCalls } from "./calls.js";
import { drawData } from "./data-picture.js";
import { drawCells, drawClosures, drawEnvs, drawFrames, revealFocus, wantedBoxes } from "./diagram.js";
import { all, byId, inputById } from "./dom.js";
import { fitPanes, fitProgram, fitStory, unfitPanes } from "./fitting.js";
import { attempt, drawPane } from "./guard.js";
import { isProjected, isShown } from "./panes.js";
import { isOnPaper } from "./paper.js";
import { Scene } from "./scene.js";
import { tellStory } from "./story.js";
import { drawTerm } from "./term.js";
import { moveCursor } from "./timeline.js";

/**
 * What the reader has asked to see: how many of the innermost calls, and a cell that would be left out.
 * @typedef {{innerCalls: number, cell?: string}} Opened
 */

/**
 * @param {import("./run.js").Run} run
 * @param {import("./run.js").Position} position
 * @param {Record<string, string>} formal Each rule's statement.
 * @param {Opened} opened
 * @returns {string | undefined} The name of the box that had the keyboard's focus.
 */
export function drawStep(run, { replay, index }, formal, opened) {
  const { step } = replay.steps[index];
  const number = replay.numbers.at(index);
  /** @type {Scene | undefined} It is made inside a pane's drawing, since making it may fail too. */
  let made;
  const scene = () => (made ??= new Scene(replay, index, { folds: inputById("fold").checked, showsData: isShown("data"), cell: opened.cell }));
  const active = document.activeElement;
  const focused = active?.closest(".box")?.getAttribute("data-id") ?? undefined;
  const wasInCalls = byId("calls").contains(active);

  attempt(unfitPanes);
  attempt(() => moveCursor(run, number));
  drawPane("configuration", () => tellStory({ replay, index }, formal, run.source, number === run.last ? run.result : undefined));
  // The story and the program decide how much room the other panes have.
  if (isProjected() && !isOnPaper()) [fitStory, fitProgram].forEach(attempt);
  if (isShown("data")) drawPane("data", () => drawData(scene()));
  drawPane("calls", () => drawCalls(run, { replay, index }, opened.innerCalls));
  drawPane("frames", () => drawFrames(scene()));
  drawPane("envs", () => drawEnvs(scene()));
  drawPane("cells", () => drawCells(scene()));
  drawPane("closures", () => drawClosures(scene()));
  if (isProjected() || isOnPaper()) attempt(() => made && fitPanes(wantedBoxes(made)));
  attempt(() => made && revealFocus(made));
  drawPane("term", () => drawTerm(replay.guide, step));

  // The boxes are new, so the focus is put back.
  const control = (/** @type {string} */ kind) => all(document, `[data-id="${focused}"] .${kind}`)[0];
  if (focused) ((active?.matches(".writer") && control("writer")) || control("label"))?.focus({ preventScroll: true });
  if (wasInCalls) byId("calls").parentElement?.focus({ preventScroll: true });
  return focused;
}
