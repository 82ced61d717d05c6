// Where each move leads, as an index into the trace's steps. A frame's id is the number of the step
// that pushed it, so comparing ids tells whether a continuation is still waiting.
//
// A move that finds a step which the notation leaves out lands on the next that is shown.
// Each must land where the terminal stepper's does, in src/stepper/moves.rs.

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
 * Whether the step at `index` begins a phrase. A function that reaches Show may go on instead, under its λ,
 * but that pushes a frame.
 * @param {Replay} replay
 * @param {number} index
 * @returns {boolean}
 */
function beginsPhrase(replay, index) {
  const before = replay.steps[index - 1];
  const { step, k } = replay.steps[index];
  return before ? before.mode === "apply" && before.k === 0 && k === 0 : step === 0;
}

/**
 * The first step after `from` at which the continuation of the step `since` gets a value or is dropped.
 * @param {Replay} replay
 * @param {number} from
 * @param {{step: number, k: number}} since
 * @returns {number}
 */
function valueFor(replay, from, since) {
  const isDone = (/** @type {Step} */ step, /** @type {number} */ at) => step.k <= since.step && (replay.hasValue(at) || step.k !== since.k);
  return search(replay, from, 1, isDone) ?? replay.steps.length - 1;
}

/**
 * @param {Replay} replay
 * @param {number} index
 * @returns {number}
 */
export function over(replay, index) {
  if (!replay.hasValue(index)) return valueFor(replay, index, replay.steps[index]);
  // From a value it takes one step. If one that is left out turns to an expression, it goes over that.
  const next = search(replay, index, 1, (_, at) => replay.numbers.isShown(at) || !replay.hasValue(at)) ?? index;
  return replay.numbers.isShown(next) ? next : valueFor(replay, next, replay.steps[next]);
}

/**
 * @param {Replay} replay
 * @param {number} index
 * @returns {number}
 */
export function backOver(replay, index) {
  const { k, step } = replay.steps[index];
  if (!replay.hasValue(index) || k === step) return replay.numbers.previous(index);
  return k > 0 ? replay.numbers.previous(index - (step - k) + 1) : (search(replay, index, -1, (_, at) => beginsPhrase(replay, at)) ?? 0);
}

/**
 * The latest call that has not returned by `index`. Its step is before the first if the trace
 * starts late and inside it.
 * @param {Replay} replay
 * @param {number} index
 * @param {boolean} isInclusive Whether what the line at `index` shows counts: a call, or an early value.
 * @param {string} callRule The name of the rule that enters a function.
 * @returns {{step: number, k: number} | undefined}
 */
function waitingCall(replay, index, isInclusive, callRule) {
  if (beginsPhrase(replay, index)) return undefined;
  const { mode, k, step } = replay.steps[index];
  const hasValue = isInclusive ? replay.hasValue(index) : mode === "apply";
  const from = isInclusive ? index + 1 : Math.min(replay.numbers.previous(index) + 1, index);
  const waiting = [...replay.continuation(k).map((frame) => frame.id), 0].slice(hasValue ? 1 : 0);
  const isWaiting = new Set(waiting);
  const found = search(replay, from, -1, (each, at) => (each.rule === callRule && isWaiting.has(each.k)) || beginsPhrase(replay, at));
  if (found !== undefined) return replay.steps[found].rule === callRule ? replay.steps[found] : undefined;
  const early = earlyCalls(replay).find((call) => isWaiting.has(call.k));
  // A resumed continuation may bring back a call that was not in progress when the trace started.
  const resumed = replay.guide.chain(step).at(-1)?.caller ?? replay.guide.innermost(step);
  return early ?? (resumed === 0 ? undefined : { step: resumed, k: waiting.find((id) => id <= resumed) ?? 0 });
}

/**
 * The calls in progress when a late trace starts, innermost first, each with its continuation.
 * @param {Replay} replay
 * @returns {{step: number, k: number}[]}
 */
function earlyCalls(replay) {
  const [first] = replay.steps;
  const frames = replay.continuation(first.k);
  const calls = replay.guide.chain(first.step).filter(({ step }) => step < first.step);
  return calls.map(({ step }) => ({ step, k: frames.find(({ id }) => id <= step)?.id ?? 0 }));
}

/**
 * A step that is inside no call stays where it is.
 * @param {Replay} replay
 * @param {number} index
 * @param {string} callRule
 * @returns {number}
 */
export function backOut(replay, index, callRule) {
  const call = waitingCall(replay, index, false, callRule);
  return call ? call.step - replay.steps[0].step : index;
}

/**
 * A step that is inside no call goes on to its phrase's value.
 * @param {Replay} replay
 * @param {number} index
 * @param {string} callRule
 * @returns {number}
 */
export function out(replay, index, callRule) {
  return valueFor(replay, index, waitingCall(replay, index, true, callRule) ?? { step: 0, k: 0 });
}

/**
 * @param {Replay} replay
 * @param {number} index
 * @returns {boolean}
 */
function showsCallOrReturn(replay, index) {
  return replay.numbers.isShown(index) && replay.eventSteps(index).some((step) => replay.guide.isCallOrReturn(step));
}

/**
 * @param {Replay} replay
 * @param {number} index
 * @returns {number}
 */
export function nextCall(replay, index) {
  return search(replay, index, 1, (_, at) => showsCallOrReturn(replay, at)) ?? replay.steps.length - 1;
}

/**
 * @param {Replay} replay
 * @param {number} index
 * @returns {number}
 */
export function previousCall(replay, index) {
  return search(replay, index, -1, (_, at) => showsCallOrReturn(replay, at)) ?? 0;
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
  const from = by > 0 ? index : Math.min(replay.numbers.previous(index) + 1, index);
  return search(replay, from, by, test) ?? search(replay, by > 0 ? -1 : replay.steps.length, by, test) ?? index;
}
