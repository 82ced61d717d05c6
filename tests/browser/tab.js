// A tab in any of the three engines, with the few things that a short suite does to it.

import assert from "node:assert/strict";
import { eventually, launchFirefox, launchWebKit } from "./drivers.js";
import { launch } from "./harness.js";

/** WebDriver's codes for the keys that type nothing. */
const KEYS = { Control: "\ue009", Escape: "\ue00c", End: "\ue010", Home: "\ue011", ArrowLeft: "\ue012", ArrowRight: "\ue014" };

export const ENGINES = {
  Chromium: chromiumTab,
  Firefox: async () => drivenTab(await launchFirefox()),
  WebKit: async () => drivenTab(await launchWebKit()),
};

async function chromiumTab() {
  const browser = await launch();
  const page = await browser.newPage();
  return {
    open: (url) => page.goto(url),
    evaluate: (script, argument) => page.evaluate(script, argument),
    click: (selector) => page.click(selector),
    press: (...keys) => page.keyboard.press(keys.join("+")),
    resize: (size) => page.setViewportSize(size),
    close: () => browser.close(),
  };
}

function drivenTab({ send, stop }) {
  const evaluate = (script, argument = null) => send("execute", { script: `return (${script})(arguments[0]);`, args: [argument] });
  return {
    open: (url) => send("navigate", { url }),
    evaluate,
    async click(selector) {
      const origin = await evaluate((selector) => document.querySelector(selector), selector);
      assert(origin, `there is no ${selector}`);
      const actions = [{ type: "pointerMove", origin, x: 0, y: 0 }, { type: "pointerDown", button: 0 }, { type: "pointerUp", button: 0 }];
      await send("act", { actions: [{ type: "pointer", id: "mouse", parameters: { pointerType: "mouse" }, actions }] });
    },
    press(...keys) {
      const values = keys.map((key) => KEYS[key] ?? key);
      const actions = [...values.map((value) => ({ type: "keyDown", value })), ...values.toReversed().map((value) => ({ type: "keyUp", value }))];
      return send("act", { actions: [{ type: "key", id: "keyboard", actions }] });
    },
    /** WebDriver sizes the window, which has toolbars around the page. */
    async resize({ width, height }) {
      await eventually(async () => {
        const now = await evaluate(() => ({ innerWidth, innerHeight, outerWidth, outerHeight }));
        if (now.innerWidth === width && now.innerHeight === height) return;
        await send("resize", { width: width + now.outerWidth - now.innerWidth, height: height + now.outerHeight - now.innerHeight });
        assert.fail(`the page is ${now.innerWidth} by ${now.innerHeight}`);
      });
    },
    close: stop,
  };
}
