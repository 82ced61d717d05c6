#lang sicp

; 1.32 a) recursive
(define (accumulate op base term a next b)
  (if (> a b)
      base
      (op (term a) (accumulate op base term (next a) next b))))

; b) iterative
(define (accumulate-i op base term a next b)
  (define (iter a acc)
    (if (> a b) acc
        (iter (next a) (op acc (term a)))))
  (iter a base))

(define (sum term a next b)     (accumulate   + 0 term a next b))
(define (product term a next b) (accumulate-i * 1 term a next b))

(define (factorial n) (product identity 1 inc n))
(factorial 25)

(sum (lambda (k) (/ 1 k)) 1 inc 10) ; stays a fraction

; 1.31
(define (pi-approx n)
  (define (term k)
    (let ((m (* 4 k k)))
      (/ m (- m 1))))
  (exact->inexact (* 2 (product term 1 inc n))))
(pi-approx 200)

; 1.42, 1.43
(define (compose f g) (lambda (x) (f (g x))))
(define (repeated f n)
  (if (= n 1) f (compose f (repeated f (dec n)))))

((repeated (lambda (x) (* x x)) 3) 2)
;; => 256

; 1.44, never tested
(define dx 0.0001)
(define (smooth f)
  (lambda (x) (/ (+ (f (- x dx)) (f x) (f (+ x dx))) 3)))
