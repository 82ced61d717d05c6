#lang racket

;; Assignment 3 - environments and interpreters

(define empty-env
  (lambda ()
    (lambda (y) (error 'value-of "unbound variable ~s" y))))

(define extend-env
  (lambda (x a env)
    (lambda (y) (if (eqv? y x) a (env y)))))

(define value-of
  (lambda (e env)
    (match e
      [`,n #:when (number? n) n]
      [(? boolean? b) b]
      [`,y #:when (symbol? y) (unbox (env y))]
      [`(zero? ,a) (zero? (value-of a env))]
      [`(sub1 ,a) (sub1 (value-of a env))]
      [`(* ,a ,b) (* (value-of a env) (value-of b env))]
      [`(if ,t ,c ,a) (if (value-of t env) (value-of c env) (value-of a env))]
      [`(set! ,x ,a) (set-box! (env x) (value-of a env))]
      [`(begin ,es ... ,final)
       (for-each (lambda (e) (value-of e env)) es)
       (value-of final env)]
      [`(let ([,xs ,as] ...) ,body)
       (value-of body
                 (foldl (lambda (x a acc) (extend-env x (box (value-of a env)) acc))
                        env xs as))]
      [`(lambda (,x) ,body)
       (lambda (a) (value-of body (extend-env x (box a) env)))]
      [`(,rator ,rand) ((value-of rator env) (value-of rand env))])))

(value-of '((lambda (x) (if (zero? x) 1 (* x x))) 9) (empty-env))

(value-of '(let ([a 2] [b 3])
             (begin (set! a (* a b)) (set! b (sub1 a)) (* a b)))
          (empty-env))

;; factorial w/o recursion
(value-of
 '(let ([f (lambda (f) (lambda (n) (if (zero? n) 1 (* n ((f f) (sub1 n))))))])
    ((f f) 6))
 (empty-env))

(with-handlers ([exn:fail? exn-message])
  (value-of '(* 2 oops) (empty-env)))

;; brainteaser: ran out of time
#;(define value-of-lex (lambda (e env) ???))
