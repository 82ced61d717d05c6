; Only `balance` is assigned, so only it gets a cell: one for each account.
(define (make-account balance)
  (lambda (amount)
    (set! balance (+ balance amount))
    balance))
(define ann (make-account 100))
(define bob (make-account 5))
(ann -30)
(bob 2.5)
