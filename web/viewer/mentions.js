// Values and frames as text in which each name of a box is a button that points at that box.

import { make } from "./dom.js";
import { target } from "./replay.js";

/** @typedef {import("./replay.js").Value} Value */

const KINDS = /** @type {Record<string, string>} */ ({
  ρ: "environment",
  a: "cell",
  t: "delayed argument",
  c: "closure",
  k: "continuation",
});

/**
 * `cell a1`, for a screen reader.
 * @param {string} name
 * @returns {string}
 */
export function spoken(name) {
  return `${KINDS[name[0]]} ${name}`;
}

/**
 * @param {string} name
 * @returns {HTMLElement}
 */
export function mention(name) {
  const button = make("button", "mention", name);
  button.dataset.ref = name;
  button.ariaLabel = spoken(name);
  return button;
}

/**
 * Environments always become mentions. Other names do if `isName` says that they are not the program's.
 * Nothing in a string does.
 * @param {string} text
 * @param {(name: string) => boolean} isName
 * @returns {(Node | string)[]}
 */
export function linked(text, isName) {
  return text.split(/("(?:\\.|[^"\\])*"|□|ρ\d+|\b[atck]\d+\b)/u).map((piece, index) => {
    if (index % 2 === 0 || piece[0] === '"') return piece;
    if (piece === "□") return make("span", "hole", piece);
    return piece[0] === "ρ" || isName(piece) ? mention(piece) : piece;
  });
}

/**
 * @param {import("./replay.js").Replay} replay
 * @param {Value | null | undefined} value
 * @returns {HTMLElement}
 */
export function valueView(replay, value) {
  if (!value) return make("span", "value", "?");
  if (value.type === "string" || value.type === "symbol") return make("span", "value", value.text);
  const own = target(value);
  if (value.type === "closure" && own) return make("span", "value", mention(own));
  const parts = replay.withParts([own]);
  return make("span", "value", ...linked(value.text, (name) => parts.includes(name)));
}
