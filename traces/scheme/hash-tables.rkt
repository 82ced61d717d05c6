#lang racket
; `hash-set` makes a new table. `hash-set!` writes to the store.
(define ages (hash 'ann 20))
(hash-set ages 'bob 21)
(define seen (make-hash))
(hash-set! seen 'ann ages)
(hash-ref seen 'ann)
