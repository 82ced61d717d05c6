// Values and frames as text in which each name of a box is a button that points at that box.

import { make } from "./dom.js";
import { isData, target } from "./replay.js";

/** @typedef {import("./replay.js").Replay} Replay */
/** @typedef {import("./replay.js").Value} Value */

const KINDS = /** @type {Record<string, string>} */ ({
  ρ: "environment",
  a: "cell",
  t: "delayed argument",
  c: "closure",
  k: "continuation",
});

/** A character, a string, the name of a box, or the number that ends a function's name. */
const MENTIONS = /#\\.|"(?:\\.|[^"\\])*"|ρ\d+|\b[atck]\d+\b(?!#\d)|#\d+/gu;

/** The types of value whose text is all the program's own. */
const PLAIN_TYPES = ["string", "symbol", "char", "term"];

/**
 * `cell a1`, for a screen reader.
 * @param {string} name
 * @param {string} shown
 * @returns {string}
 */
export function spoken(name, shown) {
  return `${KINDS[name[0]]} ${shown}`;
}

/**
 * @param {string} name
 * @param {string} shown
 * @returns {HTMLElement}
 */
export function mention(name, shown = name) {
  const button = make("button", "mention", shown);
  button.dataset.ref = name;
  button.ariaLabel = spoken(name, shown);
  return button;
}

/**
 * Environments always become mentions. Other names do if they are among `held`, for the program may
 * have a variable `a1` of its own. Nothing in a string or a character does.
 * @param {Replay} replay
 * @param {string} text
 * @param {string[]} held
 * @returns {(Node | string)[]}
 */
export function linked(replay, text, held) {
  const pieces = [];
  const hole = replay.shown?.hole || "□";
  const holeOrMention = new RegExp(`${MENTIONS.source}|${hole.replace(/[\\^$.*+?()[\]{}|]/gu, "\\$&")}`, "gu");
  let done = 0;
  for (const { 0: found, index } of text.matchAll(holeOrMention)) {
    const name = found.replace(/^#/u, "c");
    const shown = found[0] === "#" ? replay.shownName(name) : found;
    const end = index + found.length;
    const start = end - shown.length;
    const isMention = (found[0] === "ρ" || held.includes(name)) && start >= done && text.startsWith(shown, start);
    if (found !== hole && !isMention) continue;
    pieces.push(text.slice(done, start), isMention ? mention(name, shown) : make("span", "hole", found));
    done = end;
  }
  return [...pieces, text.slice(done)];
}

/**
 * For a notation's text, which may have a name anywhere. A name is taken for a box's if the program has no such word.
 * @param {Replay} replay
 * @param {string} text
 * @param {string} source The program.
 * @returns {(Node | string)[]}
 */
export function linkedThroughout(replay, text, source) {
  const found = [...text.matchAll(MENTIONS)].map(([word]) => word).filter((word) => !source.includes(word));
  return linked(replay, text, found.map((word) => word.replace(/^#/u, "c")));
}

/**
 * @param {Replay} replay
 * @param {Value | null | undefined} value
 * @returns {HTMLElement}
 */
export function valueView(replay, value) {
  if (!value) return make("span", "value", "?");
  if (PLAIN_TYPES.includes(value.type)) return make("span", "value", value.text);
  const own = target(value);
  if (value.type === "closure" && own) return make("span", "value", mention(own, replay.shownName(own)));
  const view = make("span", "value", ...linked(replay, value.text, replay.withParts([own])));
  if (isData(own)) view.dataset.ref = own;
  return view;
}
