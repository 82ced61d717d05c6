; Each (next) re-enters `for-each` where the last one left it. Watch the two continuations in the store.
(define return #f)
(define (go-on _)
  (for-each (lambda (x) (call/cc (lambda (k) (set! go-on k) (return x))))
            '(a b))
  (return 'done))
(define (next) (call/cc (lambda (k) (set! return k) (go-on #f))))
(list (next) (next) (next))
