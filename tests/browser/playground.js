// Opens the playground that `web/build` has written, and uses it as a visitor does.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { TARGET, visit } from "./harness.js";

export const PLAYGROUND = join(TARGET, "playground.html");
export const SETTLED = 'body:is([data-state="ready"], [data-state="failed"])';

/** `link` has the keys of a link, or is its text. */
export function hashOf(link) {
  if (typeof link !== "object") return link ?? "";
  return `#${Object.entries(link).map(([key, value]) => `${key}=${encodeURIComponent(value)}`).join("&")}`;
}

export function visitPlayground(browser, link, options, use) {
  assert(existsSync(PLAYGROUND), `there is no ${PLAYGROUND}: run web/build`);
  return visit(browser, PLAYGROUND, { hash: hashOf(link), ready: SETTLED, ...options }, use);
}

/** Follows a link in a page that is open, and waits until `state` holds. */
export async function follow(page, link, state = SETTLED) {
  await page.evaluate((hash) => {
    document.body.dataset.state = "";
    location.hash = hash;
  }, hashOf(link));
  await page.waitForSelector(state, { state: "attached", timeout: 60_000 });
}

export async function replaceText(page, text) {
  await page.focus(".cm-content");
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

export function editorText(page) {
  return page.$$eval(".cm-line", (lines) => lines.map((line) => line.textContent).join("\n"));
}

/** Waits for the element to say what `pattern` matches. */
export async function expectText(page, selector, pattern) {
  const element = page.locator(selector);
  await element.filter({ hasText: pattern }).waitFor({ state: "attached" }).catch(async () => assert.match(await element.textContent(), pattern));
}

export async function downloaded(page, format) {
  const saving = page.waitForEvent("download", { timeout: 60_000 });
  await page.click('[popovertarget="download"]');
  await page.click(`[data-format="${format}"]`);
  return readFileSync(await (await saving).path(), "utf8");
}
