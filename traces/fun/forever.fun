-- A run that never ends: the same five rules repeat, and the continuation never
-- grows. Its first 30 steps show why.
(lambda (x) x(x))(lambda (x) x(x))
