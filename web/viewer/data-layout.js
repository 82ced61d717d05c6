// Where each box of a box-and-pointer picture goes. A list runs to the right, and all else that it
// points to hangs below it, side by side. Each box is placed once, so sharing and cycles are arrows.

/** @typedef {import("./data.js").Slot} Slot */
/** @typedef {import("./data.js").Root} Root */
/** @typedef {import("./data.js").Datum} Datum */

/**
 * Its pointer leaves downward at `exit`. That and `x` are from its box's left side.
 * @typedef {Slot & {x: number, width: number, exit: number}} PlacedSlot
 */

/**
 * The slots of a hash table are one above another, and their keys take `keyWidth`. Its pointers go down
 * to its right, and `reach` is its width with them. `room` is the greater of that and its label's width.
 * @typedef {{name: string, kind: string, label: string, row: number, x: number, width: number, keyWidth: number,
 *   reach: number, room: number, title?: Slot, slots: PlacedSlot[], placedBy?: PlacedSlot}} DataBox
 */

/** Lengths are in units of which the picture's type is this many high. */
export const TYPE_SIZE = 13;
export const CAPTION_SIZE = 10;
const TITLE_SIZE = 11;
export const BOX_GAP = 20;
/** A label starts this far into its box, which leaves room for arrows from above. */
export const LABEL_INDENT = 17;
export const LEAST_SLOT_WIDTH = 22;
const MARGIN = 14;
/** Between the pointers that leave a hash table. */
const EXIT_GAP = 7;

/** Limits on the picture. A pointer past them is drawn as `…`. `MOST_LEVELS` bounds the recursion. */
const MOST_STRUCTURES = 12;
const MOST_DATA_BOXES = 240;
const MOST_IN_A_ROW = 30;
const MOST_LEVELS = 12;
const MOST_CHARACTERS = 16;
/** For a title, and for the code of a promise. */
const MOST_LONG_CHARACTERS = 36;
const MOST_LABELS = 2;

/**
 * @param {string} text
 * @param {number} most
 * @returns {string}
 */
function clipped(text, most = MOST_CHARACTERS) {
  const characters = [...text];
  return characters.length > most ? `${characters.slice(0, most - 1).join("")}…` : text;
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

/**
 * @param {Slot} slot
 * @param {number} size That of its text. Its caption is beside that.
 * @returns {number}
 */
function lineWidth({ text, caption }, size) {
  return Math.max(textWidth(text, size) + 10, LEAST_SLOT_WIDTH) + (caption ? textWidth(caption, CAPTION_SIZE) + 6 : 0);
}

/**
 * @param {Slot[]} slots
 * @param {number} leastWidth
 * @param {number} mostCharacters
 * @returns {{slots: PlacedSlot[], width: number, keyWidth: number}}
 */
function sideBySide(slots, leastWidth, mostCharacters) {
  const short = slots.map((slot) => ({ ...slot, text: clipped(slot.text, mostCharacters), caption: clipped(slot.caption) }));
  const needs = short.map(({ text, caption }) => Math.max(textWidth(text, TYPE_SIZE) + 8, textWidth(caption, CAPTION_SIZE) + 5, LEAST_SLOT_WIDTH));
  const spare = Math.max(leastWidth - needs.reduce((sum, need) => sum + need), 0) / slots.length;
  let width = 0;
  const placed = short.map((slot, at) => {
    const [x, own] = [width, Math.ceil(needs[at] + spare)];
    width += own;
    return { ...slot, x, width: own, exit: x + own / 2 };
  });
  return { slots: placed, width, keyWidth: 0 };
}

/**
 * The higher an entry, the further out its pointer goes, so that no two cross.
 * @param {Slot[]} entries
 * @param {number} leastWidth
 * @returns {{slots: PlacedSlot[], width: number, keyWidth: number}}
 */
function stacked(entries, leastWidth) {
  const short = entries.map((entry) => (entry.key === undefined ? entry : { ...entry, key: clipped(entry.key), text: clipped(entry.text) }));
  const keyWidth = Math.ceil(Math.max(...short.map(({ key }) => (key === undefined ? 0 : textWidth(`${key} → `, TYPE_SIZE) + 6))));
  const needs = short.map((entry) => (entry.key === undefined ? 0 : keyWidth) + lineWidth(entry, TYPE_SIZE));
  const width = Math.ceil(Math.max(leastWidth, ...needs));
  const exitOf = (/** @type {number} */ at) => width + EXIT_GAP * short.slice(at).filter(({ to }) => to).length;
  return { slots: short.map((entry, at) => ({ ...entry, x: 0, width, exit: exitOf(at) })), width, keyWidth };
}

/**
 * @param {DataBox} box
 * @returns {PlacedSlot | undefined} The slot by which a list or a stream would go on.
 */
function linkOf({ kind, slots }) {
  return kind === "promise" || (kind !== "hash" && slots.length === 2) ? slots.at(-1) : undefined;
}

/**
 * Whether one may follow the other in a row. A stream has pairs and promises by turns.
 * @param {Datum} one
 * @param {Datum} other
 * @returns {boolean}
 */
function areOfOneList(one, other) {
  const isOfStream = [one, other].every(({ kind }) => kind === "pair" || kind === "promise");
  return isOfStream || (one.kind === other.kind && one.title?.text === other.title?.text);
}

export class DataLayout {
  /**
   * @param {Root[]} roots
   * @param {(name: string) => Datum} datumOf
   * @param {number} width Structures share their rows as long as they fit in this.
   */
  constructor(roots, datumOf, width) {
    this.datumOf = datumOf;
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
      for (const { to } of this.datumOf(name).slots) {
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
    while (list.length < MOST_IN_A_ROW) {
      const link = linkOf(last);
      if (!link?.to || !this.canPlace(link.to) || !areOfOneList(this.datumOf(last.name), this.datumOf(link.to))) break;
      last = this.add(link.to, link, row, last.x + last.room + BOX_GAP);
      list.push(last);
    }
    let below = -Infinity;
    for (const box of row + 1 < MOST_LEVELS ? list : []) {
      for (const slot of [...box.slots].sort((one, other) => one.exit - other.exit)) {
        const isCutOff = list.length === MOST_IN_A_ROW && slot === linkOf(last);
        if (!slot.to || !this.canPlace(slot.to) || isCutOff) continue;
        const underSlot = box.x + slot.exit - LEAST_SLOT_WIDTH / 2;
        // A short list is likely a tree's node, whose first child starts under its head to keep the tree narrow.
        const start = list.length <= 3 && below === -Infinity && box.kind !== "hash" ? x : underSlot;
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
    const { kind, ...datum } = this.datumOf(name);
    const title = datum.title && { ...datum.title, text: clipped(datum.title.text, MOST_LONG_CHARACTERS) };
    const titleWidth = title ? lineWidth(title, TITLE_SIZE) : 0;
    const mostCharacters = kind === "promise" ? MOST_LONG_CHARACTERS : MOST_CHARACTERS;
    const { slots, width, keyWidth } = kind === "hash" ? stacked(datum.slots, titleWidth) : sideBySide(datum.slots, titleWidth, mostCharacters);
    const reach = Math.max(width, ...slots.map(({ exit }) => exit));
    const names = this.labels.get(name) ?? [];
    const label = names.slice(0, MOST_LABELS).map((each) => clipped(each)).join(", ") + (names.length > MOST_LABELS ? ` +${names.length - MOST_LABELS}` : "");
    const room = Math.max(reach, label ? LABEL_INDENT + textWidth(label, TYPE_SIZE - 1) - BOX_GAP / 2 : 0);
    const box = { name, kind, label, row, x, width, keyWidth, reach, room, title, slots, placedBy };
    this.boxes.set(name, box);
    this.allowance--;
    return box;
  }
}
