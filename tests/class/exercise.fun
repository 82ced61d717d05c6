let val x = 1 in let val f(y) = x + y in let val x = 10 in f(2)
