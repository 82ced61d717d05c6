// The playground never loses a program that its user typed.

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { audit } from "./audit.js";
import { launch } from "./harness.js";
import { PLAYGROUND, SETTLED, editorText, expectText, follow, hashOf, replaceText } from "./playground.js";

const MINE = "(define mine 40) (+ mine 2)";
const OTHER = "(define other 5) (* other 3)";
const SHARED = { lang: "fun", code: "100 + 1" };

let browser;
before(async () => (browser = await launch()));
after(() => browser?.close());

/** Gives `use` a tab, and a way to open more tabs that share its storage. */
async function withTabs(use) {
  const context = await browser.newContext({ reducedMotion: "reduce" });
  context.setDefaultTimeout(10_000);
  const thrown = [];
  context.on("weberror", (error) => thrown.push(error.error().stack));
  const newTab = async (link) => {
    const page = await context.newPage();
    await page.goto(pathToFileURL(PLAYGROUND).href + hashOf(link));
    await page.waitForSelector(SETTLED);
    return page;
  };
  try {
    await use(await newTab(), newTab);
  } finally {
    await context.close();
    assert.deepEqual(thrown, []);
  }
}

async function reload(page) {
  await page.reload();
  await page.waitForSelector(SETTLED);
}

async function listed(page) {
  await page.click("#recent");
  const texts = await page.locator("#program-list code").allTextContents();
  await page.click("#programs [data-closes]");
  return texts;
}

test("a typed program outlasts an example, a link, a change of scope and a reload", () =>
  withTabs(async (page) => {
    await replaceText(page, MINE);
    await page.selectOption("#passing", "need");
    await page.selectOption("#examples", "fae/lazy.lfae");
    await expectText(page, "#notice", /My programs/);
    await page.selectOption("#scope", "dynamic");
    await follow(page, SHARED);
    await page.selectOption("#passing", "name");
    await reload(page);
    assert.deepEqual(await listed(page), [MINE]);
    await page.click("#recent");
    await audit(page);
    await page.click("#program-list .open");
    await expectText(page, "#status", /: 42$/);
    assert.deepEqual([await page.inputValue("#scope"), await page.inputValue("#passing")], ["", "need"]);
  }));

test("the bare address opens the latest typed program, whatever the tab last showed", () =>
  withTabs(async (page) => {
    await replaceText(page, MINE);
    await follow(page, SHARED);
    await page.selectOption("#scope", "dynamic");
    await page.goto(page.url().split("#")[0]);
    await expectText(page, "#status", /: 42$/);
  }));

test("after a reload, undo brings it back with its language, and stops there", () =>
  withTabs(async (page) => {
    await replaceText(page, MINE);
    await follow(page, SHARED);
    await reload(page);
    await page.focus(".cm-content");
    await page.keyboard.press("ControlOrMeta+z");
    await page.keyboard.press("ControlOrMeta+z");
    await expectText(page, "#status", /: 42$/);
    await page.keyboard.press("ControlOrMeta+Shift+Z");
    await expectText(page, "#status", / 101$/);
    assert.deepEqual(await listed(page), [MINE]);
  }));

test("small edits change one program, and pasting over it or rubbing it out keeps it", () =>
  withTabs(async (page) => {
    await replaceText(page, "(");
    await page.keyboard.type(`${MINE.slice(1)}xy`);
    await page.keyboard.press("Backspace");
    await page.keyboard.press("Backspace");
    await replaceText(page, OTHER);
    await page.keyboard.type(" 7");
    for (let left = OTHER.length + 2; left > 0; left--) await page.keyboard.press("Backspace");
    assert.deepEqual(await listed(page), [`${OTHER} 7`, MINE]);
  }));

test("two tabs keep their own versions, and each reloads its own", () =>
  withTabs(async (first, newTab) => {
    await replaceText(first, MINE);
    const second = await newTab();
    assert.equal(await editorText(second), MINE);
    await second.focus(".cm-content");
    await second.keyboard.insertText("2 ");
    await first.keyboard.insertText(" 1");
    await second.keyboard.insertText("3 ");
    await expectText(first, "#status", /: 1$/);
    await reload(first);
    assert.equal(await editorText(first), `${MINE} 1`);
    assert.deepEqual(new Set(await listed(await newTab())), new Set([`${MINE} 1`, `2 3 ${MINE}`]));
  }));

test("the latest 50 are kept, and no number of examples pushes one out", () =>
  withTabs(async (page) => {
    const programs = Array.from({ length: 52 }, (_, count) => `(+ 1000 ${count})`);
    for (const code of programs) await replaceText(page, code);
    for (const file of await page.$$eval("#examples optgroup option", (all) => all.slice(0, 5).map(({ value }) => value))) {
      await page.selectOption("#examples", file);
      await page.selectOption("#scope", "dynamic");
    }
    assert.deepEqual(await listed(page), programs.slice(2).reverse());
  }));

test("a program can be deleted, and restored while the list is open", () =>
  withTabs(async (page) => {
    for (const code of [MINE, OTHER]) await replaceText(page, code);
    await page.click("#recent");
    for (const row of [0, 1, 1]) await page.locator("#program-list .delete").nth(row).click();
    await reload(page);
    assert.deepEqual(await listed(page), [MINE]);
  }));

test("a full storage is reported, and costs no saved program", () =>
  withTabs(async (page) => {
    await replaceText(page, MINE);
    await page.evaluate(() => {
      for (let size = 1 << 23; size >= 1; size >>= 1) {
        try {
          localStorage.setItem(`filler ${size}`, "x".repeat(size));
        } catch {
          // A smaller piece may still fit.
        }
      }
    });
    await replaceText(page, OTHER);
    await expectText(page, "#notice", /not saved: the browser's storage is full/);
    await expectText(page, "#status", /: 15$/);
    assert.deepEqual(await listed(page), [OTHER, MINE]);
  }));

test("the one program of an older playground is taken over, and a damaged record is passed over", () =>
  withTabs(async (page, newTab) => {
    await page.evaluate((hash) => {
      const key = `cek playground ${location.pathname}`;
      localStorage.setItem(key, hash);
      for (const [id, record] of ["{", "null", '{"program":{"code":1}}'].entries()) localStorage.setItem(`${key} program ${id}`, record);
    }, hashOf({ code: MINE }));
    await newTab();
    assert.deepEqual(await listed(await newTab()), [MINE]);
  }));
