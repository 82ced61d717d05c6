// Getting about a run. `cek trace` on the same programs shows what the step numbers are.

import assert from "node:assert/strict";
import { test } from "node:test";
import { currentStep, expectStep, goTo } from "./harness.js";
import { COUNTER, FACTORIAL } from "./scenes.js";
import { view } from "./suite.js";

const MOVES = [
  { name: "a step", key: "ArrowRight", button: "#forward", from: 10, to: 11 },
  { name: "a step back", key: "ArrowLeft", button: "#back", from: 10, to: 9 },
  { name: "over a test", key: "n", button: "#over", from: 8, to: 13 },
  { name: "over a recursive call", key: "n", button: "#over", from: 17, to: 74 },
  { name: "over a value", key: "n", button: "#over", from: 13, to: 14 },
  { name: "back over a recursive call", key: "N", button: "#back-over", from: 74, to: 17 },
  { name: "out of a call", key: "f", button: "#out", from: 48, to: 73 },
  { name: "back out of a call", key: "F", button: "#back-out", from: 48, to: 45 },
  { name: "back out of no call", key: "F", button: "#back-out", from: 5, to: 5 },
  { name: "to the next call", key: "]", button: "#next-call", from: 8, to: 26 },
  { name: "to the next return", key: "]", button: "#next-call", from: 64, to: 72 },
  { name: "to the previous call", key: "[", button: "#previous-call", from: 45, to: 26 },
  { name: "to the end", key: "End", button: "#last", from: 30, to: 75 },
  { name: "to the start", key: "Home", button: "#first", from: 30, to: 0 },
];

test("keys and buttons", (t) =>
  view(FACTORIAL, {}, async (page) => {
    for (const { name, key, button, from, to } of MOVES) {
      await t.test(name, async () => {
        await goTo(page, from);
        await page.keyboard.press(key);
        await expectStep(page, to);
        await goTo(page, from);
        await page.click(button);
        await expectStep(page, to);
      });
    }
  }));

test("keys belong to a text field that has the focus", () =>
  view(FACTORIAL, { step: 8 }, async (page) => {
    await page.evaluate(() => {
      const editor = Object.assign(document.createElement("div"), { contentEditable: "true" });
      document.querySelector("header").append(document.createElement("input"), document.createElement("textarea"), editor);
    });
    for (const field of ["header input", "header textarea", "header div"]) {
      await page.locator(field).pressSequentially("n]f");
      assert.equal(await page.$eval(field, (typed) => typed.value ?? typed.textContent), "n]f");
      assert.equal(await currentStep(page), 8);
    }
  }));

test("play and pause", () =>
  view(FACTORIAL, {}, async (page) => {
    await page.clock.install();
    for (const toggle of [() => page.keyboard.press("p"), () => page.click("#play")]) {
      const start = await currentStep(page);
      await toggle();
      await page.clock.runFor(3000);
      await toggle();
      const paused = await currentStep(page);
      assert(paused >= start + 2, `playing went from step ${start} to step ${paused}`);
      await page.clock.runFor(3000);
      assert.equal(await currentStep(page), paused);
    }
  }));

test("playing stops at the end", () =>
  view(FACTORIAL, { step: 73 }, async (page) => {
    await page.clock.install();
    await page.click("#play");
    await page.clock.runFor(5000);
    await expectStep(page, 75);
    await goTo(page, 10);
    await page.clock.runFor(3000);
    assert.equal(await currentStep(page), 10);
  }));

test("the address opens a step, and follows the moves", () =>
  view(FACTORIAL, { step: 17 }, async (page) => {
    await expectStep(page, 17);
    assert.equal((await page.locator("#source mark.current").allTextContents()).join(""), "fac(n - 1)");
    await page.keyboard.press("ArrowRight");
    await page.waitForURL(/#step=18$/);
  }));

test("an address with no such step opens the nearest end", async () => {
  await view(FACTORIAL, { step: 999 }, (page) => expectStep(page, 75));
  await view(FACTORIAL, { step: "nonsense" }, (page) => expectStep(page, 0));
  await view([...FACTORIAL, "--from", "20"], { step: 3 }, (page) => expectStep(page, 20));
});

test("the timeline", () =>
  view(FACTORIAL, {}, async (page) => {
    await page.fill("#scrubber", "40");
    await expectStep(page, 40);
    await page.press("#scrubber", "ArrowRight");
    await expectStep(page, 41);
  }));

test("a click on a line goes to its next evaluation", () =>
  view(COUNTER, {}, async (page) => {
    await page.click('#source .line[data-line="5"]');
    await expectStep(page, 6);
    await page.click('#source .line[data-line="8"]');
    await expectStep(page, 31);
  }));

test("a click on a cell goes to its next write", () =>
  view(COUNTER, { step: 6 }, async (page) => {
    for (const write of [12, 30, 45]) {
      await page.click('#cells .cell[data-id="a1"] .label');
      await expectStep(page, write);
    }
  }));
