// The plot of the continuation's depth over the whole run, with a tick for each write.

import { byId, counted, inputById } from "./dom.js";

/** @typedef {import("./run.js").Run} Run */

/** The plot's own coordinates, as in its `viewBox`. */
const PLOT_WIDTH = 1000;
const PLOT_HEIGHT = 40;

/** The strip at the bottom, where the ticks are. */
const TICK_HEIGHT = 8;

/** @param {Run} run */
export function drawTimeline({ overview, result, first, last }) {
  const most = overview.reduce((deepest, { depth }) => Math.max(deepest, depth), 0);
  const width = PLOT_WIDTH / overview.length;
  const floor = PLOT_HEIGHT - TICK_HEIGHT;
  const outline = overview.map(({ depth }) => `V${floor - (depth / Math.max(most, 1)) * (floor - 4)}h${width}`);
  const ticks = overview.flatMap(({ writes }, column) => (writes ? [`M${(column + 0.5) * width},${floor}v${TICK_HEIGHT}`] : []));
  byId("depths").setAttribute("d", `M0,${floor}${outline.join("")}V${floor}z`);
  byId("writes").setAttribute("d", ticks.join(""));
  byId("error-mark").hidden = !result.error;
  byId("scale").textContent = `height: up to ${counted(most, "frame")}${ticks.length > 0 ? " · ticks: writes" : ""}`;
  inputById("scrubber").min = String(first);
  inputById("scrubber").max = String(last);
}

/**
 * @param {Run} run
 * @param {number} step
 */
export function moveCursor({ result, first, last }, step) {
  const position = `step ${step.toLocaleString("en")} of ${result.steps.toLocaleString("en")}`;
  const scrubber = inputById("scrubber");
  scrubber.value = String(step);
  scrubber.ariaValueText = position;
  byId("position").textContent = position;
  byId("cursor").setAttribute("d", `M${((step - first + 0.5) * PLOT_WIDTH) / (last - first + 1)},0v${PLOT_HEIGHT}`);
}
