-- Recursion grows the continuation. Watch (3 * □), (2 * □) and (1 * □) pile up, then
-- unwind.
rec fac(n) = if n = 0 then 1 else n * fac(n - 1);;
fac(3);;
