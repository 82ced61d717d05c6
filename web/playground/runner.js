// Runs the latest program in slices, and shows it as soon as the wanted step is there.

import { all } from "../viewer/dom.js";
import { attempt } from "../viewer/guard.js";
import { Connection } from "./connection.js";
import { Cancelled, whenRefused } from "./engine.js";
import { WorkerRun } from "./worker-run.js";

/** A worker that takes longer than this over one request is ended, and not waited for. */
const PATIENCE_MS = 250;

/** How often a run that is still going is drawn again. */
const REFRESH_MS = 150;

/** What says nothing of the text in the editor while that has no run. */
const PICTURE = "nav, .story, #practice, .term, .calls, .output, .machine";

export class Runner {
  /** @type {WorkerRun | undefined} */
  run;
  /** Counts the programs. Work on an earlier one ends when it next looks. */
  #turn = 0;
  #isRunning = false;
  /** @type {Connection | undefined} */
  #connection;
  /** @type {WorkerRun | undefined} The run that the viewer has. */
  #shown;
  #engine;
  #viewer;
  #status;

  /**
   * @param {import("./engine.js").Engine} engine
   * @param {import("../viewer/viewer.js").Viewer} viewer
   * @param {import("./status.js").Status} status
   */
  constructor(engine, viewer, status) {
    this.#engine = engine;
    this.#viewer = viewer;
    this.#status = status;
  }

  /** Whether there is something to stop: the run, or a long search in it. */
  get isBusy() {
    return this.#isRunning || (this.#connection?.busyFor ?? 0) > PATIENCE_MS;
  }

  /**
   * Runs `program` in place of any other, and shows `step`, or the last if there are fewer.
   * @param {import("./engine.js").Program} program
   * @param {number} step
   * @param {number} [machineStep] The step to show in place of `step`, by the machine's own count.
   * @returns {Promise<void>} Settles once the run has ended or is given up.
   */
  async start(program, step, machineStep) {
    const turn = this.#abandon();
    this.#isRunning = true;
    document.body.dataset.state = "running";
    const refuse = whenRefused((report) => turn === this.#turn && this.fail(report));
    await this.#follow(turn, program, step, machineStep).catch(refuse);
    if (turn === this.#turn) this.#survey().catch(refuse);
  }

  /** Stops the run, or a jump in it. The steps so far stay. */
  stop() {
    const { run } = this;
    const turn = this.#turn;
    if (run && !this.#isRunning) return this.#interrupt();
    if (run) run.isStopped = true;
    setTimeout(() => turn === this.#turn && this.#engine.busyFor >= PATIENCE_MS && this.#interrupt(), PATIENCE_MS);
  }

  #interrupt() {
    const { run } = this;
    if (!run) return this.fail(undefined);
    run.isStopped = true;
    this.#connection?.interrupt(run.last);
    // This gives up the moves that were waiting their turn.
    if (this.#shown === run) this.#viewer.goTo(this.#viewer.step ?? 0);
  }

  /** @param {import("./engine.js").Report | undefined} report Why there is no run, unless it was stopped. */
  fail(report) {
    this.#abandon();
    attempt(() => this.#viewer.play(false));
    attempt(() => this.#status.showFailure(report));
    attempt(() => showPicture(false));
    document.body.dataset.state = "failed";
  }

  /** @returns {number} The next turn. */
  #abandon() {
    this.#connection?.close();
    this.run = undefined;
    this.#isRunning = false;
    if (this.#engine.busyFor >= PATIENCE_MS) this.#engine.end();
    return ++this.#turn;
  }

  /**
   * @param {number} turn
   * @param {import("./engine.js").Program} program
   * @param {number} step
   * @param {number | undefined} machineStep
   */
  async #follow(turn, program, step, machineStep) {
    const connection = new Connection(this.#engine, program);
    this.#connection = connection;
    const reading = await connection.ask({ ask: "load", program });
    const run = new WorkerRun(connection, program.code, reading, await connection.ask({ ask: "run" }));
    if (turn !== this.#turn) return;
    this.run = run;
    let isShown = false;
    let drawnAt = performance.now();
    for (;;) {
      const isOver = run.progress.ended || run.isStopped;
      const isReached = machineStep === undefined ? run.last >= step : run.progress.machineSteps >= machineStep;
      /** @type {boolean} */
      const opens = !isShown && (isOver || isReached);
      if (opens || isOver || performance.now() - drawnAt > REFRESH_MS) {
        attempt(() => this.#status.showRun(run));
        attempt(() => showPicture(isShown || opens));
        if (isShown) attempt(() => this.#viewer.refresh());
        if (opens) await this.#show(run, step, machineStep).catch(whenRefused((report) => turn === this.#turn && this.fail(report)));
        isShown ||= opens;
        drawnAt = performance.now();
      }
      if (isOver) break;
      if (!run.isStopped) await this.#advance(run);
      if (turn !== this.#turn) return;
    }
    if (turn !== this.#turn) return;
    this.#isRunning = false;
    document.body.dataset.state = "ready";
  }

  /**
   * @param {WorkerRun} run
   * @param {number} step
   * @param {number | undefined} machineStep
   */
  async #show(run, step, machineStep) {
    const number = machineStep === undefined ? step : await run.ask({ ask: "number", step: machineStep });
    this.#shown = run;
    await this.#viewer.open(run, number);
  }

  /** @param {WorkerRun} run */
  async #advance(run) {
    try {
      run.progress = await run.ask({ ask: "run" });
    } catch (error) {
      if (!(error instanceof Cancelled && run.isStopped)) throw error;
    }
  }

  /** Finds the calls of the whole run while the page is idle, so that jumps need not. After Stop, the worker rests. */
  async #survey() {
    const { run } = this;
    let isDone = false;
    while (run && !run.isStopped && !isDone) isDone = await run.ask({ ask: "survey" });
  }
}

/** @param {boolean} isCurrent */
function showPicture(isCurrent) {
  for (const part of all(document, PICTURE)) part.inert = !isCurrent;
}
