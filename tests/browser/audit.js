// Runs axe-core on a page in every colour scheme, on a desktop and on a phone.

import assert from "node:assert/strict";
import axe from "axe-core";
import { DESKTOP, PHONE, drawn } from "./harness.js";

const SCHEMES = {
  light: { colorScheme: "light", forcedColors: "none" },
  dark: { colorScheme: "dark", forcedColors: "none" },
  "forced colours": { colorScheme: "light", forcedColors: "active" },
};

/** Runs in the page. */
async function violations() {
  const { violations } = await window.axe.run({ resultTypes: ["violations"] });
  return violations.flatMap(({ id, nodes }) =>
    nodes.map((node) => `${id} at ${node.target}: ${node.failureSummary}`),
  );
}

export async function audit(page) {
  await page.evaluate(axe.source);
  const found = [];
  for (const viewport of [DESKTOP, PHONE]) {
    await page.setViewportSize(viewport);
    for (const [scheme, media] of Object.entries(SCHEMES)) {
      await page.emulateMedia(media);
      await drawn(page);
      for (const violation of await page.evaluate(violations)) {
        found.push(`${scheme}, ${viewport.width} wide: ${violation}`);
      }
    }
  }
  assert.deepEqual(found, []);
}
