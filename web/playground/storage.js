// The browser's storage. A file or a frame may have none, and any page may find it full.

/** Each copy of the playground on a site keeps its own things. */
export const PAGE_KEY = `cek playground ${location.pathname}`;

/**
 * Gives nothing if the browser refuses.
 * @template T
 * @param {"localStorage" | "sessionStorage"} area
 * @param {(storage: Storage) => T} use
 * @returns {T | undefined}
 */
export function withStorage(area, use) {
  try {
    return use(window[area]);
  } catch {
    return undefined;
  }
}

/**
 * @param {"localStorage" | "sessionStorage"} area
 * @param {string} key
 * @param {string} text
 * @returns {boolean} Whether the browser took it.
 */
export function write(area, key, text) {
  const isWritten = withStorage(area, (storage) => {
    storage.setItem(key, text);
    return true;
  });
  return isWritten ?? false;
}

/** @returns {boolean} */
export function hasStorage() {
  return withStorage("localStorage", (storage) => storage.length) !== undefined;
}
