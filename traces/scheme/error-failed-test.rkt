#lang racket
; A test that fails is reported, and the run goes on.
(require rackunit)
(check-equal? (+ 1 1) 3)
(check-equal? (+ 1 2) 3)
