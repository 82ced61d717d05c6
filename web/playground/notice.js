// A remark in the corner of the page.

import { byId, make, withCode } from "../viewer/dom.js";

const BRIEF_MS = 5000;

/** @type {number | undefined} */
let removal;

/**
 * Says something that goes away by itself. It never takes the place of a warning.
 * @param {string} text
 */
export function say(text) {
  if (byId("notice").querySelector("button")) return;
  show(...withCode(text));
  removal = setTimeout(hush, BRIEF_MS);
}

/**
 * Says something that stays until it is dismissed.
 * @param {string} text
 */
export function warn(text) {
  const dismiss = make("button", "", "OK");
  dismiss.addEventListener("click", hush);
  show(...withCode(text), " ", dismiss);
}

export function hush() {
  show();
}

/** @param {...(Node | string)} content */
function show(...content) {
  clearTimeout(removal);
  byId("notice").replaceChildren(...content);
}
