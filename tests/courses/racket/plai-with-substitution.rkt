#lang plai

(print-only-errors #t)

;; HW2: WAE with more operators
;; <WAE> ::= <num> | {<op> <WAE> <WAE>} | {with {<id> <WAE>} <WAE>} | <id>

(define-type WAE
  [num (n number?)]
  [binop (op procedure?) (l WAE?) (r WAE?)]
  [with (name symbol?) (val WAE?) (body WAE?)]
  [id (name symbol?)])

(define ops (list (cons '+ +) (cons '- -) (cons '* *)))

;; parse : s-expr -> WAE
(define (parse s)
  (cond
    [(number? s) (num s)]
    [(symbol? s) (id s)]
    [(not (and (list? s) (= 3 (length s)))) (error 'parse "bad syntax: ~a" s)]
    [(eq? (first s) 'with)
     (with (first (second s)) (parse (second (second s))) (parse (third s)))]
    [else (binop (cdr (assq (first s) ops)) (parse (second s)) (parse (third s)))]))

;; subst : WAE symbol number -> WAE
(define (subst e x v)
  (type-case WAE e
    [binop (op l r) (binop op (subst l x v) (subst r x v))]
    [with (y val body)
          (with y (subst val x v) (if (symbol=? x y) body (subst body x v)))]
    [id (y) (if (symbol=? x y) (num v) e)]
    [else e]))

;; calc : WAE -> number
(define (calc e)
  (type-case WAE e
    [num (n) n]
    [binop (op l r) (op (calc l) (calc r))]
    [with (x val body) (calc (subst body x (calc val)))]
    [id (x) (error 'calc "free identifier ~a" x)]))

(define (run s) (calc (parse s)))

(test (parse 'q) (id 'q))
(test (run '{with {a 4} {* a a}}) 16)
(test (run '{with {a 4} {with {a {- a 1}} a}}) 3)
(test/exn (run '{+ 1 b}) "free identifier")
(test/exn (parse '{+ 1}) "bad syntax")

(run '{with {w 6} {with {h {+ w 1}} {* w h}}})
