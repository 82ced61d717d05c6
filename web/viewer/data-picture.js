// Draws pairs, vectors and records as boxes and pointers.
//
// A row has its labels, then its boxes, then a gutter. A pointer to a box that was placed for another
// runs along the gutters, and changes rows only where there is no box or label.

import { BOX_GAP, CAPTION_SIZE, DataLayout, LABEL_INDENT, TYPE_SIZE } from "./data-layout.js";
import { rootsOf, slotsOf } from "./data.js";
import { byId, counted, reveal, shape } from "./dom.js";
import { target } from "./replay.js";

/** @typedef {import("./data-layout.js").DataBox} DataBox */
/** @typedef {import("./data-layout.js").PlacedSlot} PlacedSlot */
/** @typedef {[number, number]} Point */

const LABEL_HEIGHT = 16;
const CONTENT_HEIGHT = 22;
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
    const hasCaptions = this.boxes.some((box) => box.slots.some((slot) => slot.caption));
    this.boxHeight = CONTENT_HEIGHT + (hasCaptions ? CAPTION_SIZE : 0);
    this.rowHeight = LABEL_HEIGHT + this.boxHeight + GUTTER_HEIGHT;
    this.detours = 0;
  }

  /** @param {number} row */
  bottom(row) {
    return row * this.rowHeight + LABEL_HEIGHT + this.boxHeight;
  }

  /** @param {DataBox} box */
  drawBox(box) {
    const top = this.bottom(box.row) - this.boxHeight;
    const kind = { p: "pair", r: "record", v: "vector" }[box.name[0]];
    const group = shape("g", { class: `datum ${kind}`, "data-id": box.name, transform: `translate(${box.x},${top})` });
    for (const slot of box.slots) group.append(this.drawSlot(box, slot));
    if (box.label) group.append(shape("text", { class: "names", x: LABEL_INDENT, y: -4 }, box.label));
    return group;
  }

  /**
   * @param {DataBox} box
   * @param {PlacedSlot} slot
   */
  drawSlot(box, slot) {
    const isNew = this.changed.has(box.name) || this.changed.has(slot.cell ?? "");
    const group = shape("g", { class: isNew ? "slot fresh" : "slot", "data-holds": slot.cell ?? "" });
    const middle = slot.x + slot.width / 2;
    const text = slot.to && !this.layout.boxes.has(slot.to) ? "…" : slot.text;
    group.append(shape("rect", { x: slot.x, width: slot.width, height: this.boxHeight, rx: box.name[0] === "p" ? 4 : 0 }));
    if (slot.caption) group.append(shape("text", { class: "caption", x: middle, y: CAPTION_SIZE }, slot.caption));
    if (text) group.append(shape("text", { class: "content", x: middle, y: this.boxHeight - 6.5 }, text));
    return group;
  }

  /**
   * @param {DataBox} from
   * @param {PlacedSlot} slot
   * @param {DataBox} to
   * @returns {Point[]}
   */
  route(from, slot, to) {
    const x = from.x + slot.x + slot.width / 2;
    const y = this.bottom(from.row) - CONTENT_HEIGHT / 2;
    const top = this.bottom(to.row) - this.boxHeight;
    if (to.placedBy === slot) {
      if (to.row === from.row) return [[x, y], [to.x, y]];
      return [[x, y], [x, this.bottom(from.row) + 2], [to.x + 11, top - LABEL_HEIGHT + 2], [to.x + 11, top]];
    }
    const lane = this.detours++ % GUTTER_LANES;
    const gutterUnder = (/** @type {number} */ row) => this.bottom(row) + 9 + 4 * lane;
    const isBelow = to.row > from.row;
    const lastRow = isBelow ? to.row - 1 : to.row;
    const entry = to.x + 4;
    const channel = lastRow === from.row ? entry : this.channel(from.row, lastRow, x, entry) + 3 * (lane - 1);
    return [
      [x, y],
      [x, gutterUnder(from.row)],
      [channel, gutterUnder(from.row)],
      [channel, gutterUnder(lastRow)],
      [entry, gutterUnder(lastRow)],
      [entry, isBelow ? top : this.bottom(to.row)],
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
    const rightOf = (/** @type {DataBox} */ box) => box.x + box.room + (box.room > box.width ? BOX_GAP / 2 : 0);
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
  const layout = new DataLayout(roots, (name) => slotsOf(scene, name), pane.clientWidth / unit - BOX_GAP);
  const picture = new DataPicture(layout, scene.changed);
  svg.replaceChildren(...picture.boxes.map((box) => picture.drawBox(box)), ...picture.boxes.flatMap((box) => picture.drawPointers(box)));
  const height = layout.rows * picture.rowHeight + 2;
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
