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
   * @param {import("./numbers.js").Shown | null} [shown]
   */
  constructor(trace, guide, callRule, shown) {
    this.replay = new Replay(trace, guide, shown);
    this.callRule = callRule;
    this.first = this.replay.numbers.first;
    this.last = this.replay.numbers.last;
    this.source = trace.source;
    this.result = { ...trace.result, steps: shown?.steps ?? trace.result.steps };
    this.overview = overviewOf(this.replay);
    this.has = {
      term: guide.terms.length > 0,
      calls: guide.calls.length > 0,
      output: trace.result.output !== "",
      store: this.replay.cells.size > 0,
      closures: this.replay.closures.size > 0 || this.replay.captures,
      // The records of a run that normalises are terms, which are written out.
      data: !trace.normalize && (this.replay.parts.size > 0 || this.replay.hasVectors),
    };
  }

  /** @type {Run["at"]} */
  async at(step) {
    return { replay: this.replay, index: this.replay.numbers.indexOf(step) };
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
    return this.#landing(step, (index) => search(this.replay, index, this.callRule));
  }

  /** @type {Run["findLine"]} */
  async findLine(line, step, by) {
    return this.#landing(step, (index) => nextWhere(this.replay, index, by, ({ mode, span }) => mode === "eval" && span[0] === line));
  }

  /** @type {Run["findWrite"]} */
  async findWrite(cell, step, by) {
    const changes = (/** @type {import("./replay.js").Step} */ { write = [], alloc = [] }) =>
      [...write, ...alloc].some((changed) => cellName(changed) === cell);
    return this.#landing(step, (index) => nextWhere(this.replay, index, by, changes));
  }

  /**
   * @param {number} step
   * @param {(index: number) => number} search From one index into the machine's steps to another.
   * @returns {number} The step that shows what it finds.
   */
  #landing(step, search) {
    const { numbers } = this.replay;
    return Math.min(numbers.from(search(numbers.indexOf(step))), this.last);
  }
}

/**
 * @param {Replay} replay
 * @returns {import("./run.js").Column[]}
 */
function overviewOf(replay) {
  const { numbers } = replay;
  const count = numbers.last - numbers.first + 1;
  const length = Math.min(count, MOST_COLUMNS);
  const columns = Array.from({ length }, () => ({ depth: 0, writes: false }));
  replay.steps.forEach((step, index) => {
    const column = columns[Math.floor(((numbers.from(index) - numbers.first) * length) / count)];
    if (numbers.isShown(index)) column.depth = Math.max(column.depth, replay.depth(index));
    column.writes ||= step.write !== undefined;
  });
  return columns;
}
