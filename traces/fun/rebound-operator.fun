-- An operator is a name. The first + steps by left, right and compute; once + is
-- rebound, the same expression is a call.
3 + 4;;
val (+)(a, b) = a * b;;
3 + 4;;
