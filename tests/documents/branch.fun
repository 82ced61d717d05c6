let val f = lambda (x) x + 1 in if f(2) > 2 then true else -3
