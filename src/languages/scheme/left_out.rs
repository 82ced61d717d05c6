//! What Scheme leaves out, and the standard names that it lacks. Neither is ever taken for a typo.

use crate::error::Error;

/// Names from R5RS, R7RS, Guile, MIT Scheme, Racket and its teaching libraries, one a line.
const STANDARD_NAMES: &str = include_str!("standard_names.txt");
const IMAGE_NAMES: &str = include_str!("image_names.txt");

/// Something that is left out, with the nearest thing that works.
struct Feature {
    what: &'static str,
    /// A program that mentions one of these is refused before it runs.
    refused: &'static str,
    /// One of these is refused outside a function, and inside one only when it is reached.
    names: &'static str,
    instead: &'static str,
}

const FEATURES: &[Feature] = &[
    Feature {
        what: "macros",
        refused: "define-syntax define-syntax-rule define-macro let-syntax letrec-syntax syntax-rules syntax-case",
        names: "define-simple-macro define-syntax-parse-rule defmacro",
        instead: "write a function, and wrap what must wait in `(lambda () …)`",
    },
    Feature {
        what: "`for` loops",
        refused: "for for/list while",
        names: "for* for*/list for/and for/or for/sum for/product for/fold for*/fold for/first for/last for/vector for/hash for/set for*/and for*/or for*/sum",
        instead: "use `map`, `for-each`, `foldl` or a named `let`",
    },
    Feature {
        what: "other ways to declare a type",
        refused: "define-record-type define-type type-case",
        names: "define-datatype cases define-structure",
        instead: "declare a `struct` for each variant, and take it apart with `match`",
    },
    Feature {
        what: "ports",
        refused: "read read-line read-char open-input-file open-output-file open-input-string current-input-port current-output-port call-with-output-string with-output-to-string eof-object?",
        names: "current-error-port open-output-string fprintf eprintf flush-output",
        instead: "`display`, `printf` and `format` make text; put any input in the program",
    },
    Feature {
        what: "several values",
        refused: "values call-with-values let-values let*-values define-values receive",
        names: "partition split-at quotient/remainder",
        instead: "give a list, and take it apart with `match`; for one value, use `identity`",
    },
    Feature {
        what: "complex numbers",
        refused: "complex? make-rectangular make-polar real-part imag-part",
        names: "",
        instead: "use a pair",
    },
    Feature {
        what: "ways to run data as code",
        refused: "",
        names: "eval make-base-namespace interaction-environment scheme-report-environment the-environment",
        instead: "write the expression in the program, or write an interpreter for it",
    },
    Feature {
        what: "actions on leaving a continuation",
        refused: "",
        names: "dynamic-wind parameterize make-parameter fluid-let",
        instead: "do the action before the call, and undo it afterwards",
    },
    Feature {
        what: "images and animations",
        refused: "",
        names: IMAGE_NAMES,
        instead: "comment out the definitions that draw, and their tests",
    },
];

/// Advice for some of the standard names that we lack.
const ADVICE: &[(&str, &str)] = &[
    (".. ... .... ..... ......", "this is a template: replace the dots with code"),
    ("compose1 conjoin disjoin cut", "write the function with `lambda`"),
    (
        "match-define match-let match* match-lambda define/match",
        "use `match`, on a list if there are several values",
    ),
    ("guard with-exception-handler", "catch what is raised with `with-handlers`"),
    ("case-lambda", "take a rest parameter, and `match` on it"),
    ("stream-cons stream", "use SICP's `cons-stream`, `stream-car` and `stream-cdr`"),
    ("make-hash-table", "use `make-hash`, and give `hash-ref` a default"),
    ("string-set! string-fill!", "strings cannot change: make a new one"),
    ("struct-copy", "call the constructor"),
    ("trace untrace", "take it out: `cek trace --only calls` shows every call"),
    (
        "test-suite run-tests define-test-suite",
        "put the checks at the top level, where they run at once",
    ),
];

/// The error for `name`, if its feature is left out and it is to be refused before the run.
pub fn refused(name: &str, is_in_function: bool) -> Option<Error> {
    let is_refused =
        |it: &&Feature| has(it.refused, name) || (!is_in_function && has(it.names, name));
    FEATURES.iter().find(is_refused).map(|feature| feature.error(name))
}

/// The error for `name`, which nothing binds, if it is a standard one. It has no place yet.
pub fn lacking(name: &str) -> Option<Error> {
    if let Some(feature) = FEATURES.iter().find(|it| has(it.names, name)) {
        return Some(feature.error(name));
    }
    let advice = ADVICE.iter().find(|(names, _)| has(names, name)).map(|&(_, advice)| advice);
    (advice.is_some() || has(STANDARD_NAMES, name)).then(|| {
        Error::unsupported(format!("`{name}` is a standard name that `cek` lacks"))
            .hint(advice.unwrap_or("define it in the program, or do without it"))
    })
}

/// `square` is also MIT Scheme's function of one number.
pub fn drawing(name: &str) -> Option<Error> {
    FEATURES.last().map(|images| images.error(name))
}

impl Feature {
    fn error(&self, name: &str) -> Error {
        Error::unsupported(format!("`{name}` is not supported, as {} are left out", self.what))
            .hint(self.instead)
    }
}

fn has(names: &str, name: &str) -> bool {
    names.contains(name) && names.split_ascii_whitespace().any(|known| known == name)
}
