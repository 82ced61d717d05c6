// Notations in the playground: the menu, one's own file, links, Compare and downloads.

import assert from "node:assert/strict";
import { test } from "node:test";
import { audit } from "./audit.js";
import { PHONE, cek, expectStep, scratchFile } from "./harness.js";
import { MARKUP_NOTATION } from "./notations.js";
import { SETTLED, downloaded, expectText, follow } from "./playground.js";
import { play } from "./suite.js";

const IDENTITY = { lang: "lambda", code: "(λx. x) (λy. y)" };
const DONE = 'extends = "textbook"\n[k]\nempty = "done"\n';

test("the menu keeps the reader's place, and the choice outlasts a reload and an example", () =>
  play({ ...IDENTITY, step: 5 }, async (page) => {
    await page.selectOption("#notation", "textbook");
    await expectText(page, "#configuration", /^⟨x, \{x ↦ \(λy. y, ∅\)\}, mt⟩$/);
    await expectStep(page, 3);
    await expectText(page, "#status", /^Finishes after 4 steps/);
    await page.waitForURL(/#lang=lambda&notation=textbook&code=.*&step=3$/);
    await page.reload();
    await expectText(page, "#position", /^step 3 of 4$/);
    await page.selectOption("#notation", "");
    await expectText(page, "#position", /^step 5 of 6$/);
    await page.selectOption("#notation", "korea");
    await page.selectOption("#examples", "mfae/notes-swap.mfae");
    await expectText(page, "#configuration", /^⟨\(∅ ⊢ var f /);
  }));

test("the keys of a link stay as they are", () =>
  play("#notation=textbook&code=(%CE%BBx.%20x)%20(%CE%BBy.%20y)&step=1", async (page) => {
    await expectText(page, "#configuration", /^⟨λx. x, ∅, ar\(λy. y, ∅, mt\)⟩$/);
    await follow(page, "#notation-text=extends%3D%22textbook%22%0Ak.empty%3D%22done%22&code=(%CE%BBx.%20x)%20(%CE%BBy.%20y)&step=1");
    await expectText(page, "#configuration", /^⟨λx. x, ∅, ar\(λy. y, ∅, done\)⟩$/);
    await follow(page, { ...IDENTITY, step: 1 });
    await expectText(page, "#configuration", /^⟨λx. x, ρ0, .* : Show⟩$/);
    await follow(page, { ...IDENTITY, notation: "cambridge" });
    await expectText(page, "#status", /cambridge is no notation.*textbook/);
  }));

test("one's own notation is typed, mended, and carried by the link", () =>
  play({ ...IDENTITY, notation: "textbook", step: 3 }, async (page) => {
    await page.selectOption("#notation", "own");
    assert.equal(await page.inputValue("#notation-text"), cek(["notations", "textbook"]).stdout);
    await page.fill("#notation-text", '[state]\neval = "⟨$expr, $evn, $k⟩"');
    await expectText(page, "#notation-status", /^error\[input\] at 2:17: .*\$evn.*\$env/);
    await expectText(page, "#status", /^error\[input\] in the notation at 2:17/);
    assert.equal(await page.locator(".cm-lintRange").count(), 0);
    await audit(page);
    assert((await page.evaluate(() => document.documentElement.scrollWidth)) <= PHONE.width);
    await page.click("#notation-status button");
    assert.equal(await page.$eval("#notation-text", (field) => field.value.slice(field.selectionStart, field.selectionEnd)), "$evn");

    await page.fill("#notation-text", '[state]\neval = "⟨$expr, $k⟩"');
    await expectText(page, "#notation-status", /^warning at 2:/);
    await page.fill("#notation-text", DONE);
    await expectText(page, "#notation-preview", /^⟨x, \{x ↦ \(λy. y, ∅\)\}, done⟩$/);
    await page.waitForURL(/notation-text=.*done.*&step=3$/);
    await page.reload();
    await page.waitForSelector(SETTLED);
    await page.click("#edit-notation");
    assert.equal(await page.inputValue("#notation-text"), DONE);
  }));

test("a file is dropped or loaded, and its markup stays text", () =>
  play({ ...IDENTITY, step: 1 }, async (page) => {
    const dataTransfer = await page.evaluateHandle((text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], "course.toml"));
      return transfer;
    }, DONE);
    await page.dispatchEvent(".cm-content", "drop", { dataTransfer });
    await expectText(page, "#configuration", /^⟨λx. x, ∅, ar\(λy. y, ∅, done\)⟩$/);
    await page.setInputFiles("#notation-picker", scratchFile("large.toml", "#".repeat(70_000)));
    await expectText(page, "#notation-status", /large.toml: it is larger than 64 KiB/);
    await page.setInputFiles("#notation-picker", scratchFile("markup.toml", MARKUP_NOTATION));
    await expectText(page, "#notation-preview", /^<\/script><b>λx. x<\/b>/);
    assert.equal(await page.locator("img, b").count(), 0);
  }));

test("downloads and Compare follow the notation, but for JSON", () =>
  play({ ...IDENTITY, notation: "textbook" }, async (page) => {
    const trace = (...flags) => cek(["trace", "--lang", "lambda", "-e", IDENTITY.code, ...flags]).stdout;
    assert.equal(await downloaded(page, "markdown"), trace("--format", "markdown", "--notation", "textbook"));
    assert.deepEqual(JSON.parse(await downloaded(page, "json")).steps, JSON.parse(trace("--format", "json")).steps);
    await page.click("#compare");
    assert.equal(await page.locator("#rows .count").first().textContent(), "4");
    await page.locator("#rows button").first().click();
    assert.equal(await page.inputValue("#notation"), "textbook");
  }));
