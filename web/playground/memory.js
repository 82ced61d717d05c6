// Keeps the page's state through a reload: in the address, and the user's own text in the browser too.

import { readLink, writeLink } from "./link.js";

/** @typedef {import("./link.js").Link} Link */

const KEY = `cek playground ${location.pathname}`;

/** Browsers refuse to change the address many times a second, or to make it very long. */
const ADDRESS_DELAY_MS = 300;
const MOST_ADDRESS_CHARACTERS = 500_000;

/** @type {number | undefined} */
let addressUpdate;

/** @returns {Link | undefined} */
export function recall() {
  return readLink(location.hash) ?? readLink(withStorage((storage) => storage.getItem(KEY)) ?? "");
}

/**
 * For an edit. Only edits are stored, so opening a link or an example loses nothing.
 * @param {Link} link
 */
export function store(link) {
  withStorage((storage) => storage.setItem(KEY, writeLink(link)));
  // Until it has caught up, the address would bring back an earlier text.
  if (location.hash) history.replaceState(null, "", "#");
}

/** @param {() => Link} link */
export function updateAddress(link) {
  clearTimeout(addressUpdate);
  addressUpdate = setTimeout(() => {
    const hash = writeLink(link());
    if (hash.length <= MOST_ADDRESS_CHARACTERS) history.replaceState(null, "", hash);
  }, ADDRESS_DELAY_MS);
}

/**
 * A browser may have no storage for a file or a frame, or no room in it. The address still serves.
 * @template T
 * @param {(storage: Storage) => T} use
 * @returns {T | undefined}
 */
function withStorage(use) {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}
