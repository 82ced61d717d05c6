// A run whose steps are all at hand, as in the page that `cek view` writes.

import { backOut, backOver, nextCall, nextWhere, out, over, previousCall } from "./moves.js";
import { Replay, cellName } from "./replay.js";

/** @typedef {import("./run.js").Run} Run */

const MOST_COLUMNS = 500;

/** @implements {Run} */
export class RecordedRun {
  /**
   * @param {import("./replay.js").Trace} trace
   * @param {import("./guide.js").GuideData} guide
   * @param {string} callRule The name of the rule that enters a function.
   */
  constructor(trace, guide, callRule) {
    this.replay = new Replay(trace, guide);
    this.callRule = callRule;
    this.first = trace.steps[0]?.step ?? 0;
    this.last = this.first + trace.steps.length - 1;
    this.source = trace.source;
    this.result = trace.result;
    this.overview = overviewOf(this.replay);
    this.has = {
      term: guide.terms.length > 0,
      calls: guide.calls.length > 0,
      output: trace.result.output !== "",
      store: this.replay.cells.size > 0,
      closures: this.replay.closures.size > 0 || this.replay.captures,
      data: this.replay.parts.size > 0 || this.replay.hasVectors,
    };
  }

  /** @type {Run["at"]} */
  async at(step) {
    return { replay: this.replay, index: step - this.first };
  }

  /** @type {Run["move"]} */
  async move(name, step) {
    const search = {
      over,
      "back-over": backOver,
      out,
      "back-out": backOut,
      "next-call": nextCall,
      "previous-call": previousCall,
    }[name];
    const found = this.first + search(this.replay, step - this.first, this.callRule);
    return Math.min(Math.max(found, this.first), this.last);
  }

  /** @type {Run["findLine"]} */
  async findLine(line, step, by) {
    return this.first + nextWhere(this.replay, step - this.first, by, ({ mode, span }) => mode === "eval" && span[0] === line);
  }

  /** @type {Run["findWrite"]} */
  async findWrite(cell, step, by) {
    const changes = (/** @type {import("./replay.js").Step} */ { write = [], alloc = [] }) =>
      [...write, ...alloc].some((changed) => cellName(changed) === cell);
    return this.first + nextWhere(this.replay, step - this.first, by, changes);
  }
}

/**
 * @param {Replay} replay
 * @returns {import("./run.js").Column[]}
 */
function overviewOf(replay) {
  const length = Math.min(replay.steps.length, MOST_COLUMNS);
  const columns = Array.from({ length }, () => ({ depth: 0, writes: false }));
  replay.steps.forEach((step, index) => {
    const column = columns[Math.floor((index * length) / replay.steps.length)];
    column.depth = Math.max(column.depth, replay.depth(index));
    column.writes ||= step.write !== undefined;
  });
  return columns;
}
