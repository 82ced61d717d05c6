-- A closure with a private cell. Both calls find the same address in the closure's
-- environment; only the store changes.
val tick =
  let val n = new() in
  n := 0;
  (lambda () n := !n + 1);;
tick();;
tick();;
