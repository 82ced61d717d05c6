//! Drawing a state of 200 objects.

use crate::measure::{Bench, row};

/// Each has 200 pairs, records, frames, closures and cells, or a few more.
const STATES: [(&str, &str); 4] = [
    ("a list", "(define xs (build-list 200 (lambda (n) n)))"),
    (
        "a tree",
        "(struct node (left key right))
         (define (tree n) (if (= n 0) #f (node (tree (quotient n 2)) n (tree (quotient (- n 1) 2)))))
         (define t (tree 200))",
    ),
    (
        "closures with their frames",
        "(define (counter n) (lambda () (set! n (+ n 1)) n))
         (define all (build-list 67 counter))",
    ),
    (
        "calls in progress, each with a pair",
        "(define (f n xs) (if (= n 0) (car '()) (+ (f (- n 1) (cons n xs)) n)))
         (f 67 '())",
    ),
];

pub fn drawing(bench: &Bench) {
    for (name, program) in STATES {
        bench.write("state.scm", program);
        // The last stops where it is deepest, with an error.
        let task =
            bench.cek("draw state.scm").ending_with(i32::from(program.contains("(car '())")));
        let svg = bench.output(&task);
        assert!(svg.matches("<rect").count() >= 200 && !svg.contains("too large"), "{name} is cut");
        let [cost] = bench.measure([task]);
        row(&format!("drawing 200 objects: {name}"), 1000.0 * cost.wall, 100.0, " ms");
    }
}
