; Only `balance` is assigned, so only it gets a cell: one for each account.
(define (make-account balance)
  (lambda (amount)
    (set! balance (+ balance amount))
    balance))
(define savings (make-account 100))
(define current (make-account 5))
(savings -30)
(current 2.5)
