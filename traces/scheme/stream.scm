; The tail of a stream is a promise. It is worked out once, and its cell keeps the result.
(define (from n) (cons-stream n (from (+ n 1))))
(define naturals (from 0))
(stream-car (stream-cdr naturals))
(stream-car (stream-cdr naturals))
