// The program's text, with the current expression marked.

import { make, reveal } from "./dom.js";

/** @typedef {import("./replay.js").Span} Span */
/** @typedef {{span: Span, classes: string}} Mark */

/** Of a very long program, only this many lines on either side of the mark are drawn. */
const NEAR_LINES = 150;

/** Likewise for the characters of a very long line. */
const NEAR_CHARACTERS = 2000;

/**
 * Where a program is shown. Of the marks, the last is the one to keep in view.
 * @typedef {{open: (source: string) => void, draw: (marks: Mark[]) => void}} SourcePane
 */

/** @implements {SourcePane} */
export class SourceView {
  /** @type {string[]} */
  lines = [];
  /** @type {Map<number, {row: HTMLElement, marks: string}>} The rows on the page, which are kept if they can be. */
  rows = new Map();

  /** @param {HTMLElement} listing Where the lines go. */
  constructor(listing) {
    this.listing = listing;
  }

  /** @param {string} source */
  open(source) {
    const visible = source.replace(/[^\P{Cc}\n\t]|[\u202a-\u202e\u2066-\u2069]/gu, "\ufffd");
    this.lines = visible.replace(/\n$/u, "").split("\n");
    this.rows.clear();
  }

  /** @param {Mark[]} marks */
  draw(marks) {
    const centre = marks.at(-1)?.span[0] ?? 1;
    const isLong = this.lines.length > 2 * NEAR_LINES;
    const first = isLong ? Math.max(1, centre - NEAR_LINES) : 1;
    const last = isLong ? Math.min(this.lines.length, centre + NEAR_LINES) : this.lines.length;
    if (!this.rows.has(first) || !this.rows.has(last)) {
      this.rows.clear();
      for (let number = first; number <= last; number++) this.rows.set(number, { row: emptyRow(number), marks: "none yet" });
      this.listing.replaceChildren(...[...this.rows.values()].map(({ row }) => row));
    }
    for (const [number, drawn] of this.rows) {
      const own = marks.filter(({ span }) => span[0] <= number && number <= span[2]);
      if (drawn.marks === JSON.stringify(own)) continue;
      drawn.marks = JSON.stringify(own);
      drawn.row.lastElementChild?.replaceChildren(...marked(this.lines[number - 1] ?? "", number, own));
    }
    const followed = marks.at(-1);
    if (followed) reveal(this.listing.getElementsByClassName(followed.classes)[0]);
  }
}

/**
 * @param {number} number
 * @returns {HTMLElement}
 */
function emptyRow(number) {
  const button = make("button", "", String(number));
  button.ariaLabel = `Line ${number}: go to its next evaluation`;
  const row = make("div", "line", button, make("code", ""));
  row.dataset.line = String(number);
  return row;
}

/**
 * A line, cut wherever a mark starts or ends.
 * @param {string} line
 * @param {number} number
 * @param {Mark[]} marks
 * @returns {(Node | string)[]}
 */
function marked(line, number, marks) {
  const characters = [...line];
  const indent = line.length - line.trimStart().length;
  const ranges = marks.map(({ span, classes }) => ({
    start: span[0] === number ? span[1] - 1 : indent,
    end: span[2] === number ? span[3] - 1 : characters.length,
    classes,
  }));
  const centre = ranges.at(-1)?.start ?? 0;
  const from = Math.max(0, centre - NEAR_CHARACTERS);
  const to = Math.min(characters.length, centre + NEAR_CHARACTERS);
  const inside = ranges.flatMap(({ start, end }) => [start, end]).filter((cut) => from < cut && cut < to);
  const cuts = [...new Set([from, ...inside, to])].sort((a, b) => a - b);
  const pieces = cuts.slice(1).map((end, index) => {
    const text = characters.slice(cuts[index], end).join("");
    const classes = ranges.filter((range) => range.start < end && end <= range.end).map((range) => range.classes);
    return classes.length > 0 ? make("mark", classes.join(" "), text) : text;
  });
  return [from > 0 ? "…" : "", ...pieces, to < characters.length ? "…" : ""];
}
