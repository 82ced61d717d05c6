// Where each move leads, as an index into the trace's steps. A frame's id is the number of the step
// that pushed it, so comparing ids tells whether a continuation is still waiting.

/** @typedef {import("./replay.js").Replay} Replay */
/** @typedef {import("./replay.js").Step} Step */

/**
 * The nearest step beyond `from`, in the direction `by`, that passes `test`.
 * @param {Replay} replay
 * @param {number} from
 * @param {1 | -1} by
 * @param {(step: Step, index: number) => boolean} test
 * @returns {number | undefined}
 */
function search(replay, from, by, test) {
  for (let index = from + by; index >= 0 && index < replay.steps.length; index += by) {
    if (test(replay.steps[index], index)) return index;
  }
  return undefined;
}

/**
 * Whether the step at `index` begins a phrase, or the trace.
 * @param {Replay} replay
 * @param {number} index
 * @returns {boolean}
 */
function beginsPhrase(replay, index) {
  const before = replay.steps[index - 1];
  return !before || (before.mode === "apply" && before.k === 0);
}

/**
 * The first step after `from` at which the continuation of the step `since` gets a value or is dropped.
 * @param {Replay} replay
 * @param {number} from
 * @param {{step: number, k: number}} since
 * @returns {number}
 */
function valueFor(replay, from, since) {
  const isDone = (/** @type {Step} */ step) => step.k <= since.step && (step.mode === "apply" || step.k !== since.k);
  return search(replay, from, 1, isDone) ?? replay.steps.length - 1;
}

/**
 * @param {Replay} replay
 * @param {number} index
 * @returns {number}
 */
export function over(replay, index) {
  const step = replay.steps[index];
  return step.mode === "eval" ? valueFor(replay, index, step) : index + 1;
}

/**
 * @param {Replay} replay
 * @param {number} index
 * @returns {number}
 */
export function backOver(replay, index) {
  const { mode, k, step } = replay.steps[index];
  if (mode === "eval" || k === step) return index - 1;
  return k > 0 ? index - (step - k) : (search(replay, index, -1, (_, at) => beginsPhrase(replay, at)) ?? 0);
}

/**
 * The latest call before `from` that has not returned by `index`, or else the start of the phrase.
 * @param {Replay} replay
 * @param {string} call The name of the rule that enters a function.
 * @param {number} index
 * @param {number} from
 * @returns {number}
 */
export function backOut(replay, call, index, from = index) {
  const { mode, k } = replay.steps[index];
  const waiting = new Set([...replay.continuation(k).map((frame) => frame.id), 0].slice(mode === "apply" ? 1 : 0));
  return search(replay, from, -1, (step, at) => (step.rule === call && waiting.has(step.k)) || beginsPhrase(replay, at)) ?? 0;
}

/**
 * @param {Replay} replay
 * @param {string} call
 * @param {number} index
 * @returns {number}
 */
export function out(replay, call, index) {
  const entry = replay.steps[backOut(replay, call, index, index + 1)];
  return valueFor(replay, index, entry.rule === call ? entry : { step: 0, k: 0 });
}

/**
 * The next step that passes `test`, or the previous, going round the end of the trace if need be.
 * @param {Replay} replay
 * @param {number} index
 * @param {1 | -1} by
 * @param {(step: Step) => boolean} test
 * @returns {number}
 */
export function nextWhere(replay, index, by, test) {
  return search(replay, index, by, test) ?? search(replay, by > 0 ? -1 : replay.steps.length, by, test) ?? index;
}
