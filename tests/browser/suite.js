// One browser for all the tests in a file.

import { after, before } from "node:test";
import { launch, visit, writePage } from "./harness.js";

let browser;
before(async () => {
  browser = await launch();
});
after(() => browser?.close());

/** Gives `use` the page of `program`. `options` has the `step` to open, and Playwright's options. */
export function view(program, options, use) {
  return visit(browser, writePage(program), options, use);
}
