// The level above the single step: calls, returns and whole terms, which `cek` lists beside the trace.

/**
 * `caller` is the step of the call that this one is inside, or 0. `level` counts from 1.
 * `replaced` is how many calls this one has taken the place of, by tail calls. `number` is that of
 * the step which shows it.
 * @typedef {{step: number, number: number, text: string, place?: [number, number], caller: number, level: number, replaced: number}} Call
 */

/**
 * @typedef {{step: number, call: number, value: string}} Return
 * @typedef {{step: number, before: string, redex: string, after: string, store?: string[]}} Term
 */

/**
 * The step and the environment of the run's error. Steps that start late may never list that
 * environment, so `objects` then has what it can reach.
 * @typedef {{step: number, env: number, objects?: import("./replay.js").Step}} Failure
 */

/**
 * Each list is in order of step. An entry of `within` is a step, and the step of the innermost call
 * in progress from then on. A term holds until the next, and none holds after `termsUntil`.
 * Where the top level is open, a name that an environment lacks is looked up there.
 * @typedef {{calls: Call[], within: [number, number][], returns: Return[], terms: Term[], termsUntil?: number,
 *   isTopLevelOpen: boolean, failure?: Failure}} GuideData
 */

/**
 * How many of `items`, which are in order, have a key of at most `limit`.
 * @template T
 * @param {T[]} items
 * @param {(item: T) => number} key
 * @param {number} limit
 * @returns {number}
 */
export function countAtMost(items, key, limit) {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (key(items[middle]) <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

export class Guide {
  /** @param {GuideData} data */
  constructor(data) {
    this.data = data;
    this.calls = new Map(data.calls.map((call) => [call.step, call]));
    this.returns = new Map(data.returns.map((given) => [given.step, given]));
  }

  /** @param {Call[]} calls More of those that were in progress before the first step. */
  learn(calls) {
    for (const call of calls) this.calls.set(call.step, call);
  }

  /**
   * The step of the innermost call in progress, or 0.
   * @param {number} step
   * @returns {number}
   */
  innermost(step) {
    const { within } = this.data;
    return within[countAtMost(within, ([from]) => from, step) - 1]?.[1] ?? 0;
  }

  /**
   * The calls in progress, innermost first. In a trace that starts late, the outer ones may be missing,
   * or all of them once it resumes a continuation from before its start.
   * @param {number} step
   * @returns {Call[]}
   */
  chain(step) {
    const chain = [];
    for (let call = this.calls.get(this.innermost(step)); call; call = this.calls.get(call.caller)) chain.push(call);
    return chain;
  }

  /**
   * @param {number} step
   * @returns {boolean}
   */
  isCallOrReturn(step) {
    return this.calls.has(step) || this.returns.has(step);
  }

  /**
   * @param {number} step
   * @returns {Term | undefined}
   */
  term(step) {
    const { terms, termsUntil } = this.data;
    return step > (termsUntil ?? Infinity) ? undefined : terms[countAtMost(terms, (term) => term.step, step) - 1];
  }
}
