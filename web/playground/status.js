// What is said under the editor: how the program was read, and how its run went.

import { byId, counted, make, withCode } from "../viewer/dom.js";
import { menu, offerBoxes } from "./choices.js";

/**
 * @typedef {import("./engine.js").Report} Report
 * @typedef {import("./worker-run.js").WorkerRun} WorkerRun
 * @typedef {{language: string, dissenters: string[], warnings: Report[], typing: {forms: string[], symbols: string[]}}} Reading
 */

/** Of the last line that was printed, only this much is repeated here. */
const ANSWER_CHARACTERS = 120;

/**
 * @param {Report} report
 * @returns {HTMLElement[]}
 */
export function reportView({ kind, message, span, hints, inNotation }) {
  const heading = make("strong", "", kind === "warning" ? kind : `error[${kind}]`);
  const place = (inNotation ? " in the notation" : "") + (span ? ` at ${span[0]}:${span[1]}` : "");
  const advice = hints.map((hint) => make("p", "hint", ...withCode(hint)));
  return [make("p", kind === "warning" ? "warning" : "wrong", heading, `${place}: `, ...withCode(message)), ...advice];
}

export class Status {
  /** @type {string | undefined} The language of the latest text, if it is a program. */
  language;
  #isEndHidden = false;
  #editor;
  #titles;
  #hidesEndOf;

  /**
   * @param {import("./editor.js").Editor} editor
   * @param {Map<string, string>} titles Each language's title, by its name.
   * @param {(run: WorkerRun) => boolean} hidesEndOf Whether to keep back a run's length, its answer and its error.
   */
  constructor(editor, titles, hidesEndOf) {
    this.#editor = editor;
    this.#titles = titles;
    this.#hidesEndOf = hidesEndOf;
  }

  /** @param {WorkerRun} run */
  showRun(run) {
    this.#isEndHidden = this.#hidesEndOf(run);
    const { language, dissenters, warnings } = run.reading;
    const error = this.#isEndHidden ? null : run.progress.error;
    const others = dissenters.map((name) => this.#titles.get(name)).join(" and ");
    const doubt = others ? [make("p", "hint", `Read as ${this.#titles.get(language)}. The answer is different in ${others}.`)] : [];
    const outcome = this.#isEndHidden ? [] : [make("div", "outcome", ...(error ? reportView(error) : [outcomeView(run)]))];
    const note = run.progress.note && !this.#isEndHidden ? [make("p", "hint", ...withCode(run.progress.note))] : [];
    this.language = run.last < 0 ? undefined : language;
    offerBoxes(this.language);
    this.#showGuess();
    byId("status").ariaBusy = String(run.result.status === "running");
    byId("status").replaceChildren(...outcome, ...note, ...doubt, ...warnings.flatMap(reportView));
    this.#editor.highlightAs(language);
    this.#editor.underline([...(error ? [error] : []), ...warnings.filter(({ inNotation }) => !inNotation)]);
  }

  /**
   * Shows or hides the end of `run`, if that has changed. A screen reader reads out whatever is drawn again.
   * @param {WorkerRun} run
   */
  updateEnd(run) {
    if (this.#hidesEndOf(run) !== this.#isEndHidden) this.showRun(run);
  }

  /** @param {Report | undefined} report */
  showFailure(report) {
    this.language = undefined;
    this.#showGuess();
    byId("status").ariaBusy = "false";
    byId("status").replaceChildren(...(report ? reportView(report) : [make("p", "", "Stopped.")]));
    this.#editor.underline(report && !report.inNotation ? [report] : []);
  }

  #showGuess() {
    const guessed = this.language && !menu("lang").value ? this.#titles.get(this.language) : undefined;
    byId("guess").textContent = guessed ? `${guessed} (guessed)` : "Guess the language";
  }
}

/**
 * @param {WorkerRun} run
 * @returns {HTMLElement}
 */
function outcomeView({ last, result }) {
  const steps = counted(result.steps, "step");
  if (last < 0) return make("p", "", "There is nothing to run yet. Type a program, or choose an example.");
  if (result.status === "running") return make("p", "", `Running: ${steps} so far…`);
  if (result.status === "stopped") return make("p", "", `Stopped after ${steps}.`);
  const answer = result.output.trimEnd().split("\n").at(-1) ?? "";
  const shown = answer.length > ANSWER_CHARACTERS ? `${answer.slice(0, ANSWER_CHARACTERS)}…` : answer;
  return shown ? make("p", "", `Finishes after ${steps}: `, make("code", "answer", shown)) : make("p", "", `Finishes after ${steps}.`);
}
