-- Integers are unbounded: each squaring is one compute step, from 2^32 to 2^128.
val square(n) = n * n;;
square(square(4294967296));;
