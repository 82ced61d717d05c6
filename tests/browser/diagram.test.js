// What the picture says beyond the configuration: changes, garbage, uses and arrows.

import assert from "node:assert/strict";
import { test } from "node:test";
import { DESKTOP, PHONE, drawn, expectStep, goTo } from "./harness.js";
import { COUNTER, FACTORIAL, SCENES, recursion } from "./scenes.js";
import { view } from "./suite.js";

const CELL = '#cells .cell[data-id="a1"]';

const count = (page, selector) => page.locator(selector).count();
const ids = (page, selector) =>
  page.$$eval(selector, (boxes) =>
    boxes.filter((box) => box.checkVisibility()).map((box) => box.dataset.id),
  );

test("a write stands out for one step", () =>
  view(COUNTER, { step: 30 }, async (page) => {
    assert.deepEqual(await ids(page, "#cells .cell.changed"), ["a1"]);
    await goTo(page, 31);
    assert.deepEqual(await ids(page, "#cells .cell.changed"), []);
  }));

test("what is unreachable is folded away, or else dimmed", () =>
  view(FACTORIAL, { step: 46 }, async (page) => {
    assert.deepEqual(await ids(page, "#envs .env"), ["ρ0", "ρ1", "ρ4"]);
    assert.equal(await page.textContent("#envs .more"), "2 unreachable folded away");
    await page.uncheck("#fold");
    assert.deepEqual(await ids(page, "#envs .env"), ["ρ0", "ρ1", "ρ2", "ρ3", "ρ4"]);
    assert.deepEqual(await ids(page, "#envs .env.dead"), ["ρ2", "ρ3"]);
  }));

test("the environment in which an error happens is not folded away", () =>
  view(["-e", "val f(z) = 1 div z;; f(0);;"], { step: 999 }, async (page) => {
    assert.equal(await page.textContent('.env:has-text("error here") .binding'), "z = 0");
  }));

const panes = (page) => page.$$eval("[data-pane]:not([hidden])", (all) => all.map((pane) => pane.dataset.pane));

test("what a run never has gets no pane", async () => {
  assert.deepEqual(await view(["-e", "1 + 2"], {}, panes), ["term", "output", "k", "envs"]);
  assert.deepEqual(await view(COUNTER, {}, panes), ["term", "calls", "output", "k", "envs", "store", "closures"]);
  assert.deepEqual(await view(["-e", "list(1)", "--scope", "dynamic"], {}, panes), ["output", "k", "envs", "data"]);
});

test("a projector has few panes until the reader chooses others, and only there does Page Down step", () =>
  view(COUNTER, { step: 10 }, async (page) => {
    const typeSize = () => page.$eval("#source code", (code) => parseFloat(getComputedStyle(code).fontSize));
    const usual = await typeSize();
    await page.keyboard.press("PageDown");
    await page.check("#projector");
    assert((await typeSize()) > 1.5 * usual);
    assert.deepEqual(await panes(page), ["k", "envs", "store"]);
    for (const [key, step] of [["PageDown", 11], ["PageDown", 12], ["PageUp", 11]]) {
      await page.keyboard.press(key);
      await expectStep(page, step);
    }
    await page.click("#panes summary");
    await page.check('#panes [value="term"]');
    await page.uncheck('#panes [value="k"]');
    assert.deepEqual(await panes(page), ["term", "envs", "store"]);
  }));

test("a long continuation shows its top, and says that there is more", () =>
  view([...recursion(5000), "--to", "40000"], { step: 40000 }, async (page) => {
    assert((await count(page, "#frames .frame")) < 1000);
    assert((await count(page, "#frames .more")) > 0);
  }));

for (const action of ["hover", "focus"]) {
  test(`${action} on an address lights its uses and draws its arrows`, () =>
    view(COUNTER, { step: 29 }, async (page) => {
      assert.equal(await count(page, ".lit"), 0);
      await page[action](`${CELL} .label`);
      await drawn(page);
      assert.equal(await count(page, `${CELL}.lit`), 1);
      assert.equal(await count(page, '#envs [data-ref="a1"].lit'), 1);
      assert.equal(await count(page, '#frames [data-ref="a1"].lit'), 1);
      assert.equal(await count(page, '[data-ref="a1"]:not(.lit)'), 0);
      assert((await count(page, "#arrows path.arrow")) >= 2);

      await page.mouse.move(0, 0);
      await page.locator(`${CELL} .label`).blur();
      await drawn(page);
      assert.equal(await count(page, ".lit"), 0);
    }));
}

test("pointing at a frame lights its source", () =>
  view(COUNTER, { step: 23 }, async (page) => {
    await page.hover("#frames .frame", { position: { x: 4, y: 4 } });
    await drawn(page);
    assert.equal((await page.locator("#source .lit").allTextContents()).join(""), "!n + 1");
  }));

/** Runs in the page, and gives the texts that some arrow runs through. */
function crossedLabels() {
  const labels = [];
  const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    const node = texts.currentNode;
    if (!node.data.trim() || !node.parentElement.checkVisibility()) continue;
    // On a phone, the diagram scrolls behind these.
    if (node.parentElement.closest(".moves, .story")) continue;
    const range = document.createRange();
    range.selectNodeContents(node);
    for (const rect of range.getClientRects()) labels.push({ node, rect });
  }
  const holds = ({ left, right, top, bottom }, { x, y }) =>
    x > left + 1 && x < right - 1 && y > top + 1 && y < bottom - 1;
  const isClipped = (element, point) =>
    element !== document.body &&
    ((getComputedStyle(element).overflow !== "visible" &&
      !holds(element.getBoundingClientRect(), point)) ||
      isClipped(element.parentElement, point));

  const crossed = new Set();
  for (const arrow of document.querySelectorAll("path.arrow")) {
    const length = arrow.getTotalLength();
    const matrix = arrow.getScreenCTM();
    for (let along = 0; along <= length; along += 3) {
      const point = arrow.getPointAtLength(along).matrixTransform(matrix);
      for (const { node, rect } of labels) {
        if (holds(rect, point) && !isClipped(node.parentElement, point) && !isClipped(arrow, point)) {
          crossed.add(node.data);
        }
      }
    }
  }
  return [...crossed];
}

for (const { name, program, step } of SCENES) {
  test(`no arrow crosses a label: ${name}`, () =>
    view(program, { step }, async (page) => {
      await expectStep(page, step);
      for (const viewport of [DESKTOP, PHONE]) {
        await page.setViewportSize(viewport);
        await drawn(page);
        assert.deepEqual(await page.evaluate(crossedLabels), [], `${viewport.width} wide`);
        const labels = await page.locator("[data-id] button.label").all();
        for (const label of labels.slice(-8)) {
          await label.focus();
          await drawn(page);
          const crossed = await page.evaluate(crossedLabels);
          const where = `${viewport.width} wide, at ${await label.textContent()}`;
          assert.deepEqual({ where, crossed }, { where, crossed: [] });
        }
      }
    }));
}
