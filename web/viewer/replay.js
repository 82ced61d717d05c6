// Rebuilds any configuration from the JSON trace. It knows the format, and none of the rules.
//
// Everything is indexed once, by the name that the text trace gives it: ρ1, a1, t1, c1 or k1.
// Only cells and `let rec` names ever change, and each keeps its history, so a jump replays nothing.

import { Guide, countAtMost } from "./guide.js";
import { Numbers } from "./numbers.js";

/**
 * @typedef {[number, number, number, number]} Span
 * @typedef {{type: string, text: string, id?: number, address?: number, length?: number, thunk?: number, env?: number}} Value
 * @typedef {{name?: string, value?: Value | null, address?: number}} Part
 * @typedef {Part & {name: string}} Binding
 * @typedef {{id: number, bindings: Binding[], parent: number}} Env
 * @typedef {{id: number, text: string, span: Span, env?: number, extends?: number, values?: Value[], next: number}} Frame
 * @typedef {{id: number, name?: string, code: string, span: Span, env?: number}} Closure
 * @typedef {{id: number, head: Value, tail: Value}} Pair
 * @typedef {{id: number, name?: string, fields: Binding[]}} Fields
 * @typedef {{address?: number, thunk?: number, value: Value | null}} Cell
 * @typedef {{step: number, rule: string, mode: string, expr?: string, value?: Value, span: Span, env?: number,
 *   k: number, store?: number, toplevel?: number, push?: Frame[], envs?: Env[], assigned?: Env,
 *   closures?: Closure[], pairs?: Pair[], records?: Fields[], cells?: Cell[], alloc?: Cell[], write?: Cell[],
 *   output?: string, explanation?: string}} Step
 * @typedef {{status: string, steps: number, output: string, error?: {kind: string, message: string, span?: Span}}} Result
 * @typedef {{language: string, semantics: {scope: string, passing: string}, normalize?: boolean, letters?: boolean,
 *   seed?: number, source: string, steps: Step[], result: Result}} Trace
 */

/**
 * @template T
 * @typedef {{index: number, item: T}[]} History
 */

/** @type {Record<string, string | undefined>} A term has none, since its text is all that there is to show. */
const LETTERS = { closure: "c", pair: "p", record: "r", struct: "r", promise: "r", hash: "r", continuation: "k" };

/** More parts of a pair or a vector than its shortened text can name. */
const MOST_PARTS = 200;

/**
 * How many entries of a history are at or before `index`.
 * @param {{index: number}[]} history
 * @param {number} index
 * @returns {number}
 */
export function countUpTo(history, index) {
  return countAtMost(history, (entry) => entry.index, index);
}

/**
 * @param {{address?: number, thunk?: number}} cell
 * @returns {string}
 */
export function cellName(cell) {
  return cell.thunk === undefined ? `a${cell.address}` : `t${cell.thunk}`;
}

/**
 * The name of what a value points to. Three kinds are never written out: p1 is a pair, r1 is a record,
 * and v4+2 is the vector of the cells a4 and a5. A struct, a promise and a hash table are records.
 * @param {Value | null | undefined} value
 * @returns {string | undefined}
 */
export function target(value) {
  if (!value) return undefined;
  if (value.type === "vector") return value.length ? `v${value.address}+${value.length}` : undefined;
  if (value.address !== undefined || value.thunk !== undefined) return cellName(value);
  if (value.env !== undefined) return `ρ${value.env}`;
  const letter = LETTERS[value.type];
  return letter && `${letter}${value.id}`;
}

/**
 * Whether this is the name of a cell or a delayed argument.
 * @param {string} name
 * @returns {boolean}
 */
export function isCell(name) {
  return "at".includes(name[0]);
}

/**
 * Whether this is the name of a pair, a record or a vector.
 * @param {string | undefined} name
 * @returns {boolean}
 */
export function isData(name) {
  return name !== undefined && "prv".includes(name[0]);
}

/**
 * @param {string} vector Its name.
 * @returns {{first: number, length: number}} The address of its first cell, and how many it has.
 */
export function cellRange(vector) {
  const [first, length] = vector.slice(1).split("+").map(Number);
  return { first, length };
}

/**
 * The cells of the vector with this name. Past `most`, only its last is given.
 * @param {string | undefined} name
 * @param {number} most
 * @returns {string[]}
 */
export function slots(name, most = Infinity) {
  if (name?.[0] !== "v") return [];
  const { first, length } = cellRange(name);
  const count = Math.min(length, most);
  return Array.from({ length: count }, (_, at) => `a${first + (at === count - 1 ? length - 1 : at)}`);
}

/**
 * @param {Part} binding
 * @returns {string | undefined}
 */
export function bindingTarget(binding) {
  return binding.address === undefined ? target(binding.value) : cellName(binding);
}

/**
 * @param {Step} step
 * @returns {(Value | null | undefined)[]} Every value that it lists.
 */
function valuesIn({ value, cells = [], alloc = [], write = [], pairs = [], records = [], envs = [], assigned, push = [] }) {
  const bindings = [...envs, ...(assigned ? [assigned] : [])].flatMap((env) => env.bindings);
  const holders = [...cells, ...alloc, ...write, ...bindings, ...records.flatMap((record) => record.fields)];
  return [
    value,
    ...holders.map((holder) => holder.value),
    ...pairs.flatMap((pair) => [pair.head, pair.tail]),
    ...push.flatMap((frame) => frame.values ?? []),
  ];
}

export class Replay {
  /**
   * @param {{steps: Step[], result: {output: string}}} trace
   * @param {import("./guide.js").GuideData} guide
   * @param {import("./numbers.js").Shown | null} [shown] There is none in the default notation, which is the trace's own.
   * @param {{depths: number[], whole: boolean}} [extent]
   *   For a window of a run: each step's number of frames, and whether all that is reachable is listed.
   */
  constructor(trace, guide, shown, extent) {
    this.trace = trace;
    this.extent = extent;
    this.guide = new Guide(guide);
    this.shown = shown;
    this.numbers = new Numbers(trace.steps, shown);
    /** The last line stands for any steps that are left out after it. */
    this.steps = trace.steps.slice(0, (this.numbers.indexOf(this.numbers.last) ?? -1) + 1);
    /** @type {Map<string, History<Env>>} */
    this.envs = new Map();
    /** @type {Map<string, History<Cell>>} */
    this.cells = new Map();
    /** @type {Map<string, Closure>} */
    this.closures = new Map();
    /** @type {Map<string, Part[]>} The halves of each pair, and the fields of each record. */
    this.parts = new Map();
    /** @type {Map<string, string | undefined>} The constructor of each record, such as `point`. */
    this.constructors = new Map();
    /** @type {Map<string, string>} The type of each record. Only a value tells it, for a struct may be named `hash`. */
    this.recordTypes = new Map();
    /** @type {Map<number, Frame>} */
    this.frames = new Map();
    /** @type {Map<number, number>} */
    this.depths = new Map([[0, 0]]);
    /** @type {Record<"envs" | "cells" | "closures", History<string>>} */
    this.births = { envs: [], cells: [], closures: [] };
    /** @type {History<number>} */
    this.topLevels = [{ index: -1, item: 0 }];
    /** @type {number[]} How much of the whole output is still to come after each step. */
    this.unprinted = [];
    /** Whether the run ever holds a continuation as a value. */
    this.captures = false;
    this.hasVectors = false;

    this.steps.forEach((step, index) => this.take(step, index, index === 0));
    const { failure } = guide;
    const last = this.steps.length - 1;
    if (failure?.objects && failure.step === this.steps[last].step) this.take(this.unknownIn(failure.objects), last, true);
    let later = 0;
    for (let index = this.steps.length - 1; index >= 0; index--) {
      this.unprinted.push(later);
      later += this.steps[index].output?.length ?? 0;
    }
    this.unprinted.reverse();
  }

  /**
   * @param {Step} step
   * @param {number} index
   * @param {boolean} isListing Whether it lists what is there, in place of what changed.
   */
  take(step, index, isListing) {
    // A trace that starts late may first show a continuation or a vector anywhere, and any step a record.
    for (const value of isListing || step.records ? valuesIn(step) : [step.value]) this.notice(value);
    for (const frame of step.push ?? []) {
      this.frames.set(frame.id, frame);
      this.depths.set(frame.id, (this.depths.get(frame.next) ?? 0) + 1);
    }
    for (const item of step.envs ?? []) {
      this.envs.set(`ρ${item.id}`, [{ index, item }]);
      for (const binding of item.bindings) this.notice(binding.value);
      this.births.envs.push({ index, item: `ρ${item.id}` });
    }
    if (step.assigned) this.assign(step.assigned, index);
    // A window of a large machine may first hear of a cell when it is written.
    for (const item of [...(step.cells ?? step.alloc ?? []), ...(step.write ?? [])]) {
      const history = this.cells.get(cellName(item)) ?? [];
      if (history.length === 0) this.births.cells.push({ index, item: cellName(item) });
      history.push({ index, item });
      this.cells.set(cellName(item), history);
    }
    for (const closure of step.closures ?? []) {
      this.closures.set(`c${closure.id}`, closure);
      this.births.closures.push({ index, item: `c${closure.id}` });
    }
    for (const pair of step.pairs ?? []) this.parts.set(`p${pair.id}`, [{ value: pair.head }, { value: pair.tail }]);
    for (const record of step.records ?? []) {
      this.parts.set(`r${record.id}`, record.fields);
      this.constructors.set(`r${record.id}`, record.name);
    }
    if (step.toplevel !== undefined) this.topLevels.push({ index, item: step.toplevel });
  }

  /**
   * @param {Env} changed Of a large environment, it has only the binding that changed.
   * @param {number} index
   */
  assign(changed, index) {
    const history = this.envs.get(`ρ${changed.id}`);
    const old = history?.at(-1)?.item.bindings;
    if (!history || !old) return;
    const [binding] = changed.bindings;
    const replaced = old.findIndex(({ name }) => name === binding.name);
    const bindings = changed.bindings.length < old.length ? old.map((each, at) => (at === replaced ? binding : each)) : changed.bindings;
    history.push({ index, item: { ...changed, bindings } });
  }

  /**
   * A listing, without the things whose history the steps have already given.
   * @param {Step} listing
   * @returns {Step}
   */
  unknownIn(listing) {
    return {
      ...listing,
      envs: listing.envs?.filter(({ id }) => !this.envs.has(`ρ${id}`)),
      cells: listing.cells?.filter((cell) => !this.cells.has(cellName(cell))),
      closures: listing.closures?.filter(({ id }) => !this.closures.has(`c${id}`)),
      push: listing.push?.filter(({ id }) => !this.frames.has(id)),
    };
  }

  /** @param {Value | null | undefined} value */
  notice(value) {
    this.captures ||= value?.type === "continuation";
    this.hasVectors ||= value?.type === "vector";
    if (value && LETTERS[value.type] === "r") this.recordTypes.set(`r${value.id}`, value.type);
  }

  /**
   * `fact#1` for the closure c1, if a definition has named it, and the notation's word for ρ0.
   * @param {string} name
   * @returns {string}
   */
  shownName(name) {
    return (name === "ρ0" ? this.shown?.emptyEnv : this.closures.get(name)?.name) || name;
  }

  /**
   * @param {number} index
   * @returns {import("./numbers.js").ShownLine | undefined}
   */
  line(index) {
    return this.shown && this.numbers.isShown(index) ? this.shown.lines[this.numbers.at(index) - this.numbers.first] : undefined;
  }

  /**
   * @param {number} index
   * @returns {string} What the notation calls the step's rule.
   */
  ruleName(index) {
    return (this.line(index) ?? this.steps[index]).rule;
  }

  /**
   * @param {number} index
   * @returns {number | undefined} The environment that the step is shown with.
   */
  currentEnv(index) {
    return this.steps[index].env ?? this.line(index)?.env;
  }

  /**
   * Whether the step at `index` has a value for its continuation, as far as its line shows.
   * @param {number} index
   * @returns {boolean}
   */
  hasValue(index) {
    return this.steps[index].mode === "apply" || this.line(index)?.hasValue === true;
  }

  /**
   * The machine's steps whose calls and returns are seen at `index`. A value returns where it is first shown.
   * @param {number} index
   * @returns {number[]}
   */
  eventSteps(index) {
    const own = index === 0 ? this.steps.slice(0, 1) : this.stride(index);
    const steps = own.slice(index > 0 && this.line(this.numbers.previous(index))?.hasValue ? 1 : 0).map(({ step }) => step);
    return this.line(index)?.hasValue ? [...steps, this.steps[index].step + 1] : steps;
  }

  /**
   * The step at `index`, after those that are left out just before it. The first step of a trace that
   * starts late lists what is there, and not what changed, so it is never among them.
   * @param {number} index
   * @returns {Step[]}
   */
  stride(index) {
    return this.steps.slice(this.numbers.previous(index) + 1, index + 1);
  }

  /**
   * @param {string} name
   * @param {number} index
   * @returns {Env | undefined}
   */
  env(name, index) {
    const history = this.envs.get(name) ?? [];
    return history[countUpTo(history, index) - 1]?.item;
  }

  /**
   * @param {string} name
   * @param {number} index
   * @returns {Cell | undefined}
   */
  cell(name, index) {
    const history = this.cells.get(name) ?? [];
    return history[countUpTo(history, index) - 1]?.item;
  }

  /**
   * Whether some step of the run before this one allocated or wrote a cell.
   * @param {string} name
   * @param {number} index
   * @returns {boolean}
   */
  isWrittenBefore(name, index) {
    // A window has steps before it, but the first step of a recorded run only lists what is there.
    if (this.extent) return !this.stride(index).some(({ alloc }) => alloc?.some((cell) => cellName(cell) === name));
    return this.cells.get(name)?.some((entry) => entry.index > 0 && entry.index <= this.numbers.previous(index)) ?? false;
  }

  /**
   * The cells of the vector with this name that the steps have listed. It may have millions more.
   * @param {string} name
   * @returns {string[]}
   */
  listedSlots(name) {
    if (name[0] !== "v") return [];
    const { first, length } = cellRange(name);
    if (length <= this.cells.size) return slots(name).filter((cell) => this.cells.has(cell));
    const isSlot = (/** @type {number} */ address) => first <= address && address < first + length;
    return [...this.cells.keys()].filter((cell) => cell[0] === "a" && isSlot(Number(cell.slice(1))));
  }

  /**
   * The environment that later phrases start in.
   * @param {number} index
   * @returns {string}
   */
  topLevel(index) {
    return `ρ${this.topLevels[countUpTo(this.topLevels, index) - 1].item}`;
  }

  /**
   * The environment of the run's error, if it happens at this step.
   * @param {number} index
   * @returns {string | undefined}
   */
  errorEnv(index) {
    const { failure } = this.guide.data;
    return failure?.step === this.steps[index].step ? `ρ${failure.env}` : undefined;
  }

  /**
   * @param {number} index
   * @returns {number}
   */
  depth(index) {
    return this.extent?.depths[index] ?? this.depths.get(this.steps[index].k) ?? 0;
  }

  /**
   * The frames of the continuation `k`, top first.
   * @param {number} k
   * @param {number} most
   * @returns {Frame[]}
   */
  continuation(k, most = Infinity) {
    const frames = [];
    for (let frame = this.frames.get(k); frame && frames.length < most; frame = this.frames.get(frame.next)) {
      frames.push(frame);
    }
    return frames;
  }

  /**
   * @param {Frame} frame
   * @returns {Value[]}
   */
  heldValues(frame) {
    const values = [];
    for (let /** @type {Frame | undefined} */ part = frame; part; part = this.frames.get(part.extends ?? 0)) {
      for (const value of part.values ?? []) values.push(value);
    }
    return values;
  }

  /**
   * The names of what a frame's values point to.
   * @param {Frame} frame
   * @returns {(string | undefined)[]}
   */
  held(frame) {
    return this.heldValues(frame).map(target);
  }

  /**
   * `names`, and those of the nearest things inside the pairs, records and vectors among them.
   * @param {(string | undefined)[]} names
   * @returns {string[]}
   */
  withParts(names) {
    const found = new Set(names);
    const most = found.size + MOST_PARTS;
    for (const name of found) {
      if (found.size > most) break;
      for (const part of this.parts.get(name ?? "")?.slice(0, MOST_PARTS).map(bindingTarget) ?? slots(name, MOST_PARTS / 5)) found.add(part);
    }
    return [...found].flatMap((name) => name || []);
  }

  /**
   * The names of all that the configuration at `index` can reach, but for its own frames. The
   * environment of an error counts too, though a stuck frame such as (1 / □) does not keep it.
   * @param {number} index
   * @returns {Set<string>}
   */
  reachable(index) {
    const step = this.steps[index];
    /** @type {(string | undefined)[]} */
    const pending = [`ρ${this.currentEnv(index) ?? 0}`, this.topLevel(index), this.errorEnv(index), target(step.value)];
    const found = new Set(["ρ0"]);
    const walked = new Set();
    const walk = (/** @type {number} */ k) => {
      for (let frame = this.frames.get(k); frame && !walked.has(frame.id); frame = this.frames.get(frame.next)) {
        // Only captured continuations can lead to a frame twice.
        if (this.captures) walked.add(frame.id);
        if (frame.env) pending.push(`ρ${frame.env}`);
        if (frame.extends || frame.values?.some(target)) for (const name of this.held(frame)) pending.push(name);
      }
    };
    walk(step.k);
    while (pending.length > 0) {
      const name = pending.pop();
      if (!name || found.has(name)) continue;
      found.add(name);
      const env = this.env(name, index);
      if (env) pending.push(`ρ${env.parent}`);
      for (const binding of env?.bindings ?? []) pending.push(bindingTarget(binding));
      if (name[0] === "k") walk(Number(name.slice(1)));
      else if (name[0] === "c") pending.push(`ρ${this.closures.get(name)?.env ?? 0}`);
      else if (this.parts.has(name)) for (const part of this.parts.get(name) ?? []) pending.push(bindingTarget(part));
      else if (name[0] === "v") for (const cell of this.listedSlots(name)) pending.push(cell);
      else if (!env) pending.push(target(this.cell(name, index)?.value));
    }
    return found;
  }

  /**
   * @param {number} index
   * @returns {string}
   */
  output(index) {
    const whole = this.trace.result.output;
    // A line may show a phrase's answer before the step that prints it.
    const isAhead = this.line(index)?.hasValue && this.steps[index].k === 0;
    return whole.slice(0, whole.length - (this.unprinted[isAhead ? index + 1 : index] ?? 0));
  }
}
