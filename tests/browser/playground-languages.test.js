// What the playground does for one language: its colours, and Lambda's two boxes.

import assert from "node:assert/strict";
import { test } from "node:test";
import { GALLERY } from "./gallery.js";
import { DESKTOP, PHONE, SIDEWAYS, SMALL_PHONE, cek, expectStep } from "./harness.js";
import { SETTLED, downloaded, expectText, follow, replaceText } from "./playground.js";
import { play } from "./suite.js";

const REDEX = "λf. λx. (λy. f y) x";
const NORMAL = /: λf\. λx\. f x$/;

const texts = (page, selector) => page.locator(selector).allTextContents();

/** The language, the passing and the two boxes. */
const controls = (page) =>
  page.$$eval("#lang, #passing, #normalize, #letters", (all) => all.map((control) => control.checked ?? control.value));

const COLOURED = [
  {
    lang: "eopl",
    code: "% let\nlet* in-1 = -2 in try raise in-1 catch (e) e",
    keyword: ["let*", "in", "try", "raise", "catch"],
    comment: ["% let"],
    literal: ["-2"],
  },
  {
    lang: "scheme",
    code: '#lang racket\n0 #| a #| if |# if |#\n(struct p (x) #:mutable)\n(match #\\( [#\\; #\\"] [_ (delay #\\space)])',
    keyword: ["struct", "#:mutable", "match", "delay"],
    comment: ["#lang racket", "#| a #| if |# if |#"],
    literal: ["0", "#\\(", "#\\;", '#\\"', "#\\space"],
  },
  {
    lang: "lambda",
    code: "0; {- if */ if -} try /* let\nlet */ raise 1 catch x. x // in",
    keyword: ["try", "raise", "catch"],
    comment: ["{- if */ if -}", "/* let", "let */", "// in"],
    literal: ["0", "1"],
  },
];

for (const { lang, code, ...kinds } of COLOURED) {
  test(`the editor colours ${lang}`, () =>
    play({ lang, code: "1" }, async (page) => {
      await replaceText(page, code);
      await page.locator("#source .keyword").first().waitFor();
      for (const [kind, wanted] of Object.entries(kinds)) assert.deepEqual(await texts(page, `#source .${kind}`), wanted);
    }));
}

test("only Lambda has the boxes, and the editor stays put when they come", () =>
  play({ code: "(+ 1 2)" }, async (page) => {
    assert(await page.isHidden("#lambda-boxes"));
    const { y } = await page.locator("#source").boundingBox();
    await replaceText(page, REDEX);
    await page.waitForSelector("#lambda-boxes");
    assert.equal((await page.locator("#source").boundingBox()).y, y);
    await page.keyboard.type(" (");
    await expectText(page, "#status", /error\[syntax\]/);
    assert(await page.isVisible("#lambda-boxes"));
    await page.selectOption("#lang", "eopl");
    assert(await page.isHidden("#lambda-boxes"));
  }));

test("the boxes never meet the title or My programs, nor leave their pane", () =>
  play({ lang: "lambda", code: REDEX }, async (page) => {
    const isClear = () => {
      const title = document.createRange();
      title.selectNodeContents(document.querySelector("#source-title"));
      const parts = ["#lambda-boxes", ".source", "#recent"].map((selector) => document.querySelector(selector));
      const [boxes, pane, ...others] = [...parts, title].map((part) => part.getBoundingClientRect());
      return boxes.right <= pane.right && others.every((other) => other.right < boxes.left || boxes.right < other.left || other.bottom < boxes.top);
    };
    for (const viewport of [DESKTOP, { width: 900, height: 700 }, SIDEWAYS, PHONE, SMALL_PHONE]) {
      await page.setViewportSize(viewport);
      assert(await page.evaluate(isClear), JSON.stringify(viewport));
    }
  }));

test("Normal form reduces under the λ, by name, and says what the answer is", () =>
  play({ code: REDEX }, async (page) => {
    await page.check("#normalize");
    await expectText(page, "#status .outcome", NORMAL);
    assert.deepEqual(await controls(page), ["lambda", "name", true, false]);
    assert.equal(await page.textContent("#status .hint"), "note: this is the Church numeral 1");
    assert(await page.isHidden("#data-view"));
    await page.uncheck("#normalize");
    await expectText(page, "#status .outcome", /λy/);
    assert.deepEqual(await controls(page), ["lambda", "", false, false]);
  }));

test("another language clears the boxes", () =>
  play({ code: "1 + 2", normalize: 1, letters: 1 }, async (page) => {
    assert.deepEqual(await controls(page), ["lambda", "name", true, true]);
    await page.selectOption("#lang", "fun");
    await page.waitForFunction(() => location.hash.startsWith("#lang=fun&code="));
    assert.deepEqual(await controls(page), ["fun", "", false, false]);
    await expectText(page, "#status", /--> 3$/);
  }));

test("a hint names the Letters box, which mends the program", () =>
  play({ lang: "lambda", code: "(λx.λy.xy) (λz.z) 3" }, async (page) => {
    await expectText(page, "#status", /the Letters box/);
    await page.check("#letters");
    await expectText(page, "#status", /: 3$/);
  }));

test("a link and a saved program keep the boxes, even by value, and an old link clears them", () =>
  play({ code: "1", normalize: 1, letters: 1 }, async (page) => {
    const wanted = ["lambda", "", true, true];
    await replaceText(page, "λfx.(λy.fy)x");
    await page.selectOption("#passing", "");
    await page.click("#share");
    await expectText(page, "#notice", /copied/);
    const link = await page.evaluate(() => navigator.clipboard.readText());
    assert.match(link, /#lang=lambda&passing=value&normalize=1&letters=1&code=/);
    for (const address of [link, link.split("#")[0]]) {
      await page.goto("about:blank");
      await page.goto(address);
      await page.waitForSelector(SETTLED);
      assert.deepEqual(await controls(page), wanted);
      await expectText(page, "#status .outcome", NORMAL);
    }
    await follow(page, { lang: "lambda", code: REDEX });
    assert.deepEqual(await controls(page), ["lambda", "", false, false]);
  }, { permissions: ["clipboard-read", "clipboard-write"] }));

test("Download and Compare follow the boxes", () =>
  play({ code: "λfx.(λy.fy)x", normalize: 1, letters: 1 }, async (page) => {
    const words = ["--normalize", "--letters", "--format", "json", "-e", "λfx.(λy.fy)x"];
    assert.equal(await downloaded(page, "json"), cek(["trace", ...words]).stdout);
    const { rows } = JSON.parse(cek(["compare", ...words]).stdout);
    await page.click("#compare");
    await page.waitForSelector("#rows tr");
    assert.deepEqual(await texts(page, "#rows td:nth-child(4)"), rows.map(({ steps }) => `${steps}`));
    await page.getByRole("button", { name: /lexical scope, by value/ }).click();
    await expectText(page, "#status", new RegExp(`after ${rows.find(({ passing }) => passing === "value").steps} steps`));
    assert.deepEqual(await controls(page), ["lambda", "", true, true]);
  }));

test("Practice marks a step under a λ, keeps the note back, and has a score for each setting", () =>
  play({ code: REDEX, normalize: 1, passing: "need", step: 1, practice: 1 }, async (page) => {
    await page.locator("#choices").getByRole("button", { name: "under", exact: true }).click();
    await expectStep(page, 2);
    await expectText(page, "#score", /1 of 1/);
    assert.doesNotMatch(await page.textContent("#status"), /Church/);
    await page.uncheck("#normalize");
    await expectStep(page, 0);
    await page.waitForFunction(() => !document.querySelector("#score").textContent.includes("1 of 1"));
  }));

test("an example whose trace is stored with --normalize opens with the box ticked, and the next without", () =>
  play({ code: "1" }, async (page) => {
    const [file] = GALLERY.find((words) => words.includes("--normalize"));
    await page.selectOption("#examples", file.replace("traces/", ""));
    assert.deepEqual((await controls(page)).slice(0, 3), ["lambda", "name", true]);
    await expectText(page, "#status", /^Finishes/);
    await page.selectOption("#examples", "lambda/identity.lam");
    assert.deepEqual((await controls(page)).slice(1), ["", false, false]);
  }));
