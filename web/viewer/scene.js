// What the boxes of one step have in common: what is reachable, in scope, changed and on show.

import { bindingTarget, cellName, countUpTo } from "./replay.js";

/**
 * The boxes of one kind that are drawn, oldest first, and counts of those that are not: reachable
 * ones past the limit, unreachable ones, and cells that are left to the picture of the data.
 * @typedef {{names: string[], omitted: number, folded: number, inData: number}} Selection
 */

/** The most boxes of one kind that are drawn from among the reachable, and from among the latest. */
export const MOST_BOXES = 60;

/** Unreachable environments and closures pile up fast and say little, so fewer of them are drawn. */
const MOST_LEFTOVERS = 16;

/**
 * @param {import("./replay.js").Step} step
 * @returns {string[]} The names of what it makes or changes.
 */
function changedBy({ envs = [], assigned, alloc = [], write = [], closures = [], push = [], pairs = [], records = [] }) {
  return [
    ...[...envs, ...(assigned ? [assigned] : [])].map((env) => `ρ${env.id}`),
    ...[...alloc, ...write].map(cellName),
    ...closures.map((closure) => `c${closure.id}`),
    ...push.map((frame) => `k${frame.id}`),
    ...pairs.map((pair) => `p${pair.id}`),
    ...records.map((record) => `r${record.id}`),
  ];
}

export class Scene {
  /**
   * @param {import("./replay.js").Replay} replay
   * @param {number} index
   * @param {{folds: boolean, showsData: boolean, cell?: string}} view
   *   Whether what is unreachable is left out, whether data has its pane, and a cell to draw in any case.
   */
  constructor(replay, index, { folds, showsData, cell }) {
    this.replay = replay;
    this.index = index;
    this.step = replay.steps[index];
    this.env = replay.currentEnv(index);
    this.live = replay.reachable(index);
    /** @type {Set<string>} */
    this.changed = new Set(replay.stride(index).flatMap(changedBy));
    this.errorEnv = replay.errorEnv(index);
    /** @type {Set<string>} The current environment or the error's, and those that it extends. */
    this.scope = new Set();
    /** @type {Set<string>} The later definitions that are in scope too, where the top level is open. */
    this.topLevel = new Set();
    /** @type {Set<import("./replay.js").Binding>} */
    this.shadowed = new Set();
    this.findScope();
    const variables = replay.env(this.errorEnv ?? "", index)?.bindings.slice(0, MOST_BOXES) ?? [];
    /** The cells that are drawn however old they are: the one asked for, and those of the error's variables. */
    this.wanted = new Set([cell, ...variables.map(bindingTarget)]);
    this.slotCells = this.findSlotCells();
    this.leavesSlots = folds && showsData;
    this.frames = replay.continuation(this.step.k, MOST_BOXES);
    this.envs = this.select(replay.births.envs, folds ? 0 : MOST_LEFTOVERS);
    // An error's environment may be listed long after it was made.
    this.envs.names.sort((one, other) => Number(one.slice(1)) - Number(other.slice(1)));
    this.cells = this.select(replay.births.cells, folds ? 0 : MOST_BOXES);
    this.closures = this.select(replay.births.closures, folds ? 0 : MOST_LEFTOVERS);
  }

  findScope() {
    const start = this.errorEnv ?? (this.env === undefined ? undefined : `ρ${this.env}`);
    if (!start) return;
    const isOpen = this.replay.guide.data.isTopLevelOpen;
    // Only the whole chain tells which definitions came too late to be part of it.
    const extended = new Set(this.chainFrom(start, isOpen ? Infinity : MOST_BOXES));
    const chain = [...extended].slice(0, MOST_BOXES);
    const later = isOpen ? this.chainFrom(this.replay.topLevel(this.index), MOST_BOXES).filter((env) => !extended.has(env)) : [];
    this.scope = new Set([...chain.map(({ id }) => `ρ${id}`), "ρ0"]);
    this.topLevel = new Set(later.map(({ id }) => `ρ${id}`));
    const names = new Set();
    for (const binding of [...chain, ...later].flatMap((env) => env.bindings)) {
      if (names.has(binding.name)) this.shadowed.add(binding);
      names.add(binding.name);
    }
  }

  /**
   * An environment and those that it extends, innermost first, without ρ0.
   * @param {string} name
   * @param {number} most
   * @returns {import("./replay.js").Env[]}
   */
  chainFrom(name, most) {
    const chain = [];
    let env = this.replay.env(name, this.index);
    for (; env && chain.length < most; env = this.replay.env(`ρ${env.parent}`, this.index)) chain.push(env);
    return chain;
  }

  /**
   * The cells that are slots of reachable pairs, records and vectors.
   * @returns {Set<string | undefined>}
   */
  findSlotCells() {
    const cells = new Set();
    for (const name of this.replay.cells.size > 0 ? this.live : []) {
      for (const part of this.replay.parts.get(name)?.map(bindingTarget) ?? this.replay.listedSlots(name)) {
        if (part && this.replay.cells.has(part)) cells.add(part);
      }
    }
    return cells;
  }

  /**
   * @param {{index: number, item: string}[]} births
   * @param {number} latest How many of the newest are drawn even if they are unreachable.
   * @returns {Selection}
   */
  select(births, latest) {
    const count = countUpTo(births, this.index);
    /** @type {Selection} */
    const selection = { names: [], omitted: 0, folded: 0, inData: 0 };
    let reachable = 0;
    for (let age = count - 1; age >= 0; age--) {
      const name = births[age].item;
      const isLive = this.live.has(name);
      const isInFocus = this.scope.has(name) || this.changed.has(name) || this.topLevel.has(name) || this.wanted.has(name);
      if (!isInFocus && this.leavesSlots && this.slotCells.has(name)) {
        selection.inData++;
      } else if ((isLive && reachable++ < MOST_BOXES) || count - age <= latest || isInFocus) {
        selection.names.push(name);
      } else if (isLive) {
        selection.omitted++;
      } else {
        selection.folded++;
      }
    }
    selection.names.reverse();
    return selection;
  }
}
