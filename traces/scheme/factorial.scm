; Each call waits for the next. `cek draw --step 64` shows them all.
(define (fact n)
  (if (= n 0)
      1
      (* n (fact (- n 1)))))
(fact 3)
