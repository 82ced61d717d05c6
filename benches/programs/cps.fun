rec fib(n, k) = if n < 2 then k(n) else fib(n - 1, lambda (a) fib(n - 2, lambda (b) k(a + b)));;
rec repeat(n, sum) = if n = 0 then sum else repeat(n - 1, sum + fib(7, lambda (r) r));;
repeat(30000, 0);;
