// What the panes say of the top level and the store, and the ways back from them, in both pages.

import assert from "node:assert/strict";
import { test } from "node:test";
import { PHONE, currentStep, expectStep } from "./harness.js";
import { expectText } from "./playground.js";
import { withFlags } from "./scenes.js";
import { play, view } from "./suite.js";

const END = 1e9;
const texts = (page, selector) => page.locator(selector).allTextContents();

/** Each opens a program at a step, in a browser with Playwright's `options`. */
const PAGES = {
  view: ({ code, step, ...flags }, use, options) => view(withFlags(flags, code), { step, ...options }, use),
  playground: play,
};

const WRITES = "(define b (box 0)) (set-box! b 1) (set-box! b 2) (define v (vector 0)) (vector-set! v 0 5) (+ 1 2)";

/** Presses a key, and waits for the step that is `by` away. */
async function stepBy(page, by) {
  const step = (await currentStep(page)) + by;
  await page.keyboard.press(by > 0 ? "ArrowRight" : "ArrowLeft");
  await expectStep(page, step);
}

for (const [name, open] of Object.entries(PAGES)) {
  test(`${name}: later definitions are in scope only where the top level is open`, async () => {
    await open({ lang: "scheme", code: "(define (f x) y) (define y 1) (define x 2) (f 3)", step: 15 }, async (page) => {
      assert.match(await page.textContent("#configuration"), /^⟨y, ρ4/);
      assert.deepEqual(await texts(page, '#envs .top-level:has-text("top level") .binding'), ["y = 1", "x = 2 shadowed"]);
      await page.click("#forward");
      await expectText(page, "#sentence", /^Look up y in the top level's ρ2 \(ρ4 has no y\): it is 1\.$/);
    });
    await open({ lang: "fun", code: "val y = 1;; val f() = y;; val z = 2;; f();;", step: 15 }, async (page) => {
      assert.match(await page.textContent("#configuration"), /^⟨y, ρ1/);
      assert.deepEqual(await texts(page, "#envs :is(.in-scope, .top-level) .binding"), ["y = 1"]);
    });
  });

  test(`${name}: a large body's names get their values one by one`, () => {
    const items = Array.from({ length: 20 }, (_, n) => `(define x${n} ${n})`).join(" ");
    return open({ lang: "scheme", code: `(define (f) ${items} x0) (f)`, step: 12 }, async (page) => {
      const rows = (count) => Array.from({ length: 20 }, (_, n) => `x${n} = ${n < count ? n : "?"}`);
      assert.deepEqual(await texts(page, '[data-id="ρ2"] .binding'), rows(3));
      await stepBy(page, -1);
      assert.deepEqual(await texts(page, '[data-id="ρ2"] .binding'), rows(2));
    });
  });

  test(`${name}: what comes after a long vector is drawn`, () => {
    const code = "(define v (make-vector 5000 7)) (define b (box 42)) (define l (list (box 1) 2)) (vector-set! v 2500 9) (+ 1 2)";
    return open({ lang: "scheme", code, step: END }, async (page) => {
      assert.deepEqual(await texts(page, '#cells [data-id="a5000"] .value'), ["42"]);
      assert.deepEqual(await texts(page, '#data [data-holds="a4999"] .content, #data [data-holds="a5001"] .content'), ["7", "1"]);
      while ((await page.textContent("#rule-name")) !== "start") await stepBy(page, -1);
      await stepBy(page, -1);
      assert.deepEqual(await texts(page, '#cells [data-id="a2500"].changed .value'), ["9"]);
    });
  });

  test(`${name}: a store with a delayed argument in it is not called empty`, () =>
    open({ lang: "lambda", passing: "need", code: "(λx. x + x) (1 + 2)", step: 2 }, async (page) => {
      assert.equal(await page.textContent("#store-name"), "empty");
      await stepBy(page, 1);
      assert.deepEqual(await texts(page, "#store-name, #cells .label"), ["delayed arguments", "t1"]);
    }));

  test(`${name}: the source follows the run after a closure is clicked`, () =>
    open({ lang: "scheme", code: `(define (f) 1)${"\n".repeat(120)}(+ 1 (+ 2 (f)))`, step: 3 }, async (page) => {
      const expectInView = (selector) =>
        page.waitForFunction((selector) => {
          const mark = document.querySelector(selector)?.getBoundingClientRect();
          const pane = document.querySelector("#source").getBoundingClientRect();
          return mark && pane.top <= mark.top && mark.bottom <= pane.bottom;
        }, selector);
      await page.click('#closures [data-id="c1"] .label');
      await expectInView("#source mark.lit");
      await stepBy(page, 1);
      await expectInView("#source mark.current");
    }));

  test(`${name}: a cell leads back to each step that wrote it`, () =>
    open({ lang: "scheme", code: WRITES, step: END }, async (page) => {
      const cell = '#cells [data-id="a0"]';
      await page.click(`${cell} >> text=who wrote?`);
      await expectText(page, "#sentence", /^Write 2 into the cell a0/);
      await page.keyboard.press("Enter");
      await expectText(page, "#sentence", /^Write 1 into the cell a0/);
      await page.click(`${cell} >> text=and before?`);
      await expectText(page, "#sentence", /^Allocate a fresh cell, a0/);
      assert.equal(await page.locator(`${cell} .writer`).count(), 0);
    }));

  test(`${name}: a finger can ask who wrote a vector's slot`, () =>
    open({ lang: "scheme", code: WRITES, step: END }, async (page) => {
      await page.tap('#data [data-holds="a1"]');
      await page.tap('#cells [data-id="a1"] >> text=who wrote?');
      await expectText(page, "#sentence", /^Write 5 into the cell a1/);
    }, { viewport: PHONE, hasTouch: true }));

  test(`${name}: a pane that cannot be drawn says so, and the others go on`, () =>
    open({ lang: "scheme", code: WRITES, step: 8 }, async (page) => {
      await page.evaluate(() => {
        window.reported = [];
        window.reportError = (error) => window.reported.push(error.message);
        document.querySelector("#envs").replaceChildren = () => {
          throw new Error("broken");
        };
      });
      await page.click("#last");
      await expectText(page, "#outcome", /Finished/);
      assert.deepEqual(await page.$$eval(".failure", (all) => all.map((notice) => notice.parentElement.dataset.pane)), ["envs"]);
      assert.equal(await page.isVisible("#envs"), false);
      assert.deepEqual(await texts(page, '#cells [data-id="a0"] .value'), ["2"]);
      assert.deepEqual(await page.evaluate(() => [...new Set(window.reported)]), ["broken"]);
      await page.evaluate(() => delete document.querySelector("#envs").replaceChildren);
      await stepBy(page, -1);
      assert.deepEqual([await page.locator(".failure").count(), await page.isVisible("#envs")], [0, true]);
    }));
}
