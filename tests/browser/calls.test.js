// The level above the single step: functions by name, the chain of calls, and the whole term.

import assert from "node:assert/strict";
import { test } from "node:test";
import { expectStep, goTo } from "./harness.js";
import { FACTORIAL, recursion, scheme } from "./scenes.js";
import { view } from "./suite.js";

const texts = (page, selector) => page.locator(selector).allTextContents();
const chain = (page) => texts(page, "#calls .text, #calls .more");

test("a function goes by its name, which points at its closure", () =>
  view(FACTORIAL, { step: 20 }, async (page) => {
    assert.deepEqual(await texts(page, '[data-id="c1"] .label'), ["fac#1"]);
    for (const place of ["#configuration", "#frames", "#envs"]) {
      assert.deepEqual(await texts(page, `${place} [data-ref="c1"]`), ["fac#1"], place);
    }
  }));

test("a name may hold any character, or look like a cell", () =>
  view(scheme(`(define (a0) 1) (define (<b>+?) 2) (define l (list (box 1) a0 <b>+? "a0#1"))`), { step: 999 }, async (page) => {
    assert.deepEqual(await texts(page, "#envs .env:last-child .value .mention"), ["a0", "a0#1", "<b>+?#2"]);
  }));

test("the chain lists calls innermost first, and each leads to its step", () =>
  view(FACTORIAL, { step: 48 }, async (page) => {
    assert.deepEqual(await chain(page), ["fac(1)", "fac(2)", "fac(3)"]);
    await page.click("#calls li:nth-child(2) button");
    await expectStep(page, 26);
    assert.deepEqual(await chain(page), ["fac(2)", "fac(3)"]);
    await goTo(page, 74);
    assert.deepEqual(await chain(page), ["fac(2) = 2", "fac(3)"]);
    await goTo(page, 3);
    assert.deepEqual(await chain(page), ["This step is inside no call."]);
  }));

test("a deep chain is folded, and counts calls from before the trace", async () => {
  const inner = ["sum(0)", "sum(1)", "sum(2)", "sum(3)", "sum(4)"];
  const deepest = { step: 7 + 19 * 100 };
  assert.deepEqual(await view(recursion(100), deepest, chain), [...inner, "94 more calls", "sum(99)", "sum(100)"]);
  const late = await view([...recursion(100), "--from", `${deepest.step}`], deepest, chain);
  assert.deepEqual(late, [...inner, "44 more calls", "sum(49)", "sum(50)", "50 more calls from before the first step"]);
});

test("a folded chain opens, stays open while stepping, and closes", () =>
  view(recursion(100), { step: 7 + 19 * 100 }, async (page) => {
    const sums = (from, to) => Array.from({ length: to - from + 1 }, (_, at) => `sum(${from + at})`);
    await page.click("#calls >> text=94 more calls");
    assert.deepEqual(await chain(page), [...sums(0, 54), "44 more calls", ...sums(99, 100), "fewer calls"]);
    await page.locator("#calls >> text=44 more calls").press("Enter");
    await page.keyboard.press("ArrowRight");
    await expectStep(page, 8 + 19 * 100);
    assert.deepEqual(await chain(page), [...sums(0, 100), "fewer calls"]);
    await page.click("#calls >> text=fewer calls");
    assert.deepEqual(await chain(page), [...sums(0, 4), "94 more calls", ...sums(99, 100)]);
  }));

test("a late trace that resumes an earlier continuation is still inside its calls", async () => {
  const rows = await view(["traces/scheme/generator.scm", "--from", "60"], { step: 68 }, chain);
  assert.deepEqual(rows, ["calls from before the first step"]);
});

test("the chain says where tail calls left no trace", () =>
  view(["-e", "rec down(n) = if n = 0 then 1 div n else down(n - 1);; down(3);;"], { step: 999 }, async (page) => {
    assert.deepEqual(await chain(page), ["down(0)"]);
    assert.deepEqual(await texts(page, "#calls .tail"), ["tail call: 3 earlier calls left no trace"]);
  }));

test("the term has its redex marked", () =>
  view(["-e", "(1 + 2) * (3 + 4)"], {}, async (page) => {
    const term = async () => [await page.textContent("#term"), ...(await texts(page, "#term mark"))];
    assert.deepEqual(await term(), ["(1 + 2) * (3 + 4)", "1 + 2"]);
    await goTo(page, 8);
    assert.deepEqual(await term(), ["3 * (3 + 4)", "3 + 4"]);
  }));

test("a long run says where its terms stop", () =>
  view(["benches/programs/fib.fun", "--to", "100000"], { step: 100000 }, async (page) => {
    assert.match(await page.textContent("#term"), /^The terms are cut off after step [\d,]+\. cek reduce prints them all\.$/);
  }));
