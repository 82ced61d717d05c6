-- A loop runs in constant space. Each while-again comes back to the same expression,
-- environment and continuation, with a new store.
let val n = new() in
n := 2;
while !n > 0 do n := !n - 1;;
