// Prints how a 100,000-step page loads, jumps and grows, as rows of a Markdown table.

import { statSync } from "node:fs";
import { launch, visit, writePage } from "./harness.js";
import { row } from "./rows.js";
import { recursion } from "./scenes.js";

const STEPS = 100_000;
const JUMPS = 30;
/** Each figure is the least over this many rounds, since noise only adds. */
const ROUNDS = 3;

const RUNS = {
  "`fib.fun`": ["benches/programs/fib.fun"],
  "a recursion 5,000 deep": recursion(1_000_000),
};

/** Runs in the page. Times run to the end of the next frame, so they include layout and paint. */
async function measure({ steps, jumps }) {
  const painted = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  await painted();
  const ready = performance.now();

  const scrubber = document.querySelector("#scrubber");
  let slowest = 0;
  for (let jump = 0; jump < jumps; jump++) {
    // Both ends first, and then steps spread by the golden ratio.
    const step = [steps, 0][jump] ?? Math.round(((jump * 0.618034) % 1) * steps);
    const started = performance.now();
    scrubber.value = step;
    scrubber.dispatchEvent(new Event("input", { bubbles: true }));
    await painted();
    slowest = Math.max(slowest, performance.now() - started);
    if (Number(document.body.dataset.step) !== step) throw new Error(`no jump to step ${step}`);
  }
  return { ready, slowest };
}

const browser = await launch();
try {
  console.log(`In Chromium ${browser.version()}.\n\n| work | measured | target | met |\n|---|---|---|---|`);
  for (const [name, program] of Object.entries(RUNS)) {
    const [long, short] = [STEPS, STEPS / 10].map((to) => writePage([...program, "--to", `${to}`]));
    const rounds = [];
    while (rounds.length < ROUNDS) {
      rounds.push(
        await visit(browser, long, {}, (page) => page.evaluate(measure, { steps: STEPS, jumps: JUMPS })),
      );
    }
    const least = (key) => Math.min(...rounds.map((round) => round[key]));
    const [size, shortSize] = [long, short].map((path) => statSync(path).size);
    row(`opening a 100,000-step page of ${name}`, least("ready") / 1000, 2, " s");
    row(`the slowest of ${JUMPS} jumps in it`, least("slowest"), 100, " ms");
    row(`its size (${(size / 1e6).toFixed(1)} MB) against 10,000 steps`, size / shortSize, 11, "×");
  }
} finally {
  await browser.close();
}
