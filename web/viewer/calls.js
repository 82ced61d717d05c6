// The chain of calls in progress, innermost first.

import { byId, counted, make } from "./dom.js";

/** @typedef {import("./guide.js").Call} Call */

/** A deep chain shows only this many of its innermost calls, and of its outermost. */
const INNER_CALLS = 5;
const OUTER_CALLS = 2;

/**
 * @param {Call} call
 * @param {number} first The run's first step. There is no going back to a call before it.
 * @returns {HTMLElement}
 */
function callRow(call, first) {
  const text = make(call.step < first ? "code" : "button", "text", call.text);
  if (call.step >= first) {
    text.dataset.goto = String(call.step);
    text.title = `Go to step ${call.step}, which enters this call`;
  }
  const row = make("li", "call", text, make("span", "tag", `at ${call.place.join(":")}`));
  if (call.replaced > 0) row.append(make("span", "tag tail", `tail call: ${counted(call.replaced, "earlier call")} left no trace`));
  return row;
}

/**
 * @param {import("./guide.js").Guide} guide
 * @param {number} step
 * @param {number} first
 */
export function drawCalls(guide, step, first) {
  const given = guide.returns.get(step);
  const chain = guide.chain(step).filter((call) => call.step !== given?.call);
  const isDeep = chain.length > INNER_CALLS + OUTER_CALLS + 1;
  const shown = isDeep ? [...chain.slice(0, INNER_CALLS), ...chain.slice(-OUTER_CALLS)] : chain;
  const rows = shown.flatMap((call, place) => {
    const missing = call.level - 1 - (shown[place + 1]?.level ?? 0);
    return [callRow(call, first), ...(missing > 0 ? [make("li", "more", counted(missing, "more call"))] : [])];
  });
  if (given) {
    const text = `${guide.calls.get(given.call)?.text ?? "an earlier call"} = ${given.value}`;
    rows.unshift(make("li", "call returned", make("code", "text", text), make("span", "tag", "returns")));
  }
  if (chain.length === 0 && guide.innermost(step) !== 0) rows.push(make("li", "more", "calls from before the first step"));
  if (rows.length === 0) rows.push(make("li", "more", "This step is inside no call."));
  byId("calls").replaceChildren(...rows);
  byId("level").textContent = chain.length > 0 ? `${chain[0].level.toLocaleString("en")} in progress` : "";
}
