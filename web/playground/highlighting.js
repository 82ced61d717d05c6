// Colours for the editor. They only tell kinds of token apart: reading a program is the machine's job.

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { simpleMode } from "@codemirror/legacy-modes/mode/simple-mode";
import { tags } from "@lezer/highlight";

/** @typedef {{line?: RegExp, block?: [RegExp, RegExp], word: RegExp, keywords: string}} Tokens */

const WORD = /[A-Za-z_][\w'?]*/u;

/** @type {Tokens} */
const LISP = {
  line: /;.*/u,
  block: [/#\|/u, /\|#/u],
  word: /[^\s()[\]{}'`,";]+/u,
  keywords: "and begin case cond define defvar deffun do else fun if if0 lambda λ let let* let/cc letrec letrec* letvar or quasiquote quote set! unless when with",
};

/** @type {Tokens} */
const ML = {
  block: [/\(\*/u, /\*\)/u],
  word: WORD,
  keywords: "and begin else end fun if in let letrec proc raise rec set then unpair",
};

/** @type {Tokens} */
const SCALA = { line: /\/\/.*/u, block: [/\/\*/u, /\*\//u], word: WORD, keywords: "def else if val var vcc while" };

/** @type {Record<string, Tokens | undefined>} */
const TOKENS = {
  fun: { line: /--.*/u, word: WORD, keywords: "do else if in lambda let orelse rec then val while" },
  lambda: { line: /--.*/u, word: /[λ\\]|[A-Za-z_][\w'?]*/u, keywords: "\\ λ else fun if in lambda let letrec rec then" },
  "explicit-refs": ML,
  "implicit-refs": ML,
  miniml: ML,
  mfae: SCALA,
  fae: SCALA,
  curly: LISP,
  scheme: LISP,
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
  const start = [
    ...(tokens.line ? [{ regex: tokens.line, token: "comment" }] : []),
    ...(tokens.block ? [{ regex: tokens.block[0], token: "comment", next: "comment" }] : []),
    { regex: /"(?:[^\\"]|\\.)*"?/u, token: "string" },
    { regex: tokens.word, token: kindOf },
    { regex: /\d+(?:\.\d+)?/u, token: "number" },
  ];
  const comment = [{ regex: tokens.block?.[1] ?? /$/u, token: "comment", next: "start" }, { regex: /./u, token: "comment" }];
  return StreamLanguage.define(simpleMode({ start, comment }));
}
