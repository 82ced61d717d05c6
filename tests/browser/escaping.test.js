// Markup in a program is shown, and never parsed.

import assert from "node:assert/strict";
import { test } from "node:test";
import { expectStep, fullTrace } from "./harness.js";
import { view } from "./suite.js";

const NAMES = ["</script>", "<!--", "<script>", "<img/src=x/onerror=document.title=1>", "&lt"];
const LINES = [
  "; </script><script>alert(1)</script> <!-- <script>",
  '; <img src=x onerror="alert(2)"> </style></title> &amp; -->',
  ...NAMES.map((name, index) => `{letvar ${name} {box ${index}}`),
  `{{fun {<b>} {unbox <b>}} {begin ${NAMES.join(" ")} <i>unbound</i>}}${"}".repeat(NAMES.length)}`,
];

test("comments, names and errors that look like HTML", async () => {
  const program = ["--lang", "curly", "-e", LINES.join("\n")];
  const { steps } = fullTrace(program);
  await view(program, {}, async (page) => {
    const scripts = await page.locator("script").count();
    for (const { step } of steps) {
      await expectStep(page, step);
      assert.equal(await page.locator("img, [onerror]").count(), 0);
      assert.equal(await page.locator("script").count(), scripts);
      await page.keyboard.press("ArrowRight");
    }
    for (const [index, line] of LINES.entries()) {
      const shown = await page.textContent(`#source .line[data-line="${index + 1}"]`);
      assert(shown.includes(line), shown);
    }
    assert.deepEqual(await page.locator("#envs .binding .name").allTextContents(), NAMES);
    assert.match(await page.textContent("#outcome"), /<i>unbound<\/i>/);
  });
});
