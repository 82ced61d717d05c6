// The playground's environment diagram.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { audit } from "./audit.js";
import { cek, outOfSight, printed } from "./harness.js";
import { expectText, replaceText } from "./playground.js";
import { scheme } from "./scenes.js";
import { play, view } from "./suite.js";

const FACT = "(define (fact n)\n  (if (= n 0) 1 (* n (fact (- n 1)))))\n(fact 3)";
const DEEPEST = { lang: "scheme", code: FACT, step: 64 };

const draw = (...flags) => cek(["draw", "--lang", "scheme", "-e", FACT, ...flags]).stdout;
const labels = (page) => page.locator("#figure-view text").allTextContents();
const drawnAt = (page, step) => page.waitForSelector(`#figure-view[data-shows="${step}"]`);

async function open(page, step) {
  await page.click("#draw");
  await drawnAt(page, step);
}

test("the diagram follows the steps, the garbage and the program", () =>
  play(DEEPEST, async (page) => {
    const frames = async () => (await labels(page)).filter((label) => label === "n:").length;
    await open(page, 64);
    assert.equal(await frames(), 4);
    assert(await page.locator("#envs").isHidden());
    await page.keyboard.press("ArrowLeft");
    await drawnAt(page, 63);
    assert.equal(await frames(), 3);
    await page.keyboard.press("End");
    await drawnAt(page, 75);
    assert.equal(await frames(), 0);
    await page.click("#fold");
    await expectText(page, "#figure-view", /ρ5/);
    assert.equal(await frames(), 4);

    await replaceText(page, '(define s "</text><script>alert")');
    await expectText(page, "#status", /steps/);
    await page.click("#last");
    await expectText(page, "#figure-view", /"<\/text><script>alert"/);
    await audit(page);
    await page.click("#draw");
    assert(await page.locator("#envs").isVisible());
  }));

test("what it saves and copies is what the command draws", () =>
  play(DEEPEST, async (page) => {
    await open(page, 64);
    const saving = page.waitForEvent("download");
    await page.click("#save-svg");
    const saved = await saving;
    assert.equal(saved.suggestedFilename(), "step-64.svg");
    assert.equal(readFileSync(await saved.path(), "utf8"), draw("--step", "64"));

    await page.click("#copy-tikz");
    await expectText(page, "#notice", /copied/);
    const [, body] = draw("--step", "64", "--format", "tikz").split(/\\(?:begin|end)\{document\}\n/);
    assert.equal(await page.evaluate(() => navigator.clipboard.readText()), body);
  }, { permissions: ["clipboard-read", "clipboard-write"] }));

test("it is all in view on a projector, and on one sheet", () =>
  play(DEEPEST, async (page) => {
    await open(page, 64);
    await page.click("#projector");
    for (const viewport of [{ width: 1280, height: 720 }, { width: 1024, height: 768 }]) {
      await page.setViewportSize(viewport);
      assert.deepEqual(await outOfSight(page, ["#figure-view svg", "#configuration"]), []);
    }
    await page.keyboard.press("PageDown");
    await drawnAt(page, 65);
    const { sheets, text } = await printed(page, { format: "A4" });
    assert.equal(sheets, 1);
    assert.match(text, /fact#1[^]*step 65: if/);
  }));

test("a page has no machine to draw with, and does not offer to", () =>
  view(scheme(FACT), {}, async (page) => assert.equal(await page.locator("#draw, #figure").count(), 0)));
