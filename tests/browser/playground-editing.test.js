// Editing, stopping and the keyboard in the playground.

import assert from "node:assert/strict";
import { test } from "node:test";
import { currentStep, drawn, expectStep } from "./harness.js";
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

test("a pasted program opens at its start, and a small edit keeps the place", () =>
  play({ ...SUM, step: 4 }, async (page) => {
    await page.focus(".cm-content");
    await page.keyboard.press("End");
    await page.keyboard.insertText(" 77");
    await expectText(page, "#status", /: 77$/);
    await page.waitForSelector(SETTLED);
    assert.equal(await currentStep(page), 4);
    for (const [from, factor] of [["#forward", 7], ["#last", 8]]) {
      await page.click(from);
      await page.waitForSelector('body:not([data-step="0"])');
      await replaceText(page, `(* (+ 1 2 3) ${factor})`);
      await expectText(page, "#status", new RegExp(`: ${6 * factor}$`));
      await expectStep(page, 0);
    }
  }));

test("the theme and the scope outlast a reload, however soon it comes", () =>
  play(undefined, async (page) => {
    const paper = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    const light = await paper();
    await page.click("#theme");
    const dark = await paper();
    assert.notEqual(dark, light);
    await Promise.all([page.waitForEvent("load"), page.$eval("#scope", (scope) => {
      scope.value = "dynamic";
      scope.dispatchEvent(new Event("change"));
      location.reload();
    })]);
    await page.waitForSelector(SETTLED);
    assert.deepEqual([await paper(), await page.inputValue("#scope")], [dark, "dynamic"]);
  }));

test("in a menu, the up and down arrows choose, and the stepping keys step", () =>
  play(SUM, async (page) => {
    await page.focus("#passing");
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("ArrowDown");
    const third = await page.$eval("#passing", (menu) => menu.options[2].value);
    await page.waitForSelector(SETTLED);
    for (const [key, step] of [["ArrowRight", 1], ["ArrowRight", 2], ["ArrowLeft", 1], ["Home", 0]]) {
      await page.keyboard.press(key);
      await expectStep(page, step);
      assert.equal(await page.inputValue("#passing"), third);
    }
    await page.click("#practise");
    await page.focus("#passing");
    await page.keyboard.press("ArrowLeft");
    await drawn(page);
    assert.equal(await page.inputValue("#passing"), third);
  }));

test("the first Tab reaches the editor, and so does the page's first control", () =>
  play(SUM, async (page) => {
    const isEditing = () => page.evaluate(() => document.activeElement.matches(".cm-content"));
    await page.keyboard.press("Tab");
    assert(await isEditing());
    await page.locator("button, select").first().press("Enter");
    assert(await isEditing());
  }));
