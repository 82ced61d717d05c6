// The environment in which a run-time error happens, however long ago it was made.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT, cek } from "./harness.js";
import { scheme, withFlags } from "./scenes.js";
import { play, view } from "./suite.js";

const CASES = JSON.parse(readFileSync(join(ROOT, "tests/inputs/error-scenes.json"), "utf8"));
const END = 1e9;

function lastStep(program) {
  return JSON.parse(cek(["trace", "--format", "json", "--from", `${END}`, ...program]).stdout).result.steps;
}

/** The value of a variable that is in scope at the error, through its cell if it has one. */
async function valueAtError(page, name) {
  assert.equal(await page.locator('#envs .env.in-scope:not(.dead):has-text("error here")').count(), 1);
  const value = await page.locator(`#envs .in-scope .binding:has(.name:text-is("${name}")) .value`).last().textContent();
  return /^a\d+$/.test(value) ? page.textContent(`#cells [data-id="${value}"] .value`) : value;
}

for (const { idea, binding, value, code, ...flags } of CASES) {
  test(`it is shown: ${idea}`, async () => {
    const program = withFlags(flags, code);
    const last = lastStep(program);
    const shown = (page) => valueAtError(page, binding);
    if (last < 10_000) assert.equal(await view(program, { step: END }, shown), value, "the whole run");
    assert.equal(await view([...program, "--from", `${last}`], {}, shown), value, "the last step alone");
    assert.equal(await play({ ...flags, code, step: END }, shown), value, "the playground");
  });
}

test("data is labelled by the variables of that environment", async () => {
  const code = `(define xs '(1 2)) (define (spin n) (if (= n 0) 0 (spin (- n 1))))
    (define (f xs) (+ xs (spin 99))) (f (list 3 4))`;
  const labels = (page) => page.getAttribute("#data", "aria-label");
  const wanted = "ρ1:xs: (1 2); ρ4:xs: (3 4)";
  assert.equal(await view(scheme(code), { step: END }, labels), wanted);
  assert.equal(await view([...scheme(code), "--from", `${lastStep(scheme(code)) - 2}`], { step: END }, labels), wanted);
  assert.equal(await play({ lang: "scheme", code, step: END }, labels), wanted);
});
