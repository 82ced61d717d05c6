// Keeps a scorecard for each program that this tab has practised. Without storage, they last until the page is left.

import { PAGE_KEY, withStorage, write } from "../storage.js";
import { Scorecard } from "./scorecard.js";

const KEY = `${PAGE_KEY} scores`;
const MOST_CARDS = 20;

export class SavedScores {
  /** By their programs' fingerprints, the latest last. */
  #cards = withStorage("sessionStorage", readCards) ?? new Map();

  /**
   * The same text under other choices has other steps, and so another card.
   * @param {import("../engine.js").Program} program
   * @returns {Scorecard}
   */
  cardFor({ code, lang, scope, passing, normalize, letters, notation, notationText }) {
    const key = fingerprint(JSON.stringify([code, lang, scope, passing, normalize, letters, notation, notationText]));
    const card = this.#cards.get(key) ?? new Scorecard();
    this.#cards.delete(key);
    this.#cards.set(key, card);
    return card;
  }

  save() {
    const used = [...this.#cards].filter(([, card]) => card.answered > 0);
    write("sessionStorage", KEY, JSON.stringify(used.slice(-MOST_CARDS)));
  }
}

/**
 * It throws if what is stored is no list of pairs, and `withStorage` then gives nothing.
 * @param {Storage} storage
 * @returns {Map<string, Scorecard>}
 */
function readCards(storage) {
  /** @type {[string, unknown][]} */
  const stored = JSON.parse(storage.getItem(KEY) ?? "[]");
  return new Map(stored.map(([key, card]) => [key, Scorecard.from(card)]));
}

/**
 * A short key for a text that may be very long: its length, and its FNV-1a hash.
 * @param {string} text
 * @returns {string}
 */
function fingerprint(text) {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return `${text.length}:${hash >>> 0}`;
}
