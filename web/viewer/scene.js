// What the boxes of one step have in common: what is reachable, in scope, changed and on show.

import { bindingTarget, cellName, countUpTo, slots } from "./replay.js";

/**
 * The boxes of one kind that are drawn, oldest first, and counts of those that are not: reachable
 * ones past the limit, unreachable ones, and cells that are left to the picture of the data.
 * @typedef {{names: string[], omitted: number, folded: number, inData: number}} Selection
 */

/** The most boxes of one kind that are drawn from among the reachable, and from among the latest. */
export const MOST_BOXES = 60;

/** Unreachable environments and closures pile up fast and say little, so fewer of them are drawn. */
const MOST_LEFTOVERS = 16;

export class Scene {
  /**
   * @param {import("./replay.js").Replay} replay
   * @param {number} index
   * @param {{folds: boolean, showsData: boolean, isError: boolean}} view
   *   Whether what is unreachable is left out, data has its pane, and the run fails at this step.
   */
  constructor(replay, index, { folds, showsData, isError }) {
    this.replay = replay;
    this.index = index;
    this.step = replay.steps[index];
    this.live = replay.reachable(index);
    const { envs = [], assigned, alloc = [], write = [], closures = [], push = [], pairs = [], records = [] } = this.step;
    // The first step of a trace that starts late lists what is there, and not what changed.
    /** @type {Set<string>} */
    this.changed = new Set(index === 0 ? [] : [
      ...[...envs, ...(assigned ? [assigned] : [])].map((env) => `ρ${env.id}`),
      ...[...alloc, ...write].map(cellName),
      ...closures.map((closure) => `c${closure.id}`),
      ...push.map((frame) => `k${frame.id}`),
      ...pairs.map((pair) => `p${pair.id}`),
      ...records.map((record) => `r${record.id}`),
    ]);
    /** @type {Set<string>} The current environment, and those that it extends. */
    this.scope = new Set();
    /** @type {Set<import("./replay.js").Binding>} */
    this.shadowed = new Set();
    this.findScope();
    // A stuck frame such as (1 / □) keeps no environment, but the step that pushed it had one.
    const pushing = isError && this.step.mode === "apply" && this.step.k > 0 ? replay.steps[index - (this.step.step - this.step.k)] : undefined;
    this.errorEnv = pushing?.env === undefined ? undefined : `ρ${pushing.env}`;
    this.slotCells = this.findSlotCells();
    this.leavesSlots = folds && showsData;
    this.frames = replay.continuation(this.step.k, MOST_BOXES);
    this.envs = this.select(replay.births.envs, folds ? 0 : MOST_LEFTOVERS);
    this.cells = this.select(replay.births.cells, folds ? 0 : MOST_BOXES);
    this.closures = this.select(replay.births.closures, folds ? 0 : MOST_LEFTOVERS);
  }

  findScope() {
    const names = new Set();
    let env = this.replay.env(`ρ${this.step.env}`, this.index);
    for (; env && this.scope.size < MOST_BOXES; env = this.replay.env(`ρ${env.parent}`, this.index)) {
      this.scope.add(`ρ${env.id}`);
      for (const binding of env.bindings) {
        if (names.has(binding.name)) this.shadowed.add(binding);
        names.add(binding.name);
      }
    }
    if (this.step.env !== undefined) this.scope.add("ρ0");
  }

  /**
   * The cells that are slots of reachable pairs, records and vectors.
   * @returns {Set<string | undefined>}
   */
  findSlotCells() {
    const cells = new Set();
    for (const name of this.replay.cells.size > 0 ? this.live : []) {
      for (const part of this.replay.parts.get(name)?.map(bindingTarget) ?? slots(name)) {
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
      const isInFocus = this.scope.has(name) || this.changed.has(name) || name === this.errorEnv;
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
