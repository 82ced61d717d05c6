-- Factorial with a loop and two cells. The store changes and the continuation stays
-- shallow: compare factorial.fun.
val fac(n) =
  let val k = new() in
  let val r = new() in
  k := n; r := 1;
  while !k > 0 do
        (r := !r * !k; k := !k - 1);
  !r;;
fac(3);;
