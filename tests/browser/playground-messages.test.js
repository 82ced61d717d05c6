// What the playground says is true of the playground, and can be read.

import assert from "node:assert/strict";
import { test } from "node:test";
import { LAPTOP, PHONE } from "./harness.js";
import { downloaded, expectText, follow, replaceText } from "./playground.js";
import { play } from "./suite.js";

const ONE = { code: "1" };
const FLAG = /--[a-z]{2}/;
const Y = "(λf. (λx. f (x x)) (λx. f (x x))) (λg. λn. n) 1";
const OMEGA = "(λx. x x) (λx. x x)";

/** For each, the command's message names a flag. */
const ADVISED = [
  [{ code: Y }, /Y combinator.*call by name or by need \(in the Passing menu\)/],
  [{ code: `(λy. 1) (${OMEGA})` }, /it ends with call by name or by need \(in the Passing menu\)/],
  [{ code: "(define (f n) (f (+ n 1))) (f 0)" }, /100,000,000 steps.*further than a browser/],
  [{ code: "(define (f n) (+ 1 (f n))) (f 0)" }, /128 MiB.*further than a browser/],
  [{ code: '(let go () (display "0123456789") (go))' }, /1 MiB.*further than a browser/],
  [{ lang: "scheme", code: "(λ x. x)" }, /\(in the Language menu\)/],
  [{ lang: "explicit-refs", code: "let x = 1 in set x = 2" }, /IMPLICIT-REFS \(in the Language menu\)/],
  [{ lang: "fae", code: "var x = 1; x" }, /MFAE \(in the Language menu\)/],
  [{ lang: "curly", code: "{avg 4 2}" }, /Scheme \(in the Language menu\)/],
  [{ lang: "fun", passing: "reference", code: "1" }, /call by reference \(in the Passing menu\)/],
  [{ code: "(+ 1 2" }, /read as Scheme; the Language menu/],
];

test("advice names the page's menus, and no flag", () =>
  play(ONE, async (page) => {
    for (const [link, advice] of ADVISED) {
      await follow(page, link);
      await expectText(page, "#status", advice);
      assert.doesNotMatch(await page.textContent("#status"), FLAG);
    }
  }));

test("no language is named that was guessed for earlier text", () =>
  play({ code: "(let ([x 1]) (let ([f (lambda () x)]) (let ([x 2]) (f))))" }, async (page) => {
    await expectText(page, "#guess", /Scheme/);
    await page.click("#compare");
    await page.locator("#rows .differs button").first().click();
    await expectText(page, "#status", /: 2$/);
    await replaceText(page, "(\\x. x + 1) 2");
    await expectText(page, "#status", /: 3$/);
    await expectText(page, "#guess", /lambda/i);
    for (const code of ["let val x = in", " "]) {
      await replaceText(page, code);
      await expectText(page, "#status", code.trim() ? /error\[syntax/ : /nothing to run/);
      assert.equal(await page.textContent("#guess"), "Guess the language");
    }
  }));

for (const viewport of [LAPTOP, PHONE]) {
  test(`all of an error's tooltip can be seen, ${viewport.width} wide`, () =>
    play({ lang: "fun", code: "if 1 == 2 then 3 else 4" }, async (page) => {
      await page.hover(".cm-lintRange");
      await expectText(page, ".cm-tooltip-lint", /Fun compares with a single =$/);
      await page.waitForFunction(() => {
        const tip = document.querySelector(".cm-tooltip-lint");
        const { left, right, top, bottom } = tip.getBoundingClientRect();
        return [left + 2, right - 2].every((x) => [top + 2, bottom - 2].every((y) => tip.contains(document.elementFromPoint(x, y))));
      });
    }, { viewport }));
}

test("a download that is cut short says where and why, and a whole one does not", () =>
  play({ code: "(+ 1 2)" }, async (page) => {
    await downloaded(page, "json");
    assert.doesNotMatch(await page.textContent("#notice"), /cut/);
    for (const [code, limit] of [
      ["(define (f n) (if (= n 0) 0 (f (- n 1)))) (f 20000)", "100,000 steps"],
      [`(define (f n ${"x".repeat(20_000)}) (if (= n 0) 0 (f (- n 1) 0))) (f 4000 0)`, "64 MiB"],
    ]) {
      await follow(page, { code });
      const { steps } = JSON.parse(await downloaded(page, "json"));
      await expectText(page, "#notice", new RegExp(`cut short at step ${steps.at(-1).step.toLocaleString("en")}: .*${limit}`));
    }
  }));

test("Help shows a working program in every language, tells of \\ for λ, and can be closed", () =>
  play(ONE, async (page) => {
    await page.getByRole("button", { name: "Help" }).click();
    await expectText(page, "#help", /\\ for λ/);
    const titles = await page.locator("#samples dt").allTextContents();
    const samples = await page.locator("#samples dd").allTextContents();
    assert.deepEqual(titles, await page.locator("#lang option:not(#guess)").allTextContents());
    await page.locator("#help").getByRole("button", { name: "Close" }).click();
    assert(await page.isHidden("#help"));
    for (const [place, code] of samples.entries()) {
      await follow(page, { code });
      await expectText(page, "#status .outcome", /\b3$/);
      assert.equal(await page.textContent("#guess"), `${titles[place]} (guessed)`);
    }
  }));
