// The page's moves land on the same steps as the terminal stepper's. This needs no browser.

import assert from "node:assert/strict";
import { test } from "node:test";
import { RecordedRun } from "../../web/viewer/recorded-run.js";
import { GALLERY, compare } from "./gallery.js";
import { pageData } from "./harness.js";

/** These pass two of the stepper's checkpoints. */
const LONG = ["fib.scm", "sort.fun", "cps.fun", "fib.lam"].map((file) => [`benches/programs/${file}`, "--max-steps", "2500"]);

function open(program) {
  const { trace, guide, rules } = pageData(program);
  return new RecordedRun(trace, guide, rules.call);
}

test("the gallery is found", () => assert(GALLERY.length >= 80));

for (const program of [...GALLERY, ...LONG]) {
  test(program.join(" "), () => compare(program, open(program)));
}

for (const [file, from, to] of [["fun/factorial.fun", 30, 74], ["fun/tail-call.fun", 20, 60], ["scheme/generator.scm", 60, 120]]) {
  test(`${file} from step ${from} to step ${to}`, () =>
    compare([`traces/${file}`], open([`traces/${file}`, "--from", `${from}`, "--to", `${to}`])));
}
