// How a student has done on one run, and which steps are to be tried again.

/**
 * The first answer for a step makes it `right` or `missed`. A later right answer makes a missed step `corrected`.
 * @typedef {"right" | "missed" | "corrected"} Mark
 */

const MARKS = ["right", "missed", "corrected"];

export class Scorecard {
  /** @type {number[] | undefined} Once the student has stopped going forward: the steps that are still to be tried again. */
  queue;
  /** @type {Map<number, Mark>} */
  #marks = new Map();

  /**
   * The card that `toJSON` gave. Storage may hold anything, so whatever makes no sense is left out.
   * @param {any} stored
   * @returns {Scorecard}
   */
  static from(stored) {
    const card = new Scorecard();
    for (const [key, mark] of Object.entries(stored?.marks ?? {})) {
      const step = Number(key);
      if (Number.isSafeInteger(step) && step > 0 && MARKS.includes(mark)) card.#marks.set(step, mark);
    }
    if (Array.isArray(stored?.queue)) card.queue = card.steps("missed").filter((step) => stored.queue.includes(step));
    return card;
  }

  toJSON() {
    return { marks: Object.fromEntries(this.#marks), queue: this.queue };
  }

  get answered() {
    return this.#marks.size;
  }

  get right() {
    return this.steps("right").length;
  }

  /** The highest step that has been answered, or 0. */
  get furthest() {
    return this.steps("right", "missed", "corrected").at(-1) ?? 0;
  }

  /**
   * @param {number} step
   * @returns {boolean}
   */
  has(step) {
    return this.#marks.has(step);
  }

  /**
   * @param {...Mark} marks
   * @returns {number[]} The steps that have one of `marks`, in order.
   */
  steps(...marks) {
    return [...this.#marks].flatMap(([step, mark]) => (marks.includes(mark) ? [step] : [])).sort((one, other) => one - other);
  }

  /**
   * @param {number} step
   * @param {boolean} isRight
   */
  record(step, isRight) {
    if (!this.has(step)) this.#marks.set(step, isRight ? "right" : "missed");
    else if (isRight && this.#marks.get(step) === "missed") this.#marks.set(step, "corrected");
    this.queue = this.queue?.filter((each) => each !== step);
  }

  finish() {
    this.queue = [];
  }

  retryMissed() {
    this.queue = this.steps("missed");
  }

  goOn() {
    this.queue = undefined;
  }

  clear() {
    this.#marks.clear();
    this.goOn();
  }
}
