// Draws pairs, vectors and records as boxes and pointers.
//
// A row has its labels, then its boxes, then a gutter. A pointer to a box that was placed for another
// runs along the gutters, and changes rows only where there is no box or label.

import { BOX_GAP, CAPTION_SIZE, DataLayout, LABEL_INDENT, LEAST_SLOT_WIDTH, TYPE_SIZE } from "./data-layout.js";
import { datumOf, rootsOf } from "./data.js";
import { byId, counted, reveal, shape } from "./dom.js";
import { target } from "./replay.js";

/** @typedef {import("./data-layout.js").DataBox} DataBox */
/** @typedef {import("./data-layout.js").PlacedSlot} PlacedSlot */
/** @typedef {import("./data.js").Slot} Slot */
/** @typedef {[number, number]} Point */

const LABEL_HEIGHT = 16;
const CONTENT_HEIGHT = 22;
const TITLE_HEIGHT = 15;
const ENTRY_HEIGHT = 19;
/** Between a box's side and a text that starts or ends there. */
const INSET = 5;
const GUTTER_HEIGHT = 18;
const GUTTER_LANES = 3;

class DataPicture {
  /**
   * @param {DataLayout} layout
   * @param {Set<string>} changed
   */
  constructor(layout, changed) {
    this.layout = layout;
    this.changed = changed;
    this.boxes = [...layout.boxes.values()];
    const hasCaptions = this.boxes.some((box) => box.kind !== "hash" && box.slots.some((slot) => slot.caption));
    this.slotHeight = CONTENT_HEIGHT + (hasCaptions ? CAPTION_SIZE : 0);
    /** In each row, the slots that are side by side end this far below the labels. A hash table hangs from the labels. */
    this.baselines = Array.from({ length: layout.rows }, () => 0);
    const heights = [...this.baselines];
    for (const box of this.boxes) {
      heights[box.row] = Math.max(heights[box.row], this.height(box));
      if (box.kind !== "hash") this.baselines[box.row] = Math.max(this.baselines[box.row], this.height(box));
    }
    /** Where each row starts, and where the last ends. */
    this.rowTops = [0];
    heights.forEach((height, row) => this.rowTops.push(this.rowTops[row] + LABEL_HEIGHT + height + GUTTER_HEIGHT));
    this.detours = 0;
  }

  /** @param {number} row */
  bottom(row) {
    return this.rowTops[row + 1] - GUTTER_HEIGHT;
  }

  /** @param {DataBox} box */
  height(box) {
    return (box.title ? TITLE_HEIGHT : 0) + (box.kind === "hash" ? box.slots.length * ENTRY_HEIGHT : this.slotHeight);
  }

  /** @param {DataBox} box */
  top(box) {
    return this.rowTops[box.row] + LABEL_HEIGHT + (box.kind === "hash" ? 0 : this.baselines[box.row] - this.height(box));
  }

  /** @param {DataBox} box */
  drawBox(box) {
    const group = shape("g", { class: `datum ${box.kind}`, "data-id": box.name, transform: `translate(${box.x},${this.top(box)})` });
    if (box.title) group.append(this.drawTitle(box, box.title));
    for (const slot of box.slots) group.append(box.kind === "hash" ? this.drawEntry(box, slot) : this.drawSlot(box, slot));
    if (box.label) group.append(shape("text", { class: "names", x: LABEL_INDENT, y: -4 }, box.label));
    return group;
  }

  /**
   * @param {DataBox} box
   * @param {Slot} slot
   * @param {string} classes
   * @param {number} y
   */
  slotGroup(box, slot, classes, y) {
    const isNew = this.changed.has(box.name) || this.changed.has(slot.cell ?? "");
    return shape("g", { class: isNew ? `${classes} fresh` : classes, "data-holds": slot.cell ?? "", transform: `translate(0,${y})` });
  }

  /** @param {Slot} slot */
  textOf(slot) {
    return slot.to && !this.layout.boxes.has(slot.to) ? "…" : slot.text;
  }

  /**
   * @param {DataBox} box
   * @param {Slot} title
   */
  drawTitle(box, title) {
    const group = this.slotGroup(box, title, "slot title", 0);
    const y = TITLE_HEIGHT - 4;
    group.append(shape("rect", { width: box.width, height: TITLE_HEIGHT }), shape("text", { class: "content", x: INSET, y }, title.text));
    if (title.caption) group.append(shape("text", { class: "caption", x: box.width - INSET, y }, title.caption));
    return group;
  }

  /**
   * @param {DataBox} box
   * @param {PlacedSlot} slot
   */
  drawSlot(box, slot) {
    const group = this.slotGroup(box, slot, "slot", box.title ? TITLE_HEIGHT : 0);
    const middle = slot.x + slot.width / 2;
    const text = this.textOf(slot);
    group.append(shape("rect", { x: slot.x, width: slot.width, height: this.slotHeight, rx: box.kind === "pair" ? 4 : 0 }));
    if (slot.caption) group.append(shape("text", { class: "caption", x: middle, y: CAPTION_SIZE }, slot.caption));
    if (text) group.append(shape("text", { class: "content", x: middle, y: this.slotHeight - 6.5 }, text));
    return group;
  }

  /**
   * A pointer starts at the end of its line, so its cell's name comes before it.
   * @param {DataBox} box
   * @param {PlacedSlot} entry
   */
  drawEntry(box, entry) {
    const group = this.slotGroup(box, entry, "slot entry", TITLE_HEIGHT + box.slots.indexOf(entry) * ENTRY_HEIGHT);
    const y = ENTRY_HEIGHT - 5;
    const text = this.textOf(entry);
    group.append(shape("rect", { width: box.width, height: ENTRY_HEIGHT }));
    if (entry.key !== undefined) group.append(shape("text", { class: "key", x: box.keyWidth, y }, `${entry.key} → `));
    if (text) group.append(shape("text", { class: "content", x: entry.key === undefined ? INSET : box.keyWidth, y }, text));
    if (entry.caption) group.append(shape("text", { class: "caption", x: box.width - (text ? INSET : LEAST_SLOT_WIDTH), y }, entry.caption));
    return group;
  }

  /**
   * @param {DataBox} from
   * @param {PlacedSlot} slot
   * @returns {Point[]} A pointer's corners, up to where it may turn downward.
   */
  wayOut(from, slot) {
    const x = from.x + slot.exit;
    if (from.kind !== "hash") return [[x, this.top(from) + this.height(from) - CONTENT_HEIGHT / 2]];
    const y = this.top(from) + TITLE_HEIGHT + (from.slots.indexOf(slot) + 0.5) * ENTRY_HEIGHT;
    return [[from.x + from.width - LEAST_SLOT_WIDTH / 2, y], [x, y]];
  }

  /**
   * @param {DataBox} from
   * @param {PlacedSlot} slot
   * @param {DataBox} to
   * @returns {Point[]}
   */
  route(from, slot, to) {
    const start = this.wayOut(from, slot);
    const [x, y] = start[start.length - 1];
    const top = this.top(to);
    if (to.placedBy === slot) {
      if (to.row === from.row) return [...start, [to.x, y]];
      return [...start, [x, this.bottom(from.row) + 2], [to.x + 11, this.rowTops[to.row] + 2], [to.x + 11, top]];
    }
    const lane = this.detours++ % GUTTER_LANES;
    const gutterUnder = (/** @type {number} */ row) => this.bottom(row) + 9 + 4 * lane;
    const isBelow = to.row > from.row;
    const lastRow = isBelow ? to.row - 1 : to.row;
    const entry = to.x + 4;
    const channel = lastRow === from.row ? entry : this.channel(from.row, lastRow, x, entry) + 3 * (lane - 1);
    return [
      ...start,
      [x, gutterUnder(from.row)],
      [channel, gutterUnder(from.row)],
      [channel, gutterUnder(lastRow)],
      [entry, gutterUnder(lastRow)],
      [entry, isBelow ? top : top + this.height(to)],
    ];
  }

  /**
   * The handiest place to cross from the gutter under one row to that under another.
   * @param {number} fromRow
   * @param {number} toRow
   * @param {number} fromX
   * @param {number} toX
   * @returns {number}
   */
  channel(fromRow, toRow, fromX, toX) {
    const between = this.boxes.filter(({ row }) => Math.min(fromRow, toRow) < row && row <= Math.max(fromRow, toRow));
    const rightOf = (/** @type {DataBox} */ box) => box.x + box.room + (box.room > box.reach ? BOX_GAP / 2 : 0);
    const isFree = (/** @type {number} */ x) => between.every((box) => x <= box.x - 6 || x >= rightOf(box) + 6);
    const length = (/** @type {number} */ x) => Math.abs(x - fromX) + Math.abs(x - toX);
    const places = [fromX, toX, ...between.flatMap((box) => [box.x - 6, rightOf(box) + 6])];
    return places.sort((a, b) => length(a) - length(b)).find(isFree) ?? fromX;
  }

  /** @param {DataBox} from */
  drawPointers(from) {
    return from.slots.flatMap((slot) => {
      const to = this.layout.boxes.get(slot.to ?? "");
      if (!to) return [];
      const corners = this.route(from, slot, to);
      const [x, y] = corners[corners.length - 1];
      const [beforeX, beforeY] = corners[corners.length - 2];
      const head = beforeX < x ? "l-6,-3.5v7z" : `l-3.5,${beforeY < y ? -6 : 6}h7z`;
      const group = shape("g", { class: to.placedBy === slot ? "pointer" : "pointer shared", "data-to": to.name });
      group.append(
        shape("path", { class: "arrow", d: `M${corners.join("L")}` }),
        shape("circle", { class: "end", cx: corners[0][0], cy: corners[0][1], r: 2.5 }),
        shape("path", { class: "end", d: `M${x},${y}${head}` }),
      );
      return [group];
    });
  }
}

/** @param {import("./scene.js").Scene} scene */
export function drawData(scene) {
  const svg = byId("data");
  const pane = byId("data-view");
  const roots = rootsOf(scene);
  const unit = parseFloat(getComputedStyle(pane).fontSize) / TYPE_SIZE;
  const layout = new DataLayout(roots, (name) => datumOf(scene, name), pane.clientWidth / unit - BOX_GAP);
  const picture = new DataPicture(layout, scene.changed);
  svg.replaceChildren(...picture.boxes.map((box) => picture.drawBox(box)), ...picture.boxes.flatMap((box) => picture.drawPointers(box)));
  const height = picture.rowTops[layout.rows] + 2;
  svg.setAttribute("viewBox", `0 0 ${layout.width || 1} ${height}`);
  svg.style.setProperty("--width", `${layout.width / TYPE_SIZE}em`);
  svg.style.setProperty("--height", `${height / TYPE_SIZE}em`);
  const named = roots.filter(({ name }) => layout.boxes.has(name));
  svg.ariaLabel = named.map(({ labels, text }) => `${labels.join(", ")}: ${text}`).join("; ") || "No data";
  byId("data-note").textContent = roots.length === 0 ? "none now" : layout.missing > 0 ? `${counted(layout.missing, "more value")} not shown` : "";
  const inFocus = named.find(({ name }) => name === target(scene.step.value)) ?? named.at(-1);
  // The box in focus goes near the top, so that what hangs from it is in view too.
  const row = layout.boxes.get(inFocus?.name ?? "")?.row ?? 0;
  const below = picture.boxes.find((box) => box.row === Math.min(row + 2, layout.rows - 1));
  for (const name of [below?.name, inFocus?.name]) reveal(svg.querySelector(`[data-id="${name}"]`));
  reveal(svg.querySelector(".fresh"));
}
