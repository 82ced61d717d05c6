// The page in every colour scheme, on a phone, from the keyboard and on paper.

import assert from "node:assert/strict";
import { test } from "node:test";
import { audit } from "./audit.js";
import { PHONE, expectStep, printed } from "./harness.js";
import { COUNTER, FACTORIAL, SCENES, TANGLE, TREES } from "./scenes.js";
import { view } from "./suite.js";

/** Between them these have a write, lit uses, garbage, thunks, data, calls, output, an answer and an error. */
const AUDITED = [
  { name: "a write", program: COUNTER, step: 30, focus: "#cells .label" },
  { name: "garbage", program: FACTORIAL, step: 46, click: "#fold" },
  { name: "data", program: TANGLE, step: 999, click: "#panes summary" },
  { name: "a projector", program: TREES, step: 100, click: "#projector" },
  { name: "thunks", program: ["traces/fun/delayed-argument.fun", "--passing", "need"], step: 999 },
  { name: "an error", program: ["traces/fun/error-uninitialized.fun"], step: 999 },
];

for (const { name, program, step, focus, click } of AUDITED) {
  test(`axe-core finds nothing: ${name}`, () =>
    view(program, { step, reducedMotion: "reduce" }, async (page) => {
      if (click) await page.click(click);
      if (focus) await page.focus(focus);
      await audit(page);
    }));
}

for (const { name, program, step } of SCENES) {
  test(`it fits a phone's width, and one sheet of paper: ${name}`, () =>
    view(program, { step, viewport: PHONE }, async (page) => {
      await expectStep(page, step);
      const width = await page.evaluate(() => document.documentElement.scrollWidth);
      assert(width <= PHONE.width, `the page is ${width} wide`);
      for (const format of ["A4", "Letter"]) {
        const { sheets } = await printed(page, { format, preferCSSPageSize: true });
        assert.equal(sheets, 1, `it takes ${sheets} sheets of ${format}`);
      }
    }));
}

test("Tab reaches every control and every box", () =>
  view(COUNTER, { step: 29 }, async (page) => {
    const unreached = await page.evaluateHandle(() => {
      const controls = [...document.querySelectorAll("button, input, select, summary")];
      const waiting = new Set(controls.filter((each) => each.checkVisibility() && each.tabIndex >= 0));
      for (const label of document.querySelectorAll("[data-id] .label")) waiting.add(label);
      document.addEventListener("focusin", (event) => waiting.delete(event.target));
      return waiting;
    });
    for (let presses = 0; presses < 100; presses++) {
      await page.keyboard.press("Tab");
      if (await unreached.evaluate((waiting) => waiting.size === 0)) break;
    }
    assert.deepEqual(await unreached.evaluate((waiting) => [...waiting].map((each) => each.outerHTML)), []);
  }));
