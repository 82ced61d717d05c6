; At the 0, `resume` throws away the multiplication that is waiting, and the 5 is never looked at.
(call/cc
  (lambda (exit)
    (let product ([l '(2 0 5)])
      (cond [(null? l) 1]
            [(zero? (car l)) (exit 0)]
            [else (* (car l) (product (cdr l)))]))))
