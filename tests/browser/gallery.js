// The gallery's runs, and holding a run's moves against the terminal stepper's.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { ROOT, stepperLandings } from "./harness.js";

/** The stepper's command for each of the page's moves. */
const COMMANDS = {
  over: "next",
  "back-over": "previous",
  out: "finish",
  "back-out": "caller",
  "next-call": "next-call",
  "previous-call": "previous-call",
};

/** A run with more steps than this is tried from a sample of them. */
const MOST_STARTS = 250;
const SAMPLE_SIZE = 20;

/** Every stored trace of the gallery, under its own semantics. Those that never end meet a limit. */
export const GALLERY = readdirSync(join(ROOT, "traces"), { recursive: true })
  .filter((path) => path.endsWith(".json"))
  .map((path) => {
    const { semantics, to, normalize, letters } = JSON.parse(readFileSync(join(ROOT, "traces", path), "utf8"));
    const file = path.replace(/(\.(dynamic|value|reference|name|need))?\.json$/, "");
    const limit = to === undefined ? [] : ["--max-steps", `${to}`];
    const switches = [...(normalize ? ["--normalize"] : []), ...(letters ? ["--letters"] : [])];
    return [join("traces", file), "--scope", semantics.scope, "--passing", semantics.passing, ...switches, ...limit];
  });

/** Those of Lambda's switches that are among a command's `words`, each as a key with the value `on`. */
export function switchesIn(words, on) {
  return Object.fromEntries(["normalize", "letters"].filter((name) => words.includes(`--${name}`)).map((name) => [name, on]));
}

function starts({ first, last }) {
  const count = last - first + 1;
  if (count <= MOST_STARTS) return Array.from({ length: count }, (_, index) => first + index);
  // Park and Miller's generator, from a fixed seed.
  let seed = 1;
  return Array.from({ length: SAMPLE_SIZE }, () => first + ((seed = (seed * 48271) % 2147483647) % count));
}

/** Where the terminal leaves the page's steps, the page stops at its own first or last. */
export async function compare(program, run) {
  const tries = starts(run).flatMap((from) => Object.keys(COMMANDS).map((move) => ({ from, move })));
  const landings = stepperLandings(program, tries.flatMap(({ from, move }) => [`goto ${from}`, COMMANDS[move]]));
  const differences = [];
  for (const [index, { from, move }] of tries.entries()) {
    const terminal = Math.min(Math.max(landings[2 * index + 1], run.first), run.last);
    const page = await run.move(move, from);
    if (page !== terminal) differences.push(`${move} from ${from}: the page goes to ${page}, the terminal to ${terminal}`);
  }
  assert.deepEqual(differences.slice(0, 5), []);
}
