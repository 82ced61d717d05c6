//! The forms that the formulas in `machine/rules.rs` are made of, and how each is written there.

use crate::machine::Rule;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    /// `$expr $env $k`
    Eval,
    /// `$k $value`, and the `$env` of the latest expression.
    Apply,
    EmptyContinuation,
    /// A `$frame` on the rest, `$k`.
    Push,
    /// A frame that `rule` pushes, with the parts that its `pattern` has.
    Frame {
        rule: Rule,
        pattern: &'static str,
    },
    /// A frame that holds more than its rule's parts can say. Its one part is its text, `$frame`.
    WholeFrame(Rule),
    /// `…`, for any number of frames.
    SomeFrames,
    EmptyEnv,
    /// `$name $value $env`
    Extension,
    /// `$code $env`
    Closure,
    /// A number or a truth value, `$value`.
    Constant,
    /// `$k`
    Continuation,
    /// A `$value` that the rule works out, such as `env(x)`.
    Computed,
    /// `$param $body`
    Lambda,
    /// `$expr $arg`
    Call,
}

pub type Patterns = &'static [(&'static str, Form)];

pub const STATES: Patterns = &[("⟨$expr, $env, $k⟩", Form::Eval), ("[$k, $value]", Form::Apply)];

pub const CONTINUATIONS: Patterns =
    &[("Show", Form::EmptyContinuation), ("$frame : $k", Form::Push)];

pub const ENVIRONMENTS: Patterns = &[("($name, $value) : $env", Form::Extension)];

pub const VALUES: Patterns = &[("($code, $env)", Form::Closure), ("<$k>", Form::Continuation)];

pub const CONSTANTS: &[&str] = &["n", "0", "true", "false"];

/// How the values that a rule works out begin.
pub const COMPUTED: &[&str] = &["env", "σ(", "p(", "v ⊕", "v +", "⊖"];

pub const LAMBDAS: Patterns =
    &[("lambda ($param) $body", Form::Lambda), ("(lambda ($param) $body)", Form::Lambda)];

/// The one call that is evaluated. Others, such as `debug(e)`, only look like calls.
pub const CALL: (&str, Patterns) = ("e(e′)", &[("$expr($arg)", Form::Call)]);

/// Scheme's built-in functions step as operators do.
pub const OPERATORS: &[&str] = &[
    "⊕",
    "⊖",
    "ref",
    "!",
    ":=",
    "+=",
    "fst",
    "display",
    "call/cc",
    "apply",
    "map",
    "raise",
    "force",
    "check-expect",
];

/// The frames that have parts, each with the rule that pushes it. The first that fits is meant.
pub const FRAMES: &[(&str, Rule)] = &[
    (CALL_FRAMES[0].0, Rule::App),
    (CALL_FRAMES[1].0, Rule::Arg),
    ("(□ $op $right, $env)", Rule::Left),
    ("($left $op □)", Rule::Right),
    ("($op $left □)", Rule::Right),
    ("($op□)", Rule::Unary),
    ("($op □)", Rule::Unary),
    ("({$op □})", Rule::Unary),
    ("(if □ then $then else $else, $env)", Rule::If),
    ("(if0 □ $then $else, $env)", Rule::If),
    ("(□ && $right, $env)", Rule::And),
    ("(□ || $right, $env)", Rule::Or),
    ("(□ orelse $right, $env)", Rule::Orelse),
    ("(let $name = □ in $body, $env)", Rule::Let),
    ("(val $name = □; $body, $env)", Rule::Let),
    ("(let rec $name = □ in $body, $env)", Rule::RecOpen),
    ("(try □ catch $name. $body, $env)", Rule::Try),
    ("(val $name = □)", Rule::Val),
    ("(define $name □)", Rule::Val),
    ("(unpair ($first, $second) = □ in $body, $env)", Rule::Unpair),
    ("(while □ do $body, $env)", Rule::While),
    ("(□; while $test do $body, $env)", Rule::WhileTrue),
    ("(□; $next, $env)", Rule::Seq),
    ("($name = □, $env)", Rule::Set),
    ("($name[□] $op $right, $env)", Rule::Modify),
    ("($name[$left] $op □, $env)", Rule::ModifyBy),
    ("(□.$name, $env)", Rule::Field),
    ("(update $address □)", Rule::ForceOnce),
    // The call that `call/cc` makes.
    (CALL_FRAMES[1].1, Rule::Arg),
];

/// The frames of a call, and the same in the syntax of the λ-calculus.
pub const CALL_FRAMES: [(&str, &str); 2] =
    [("(□($arg), $env)", "(□ $arg, $env)"), ("($function(□))", "($function □)")];

/// How the other frames begin.
pub const WHOLE_FRAMES: &[(&str, Rule)] = &[
    ("(□()", Rule::App),
    ("((let ([x □]", Rule::Let),
    ("((let f ", Rule::Let),
    ("((let ([x v]", Rule::Next),
    ("({f <=", Rule::Next),
    ("((letrec ", Rule::RecOpen),
    ("({f =", Rule::Record),
    ("(`", Rule::Quasiquote),
    ("(f v", Rule::Apply),
    ("(cons", Rule::Each),
    ("((match □", Rule::Match),
    ("((match v", Rule::MatchGuard),
    ("(λx.", Rule::Under),
    ("(if v ", Rule::StuckIf),
];
