// A projector's audience cannot scroll, and nor can paper. So a full pane keeps what matters most, and says that there is more.

import { all, byId, make } from "./dom.js";

/** The smallest type that reads from the back of a room, in pixels. */
const SMALLEST_TYPE = 18;

const PARTLY_SHOWN = "⋮ partly shown";

/** What the story can do without, in the order in which it goes. */
const STORY_EXTRAS = ["notes", "formal"];

/**
 * Marks a row that is not one thing, so that what is left out can be counted.
 * @param {number} count
 * @param {HTMLElement} row
 * @returns {HTMLElement}
 */
export function standingFor(count, row) {
  row.dataset.standsFor = String(count);
  return row;
}

/** Undoes the fitting, so that every pane has all its rows and scrolls. */
export function unfitPanes() {
  for (const pane of all(byId("views"), "section")) unfitPane(pane);
  for (const id of ["source", "story"]) byId(id).style.fontSize = "";
  for (const id of STORY_EXTRAS) byId(id).hidden = false;
}

/** @param {Element} pane */
export function unfitPane(pane) {
  for (const row of all(pane, ".scroll [hidden]")) row.hidden = false;
  pane.querySelector(".left-out")?.remove();
}

/** The story keeps its height, so that the panes under it stay where they are. Only a very long step makes it grow. */
export function fitStory() {
  const story = byId("story");
  const hasGrown = () => story.offsetHeight > parseFloat(getComputedStyle(story).minHeight) + 1;
  for (const id of STORY_EXTRAS) byId(id).hidden = hasGrown();
  shrinkType(story, hasGrown);
}

/** Shows all of the program, if smaller type is enough for that. */
export function fitProgram() {
  const source = byId("source");
  // An editor scrolls inside the pane.
  const overflows = () => [source, ...all(source, ".cm-scroller")].some(isOverfull);
  shrinkType(source, overflows);
  if (overflows()) source.after(make("p", "left-out", "⋮ more lines"));
}

/**
 * @param {HTMLElement} element
 * @param {() => boolean} isTooLarge
 */
function shrinkType(element, isTooLarge) {
  const usual = Math.round(parseFloat(getComputedStyle(element).fontSize));
  for (let size = usual - 1; size >= SMALLEST_TYPE && isTooLarge(); size--) element.style.fontSize = `${size}px`;
}

/** @param {string[]} wanted The names of the boxes that the step is about, the most important first. */
export function fitPanes(wanted) {
  for (const id of ["frames", "calls"]) fitRows(byId(id), all(byId(id), ":scope > li"));
  for (const id of ["envs", "cells", "closures"]) fitRows(byId(id), rankedBoxes(byId(id), wanted));
  for (const view of all(byId("views"), ".output .scroll, #data-view").filter(isOverfull)) view.after(make("p", "left-out", PARTLY_SHOWN));
  byId("output").parentElement?.scrollTo(0, byId("output").scrollHeight);
}

/**
 * Keeps the lines that are nearest to the marked expression.
 * @param {HTMLElement} listing
 * @param {number} total How many lines the program has.
 */
export function fitLines(listing, total) {
  const lines = all(listing, ".line");
  const centre = lines.findIndex((line) => line.querySelector(".current"));
  const byDistance = [...lines.keys()].sort((one, other) => Math.abs(one - centre) - Math.abs(other - centre));
  fitRows(listing, byDistance.map((index) => lines[index]), total - lines.length);
}

/**
 * The wanted boxes, and then the newest. The first may be too tall by itself, so its bindings can go one by one.
 * @param {HTMLElement} list
 * @param {string[]} wanted
 * @returns {HTMLElement[]}
 */
function rankedBoxes(list, wanted) {
  const boxes = new Map(all(list, ".box").reverse().map((box) => [box.dataset.id, box]));
  const [first, ...others] = new Set([...wanted.flatMap((name) => boxes.get(name) ?? []), ...boxes.values()]);
  return [...(first ? [first, ...all(first, ".binding")] : []), ...others, ...all(list, ".more")];
}

/**
 * Hides as few rows as it can, from the end of `ranked`.
 * @param {HTMLElement} list
 * @param {HTMLElement[]} ranked
 * @param {number} undrawn How many more there are that have no row.
 */
function fitRows(list, ranked, undrawn = 0) {
  const view = list.closest(".scroll");
  if (!view || !isOverfull(view)) return;
  const note = make("button", "left-out", "⋮");
  note.title = "Show them all, until the next step";
  view.after(note);
  const keep = (/** @type {number} */ count) => ranked.forEach((row, rank) => (row.hidden = rank >= count));
  let [fitting, tooMany] = [1, ranked.length];
  while (fitting + 1 < tooMany) {
    const middle = (fitting + tooMany) >> 1;
    keep(middle);
    if (isOverfull(view)) tooMany = middle;
    else fitting = middle;
  }
  keep(fitting);
  const count = ranked.slice(fitting).reduce((sum, row) => sum + Number(row.dataset.standsFor ?? 1), undrawn);
  if (count > 0) note.textContent = `⋮ ${count.toLocaleString("en")} more`;
  else if (isOverfull(view) || list.querySelector(".box[hidden]")) note.textContent = PARTLY_SHOWN;
  else note.remove();
}

/**
 * @param {Element} view
 * @returns {boolean}
 */
function isOverfull(view) {
  return view.scrollHeight > view.clientHeight + 1 || view.scrollWidth > view.clientWidth + 1;
}
