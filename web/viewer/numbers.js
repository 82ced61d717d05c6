// The numbers that people see. A notation may leave steps out, and numbers the rest 0, 1, 2, ….
//
// The trace and the guide keep the machine's own count, which also names the frames.

import { countAtMost } from "./guide.js";

/**
 * A step as a notation shows it. `step` is the machine's count, and `formula` is a place in `formulas`.
 * `env` is an environment that it has beside a value. `hasValue` says that it already shows the value
 * which the next step, left out, gives.
 * @typedef {{step: number, rule: string, formula: number, text: string, env?: number, notes?: string[], sentence: string,
 *   hasValue?: boolean}} ShownLine
 */

/**
 * What a notation other than the default shows of some steps. `first` is the number of the first line,
 * `steps` is that of the latest step taken, and `frames` has the text of each frame by its id.
 * @typedef {{notation: string, first: number, steps: number, lines: ShownLine[], formulas: string[], frames: Record<number, string>,
 *   emptyEnv: string, emptyK: string, hole: string}} Shown
 */

/** Converts between those numbers, and indices into a stretch of the machine's steps. */
export class Numbers {
  /** @type {number[]} The index of each step that is shown. */
  #indices;

  /**
   * @param {{step: number}[]} steps
   * @param {Shown | null | undefined} shown
   */
  constructor(steps, shown) {
    const start = steps[0]?.step ?? 0;
    this.#indices = (shown?.lines ?? steps).map(({ step }) => step - start);
    this.first = shown?.first ?? start;
    this.last = this.first + this.#indices.length - 1;
  }

  /**
   * @param {number} number
   * @returns {number}
   */
  indexOf(number) {
    return this.#indices[number - this.first];
  }

  /**
   * The number of the step at `index`, or else of the latest shown before it.
   * @param {number} index
   * @returns {number}
   */
  at(index) {
    return this.first + countAtMost(this.#indices, (each) => each, index) - 1;
  }

  /**
   * The number of the step at `index`, or else of the next that is shown, which tells of what it did.
   * @param {number} index
   * @returns {number}
   */
  from(index) {
    return this.at(index - 1) + 1;
  }

  /**
   * @param {number} index
   * @returns {boolean}
   */
  isShown(index) {
    return this.indexOf(this.at(index)) === index;
  }

  /**
   * The index of the step that is shown before the one at `index`, or else 0.
   * @param {number} index
   * @returns {number}
   */
  previous(index) {
    return this.indexOf(this.at(index - 1)) ?? 0;
  }
}
