// The table of `cek compare`, in a dialog. Each row opens its own run.

import { byId, make, withCode } from "../viewer/dom.js";
import { whenRefused } from "./engine.js";
import { reportView } from "./status.js";

/**
 * @typedef {{place: string, default: string, this: string, subject: string | null, cause: string | null}} Reason
 * @typedef {{scope: string, passing: string, default: boolean, answer: string | null, error: {kind: string} | null,
 *   steps: number, cells: number, why: Reason | null, never_ends: boolean, undecided: boolean}} Row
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
    /** @type {{rows: {row: Row, parts: number | null}[], summary: string}} */
    const { rows, summary } = await engine.ask({ ask: "compare" });
    byId("rows").replaceChildren(...rows.map(({ row, parts }) => rowView(row, parts, leave)));
    byId("comparing").replaceChildren(summary);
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
  const failure = row.error ? `error[${row.error.kind}]` : "";
  const answer = row.answer ?? (row.never_ends ? "never ends" : failure);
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
function remark({ why, default: isCurrent, undecided, never_ends: neverEnds }) {
  if (isCurrent) return ["the current run"];
  if (undecided) return ["undecided: both runs met a limit"];
  if (!why) return [neverEnds ? "neither run ends" : "the same outcome"];
  const subject = why.subject ? `, in \`${why.subject}\`` : "";
  const reason = ` at ${why.place}${subject}: it ${why.this}, where the current run ${why.default}. ${why.cause ?? ""}`;
  return [make("strong", "", "differs"), ...withCode(reason.trimEnd())];
}
