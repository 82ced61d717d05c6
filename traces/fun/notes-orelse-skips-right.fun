-- When the left of orelse has a value, orelse-done drops the right, so the loop
-- never starts.
3 orelse (let rec loop(n) = loop(n+1) in loop(0));;
