// Compare, on programs that loop and on programs whose answers differ.

import assert from "node:assert/strict";
import { test } from "node:test";
import { currentStep } from "./harness.js";
import { expectText } from "./playground.js";
import { play } from "./suite.js";

const FIRST = "(define (first a b) a)";

async function compared(page) {
  await page.click("#compare");
  await page.waitForSelector("#rows tr", { timeout: 120_000 });
  return page.$$eval("#rows tr", (rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
}

test("a row that ends where the current run loops names the argument, and opens at the call", async () => {
  for (const loop of ["(define (loop n) (loop n))", "(define (loop n) (loop (+ n 1)))"]) {
    await play({ lang: "scheme", code: `${loop} ${FIRST} (first 1 (loop 0))` }, async (page) => {
      const rows = await compared(page);
      const byName = rows.findIndex(([scope, passing]) => scope === "lexical" && passing === "name");
      assert.equal(rows[byName][2], "1");
      assert.match(rows[byName][5], /^differs.*the argument \(loop 0\).*never used/);
      for (const row of rows) assert.doesNotMatch(row[5], /the same outcome/);

      await page.locator("#rows button").nth(byName).click();
      await expectText(page, "#status", /: 1$/);
      assert.equal(await page.inputValue("#passing"), "name");
      assert((await currentStep(page)) <= Number(rows[byName][3]));
    });
  }
});

test("runs that all meet the limit are undecided, and none opens at the limit", () =>
  play({ lang: "scheme", code: "(define (up n) (up (+ n 1))) (up 0)" }, async (page) => {
    const [, ...others] = await compared(page);
    for (const row of others) {
      assert.match(row[5], /^undecided/);
      // If two of these runs part at all, it is in the first lap.
      assert.match(row[6], /^Open( step \d\d?)?$/);
    }
    await expectText(page, "#comparing", /Every run met a limit.*not known/);
  }));

test("a difference of scope names the variable", () =>
  play({ lang: "fun", code: "let val x = 1 in let val f(y) = x in let val x = 2 in f(0)" }, async (page) => {
    const dynamic = (await compared(page)).find(([scope]) => scope === "dynamic");
    assert.equal(dynamic[2], "2");
    assert.match(dynamic[5], /^differs at 1:33, in x:/);
  }));
