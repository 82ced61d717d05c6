;; Programming Languages, Homework 4

#lang racket

(provide (all-defined-out)) ;; so the tests can see everything

;; 1
(define (steps lo hi by)
  (if (> lo hi)
      null
      (cons lo (steps (+ lo by) hi by))))

;; 2
(define (nth-wrapping xs n)
  (cond [(negative? n) (error "nth-wrapping: negative index")]
        [(null? xs) (error "nth-wrapping: no elements")]
        [#t (car (list-tail xs (remainder n (length xs))))]))

;; 3
(define (stream-take s n)
  (if (= n 0)
      null
      (let ([pr (s)])
        (cons (car pr) (stream-take (cdr pr) (- n 1))))))

;; 4
(define flip-every-third
  (letrec ([f (lambda (x)
                (cons (if (= 0 (modulo x 3)) (- x) x)
                      (lambda () (f (+ x 1)))))])
    (lambda () (f 1))))

;; 5
(define (tick) (cons "tick" tock))
(define (tock) (cons "tock" tick))

;; 6
(define (zip-cycle xs ys)
  (define (f n)
    (cons (cons (nth-wrapping xs n) (nth-wrapping ys n))
          (thunk (f (add1 n)))))
  (thunk (f 0)))

(steps 3 14 4)
(stream-take flip-every-third 7)
(stream-take tick 3)
(stream-take (zip-cycle '(1 2 3) '("a" "b")) 4)
;(stream-take tick -1) ; oops infinite
