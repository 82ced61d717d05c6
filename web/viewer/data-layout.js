// Where each box of a box-and-pointer picture goes. A list runs to the right, and all else that it
// points to hangs below it, side by side. Each box is placed once, so sharing and cycles are arrows.

/** @typedef {import("./data.js").Slot} Slot */
/** @typedef {import("./data.js").Root} Root */
/** @typedef {Slot & {x: number, width: number}} PlacedSlot Its `x` is from its box's left side. */

/**
 * `room` is the width of the box or of its label, whichever is greater.
 * @typedef {{name: string, label: string, row: number, x: number, width: number, room: number,
 *   slots: PlacedSlot[], placedBy?: PlacedSlot}} DataBox
 */

/** Lengths are in units of which the picture's type is this many high. */
export const TYPE_SIZE = 13;
export const CAPTION_SIZE = 10;
export const BOX_GAP = 20;
/** A label starts this far into its box, which leaves room for arrows from above. */
export const LABEL_INDENT = 17;
const LEAST_SLOT_WIDTH = 22;
const MARGIN = 14;

/** Limits on the picture. A pointer past them is drawn as `…`. `MOST_LEVELS` bounds the recursion. */
const MOST_STRUCTURES = 12;
const MOST_DATA_BOXES = 240;
const MOST_IN_A_ROW = 30;
const MOST_LEVELS = 12;
const MOST_CHARACTERS = 16;
const MOST_LABELS = 2;

/**
 * @param {string} text
 * @returns {string}
 */
function clipped(text) {
  const characters = [...text];
  return characters.length > MOST_CHARACTERS ? `${characters.slice(0, MOST_CHARACTERS - 1).join("")}…` : text;
}

/**
 * In a fixed-width font, where East Asian characters and emoji take two columns.
 * @param {string} text
 * @param {number} size
 * @returns {number}
 */
function textWidth(text, size) {
  return [...text].reduce((columns, character) => columns + (character >= "\u2e80" ? 2 : 1), 0) * size * 0.61;
}

export class DataLayout {
  /**
   * @param {Root[]} roots
   * @param {(name: string) => Slot[]} slotsOf
   * @param {number} width Structures share their rows as long as they fit in this.
   */
  constructor(roots, slotsOf, width) {
    this.slotsOf = slotsOf;
    this.labels = new Map(roots.map((root) => [root.name, root.labels]));
    /** @type {Map<string, DataBox>} */
    this.boxes = new Map();
    /** How many more boxes the structure that is being placed may have. */
    this.allowance = 0;
    this.rows = 0;
    this.width = 0;

    // What other data points to is drawn as part of that, unless it is in a cycle or past a limit.
    const inner = this.pointedTo(roots);
    const outer = roots.filter(({ name }) => !inner.has(name)).slice(-MOST_STRUCTURES);
    const others = roots.filter(({ name }) => inner.has(name));
    let structures = 0;
    let shelf = { row: 0, x: MARGIN };
    for (const { name } of [...outer, ...others]) {
      if (this.boxes.has(name) || structures++ >= MOST_STRUCTURES || this.boxes.size >= MOST_DATA_BOXES) continue;
      this.allowance = MOST_DATA_BOXES / Math.max(outer.length, 2);
      const before = this.boxes.size;
      let right = this.place(name, undefined, 0, 0);
      if (shelf.x + right > width) shelf = { row: this.rows, x: MARGIN };
      for (const box of [...this.boxes.values()].slice(before)) {
        box.row += shelf.row;
        box.x += shelf.x;
        this.rows = Math.max(this.rows, box.row + 1);
      }
      right += shelf.x;
      this.width = Math.max(this.width, right + BOX_GAP);
      shelf.x = right + 2 * BOX_GAP;
    }
    /** How many of the roots got no box. */
    this.missing = roots.filter(({ name }) => !this.boxes.has(name)).length;
  }

  /**
   * What the data nearest to the roots points to.
   * @param {Root[]} roots
   * @returns {Set<string>}
   */
  pointedTo(roots) {
    const found = new Set(roots.map((root) => root.name));
    const inner = new Set();
    for (const name of found) {
      for (const { to } of this.slotsOf(name)) {
        if (!to) continue;
        inner.add(to);
        if (found.size < roots.length + MOST_DATA_BOXES) found.add(to);
      }
    }
    return inner;
  }

  /**
   * Places the list that starts at `name`, and all that hangs from it. It gives their right edge.
   * @param {string} name
   * @param {PlacedSlot | undefined} placedBy
   * @param {number} row
   * @param {number} x
   * @returns {number}
   */
  place(name, placedBy, row, x) {
    let last = this.add(name, placedBy, row, x);
    const list = [last];
    while (list.length < MOST_IN_A_ROW && last.slots.length === 2) {
      const link = last.slots[1];
      if (!this.canPlace(link.to) || link.to?.[0] !== name[0]) break;
      last = this.add(link.to, link, row, last.x + last.room + BOX_GAP);
      list.push(last);
    }
    let below = -Infinity;
    for (const box of row + 1 < MOST_LEVELS ? list : []) {
      for (const slot of box.slots) {
        const isCutOff = list.length === MOST_IN_A_ROW && slot === last.slots[1];
        if (!slot.to || !this.canPlace(slot.to) || isCutOff) continue;
        const underSlot = box.x + slot.x + (slot.width - LEAST_SLOT_WIDTH) / 2;
        // A short list is likely a tree's node, whose first child starts under its head to keep the tree narrow.
        const start = list.length <= 3 && below === -Infinity ? x : underSlot;
        below = this.place(slot.to, slot, row + 1, Math.max(start, below + BOX_GAP));
      }
    }
    return Math.max(below, last.x + last.room);
  }

  /**
   * @param {string | undefined} name
   * @returns {boolean}
   */
  canPlace(name) {
    return name !== undefined && !this.boxes.has(name) && this.allowance >= 1;
  }

  /**
   * @param {string} name
   * @param {PlacedSlot | undefined} placedBy
   * @param {number} row
   * @param {number} x
   * @returns {DataBox}
   */
  add(name, placedBy, row, x) {
    let width = 0;
    const slots = this.slotsOf(name).map((slot) => {
      const text = clipped(slot.text);
      const caption = clipped(slot.caption);
      const needed = Math.max(textWidth(text, TYPE_SIZE) + 8, textWidth(caption, CAPTION_SIZE) + 5, LEAST_SLOT_WIDTH);
      const placed = { ...slot, text, caption, x: width, width: Math.ceil(needed) };
      width += placed.width;
      return placed;
    });
    const names = this.labels.get(name) ?? [];
    const label = names.slice(0, MOST_LABELS).map(clipped).join(", ") + (names.length > MOST_LABELS ? ` +${names.length - MOST_LABELS}` : "");
    const room = Math.max(width, label ? LABEL_INDENT + textWidth(label, TYPE_SIZE - 1) - BOX_GAP / 2 : 0);
    const box = { name, label, row, x, width, room, slots, placedBy };
    this.boxes.set(name, box);
    this.allowance--;
    return box;
  }
}
