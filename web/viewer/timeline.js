// The plot of the continuation's depth over the whole run, with a tick for each write.

import { byId, counted } from "./dom.js";

/** @typedef {import("./replay.js").Replay} Replay */

/** The plot's own coordinates, as in its `viewBox`. */
const [PLOT_WIDTH, PLOT_HEIGHT] = [1000, 40];

/** The strip at the bottom, where the ticks are. */
const TICK_HEIGHT = 8;

/** @param {Replay} replay */
export function drawTimeline(replay) {
  const columns = Math.min(replay.steps.length, PLOT_WIDTH / 2);
  const [deepest, written] = [new Array(columns).fill(0), new Set()];
  replay.steps.forEach((step, index) => {
    const column = Math.floor((index * columns) / replay.steps.length);
    deepest[column] = Math.max(deepest[column], replay.depth(index));
    if (step.write) written.add(column);
  });
  const [most, width, floor] = [Math.max(...deepest), PLOT_WIDTH / columns, PLOT_HEIGHT - TICK_HEIGHT];
  const outline = deepest.map((depth) => `V${floor - (depth / Math.max(most, 1)) * (floor - 4)}h${width}`);
  byId("depths").setAttribute("d", `M0,${floor}${outline.join("")}V${floor}z`);
  byId("writes").setAttribute("d", [...written].map((column) => `M${(column + 0.5) * width},${floor}v${TICK_HEIGHT}`).join(""));
  byId("error-mark").hidden = !replay.trace.result.error;
  const keys = [`height: continuation, up to ${counted(most, "frame")}`, ...(written.size > 0 ? ["ticks: writes"] : [])];
  byId("scale").textContent = keys.join(" · ");
  byId("scrubber").setAttribute("max", String(replay.steps.length - 1));
}

/**
 * @param {Replay} replay
 * @param {number} index
 */
export function moveCursor(replay, index) {
  const position = `step ${replay.steps[index].step.toLocaleString("en")} of ${replay.trace.result.steps.toLocaleString("en")}`;
  const scrubber = /** @type {HTMLInputElement} */ (byId("scrubber"));
  scrubber.value = String(index);
  scrubber.ariaValueText = position;
  byId("position").textContent = position;
  byId("cursor").setAttribute("d", `M${((index + 0.5) * PLOT_WIDTH) / replay.steps.length},0v${PLOT_HEIGHT}`);
}
