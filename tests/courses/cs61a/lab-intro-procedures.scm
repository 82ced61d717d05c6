;; Lab 10: Scheme

;; Q2
(define (compare-to a b)
  ; YOUR CODE HERE
  (cond ((< a b) -1)
        ((= a b) 0)
        (else 1)
  )
)

;;; Tests
(expect (compare-to 1 2) -1)
(expect (compare-to 4 4) 0)

;; Q3
(define (make-scaler k)
  'YOUR-CODE-HERE
  (lambda (x) (* k x))
)
(define triple (make-scaler 3))
(expect (triple 7) 21)

;; Q4
(define (twice-then f g) (lambda (x) (g (f (f x)))))
(expect ((twice-then triple -) 2) -18)

;; Q5
(define (digit-sum n)
    (if (< n 10) n
        (+ (modulo n 10) (digit-sum (quotient n 10)))))

(digit-sum 90210)
; expect 12

(define (hailstone n)
  (print n)
  (cond
    ((= n 1) 1)
    ((even? n) (+ 1 (hailstone (quotient n 2))))
    (else (+ 1 (hailstone (+ 1 (* 3 n)))))))

(hailstone 6)
