-- A tail call leaves no frame. Unlike in factorial.fun, the continuation is just
-- Show after every call step.
rec fac(n, acc) = if n = 0 then acc else fac(n - 1, n * acc);;
fac(2, 1);;
