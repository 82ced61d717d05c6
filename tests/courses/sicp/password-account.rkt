#lang sicp

;;; Exercises 3.2, 3.3, 3.4, 3.7

(define (make-monitored f)
  (let ((calls 0))
    (lambda (arg)
      (cond ((eq? arg 'how-many-calls?) calls)
            ((eq? arg 'reset-count) (set! calls 0))
            (else (set! calls (inc calls))
                  (f arg))))))

(define s (make-monitored sqrt))
(s 144)
(s 2)
(s 'how-many-calls?)

(define (make-account balance secret)
  (define strikes 0)
  (define (change! n)
    (if (negative? (+ balance n))
        "Not enough money"
        (begin (set! balance (+ balance n)) balance)))
  (define (complain . ignored)
    (set! strikes (+ strikes 1))
    (if (> strikes 2) "Calling the cops" "Wrong password"))
  (lambda (pw msg)
    (if (eq? pw secret)
        (begin
          (set! strikes 0)
          (cond ((eq? msg 'deposit) change!)
                ((eq? msg 'withdraw) (lambda (n) (change! (- n))))
                (else (error "Bad message" msg))))
        complain)))

(define (make-joint acc old new)
  (lambda (pw msg)
    (acc (and (eq? pw new) old) msg)))

;; tests
(define acc (make-account 100 'turnip))
(define shared (make-joint acc 'turnip 'radish))
((acc 'turnip 'withdraw) 35)      ; 65
((shared 'radish 'deposit) 10)    ; 75
((acc 'turnip 'withdraw) 500)
((shared 'turnip 'deposit) 1)
((acc 'oops 'withdraw) 1)
((acc 'oops 'withdraw) 1)
