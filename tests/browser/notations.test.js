// The page of `cek view` in other notations.

import assert from "node:assert/strict";
import { test } from "node:test";
import { RecordedRun } from "../../web/viewer/recorded-run.js";
import { audit } from "./audit.js";
import { compare } from "./gallery.js";
import { expectStep, pageData, scratchFile } from "./harness.js";
import { IN_NOTATIONS, MARKUP_NOTATION, markdownSteps } from "./notations.js";
import { view } from "./suite.js";

const IDENTITY = ["--notation", "textbook", "-e", "(λx. x) (λy. y)"];

function open(program) {
  const { trace, guide, rules, shown } = pageData(program);
  return new RecordedRun(trace, guide, rules.call, shown);
}

for (const program of IN_NOTATIONS) {
  test(`its lines and moves are the command's: ${program.join(" ")}`, async () => {
    const run = open(program);
    const { first, lines } = run.replay.shown;
    assert.deepEqual(lines.map(({ rule, text }, place) => ({ step: first + place, rule, text })), markdownSteps(program));
    await compare(program, run);
  });
}

test("the trace inside is the same in every notation", () => {
  const program = ["traces/mfae/notes-swap.mfae"];
  assert.deepEqual(pageData([...program, "--notation", "korea"]).trace, pageData(program).trace);
});

test("--from and --to count the steps that are shown", async () => {
  const program = ["traces/fun/factorial.fun", "--notation", "textbook"];
  const run = open([...program, "--from", "25", "--to", "50"]);
  assert.deepEqual([run.first, run.last, run.result.steps], [25, 50, 50]);
  await compare(program, run);
  await view([...program, "--from", "9999"], { ready: ".empty" }, async (page) => {
    assert.equal(await page.textContent("#outcome"), `Finished after ${markdownSteps(program).length - 1} steps.`);
  });
});

test("each step is the course's line, and the last has the answer", () =>
  view(IDENTITY, {}, async (page) => {
    const expected = [
      ["start", "⟨(λx. x) (λy. y), ∅, mt⟩", ["mt"]],
      ["app", "⟨λx. x, ∅, ar(λy. y, ∅, mt)⟩", ["ar(λy. y, ∅, mt)", "mt"]],
      ["arg", "⟨λy. y, ∅, fn(λx. x, ∅, mt)⟩", ["fn(λx. x, ∅, mt)", "mt"]],
      ["call", "⟨x, {x ↦ (λy. y, ∅)}, mt⟩", ["mt"]],
      ["var", "⟨λy. y, ∅, mt⟩", ["mt"]],
    ];
    for (const [step, row] of expected.entries()) {
      await expectStep(page, step);
      const frames = await page.locator("#frames .text").allTextContents();
      assert.deepEqual([await page.textContent("#rule-name"), await page.textContent("#configuration"), frames], row);
      assert.equal(await page.textContent("#position"), `step ${step} of 4`);
      await page.keyboard.press("ArrowRight");
    }
    assert.equal(await page.textContent("#outcome"), "Finished after 4 steps.");
    assert.equal(await page.textContent('[data-id="ρ0"] .label'), "∅");
    await page.keyboard.press("ArrowLeft");
    await page.keyboard.press("ArrowLeft");
    await page.keyboard.press("]");
    await expectStep(page, 3);
    assert.equal(await page.getAttribute("#calls button", "data-goto"), "3");
    await audit(page);
  }));

test("a line shows the output and the error of the hidden steps that end it", () =>
  view(["--notation", "textbook", "--lang", "fun", "-e", "7;; let val x = 1 in x div 0"], {}, async (page) => {
    assert.match(await page.textContent("#output"), /7/);
    await page.keyboard.press("End");
    await page.waitForSelector("#outcome.wrong");
    assert.equal(await page.textContent("#configuration"), "⟨0, {x ↦ 1}, op2(div, 1, mt)⟩");
    assert.equal(await page.textContent(".erring .binding"), "x = 1");
  }));

test("markup in a notation stays text", () =>
  view(["--notation", scratchFile("markup.toml", MARKUP_NOTATION), "-e", "(λx. x) 1"], { step: 1 }, async (page) => {
    assert.equal(await page.textContent("#rule-name"), "<img src=x>");
    assert.match(await page.textContent("#configuration"), /^<\/script><b>λx. x<\/b>.*\/\* guide \*\//);
    assert.equal(await page.locator("img, b").count(), 0);
    assert.match(await page.textContent("#semantics"), /, in the notation markup.toml$/);
  }));
