-- The six core rules, once each: app, lambda, arg, const, call, var.
(lambda (x) x)(1)
