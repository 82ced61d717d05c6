// Prints how quickly the playground opens, answers a key, jumps and runs, as rows of a Markdown table.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { GALLERY } from "./gallery.js";
import { ROOT, cek, launch } from "./harness.js";
import { follow, hashOf, visitPlayground } from "./playground.js";
import { row } from "./rows.js";

/** Each figure is the least over this many rounds, since noise only adds. */
const ROUNDS = 3;
const JUMPS = 20;

/** The last two leave steps out. */
const NOTATIONS = ["oxford", "textbook", "korea"];

const fib = (n) => readFileSync(join(ROOT, "benches/programs/fib.scm"), "utf8").replace("32", n);
const LONG_RUNS = {
  "`fib(27)`": fib(27),
  "a recursion 600,000 deep": "(define (sum n) (if (= n 0) 0 (+ n (sum (- n 1))))) (sum 600000)",
};

/** Runs in the page. `window.timed` gives the time from `since` until `attribute` is set and that is painted. */
function addTimer() {
  window.timed = async (attribute, isDone, since) => {
    await new Promise((done) => {
      const observer = new MutationObserver(() => isDone(document.body.getAttribute(attribute)) && done(observer.disconnect()));
      observer.observe(document.body, { attributeFilter: [attribute] });
    });
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    return performance.now() - since();
  };
}

async function least(measure) {
  const times = [];
  while (times.length < ROUNDS) times.push(await measure());
  return Math.min(...times);
}

async function keystroke(page) {
  await page.evaluate(() => {
    let pressed;
    addEventListener("keydown", (event) => (pressed = event.timeStamp), { once: true, capture: true });
    window.time = window.timed("data-step", () => true, () => pressed);
  });
  await page.keyboard.press("Enter");
  return page.evaluate(() => window.time);
}

async function slowestKeystroke(page) {
  let slowest = 0;
  for (const file of new Set(GALLERY.map(([file]) => file))) {
    await follow(page, { code: readFileSync(join(ROOT, file), "utf8"), step: 20 }, 'body:not([data-state=""])');
    await page.waitForTimeout(100);
    await page.focus(".cm-content");
    slowest = Math.max(slowest, await least(() => keystroke(page)));
  }
  return slowest;
}

/** Runs in the page. The steps are spread by the golden ratio. */
async function slowestJump(jumps) {
  const scrubber = document.querySelector("#scrubber");
  if (scrubber.max < 5e6) throw new Error("the run is too short");
  let slowest = 0;
  for (let jump = 1; jump <= jumps; jump++) {
    const step = Math.round(((jump * 0.618034) % 1) * scrubber.max);
    const started = performance.now();
    const time = window.timed("data-step", (shown) => Number(shown) === step, () => started);
    scrubber.value = step;
    scrubber.dispatchEvent(new Event("input", { bubbles: true }));
    slowest = Math.max(slowest, await time);
  }
  return slowest;
}

/** Runs in the page. */
function timeOfRun(hash) {
  const started = performance.now();
  location.hash = hash;
  return window.timed("data-state", (state) => state === "ready", () => started);
}

/** A person takes a second to reach for the timeline, or to paste a program. */
async function afterAPause(page, measure, argument) {
  await page.waitForTimeout(1000);
  return page.evaluate(measure, argument);
}

function nativeTime(code) {
  const started = performance.now();
  cek(["run", "--lang", "scheme", "-e", code]);
  return performance.now() - started;
}

const browser = await launch();
const visit = (link, use) => visitPlayground(browser, link, {}, (page) => page.evaluate(addTimer).then(() => use(page)));
try {
  row("opening the playground", (await least(() => visit(undefined, (page) => page.evaluate(() => performance.now())))) / 1000, 1, " s");
  row("from a key to its picture, for the slowest gallery program", await visit({ code: "1" }, slowestKeystroke), 100, " ms");
  for (const [name, code] of Object.entries(LONG_RUNS)) {
    const jumps = (page) => afterAPause(page, slowestJump, JUMPS);
    for (const notation of NOTATIONS) {
      const work = `the slowest of ${JUMPS} jumps in ten million steps of ${name}, in \`${notation}\``;
      row(work, await least(() => visit({ code, notation }, jumps)), 100, " ms");
    }
  }
  const inBrowser = await least(() => visit({ code: "1" }, (page) => afterAPause(page, timeOfRun, hashOf({ lang: "scheme", code: fib(30) }))));
  row("`fib(30)` there against the command", inBrowser / (await least(() => nativeTime(fib(30)))), 4, "×");
} finally {
  await browser.close();
}
