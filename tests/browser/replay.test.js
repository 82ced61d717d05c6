// At every step, in both directions, the screen agrees with `cek trace --full`.

import assert from "node:assert/strict";
import { test } from "node:test";
import { expectStep, fullTrace, pageData } from "./harness.js";
import { view } from "./suite.js";

const RUNS = [
  "fun/counter.fun",
  "fun/lists.fun",
  "explicit-refs/self-reference.exr",
  "explicit-refs/mutual-letrec.exr",
  "implicit-refs/notes-counter.imr",
  "curly/currying.curly",
  "miniml/let-rec-value.mml",
  "mfae/notes-swap.mfae --passing reference",
  "fae/re-entry.kfae",
  "scheme/cyclic-list.scm",
  "scheme/definitions.scm",
  "scheme/map-and-apply.scm",
  "scheme/vector-alias.scm",
  "scheme/hash-tables.rkt",
  "scheme/interpreter.rkt",
  "scheme/stream.scm",
  "eopl/exceptions.eopl",
  "lambda/open-term.lam --normalize",
  "scheme/generator.scm --from 60 --to 75",
  "fun/delayed-argument.fun --passing need",
  "fun/scope.fun --scope dynamic",
  "fun/error-uninitialized.fun",
  "fun/counter.fun --from 20 --to 35",
];

function shown(value) {
  if (value === null) return "?";
  return value.type === "closure" ? `c${value.id}` : value.text;
}

/** The closures that `--full` writes out, and that the page calls by name. */
function namedClosures(program, steps) {
  const closures = pageData(program).trace.steps.flatMap((step) => step.closures ?? []);
  const isNamed = (value) => value?.type === "closure" && closures.some(({ id, name }) => id === value.id && name);
  return steps.map((step) => step.value).filter(isNamed);
}

function expected({ rule, configuration: { env, k, store, thunks = [] } }, named) {
  return {
    rule,
    env: env.map(({ name, value, address }) => [
      name,
      address === undefined ? shown(value) : `a${address}`,
    ]),
    k: k.map((frame) => named.reduce((text, closure) => text.replaceAll(closure.text, `c${closure.id}`), frame.text)),
    cells: [
      ...store.map((cell) => [`a${cell.address}`, shown(cell.value)]),
      ...thunks.map((cell) => [`t${cell.thunk}`, shown(cell.value)]),
    ].sort(),
  };
}

/** Runs in the page. */
function onScreen() {
  const all = (selector) => [...document.querySelectorAll(selector)];
  // `--full` has no names: it writes c1 for fact#1.
  const unnamed = (node) => {
    if (node.dataset?.ref?.startsWith("c")) return node.dataset.ref;
    return node.childNodes.length > 0 ? [...node.childNodes].map(unnamed).join("") : node.textContent;
  };
  const text = (element) => (element.checkVisibility() ? unnamed(element) : "(hidden)");
  return {
    rule: text(document.querySelector("#rule-name")),
    env: all("#envs .env.in-scope .binding")
      .map((row) => [text(row.querySelector(".name")), text(row.querySelector(".value"))])
      .reverse(),
    k: all("#frames .frame .text").map(text),
    cells: all("#cells .cell")
      .map((cell) => [cell.dataset.id, text(cell.querySelector(".value"))])
      .sort(),
  };
}

for (const run of RUNS) {
  test(run, async () => {
    const program = `traces/${run}`.split(" ");
    const { steps, result } = fullTrace(program);
    const named = namedClosures(program, steps);
    await view(program, {}, async (page) => {
      const check = async (wanted) => {
        await expectStep(page, wanted.step);
        const { step } = wanted;
        // `--full` has no environment in apply mode, and the page shows that of an error.
        const apart = result.error && wanted === steps.at(-1) && wanted.mode === "apply" ? { env: [] } : {};
        assert.deepEqual({ step, ...(await page.evaluate(onScreen)), ...apart }, { step, ...expected(wanted, named) });
      };
      const walk = async (key, route) => {
        for (const wanted of route) {
          await page.keyboard.press(key);
          await check(wanted);
        }
      };

      await page.uncheck("#fold");
      await check(steps[0]);
      // Each walk ends with one press too many, which must stay put.
      await walk("ArrowRight", [...steps.slice(1), steps.at(-1)]);
      assert((await page.textContent("#output")).includes(result.output.trimEnd()));
      if (result.error) {
        const plain = (text) => text.replaceAll("`", "");
        const outcome = await page.textContent("#outcome");
        assert(plain(outcome).includes(plain(result.error.message)), outcome);
      }
      await walk("ArrowLeft", [...steps.slice(0, -1).reverse(), steps[0]]);
    });
  });
}
