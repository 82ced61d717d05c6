#lang racket
; Each `match` takes one step to choose its clause and bind the pattern's names.
(struct num (n) #:transparent)
(struct add (left right) #:transparent)

(define (calc e)
  (match e
    [(num n) #:when (< n 0) 0]
    [(num n) n]
    [(add l r) (+ (calc l) (calc r))]))

(calc (add (num 1) (num -2)))
