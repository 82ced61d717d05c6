#lang racket
(require rackunit)

;;; A6: continuation passing style

(define (empty-k) (λ (v) v))

;; 1.
(define (product-cps ls k)
  (cond
    [(null? ls) (k 1)]
    [(zero? (car ls)) 0]   ; drop k on purpose
    [else (product-cps (cdr ls) (λ (v) (k (* (car ls) v))))]))

;; 2.
(define (depth-cps t k)
  (match t
    [`(,a . ,d) (depth-cps a (λ (da)
                  (depth-cps d (λ (dd)
                    (k (max (add1 da) dd))))))]
    [_ (k 0)]))

;; 3. continuations as data
(define (fib-ri n k)
  (if (< n 2) (apply-k k n) (fib-ri (- n 1) `(left ,n ,k))))

(define (apply-k k v)
  (match k
    ['(done) v]
    [`(left ,n ,k) (fib-ri (- n 2) `(right ,v ,k))]
    [`(right ,u ,k) (apply-k k (+ u v))]))

;; 4.
(define (first-negative ls)
  (let/cc return
    (for-each (λ (x) (when (negative? x) (return x))) ls)
    'none))

(define (safe-div a b)
  (with-handlers ([exn:fail:contract:divide-by-zero? (λ (e) 'infinity)]
                  [symbol? (λ (s) (list 'raised s))])
    (if (number? b) (/ a b) (raise 'not-a-number))))

(check-equal? (product-cps '(1 2 3 4) (empty-k)) 24)
(check-true (zero? (product-cps '(1 0 3) add1)))

(depth-cps '(1 (2 (3)) (4)) (empty-k))
(fib-ri 15 '(done))
(first-negative '(3 8 -2 -9))
(map (curry safe-div 6) '(4 0 "two"))
(+ 1 (call/cc (λ (k) (* 100 (k 5)))))
