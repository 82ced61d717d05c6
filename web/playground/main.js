// Starts the playground: on a link, on what the tab last showed, on the latest own program, or else on an example that plays.

import { byId, embedded } from "../viewer/dom.js";
import { restoreTheme } from "../viewer/theme.js";
import { Engine, compileCore } from "./engine.js";
import { recall } from "./memory.js";
import { Playground } from "./playground.js";

const FIRST_EXAMPLE = "scheme/bank-account.scm";

/** A browser optimises only the code that it has seen run hot. After this, the first long run is quick too. */
const WARM_UP = { lang: "scheme", code: "(define (f n) (if (< n 2) (list n) (begin (f (- n 1)) (car (list (f (- n 2))))))) (f 20)" };

async function start() {
  const core = await compileCore();
  const engine = new Engine(core);
  /** @type {import("./choices.js").Example[]} */
  const examples = embedded("gallery");
  const playground = new Playground(core, engine, await engine.ask({ ask: "about" }), examples);
  // Nothing waits for these, and it is no fault if they are cancelled.
  Promise.allSettled([engine.ask({ ask: "load", program: WARM_UP }), engine.ask({ ask: "run" })]);
  if (playground.resume(recall())) return;
  await playground.openExample(examples.find(({ file }) => file === FIRST_EXAMPLE));
  if (!matchMedia("(prefers-reduced-motion: reduce)").matches) playground.play();
}

restoreTheme();
start().catch((error) => {
  byId("notice").textContent = `The machine could not start. It needs a recent browser, with WebAssembly and workers. (${error})`;
});
