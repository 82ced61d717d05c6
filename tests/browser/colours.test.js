// Light and dark, by the system's choice and by the reader's, in a browser that has no `light-dark()`.

import assert from "node:assert/strict";
import { test } from "node:test";
import { COUNTER } from "./scenes.js";
import { play, view } from "./suite.js";

const PRODUCTS = {
  page: { open: (options, use) => view(COUNTER, options, use), inks: ["#configuration", "#rule-name"] },
  playground: {
    open: (options, use) => play({ lang: "scheme", code: "(define x 1)" }, use, options),
    inks: ["#configuration", "#rule-name", ".keyword", ".literal"],
  },
};

/** A browser treats a function that it lacks like any other unknown name. */
function forgetLightDark() {
  for (const style of document.querySelectorAll("style")) style.textContent = style.textContent.replaceAll("light-dark(", "unknown(");
}

function shade(page, selector, property) {
  return page.$eval(selector, (element, property) => {
    const [red, green, blue, alpha = 1] = getComputedStyle(element)[property].match(/[\d.]+/g).map(Number);
    if (alpha < 1) return "transparent";
    return red + green + blue > 3 * 128 ? "light" : "dark";
  }, property);
}

const opposite = (theme) => (theme === "dark" ? "light" : "dark");

async function expectTheme(page, inks, theme) {
  assert.equal(await shade(page, ".story", "backgroundColor"), theme);
  for (const ink of inks) assert.equal(await shade(page, ink, "color"), opposite(theme), ink);
}

for (const [product, { open, inks }] of Object.entries(PRODUCTS)) {
  for (const colorScheme of ["light", "dark"]) {
    test(`the ${product} follows a ${colorScheme} system, then the reader, and prints light`, () =>
      open({ colorScheme }, async (page) => {
        await page.evaluate(forgetLightDark);
        await expectTheme(page, inks, colorScheme);
        for (const theme of [opposite(colorScheme), colorScheme]) {
          await page.click("#theme");
          await expectTheme(page, inks, theme);
          await page.emulateMedia({ media: "print" });
          await expectTheme(page, inks, "light");
          await page.emulateMedia({ media: "screen" });
        }
      }));
  }
}
