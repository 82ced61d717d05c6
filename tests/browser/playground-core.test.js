// The playground's core, as the worker has it, against the command. This needs no browser.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { RecordedRun } from "../../web/viewer/recorded-run.js";
import { Replay } from "../../web/viewer/replay.js";
import { GALLERY, compare, switchesIn } from "./gallery.js";
import { ROOT, TARGET, pageData } from "./harness.js";
import { IN_NOTATIONS, markdownSteps } from "./notations.js";

const { Core, initSync } = await import(pathToFileURL(join(TARGET, "web/bindings/cek_wasm.js")));
initSync({ module: readFileSync(join(TARGET, "web/bindings/cek_wasm_bg.wasm")) });
const core = new Core();

function reply(request) {
  return JSON.parse(core.answer(JSON.stringify(request), 0));
}

function ask(request) {
  const { ok, error } = reply(request);
  assert.equal(error, undefined);
  return ok;
}

/** Runs it in the smallest slices, to the end or past step `most`. */
function run(program, most = Infinity) {
  ask({ ask: "load", program });
  for (;;) {
    const progress = ask({ ask: "run" });
    if (progress.ended || progress.last > most) return progress;
  }
}

function programOf([file, ...flags]) {
  const [scope, passing, notation] = ["--scope", "--passing", "--notation"].map((flag) => flags.find((_, at) => flags[at - 1] === flag));
  const chosen = notation?.endsWith(".toml") ? { notationText: readFileSync(notation, "utf8") } : { notation };
  return { code: readFileSync(join(ROOT, file), "utf8"), lang: file.split("/")[1], scope, passing, ...switchesIn(flags, true), ...chosen };
}

/** What the viewer draws of a step. */
function picture(replay, index) {
  const { step, rule, expr, value, env, store, explanation } = replay.steps[index];
  const live = [...replay.reachable(index)].sort();
  const things = live.map((name) => replay.env(name, index) ?? replay.cell(name, index) ?? replay.closures.get(name) ?? [replay.recordTypes.get(name), replay.parts.get(name)]);
  const frames = replay.continuation(replay.steps[index].k).map((frame) => [frame.id, frame.text, replay.shown?.frames[frame.id], replay.held(frame)]);
  const calls = replay.guide.chain(step).slice(0, 50);
  const line = replay.line(index);
  const shown = line && [line.rule, line.text, line.env, replay.shown.formulas[line.formula]];
  return { step, rule, expr, value, env, store, explanation, shown, live, things, frames, calls, depth: replay.depth(index), output: replay.output(index) };
}

function pictureAt(step) {
  const { steps, output, guide, shown, depths, whole } = ask({ ask: "window", step });
  const replay = new Replay({ steps, result: { output } }, guide, shown, { depths, whole });
  return picture(replay, replay.numbers.indexOf(step));
}

for (const words of [...GALLERY.filter((words) => !words.includes("--max-steps")), ...IN_NOTATIONS]) {
  test(`its steps, moves and searches are the command's: ${words.join(" ")}`, async () => {
    const { trace, guide, rules, shown } = pageData(words);
    const recorded = new RecordedRun(trace, guide, rules.call, shown);
    const { last, overview } = run(programOf(words));
    assert.equal(last, recorded.last);
    if (last < 500) assert.deepEqual(overview, recorded.overview);
    for (const step of new Set([last, 0, 63, 64, 255, 256, 257, last >> 1, last - 1].filter((step) => step >= 0 && step <= last))) {
      assert.deepEqual(pictureAt(step), picture(recorded.replay, (await recorded.at(step)).index));
      for (const by of [1, -1]) {
        const forward = by > 0;
        assert.equal(ask({ ask: "find-line", line: 3, step, forward }), await recorded.findLine(3, step, by));
        assert.equal(ask({ ask: "find-write", cell: "a1", step, forward }), await recorded.findWrite("a1", step, by));
      }
    }
    await compare(words, { first: 0, last, move: (name, step) => ask({ ask: "move", name, step }) });
  });
}

test("a late step of a long run is the command's", () => {
  const { last } = run({ code: readFileSync(join(ROOT, "benches/programs/fib.scm"), "utf8") }, 10_000_000);
  assert(last > 10_000_000);
  for (const step of [9_999_999, 1_234_567]) {
    const { trace, guide } = pageData(["benches/programs/fib.scm", "--from", `${step - 1}`, "--to", `${step}`]);
    assert.deepEqual(pictureAt(step), picture(new Replay(trace, guide), 1));
  }
});

test("a late step of a long run in another notation is the command's", () => {
  const program = ["benches/programs/fib.scm", "--notation", "textbook"];
  run({ ...programOf(program), lang: "scheme" }, 1_000_000);
  for (const step of [999_999, 123_456]) {
    const { trace, guide, shown } = pageData([...program, "--from", `${step - 1}`, "--to", `${step}`]);
    const replay = new Replay(trace, guide, shown);
    assert.deepEqual(pictureAt(step), picture(replay, replay.numbers.indexOf(step)));
  }
});

test("a window stays small when nearly every step is left out", () => {
  const { rules } = ask({ ask: "about" });
  const skipped = Object.keys(rules.formal).filter((rule) => rule !== "start");
  const code = "(define (down n) (if (= n 0) 0 (down (- n 1)))) (down 9999)";
  const { last } = run({ code, lang: "scheme", notationText: `skip = ${JSON.stringify(skipped)}` });
  assert.equal(last, 3);
  assert.equal(pictureAt(last).shown[1], "[Show, 0]");
  assert(JSON.stringify(ask({ ask: "window", step: last })).length < 1e5);
});

test("a window stays small when the machine is large", () => {
  for (const code of [
    "(define (sum n) (if (= n 0) (car 0) (+ n (sum (- n 1))))) (sum 200000)",
    "(define v (make-vector 500000 0))",
    "(define (up n l) (if (= n 0) l (up (- n 1) (cons n l)))) (define l (up 200000 '())) (define m (reverse l))",
  ]) {
    const { last } = run({ code, lang: "scheme" });
    for (const step of [last, last - 1]) {
      const window = ask({ ask: "window", step });
      assert(window.steps.some((each) => each.step === step) && !window.whole, code);
      assert(JSON.stringify(window).length < 2e6, code);
    }
  }
});

test("each step of the text trace is a right answer, and the step before is not", () => {
  for (const words of GALLERY.filter((_, place) => place % 4 === 0)) {
    run(programOf(words), 100);
    const steps = markdownSteps(["--to", "25", ...words]);
    assert(steps.length > 1, words[0]);
    for (const { step, rule, text } of steps.slice(1)) {
      const mark = (answer) => reply({ ask: "mark", step, answer });
      assert.deepEqual([mark(rule), mark(text)], [{ ok: null }, { ok: null }], `${words[0]} ${step} ${text}`);
      assert.notEqual(mark(steps[step - 1].text).ok, null, `${words[0]} ${step}`);
    }
  }
});

test("Practice offers each of the later rules with its rivals, and those for normal forms only under Normal form", () => {
  const offered = (program) => {
    run(program);
    return ask({ ask: "rule-choices", step: 1 }).rules.map(({ name }) => name);
  };
  for (const [program, wanted, unwanted] of [
    [{ lang: "eopl", code: "try 1 catch (x) 2" }, ["try", "try-done", "raise"], ["free", "under"]],
    [{ lang: "scheme", code: "(match 1 [x x])" }, ["match", "match-clause", "match-guard", "guard-true"], ["raise"]],
    [{ lang: "scheme", code: "(check-equal? 1 1) (delay 1)" }, ["test-pass", "test-fail", "promise", "force-promise"], ["match"]],
    [{ lang: "lambda", code: "λx. x", normalize: true }, ["free", "under", "under-done", "stuck"], ["stuck-if"]],
    [{ lang: "lambda", code: "if b then 1 else 2", normalize: true }, ["stuck-if", "if-true", "if-false"], []],
    [{ lang: "lambda", code: "(λx. if x < 2 then 1 else 2) 1" }, ["if-true", "if-false"], ["stuck-if", "free"]],
  ]) {
    const names = offered(program);
    assert.deepEqual([...wanted, ...unwanted].filter((name) => names.includes(name)), wanted, program.code);
  }
});

test("an answer must be whole, and use the run's own numbers", () => {
  run({ code: "(λx. x + 1) 2", lang: "lambda" });
  const mark = (step, answer) => reply({ ask: "mark", step, answer });
  assert.deepEqual(mark(6, "<x, p1, (_ + 1, env1) : Show>"), { ok: null });
  assert.match(mark(5, "⟨x + 1, ρ0, Show⟩").ok.summary, /environment differs/);
  assert.match(mark(6, "⟨x, ρ1, Show⟩").ok.summary, /continuation has lost a frame/);
  assert.match(mark(5, "app").ok.advice, /Step 5 is `call`/);
  for (const answer of ["⟨x, ρ1, k6⟩", "⟨x, ρ1, k⟩", "⟨x, …, …⟩", "⟨x", "no idea at all", ""]) assert.equal(mark(6, answer).error?.kind, "input", answer);
});
