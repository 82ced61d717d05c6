#lang htdp/bsl

; Lab 4: robot on a grid

(define SIZE 10)

; A Dir is one of: 'north 'south 'east 'west
; A Route is one of:
;  -- empty
;  -- (cons Dir Route)

(define (route-template r)
  (cond [(empty? r) ...]
        [else (... (first r) ... (route-template (rest r)) ...)]))

(define HOME (make-posn 0 0))
(define R1 (cons 'north (cons 'east (cons 'east (cons 'north empty)))))

; clamp : Integer -> Integer
; keeps it on the board
(define (clamp n) (max 0 (min (sub1 SIZE) n)))
(check-range (clamp 55) 0 9)

; step : Posn Dir -> Posn
(define (step p d)
  (cond [(symbol=? d 'north) (make-posn (posn-x p) (clamp (add1 (posn-y p))))]
        [(symbol=? d 'south) (make-posn (posn-x p) (clamp (sub1 (posn-y p))))]
        [(symbol=? d 'east)  (make-posn (clamp (add1 (posn-x p))) (posn-y p))]
        [(symbol=? d 'west)  (make-posn (clamp (sub1 (posn-x p))) (posn-y p))]))

(check-expect (step HOME 'north) (make-posn 0 1))
(check-expect (step HOME 'west) HOME)   ; hits the wall

; follow : Posn Route -> Posn
(define (follow p r)
  (cond [(empty? r) p]
        [else (follow (step p (first r)) (rest r))]))

(check-expect (follow HOME empty) HOME)
(check-expect (follow HOME R1) (make-posn 2 2))

; not needed after all
(define (manhattan p) (+ (abs (posn-x p)) (abs (posn-y p))))

(posn-x (follow HOME R1))
(member? 'south R1)
