// Practice: the page asks for the next step, and the machine marks the answer as it would a hand-in.

import { all, byId } from "../../viewer/dom.js";
import { whenRefused } from "../engine.js";
import { AnswerField } from "./answer-field.js";
import { ignoreDoublePresses } from "./double-press.js";
import { bringIntoView } from "./in-view.js";
import { showReview } from "./review.js";
import { RuleButtons } from "./rule-buttons.js";
import { SavedScores } from "./saved-scores.js";
import { Scorecard } from "./scorecard.js";
import { clearVerdict, tellMarked, tellRefused } from "./verdict.js";

/**
 * @typedef {import("../worker-run.js").WorkerRun} WorkerRun
 * @typedef {{run: WorkerRun, step: number}} Place
 */

/**
 * A second try has a `pause` after each answer, so that the true step is seen before the page jumps on.
 * @typedef {"question" | "pause" | "review"} Stage
 */

/** What is out of use in Practice, since it would show the steps to come. */
const SPOILERS = 'header > .actions > :is(#compare, [popovertarget="download"])';

export class Practice {
  /** @type {Place | undefined} The step that is on show. */
  #shown;
  /** @type {Place | undefined} The step that is asked for. There is none while an answer is being marked. */
  #question;
  /** @type {number | undefined} The step that the verdict goes with. */
  #verdictStep;
  /** Whether the latest answer was typed, and not picked. */
  #isTyping = false;
  #card = new Scorecard();
  #scores = new SavedScores();
  #field = new AnswerField((answer) => this.#mark(answer, true));
  #buttons = new RuleButtons((rule) => this.#mark(rule, false));
  #viewer;
  #formal;

  /**
   * @param {import("../../viewer/viewer.js").Viewer} viewer
   * @param {Record<string, string>} formal Each rule's statement, in the default notation.
   */
  constructor(viewer, formal) {
    this.#viewer = viewer;
    this.#formal = formal;
    all(document, ".story")[0].after(byId("practice"));
    ignoreDoublePresses(byId("practice"));
    byId("finish").addEventListener("click", () => this.#turn((card) => card.finish(), this.#shown?.step));
    byId("retry").addEventListener("click", () => this.#turn((card) => card.retryMissed()));
    byId("next-missed").addEventListener("click", () => this.#turn());
    byId("go-on").addEventListener("click", () => this.#turn((card) => card.goOn(), this.#furthestStep()));
    byId("again").addEventListener("click", () => this.#turn((card) => card.clear(), 0));
  }

  get isOn() {
    return !byId("practice").hidden;
  }

  set isOn(isOn) {
    this.#viewer.play(false);
    this.#shown = undefined;
    this.#question = undefined;
    byId("practice").hidden = !isOn;
    byId("practise").ariaPressed = String(isOn);
    all(document, "nav")[0].hidden = isOn;
    for (const spoiler of all(document, SPOILERS)) spoiler.toggleAttribute("disabled", isOn);
    document.body.classList.toggle("practising", isOn);
    clearVerdict();
  }

  /**
   * Whether the way that `run` ends is still for the student to find out.
   * @param {WorkerRun} run
   * @returns {boolean}
   */
  hidesEndOf(run) {
    return this.isOn && run.last >= 0 && !(this.#shown?.run === run && this.#shown.step === run.last);
  }

  /**
   * @param {import("../engine.js").Program} program
   * @returns {boolean}
   */
  hasScoreFor(program) {
    return this.#scores.cardFor(program).answered > 0;
  }

  /**
   * Shows what comes after `step`: a question, a pause or the review.
   * @param {import("../engine.js").Program} program
   * @param {WorkerRun} run
   * @param {number} step
   */
  async follow(program, run, step) {
    const card = this.#scores.cardFor(program);
    if (card !== this.#card || step !== this.#verdictStep) clearVerdict();
    this.#card = card;
    this.#shown = { run, step };
    const stage = this.#stage(run, step);
    this.#question = stage === "question" ? { run, step: step + 1 } : undefined;
    this.#showStage(stage, run, step);
    if (stage === "question") {
      this.#field.suit(run);
      await this.#buttons.offer(run, step + 1);
    } else if (stage === "review") {
      await showReview(card, run, this.#formal);
    }
    if (this.isOn) bringIntoView();
  }

  /**
   * @param {WorkerRun} run
   * @param {number} step
   * @returns {Stage}
   */
  #stage(run, step) {
    const { queue } = this.#card;
    const hasNext = step < run.last || run.result.status === "running";
    if (!queue) return hasNext ? "question" : "review";
    if (queue.length === 0) return "review";
    return hasNext && queue[0] === step + 1 ? "question" : "pause";
  }

  /**
   * @param {Stage} stage
   * @param {WorkerRun} run
   * @param {number} step
   */
  #showStage(stage, run, step) {
    const { right, answered, queue } = this.#card;
    const focused = document.activeElement;
    const headings = {
      question: `${queue ? "Again: what" : "What"} is step ${(step + 1).toLocaleString("en")}?`,
      pause: `${queue?.length} more to try again`,
      review: step === run.last ? "That was the last step." : "How it went",
    };
    byId("question").textContent = headings[stage];
    byId("score").textContent = answered > 0 ? `Score: ${right} of ${answered}` : "";
    for (const part of all(byId("practice"), "[data-stages]")) part.hidden = !part.dataset.stages?.includes(stage);
    byId("go-on").hidden = this.#furthestStep() >= run.last;
    // The review gives the focus to no button, so one Enter too many does nothing.
    const firstStops = { question: this.#isTyping ? "answer" : "question", pause: "next-missed", review: "question" };
    if (byId("practice").contains(focused) && focused?.closest("[hidden]")) byId(firstStops[stage]).focus({ preventScroll: true });
  }

  /** @returns {number} The furthest step that the student has seen. */
  #furthestStep() {
    return Math.max(this.#card.furthest, this.#shown?.step ?? 0);
  }

  /**
   * Changes the scorecard, and shows `step`, or else the step before the next that is to be tried again.
   * @param {(card: Scorecard) => void} [change]
   * @param {number} [step]
   */
  #turn(change, step) {
    change?.(this.#card);
    this.#scores.save();
    this.#question = undefined;
    clearVerdict();
    this.#viewer.goTo(step ?? (this.#card.queue?.[0] ?? 1) - 1);
  }

  /**
   * @param {string} answer
   * @param {boolean} isTyped
   */
  async #mark(answer, isTyped) {
    const question = this.#question;
    const card = this.#card;
    if (!question) return;
    const { run, step } = question;
    this.#question = undefined;
    this.#isTyping = isTyped;
    try {
      /** @type {import("./verdict.js").Mistake | null} */
      const mistake = await run.ask({ ask: "mark", step, answer });
      const isRepeated = card.has(step) && !card.queue;
      card.record(step, !mistake);
      this.#scores.save();
      // An answer that stayed in the field could be given again, for the next step.
      this.#field.clear();
      const { replay, index } = await run.at(step);
      tellMarked({ step, rule: replay.ruleName(index), answer, mistake, isRepeated });
      this.#verdictStep = step;
      await this.#viewer.goTo(step);
    } catch (error) {
      if (this.#shown?.run === run && this.#shown.step === step - 1) this.#question = question;
      whenRefused(tellRefused)(error);
      bringIntoView();
    }
  }
}
