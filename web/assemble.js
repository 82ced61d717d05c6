// `node assemble.js BINDINGS PAGE` makes the playground one file: the core, the scripts, the styles and the gallery.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { encode } from "./playground/base85.js";

const WEB = fileURLToPath(new URL(".", import.meta.url));
const MOST_BYTES = 3_000_000;
/** As `docs/web-page.md` states them. */
const OLDEST_BROWSERS = ["chrome105", "firefox115", "safari16.4"];
const STYLES = [
  "viewer/colours.css",
  "viewer/page.css",
  "viewer/state.css",
  "viewer/screens.css",
  "viewer/projector.css",
  "viewer/print.css",
  "playground/playground.css",
  "playground/shell.css",
  "playground/figure.css",
  "playground/practice/practice.css",
];

const [bindings, page] = process.argv.slice(2);
const glue = join(bindings, "cek_wasm.js");
const core = readFileSync(join(bindings, "cek_wasm_bg.wasm"));

/**
 * @param {string} path
 * @returns {string}
 */
function read(path) {
  return readFileSync(join(WEB, path), "utf8");
}

/**
 * @param {string} entry
 * @returns {Promise<string>}
 */
async function bundled(entry) {
  const entryPoints = [join(WEB, entry)];
  const output = { bundle: true, minify: true, target: OLDEST_BROWSERS, write: /** @type {const} */ (false) };
  const inject = [join(WEB, "playground/stand-ins.js")];
  const { outputFiles } = await build({ entryPoints, inject, alias: { "cek-wasm": glue }, format: "iife", ...output });
  return outputFiles[0].text;
}

/**
 * The programs in the gallery's table, each with its idea, whether its language can be guessed, and the
 * boxes that its stored trace has ticked.
 * @returns {Promise<import("./playground/choices.js").Example[]>}
 */
async function gallery() {
  /** @type {typeof import("cek-wasm")} */
  const { Core, initSync } = await import(pathToFileURL(glue).href);
  initSync({ module: core });
  const machine = new Core();
  const ask = (/** @type {object} */ request) => JSON.parse(machine.answer(JSON.stringify(request), 0)).ok;
  return [...read("../traces/README.md").matchAll(/^\| \[(\S+)\]\(\S+\) \| (.+?) \|/gmu)].map(([, file, idea]) => {
    const code = read(`../traces/${file}`);
    const isGuessed = ask({ ask: "load", program: { code } })?.language === file.split("/")[0];
    const { normalize, letters } = JSON.parse(read(`../traces/${file}.json`));
    return { file, idea: idea.replace(/ \(stored with .*\)|`/gu, ""), code, isGuessed, normalize, letters };
  });
}

/** @type {Record<string, string>} */
const parts = {
  style: STYLES.map(read).join(""),
  viewer: read("viewer/viewer.html"),
  gallery: JSON.stringify(await gallery()).replaceAll("<", "\\u003c"),
  core: encode(gzipSync(core, { level: 9 })),
  licence: read("node_modules/@codemirror/view/LICENSE"),
  worker: await bundled("playground/worker.js"),
  script: await bundled("playground/main.js"),
};
const text = read("playground/page.html").replace(/\{\{(\w+)\}\}/gu, (_, name) => parts[name]);
const bytes = Buffer.byteLength(text);
if (bytes > MOST_BYTES) throw new Error(`the page has ${bytes} bytes, and may have ${MOST_BYTES}`);
writeFileSync(page, text);
console.log(`${page} (${(bytes / 1e6).toFixed(1)} MB)`);
