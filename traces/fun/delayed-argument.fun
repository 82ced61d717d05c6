-- By name, x (t1) is evaluated at each use and prints twice; by need, once. Either
-- way the unused y (t2) is never evaluated. By value, each prints once, before the
-- call.
(lambda (x, y) x + x)(print(1), print(2));;
