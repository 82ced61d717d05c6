// Decides which of the user's own programs the editor holds, and saves each edit to it.

/**
 * @typedef {import("./engine.js").Program} Program
 * @typedef {import("./shelf.js").Kept} Kept
 */

/** Rubbing out fewer characters than this only mends a slip. */
const LEAST_LOSS = 5;

export class Draft {
  /** @type {Kept | undefined} As this tab last saw it. An example or a link has none until it is edited. */
  #kept;
  /** @type {Program | undefined} The program before the deletions that are under way. */
  #whole;
  /** @type {Map<string, Program>} The examples and links that were opened, by their text. Undoing can bring one back. */
  #opened = new Map();
  #shelf;

  /** @param {import("./shelf.js").Shelf} shelf */
  constructor(shelf) {
    this.#shelf = shelf;
    addEventListener("storage", () => this.#kept && this.#isTaken(this.#kept) && this.#save(this.#kept.program));
  }

  /** Which of the shelf's programs this is, if it is the user's own. */
  get id() {
    return this.#kept?.id;
  }

  /** @param {Program} program What the editor now holds, through no edit. */
  open(program) {
    this.#kept = this.#onShelf(program.code);
    this.#whole = this.#kept?.program;
    if (!this.#kept) this.#opened.set(program.code, program);
  }

  /**
   * @param {string} code
   * @returns {Program | undefined} The program with this text, if one was kept or opened.
   */
  known(code) {
    return this.#onShelf(code)?.program ?? this.#opened.get(code);
  }

  /** @param {Program} program The same text, with other choices. That does not make it the user's own. */
  choose(program) {
    if (!this.#kept) return;
    this.#save(program);
    if (this.#whole?.code === program.code) this.#whole = program;
  }

  /**
   * An edit that wipes out most of a program begins another, so the first is not lost.
   * @param {Program} program
   * @param {import("./editor.js").Edit} edit
   */
  edit(program, { untouched, isWholesale }) {
    const { code } = program;
    const whole = this.#whole;
    const lost = (whole?.code.length ?? 0) - untouched;
    const isWipedOut = whole && lost >= LEAST_LOSS && lost > untouched;
    if (isWipedOut) {
      // What was rubbed out bit by bit has been saved at each stage.
      if (this.#kept && !isWholesale) this.#save(whole);
      this.#kept = undefined;
    }
    if (!code.trim()) {
      if (this.#kept && !this.#isTaken(this.#kept)) this.#shelf.remove(this.#kept.id);
      this.#kept = undefined;
    } else {
      this.#kept ??= this.#onShelf(code);
      if (this.#kept || !this.#opened.has(code)) this.#save(program);
    }
    if (code.length > untouched) this.#whole = program;
    else if (isWipedOut) this.#whole = undefined;
  }

  /** @param {Program} program */
  #save(program) {
    const kept = this.#kept;
    if (kept && this.#shelf.get(kept.id)?.program.code === kept.program.code) {
      this.#kept = { id: kept.id, program, editedAt: Date.now() };
      this.#shelf.put(this.#kept);
    } else {
      this.#kept = this.#onShelf(program.code) ?? this.#shelf.add(program);
    }
  }

  /**
   * Whether another tab has edited it. Each tab then keeps its own version.
   * @param {Kept} kept
   * @returns {boolean}
   */
  #isTaken({ id, program }) {
    const stored = this.#shelf.get(id);
    return stored !== undefined && stored.program.code !== program.code;
  }

  /**
   * @param {string} code
   * @returns {Kept | undefined}
   */
  #onShelf(code) {
    return this.#shelf.list().find(({ program }) => program.code === code);
  }
}
