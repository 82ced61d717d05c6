// Steps whose pictures are worth a close look.

export const COUNTER = ["traces/fun/counter.fun"];
export const FACTORIAL = ["traces/fun/factorial.fun"];

export function recursion(depth) {
  return ["--lang", "fun", "-e", `rec sum(n) = if n = 0 then 0 else n + sum(n - 1);;\nsum(${depth});;`];
}

export const scheme = (source) => ["--lang", "scheme", "-e", source];

/** `flags` is such as `{ lang: "fun", scope: "dynamic" }`. */
export const withFlags = (flags, code) => [...Object.entries(flags).flatMap(([flag, choice]) => [`--${flag}`, choice]), "-e", code];

/** Two search trees that share all but the path to 7. */
export const TREES = scheme(`(define (insert t x)
  (cond ((null? t) (list x '() '()))
        ((< x (car t)) (list (car t) (insert (cadr t) x) (caddr t)))
        (else (list (car t) (cadr t) (insert (caddr t) x)))))
(define old '(5 (2 (1 () ()) (3 () ())) (8 () (9 () ()))))
(define new (insert old 7))`);

export const TANGLE = scheme(`(define ring (list 1 2 3))
(set-cdr! (cddr ring) ring)
(define row (vector 1 "two" car))
(define grid (vector row row ring (make-vector 100 0)))
(vector-set! row 0 grid)`);

export const RECORDS = scheme(`(struct point (x [y #:mutable]))
(define p (point 1 2))
(define table (make-hash))
(hash-set! table 'at p)
(hash-set! table "self" table)
(hash-set! table 3 (list #\\a))
(define (from n) (cons-stream n (from (+ n 1))))
(define s (from 1))
(stream-cdr s)
(set-point-y! p 7)`);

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
  { name: "trees that share", program: TREES, step: 99 },
  { name: "cycles in vectors", program: TANGLE, step: 59 },
  { name: "a struct, a hash table and a stream", program: RECORDS, step: 91 },
  { name: "under two λs", program: ["--normalize", "-e", "λf. (λx. λy. if f then f x else y) y"], step: 17 },
  { name: "an error", program: ["traces/explicit-refs/error-not-a-function.exr"], step: 5 },
];

/** SICP's, in fifteen lines. */
export const BANK_ACCOUNT = `(define (make-account balance)
  (define (withdraw amount)
    (if (>= balance amount)
        (begin (set! balance (- balance amount))
               balance)
        "Insufficient funds"))
  (define (deposit amount)
    (set! balance (+ balance amount))
    balance)
  (define (dispatch m)
    (if (eq? m 'withdraw) withdraw deposit))
  dispatch)
(define acc (make-account 100))
((acc 'withdraw) 50)
((acc 'deposit) 40)`;

/** At its end, it has more lines, frames, environments, cells and output than any pane can hold. */
export const CROWDED = `${Array.from({ length: 60 }, (_, n) => `(define name${n} ${n})`).join("\n")}
(define oldest (box 0))
(define (dig n)
  (display n) (newline)
  (if (= n 0)
      (begin (set-box! oldest 'written) (car n))
      (cons (box n) (dig (- n 1)))))
(dig 70)`;
