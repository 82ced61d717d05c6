// Saves the trace as a file.

import { make } from "../viewer/dom.js";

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
  try {
    await engine.ask({ ask: "load", program });
    const { text } = await engine.ask({ ask: "export", format });
    const href = URL.createObjectURL(new Blob([text]));
    Object.assign(make("a", ""), { href, download: `trace.${EXTENSIONS[format]}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), KEPT_MS);
  } finally {
    engine.end();
  }
}
