// A step of the page and the playground on paper.

import assert from "node:assert/strict";
import { test } from "node:test";
import { DESKTOP, drawn, printed } from "./harness.js";
import { CROWDED } from "./scenes.js";
import { PRODUCTS } from "./suite.js";

/** The step's line of the program, its error, its environment, its top frame, and a count of what is left out. */
const NEEDED = [/set-box! oldest/, /error\[wrong-type\]/, /error here/, /n = 0/, /\(car □\)/, /Store/, /\d+ more/];

const SHEETS = [
  { isProjected: false, paper: { format: "A4" } },
  { isProjected: true, paper: { format: "Letter", landscape: true } },
];

for (const [product, open] of Object.entries(PRODUCTS)) {
  test(`a crowded step of the ${product} takes one sheet, and leaves the screen as it was`, () =>
    open(CROWDED, 1e9, DESKTOP, async (page) => {
      const screen = async () => {
        await drawn(page);
        return page.$$eval("main section, .box", (parts) => parts.map((part) => `${part.offsetWidth}×${part.offsetHeight}`));
      };
      for (const { isProjected, paper } of SHEETS) {
        await page.setChecked("#projector", isProjected);
        const before = await screen();
        const { sheets, text } = await printed(page, paper);
        assert.equal(sheets, 1);
        for (const pattern of NEEDED) assert.match(text, pattern);
        assert.deepEqual(await screen(), before);
      }
    }));
}
