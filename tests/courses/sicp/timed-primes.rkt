#lang sicp

;; Exercises 1.22 - 1.24

(define (square x) (* x x))

(define (next d) (if (= d 2) 3 (+ d 2)))

(define (least-factor n)
  (define (try d)
    (cond ((> (square d) n) n)
          ((zero? (remainder n d)) d)
          (else (try (next d)))))
  (try 2))

(define (prime? n) (and (> n 1) (= (least-factor n) n)))

(define (powmod b e m)
  (cond ((= e 0) 1)
        ((odd? e) (modulo (* b (powmod b (dec e) m)) m))
        (else (modulo (square (powmod b (/ e 2) m)) m))))

(define (probably-prime? n k)
  (or (= k 0)
      (let ((a (inc (random (dec n)))))
        (and (= a (powmod a n n))
             (probably-prime? n (dec k))))))

;; times were all 0 or 1 so I turned them off
(define show-times false)

(define (timed-test n)
  (let* ((t0 (runtime))
         (answer (prime? n))
         (elapsed (- (runtime) t0)))
    (if answer
        (begin (display n)
               (display " ***")
               (if show-times (display elapsed))
               (newline)))
    answer))

(define (search-for-primes from count)
  (cond ((= count 0) 'done)
        ((timed-test from) (search-for-primes (+ from 1) (- count 1)))
        (else (search-for-primes (+ from 1) count))))

(search-for-primes 1000 3)
(search-for-primes 1000000 3)

(map least-factor '(199 1999 19999))
(probably-prime? 1009 10)
(probably-prime? 561 10) ; fooled!
