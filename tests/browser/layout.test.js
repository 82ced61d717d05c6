// Every screen of the page and the playground, on a laptop and on a phone held either way.

import assert from "node:assert/strict";
import { test } from "node:test";
import { LAPTOP, PHONE, SIDEWAYS, drawn, expectStep, outOfSight } from "./harness.js";
import { PRODUCTS, play } from "./suite.js";

const SIZES = { "a laptop": LAPTOP, "a phone held sideways": SIDEWAYS, "a phone": PHONE };

/** It has a use for every pane. */
const COUNTER = `(define (make-counter)
  (let ((n 0))
    (lambda () (set! n (+ n 1)) n)))
(define tick (make-counter))
(define xs (list 1 2 3))
(define (bump! p)
  (set-car! p (tick))
  (display p))
(bump! xs)
(bump! (cdr xs))`;
const STEP = 70;

/** The lines of text that each pane must have room for, and the characters across. */
const LINES = { source: 7, k: 6, envs: 8, store: 4, closures: 4, data: 5, calls: 3, output: 2, term: 2 };
const CHARACTERS = 16;

/** The smallest side of a button, by WCAG 2.2. */
const TARGET_PIXELS = 24;

async function expectNoSidewaysScroll(page, selector = "html") {
  assert.equal(await page.$eval(selector, (element) => element.scrollWidth - element.clientWidth), 0);
}

async function expectRoomyPanes(page, wanted = LINES) {
  for (const [pane, lines] of Object.entries(wanted)) {
    const room = await page.$eval(`.${pane} .scroll`, (element) => {
      const size = parseFloat(getComputedStyle(document.documentElement).fontSize);
      return { lines: element.clientHeight / (1.4 * size), characters: element.clientWidth / (0.6 * size) };
    });
    assert(room.lines >= lines && room.characters >= CHARACTERS, `${pane} has room for ${JSON.stringify(room)}`);
  }
}

function panePlaces(page) {
  return page.$$eval("main .scroll", (panes) => panes.map((pane) => Math.round(pane.getBoundingClientRect().top)));
}

for (const [size, viewport] of Object.entries(SIZES)) {
  for (const [product, open] of Object.entries(PRODUCTS)) {
    test(`on ${size}, no pane of the ${product} is crushed, and each is seen with the controls and the story`, () =>
      open(COUNTER, STEP, viewport, async (page) => {
        await expectStep(page, STEP);
        await expectRoomyPanes(page);
        await expectNoSidewaysScroll(page);
        const always = ["#back", "#forward", "#play", ".plot", "#position", ".story"];
        assert.deepEqual(await outOfSight(page, [...always, "#source", ".k .scroll"]), []);
        for (const pane of Object.keys(LINES)) {
          if (viewport !== LAPTOP) await page.$eval(`.${pane}`, (element) => element.scrollIntoView({ block: "center" }));
          assert.deepEqual(await outOfSight(page, [...always, `.${pane} .scroll`]), [], pane);
          if (viewport === SIDEWAYS) assert.deepEqual(await outOfSight(page, ["#source"]), [], pane);
        }
        for (const button of await page.locator(".buttons button").all()) {
          const { width, height } = await button.boundingBox();
          assert(Math.min(width, height) >= TARGET_PIXELS && (await button.evaluate((each) => each.scrollWidth <= each.clientWidth)));
        }
      }));

    test(`on ${size}, a step does not move the panes of the ${product}`, () =>
      open(COUNTER, STEP, viewport, async (page) => {
        await expectStep(page, STEP);
        const places = await panePlaces(page);
        for (let step = STEP + 1; step < STEP + 10; step++) {
          await page.click("#forward");
          await expectStep(page, step);
          assert.deepEqual(await panePlaces(page), places, `step ${step}`);
        }
      }));

    test(`on ${size}, an error leaves the panes of the ${product} their room`, () =>
      open(`${COUNTER}\n(bump! 'oops)`, 1e9, viewport, async (page) => {
        await page.waitForSelector("#outcome.wrong");
        await expectRoomyPanes(page);
        await expectNoSidewaysScroll(page);
        assert.deepEqual(await outOfSight(page, ["#back", "#outcome", "#source"]), []);
      }));
  }

  for (const [button, sheet, ready] of [["Compare", "#comparison", "#rows tr"], ["Help", "#help", "#help"]]) {
    test(`on ${size}, ${button} fits the screen`, () =>
      PRODUCTS.playground(COUNTER, STEP, viewport, async (page) => {
        await page.getByRole("button", { name: button, exact: true }).click();
        await page.waitForSelector(ready);
        await drawn(page);
        assert.deepEqual(await outOfSight(page, [sheet, `${sheet} h2`]), []);
        await expectNoSidewaysScroll(page, sheet);
      }));
  }
}

test("on a laptop, Practice shows its question with the step and the environments", () =>
  play({ lang: "scheme", code: COUNTER, step: STEP, practice: 1 }, async (page) => {
    await page.waitForSelector("#choices button");
    assert.deepEqual(await outOfSight(page, ["#practice", ".story", "#source", ".envs .scroll"]), []);
    await expectRoomyPanes(page, { source: LINES.source, k: LINES.k, envs: LINES.envs });
  }, { viewport: LAPTOP }));
