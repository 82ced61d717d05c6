// A button for each rule that may be picked. `src/playground/rule_choices.rs` says which those are.

import { around, byId, make } from "../../viewer/dom.js";

/**
 * @typedef {import("../worker-run.js").WorkerRun} WorkerRun
 * @typedef {{first: number, last: number, rules: {name: string, statement: string}[]}} RuleChoices
 */

export class RuleButtons {
  /** @type {(RuleChoices & {run: WorkerRun}) | undefined} */
  #offered;

  /** @param {(rule: string) => void} onPick */
  constructor(onPick) {
    byId("choices").addEventListener("click", (event) => {
      const rule = around(event, "button")?.textContent;
      if (rule) onPick(rule);
    });
  }

  /**
   * From one step to the next the same buttons stay, and so does the keyboard's place among them.
   * @param {WorkerRun} run
   * @param {number} step
   */
  async offer(run, step) {
    const old = this.#offered;
    if (old?.run === run && old.first <= step && step <= old.last) return;
    /** @type {RuleChoices} */
    const choices = await run.ask({ ask: "rule-choices", step });
    const buttons = choices.rules.map(({ name, statement }) => Object.assign(make("button", "", name), { title: statement }));
    const hadFocus = byId("choices").contains(document.activeElement);
    this.#offered = { ...choices, run };
    byId("choices").replaceChildren(...buttons);
    if (hadFocus) buttons[0]?.focus();
  }
}
