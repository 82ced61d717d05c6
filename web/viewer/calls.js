// The chain of calls in progress, innermost first.

import { byId, counted, make } from "./dom.js";
import { standingFor } from "./fitting.js";

/**
 * @typedef {import("./guide.js").Call} Call
 * @typedef {import("./guide.js").Guide} Guide
 * @typedef {import("./run.js").Run} Run
 */

/** Until it is opened, a deep chain shows only this many of its innermost calls, and of its outermost. */
export const INNER_CALLS = 5;
const OUTER_CALLS = 2;

/** How many more calls each opening shows. */
const OPENED_CALLS = 50;

/**
 * @param {Call} call
 * @param {number} first The run's first step. There is no going back to a call before it.
 * @returns {HTMLElement}
 */
function callRow(call, first) {
  const text = make(call.number < first ? "code" : "button", "text", call.text);
  if (call.number >= first) {
    text.dataset.goto = String(call.number);
    text.title = `Go to step ${call.number}, which enters this call`;
  }
  const row = make("li", "call", text);
  if (call.place) row.append(make("span", "tag", `at ${call.place.join(":")}`));
  if (call.replaced > 0) row.append(make("span", "tag tail", `tail call: ${counted(call.replaced, "earlier call")} left no trace`));
  return row;
}

/**
 * A row that opens or closes the chain.
 * @param {string} text
 * @param {number} inner How many of the innermost calls it asks for.
 * @returns {HTMLElement}
 */
function foldRow(text, inner) {
  const button = make("button", "", text);
  button.dataset.innerCalls = String(inner);
  return make("li", "more", button);
}

/**
 * Asks the run for more of the calls in progress, if `guide` knows of fewer than `inner`.
 * @param {Run} run
 * @param {Guide} guide
 * @param {number} step
 * @param {number} inner
 */
export async function fetchCalls(run, guide, step, inner) {
  const chain = guide.chain(step);
  const level = (chain.at(-1)?.level ?? 1) - 1;
  if (run.calls && chain.length <= inner && level > 0) guide.learn(await run.calls(step, level));
}

/**
 * @param {Run} run
 * @param {import("./run.js").Position} position
 * @param {number} inner How many of the innermost calls to show.
 */
export function drawCalls(run, { replay, index }, inner) {
  const { guide } = replay;
  const { step } = replay.steps[index];
  const given = replay.eventSteps(index).flatMap((each) => guide.returns.get(each) ?? []).at(-1);
  const chain = guide.chain(step).filter((call) => call.step !== given?.call);
  const isDeep = chain.length > inner + OUTER_CALLS + 1;
  const shown = isDeep ? [...chain.slice(0, inner), ...chain.slice(-OUTER_CALLS)] : chain;
  const rows = shown.flatMap((call, place) => {
    const row = callRow(call, run.first);
    const missing = call.level - 1 - (shown[place + 1]?.level ?? 0);
    if (missing <= 0) return [row];
    const more = counted(missing, "more call");
    if (call === chain.at(-1) && !run.calls) return [row, standingFor(missing, make("li", "more", `${more} from before the first step`))];
    return [row, standingFor(missing, foldRow(more, chain.indexOf(call) + 1 + OPENED_CALLS))];
  });
  if (given) {
    const text = `${guide.calls.get(given.call)?.text ?? "an earlier call"} = ${given.value}`;
    rows.unshift(make("li", "call returned", make("code", "text", text), make("span", "tag", "returns")));
  }
  if (shown.length > INNER_CALLS + OUTER_CALLS + 1) rows.push(standingFor(0, foldRow("fewer calls", INNER_CALLS)));
  if (chain.length === 0 && guide.innermost(step) !== 0) rows.push(make("li", "more", "calls from before the first step"));
  if (rows.length === 0) rows.push(make("li", "more", "This step is inside no call."));
  byId("calls").replaceChildren(...rows);
  byId("level").textContent = chain.length > 0 ? `${chain[0].level.toLocaleString("en")} in progress` : "";
}
