//! Seeded random programs, with shadowing, aliasing, effects in operands and a few errors.
//!
//! Programs are made from typed templates, so most run to a value. In a template, `$i` is an
//! integer expression, `$b` a condition, `$f` a function on integers, `$c` a cell and `$n` a digit.
//! `$X`, `$F` and `$C` are names of those types, all of which a prelude has bound.

use fastrand::Rng;

struct Dialect {
    /// The whole program.
    whole: &'static str,
    brackets: (&'static str, &'static str),
    integers: &'static str,
    conditions: &'static str,
    functions: &'static str,
    cells: &'static str,
    errors: &'static str,
}

const FUN: Dialect = Dialect {
    whole: "val x = $n;; val y = $n;; val f(x) = x + y;; rec g(y) = if y > 50 then g(y div 9) else y * 2;;
        val c = new();; val d = c;; c := $n;; val $X = $i;; val $F = $f;; $i;; list($i, !c, !d)",
    brackets: ("(", ")"),
    integers: "$i + $i¦$i - $i¦$i * $n¦$i div 3¦$i mod -4¦-$i¦~$i¦$f($i)¦$f($i)¦!$c¦$c := $i¦$i; $i¦print($i)\
        ¦let val $X = $i in $i¦let val $F = $f in $i¦let val $C = $c in $i¦let val $F($X) = $i in $i\
        ¦if $b then $i else $i¦(lambda (x, y) $i)($i, $i)¦(lambda () $i)()¦(lambda (h) h(h($i)))($f)\
        ¦let rec loop(n) = if n = 0 then $i else $i + loop(n - 1) in loop(2)\
        ¦let val n = new() in n := 2; while !n > 0 do (n := !n - 1; $i); $i\
        ¦(if $b then fail() else $i) orelse $i¦$i orelse $i¦head(tail(list($i, $i)))¦head($i : nil)\
        ¦let val (+)(a, b) = a * 2 - b in $i + $i¦let val (*) = (-) in $i * $i¦(lambda (h) h($i, $i))((+))\
        ¦4611686018427387904 * $i mod 7",
    conditions: "$i < $i¦$i = $i¦$i >= $n¦$i : nil <> list($i)¦$c = $c¦integer($i)¦true",
    functions: "lambda ($X) $i¦lambda ($X) $i¦let val $X = $i in $f¦if $b then $f else $f¦(~)¦print",
    cells: "let val e = new() in e := $i; e¦$i; $c¦if $b then $c else $c",
    errors: "nope¦$i div 0¦$i($i)¦$f($i, $i)¦$i + $f¦!new()¦head(nil)¦fail()¦if $i then 1 else 2¦$i := $i",
};

macro_rules! refs {
    ($prelude:literal, $integers:literal, $cells:literal) => {
        Dialect {
            whole: concat!("let x = $n in let y = $n in let f = proc (x) { x + y } in let g = proc (y) { y * 2 } in ", $prelude),
            brackets: ("(", ")"),
            integers: concat!(
                "$i + $i¦$i - $i¦$i * $n¦$i / (-3)¦(-$i)¦($f $i)¦($f $i)¦($f $X)¦begin $i; $i; $i end\
                ¦let $X = $i in $i¦let $F = $f in $i¦if $b then $i else $i¦fst(pair($i, ()))¦snd(($f, $i))\
                ¦unpair ($X, $X) = ($i, $i) in $i¦begin begin end; debug($i) end\
                ¦letrec on(n) = if zero?(n) then $i else (off n - 1) off(n) = $i + (on n) in (on 2)\
                ¦hd(tl(cons($i, cons($i, emptylist))))¦abs($i)¦{ a = $i; b <= $i }.b\
                ¦let r = { a <= $i; b = $f } in begin r.a <= $i; (r.b r.a) end¦(proc (x : int) { $i } $i)¦",
                $integers
            ),
            conditions: "zero?($i)¦zero?($i - $i)¦$i << $i¦$i = $i¦empty?(emptylist())¦number?($f)",
            functions: "proc ($X) { $i }¦proc ($X) { $i }¦let $X = $i in $f¦if $b then $f else $f",
            cells: $cells,
            errors: "nope¦$i / 0¦($i $i)¦$f + $i¦$i + $f¦fst($i)¦if $i then 1 else 2¦($f nope)¦hd(emptylist)¦{ a = 1 }.b¦{ a = 1 }.a <= 2",
        }
    };
}

const EXPLICIT_REFS: Dialect = refs!(
    "let c = newref($n) in let d = c in pair($i, ($i, deref(d)))",
    "deref($c)¦begin setref($c, $i); $i end¦let $C = $c in $i",
    "newref($i)¦if $b then $c else $c"
);

const IMPLICIT_REFS: Dialect =
    refs!("pair($i, ($i, x))", "begin set $X = $i; $i end¦begin $X := $i; $X end", "");

const CURLY: Dialect = Dialect {
    whole: "{letvar x $n {letvar y $n {letvar f {fun {x} {+ x y}} {letvar g {fun {y} {* y 2}}
        {letvar c {box $n} {letvar d c {+ $i {- $i {unbox d}}}}}}}}}",
    brackets: ("", ""),
    integers: "{+ $i $i}¦{- $i $i}¦{* $i -2}¦{$f $i}¦{$f $i}¦{unbox $c}¦{set-box! $c $i}¦{begin $i $i}¦{begin $i $i $i}\
        ¦{letvar $X $i $i}¦{let {[$F $f]} $i}¦{letvar $C $c $i}¦{if0 $i $i $i}¦{{fun {x y} $i} $i $i}¦{$i}\
        ¦{letvar box $f {{begin box} $i}}¦{if $b $i $i}¦{fst {pair $i $i}}¦{letvar p {pair $X $i} {+ {snd p} {snd p}}}\
        ¦{letvar r {record {a $i} {b $i}} {+ {set! r b $i} {get r b}}}¦{set-var! $X $i}¦{unbox {get-loc $X}}\
        ¦{letrec h {λ {n} {if0 n $i {h {- n 1}}}} {h 2}}¦{letrec {[z $i]} z}",
    conditions: "{= $i $i}¦true¦false",
    functions: "{fun {$X} $i}¦{lambda {$X} $i}¦{letvar $X $i $f}¦{{lambda {y x} $i} $i}",
    cells: "{box $i}¦{if0 $i $c $c}",
    errors: "nope¦{$i $i}¦{+ $f $i}¦{unbox $i}¦{set-box! $i $i}¦{if0 $c 1 2}",
};

const SCHEME: Dialect = Dialect {
    whole: "(struct point (x [y #:mutable]) #:transparent) (define x $n) (define y $n) (define (f x) (+ x y)) (define g (lambda (y) (later y))) (define (later y) (* y 2))
        (define c (vector $n 0)) (define d c) (define $X $i) (define ($F x) (+ x 1)) $i (list $i c)",
    brackets: ("", ""),
    integers: "(+ $i $i)¦(- $i $i $n)¦(* $i -2)¦(- $i)¦(modulo $i 7)¦(floor (/ $i 3))¦($f $i)¦($f $X)¦(vector-ref $c 0)\
        ¦(begin (vector-set! $c 0 $i) $i)¦(begin (set! $X $i) $i $X)¦(begin (display $i) (write \"a\") (newline) $i)\
        ¦(let ([$X $i]) $i)¦(let ([x $i] [y $i]) $i)¦(let* ([x $i] [$F $f]) $i)¦(let () $i $i)¦(if $b $i $i)\
        ¦(cond [$b $i] [$b $i $i] [else $i])¦(or (and $b $i) $i)¦(begin (when $b $i) (unless $b $i) $i)\
        ¦(let loop ([n 2] [s $i]) (if (= n 0) s (loop (- n 1) (+ s $i))))\
        ¦(letrec ([on (lambda (n) (if (zero? n) $i (off (- n 1))))] [off (lambda (n) (on n))]) (on 2))\
        ¦(let () (define a $i) (define (h) (+ a b)) (display a) (define b $i) (h))¦((lambda (x . l) (apply + x l)) $i $i $i)\
        ¦(apply + (map $f (list $i $i)))¦(foldl - $i '(1 2))¦(foldr (lambda (x y) $i) 0 (filter odd? (list 1 $i)))\
        ¦(begin (for-each (lambda (x y) (display $i)) '(1 2) `(3 ,$i)) $i)¦(cadr `(a ,@(list $i) . b))\
        ¦(let ([p (cons $i 0)]) (set-cdr! p p) (cadr p))¦(string-length (string-append \"a\" (number->string (* 0.5 $i))))\
        ¦(match (list $i 'a) [(list 0 _) $i] [(list x 'b) x] [`(,(? number? y) ,_) #:when $b y] [(cons (? odd? x) _) $i] [_ $i])\
        ¦(match (point $i (list 1 2)) [(point (and x (not 1)) (list (? positive? ys) ...)) (apply + x ys)] [(? point?) $i])\
        ¦(case $i [(0 1) $i] [(a) $i] [else $i])¦(cond [(and $b $i) => $f] [else $i])¦(local [(define z $i) (define (h) z)] (h))\
        ¦(do ([n 0 (+ n 1)] [s $i (+ s $i)]) ((= n 2) s) $i)¦(begin0 $i $i)¦((compose $f $f) $i)\
        ¦(let ([p (point $i 'a)]) (set-point-y! p $i) (+ (point-x p) (point-y p)))¦(posn-x (make-posn $i #\\a))\
        ¦(let ([p (delay $i)]) (+ (force p) (force p)))¦(stream-car (car (map stream-cdr (list (cons-stream 1 (cons-stream $i '()))))))\
        ¦(hash-ref (hash-set (hash 'a $i \"b\" 2) 'a $i) 'a)¦(let ([h (make-hash)]) (hash-set! h 1 $i) (hash-update! h 1 $f) (hash-ref h 1))\
        ¦(let ([p (mcons $i 0)]) (set-mcdr! p $i) (mcdr p))¦(car (sort (list $i 3 $i) <))¦(argmax $f (build-list 2 $f))\
        ¦(with-handlers ([number? $f] [exn:fail? (lambda (e) (string-length (exn-message e)))]) (+ $i (if $b (raise $i) (/ 1 0))))\
        ¦(begin (check-equal? (list x) (list x)) (check-exn exn:fail? (lambda () (error \"no\" $i))) (printf \"~a~n\" $i) (random 3))",
    conditions: "(< $i $i)¦(= $i $i 1)¦(equal? (list $i) (list $i))¦(eq? $c $c)¦(and $b $b)¦(or $b $b $b)¦(not $b)¦'a¦(andmap odd? (list $i 1))",
    functions: "(lambda ($X) $i)¦(λ ($X) $i)¦(let ([$X $i]) $f)¦(if $b $f $f)¦add1¦-",
    cells: "(vector $i $i)¦(make-vector 2 $i)¦(if $b $c $c)",
    errors: "nope¦($i $i)¦(+ $f $i)¦(car $i)¦(/ $i 0)¦(vector-ref $c 2)¦(error \"no\" $i)¦(letrec ([z (+ z 1)]) z)¦($f)",
};

const MINIML: Dialect = Dialect {
    whole: "let x = $n in let y = $n in let f x = x + y in let g = fun y -> y * 2 in
        let c = ref $n in let d = c in $i + $i * !d ;;",
    brackets: ("(", ")"),
    integers: "$i + $i¦$i - $i¦$i * $n¦$i / 3¦$i mod ~-4¦~-$i¦- $i¦$f $i¦$f $i¦$f ~- $i¦!$c¦$c := $i; $i¦(); $i\
        ¦let $X = $i in $i¦let $F = $f in $i¦let $F $X = $i in $i¦let $C = $c in $i¦if $b then $i else $i\
        ¦let h x () y = $i in h $i () $i¦let rec loop n = if n = 0 then $i else $i + loop (n - 1) in loop 2\
        ¦let rec h = (let z = $i in fun n -> if n < 1 then z else h (n - 1)) in h 2\
        ¦int_of_float (float_of_int $i *. -2.5 +. ~-. 2. ** 1e0 -. sqrt 4.)¦0xff + $i",
    conditions: "$i < $i¦$b && $b || not $b¦\"a\" ^ \"b\" < \"b\"¦$i = $i¦$i <> $n¦$b <= $b¦true",
    functions: "fun $X -> $i¦function $X . $i¦let $X = $i in $f¦(fun y x -> $i) $i",
    cells: "ref $i¦if $b then $c else $c",
    errors: "nope¦raise¦$i / 0¦$i $i¦$f + $i¦!$i¦let rec z = z + 1 in z¦if $i = true then 1 else 2",
};

const MFAE: Dialect = Dialect {
    whole: "var x = $n; var y = $n; var f = x => x + y; var g = y => y *= 2; $i + $i * x;",
    brackets: ("{ ", " }"),
    integers: "$i + $i¦$i * -2¦$f($i)¦$f($X)¦$f($X)¦$X = $i¦$X += $i¦$X *= $n¦x = y = $i¦$i; $i\
        ¦var $X = $i; $i¦var $F = $f; $i¦(x => y => $i)($X)($i)",
    conditions: "",
    functions: "$X => $i¦$X => $i¦var $X = $i; $f",
    cells: "",
    errors: "nope¦nope = $i¦$i($i)¦$f * $i¦$X += $f¦$f(nope)",
};

const FAE: Dialect = Dialect {
    whole: "val x = $n; val y = $n; val f = x => x + y; def g(y) = y * 2; val c = Box($n); val d = c; $i + $i * d.get",
    brackets: ("{ ", " }"),
    integers: "$i + $i¦$i - $i¦$i * $n¦$i / -3¦$i % 4¦-$i¦$f($i)¦$f($i)¦$c.get¦$c.set($i)¦$i; $i¦1 + val $X = $i; $i\
        ¦val $X = $i; $i¦val $F = $f; $i¦val $C = $c; $i¦if ($b) $i else $i\
        ¦def loop(n) = if (n == 0) $i else $i + loop(n - 1); loop(2)¦vcc k; $i + (if ($b) k($i) else $i)",
    conditions: "$i < $i¦$i == $i¦$i != $n¦$b && $b¦$b || $b¦!$b¦false",
    functions: "$X => $i¦$X => $i¦val $X = $i; $f",
    cells: "Box($i)¦if ($b) $c else $c",
    errors: "nope¦$i % 0¦$i($i)¦$f + $i¦$i.get¦if ($i && true) 1 else 2",
};

const LAMBDA: Dialect = Dialect {
    whole: "x = $n; y := $n;; let f x = x + y\ng = λy. if y > 50 then g (y / 9) else y * 2
$X = $i\nh = $f\n$i\nh $i\n  + $i",
    brackets: ("(", ")"),
    integers: "$i + $i¦$i - $i¦$i * $n¦$i / -3¦-$i¦$f $i¦$f $i¦$i\n- $i¦(λx y. $i) $i $i¦(λh. h (h $i)) \\$X. $i\
        ¦let $X = $i in $i¦let $F = $f in $i¦let $F $X = $i in $i¦if $b then $i else $i\
        ¦let rec loop n = if n = 0 then $i else $i + loop (n - 1) in loop 2\
        ¦(λa b pick. pick a b) $i $i (λa b. b)¦4611686018427387904 * $i / 4611686018427387905\
        ¦try $i + (if $b then raise $i else $i) catch $X. $i¦(λx:Int. $i) $i",
    conditions: "$i < $i¦$i = $i¦$i == $n¦$i >= $n¦true",
    functions: "λ$X. $i¦lambda $X. $i¦fun $X -> $i¦let $X = $i in $f¦if $b then $f else $f¦(λy x. $i) $i",
    cells: "",
    errors: "nope¦$i / 0¦$i $i¦$f + $i¦if $i then 1 else 2¦if true = $b then 1 else 2",
};

const EOPL: Dialect = Dialect {
    whole: "let y = $n in let f = proc (x) -(x, y) g = proc (y) *(y, 2) c = newref($n) in let d = c in list($i, $i, deref(d))",
    brackets: ("", ""),
    integers: "-($i, $i)¦+($i, $i)¦*($i, -2)¦/($i, 3)¦minus($i)¦($f $i)¦($f $X)¦deref($c)¦begin setref($c, $i); $i; $i end\
        ¦let $X = $i in $i¦let x = $i y = $i in $i¦let* x = $i $F = $f in $i¦let $C = $c in $i¦if $b then $i else $i\
        ¦(proc (x, y) $i $i $i)¦(proc () $i)¦begin set $X = $i; $X end¦car(cdr(cons($i, list($i))))¦print($i)\
        ¦letrec on(n) = if zero?(n) then $i else (off -(n, 1)) off(n) = +($i, (on n)) in (on 2)\
        ¦let p = newpair($i, $i) in +(setright p = $i, right(p))¦try -($i, if $b then raise $i else $i) catch ($X) $i\
        ¦cond $b ==> $i zero?(0) ==> $i end¦unpack x y = list($i, $i) in $i",
    conditions: "zero?($i)¦less?($i, $i)¦equal?($i, $n)¦null?(emptylist)",
    functions: "proc ($X) $i¦proc ($X) $i¦let $X = $i in $f¦if $b then $f else $f",
    cells: "newref($i)¦if $b then $c else $c",
    errors: "nope¦/($i, 0)¦($i $i)¦-($f, $i)¦car($i)¦if $i then 1 else 2¦($f)¦raise $i",
};

pub fn program(language: &str, seed: u64) -> String {
    let dialect = match language {
        "fun" => &FUN,
        "explicit-refs" => &EXPLICIT_REFS,
        "implicit-refs" => &IMPLICIT_REFS,
        "curly" => &CURLY,
        "scheme" => &SCHEME,
        "miniml" => &MINIML,
        "mfae" => &MFAE,
        "fae" => &FAE,
        "lambda" => &LAMBDA,
        "eopl" => &EOPL,
        _ => panic!("add a `Dialect` for {language} to src/tests/generate.rs"),
    };
    fill(dialect, dialect.whole, 1 + seed as u32 % 3, &mut Rng::with_seed(seed))
}

/// A pure λ-term with free variables. It has few names and many redexes, so capture is always near.
pub fn open_term(seed: u64) -> String {
    fn term(depth: u32, random: &mut Rng) -> String {
        let name = ["x", "y", "y", "z", "x'"][random.usize(..5)];
        let form = if depth == 0 { 0 } else { random.u32(..8) };
        let mut part = || term(depth - 1, random);
        match form {
            0 => name.to_owned(),
            1..=3 => format!("(λ{name}. {})", part()),
            4..=5 => format!("({} {})", part(), part()),
            _ => format!("((λ{name}. {}) {})", part(), part()),
        }
    }
    term(3 + seed as u32 % 4, &mut Rng::with_seed(seed))
}

fn fill(dialect: &Dialect, template: &str, depth: u32, random: &mut Rng) -> String {
    let mut pieces = template.split('$');
    let mut text = pieces.next().unwrap().to_owned();
    for piece in pieces {
        let (kind, rest) = piece.split_at(1);
        let (leaves, forms) = match kind {
            "n" => ("0¦1¦2¦3¦5¦8", ""),
            "X" => ("x¦y", ""),
            "F" => ("f¦g", ""),
            "C" => ("c¦d", ""),
            "i" if random.u32(..150) == 0 => ("$X", dialect.errors),
            "i" => ("$X¦$n", dialect.integers),
            "f" => ("$F", dialect.functions),
            "c" => ("$C", dialect.cells),
            _ => (dialect.conditions.split('¦').next().unwrap(), dialect.conditions),
        };
        let is_leaf = depth == 0 || forms.is_empty() || random.u32(..5) == 0;
        let choices: Vec<&str> = if is_leaf { leaves } else { forms }.split('¦').collect();
        let part =
            fill(dialect, choices[random.usize(..choices.len())], depth.saturating_sub(1), random);
        let (open, close) =
            if part.chars().all(char::is_alphanumeric) { ("", "") } else { dialect.brackets };
        text.extend([open, &part, close, rest]);
    }
    text
}
