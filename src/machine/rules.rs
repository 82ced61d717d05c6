//! Every rule's name, formal statement and explanation. Whatever shows a rule takes it from here.
//!
//! Names are part of the trace format, and never change.

/// Declares [`Rule`] from one table.
macro_rules! rules {
    ($($rule:ident $name:literal $formal:literal $sentence:literal)*) => {
        /// A transition rule of the machine.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Rule { $($rule,)* }

        impl Rule {
            pub const ALL: &[Rule] = &[$(Rule::$rule,)*];

            pub fn name(self) -> &'static str {
                match self { $(Rule::$rule => $name,)* }
            }

            /// The transition, and on later lines its side conditions.
            pub fn formal(self) -> &'static str {
                match self { $(Rule::$rule => $formal,)* }
            }

            /// A sentence with blanks such as `{value}`, which `notation/explain.rs` fills.
            pub fn sentence(self) -> &'static str {
                match self { $(Rule::$rule => $sentence,)* }
            }
        }
    };
}

impl Rule {
    /// Whether it is one of the program's own assignments, which by-need's `update` is not.
    pub fn is_assignment(self) -> bool {
        matches!(self, Rule::Write | Rule::SetWrite | Rule::ModifyWrite | Rule::FieldWrite)
    }

    /// Whether it starts on code that may have run before: a function's body, or a loop.
    pub fn reenters_code(self) -> bool {
        matches!(self, Rule::Call | Rule::WhileAgain)
    }

    /// Whether it ends a phrase by defining a name.
    pub fn is_definition(self) -> bool {
        matches!(self, Rule::Define | Rule::DefineRec | Rule::Redefine | Rule::Struct)
    }

    pub fn names() -> impl Iterator<Item = &'static str> {
        Rule::ALL.iter().map(|rule| rule.name())
    }

    /// As `named`, in any case, and with a space or `_` for `-`.
    pub fn typed_as(name: &str) -> Option<Rule> {
        let words: Vec<&str> =
            name.split([' ', '_', '-']).filter(|word| !word.is_empty()).collect();
        Rule::named(&words.join("-").to_lowercase())
    }

    pub fn named(name: &str) -> Option<Rule> {
        Rule::ALL.iter().copied().find(|rule| rule.name() == name)
    }
}

rules! {
    Start "start"
    "⟨e, env, Show⟩\nwhere env has the definitions of earlier phrases"
    "Start on {next} in {env}, with nothing to do afterwards but show the answer."

    App "app"
    "⟨e(e′), env, k⟩ → ⟨e, env, (□(e′), env) : k⟩"
    "To make the call {expr}, first evaluate its function, {next}."

    Lambda "lambda"
    "⟨lambda (x) e, env, k⟩ → [k, (lambda (x) e, env)]\nunder dynamic scope, the value keeps no env"
    "The function {expr} becomes the value {result}."

    Const "const"
    "⟨n, env, k⟩ → [k, n]"
    "The constant {expr} is its own value."

    Var "var"
    "⟨x, env, k⟩ → [k, env(x)]"
    "Look up {expr} in {old-env}: it is {result}."

    Arg "arg"
    "[(□(e), env) : k, v] → ⟨e, env, (v(□)) : k⟩\nand likewise for each later argument"
    "Keep {value}, and evaluate the argument {next}."

    Call "call"
    "[((lambda (x) e, env)(□)) : k, v] → ⟨e, (x, v) : env, k⟩\nlikewise for several arguments, and from (□(), env) for none\nunder dynamic scope, env is the caller's\nif variables live in the store, x names a fresh cell that holds v"
    "Call the function: bind {bindings}, and evaluate its body in {env}."

    Primitive "primitive"
    "[(p(□)) : k, v] → [k, p(v)]\nwhere p is built in"
    "The function is built in: {filled} is {result}."

    Left "left"
    "⟨e ⊕ e′, env, k⟩ → ⟨e, env, (□ ⊕ e′, env) : k⟩"
    "To evaluate {expr}, start with its left operand, {next}."

    Right "right"
    "[(□ ⊕ e, env) : k, v] → ⟨e, env, (v ⊕ □) : k⟩"
    "The left operand is {value}. Now evaluate the right one, {next}."

    Unary "unary"
    "⟨⊖e, env, k⟩ → ⟨e, env, (⊖□) : k⟩"
    "To evaluate {expr}, start with its operand, {next}."

    Compute "compute"
    "[(v ⊕ □) : k, v′] → [k, v ⊕ v′]\nand likewise for (⊖□)"
    "Do the operation: {filled} is {result}."

    If "if"
    "⟨if e then t else f, env, k⟩ → ⟨e, env, (if □ then t else f, env) : k⟩"
    "To choose a branch, first evaluate the condition, {next}."

    IfTrue "if-true"
    "[(if □ then t else f, env) : k, true] → ⟨t, env, k⟩"
    "The condition is true, so take the first branch, {next}."

    IfFalse "if-false"
    "[(if □ then t else f, env) : k, false] → ⟨f, env, k⟩"
    "The condition is false, so take the second branch, {next}."

    IfZero "if-zero"
    "[(if0 □ t f, env) : k, 0] → ⟨t, env, k⟩"
    "The condition is 0, so take the first branch, {next}."

    IfNonzero "if-nonzero"
    "[(if0 □ t f, env) : k, n] → ⟨f, env, k⟩\nwhere n is not 0"
    "The condition is {value}, not 0, so take the second branch, {next}."

    And "and"
    "⟨e && e′, env, k⟩ → ⟨e, env, (□ && e′, env) : k⟩"
    "Evaluate {next} first: if it is false, the rest of {expr} is not needed."

    AndTrue "and-true"
    "[(□ && e, env) : k, true] → ⟨e, env, k⟩"
    "The left side is true, so the answer is that of {next}."

    AndFalse "and-false"
    "[(□ && e, env) : k, false] → [k, false]"
    "The left side is false, so the right side is skipped."

    Or "or"
    "⟨e || e′, env, k⟩ → ⟨e, env, (□ || e′, env) : k⟩"
    "Evaluate {next} first: if it is true, the rest of {expr} is not needed."

    OrTrue "or-true"
    "[(□ || e, env) : k, true] → [k, true]"
    "The left side is true, so the right side is skipped."

    OrFalse "or-false"
    "[(□ || e, env) : k, false] → ⟨e, env, k⟩"
    "The left side is false, so the answer is that of {next}."

    Let "let"
    "⟨let x = e in b, env, k⟩ → ⟨e, env, (let x = □ in b, env) : k⟩"
    "Before the name can be bound, evaluate {next}."

    Bind "bind"
    "[(let x = □ in b, env) : k, v] → ⟨b, (x, v) : env, k⟩\nif variables live in the store, x names a fresh cell that holds v"
    "Bind {bindings}, and evaluate the body in {env}."

    Rec "rec"
    "⟨let rec f(x) = e in b, env, k⟩ → ⟨b, env′, k⟩\nwhere env′ = (f, (lambda (x) e, env′)) : env"
    "Bind {bindings} in {env}, where each function can call itself, and evaluate the body."

    RecOpen "rec-open"
    "⟨let rec x = e in b, env, k⟩ → ⟨e, env′, (let rec x = □ in b, env′) : k⟩\nwhere e is not a function, and env′ = (x, ?) : env"
    "Make {env} with the name still unassigned, and evaluate {next} there."

    RecClose "rec-close"
    "[(let rec x = □ in b, env) : k, v] → ⟨b, env, k⟩\nand now env(x) = v"
    "Complete {env} by binding {bindings}, and evaluate the body."

    Val "val"
    "⟨val x = e, env, Show⟩ → ⟨e, env, (val x = □) : Show⟩"
    "Before the name can be defined, evaluate {next}."

    Define "define"
    "[(val x = □) : Show, v] → [Show, v]\nand later phrases start in (x, v) : env"
    "Bind {bindings} for the phrases that follow."

    DefineRec "define-rec"
    "⟨rec f(x) = e, env, Show⟩ → [Show, env′(f)]\nand later phrases start in env′ = (f, (lambda (x) e, env′)) : env"
    "Bind {bindings} for the phrases that follow, and for the function itself."

    Unpair "unpair"
    "⟨unpair (x, y) = e in b, env, k⟩ → ⟨e, env, (unpair (x, y) = □ in b, env) : k⟩"
    "Before the pair can be taken apart, evaluate {next}."

    UnpairBind "unpair-bind"
    "[(unpair (x, y) = □ in b, env) : k, (v, v′)] → ⟨b, (y, v′) : (x, v) : env, k⟩"
    "Take {value} apart: bind {bindings}, and evaluate the body in {env}."

    Seq "seq"
    "⟨e; e′, env, k⟩ → ⟨e, env, (□; e′, env) : k⟩"
    "Evaluate {next} first, for its effects."

    SeqNext "seq-next"
    "[(□; e, env) : k, v] → ⟨e, env, k⟩"
    "Discard {value}, and go on to {next}."

    While "while"
    "⟨while e do b, env, k⟩ → ⟨e, env, (while □ do b, env) : k⟩"
    "To decide whether to go round, evaluate the condition, {next}."

    WhileTrue "while-true"
    "[(while □ do b, env) : k, true] → ⟨b, env, (□; while e do b, env) : k⟩"
    "The condition is true, so run the body, {next}."

    WhileFalse "while-false"
    "[(while □ do b, env) : k, false] → [k, nil]"
    "The condition is false, so the loop ends."

    WhileAgain "while-again"
    "[(□; while e do b, env) : k, v] → ⟨while e do b, env, k⟩"
    "The body is done: discard {value}, and try the loop again."

    New "new"
    "[(ref □) : k, v] → [k, a]\nwith σ[a ↦ v] for a fresh address a\nlikewise [(□(), env) : k, new] → [k, a], with the cell empty"
    "Allocate a fresh cell, {cell}, holding {content}."

    Read "read"
    "[(!□) : k, a] → [k, σ(a)]"
    "Read the cell {value}: it holds {result}."

    Write "write"
    "[(a := □) : k, v] → [k, v]\nwith σ[a ↦ v]; some languages give () and not v"
    "Write {content} into the cell {cell}."

    VarCell "var-cell"
    "⟨x, env, k⟩ → [k, σ(env(x))]\nwhere x names a cell that holds a value"
    "In {old-env}, {expr} names {named-cell}, which holds {result}."

    Set "set"
    "⟨x = e, env, k⟩ → ⟨e, env, (x = □, env) : k⟩"
    "Before the variable can be assigned, evaluate {next}."

    SetWrite "set-write"
    "[(x = □, env) : k, v] → [k, v]\nwith σ[env(x) ↦ v]; some languages give () and not v"
    "Write {content} into the variable's cell, {cell}."

    Modify "modify"
    "⟨x += e, env, k⟩ → ⟨x, env, (x[□] += e, env) : k⟩"
    "To evaluate {expr}, first read {next}."

    ModifyBy "modify-by"
    "[(x[□] += e, env) : k, v] → ⟨e, env, (x[v] += □, env) : k⟩"
    "The variable holds {value}. Now evaluate {next}."

    ModifyWrite "modify-write"
    "[(x[v] += □, env) : k, v′] → [k, v + v′]\nwith σ[env(x) ↦ v + v′]"
    "Combine the old value with {value}, and write {content} into {cell}."

    Share "share"
    "[(□(x), env) : k, f] → [(f(□)) : k, env(x)]\nby reference, name or need"
    "This is a variable, so pass what it is bound to, {result}, and make no copy."

    Delay "delay"
    "[(□(e), env) : k, f] → [(f(□)) : k, a]\nby name or need, with a ↦ delay(e, env) for a fresh cell a\nlikewise ⟨val x = e; b, env, k⟩ → [(val x = □; b, env) : k, a], where val is a call"
    "Put off the evaluation: keep {content} in {cell}."

    Force "force"
    "⟨x, env, k⟩ → ⟨e, env′, k⟩\nby name, where x names a cell that holds delay(e, env′)"
    "{expr} was passed by name, so evaluate {next} afresh, in its caller's {env}."

    ForceOnce "force-once"
    "⟨x, env, k⟩ → ⟨e, env′, (update a □) : k⟩\nby need, where x names a cell a that holds delay(e, env′)"
    "{expr} is needed for the first time, so evaluate {next} in its caller's {env}."

    Update "update"
    "[(update a □) : k, v] → [k, v]\nwith a ↦ v"
    "Keep {content} in {cell}, so that it is not evaluated again."

    Print "print"
    "[(print(□)) : k, v] → [k, v]\nand v is written out"
    "Print {result}, and pass it on."

    Debug "debug"
    "⟨debug(e), env, k⟩ → ⟨e, env, k⟩\nand env and the store are written out"
    "Show {env} and the store, and go on to {next}."

    Orelse "orelse"
    "⟨e orelse e′, env, k⟩ → ⟨e, env, (□ orelse e′, env) : k⟩"
    "Try {next}, with the alternative kept in case it fails."

    OrelseDone "orelse-done"
    "[(□ orelse e, env) : k, v] → [k, v]"
    "The first choice gave {value}, so the alternative is dropped."

    Fail "fail"
    "[(□(), env) : … : (□ orelse e, env′) : k, fail] → ⟨e, env′, k⟩\nfor the nearest orelse"
    "Fail: drop the frames down to the nearest orelse, and evaluate its alternative, {next}."

    FailPhrase "fail-phrase"
    "[(□(), env) : … : Show, fail] → [Show, *failed*]\nwhere no frame is an orelse"
    "Fail: no orelse is waiting, so the whole phrase fails."

    Vcc "vcc"
    "⟨vcc x; e, env, k⟩ → ⟨e, (x, <k>) : env, k⟩"
    "Capture the current continuation: bind {bindings}, and evaluate the body in {env}."

    Resume "resume"
    "[(<k′>(□)) : k, v] → [k′, v]"
    "Drop the current continuation, and give {value} to the captured one."

    CallCc "callcc"
    "[(call/cc □) : k, f] → [(f □) : k, <k>]"
    "Capture the current continuation as {result}, and get ready to call {value} with it."

    Next "next"
    "[((let ([x □] [y e]) b), env) : k, v] → ⟨e, env, ((let ([x v] [y □]) b), env) : k⟩\nand likewise for the parts of a named let, a quasiquotation, a record or e.f <= e′"
    "Keep {value}, and evaluate the next part, {next}."

    Loop "loop"
    "[((let f ([x □]) b), env) : k, v] → ⟨b, (x, v) : env′, k⟩\nwhere env′ = (f, ((lambda (x) b), env′)) : env"
    "Bind {bindings}, so that the body can call itself, and evaluate it in {env}."

    RecNext "rec-next"
    "[((letrec ([x □] [y e]) b), env) : k, v] → ⟨e, env, ((letrec ([y □]) b), env) : k⟩\nand now env(x) = v; likewise for the definitions of a body"
    "Give the name its value, {value}, and go on to {next}."

    Redefine "redefine"
    "[(define x □) : k, v] → [k, v]\nwhere x is already defined, and is now assigned v"
    "The name is already defined, so assign it {result}."

    Quasiquote "quasiquote"
    "⟨`(a ,e), env, k⟩ → ⟨e, env, (`(a ,□), env) : k⟩"
    "Before {expr} can be built, evaluate {next}."

    Build "build"
    "[(`(a ,□), env) : k, v] → [k, (a v)]\nlikewise for a record, with a fresh cell for each field that can be assigned"
    "Every part has its value, so build {result}."

    Apply "apply"
    "[(apply f □) : k, (v … v′)] → [(f v … □) : k, v′]"
    "Spread the list out, and get ready to call the function with its items."

    Each "each"
    "[(map f □) : k, (v . l)] → [(cons (f □) (map f l)) : k, v]\nand likewise for for-each, filter, foldl, sort and the other built-ins that call functions"
    "Start on the list: get ready to call the function with {result}."

    EachNext "each-next"
    "[(cons* v … □ (map f (v′ . l))) : k, r] → [(cons* v … r (f □) (map f l)) : k, v′]"
    "That call gave {value}. Get ready for the next, with {result}."

    EachDone "each-done"
    "[(cons* v … □ (map f ())) : k, r] → [k, (v … r)]"
    "The list has run out, and the result is {result}."

    Display "display"
    "[(display □) : k, v] → [k, (void)]\nand v is written out; likewise for write and newline"
    "Write to the output."

    Record "record"
    "⟨{f = e; …}, env, k⟩ → ⟨e, env, ({f = □; …}, env) : k⟩"
    "To make the record, evaluate its fields in turn, starting with {next}."

    Field "field"
    "⟨e.f, env, k⟩ → ⟨e, env, (□.f, env) : k⟩\nand likewise for e.f <= e′"
    "To evaluate {expr}, start with its record, {next}."

    FieldRead "field-read"
    "[(□.f, env) : k, {f = v; …}] → [k, v]\nor [k, σ(a)], if the field has the cell a"
    "Read the field: it holds {result}."

    FieldWrite "field-write"
    "[({f <= a; …}.f <= □, env) : k, v] → [k, v]\nwith σ[a ↦ v]; some languages give () and not v"
    "Write {content} into the field's cell, {cell}."

    DelayPair "delay-pair"
    "⟨{pair e e′}, env, k⟩ → [k, {pair a a′}]\nby name or need, with each half delayed or shared as an argument is"
    "Make the pair {result}, and put off the evaluation of its halves."

    ForcePart "force-part"
    "[({fst □}) : k, {pair a a′}] → ⟨e, env, k⟩\nwhere a holds delay(e, env); by need, (update a □) goes on k\nlikewise for snd, and for unbox on the cell of a delayed argument"
    "What is asked for was delayed, so evaluate {next} now, in {env}."

    Locate "locate"
    "⟨{get-loc x}, env, k⟩ → [k, env(x)]"
    "Give the variable's own cell, {result}, and do not read it."

    Try "try"
    "⟨try e catch x. b, env, k⟩ → ⟨e, env, (try □ catch x. b, env) : k⟩"
    "Evaluate {next}, with the handler kept in case it raises a value."

    TryDone "try-done"
    "[(try □ catch x. b, env) : k, v] → [k, v]"
    "The body gave {value} and raised nothing, so the handler is dropped."

    Raise "raise"
    "[(raise □) : … : (try □ catch x. b, env) : k, v] → ⟨b, (x, v) : env, k⟩\nfor the nearest try\nin Scheme, likewise from a built-in that is stuck, with an exception for v"
    "Raise: drop the frames down to the nearest handler, bind {bindings}, and evaluate {next}."

    Promise "promise"
    "⟨(delay e), env, k⟩ → [k, (promise a)]\nwith a ↦ delay(e, env) for a fresh cell a"
    "Put off the evaluation: make a promise, and keep {content} in {cell}."

    ForcePromise "force-promise"
    "[(force □) : k, (promise a)] → ⟨e, env, (update a □) : k⟩\nwhere a holds delay(e, env); likewise for stream-cdr"
    "The promise is forced for the first time, so evaluate {next} now, in {env}."

    Struct "struct"
    "⟨(struct point (x y)), env, Show⟩ → [Show, (void)]\nand later phrases start in env with point, point? and the accessors added"
    "Define the struct's constructor, predicate and accessors for the phrases that follow."

    Match "match"
    "⟨(match e [p b] …), env, k⟩ → ⟨e, env, ((match □ [p b] …), env) : k⟩\nand likewise for case"
    "To choose a clause, first evaluate {next}."

    MatchClause "match-clause"
    "[((match □ … [p b] …), env) : k, v] → ⟨b, env′, k⟩\nwhere p is the first pattern that fits v, and env′ adds its variables to env\nlikewise among the later clauses, when some guard has given false"
    "Take the first clause that fits: bind {bindings}, and evaluate {next}."

    MatchGuard "match-guard"
    "[((match □ … [p #:when e b] …), env) : k, v] → ⟨e, env′, ((match v [p #:when □ b] …), env′) : k⟩\nas for match-clause; each (? f x) of p that calls the program's own f is part of e"
    "A pattern fits, but its clause has a guard: bind {bindings}, and evaluate {next}."

    GuardTrue "guard-true"
    "[((match v [p #:when □ b] …), env) : k, true] → ⟨b, env, k⟩"
    "The guard is true, so take this clause, and evaluate {next}."

    TestPass "test-pass"
    "[(check-expect v □) : k, v] → [k, (void)]\nand likewise for the other tests"
    "The test passes."

    TestFail "test-fail"
    "[(check-expect v □) : k, v′] → [k, (void)]\nwhere v′ is not v, and the failure is reported; likewise for the other tests"
    "The test fails. That is reported, and the run goes on."

    Free "free"
    "⟨x, env, k⟩ → [k, x]\nwhen normalising, where x has no binding"
    "{expr} is a free variable, so it stands for itself."

    Under "under"
    "[k, (lambda (x) e, env)] → ⟨e, (x, x) : env, (λx. □) : k⟩\nwhen normalising, where k is Show or its top frame is part of some normal form"
    "Nothing will call this function, so go under its λ: bind {bindings}, which stands for itself."

    UnderDone "under-done"
    "[(λx. □) : k, v] → [k, λx. v]"
    "The body is in normal form, and so is {result}."

    Stuck "stuck"
    "[(v(□)) : k, v′] → [k, v v′]\nwhen normalising, where v is stuck on some variable\nlikewise for an operator, and for an if whose branches are both done"
    "This is stuck on a variable, so {result} is in normal form."

    StuckIf "stuck-if"
    "[(if □ then t else f, env) : k, v] → ⟨t, env, (if v then □ else f, env) : k⟩\nwhen normalising, where v is stuck on some variable; likewise from t on to f"
    "The condition is stuck on a variable, so both branches stay. Go on to {next}."
}
