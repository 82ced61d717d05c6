// What the page shows, as the part of an address after `#`.

/** @typedef {import("./engine.js").Program & {step: number, practice: boolean}} Link */

/**
 * @param {Link} link
 * @returns {string}
 */
export function writeLink({ lang, scope, passing, normalize, letters, notation, notationText, code, step, practice }) {
  const choices = { lang, scope, passing, normalize: normalize && "1", letters: letters && "1", notation, "notation-text": notationText };
  const pairs = Object.entries({ ...choices, code, step: String(step), practice: practice ? "1" : undefined });
  return `#${pairs.flatMap(([key, value]) => (value === undefined ? [] : `${key}=${encoded(value)}`)).join("&")}`;
}

/**
 * A `+` is a plus, as in any percent-encoded text, so `URLSearchParams` would misread `(+ 1 2)`.
 * @param {string} hash
 * @returns {Link | undefined}
 */
export function readLink(hash) {
  const given = new URLSearchParams(hash.replace(/^#/u, "").replaceAll("+", "%2B"));
  const code = given.get("code");
  if (code === null) return undefined;
  const [lang, scope, passing, notation] = ["lang", "scope", "passing", "notation"].map((key) => given.get(key) || undefined);
  const [normalize, letters] = ["normalize", "letters"].map((key) => given.get(key) === "1" || undefined);
  const notationText = given.get("notation-text") ?? undefined;
  const step = Math.max(Math.floor(Number(given.get("step"))) || 0, 0);
  return { code, lang, scope, passing, normalize, letters, notation, notationText, step, practice: given.get("practice") === "1" };
}

/**
 * Brackets are encoded too, since they would end a link in Markdown or in a chat.
 * @param {string} text
 * @returns {string}
 */
function encoded(text) {
  return encodeURIComponent(text.toWellFormed()).replace(/[()'*!]/gu, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
}
