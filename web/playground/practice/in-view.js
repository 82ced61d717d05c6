// Keeps the configuration, the verdict, the question and the field on a small screen together.

import { byId } from "../../viewer/dom.js";

/** Scrolls the page, unless they are in view with the buttons. If there is no room for them all, the field comes first. */
export function bringIntoView() {
  // Nothing moves under a student who is editing, and a frame that is not in use leaves the page around it alone.
  if (byId("source").contains(document.activeElement) || (window !== top && !document.hasFocus())) return;
  if (isInView(byId("views"), byId("practice"))) return;
  byId("views").scrollIntoView({ block: "start" });
  if (!byId("answers").hidden) byId("answer").scrollIntoView({ block: "nearest" });
}

/**
 * Whether all is in view from the top of `first` to the bottom of `last`. A phone's keyboard covers what is not in the visual viewport.
 * @param {HTMLElement} first
 * @param {HTMLElement} last
 * @returns {boolean}
 */
function isInView(first, last) {
  const { offsetTop, height } = visualViewport ?? { offsetTop: 0, height: innerHeight };
  return Math.ceil(first.getBoundingClientRect().top) >= offsetTop && last.getBoundingClientRect().bottom <= offsetTop + height;
}
