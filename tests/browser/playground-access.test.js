// The playground in every colour scheme, on a phone, and from the keyboard.

import assert from "node:assert/strict";
import { test } from "node:test";
import { audit } from "./audit.js";
import { PHONE, expectStep } from "./harness.js";
import { play } from "./suite.js";

const PROGRAM = { lang: "scheme", code: "; Doubling\n(define (twice x) (set! x (* 2 x)) (list x))\n(twice (begin (display 1) 2))", step: 20 };

const STATES = [
  { name: "a step", link: PROGRAM },
  { name: "a syntax error", link: { lang: "fun", code: "if 1 == 2" } },
  { name: "a normal form", link: { code: "λf. λx. (λy. f y) x", normalize: 1, step: 8 } },
  { name: "practice", link: { ...PROGRAM, practice: 1 }, click: "#choices button", shown: "#verdict strong" },
  { name: "the comparison", link: PROGRAM, click: "#compare", shown: "#rows tr" },
  { name: "the help", link: PROGRAM, click: '[popovertarget="help"]' },
  { name: "a projector", link: PROGRAM, click: "#projector" },
];

for (const { name, link, click, shown = "body" } of STATES) {
  test(`axe-core finds nothing, and it fits a phone: ${name}`, () =>
    play(link, async (page) => {
      if (click) await page.locator(click).first().click();
      await page.waitForSelector(shown);
      await audit(page);
      assert((await page.evaluate(() => document.documentElement.scrollWidth)) <= PHONE.width);
    }));
}

test("the editor keeps the arrows, and lets go of Tab and Escape", () =>
  play(PROGRAM, async (page) => {
    await page.focus(".cm-content");
    await page.keyboard.press("ArrowRight");
    await page.keyboard.press("Escape");
    await page.keyboard.press("ArrowLeft");
    await expectStep(page, 19);
    await page.focus(".cm-content");
    await page.keyboard.press("Tab");
    assert.equal(await page.evaluate(() => document.activeElement.id), "status");
  }));
