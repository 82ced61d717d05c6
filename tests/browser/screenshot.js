// Makes the manual's picture: an insertion is two calls deep in a search tree.

import { join } from "node:path";
import { ROOT, drawn, launch, visit, writePage } from "./harness.js";
import { TREES } from "./scenes.js";

const path = join(ROOT, "docs/images/page.png");
const browser = await launch();
try {
  await visit(browser, writePage(TREES), { step: 62, colorScheme: "light" }, async (page) => {
    await drawn(page);
    await page.screenshot({ path, animations: "disabled" });
  });
  console.log(path);
} finally {
  await browser.close();
}
