//! A class's hand-ins, in `tests/class/`, get the marks that a teaching assistant would give.

use pretty_assertions::assert_eq;

use crate::support::cek;

/// Each hand-in, best first, with its mark out of 20 and a phrase from its feedback.
const RANKING: [(&str, u64, &str); 13] = [
    ("maps-and-abbreviations.txt", 20, ""),
    ("table.md", 20, ""),
    // One slip each, and all else follows from it.
    ("dynamic-scope.txt", 19, "you ran the body in the caller's environment"),
    ("miscopied-digit.txt", 19, "step 0 is wrong: its expression is not the program's"),
    ("wrong-final-answer.txt", 19, "the answer is not `12`"),
    ("wrong-lookup.txt", 19, "you looked `x` up in the caller's environment"),
    ("two-slips.txt", 18, "step 3 is wrong: its environment binds `x` to the wrong value"),
    ("skips-constants.txt", 17, "step 2 is missing"),
    ("stops-at-the-call.txt", 14, "step 14 is missing, and so are all after it"),
    // Steps 0 to 2, 18 and 19 need no name that it has left undefined.
    ("never-defines-names.txt", 5, "step 3 leaves out `env`"),
    ("stops-early.txt", 5, "step 5 is missing"),
    ("only-dots.txt", 2, "step 1 leaves out `expr`"),
    ("another-program.txt", 0, "it may be a trace of another program"),
];

#[test]
fn the_marks_agree_with_the_ranking() {
    let flags = "--against tests/class/exercise.fun --require expr,value,env,k --format json";
    let words =
        Vec::from_iter(["check", "tests/class/hand-ins"].into_iter().chain(flags.split(' ')));
    let report = cek(&words).json();
    let results = report["results"].as_array().unwrap();
    assert_eq!(results.len(), RANKING.len());
    for (file, mark, phrase) in RANKING {
        let path = format!("tests/class/hand-ins/{file}");
        let result = results.iter().find(|it| it["path"] == *path).unwrap();
        assert_eq!(result["score"]["right"], mark, "{result:#}");
        assert_eq!(result["status"] == "passed", phrase.is_empty(), "{result:#}");
        assert!(result["message"].as_str().unwrap_or_default().contains(phrase), "{result:#}");
    }
}
