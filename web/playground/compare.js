// The table of `cek compare`, in a dialog. Each row opens its own run.

import { byId, make, withCode } from "../viewer/dom.js";
import { whenRefused } from "./engine.js";
import { reportView } from "./status.js";

/**
 * @typedef {{scope: string, passing: string, default: boolean, answer: string | null, error: {kind: string} | null,
 *   steps: number, cells: number, why: {kind: string, place: string, default: string, this: string} | null}} Row
 * @typedef {(row: Row, step: number) => void} Open
 */

const ANSWER_CHARACTERS = 40;

/**
 * @param {import("./engine.js").Engine} engine One of its own, which is ended when the dialog closes.
 * @param {import("./engine.js").Program} program
 * @param {Open} open
 */
export async function showComparison(engine, program, open) {
  const dialog = /** @type {HTMLDialogElement} */ (byId("comparison"));
  /** @type {Open} */
  const leave = (row, step) => {
    dialog.close();
    open(row, step);
  };
  byId("rows").replaceChildren();
  byId("comparing").replaceChildren("Running the program in every way…");
  dialog.addEventListener("close", () => engine.end(), { once: true });
  dialog.showModal();
  try {
    await engine.ask({ ask: "load", program });
    /** @type {{row: Row, parts: number | null}[]} */
    const rows = await engine.ask({ ask: "compare" });
    const differing = rows.filter(({ row }) => row.why).length;
    byId("rows").replaceChildren(...rows.map(({ row, parts }) => rowView(row, parts, leave)));
    byId("comparing").replaceChildren(differing > 0 ? `The outcome is different in ${differing} of ${rows.length}.` : "The outcome is the same in all.");
  } catch (error) {
    whenRefused((report) => byId("comparing").replaceChildren(...reportView(report)))(error);
  }
  engine.end();
}

/**
 * @param {Row} row
 * @param {number | null} parts The step at which it parts from the current run.
 * @param {Open} open
 * @returns {HTMLElement}
 */
function rowView(row, parts, open) {
  const answer = row.answer ?? (row.error ? `error[${row.error.kind}]` : "");
  const shown = answer.length > ANSWER_CHARACTERS ? `${answer.slice(0, ANSWER_CHARACTERS)}…` : answer;
  const button = make("button", "", parts === null ? "Open" : `Open step ${parts.toLocaleString("en")}`);
  button.ariaLabel = `${button.textContent}: ${row.scope} scope, by ${row.passing}`;
  button.addEventListener("click", () => open(row, parts ?? 0));
  const counts = [row.steps, row.cells].map((count) => make("td", "count", count.toLocaleString("en")));
  const cells = [row.scope, row.passing, make("code", "", shown)].map((content) => make("td", "", content));
  return make("tr", row.why ? "differs" : "", ...cells, ...counts, make("td", "why", ...remark(row)), make("td", "", button));
}

/**
 * @param {Row} row
 * @returns {(Node | string)[]}
 */
function remark({ why, default: isCurrent }) {
  if (!why) return [isCurrent ? "the current run" : "the same outcome"];
  return [make("strong", "", "differs"), ...withCode(` at ${why.place}: it ${why.this}, where the current run ${why.default}`)];
}
