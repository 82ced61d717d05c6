-- Allocate, write, read. The environment and the store carry on from phrase to
-- phrase.
val a = new();;
a := 3;;
!a;;
