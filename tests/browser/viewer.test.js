// The viewer on a run that answers late, and only ever with a window of its steps.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { launch, pageData, visit, writePage } from "./harness.js";
import { COUNTER, FACTORIAL } from "./scenes.js";

const WINDOW = 40;

let browser;
before(async () => {
  browser = await launch();
});
after(() => browser?.close());

/** Runs in the page's script, in place of its last line. `answer()` lets the waiting questions through. */
function startWindowed(data, size) {
  /* global RecordedRun, Viewer, SourceView, byId */
  const recorded = ({ trace, guide, rules }) => new RecordedRun(trace, guide, rules.call);
  const whole = recorded(data.whole);
  const windows = data.windows.map(recorded);
  const waiting = [];
  const late = (find) => new Promise((done) => waiting.push(done)).then(find);
  const seen = [];
  const run = {
    ...whole,
    at: (step) => late(() => windows[Math.floor(step / size)].at(step)),
    move: (name, step) => late(() => whole.move(name, step)),
  };
  const viewer = new Viewer({ formal: {}, source: new SourceView(byId("source")), onStep: (step) => seen.push(step), onError: (error) => seen.push(error.message) });
  const answer = async () => {
    do {
      waiting.pop()?.();
      await new Promise((done) => setTimeout(done));
    } while (waiting.length > 0);
    return seen.splice(0);
  };
  Object.assign(window, { viewer, run, answer, other: recorded(data.other) });
  viewer.open(run, 8);
  document.body.dataset.step = "8";
}

function windowed(use) {
  const windows = [0, WINDOW].map((from) => pageData([...FACTORIAL, "--from", `${from}`, "--to", `${from + WINDOW - 1}`]));
  const data = JSON.stringify({ whole: pageData(FACTORIAL), windows, other: pageData(COUNTER) });
  const path = writePage(FACTORIAL);
  writeFileSync(path, readFileSync(path, "utf8").replace(/^start\(\);$/m, () => `(${startWindowed})(${data}, ${WINDOW});`));
  return visit(browser, path, {}, (page) => use(page, () => page.evaluate(() => window.answer())));
}

test("moves that are asked for early are made in order, across windows", () =>
  windowed(async (page, answer) => {
    for (const key of ["]", "]", "ArrowRight"]) await page.keyboard.press(key);
    assert.deepEqual(await answer(), [8, 26, 45, 46]);
    assert.deepEqual(await page.locator("#calls .text").allTextContents(), ["fac(1)", "fac(2)", "fac(3)"]);
    assert.equal(await page.textContent("#position"), "step 46 of 75");
    assert.equal(await page.textContent("#outcome"), "");
  }));

test("a jump drops the answers that it overtakes", () =>
  windowed(async (page, answer) => {
    await page.fill("#scrubber", "60");
    await page.fill("#scrubber", "39");
    assert.deepEqual(await answer(), [39]);
    assert.equal(await page.textContent("#outcome"), "");
  }));

test("a new run takes the place of the old, and of its late answers", () =>
  windowed(async (page, answer) => {
    await page.evaluate(() => window.viewer.open(window.other, 30));
    assert.deepEqual(await answer(), [30]);
    assert.match(await page.textContent("#source"), /val tick/);
    assert.equal(await page.innerText("#cells .cell .value"), "1");
  }));

test("a move that fails is reported, and later ones still work", () =>
  windowed(async (page, answer) => {
    await page.evaluate(() => {
      window.run.move = () => Promise.reject(new Error("no answer"));
    });
    for (const key of ["n", "ArrowRight"]) await page.keyboard.press(key);
    assert.deepEqual(await answer(), [8, "no answer", 9]);
  }));
