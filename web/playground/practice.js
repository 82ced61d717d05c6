// Practice: the page asks for the next step, and the machine marks the answer as it would a hand-in.

import { all, around, byId, inputById, make, withCode } from "../viewer/dom.js";
import { whenRefused } from "./engine.js";

/** @typedef {import("./worker-run.js").WorkerRun} WorkerRun */

/** The rules to pick from are those of the nearby steps, and at least this many. */
const LEAST_CHOICES = 7;

export class Practice {
  /** @type {{run: WorkerRun, step: number} | undefined} The step that is asked for. */
  #question;
  /** @type {Map<number, boolean>} Whether the first answer for each step was right. */
  #marks = new Map();
  /** @type {WorkerRun | undefined} The run that the marks are for. */
  #marked;
  #viewer;
  #formal;

  /**
   * @param {import("../viewer/viewer.js").Viewer} viewer
   * @param {Record<string, string>} formal Each rule's statement, in the default notation.
   */
  constructor(viewer, formal) {
    this.#viewer = viewer;
    this.#formal = formal;
    const field = inputById("answer");
    byId("choices").addEventListener("click", (event) => this.#answer(around(event, "button")?.textContent ?? ""));
    // This is no form, since a sandboxed frame may not submit one.
    byId("check").addEventListener("click", () => this.#answer(field.value));
    field.addEventListener("keydown", (event) => event.key === "Enter" && !event.isComposing && this.#answer(field.value));
    byId("symbols").addEventListener("click", (event) => {
      field.setRangeText(around(event, "button")?.textContent ?? "", field.selectionStart ?? 0, field.selectionEnd ?? 0, "end");
      field.focus();
    });
    byId("copy-step").addEventListener("click", () => {
      field.value = byId("configuration").textContent ?? "";
      field.focus();
    });
    byId("again").addEventListener("click", () => {
      this.#marked = undefined;
      viewer.goTo(0);
    });
  }

  get isOn() {
    return !byId("practice").hidden;
  }

  set isOn(isOn) {
    this.#viewer.play(false);
    byId("practice").hidden = !isOn;
    byId("practise").ariaPressed = String(isOn);
    all(document, "nav")[0].hidden = isOn;
    document.body.classList.toggle("practising", isOn);
    byId("verdict").replaceChildren();
  }

  /**
   * Asks for the step after `shown`.
   * @param {WorkerRun} run
   * @param {number} shown
   */
  async ask(run, shown) {
    if (run !== this.#marked) {
      this.#marks.clear();
      byId("verdict").replaceChildren();
    }
    this.#marked = run;
    const hasNext = shown < run.last;
    const question = hasNext ? { run, step: shown + 1 } : undefined;
    const right = [...this.#marks.values()].filter(Boolean).length;
    const hadFocus = byId("answers").contains(document.activeElement);
    this.#question = question;
    byId("score").textContent = this.#marks.size > 0 ? `Score: ${right} of ${this.#marks.size}` : "";
    byId("question").textContent = hasNext ? `What is step ${(shown + 1).toLocaleString("en")}?` : "That was the last step.";
    byId("answers").hidden = !hasNext;
    if (hadFocus && !hasNext) byId("again").focus();
    if (question) this.#offer((await run.at(question.step)).replay, run.ruleNames);
  }

  /**
   * @param {import("../viewer/replay.js").Replay} replay
   * @param {string[]} ruleNames
   */
  #offer({ steps, shown }, ruleNames) {
    byId("only-rules").hidden = !shown;
    for (const part of all(byId("answers"), "label, #typed")) part.hidden = Boolean(shown);
    // A skipped rule is shown after all where it gives an answer, so the steps may have names of their own.
    const offered = new Set((shown?.lines ?? steps).flatMap(({ rule }) => rule || []));
    const rules = [...new Set([...ruleNames, ...offered])];
    for (const rule of rules) if (offered.size < LEAST_CHOICES) offered.add(rule);
    const choices = rules.filter((rule) => offered.has(rule));
    const titleOf = (/** @type {string} */ rule) => (shown ? "" : this.#formal[rule]);
    const buttons = all(byId("choices"), "button");
    // The same buttons stay, and so does the keyboard's place among them.
    if (buttons.map((button) => button.textContent + button.title).join() === choices.map((rule) => rule + titleOf(rule)).join()) return;
    const hadFocus = byId("choices").contains(document.activeElement);
    byId("choices").replaceChildren(...choices.map((rule) => Object.assign(make("button", "", rule), { title: titleOf(rule) })));
    if (hadFocus) all(byId("choices"), "button")[0].focus();
  }

  /** @param {string} answer */
  async #answer(answer) {
    const question = this.#question;
    if (!question || !answer.trim()) return;
    const { run, step } = question;
    this.#question = undefined;
    try {
      /** @type {{summary: string, advice: string | null} | null} */
      const mistake = await run.ask({ ask: "mark", step, answer });
      if (!this.#marks.has(step)) this.#marks.set(step, !mistake);
      if (mistake) tell("wrong", "✗ Not quite. ", `Your ${mistake.summary}. ${mistake.advice ?? ""}`);
      else tell("right", "✓ Right. ", `Step ${step} is shown below.`);
      // A wrong answer stays, to be compared with the right one, and the next replaces it.
      if (mistake && inputById("answer").value === answer) inputById("answer").select();
      else inputById("answer").value = "";
      await this.#viewer.goTo(step);
    } catch (error) {
      this.#question ??= question;
      whenRefused(({ message, hints }) => tell("", "Not marked: ", [message, ...hints].join("; ")))(error);
    }
  }
}

/**
 * @param {string} classes
 * @param {string} heading
 * @param {string} text
 */
function tell(classes, heading, text) {
  byId("verdict").replaceChildren(make("strong", classes, heading), ...withCode(text));
}
