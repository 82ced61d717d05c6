// Saves the trace as a file.

import { make } from "../viewer/dom.js";
import { whenRefused } from "./engine.js";
import { handOver } from "./handover.js";
import { hush, say, warn } from "./notice.js";

/** @type {Record<string, string>} */
const EXTENSIONS = { json: "json", csv: "csv", markdown: "md", latex: "tex" };

/** Long enough for the browser to have started on the file. */
const KEPT_MS = 60_000;

/**
 * @param {import("./engine.js").Engine} engine One of its own, which is ended afterwards.
 * @param {import("./engine.js").Program} program
 * @param {string} format
 */
export async function download(engine, program, format) {
  hush();
  say("Writing the trace…");
  try {
    await engine.ask({ ask: "load", program });
    /** @type {{text: string, last: number, cut: string | null}} */
    const { text, last, cut } = await engine.ask({ ask: "export", format });
    const shortfall = cut ? `The trace is cut short at step ${last.toLocaleString("en")}: ${cut}.` : "";
    hush();
    save(text, `trace.${EXTENSIONS[format]}`);
    // A frame is not told whether it may download.
    if (window !== top) handOver("The trace", `If no file was saved, the page around this one forbids downloads. Copy the trace instead. ${shortfall}`, text);
    else if (shortfall) warn(shortfall);
  } catch (error) {
    whenRefused(({ message }) => warn(`There is no trace: ${message}.`))(error);
  }
  engine.end();
}

/**
 * @param {string} text
 * @param {string} name
 */
function save(text, name) {
  const href = URL.createObjectURL(new Blob([text]));
  Object.assign(make("a", ""), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT_MS);
}
