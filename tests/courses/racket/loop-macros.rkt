#lang racket
;; Exercise 8 -- macros
(require rackunit)

(define-syntax-rule (swap! a b)
  (let ([tmp a]) (set! a b) (set! b tmp)))

(define-syntax while
  (syntax-rules (do)
    [(_ test do body ...)
     (let loop ()
       (when test body ... (loop)))]))

(define-syntax my-let*
  (syntax-rules ()
    [(_ () body) body]
    [(_ ([x e] more ...) body) ((lambda (x) (my-let* (more ...) body)) e)]))

;; list comprehension
(define-syntax comp
  (syntax-rules (<- if)
    [(_ e) (list e)]
    [(_ e (x <- xs) q ...) (append-map (lambda (x) (comp e q ...)) xs)]
    [(_ e (if t) q ...) (if t (comp e q ...) empty)]))

; hygiene: this works even though mine is also called tmp
(define tmp 1)
(define other 2)
(swap! tmp other)
(check-equal? (list tmp other) '(2 1))

(define (my-gcd a b)
  (while (not (zero? b)) do
         (set! a (remainder a b))
         (swap! a b))
  a)

(check-eqv? (my-gcd 84 36) 12)
(my-let* ([x 2] [y (* x 5)]) (+ x y))

(comp (list a b c)
      (c <- (range 1 14)) (b <- (range 1 c)) (a <- (range 1 b))
      (if (= (sqr c) (+ (sqr a) (sqr b)))))
