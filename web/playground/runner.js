// Runs the latest program in slices, and shows it as soon as the wanted step is there.

import { all, byId } from "../viewer/dom.js";
import { whenRefused } from "./engine.js";
import { WorkerRun } from "./worker-run.js";

/** A worker that takes longer than this over one request is ended, and not waited for. */
const PATIENCE_MS = 250;

/** How often a run that is still going is drawn again. */
const REFRESH_MS = 150;

/** What says nothing of the text in the editor while that has no run. */
const PICTURE = "nav, .story, .term, .calls, .output, .machine";

export class Runner {
  /** @type {WorkerRun | undefined} */
  run;
  /** Counts the programs. Work on an earlier one ends when it next looks. */
  #turn = 0;
  #isRunning = false;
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
    return this.#isRunning || this.#engine.busyFor > PATIENCE_MS;
  }

  /**
   * Runs `program` in place of any other, and shows `step`, or the last if there are fewer.
   * @param {import("./engine.js").Program} program
   * @param {number} step
   * @returns {Promise<void>} Settles once the run has ended or is given up.
   */
  async start(program, step) {
    const turn = this.#abandon();
    this.#isRunning = true;
    document.body.dataset.state = "running";
    const refuse = whenRefused((report) => turn === this.#turn && this.fail(report));
    await this.#follow(turn, program, step).catch(refuse);
    if (turn === this.#turn) this.#survey().catch(refuse);
  }

  /** The steps so far stay, unless the worker does not come to the end of what it is doing. */
  stop() {
    const turn = this.#turn;
    if (this.run && this.#isRunning) this.run.isStopped = true;
    setTimeout(() => {
      if (turn === this.#turn && this.#engine.busyFor >= PATIENCE_MS) this.fail(undefined);
    }, PATIENCE_MS);
  }

  /** @param {import("./engine.js").Report | undefined} report Why there is no run, unless it was stopped. */
  fail(report) {
    this.#abandon();
    this.#viewer.play(false);
    this.#status.showFailure(report);
    showPicture(false);
    document.body.dataset.state = "failed";
  }

  /** @returns {number} The next turn. */
  #abandon() {
    this.run?.close();
    this.run = undefined;
    this.#isRunning = false;
    if (this.#engine.busyFor >= PATIENCE_MS) this.#engine.end();
    return ++this.#turn;
  }

  /**
   * @param {number} turn
   * @param {import("./engine.js").Program} program
   * @param {number} step
   */
  async #follow(turn, program, step) {
    const reading = await this.#engine.ask({ ask: "load", program });
    if (turn !== this.#turn) return;
    const run = new WorkerRun(this.#engine, program.code, await this.#engine.ask({ ask: "run" }));
    if (turn !== this.#turn) return;
    this.run = run;
    let isShown = false;
    let drawnAt = performance.now();
    for (;;) {
      const isOver = run.progress.ended || run.isStopped;
      /** @type {boolean} */
      const opens = !isShown && (isOver || run.last >= step);
      if (opens || isOver || performance.now() - drawnAt > REFRESH_MS) {
        this.#status.showRun(program, reading, run);
        showPicture(isShown || opens);
        if (isShown) this.#viewer.refresh();
        if (opens) await this.#viewer.open(run, step);
        isShown ||= opens;
        drawnAt = performance.now();
      }
      if (isOver) break;
      run.progress = await run.ask({ ask: "run" });
    }
    if (turn !== this.#turn) return;
    this.#isRunning = false;
    document.body.dataset.state = "ready";
  }

  /** Finds the calls of the whole run while the page is idle, so that jumps need not. */
  async #survey() {
    const { run } = this;
    let isDone = false;
    while (run && !isDone) isDone = await run.ask({ ask: "survey" });
  }
}

/** @param {boolean} isCurrent */
function showPicture(isCurrent) {
  for (const part of [...all(document, PICTURE), byId("practice")]) part.inert = !isCurrent;
}
