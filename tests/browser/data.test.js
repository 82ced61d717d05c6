// Data: its boxes and pointers, what keeps a cell alive, and which names in a value point at a box.

import assert from "node:assert/strict";
import { test } from "node:test";
import { fullTrace } from "./harness.js";
import { RECORDS, TANGLE, TREES, scheme } from "./scenes.js";
import { view } from "./suite.js";

const texts = (page, selector) => page.locator(selector).allTextContents();
const LAST = { step: 9999 };

/** Runs in the page. Each box as `label: slot slot`, where a pointer is an empty slot. */
function picture() {
  return [...document.querySelectorAll(".datum")].map((box) => {
    const slots = [...box.querySelectorAll(".slot")].map(
      (slot) => (slot.querySelector(".key")?.textContent ?? "") + (slot.querySelector(".content")?.textContent ?? "•"),
    );
    return [box.querySelector(".names")?.textContent.concat(":") ?? [], slots].flat().join(" ");
  });
}

/** Runs in the page. */
function overlaps() {
  const rects = [...document.querySelectorAll(".datum rect, .datum .names")].map((part) => part.getBoundingClientRect());
  const meet = (a, b) => a.left + 3 < b.right && b.left + 3 < a.right && a.top + 3 < b.bottom && b.top + 3 < a.bottom;
  return rects.filter((a, index) => rects.slice(0, index).some((b) => meet(a, b))).length;
}

/** The first slot of each box that a second pointer leads to. */
const shared = (page) =>
  page.$$eval(".pointer.shared", (pointers) =>
    pointers.map(({ dataset }) => document.querySelector(`[data-id="${dataset.to}"] .content`).textContent),
  );

test("a list is drawn once, with each name over its own pair", () =>
  view(["-e", "val rest = list(2, 3);; val all = 1 : rest;; 0;;"], LAST, async (page) => {
    assert.deepEqual(await page.evaluate(picture), ["all: 1 •", "rest: 2 •", "3 []"]);
    assert.deepEqual(await shared(page), []);
  }));

test("a name that has two meanings says which environment it is from", () =>
  view(["-e", "val xs = list(1);; val xs = 0;;"], LAST, async (page) => {
    assert.deepEqual(await page.evaluate(picture), ["ρ1:xs: 1 []"]);
  }));

test("two trees point at the subtrees that they share", () =>
  view(TREES, LAST, async (page) => {
    assert.equal(await page.locator(".datum").count(), 3 * (6 + 3));
    assert.deepEqual(await shared(page), ["2", "9"]);
    assert.equal(await page.evaluate(overlaps), 0);
  }));

test("cycles are pointers back, and a long vector is cut short", () =>
  view(TANGLE, LAST, async (page) => {
    const zeros = `${"0 ".repeat(15)}… 84 more 0`;
    assert.deepEqual(await page.evaluate(picture), ["ring: 1 •", "2 •", "3 •", 'row: • "two" car', "grid: • • • •", zeros]);
    assert.deepEqual(await shared(page), ["1", '"two"', '"two"', "1"]);
    assert.deepEqual(await texts(page, ".slot.fresh .caption"), ["a6"]);
    assert.deepEqual(await texts(page, "#cells .cell .label"), ["a6"]);
    assert.equal(await page.evaluate(overlaps), 0);
  }));

test("a record shows its fields, and their cells", () =>
  view(["--lang", "explicit-refs", "-e", "{ most = 2; items <= cons(7, emptylist) }"], LAST, async (page) => {
    assert.deepEqual(await page.evaluate(picture), ["value: 2 •", "7 []"]);
    assert.deepEqual(await texts(page, ".caption"), ["most", "items a0"]);
  }));

test("a struct, a hash table and a stream have titled boxes, and show what their cells hold now", () =>
  view(RECORDS, LAST, async (page) => {
    assert.deepEqual((await page.evaluate(picture)).sort(), [
      "#\\a ()",
      "2 •",
      "p: point 1 7",
      "promise delay((from (+ n 1)), ρ7)",
      "promise •",
      "s: 1 •",
      'table: mutable-hash at → • "self" → • 3 → •',
    ]);
    assert.deepEqual(await texts(page, ".struct .caption"), ["x", "y a0"]);
    assert.deepEqual(await texts(page, ".promise .caption"), ["forced t1", "not forced t2"]);
    assert.deepEqual(await texts(page, ".slot.fresh .content"), ["7"]);
    assert.deepEqual(await texts(page, "#cells .cell .label"), ["a0"]);
    assert.equal(await page.evaluate(overlaps), 0);
    const heights = await page.$$eval(".promise", (boxes) => boxes.map((box) => box.getBoundingClientRect().bottom));
    assert.equal(heights[0], heights[1]);
  }));

test("a page that starts late draws them in the same way", async () => {
  const last = fullTrace(RECORDS).result.steps;
  const [whole, late] = await Promise.all([[], ["--from", `${last}`]].map((from) => view([...RECORDS, ...from], LAST, (page) => page.evaluate(picture))));
  assert.deepEqual(late, whole);
});

test("a hash table has its entries in order, and only the latest of many", () =>
  view(scheme(`(define none (hash)) (define two (hash-set (hash 'a 1 'b 2) 'a 3))
    (define many (foldl (lambda (n h) (hash-set h n n)) none (range 20))) 0`), LAST, async (page) => {
    const latest = Array.from({ length: 12 }, (_, at) => `${at + 8} → ${at + 8}`).join(" ");
    assert.deepEqual(await page.evaluate(picture), ["none: hash empty", "two: hash a → 3 b → 2", `many: hash … earlier entries ${latest}`]);
    assert.equal(await page.evaluate(overlaps), 0);
  }));

test("a struct stays a struct, whatever it is called", () =>
  view(scheme("(struct hash (entries)) (struct promise (value)) (struct term ()) (define x (hash (promise (term)))) 0"), LAST, async (page) => {
    assert.deepEqual(await page.evaluate(picture), ["x: hash •", "promise •", "term no fields"]);
    assert.equal(await page.locator(".datum.struct").count(), 3);
  }));

test("a promise keeps its environment alive until it is forced", async () => {
  const deadAfter = (ending) =>
    view(scheme(`(define p (let ([n 1]) (delay n))) ${ending}`), LAST, async (page) => {
      await page.uncheck("#fold");
      return texts(page, ".env.dead .name");
    });
  assert.deepEqual(await deadAfter("0"), []);
  assert.deepEqual(await deadAfter("(force p)"), ["n"]);
});

test("a normal form is written out, and is not data", () =>
  view(["--normalize", "--letters", "-e", "λf.(λxy.fxy)y"], LAST, async (page) => {
    assert.equal(await page.textContent("#configuration .value"), "λf. λy'. f y y'");
    assert.equal(await page.textContent("#semantics"), "lambda, lexical scope, call by name, to normal form, each letter a name");
    assert(await page.isHidden("#data-view"));
  }));

test("characters are neither holes nor the ends of a string", () =>
  view(scheme(String.raw`(define l (list #\" (box 1) #\" #\□)) #\□`), LAST, async (page) => {
    assert.deepEqual(await texts(page, "#envs .value .mention, .value .hole"), ["a0"]);
  }));

for (const [shape, grow] of [["long", "(cons n x)"], ["deep", "(cons x n)"], ["doubling", "(vector x x n)"]]) {
  test(`the picture of ${shape} data is bounded, and says where it stops`, () =>
    view(scheme(`(define (grow n x) (if (= n 0) x (grow (- n 1) ${grow}))) (define x (grow 300 0))`), LAST, async (page) => {
      const boxes = await page.evaluate(picture);
      assert.equal(boxes.length, shape === "long" ? 30 : 12);
      assert.match(boxes.at(-1), /…/);
    }));
}

test("a vector keeps all its cells alive, and an empty one keeps none", () =>
  view(scheme("(vector 0) (define v (list (vector (vector 1 2) (vector)))) 1"), LAST, async (page) => {
    await page.uncheck("#fold");
    assert.deepEqual(await texts(page, ".cell.dead .label"), ["a0"]);
    assert.deepEqual(await texts(page, "#envs .value .mention"), ["a3", "a4"]);
    assert.deepEqual(await texts(page, "#cells .value .mention"), ["a1", "a2"]);
  }));

test("a write cuts off the rest of a list", () =>
  view(scheme("(define l (list 1 2)) (set-cdr! l l)"), LAST, async (page) => {
    await page.uncheck("#fold");
    assert.deepEqual(await texts(page, ".cell.dead .label"), ["a0", "a1"]);
    assert.deepEqual(await texts(page, ".cell.changed .value .mention"), ["a2", "a3"]);
  }));

test("strings and symbols point at nothing", () =>
  view(scheme(`(define b (box 1)) (define l '("ρ1 □" a0)) (define s 'ρ1) "a0"`), LAST, async (page) => {
    assert.deepEqual(await texts(page, "#envs .value .mention, .value .hole"), ["a0"]);
  }));

test("a continuation that only a cell holds has a box", () =>
  view(scheme("(define c (call/cc box)) 1"), LAST, async (page) => {
    assert.match((await texts(page, "#closures .text")).join(), /define c/);
  }));

test("a quasiquotation stays whole in a sentence", () =>
  view(scheme("`(a ,(+ 1 2))"), { step: 1 }, async (page) => {
    assert.deepEqual(await texts(page, "#sentence code"), ["`(a ,(+ 1 2))", "(+ 1 2)"]);
  }));
