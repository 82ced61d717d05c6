// A run that is in the worker. The page holds only a window of its steps.

import { Replay } from "../viewer/replay.js";

/**
 * @typedef {import("../viewer/run.js").Run} Run
 * @typedef {{last: number | null, machineSteps: number, ended: boolean, error: import("./engine.js").Report | null, note: string | null,
 *   output: string, overview: Run["overview"], has: Run["has"]}} Progress
 */

/** @implements {Run} */
export class WorkerRun {
  first = 0;
  /** Whether the user has stopped it before its end. */
  isStopped = false;
  #connection;
  /** @type {{first: number, last: number, replay: Replay} | undefined} */
  #window;

  /**
   * @param {import("./connection.js").Connection} connection
   * @param {string} source
   * @param {import("./status.js").Reading} reading
   * @param {Progress} progress
   */
  constructor(connection, source, reading, progress) {
    this.#connection = connection;
    this.source = source;
    this.reading = reading;
    this.progress = progress;
  }

  get last() {
    return this.progress.last ?? -1;
  }

  get overview() {
    return this.progress.overview;
  }

  get has() {
    return this.progress.has;
  }

  /** @returns {Run["result"]} */
  get result() {
    const { ended, error, last, output } = this.progress;
    const unfinished = this.isStopped ? "stopped" : "running";
    const status = error ? "error" : "value";
    return { status: ended ? status : unfinished, steps: last ?? 0, output, error: error ?? undefined };
  }

  /** @type {import("./engine.js").Engine["ask"]} */
  ask(request) {
    return this.#connection.ask(request);
  }

  /** @type {Run["at"]} */
  async at(step) {
    if (!this.#window || step < this.#window.first || step > this.#window.last) {
      const { first, steps, depths, whole, output, guide, shown } = await this.ask({ ask: "window", step });
      const replay = new Replay({ steps, result: { output } }, guide, shown, { depths, whole });
      this.#window = { first, last: replay.numbers.last, replay };
    }
    const { replay } = this.#window;
    return { replay, index: replay.numbers.indexOf(step) };
  }

  /** @type {Run["move"]} */
  move(name, step) {
    return this.ask({ ask: "move", name, step });
  }

  /** @type {NonNullable<Run["calls"]>} */
  calls(step, level) {
    return this.ask({ ask: "calls", step, level });
  }

  /** @type {Run["findLine"]} */
  findLine(line, step, by) {
    return this.ask({ ask: "find-line", line, step, forward: by > 0 });
  }

  /** @type {Run["findWrite"]} */
  findWrite(cell, step, by) {
    return this.ask({ ask: "find-write", cell, step, forward: by > 0 });
  }
}
