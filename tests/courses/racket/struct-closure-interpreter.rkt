#lang racket
;; Homework 5: a tiny language made of structs
(provide (all-defined-out))
(require rackunit)

(struct id    (name)          #:transparent)
(struct lit   (n)             #:transparent)
(struct plus  (a b)           #:transparent)
(struct ifpos (test yes no)   #:transparent)
(struct fn    (self arg body) #:transparent) ;; self is #f if anonymous
(struct app   (f arg)         #:transparent)
(struct bind  (name e body)   #:transparent)

;; not in source programs
(struct clo (env fn) #:transparent)

(define (lookup env s)
  (cond [(null? env) (error "unbound name" s)]
        [(string=? (caar env) s) (cdar env)]
        [#t (lookup (cdr env) s)]))

(define (ev e env)
  (cond [(id? e) (lookup env (id-name e))]
        [(or (lit? e) (clo? e)) e]
        [(plus? e)
         (let ([a (ev (plus-a e) env)]
               [b (ev (plus-b e) env)])
           (if (and (lit? a) (lit? b))
               (lit (+ (lit-n a) (lit-n b)))
               (error "plus needs numbers")))]
        ;; CHANGE add more cases here
        [(ifpos? e) (ev (if (positive? (lit-n (ev (ifpos-test e) env)))
                            (ifpos-yes e)
                            (ifpos-no e))
                        env)]
        [(fn? e) (clo env e)]
        [(bind? e) (ev (bind-body e)
                       (cons (cons (bind-name e) (ev (bind-e e) env)) env))]
        [(app? e)
         (let* ([c (ev (app-f e) env)]
                [f (clo-fn c)]
                [env2 (cons (cons (fn-arg f) (ev (app-arg e) env)) (clo-env c))])
           (ev (fn-body f) (if (fn-self f) (cons (cons (fn-self f) c) env2) env2)))]
        [#t (error (format "bad expression: ~v" e))]))

(define (run e) (ev e null))

(define sum-to
  (fn "sum" "n" (ifpos (id "n")
                       (plus (id "n") (app (id "sum") (plus (id "n") (lit -1))))
                       (lit 0))))

(check-equal? (run (bind "x" (lit 1) (plus (lit 5) (id "x")))) (lit 6) "bind test")
(check-exn exn:fail? (lambda () (run (id "y"))))
(check-exn #rx"needs numbers" (lambda () (run (plus (lit 1) sum-to))))

(lit-n (run (app sum-to (lit 100))))
