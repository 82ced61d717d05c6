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

test("what is unreachable is dimmed, and folds away", () =>
  view(FACTORIAL, { step: 46 }, async (page) => {
    const all = await ids(page, "#envs .env");
    assert.deepEqual(await ids(page, "#envs .env.dead"), ["ρ2", "ρ3"]);
    await page.check("#fold");
    assert.deepEqual(
      await ids(page, "#envs .env"),
      all.filter((id) => id !== "ρ2" && id !== "ρ3"),
    );
    await page.uncheck("#fold");
    assert.deepEqual(await ids(page, "#envs .env"), all);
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
  for (const arrow of document.querySelectorAll("#arrows path.arrow")) {
    const [length, matrix] = [arrow.getTotalLength(), arrow.getScreenCTM()];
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
