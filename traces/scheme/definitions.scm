; A body's definitions get their values in turn. Defining `rate` again assigns it, so `cost` sees 3.
(define rate 2)
(define (cost)
  (define hours 4)
  (define total (* rate hours))
  total)
(define rate 3)
(cost)
