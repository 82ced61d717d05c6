; A vector is its cells. Both slots of `twice` hold the same ones, so one write shows in two places.
(define v (vector 1 2))
(define twice (vector v v))
(vector-set! v 0 1/2)
twice
