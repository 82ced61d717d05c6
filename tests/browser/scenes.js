// Steps whose pictures are worth a close look.

export const COUNTER = ["traces/fun/counter.fun"];
export const FACTORIAL = ["traces/fun/factorial.fun"];

export function recursion(depth) {
  return ["--lang", "fun", "-e", `rec sum(n) = if n = 0 then 0 else n + sum(n - 1);;\nsum(${depth});;`];
}

export const SCENES = [
  { name: "the counter closure", program: COUNTER, step: 29 },
  { name: "two names for one box", program: ["traces/fae/boxes.bfae"], step: 16 },
  { name: "a cell that holds itself", program: ["traces/explicit-refs/self-reference.exr"], step: 12 },
  {
    name: "swap by reference",
    program: ["traces/mfae/notes-swap.mfae", "--passing", "reference"],
    step: 25,
  },
  { name: "recursion 50 deep", program: recursion(50), step: 957 },
  { name: "a re-entered continuation", program: ["traces/fae/re-entry.kfae"], step: 31 },
  { name: "an error", program: ["traces/explicit-refs/error-not-a-function.exr"], step: 5 },
];
