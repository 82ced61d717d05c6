// Keeps what this tab shows through a reload: in the address, and in the tab's own storage.

import { readLink, writeLink } from "./link.js";
import { PAGE_KEY, withStorage, write } from "./storage.js";

/** @typedef {import("./link.js").Link} Link */

/** Browsers refuse to change the address many times a second, or to make it very long. */
const ADDRESS_DELAY_MS = 300;
const MOST_ADDRESS_CHARACTERS = 500_000;

/** An address that ends in this stands for the link in the tab's storage. */
const SEE_STORAGE = "#";

/** @type {number | undefined} */
let addressUpdate;

/** @returns {Link | undefined} */
export function recall() {
  const stored = location.href.endsWith(SEE_STORAGE) ? withStorage("sessionStorage", (storage) => storage.getItem(PAGE_KEY)) : undefined;
  return readLink(location.hash) ?? readLink(stored ?? "");
}

/**
 * For a new text or new choices, which must outlast even an immediate reload.
 * @param {Link} link
 */
export function remember(link) {
  const hash = writeLink(link);
  // Until it has caught up, the address would bring back an earlier text.
  if (write("sessionStorage", PAGE_KEY, hash)) setAddress(SEE_STORAGE);
  else if (addressUpdate === undefined) setAddress(hash);
}

/** @param {() => Link} link */
export function updateAddress(link) {
  clearTimeout(addressUpdate);
  addressUpdate = setTimeout(() => {
    addressUpdate = undefined;
    const hash = writeLink(link());
    write("sessionStorage", PAGE_KEY, hash);
    setAddress(hash);
  }, ADDRESS_DELAY_MS);
}

/** @param {string} hash */
function setAddress(hash) {
  const address = location.href.split("#")[0] + (hash.length <= MOST_ADDRESS_CHARACTERS ? hash : SEE_STORAGE);
  if (address === location.href) return;
  try {
    history.replaceState(null, "", address);
  } catch {
    // Some frames may not change their address. Nothing else depends on it.
  }
}
