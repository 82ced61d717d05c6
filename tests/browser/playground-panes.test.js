// The playground's panes on runs that are too large for one window.

import assert from "node:assert/strict";
import { test } from "node:test";
import { currentStep, expectStep } from "./harness.js";
import { expectText, replaceText } from "./playground.js";
import { play } from "./suite.js";

test("the last step of a run that fills the memory is drawn, and editing goes on", () =>
  play({ lang: "scheme", code: "(define (f n) (+ 1 (f n))) (f 0)" }, async (page) => {
    page.setDefaultTimeout(120_000);
    await expectText(page, "#status", /128 MiB/);
    await page.click("#last");
    await expectText(page, "#outcome", /error\[limit\].*128 MiB/);
    assert.match(await page.textContent("#position"), /^step ([\d,]+) of \1$/);
    const last = await currentStep(page);
    await page.click("#back");
    await page.waitForSelector(`body[data-step="${last - 1}"]`, { state: "attached" });
    await replaceText(page, "(+ 1 2)");
    await expectText(page, "#status", /: 3$/);
  }));

test("every call of a deep chain can be opened, and leads to its step", () =>
  play({ lang: "scheme", code: "(define (f n) (if (= n 0) (car n) (+ 1 (f (- n 1))))) (f 200)", step: 1e9 }, async (page) => {
    const more = page.locator("#calls button", { hasText: /more calls?$/ });
    for (let shown = 0; shown < 201; ) {
      await more.first().click();
      await page.waitForFunction((shown) => document.querySelectorAll("#calls .call").length > Math.max(shown, 7), shown);
      shown = await page.locator("#calls .call").count();
    }
    assert.deepEqual(await page.locator("#calls .text").allTextContents(), Array.from({ length: 201 }, (_, n) => `(f ${n})`));
    assert.equal(await more.count(), 0);
    await page.click('#calls >> text="(f 200)"');
    await expectStep(page, 7);
  }));

test("one large structure does not crowd out the variables", () => {
  const code = `(define first (box 1))
    (define (tree n) (if (= n 0) '() (cons (tree (- n 1)) (tree (- n 1)))))
    (define big (tree 13)) (define huge (make-vector 2000000 0)) (define latest (box 2)) (car 0)`;
  return play({ lang: "scheme", code, step: 1e9 }, async (page) => {
    assert.deepEqual(await page.locator("#envs .name").allTextContents(), ["first", "tree", "big", "huge", "latest"]);
    assert.deepEqual(await page.locator("#cells .value").allTextContents(), ["1", "2"]);
  });
});

test("garbage is not counted where the page has seen only some of it", () =>
  play({ lang: "scheme", code: "(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2))))) (fib 10)", step: 3000 }, async (page) => {
    await expectText(page, "#envs .more", /^some unreachable folded away$/);
  }));
