// Colours for the editor. They only tell kinds of token apart: reading a program is the machine's job.

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { simpleMode } from "@codemirror/legacy-modes/mode/simple-mode";
import { tags } from "@lezer/highlight";

/**
 * `line` is a comment to the end of its line, and each of `blocks` has the two ends of a longer one.
 * `special` tokens are tried before all others.
 * @typedef {{line?: RegExp, blocks?: [RegExp, RegExp][], doBlocksNest?: boolean, special?: {regex: RegExp, token: string}[],
 *   word: RegExp, keywords: string}} Tokens
 */

const WORD = /[A-Za-z_][\w'?]*/u;

/** @type {[RegExp, RegExp]} */
const SLASH_STAR = [/\/\*/u, /\*\//u];

/** @type {Tokens} */
const LISP = {
  line: /;.*/u,
  blocks: [[/#\|/u, /\|#/u]],
  word: /[^\s()[\]{}'`,";]+/u,
  keywords: "and begin case cond define defvar deffun do else fun if if0 lambda λ let let* let/cc letrec letrec* letvar or quasiquote quote set! unless when with",
};

/** @type {Tokens} */
const SCHEME = {
  ...LISP,
  doBlocksNest: true,
  special: [
    { regex: /#(?:lang|reader)\b.*|#!\/.*|#;/u, token: "comment" },
    { regex: /#\\(?:[^\s()[\]{}`,";]+|.)/u, token: "atom" },
    { regex: /#:[^\s()[\]{}`,";]+/u, token: "keyword" },
  ],
  keywords: [
    LISP.keywords,
    "=> begin0 cons-stream define-struct delay local match module module* module+ provide require struct thunk with-handlers",
    "check-= check-eq? check-equal? check-eqv? check-error check-exn check-expect check-false check-member-of",
    "check-satisfied check-true check-within test-case test/exn",
  ].join(" "),
};

/** @type {Tokens} */
const ML = {
  blocks: [[/\(\*/u, /\*\)/u]],
  word: WORD,
  keywords: "and begin else end fun if in let letrec proc raise rec set then unpair",
};

/** @type {Tokens} */
const SCALA = { line: /\/\/.*/u, blocks: [SLASH_STAR], word: WORD, keywords: "def else if val var vcc while" };

/** @type {Record<string, Tokens | undefined>} */
const TOKENS = {
  fun: { line: /--.*/u, word: WORD, keywords: "do else if in lambda let orelse rec then val while" },
  lambda: {
    line: /(?:--|\/\/|#).*/u,
    blocks: [[/\{-/u, /-\}/u], SLASH_STAR],
    word: /[λ𝜆\\]|[A-Za-z_][\w'?]*/u,
    keywords: "\\ λ 𝜆 catch else fun if in lambda let letrec raise rec then try",
  },
  eopl: {
    line: /%.*/u,
    word: /let\*|-\d+|[A-Za-z][\w?-]*/u,
    keywords: "begin catch cond else end if in let let* letrec proc raise set setleft setright then try unpack",
  },
  "explicit-refs": ML,
  "implicit-refs": ML,
  miniml: ML,
  mfae: SCALA,
  fae: SCALA,
  curly: LISP,
  scheme: SCHEME,
};

export const COLOURS = syntaxHighlighting(HighlightStyle.define([
  { tag: tags.keyword, class: "keyword" },
  { tag: tags.comment, class: "comment" },
  { tag: [tags.number, tags.string, tags.atom], class: "literal" },
]));

/**
 * @param {string} language
 * @returns {import("@codemirror/state").Extension}
 */
export function highlighting(language) {
  const tokens = TOKENS[language];
  if (!tokens) return [];
  const keywords = new Set(tokens.keywords.split(" "));
  const kindOf = (/** @type {string[]} */ [word]) => {
    if (keywords.has(word)) return "keyword";
    return /^(?:-?\d|#[tf]|true$|false$)/u.test(word) ? "atom" : null;
  };
  const { special = [], blocks = [], doBlocksNest } = tokens;
  const openings = blocks.map(([regex], place) => ({ regex, token: "comment", push: `block${place}` }));
  const start = [
    ...special,
    ...(tokens.line ? [{ regex: tokens.line, token: "comment" }] : []),
    ...openings,
    { regex: /"(?:[^\\"]|\\.)*"?/u, token: "string" },
    { regex: tokens.word, token: kindOf },
    { regex: /\d+(?:\.\d+)?/u, token: "number" },
  ];
  const insides = blocks.map(([, closing], place) => [
    `block${place}`,
    [{ regex: closing, token: "comment", pop: true }, ...(doBlocksNest ? openings : []), { regex: /./u, token: "comment" }],
  ]);
  return StreamLanguage.define(simpleMode({ start, ...Object.fromEntries(insides) }));
}
