//! The standard functions that are simplest to give in Scheme itself, such as `compose`.
//!
//! The name of one stands for its `lambda`, and still prints as the name. So a trace steps through
//! the body as it would through the program's own.

use std::mem;
use std::sync::Arc;

use super::lower::{Lowering, Node, Scheme};
use crate::languages::parse;
use crate::syntax::{ExprId, Source};

/// No variable here may have a built-in's name.
const FUNCTIONS: &[(&str, &str)] = &[
    (
        "compose",
        "(lambda fs (if (null? fs) identity (foldl (lambda (g f) (lambda xs (f (apply g xs)))) (car fs) (cdr fs))))",
    ),
    ("const", "(lambda (x) (lambda xs x))"),
    ("negate", "(lambda (f) (lambda xs (not (apply f xs))))"),
    (
        "curry",
        "(lambda (f . xs) (let ([arity (arity-range f)]) (define (given xs enough) (if (and enough (>= (length xs) enough)) (apply f xs) (lambda ys (given (append xs ys) (car arity))))) (if (null? xs) (lambda ys (given ys (cadr arity))) (given xs (cadr arity)))))",
    ),
    (
        "curryr",
        "(lambda (f . xs) (let ([arity (arity-range f)]) (define (given xs enough) (if (and enough (>= (length xs) enough)) (apply f xs) (lambda ys (given (append ys xs) (car arity))))) (if (null? xs) (lambda ys (given ys (cadr arity))) (given xs (cadr arity)))))",
    ),
    ("filter-map", "(lambda (f . ls) (filter identity (apply map f ls)))"),
    (
        "memf",
        "(lambda (f l) (let loop ([l l]) (cond [(null? l) #f] [(f (car l)) l] [else (loop (cdr l))])))",
    ),
    ("assf", "(lambda (f l) (findf (lambda (p) (f (car p))) l))"),
    (
        "takef",
        "(lambda (l f) (arity-range f) (let loop ([l l]) (if (and (pair? l) (f (car l))) (cons (car l) (loop (cdr l))) '())))",
    ),
    (
        "dropf",
        "(lambda (l f) (arity-range f) (let loop ([l l]) (if (and (pair? l) (f (car l))) (loop (cdr l)) l)))",
    ),
    ("append*", "(lambda (l . ls) (apply append (apply list* l ls)))"),
    ("build-string", "(lambda (n f) (list->string (build-list n f)))"),
    (
        "vector-fill!",
        "(lambda (v x) (for-each (lambda (i) (vector-set! v i x)) (iota (vector-length v))))",
    ),
    ("vector-append", "(lambda vs (list->vector (append-map vector->list vs)))"),
    (
        "stream-ref",
        "(lambda (s n) (let loop ([s s] [n n]) (if (= n 0) (stream-car s) (loop (stream-cdr s) (- n 1)))))",
    ),
    (
        "stream-tail",
        "(lambda (s n) (let loop ([s s] [n n]) (if (= n 0) s (loop (stream-cdr s) (- n 1)))))",
    ),
    (
        "stream-head",
        "(lambda (s n) (let loop ([s s] [n n]) (if (= n 0) '() (cons-stream (stream-car s) (if (= n 1) '() (loop (stream-cdr s) (- n 1)))))))",
    ),
    (
        "stream->list",
        "(lambda (s . ns) (let loop ([s s] [n (if (null? ns) -1 (car ns))]) (if (or (null? s) (= n 0)) '() (cons (stream-car s) (if (= n 1) '() (loop (stream-cdr s) (- n 1)))))))",
    ),
    (
        "stream-map",
        "(lambda (f . ss) (let loop ([ss ss]) (if (ormap null? ss) '() (cons-stream (apply f (map stream-car ss)) (loop (map stream-cdr ss))))))",
    ),
    (
        "stream-filter",
        "(lambda (f s) (let loop ([s s]) (cond [(null? s) '()] [(f (stream-car s)) (cons-stream (stream-car s) (loop (stream-cdr s)))] [else (loop (stream-cdr s))])))",
    ),
    (
        "stream-for-each",
        "(lambda (f s) (let loop ([s s]) (unless (null? s) (f (stream-car s)) (loop (stream-cdr s)))))",
    ),
];

#[cfg(test)]
pub fn written_names() -> impl Iterator<Item = &'static str> {
    FUNCTIONS.iter().map(|&(name, _)| name)
}

impl Lowering<'_> {
    /// The function that `name` stands for, if it is one of these, and the names in it have their
    /// usual meanings here.
    pub fn written_function(&mut self, name: &Node) -> Option<ExprId> {
        let &(_, code) = FUNCTIONS.iter().find(|&&(known, _)| known == name.text)?;
        let conventions = self.builder.conventions;
        let is_usual = |word: &str| {
            let is_standard = conventions.initial_value(word).is_some()
                || super::forms::form_named(word).is_some();
            // A program that has its own `stream-car` has its own streams to go with it.
            !is_standard || self.is_free(word) || word.starts_with("stream-c")
        };
        code.split([' ', '(', ')', '[', ']']).all(is_usual).then_some(())?;
        let earlier = self.builder.tree.size();
        let own = mem::replace(&mut self.builder.source, Arc::new(Source::new(name.text, code)));
        let lowered = parse::parse::<Scheme>(self.builder);
        self.builder.source = own;
        self.builder.tree.place_beyond(earlier, name.span);
        Some(self.builder.worded(*lowered.ok()?.first()?, name.text))
    }
}
