// The user's own programs. Each has a key of its own in the browser's storage, so tabs never write over a shared list.

import { readLink } from "./link.js";
import { PAGE_KEY, hasStorage, withStorage, write } from "./storage.js";

/**
 * @typedef {import("./engine.js").Program} Program
 * @typedef {{id: string, program: Program, editedAt: number}} Kept
 */

const MOST_PROGRAMS = 50;

/** A longer text could take the room that all the others need. */
const MOST_CHARACTERS = 200_000;

const PREFIX = `${PAGE_KEY} program `;

/** Why a program will not outlast the page. */
const TROUBLES = {
  forbidden: "this page may not use the browser's storage, as is usual in a sandboxed frame",
  long: `it has more than ${MOST_CHARACTERS.toLocaleString("en")} characters`,
  full: "the browser's storage is full",
};

export class Shelf {
  /** @type {Map<string, {kept: Kept, trouble: string}>} What the browser would not take. It lasts as long as the page. */
  #unsaved = new Map();

  constructor() {
    this.#takeOverLoneProgram();
  }

  /** @returns {Kept[]} The latest comes first. */
  list() {
    const keys = withStorage("localStorage", Object.keys) ?? [];
    const stored = keys.filter((key) => key.startsWith(PREFIX)).map((key) => key.slice(PREFIX.length));
    const ids = new Set([...this.#unsaved.keys(), ...stored]);
    return [...ids].flatMap((id) => this.get(id) ?? []).sort((one, other) => other.editedAt - one.editedAt);
  }

  /**
   * @param {string} id
   * @returns {Kept | undefined}
   */
  get(id) {
    const unsaved = this.#unsaved.get(id);
    if (unsaved) return unsaved.kept;
    const { program, editedAt } = withStorage("localStorage", (storage) => JSON.parse(storage.getItem(PREFIX + id) ?? "")) ?? {};
    return typeof program?.code === "string" && Number.isFinite(editedAt) ? { id, program, editedAt } : undefined;
  }

  /**
   * Keeps one more program, and lets the oldest go if there are too many.
   * @param {Program} program
   * @returns {Kept}
   */
  add(program) {
    const others = this.list();
    const id = crypto.getRandomValues(new Uint32Array(2)).join("-");
    const kept = { id, program, editedAt: Math.max(Date.now(), (others[0]?.editedAt ?? 0) + 1) };
    this.put(kept);
    // What is not saved never takes the place of what is.
    const isSaved = !this.#unsaved.has(id);
    const rivals = others.filter((other) => this.#unsaved.has(other.id) !== isSaved);
    for (const old of rivals.slice(MOST_PROGRAMS - 1)) this.remove(old.id);
    return kept;
  }

  /** @param {Kept} kept */
  put(kept) {
    const { id, ...record } = kept;
    const isLong = kept.program.code.length > MOST_CHARACTERS;
    if (!isLong && write("localStorage", PREFIX + id, JSON.stringify(record))) {
      this.#unsaved.delete(id);
    } else {
      const cause = isLong ? "long" : "full";
      this.#unsaved.set(id, { kept, trouble: TROUBLES[hasStorage() ? cause : "forbidden"] });
    }
  }

  /** @param {string} id */
  remove(id) {
    this.#unsaved.delete(id);
    withStorage("localStorage", (storage) => storage.removeItem(PREFIX + id));
  }

  /**
   * @param {string} id
   * @returns {string | undefined} Why the program is not saved, if it is not.
   */
  troubleWith(id) {
    return this.#unsaved.get(id)?.trouble;
  }

  /** An older playground at this address kept one program, as a link. */
  #takeOverLoneProgram() {
    const link = readLink(withStorage("localStorage", (storage) => storage.getItem(PAGE_KEY)) ?? "");
    if (!link?.code.trim()) return;
    const { code, lang, scope, passing } = link;
    if (!this.troubleWith(this.add({ code, lang, scope, passing }).id)) withStorage("localStorage", (storage) => storage.removeItem(PAGE_KEY));
  }
}
