// Scheme's data: what keeps a cell alive, and which names in a value point at a box.

import assert from "node:assert/strict";
import { test } from "node:test";
import { view } from "./suite.js";

const scheme = (source) => ["--lang", "scheme", "-e", source];
const texts = (page, selector) => page.locator(selector).allTextContents();
const LAST = { step: 9999 };

test("a vector keeps all its cells alive, and an empty one keeps none", () =>
  view(scheme("(vector 0) (define v (list (vector (vector 1 2) (vector)))) 1"), LAST, async (page) => {
    assert.deepEqual(await texts(page, ".cell.dead .label"), ["a0"]);
    assert.deepEqual(await texts(page, "#envs .value .mention"), ["a3", "a4"]);
    assert.deepEqual(await texts(page, "#cells .value .mention"), ["a1", "a2"]);
  }));

test("a write cuts off the rest of a list", () =>
  view(scheme("(define l (list 1 2)) (set-cdr! l l)"), LAST, async (page) => {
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
