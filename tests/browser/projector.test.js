// The Projector view of the page and the playground, and a presenter's clicker.

import assert from "node:assert/strict";
import { test } from "node:test";
import { currentStep, drawn, expectStep, outOfSight } from "./harness.js";
import { editorText } from "./playground.js";
import { BANK_ACCOUNT, CROWDED } from "./scenes.js";
import { PRODUCTS } from "./suite.js";

const WIDE = { width: 1280, height: 720 };
const SQUARE = { width: 1024, height: 768 };
const SMALLEST_TYPE = 18;

/** Runs in the page. Steps to the end, and gives what the room sees at each step. */
async function lecture() {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const isWhole = (element) => {
    const own = element.getBoundingClientRect();
    const pane = element.closest(".scroll, .story").getBoundingClientRect();
    return own.height > 0 && own.top >= pane.top && own.bottom <= Math.min(pane.bottom + 1, innerHeight) && own.right <= Math.min(pane.right, innerWidth);
  };
  const sizes = (selector) => all(selector).filter((each) => each.checkVisibility()).map((each) => parseFloat(getComputedStyle(each).fontSize));
  const lines = ".line code, .cm-line";
  const needed = `${lines}, #configuration, #rule-name, #sentence, .env.in-scope:not([data-id="ρ0"]), .cell, .frame`;
  const steps = [];
  for (;;) {
    const { step } = document.body.dataset;
    const { scrollWidth, scrollHeight } = document.documentElement;
    steps.push({
      step,
      cut: all(needed).filter((each) => !isWhole(each)).map((each) => each.textContent),
      page: { width: scrollWidth, height: scrollHeight },
      places: all(".source, .store, .envs, .k").map((pane) => pane.getBoundingClientRect().toJSON()),
      content: Math.min(...sizes(`${lines}, #configuration, #sentence, .binding, .cell .value, .frame .text`)),
      smallest: Math.min(...sizes("#position, main h2, .story *, #diagram .panel *")),
    });
    if (all("#forward")[0].ariaDisabled === "true") return steps;
    all("#forward")[0].click();
    while (document.body.dataset.step === step) await new Promise((done) => setTimeout(done));
  }
}

async function project(page) {
  await page.check("#projector");
  await drawn(page);
}

for (const [product, open] of Object.entries(PRODUCTS)) {
  test(`at every step of a lecture's program, the ${product} shows the whole machine in large type`, () =>
    open(BANK_ACCOUNT, 0, WIDE, async (page) => {
      await project(page);
      for (const [viewport, type] of [[WIDE, 20], [SQUARE, SMALLEST_TYPE]]) {
        await page.setViewportSize(viewport);
        await page.keyboard.press("Home");
        await expectStep(page, 0);
        await drawn(page);
        const steps = await page.evaluate(lecture);
        assert.equal(steps.length, 75);
        assert(steps[0].places.every(({ height }) => height > 90));
        for (const { step, content, smallest, ...seen } of steps) {
          assert.deepEqual({ step, ...seen }, { step, cut: [], page: viewport, places: steps[0].places });
          assert(content >= type && smallest >= SMALLEST_TYPE, `step ${step} has type of ${content} and ${smallest} pixels`);
        }
      }
    }));

  test(`a full pane of the ${product} keeps what the step is about, and counts the rest`, () =>
    open(CROWDED, 1e9, WIDE, async (page) => {
      await project(page);
      assert.deepEqual(await outOfSight(page, ["#source mark.current", ".env.erring", "#frames > :first-child", ".source .left-out", ".envs .left-out"]), []);
      const depth = parseInt(await page.textContent("#depth"));
      assert.equal(await page.textContent(".k .left-out"), `⋮ ${depth - (await page.locator(".frame:visible").count())} more`);

      for (let step = await currentStep(page); (await page.locator(".cell.changed").count()) === 0; ) {
        await page.keyboard.press("PageUp");
        await expectStep(page, --step);
      }
      assert.match(await page.textContent(".cell.changed"), /^a0.*written/);
      assert.deepEqual(await outOfSight(page, [".cell.changed", ".store .left-out"]), []);
      await page.click(".store .left-out");
      assert((await page.locator(".cell:visible").count()) > 50);
    }));
}

test("a clicker steps wherever the focus was left, and does nothing else", () =>
  PRODUCTS.playground(BANK_ACCOUNT, 20, WIDE, async (page) => {
    await project(page);
    const settings = () => page.$$eval("select, [type=checkbox]", (controls) => controls.map((each) => each.checked ?? each.value));
    const before = await settings();
    for (const selector of ["#projector", "#back", "#scrubber", "#lang", "#examples", ".k .scroll", "#envs .label:visible", "#status", ".cm-content"]) {
      for (const [key, step] of [["PageDown", 21], ["PageUp", 20]]) {
        await page.locator(selector).first().focus();
        await page.keyboard.press(key);
        await expectStep(page, step);
      }
    }
    // A clicker's button for a blank screen sends a full stop.
    await page.keyboard.press(".");
    assert.equal(await editorText(page), BANK_ACCOUNT);
    assert.deepEqual(await settings(), before);

    await page.click('[popovertarget="help"]');
    await page.focus("#help");
    await page.keyboard.press("PageDown");
    await page.waitForFunction(() => document.querySelector("#help").scrollTop > 0);
    assert.equal(await currentStep(page), 20);
  }));
