// What the page says of an answer.

import { byId, make, withCode } from "../../viewer/dom.js";

/** @typedef {{summary: string, advice: string | null}} Mistake */

/**
 * @param {object} marked
 * @param {number} marked.step
 * @param {string} marked.rule The step's true rule.
 * @param {string} marked.answer
 * @param {Mistake | null} marked.mistake
 * @param {boolean} marked.isRepeated Whether the step had been answered before.
 */
export function tellMarked({ step, rule, answer, mistake, isRepeated }) {
  const remark = isRepeated ? " Only your first answer for a step counts." : "";
  if (mistake) {
    const explanation = [mistake.summary, mistake.advice ?? ""].filter(Boolean).map(sentence).join(" ");
    tell("wrong", "✗ Not quite. ", ...withCode(explanation), remark, make("span", "given", " You answered ", make("code", "", answer)));
  } else {
    tell("right", "✓ Right. ", `Step ${step.toLocaleString("en")} is `, make("code", "", rule), ".", remark);
  }
}

/** @param {import("../engine.js").Report} report Why the text is no answer at all. */
export function tellRefused({ message, hints }) {
  tell("", "Not marked. ", ...withCode([message, ...hints].map(sentence).join(" ")));
}

export function clearVerdict() {
  byId("verdict").replaceChildren();
}

/**
 * @param {string} classes
 * @param {string} heading
 * @param {...(Node | string)} text
 */
function tell(classes, heading, ...text) {
  byId("verdict").replaceChildren(make("strong", classes, heading), ...text);
}

/**
 * Only a plain word gains a capital, since `k3` and `ρ1` are names.
 * @param {string} clause
 * @returns {string}
 */
function sentence(clause) {
  const capitalised = clause.replace(/^[a-z](?=[a-z]*[ ,])/u, (letter) => letter.toUpperCase());
  return /[.?!]$/u.test(clause) ? capitalised : `${capitalised}.`;
}
