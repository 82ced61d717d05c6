#lang htdp/asl

;; Lab 11 - mutation

(define-struct slot (name cost count))
;; A Slot is (make-slot Symbol Nat Nat), cost is in cents

;; State variables
;; credit : Nat, money put in so far
(define credit 0)
(define slots (vector (make-slot 'chips 125 2)
                      (make-slot 'gum 50 1)
                      (make-slot 'water 100 0)))

;; insert! : Nat -> Nat
;; EFFECT: raises credit
(define (insert! c)
  (begin (set! credit (+ credit c))
         credit))

;; buy! : Nat -> Symbol
;; EFFECT: lowers credit and the count in slot i
(define (buy! i)
  (let ([s (vector-ref slots i)])
    (cond [(zero? (slot-count s)) 'sold-out]
          [(< credit (slot-cost s)) 'need-more]
          [else (begin
                  (set-slot-count! s (sub1 (slot-count s)))
                  (set! credit (- credit (slot-cost s)))
                  (slot-name s))])))

;; refund! : -> Nat
(define (refund!)
  (begin0 credit (set! credit 0)))

(define (report)
  (let loop ([i 0])
    (when (< i (vector-length slots))
      (begin
        (printf "~a: ~a left\n" (slot-name (vector-ref slots i))
                (slot-count (vector-ref slots i)))
        (loop (add1 i))))))

(insert! 100)
(buy! 0)
(buy! 1)
(refund!)
(report)

(check-expect (buy! 2) 'sold-out)
(check-expect (begin (set! credit 200) (buy! 0) credit) 75)
