-- A run that never ends: the same five rules repeat, and the continuation never
-- grows. Trace it with --to 30.
(lambda (x) x(x))(lambda (x) x(x))
