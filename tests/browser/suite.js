// One browser for all the tests in a file.

import { after, before } from "node:test";
import { launch, visit, writePage } from "./harness.js";
import { visitPlayground } from "./playground.js";
import { scheme } from "./scenes.js";

let browser;
before(async () => {
  browser = await launch();
});
after(() => browser?.close());

/** Gives `use` the page of `program`. `options` has the `step` to open, and Playwright's options. */
export function view(program, options, use) {
  return visit(browser, writePage(program), options, use);
}

/** Gives `use` the playground, opened on `link` if there is one. */
export function play(link, use, options = {}) {
  return visitPlayground(browser, link, options, use);
}

/** Each gives `use` a Scheme program at a step, in a window of some size. */
export const PRODUCTS = {
  playground: (code, step, viewport, use) => play({ lang: "scheme", code, step }, use, { viewport }),
  page: (code, step, viewport, use) => view(scheme(code), { step, viewport }, use),
};
