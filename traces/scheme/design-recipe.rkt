#lang htdp/bsl
; A teaching language runs its tests last, so they may stand above the function.
(define-struct ball (x y))

(check-expect (drop (make-ball 1 5)) (make-ball 1 4))
(define (drop b)
  (make-ball (ball-x b) (- (ball-y b) 1)))
