// A short tour of the page and the playground, in Chromium, Firefox and WebKit.

import assert from "node:assert/strict";
import { after, before, beforeEach, describe, test } from "node:test";
import { pathToFileURL } from "node:url";
import { eventually } from "./drivers.js";
import { LAPTOP, SIDEWAYS, writePage } from "./harness.js";
import { PLAYGROUND, hashOf } from "./playground.js";
import { scheme } from "./scenes.js";
import { ENGINES } from "./tab.js";

const LIST = "(define xs (list 1 2))\n(define (bump! p) (set-car! p 7) (display p))\n(bump! xs)\n(+ 1 xs)";

for (const [engine, openTab] of Object.entries(ENGINES)) {
  describe(engine, () => {
    let tab;
    before(async () => (tab = await openTab()));
    beforeEach(async () => {
      await tab.open("about:blank");
      await tab.resize(LAPTOP);
    });
    after(() => tab?.close());

    const text = (selector) => tab.evaluate((selector) => [...document.querySelectorAll(selector)].map((each) => each.textContent).join("\n"), selector);
    const expectText = (selector, pattern) => eventually(async () => assert.match(await text(selector), pattern));
    const box = (selector) => tab.evaluate((selector) => document.querySelector(selector).getBoundingClientRect().toJSON(), selector);
    const expectShown = (selector, isShown) => eventually(async () => assert.equal((await box(selector)).height > 0, isShown, selector));
    const style = (selector, property) => tab.evaluate(([selector, property]) => getComputedStyle(document.querySelector(selector))[property], [selector, property]);

    async function play(link) {
      await tab.open(pathToFileURL(PLAYGROUND).href + hashOf(link));
      await expectText("#status", /Finishes|error/);
    }

    async function stepToTheError() {
      await expectText("#position", /^step 0 of/);
      await tab.click("#forward");
      await expectText("#position", /^step 1 of/);
      await tab.press("ArrowRight");
      await expectText("#position", /^step 2 of/);
      await tab.press("End");
      await expectText("#outcome", /^error\[wrong-type\]/);
      await expectText("#output", /^\(7 2\)$/);
      await expectText("#data .names", /xs/);
      await expectText("#source mark.wrong", /xs/);
      await expectShown("#arrows .arrow", true);
      assert.equal(await tab.evaluate(() => document.querySelector("#forward").getAttribute("aria-disabled")), "true");
      assert.equal(await text(".failure"), "");
    }

    async function switchTheme() {
      const [ink, paper] = [await style("body", "color"), await style("body", "backgroundColor")];
      await tab.click("#theme");
      assert.notEqual(await style("body", "color"), ink);
      assert.notEqual(await style("body", "backgroundColor"), paper);
    }

    test("the page steps, draws its panes and changes its theme", async () => {
      await tab.open(pathToFileURL(writePage(scheme(LIST))).href);
      await stepToTheError();
      await switchTheme();
    });

    test("so does the playground", async () => {
      await play({ lang: "scheme", code: LIST, step: 0 });
      await stepToTheError();
      await switchTheme();
    });

    test("what is typed is run, and is still there on the next visit", async () => {
      await play({ lang: "fun", code: "1" });
      await tab.click(".cm-content");
      await tab.press("Control", "a");
      for (const key of "50-8") await tab.press(key);
      await expectText("#status .answer", /^--> 42$/);
      await tab.open("about:blank");
      await play();
      await expectText(".cm-line", /^50-8$/);
    });

    test("deep recursion and deep nesting fit the engine's stack", async () => {
      const nested = `${"(+ 1 ".repeat(250)}(sum 50000)${")".repeat(250)}`;
      await play({ lang: "scheme", code: `(define (sum n) (if (= n 0) 0 (+ n (sum (- n 1))))) ${nested}` });
      await expectText("#status .answer", new RegExp(`^${(50_000 * 50_001) / 2 + 250}$`));
    });

    test("Help and Compare open and close", async () => {
      await play({ lang: "scheme", code: "(let ((x 1)) (let ((f (lambda () x))) (let ((x 2)) (f))))" });
      await expectShown("#help", false);
      await tab.click('.actions > [popovertarget="help"]');
      await expectShown("#help", true);
      await tab.press("Escape");
      await expectShown("#help", false);
      await tab.click("#compare");
      await expectText("#rows td:nth-child(3)", /^(1\n){4}2\n2\n2\n2$/);
      await tab.click("#comparison .asking button");
      await expectShown("#comparison", false);
    });

    test("a projector has the source over the store, beside the environments over the continuation", async () => {
      await play({ lang: "scheme", code: LIST });
      await tab.click("#projector");
      await eventually(async () => {
        const [source, store, envs, k] = [await box(".source"), await box(".store"), await box(".envs"), await box(".k")];
        assert(source.bottom <= store.top + 1 && envs.bottom <= k.top + 1 && store.right < k.left);
        assert(k.right <= LAPTOP.width && k.bottom <= LAPTOP.height && [source, store, envs, k].every(({ height }) => height > 90));
        assert.equal(await text(".source .left-out"), "");
      });
    });

    test("the controls and the environments share a laptop's screen, and a phone's", async () => {
      await play({ lang: "scheme", code: LIST });
      for (const size of [LAPTOP, SIDEWAYS]) {
        await tab.resize(size);
        for (const selector of ["#forward", "#source", ".story", ".envs"]) {
          await eventually(async () => {
            const { top, bottom, right } = await box(selector);
            assert(top >= 0 && bottom <= size.height && right <= size.width, `${selector} is from ${top} to ${bottom} of ${size.height}`);
          });
        }
        assert((await box(".envs")).height >= 160);
      }
    });
  });
}
