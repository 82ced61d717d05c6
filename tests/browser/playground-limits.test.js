// Programs that would freeze or crash a tab.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT, currentStep, expectStep } from "./harness.js";
import { expectText, follow, replaceText } from "./playground.js";
import { play } from "./suite.js";

const ONE = { lang: "fun", code: "1" };
const NESTING = 300;

/** What opens and closes a level, for the forms of each grammar that take the most stack. */
const NESTS = [
  ["fun", "f(", ")"],
  ["fun", "let val x = ", " in x"],
  ["explicit-refs", "let x = ", " in x"],
  ["implicit-refs", "(f ", ")"],
  ["curly", "{+ 1 ", "}"],
  ["miniml", "if true then ", " else 2"],
  ["miniml", "(", ")"],
  ["mfae", "f(", ")"],
  ["fae", "{", "}"],
  ["lambda", "(", ")"],
  ["scheme", "(let ([x ", "]) x)", 3],
  ["scheme", "(cond [#t ", "])", 2],
  ["scheme", "(+ 1 ", ")"],
];

test("a runaway ends in the usual error, and the page can still step", () =>
  play(ONE, async (page) => {
    for (const [code, error] of [
      ["(define (f) (f)) (f)", /error\[limit\].*never end/],
      ["(define (f n) (f (+ n 1))) (f 0)", /error\[limit\].*100,000,000 steps/],
      ["(define (f n) (+ 1 (f n))) (f 0)", /error\[limit\].*128 MiB.*f kept calling itself/],
      ['(let go () (display "0123456789") (go))', /error\[limit\].*1 MiB/],
      ['(let go ([s "ab"]) (go (string-append s s)))', /error\[limit\]/],
      ["(make-vector 1e12)", /error\[/],
    ]) {
      await follow(page, { lang: "scheme", code, step: 1 });
      await expectText(page, "#status", error);
      assert.doesNotMatch(await page.textContent("#status"), /too little|--max/);
      await page.click("#forward");
      await expectStep(page, 2);
    }
  }));

test("nesting works up to the stated limit, and is refused beyond it", () =>
  play(ONE, async (page) => {
    for (const [lang, open, close, levels = 1] of NESTS) {
      const nested = (depth, inside) => ({ lang, code: open.repeat(depth) + inside + close.repeat(depth), step: 1e9 });
      const most = Math.floor(NESTING / levels) - 2;
      await follow(page, nested(most, "1"));
      await expectText(page, "#status", /Finishes|error\[unbound/);
      await follow(page, nested(most, "1 )"));
      await expectText(page, "#status", /error\[syntax/);
      await follow(page, nested(20_000, "1"));
      await expectText(page, "#status", new RegExp(`error\\[limit\\].*nests more than ${NESTING} levels`));
    }
  }));

test("Stop keeps the steps so far, and an edit ends a run that is under way", () =>
  play(ONE, async (page) => {
    // Each lap is slow, so this is far from the limit on steps.
    const slow = { lang: "scheme", code: "(define n (expt 7 9999)) (let go ([lap 0]) (* n n) (go (+ lap 1)))" };
    await follow(page, slow, 'body[data-state="running"]');
    await expectText(page, "#status", /Running/);
    await page.locator("#run", { hasText: "Stop" }).click();
    await expectText(page, "#status", /Stopped/);
    await page.locator("#run", { hasText: "Run" }).click();
    await expectText(page, "#status", /Running/);
    await replaceText(page, "(+ 1 2)");
    await expectText(page, "#status", /: 3$/);
  }));

test("any step of a run of ten million can be reached", () => {
  const code = readFileSync(join(ROOT, "benches/programs/fib.scm"), "utf8").replace("32", "27");
  return play({ code, step: 10_000_000 }, async (page) => {
    assert.equal(await currentStep(page), 10_000_000);
    await page.keyboard.press("ArrowLeft");
    await expectStep(page, 9_999_999);
    await expectText(page, "#calls", /\(fib 27\)/);
    await page.keyboard.press("End");
    await expectText(page, "#output", /^196418/);
  });
});
