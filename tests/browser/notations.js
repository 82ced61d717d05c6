// Runs in other notations, and what the command shows of them.

import { cek, scratchFile } from "./harness.js";

const FILES = ["fun/factorial.fun", "mfae/notes-swap.mfae", "scheme/bank-account.scm", "scheme/generator.scm"];

/** It leaves out calls, returns and writes, which the page must still account for. */
const SPARSE = scratchFile("sparse.toml", 'skip = ["call", "var", "const", "compute", "set-write", "define"]');

/** `textbook` and `korea` leave out different kinds of step, and `eopl` leaves out none. */
export const IN_NOTATIONS = [
  ...["textbook", "korea", SPARSE].flatMap((notation) => FILES.map((file) => [`traces/${file}`, "--notation", notation])),
  ["traces/mfae/notes-swap.mfae", "--notation", "eopl"],
];

export const MARKUP_NOTATION = `[state]
eval = "</script><b>$expr</b> <!-- $env /* guide */ $k"
[k]
empty = "<img src=y>"
[rules]
app = "<img src=x>"
`;

/** The number, the rule and the configuration of each row of the Markdown trace. */
export function markdownSteps(program) {
  const rows = cek(["trace", "--format", "markdown", ...program]).stdout.matchAll(/^\| (\d+) \| `?([\w-]+)`? \| `+ ?(.+?) ?`+ \|/gmu);
  return [...rows].map(([, step, rule, text]) => ({ step: Number(step), rule, text: text.replaceAll("\\|", "|") }));
}
