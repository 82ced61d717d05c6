// The field in which an answer is typed, and the buttons that help to type it.

import { around, byId, inputById, make } from "../../viewer/dom.js";
import { bringIntoView } from "./in-view.js";

/** @typedef {import("../worker-run.js").WorkerRun} WorkerRun */

export class AnswerField {
  #input = inputById("answer");
  /** The symbols that have buttons, as one text. */
  #symbols = "";

  /** @param {(answer: string) => void} onAnswer */
  constructor(onAnswer) {
    const input = this.#input;
    const submit = () => input.value.trim() && onAnswer(input.value);
    // This is no form, since a sandboxed frame may not submit one.
    byId("check").addEventListener("click", submit);
    input.addEventListener("keydown", (event) => event.key === "Enter" && !event.isComposing && submit());
    byId("symbols").addEventListener("click", (event) => {
      const symbol = around(event, "button")?.textContent;
      if (symbol) input.setRangeText(symbol, input.selectionStart ?? 0, input.selectionEnd ?? 0, "end");
      input.focus();
    });
    byId("copy-step").addEventListener("click", () => {
      input.value = byId("configuration").textContent ?? "";
      input.focus();
    });
    // A button that took the focus would close a phone's keyboard.
    byId("typed").addEventListener("mousedown", (event) => around(event, "button") && document.activeElement === input && event.preventDefault());
    // That keyboard opens over the page, and leaves less of it in view.
    visualViewport?.addEventListener("resize", () => document.activeElement === input && bringIntoView());
  }

  /**
   * Offers the forms and the symbols of the run's notation.
   * @param {WorkerRun} run
   */
  suit(run) {
    const symbols = symbolsFor(run);
    this.#input.placeholder = run.reading.typing.forms.join("  or  ");
    if (symbols.join("") === this.#symbols) return;
    this.#symbols = symbols.join("");
    byId("symbols").replaceChildren(...symbols.map((symbol) => make("button", "", symbol)));
  }

  clear() {
    this.#input.value = "";
  }
}

/**
 * Every notation may name an environment ρ1, and writes a store as in σ1 = [a0 ↦ 3].
 * @param {WorkerRun} run
 * @returns {string[]}
 */
function symbolsFor({ reading, has }) {
  const ofLanguage = reading.language === "lambda" ? ["λ"] : [];
  const ofStore = has.store ? ["σ", "↦"] : [];
  return [...new Set([...reading.typing.symbols, "ρ", ...ofLanguage, ...ofStore])];
}
