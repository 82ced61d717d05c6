// A press changes the question, so the second half of a double press would act on one that nobody has read.

import { around } from "../../viewer/dom.js";

/** Not every phone counts a double tap as one, and no keyboard does. */
const DOUBLE_PRESS_MS = 400;
const SAME_SPOT_PIXELS = 12;

/**
 * Drops a double click, a double tap and a held Enter. A symbol may be pressed as fast as one likes.
 * @param {HTMLElement} panel
 */
export function ignoreDoublePresses(panel) {
  /** @type {MouseEvent | undefined} */
  let previous;
  panel.addEventListener("click", (click) => {
    if (!around(click, "button:not(#symbols *)")) return;
    if (click.detail > 1 || (previous && isRepeat(click, previous))) click.stopPropagation();
    previous = click;
  }, { capture: true });
  panel.addEventListener("keydown", (event) => event.key === "Enter" && event.repeat && event.preventDefault());
}

/**
 * A click that a key makes has no `detail`, and no spot.
 * @param {MouseEvent} click
 * @param {MouseEvent} previous
 * @returns {boolean}
 */
function isRepeat(click, previous) {
  const distance = Math.hypot(click.clientX - previous.clientX, click.clientY - previous.clientY);
  const isSameSpot = click.detail > 0 ? distance < SAME_SPOT_PIXELS : click.target === previous.target;
  return isSameSpot && click.timeStamp - previous.timeStamp < DOUBLE_PRESS_MS;
}
