// Saves the trace, or any other text, as a file.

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
    saveFile("The trace", text, `trace.${EXTENSIONS[format]}`, shortfall);
  } catch (error) {
    whenRefused(({ message }) => warn(`There is no trace: ${message}.`))(error);
  }
  engine.end();
}

/**
 * @param {string} title What the text is.
 * @param {string} text
 * @param {string} name
 * @param {string} shortfall What the user must be told about it.
 */
export function saveFile(title, text, name, shortfall = "") {
  const href = URL.createObjectURL(new Blob([text]));
  Object.assign(make("a", ""), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT_MS);
  // A frame is not told whether it may download.
  if (window !== top) handOver(title, `If no file was saved, the page around this one forbids downloads. Copy ${title.toLowerCase()} instead. ${shortfall}`, text);
  else if (shortfall) warn(shortfall);
}
