// Editing, stopping and the keyboard in the playground.

import assert from "node:assert/strict";
import { test } from "node:test";
import { currentStep, expectStep } from "./harness.js";
import { SETTLED, editorText, expectText, follow, replaceText } from "./playground.js";
import { play } from "./suite.js";

const SUM = { code: "(+ (* 2 3) (* 4 5))" };

/** Runs in the page. From now on, the worker never gets a request of this kind, as if it took for ever. */
function stallOnce(kind) {
  const post = Worker.prototype.postMessage;
  let stalled;
  Worker.prototype.postMessage = function (message) {
    if (!stalled && message.request?.ask === kind) stalled = this;
    if (this !== stalled) post.call(this, message);
  };
}

async function stop(page) {
  await page.locator("#run", { hasText: "Stop" }).click();
  await expectText(page, "#run", /Run/);
}

for (const broken of ["status", "guess", "views", "panes", "play", "configuration"]) {
  test(`edits are run and saved although #${broken} cannot be drawn`, () =>
    play(SUM, async (page) => {
      await page.evaluate((id) => {
        addEventListener("error", (event) => event.preventDefault());
        const find = document.getElementById.bind(document);
        document.getElementById = (wanted) => (wanted === id ? null : find(wanted));
        window.mend = () => delete document.getElementById;
      }, broken);
      for (const code of ["(+ 1", "(+ 1 2)"]) {
        await page.evaluate(() => (document.body.dataset.state = ""));
        await replaceText(page, code);
        await page.waitForSelector(`body[data-state="${code.endsWith(")") ? "ready" : "failed"}"]`);
      }
      await page.evaluate(() => window.mend());
      await page.keyboard.type(" (* 6 7)");
      await expectText(page, "#status", /: 42$/);
      await page.goto(page.url().split("#")[0]);
      await page.waitForSelector(SETTLED);
      assert.equal(await editorText(page), "(+ 1 2) (* 6 7)");
    }));
}

test("edits are run after the last step of a run that met the memory limit", () =>
  play(SUM, async (page) => {
    await follow(page, { code: "(define (f n) (+ 1 (f n))) (f 0)", step: 1e9 });
    await expectText(page, "#status", /128 MiB/);
    await replaceText(page, "(* 6 7)");
    await expectText(page, "#status", /: 42$/);
  }));

const COUNT = { code: "(define (count n) (if (= n 0) 'done (count (- n 1)))) (count 20000)", step: 7 };

test("Stop, during a jump, keeps the run and the step", () =>
  play(COUNT, async (page) => {
    const outcome = await page.textContent("#status");
    const last = Number(/after ([\d,]+) steps/.exec(outcome)[1].replaceAll(",", ""));
    await page.evaluate(stallOnce, "window");
    await page.keyboard.press("End");
    await page.keyboard.press("End");
    await stop(page);
    assert.equal(await page.textContent("#status"), outcome);
    assert.equal(await currentStep(page), 7);
    await page.keyboard.press("ArrowRight");
    await expectStep(page, 8);
    await page.locator("#scrubber").fill("5000");
    await page.waitForSelector('body[data-step="5000"]');
    await page.click("#last");
    await page.waitForSelector(`body[data-step="${last}"]`);
    await expectText(page, "#output", /done/);
  }));

test("Stop keeps the steps so far when one step takes for ever", () =>
  play(SUM, async (page) => {
    await follow(page, { code: "(define n (expt 7 9999)) (let go () (* n n) (go))" }, 'body[data-state="running"]');
    await expectText(page, "#status", /Running/);
    await page.evaluate(stallOnce, "run");
    await stop(page);
    await expectText(page, "#status", /Stopped after [1-9]/);
    const last = (await page.textContent("#status")).replace(/\D/g, "");
    await page.click("#last");
    await page.waitForSelector(`body[data-step="${last}"]`, { timeout: 60_000 });
  }));
