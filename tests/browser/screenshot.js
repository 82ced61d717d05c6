// Makes the manual's pictures. In each, a call has just written its cell.

import { join } from "node:path";
import { ROOT, drawn, expectStep, launch, visit, writePage } from "./harness.js";
import { visitPlayground } from "./playground.js";
import { COUNTER } from "./scenes.js";

const path = join(ROOT, "docs/images/page.png");
const browser = await launch();
try {
  await visit(browser, writePage(COUNTER), { step: 30, colorScheme: "light" }, async (page) => {
    await page.hover('#cells .cell[data-id="a1"] .label');
    await drawn(page);
    await page.screenshot({ path, animations: "disabled" });
  });
  await visitPlayground(browser, undefined, { colorScheme: "light", reducedMotion: "reduce" }, async (page) => {
    await page.locator("#scrubber").fill("49");
    await expectStep(page, 49);
    await page.locator("#scrubber").blur();
    await page.screenshot({ path: join(ROOT, "docs/images/playground.png") });
  });
} finally {
  await browser.close();
}
