// Makes the README's picture: the counter's first call has just written its cell.

import { join } from "node:path";
import { ROOT, drawn, launch, visit, writePage } from "./harness.js";
import { COUNTER } from "./scenes.js";

const path = join(ROOT, "docs/images/page.png");
const browser = await launch();
try {
  await visit(browser, writePage(COUNTER), { step: 30, colorScheme: "light" }, async (page) => {
    await page.hover('#cells .cell[data-id="a1"] .label');
    await drawn(page);
    await page.screenshot({ path, animations: "disabled" });
  });
  console.log(path);
} finally {
  await browser.close();
}
