// The way to one program's run in the worker. Only ending the worker stops a long request, so the
// run is then taken again in a new one, when it is next needed and as far as it is needed.

import { Cancelled } from "./engine.js";

/** These requests need the run no further than this many steps past their own. */
const LOCAL_REQUESTS = ["window", "calls", "figure", "rule-choices", "mark"];
const STEPS_AHEAD = 1024;

export class Connection {
  /** @type {{last: number, reached: number} | undefined} After an interruption: the run's last step, and the new worker's. */
  #retracing;
  /** Settles once the worker is ready for the latest request. */
  #ready = Promise.resolve();
  /** @type {number | undefined} When the retracing that is under way began. */
  #since;
  #isClosed = false;
  #engine;
  #program;

  /**
   * @param {import("./engine.js").Engine} engine
   * @param {import("./engine.js").Program} program
   */
  constructor(engine, program) {
    this.#engine = engine;
    this.#program = program;
  }

  /** For how many milliseconds the oldest request has waited. */
  get busyFor() {
    return this.#since === undefined ? this.#engine.busyFor : performance.now() - this.#since;
  }

  /** @type {import("./engine.js").Engine["ask"]} */
  async ask(request) {
    const retracing = this.#retracing;
    if (retracing) {
      const needed = LOCAL_REQUESTS.includes(request.ask) ? Number(request.step) + STEPS_AHEAD : Infinity;
      this.#ready = this.#ready.then(() => this.#retrace(retracing, Math.min(needed, retracing.last)));
      await this.#ready;
    }
    return this.#send(request);
  }

  /**
   * Cancels every request, and keeps the run.
   * @param {number} last The run's last step so far.
   */
  interrupt(last) {
    this.#engine.end();
    this.#retracing = { last, reached: -1 };
    this.#ready = Promise.resolve();
  }

  /** The worker is wanted for another program. */
  close() {
    this.#isClosed = true;
  }

  /** @type {import("./engine.js").Engine["ask"]} */
  async #send(request) {
    const answer = this.#isClosed ? undefined : await this.#engine.ask(request);
    // It may also have been closed during the wait.
    if (this.#isClosed) throw new Cancelled();
    return answer;
  }

  /**
   * @param {{reached: number}} retracing
   * @param {number} last
   */
  async #retrace(retracing, last) {
    if (retracing.reached >= last) return;
    this.#since = performance.now();
    try {
      if (retracing.reached < 0) await this.#send({ ask: "load", program: this.#program });
      let isDone = false;
      while (!isDone) isDone = await this.#send({ ask: "retrace", last });
      retracing.reached = last;
    } finally {
      this.#since = undefined;
    }
  }
}
