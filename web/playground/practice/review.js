// The review that ends Practice: each rule that was missed, with its statement and its steps.

import { byId, counted, make } from "../../viewer/dom.js";
import { statementOf } from "../../viewer/story.js";

/**
 * @typedef {import("../worker-run.js").WorkerRun} WorkerRun
 * @typedef {{name: string, statement: string, steps: number[]}} MissedRule
 */

/**
 * @param {import("./scorecard.js").Scorecard} card
 * @param {WorkerRun} run
 * @param {Record<string, string>} formal Each rule's statement, in the default notation.
 */
export async function showReview(card, run, formal) {
  const missed = card.steps("missed");
  const corrected = card.steps("corrected");
  byId("summary").textContent = summary(card.answered, missed.length, corrected.length);
  byId("retry").textContent = `Try the ${missed.length === 1 ? "missed step" : `${missed.length} missed steps`} again`;
  byId("retry").hidden = missed.length === 0;
  byId("missed").hidden = true;
  const rules = await rulesOf(card.steps("missed", "corrected"), run, formal);
  byId("missed").replaceChildren(...rules.map((rule) => ruleView(rule, corrected)));
  byId("missed").hidden = rules.length === 0;
}

/**
 * @param {number} answered
 * @param {number} missed
 * @param {number} corrected
 * @returns {string}
 */
function summary(answered, missed, corrected) {
  if (answered === 0) return "You have not answered any step yet.";
  if (missed + corrected === 0) return "You missed nothing.";
  if (missed === 0) return "You have now put right every step that you missed.";
  if (corrected === 0) return "These are the rules of the steps that you missed.";
  return `You have put right ${corrected} of the ${counted(missed + corrected, "step")} that you missed.`;
}

/**
 * The rules of `steps`, the most often missed first.
 * @param {number[]} steps
 * @param {WorkerRun} run
 * @param {Record<string, string>} formal
 * @returns {Promise<MissedRule[]>}
 */
async function rulesOf(steps, run, formal) {
  /** @type {MissedRule[]} */
  const rules = [];
  for (const step of steps.filter((each) => each <= run.last)) {
    const { replay, index } = await run.at(step);
    const name = replay.ruleName(index);
    const statement = statementOf({ replay, index }, formal);
    const known = rules.find((rule) => rule.name === name && rule.statement === statement);
    if (known) known.steps.push(step);
    else rules.push({ name, statement, steps: [step] });
  }
  return rules.sort((one, other) => other.steps.length - one.steps.length);
}

/**
 * @param {MissedRule} rule
 * @param {number[]} corrected
 * @returns {HTMLElement}
 */
function ruleView({ name, statement, steps }, corrected) {
  const numbers = steps.map((step) => (corrected.includes(step) ? `${step} (now right)` : step));
  const places = make("span", "hint", ` at ${steps.length === 1 ? "step" : "steps"} ${numbers.join(", ")}`);
  return make("li", "", make("p", "", make("strong", "", name), places), make("code", "", statement));
}
