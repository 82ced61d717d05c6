-- An error: new() makes an empty cell, and reading it before a write leaves the
-- machine stuck.
let val a = new() in !a + 1;;
