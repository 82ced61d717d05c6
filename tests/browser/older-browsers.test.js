// The playground in a Chromium that has lost what the oldest supported browsers lack.

import assert from "node:assert/strict";
import { test } from "node:test";
import { expectStep } from "./harness.js";
import { SETTLED, expectText } from "./playground.js";
import { play } from "./suite.js";

function forgetNewFeatures() {
  for (const property of Object.keys(Element.prototype)) if (property.startsWith("aria")) delete Element.prototype[property];
  for (const method of ["toReversed", "toSorted", "toSpliced", "with"]) delete Array.prototype[method];
  delete String.prototype.toWellFormed;
}

test("it draws data, labels its controls and keeps its address", () =>
  play({ lang: "scheme", code: "(define xs (list 1 2)) (car xs)", step: 0 }, async (page) => {
    await page.addInitScript(forgetNewFeatures);
    await page.reload();
    await page.waitForSelector(SETTLED);
    await expectStep(page, 0);
    assert.equal(await page.getAttribute("#back", "aria-disabled"), "true");
    await page.click("#last");
    await expectText(page, "#outcome", /Finished/);
    assert.equal(await page.getAttribute("#data", "aria-label"), "xs: (1 2)");
    await page.waitForFunction(() => new URLSearchParams(location.hash.slice(1)).get("step") === document.body.dataset.step);
  }));
