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
 * @param {string} text
 * @param {(name: string) => boolean} isName
 * @returns {(Node | string)[]}
 */
export function linked(text, isName) {
  return text.split(/(□|ρ\d+|\b[atck]\d+\b)/u).map((piece, index) => {
    if (index % 2 === 0) return piece;
    if (piece === "□") return make("span", "hole", piece);
    return piece[0] === "ρ" || isName(piece) ? mention(piece) : piece;
  });
}

/**
 * @param {Value | null | undefined} value
 * @returns {HTMLElement}
 */
export function valueView(value) {
  if (!value) return make("span", "value", "?");
  const own = target(value);
  if (value.type === "closure" && own) return make("span", "value", mention(own));
  return make("span", "value", ...linked(value.text, (name) => name === own || value.type === "pair"));
}
