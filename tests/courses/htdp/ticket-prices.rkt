;; The first three lines of this file were inserted by DrRacket. They record metadata
;; about the language level of this file in a form that our tools can easily process.
#reader(lib "htdp-beginner-reader.ss" "lang")((modname ticket-prices) (read-case-sensitive #t) (teachpacks ()) (htdp-settings #(#t constructor repeating-decimal #f #t none #f () #f)))
;; Problem Set 1
;; movie theater stuff

(define BASE-PRICE 12)
(define CHILD-AGE  13)
(define SENIOR-AGE 65)
(define TAX 0.08)

;; An Age is a Natural in one of:
;; - [0, 13)
;; - [13, 65)
;; - 65 and up
;; interp. how old the customer is in years

#;
(define (fn-for-age a)
  (cond [(< a CHILD-AGE) (... a)]
        [(< a SENIOR-AGE) (... a)]
        [else (... a)]))

;; Age -> Number
;; price of one ticket before tax
(check-expect (price 4) 6)
(check-expect (price 13) 12)
(check-expect (price 65) 9)

;(define (price a) 0) ;stub

(define (price a)
  (cond [(< a CHILD-AGE) (/ BASE-PRICE 2)]
        [(and (>= a CHILD-AGE) (< a SENIOR-AGE)) BASE-PRICE]
        [else (* 0.75 BASE-PRICE)]))

;; Number -> Number
;; adds the tax
(check-expect (with-tax 100) 108)
(check-expect (with-tax 12) 12.96)
(define (with-tax p) (* p (+ 1 TAX)))

;; String Age -> String
;; what gets printed on the ticket
(check-expect (label "matinee" 70) "M-$9")
(define (label show a)
  (string-append (string-upcase (string-ith show 0))
                 "-$" (number->string (price a))))

;; Number Number -> Number
;; diagonal of the screen
(check-within (diagonal 16 9) 18.36 0.01)
(define (diagonal w h) (sqrt (+ (sqr w) (sqr h))))

(price 30)
(label "evening" 8)
(with-tax 25)
