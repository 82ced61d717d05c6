// Runs `cek`, and opens the pages that it writes in Chromium.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const DESKTOP = { width: 1280, height: 800 };
export const LAPTOP = { width: 1366, height: 640 };
export const PHONE = { width: 390, height: 844 };
export const SMALL_PHONE = { width: 320, height: 568 };
export const SIDEWAYS = { width: 915, height: 412 };

// npm runs scripts in this directory, and keeps the user's own in INIT_CWD.
const CEK = process.env.CEK
  ? resolve(process.env.INIT_CWD ?? ".", process.env.CEK)
  : resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target", "debug/cek");

export const TARGET = resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target");

const scratch = mkdtempSync(join(tmpdir(), "cek-browser-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
let pagesWritten = 0;

/** A program that ends in an error still has a trace, so callers judge by what was written. */
export function cek(words, input) {
  assert(existsSync(CEK), `there is no ${CEK}: run \`cargo build\`, or set CEK`);
  const run = spawnSync(CEK, words, { cwd: ROOT, input, encoding: "utf8", maxBuffer: 1 << 28 });
  assert.ifError(run.error);
  return run;
}

/** A `program` is the words after the command, such as `["traces/fun/scope.fun", "--to", "9"]`. */
export function fullTrace(program) {
  const { stdout, stderr } = cek(["trace", "--full", "--explain", "--format", "json", ...program]);
  assert(stdout, stderr);
  return JSON.parse(stdout);
}

export function scratchFile(name, text) {
  writeFileSync(join(scratch, name), text);
  return join(scratch, name);
}

export function writePage(program) {
  const path = join(scratch, `${pagesWritten++}.html`);
  const { stderr } = cek(["view", "--no-open", "-o", path, ...program]);
  assert(existsSync(path), stderr);
  return path;
}

/** The trace, the rules, what the notation shows and the guide that are inside the page of `program`. */
export function pageData(program) {
  const page = readFileSync(writePage(program), "utf8");
  const blocks = page.matchAll(/<script type="application\/json" id="(\w+)">([^<]*)</g);
  return Object.fromEntries([...blocks].map(([, id, json]) => [id, JSON.parse(json)]));
}

/** The step that the terminal stepper is at after each of `commands`, which must all be moves. */
export function stepperLandings(program, commands) {
  const { stdout, stderr } = cek(["step", "--plain", ...program], `${commands.join("\n")}\n`);
  const steps = [...stdout.matchAll(/^ *(\d+) {2}[A-Za-z][\w-]* +[⟨[(]/gm)].map(([, step]) => Number(step));
  assert.equal(steps.length, commands.length + 1, stderr);
  return steps.slice(1);
}

/** A server on this computer that answers every request with one page. Its `url` is its address. */
export async function serve(content) {
  const server = createServer((_, response) => response.setHeader("content-type", "text/html").end(content));
  await new Promise((done) => server.listen(0, "127.0.0.1", done));
  return Object.assign(server, { url: `http://127.0.0.1:${server.address().port}/` });
}

export function launch() {
  const onPath = (process.env.PATH ?? "").split(delimiter).map((each) => join(each, "chromium"));
  const executablePath = process.env.CHROMIUM || onPath.find(existsSync);
  assert(executablePath, "there is no chromium on PATH: install it, or set CHROMIUM");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/**
 * Opens the page at `path`, and gives what `use` makes of it. It fails if the page meanwhile logs
 * an error, throws, opens a dialog or asks for anything but itself.
 */
export async function visit(browser, path, { step, hash = step === undefined ? "" : `#step=${step}`, ready = "body[data-step]", ...options }, use) {
  const url = pathToFileURL(path).href;
  const page = await browser.newPage({ viewport: DESKTOP, offline: true, ...options });
  page.setDefaultTimeout(10_000);
  const faults = [];
  page.on("console", (message) => {
    if (message.type() === "error") faults.push(`console: ${message.text()}`);
  });
  page.on("pageerror", (error) => faults.push(`thrown: ${error.stack}`));
  page.on("dialog", (dialog) => {
    faults.push(`dialog: ${dialog.message()}`);
    return dialog.dismiss();
  });
  page.on("request", (request) => {
    if (request.url().split("#")[0] !== url && !request.url().startsWith("blob:")) faults.push(`request: ${request.url()}`);
  });
  try {
    await page.goto(url + hash);
    await page.waitForSelector(ready, { state: "attached" });
    return await use(page);
  } finally {
    await page.close();
    // A fault explains a failure in `use`, so it takes that failure's place.
    assert.deepEqual(faults, []);
  }
}

export function currentStep(page) {
  return page.evaluate(() => Number(document.body.dataset.step));
}

export async function expectStep(page, step) {
  if ((await currentStep(page)) === step) return;
  await page
    .waitForSelector(`body[data-step="${step}"]`, { state: "attached", timeout: 2000 })
    .catch(async () => assert.equal(await currentStep(page), step));
}

/** Moves by the address, once that has caught up with the last move. */
export async function goTo(page, step) {
  await page.waitForFunction(() => location.hash === `#step=${document.body.dataset.step}`);
  await page.evaluate((step) => (location.hash = `step=${step}`), step);
  await expectStep(page, step);
}

/** Waits until what the last action changed has been drawn. */
export function drawn(page) {
  return page.evaluate(
    () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
  );
}

/** Prints the page, and gives how many sheets that took and the words on them. */
export async function printed(page, options) {
  const pdf = await page.pdf(options);
  const { stdout, error } = spawnSync("pdftotext", ["-raw", "-", "-"], { input: pdf, encoding: "utf8" });
  assert(!error, "there is no pdftotext: install poppler-utils");
  return { sheets: pdf.toString("latin1").match(/\/Type\s*\/Page\b/g).length, text: stdout };
}

/** Those of `selectors` that are partly off the screen, or behind something else. */
export function outOfSight(page, selectors) {
  const isSeen = (element) => {
    const { left, right, top, bottom } = element.getBoundingClientRect();
    const corners = [left + 4, right - 4].flatMap((x) => [top + 4, bottom - 4].map((y) => document.elementFromPoint(x, y)));
    return corners.every((found) => element.contains(found));
  };
  return Promise.all(selectors.map((selector) => page.$eval(selector, isSeen))).then((seen) => selectors.filter((_, at) => !seen[at]));
}
