// Pairs, vectors and records as a graph: what each slot holds, and which names lead into it.
// Structs, promises and hash tables are records too.

import { cellName, cellRange, isData, slots, target } from "./replay.js";

/** @typedef {import("./replay.js").Value} Value */
/** @typedef {import("./scene.js").Scene} Scene */

/**
 * A slot holds `text`, or else points `to` other data. If it is a cell, it shows that cell's content.
 * In a hash table it is an entry, and has a `key`.
 * @typedef {{text: string, to?: string, cell?: string, caption: string, key?: string}} Slot
 */

/**
 * `kind` is the type of its value. The title of a mutable hash table is the cell that holds its entries.
 * @typedef {{kind: string, title?: Slot, slots: Slot[]}} Datum
 */

/**
 * Data that the configuration refers to. `text` is how the trace writes it.
 * @typedef {{name: string, text: string, labels: string[]}} Root
 */

/** Of a longer vector or record, only the first slots and the last are drawn. */
const MOST_SLOTS = 16;

/** Of a larger hash table, only the latest entries are drawn. */
const MOST_ENTRIES = 12;

/**
 * @param {Scene} scene
 * @param {{value?: Value | null, address?: number}} part
 * @returns {{value: Value | null | undefined, cell?: string}} What is in it, or in the cell that it stands for.
 */
function contentOf(scene, { value, address }) {
  const reference = address === undefined ? value : { address };
  const isCell = address !== undefined || value?.type === "address" || value?.thunk !== undefined;
  if (!reference || !isCell) return { value };
  const cell = cellName(reference);
  return { value: scene.replay.cell(cell, scene.index)?.value, cell };
}

/**
 * @param {Scene} scene
 * @param {{name?: string, value?: Value | null, address?: number}} part
 * @returns {Slot}
 */
function slotOf(scene, part) {
  const { value, cell } = contentOf(scene, part);
  const caption = [part.name, cell].filter(Boolean).join(" ");
  const to = target(value);
  if (isData(to)) return { text: "", to, cell, caption };
  // A window of a large machine lacks some cells, which are not therefore empty.
  if (cell && !scene.replay.cells.has(cell)) return { text: "…", cell, caption };
  return { text: shortText(scene, value), cell, caption };
}

/**
 * @param {Scene} scene
 * @param {Value | null | undefined} value
 * @returns {string}
 */
function shortText(scene, value) {
  return value?.type === "closure" ? scene.replay.shownName(`c${value.id}`) : (value?.text ?? "?");
}

/**
 * @param {Scene} scene
 * @param {string} name Of a pair, a record or a vector.
 * @returns {Slot[]}
 */
function slotsOf(scene, name) {
  const recorded = scene.replay.parts.get(name);
  const parts = recorded ?? slots(name, MOST_SLOTS).map((cell) => ({ address: Number(cell.slice(1)) }));
  const shown = parts.length > MOST_SLOTS ? [...parts.slice(0, MOST_SLOTS - 1), ...parts.slice(-1)] : parts;
  const made = shown.map((part) => slotOf(scene, part));
  const missing = (recorded?.length ?? cellRange(name).length) - made.length;
  if (missing > 0) made.splice(-1, 0, { text: `… ${missing.toLocaleString("en")} more`, caption: "" });
  return made.length > 0 ? made : [{ text: recorded ? "no fields" : "…", caption: "" }];
}

/**
 * @param {Scene} scene
 * @param {Value | null | undefined} value
 * @returns {import("./replay.js").Part[]} The halves of a pair or the fields of a record, if the steps have listed it.
 */
function partsOf(scene, value) {
  return scene.replay.parts.get(target(value) ?? "") ?? [];
}

/**
 * @param {Scene} scene
 * @param {Value | null | undefined} list A table's entries, latest first.
 * @returns {Slot[]} In the order of insertion.
 */
function entriesOf(scene, list) {
  const entries = [];
  let rest = list;
  while (entries.length < MOST_ENTRIES) {
    const [entry, earlier] = partsOf(scene, rest);
    const [key, held] = entry ? partsOf(scene, contentOf(scene, entry).value) : [];
    if (!key) break;
    entries.push({ ...slotOf(scene, held), key: shortText(scene, key.value) });
    rest = contentOf(scene, earlier).value;
  }
  if (rest?.type !== "nil") entries.push({ text: "… earlier entries", caption: "" });
  return entries.length > 0 ? entries.reverse() : [{ text: "empty", caption: "" }];
}

/**
 * @param {Scene} scene
 * @param {string} name Of a pair, a record or a vector.
 * @returns {Datum}
 */
export function datumOf(scene, name) {
  const { parts, recordTypes, constructors } = scene.replay;
  const kind = { p: "pair", v: "vector" }[name[0]] ?? recordTypes.get(name) ?? "record";
  const heading = constructors.get(name);
  if (heading === undefined) return { kind, slots: slotsOf(scene, name) };
  const title = { text: heading, caption: "" };
  const [field] = parts.get(name) ?? [];
  if (kind === "hash") {
    const { value, cell } = contentOf(scene, field);
    const list = cell ? partsOf(scene, value)[0]?.value : value;
    return { kind, title: { ...title, cell, caption: cell ?? "" }, slots: entriesOf(scene, list) };
  }
  if (kind === "promise") {
    const { value } = contentOf(scene, field);
    const state = value?.type === "thunk" ? "not forced" : "forced";
    return { kind, title, slots: [slotOf(scene, { ...field, name: value ? state : undefined })] };
  }
  return { kind, title, slots: slotsOf(scene, name) };
}

/**
 * The data that variables, cells, frames and the step's value refer to, in that order and by age.
 * @param {Scene} scene
 * @returns {Root[]}
 */
export function rootsOf(scene) {
  /** @type {Map<string, Root>} */
  const roots = new Map();
  /** @type {(value: Value | null | undefined, label: string) => void} */
  const note = (value, label) => {
    const name = target(value);
    if (!value || !name || !isData(name)) return;
    const root = roots.get(name) ?? { name, text: value.text, labels: [] };
    if (!root.labels.includes(label)) root.labels.unshift(label);
    roots.set(name, root);
  };
  /** @type {typeof note} A cell or a frame labels only what has no other name. */
  const noteUnnamed = (value, label) => {
    if (!roots.has(target(value) ?? "")) note(value, label);
  };

  const variables = scene.envs.names
    .filter((env) => scene.live.has(env))
    .flatMap((env) => (scene.replay.env(env, scene.index)?.bindings ?? []).map((binding) => ({ env, binding })))
    .map(({ env, binding }) => ({ env, name: binding.name, value: throughCells(scene, binding) }));
  // A name that stands for different things in different environments says which one it is from.
  const meanings = new Map(variables.map(({ name }) => [name, new Set()]));
  for (const { name, value } of variables) meanings.get(name)?.add(target(value));
  for (const { env, name, value } of variables) note(value, meanings.get(name)?.size === 1 ? name : `${env}:${name}`);

  for (const cell of scene.cells.names) {
    if (scene.live.has(cell) && !scene.slotCells.has(cell)) noteUnnamed(scene.replay.cell(cell, scene.index)?.value, cell);
  }
  for (const frame of [...scene.frames].reverse()) {
    for (const value of scene.replay.heldValues(frame)) noteUnnamed(value, `k${frame.id}`);
  }
  note(scene.step.value, "value");
  return [...roots.values()];
}

/**
 * A variable may live in a cell that holds a box, so two cells may lie between it and its data.
 * @param {Scene} scene
 * @param {import("./replay.js").Binding} binding
 * @returns {Value | null | undefined}
 */
function throughCells(scene, binding) {
  return contentOf(scene, { value: contentOf(scene, binding).value }).value;
}
