//! The operators and built-in functions, one row each.
//!
//! A row has the primitive, its name in any language, its operands, and its meaning. The operands'
//! [types](OperandType) are checked first, from left to right. After a `;`, a name takes any further
//! operands. A primitive with an effect steps `by` a rule of its own.
//!
//! The table has three parts only for the sake of speed, and `others` is right for any new row. The
//! fast path has its own copy of the code of the `simple` rows, which have no effect and allocate
//! nothing for small integers, and of the `common` ones.
#![allow(clippy::redundant_at_rest_pattern)]

pub mod constants;
mod declare;
mod equality;
pub mod higher_order;
pub mod integers;
mod lists;
pub mod numbers;
pub mod operand_types;
mod records;
mod strings;
mod vectors;

use std::cmp::Ordering::{self, Greater, Less};

use num_integer::Integer as _;

use crate::machine::runtime::fast_path::{Declined, Quick, ReadOnly, Simple};
use crate::machine::{
    Arity, Cell, Computed, Control, Effect, Expected, Fault, HigherOrderCall, Id, Machine, Pair,
    Rule, Str, Value, Vector,
};
use declare::primitives;
use numbers::{DIFFERENCE, PRODUCT, RATIO, SUM, nearest};
use operand_types::{
    Function, Integer, List, NonEmptyList, Number, OperandType, Symbol, at_least_one,
};

/// The result of a primitive. Most give a value, and the rest say where control should go.
pub enum Outcome {
    Value(Value),
    Fail,
    /// Evaluate the delayed argument that this cell holds.
    Force(Id<Cell>),
    /// Call this function with the current continuation.
    Capture(Value),
    /// Call the first value with the others.
    Apply(Vec<Value>),
    /// Call a function on each item of some lists. The values are the call's state.
    HigherOrderCall(HigherOrderCall, Vec<Value>),
}

primitives! { machine;
    simple {
        Add "plus" (a: Integer, b: Integer) => machine.arithmetic(a, b, i64::checked_add, |a, b| a + b)?;
        Subtract "minus" (a: Integer, b: Integer) => machine.arithmetic(a, b, i64::checked_sub, |a, b| a - b)?;
        Multiply "times" (a: Integer, b: Integer) => machine.arithmetic(a, b, i64::checked_mul, |a, b| a * b)?;
        /// Division that rounds down.
        Divide "divide" (a: Integer, b: Integer) => machine.divide(a, b, i64::div_euclid, |a, b| a.div_floor(b))?;
        Modulo "modulo" (a: Integer, b: Integer) => machine.divide(a, b, i64::rem_euclid, |a, b| a.mod_floor(b))?;
        /// Division that rounds toward zero.
        Quotient "quotient" (a: Integer, b: Integer) => machine.divide(a, b, |a, b| a / b, |a, b| a / b)?;
        Remainder "remainder" (a: Integer, b: Integer) => machine.divide(a, b, |a, b| a % b, |a, b| a % b)?;
        Negate "negate" (a: Integer) => machine.arithmetic(Integer::Small(0), a, i64::checked_sub, |a, b| a - b)?;
        IsZero "zero" (a: Integer) => matches!(a, Integer::Small(0));
        IsInteger "integer" (value: Value) => value.is_integer();
        Not "not" (truth: bool) => !truth;

        // What can be compared is up to the language.
        Less "less" (a: Value, b: Value) => machine.is_ordered(a, b, Ordering::is_lt)?;
        AtMost "atmost" (a: Value, b: Value) => machine.is_ordered(a, b, Ordering::is_le)?;
        Greater "greater" (a: Value, b: Value) => machine.is_ordered(a, b, Ordering::is_gt)?;
        AtLeast "atleast" (a: Value, b: Value) => machine.is_ordered(a, b, Ordering::is_ge)?;
        Equal "equal" (a: Value, b: Value) => machine.equal(a, b)?;
        Unequal "unequal" (a: Value, b: Value) => !machine.equal(a, b)?;

        First "head" (pair: Id<Pair>) => machine.heap.dereference(machine.heap[pair].head);
        Second "tail" (pair: Id<Pair>) => machine.heap.dereference(machine.heap[pair].tail);
        Read "bang" (cell: Id<Cell>) by Read => machine.read(cell)?;
        VectorLength "vectorlength" (vector: Id<Vector>) => Value::Int(machine.heap[vector].length as i64);
        Slot "slot" (vector: Id<Vector>, index: Value) => machine.get_slot(vector, index)?;

        // These lists are not pairs.
        Head "hd" (list: NonEmptyList) => machine.heap[list.0].head;
        Tail "tl" (list: NonEmptyList) => machine.heap[list.0].tail;
        IsEmpty "isempty" (list: List) => list.0 == Value::Nil;

        // These take any numbers, and any number of them.
        Sum "sum" (; terms) => machine.fold(&SUM, terms)?;
        Difference "difference" (; terms) => machine.fold(&DIFFERENCE, at_least_one(terms)?)?;
        Product "product" (; factors) => machine.fold(&PRODUCT, factors)?;
        Ascending "ascending" (; numbers) => machine.in_order(numbers, Ordering::is_lt)?;
        NotDescending "notdescending" (; numbers) => machine.in_order(numbers, Ordering::is_le)?;
        Descending "descending" (; numbers) => machine.in_order(numbers, Ordering::is_gt)?;
        NotAscending "notascending" (; numbers) => machine.in_order(numbers, Ordering::is_ge)?;
        NumbersEqual "level" (; numbers) => machine.in_order(numbers, Ordering::is_eq)?;
        IsFalse "isfalse" (value: Value) => matches!(value, Value::False);
        IsNil "isnil" (value: Value) => matches!(value, Value::Nil);
        IsPair "ispair" (value: Value) => matches!(value, Value::Pair(_));

        WholeQuotient "wholequotient" (a: Number, b: Number) => machine.divide_wholes(a, b, |a, b| a / b, |a, b| a / b)?;
        WholeRemainder "wholeremainder" (a: Number, b: Number) => machine.divide_wholes(a, b, |a, b| a % b, |a, b| a % b)?;
        WholeModulo "wholemodulo" (a: Number, b: Number) => machine.divide_wholes(a, b, i64::rem_euclid, |a, b| a.mod_floor(b))?;
        IsEven "iseven" (a: Number) => machine.is_even(a)?;
        IsOdd "isodd" (a: Number) => !machine.is_even(a)?;
        Identical "identical" (a: Value, b: Value) => machine.identical(a, b);
        IsSymbol "issymbol" (value: Value) => matches!(value, Value::Symbol(_));
        IsNumber "isnumber" (value: Value) => value.is_number();
        Cadr "cadr" (pair: Value) => machine.follow_path(pair, "ad")?;
        Caddr "caddr" (pair: Value) => machine.follow_path(pair, "add")?;
    }
    common {
        Pair "pair" (head: Value, tail: Value) => machine.pair(head, tail);
        New "ref" (content: Value) by New => Value::Address(machine.allocate(content));
        NewEmpty "new" () by New => Value::Address(machine.allocate(Value::Unset));
        Write "assign" (cell: Id<Cell>, value: Value) by Write => machine.assign(cell, value);
        SetSlot "setslot" (vector: Id<Vector>, index: Value, value: Value) by Write => machine.set_slot(vector, index, value)?;
        Cons "cons" (head: Value, tail: List) => machine.prepend(head, tail);
    }
    others {
        Ratio "ratio" (; terms) => machine.fold(&RATIO, at_least_one(terms)?)?;
        Successor "successor" (a: Number) => machine.fold(&SUM, &[a.0, Value::Int(1)])?;
        Predecessor "predecessor" (a: Number) => machine.fold(&DIFFERENCE, &[a.0, Value::Int(1)])?;
        Magnitude "abs" (a: Number) => machine.magnitude(a)?;
        Least "min" (; numbers) => machine.extreme(at_least_one(numbers)?, Less)?;
        Greatest "max" (; numbers) => machine.extreme(at_least_one(numbers)?, Greater)?;
        Gcd "gcd" (; numbers) => machine.gcd(numbers)?;
        Power "expt" (base: Number, exponent: Number) => machine.power(base, exponent)?;
        Root "sqrt" (a: Number) => machine.root(a)?;
        Exp "exp" (a: Number) => machine.transcendental(a, f64::exp, None);
        Log "log" (a: Number) => machine.logarithm(a)?;
        Sin "sin" (a: Number) => machine.transcendental(a, f64::sin, Some(0));
        Cos "cos" (a: Number) => machine.transcendental(a, f64::cos, Some(1));
        Tan "tan" (a: Number) => machine.transcendental(a, f64::tan, Some(0));
        Atan "atan" (a: Number; more) => machine.arctangent(a, more)?;
        Floor "floor" (a: Number) => machine.round_with(a, f64::floor, |a, b| a.div_floor(b))?;
        Ceiling "ceiling" (a: Number) => machine.round_with(a, f64::ceil, |a, b| a.div_ceil(b))?;
        Round "round" (a: Number) => machine.round_with(a, f64::round_ties_even, nearest)?;
        Inexact "inexact" (a: Number) => Value::from(machine.to_float(a.0));
        NumberIsZero "isnought" (a: Number) => machine.sign(a).is_some_and(Ordering::is_eq);
        IsPositive "ispositive" (a: Number) => machine.sign(a) == Some(Greater);
        IsNegative "isnegative" (a: Number) => machine.sign(a) == Some(Less);

        FloatAdd "floatplus" (a: f64, b: f64) => a + b;
        FloatSubtract "floatminus" (a: f64, b: f64) => a - b;
        FloatMultiply "floattimes" (a: f64, b: f64) => a * b;
        FloatDivide "floatdivide" (a: f64, b: f64) => a / b;
        FloatPower "floatpower" (a: f64, b: f64) => a.powf(b);
        FloatNegate "floatnegate" (a: f64) => -a;
        FloatRoot "floatsqrt" (a: f64) => a.sqrt();
        FloatExp "floatexp" (a: f64) => a.exp();
        FloatLog "floatlog" (a: f64) => a.ln();
        FloatSin "floatsin" (a: f64) => a.sin();
        FloatCos "floatcos" (a: f64) => a.cos();
        FloatTan "floattan" (a: f64) => a.tan();
        ToFloat "tofloat" (a: Integer) => machine.to_float(a.into());
        Truncate "truncate" (a: f64) => machine.truncated(a)?;

        IsWhole "iswhole" (value: Value) => machine.is_whole(value);
        IsBoolean "isboolean" (value: Value) => matches!(value, Value::True | Value::False);
        IsString "isstring" (value: Value) => matches!(value, Value::String(_));
        IsVector "isvector" (value: Value) => matches!(value, Value::Vector(_));
        IsFunction "isfunction" (value: Value) => value.is_function();
        IsList "islist" (value: Value) => machine.length(value)?.is_some();
        SameContents "alike" (a: Value, b: Value) => machine.same_contents(a, b)?;

        List "list" (; items) => machine.list(items, Value::Nil);
        Length "length" (list: Value) => Value::Int(machine.length_of(list, 0)? as i64);
        Append "append" (; lists) => machine.append(lists)?;
        Reverse "reverse" (list: Value) => machine.reverse(list)?;
        ItemAt "item" (list: Value, index: Value) => machine.item_at(list, index)?;
        Member "member" (item: Value, list: Value) => machine.search(item, list, false, Machine::same_contents)?;
        Memq "memq" (item: Value, list: Value) => machine.search(item, list, false, |this, a, b| Ok(this.identical(a, b)))?;
        Assoc "assoc" (key: Value, list: Value) => machine.search(key, list, true, Machine::same_contents)?;
        Assq "assq" (key: Value, list: Value) => machine.search(key, list, true, |this, a, b| Ok(this.identical(a, b)))?;
        SetFirst "sethead" (pair: Id<Pair>, value: Value) by Write => machine.set_component(machine.heap[pair].head, value)?;
        SetSecond "settail" (pair: Id<Pair>, value: Value) by Write => machine.set_component(machine.heap[pair].tail, value)?;
        Caar "caar" (pair: Value) => machine.follow_path(pair, "aa")?;
        Cdar "cdar" (pair: Value) => machine.follow_path(pair, "da")?;
        Cddr "cddr" (pair: Value) => machine.follow_path(pair, "dd")?;
        Caaar "caaar" (pair: Value) => machine.follow_path(pair, "aaa")?;
        Caadr "caadr" (pair: Value) => machine.follow_path(pair, "aad")?;
        Cadar "cadar" (pair: Value) => machine.follow_path(pair, "ada")?;
        Cdaar "cdaar" (pair: Value) => machine.follow_path(pair, "daa")?;
        Cdadr "cdadr" (pair: Value) => machine.follow_path(pair, "dad")?;
        Cddar "cddar" (pair: Value) => machine.follow_path(pair, "dda")?;
        Cdddr "cdddr" (pair: Value) => machine.follow_path(pair, "ddd")?;
        Cadddr "cadddr" (pair: Value) => machine.follow_path(pair, "addd")?;

        // What these read may be a delayed argument.
        ForceFirst "fst" (pair: Id<Pair>) => machine.forced(machine.heap[pair].head)?;
        ForceSecond "snd" (pair: Id<Pair>) => machine.forced(machine.heap[pair].tail)?;
        ForceRead "unbox" (cell: Id<Cell>) by Read => machine.forced(Value::Place(cell))?;

        Vector "vector" (; slots) => machine.vector(slots.iter().copied())?;
        FilledVector "makevector" (size: Value; more) => machine.filled_vector(size, more)?;
        TwoSlots "twoslots" (left: Value, right: Value) => machine.vector([left, right].into_iter())?;
        LeftSlot "left" (vector: Id<Vector>) => machine.get_slot(vector, Value::Int(0))?;
        RightSlot "right" (vector: Id<Vector>) => machine.get_slot(vector, Value::Int(1))?;
        SetLeft "setleft" (vector: Id<Vector>, value: Value) by Write => machine.set_slot(vector, Value::Int(0), value)?;
        SetRight "setright" (vector: Id<Vector>, value: Value) by Write => machine.set_slot(vector, Value::Int(1), value)?;

        Join "join" (; strings) => machine.join(strings)?;
        SameStrings "samestrings" (; strings) => machine.same_strings(strings)?;
        StringLength "stringlength" (string: Id<Str>) => machine.string_length(string)?;
        SymbolName "symbolname" (symbol: Symbol) => machine.string(machine.tree.name_at(symbol.0).to_owned());
        Numeral "numeral" (number: Number; more) => machine.numeral(number.0, more)?;

        Print "print" (value: Value) by Print => { machine.emit(Effect::Print(value)); value };
        Display "display" (value: Value) by Display => { machine.emit(Effect::Display(value)); Value::Unit };
        Show "write" (value: Value) by Display => { machine.emit(Effect::Write(value)); Value::Unit };
        Newline "newline" () by Display => { machine.emit(Effect::Newline); Value::Unit };
        Void "void" (; _ignored) => Value::Unit;
        Error "error" (; arguments) => Err::<Value, _>(Fault::Signalled(machine.immutable_list(arguments)))?;

        Fail "fail" () => Outcome::Fail;
        CallCc "callcc" (function: Function) => Outcome::Capture(function.0);
        Apply "apply" (function: Function; arguments) => Outcome::Apply(machine.spread(function.0, arguments)?);
        Map "map" (function: Function, list: Value; more) => machine.iterate(HigherOrderCall::Map, [function.0, Value::Nil, list], more)?;
        ForEach "foreach" (function: Function, list: Value; more) => machine.iterate(HigherOrderCall::ForEach, [function.0, Value::Unit, list], more)?;
        Filter "filter" (function: Function, list: Value) => machine.iterate(HigherOrderCall::Filter, [function.0, Value::Nil, list], &[])?;
        FoldLeft "foldl" (function: Function, start: Value, list: Value; more) => machine.iterate(HigherOrderCall::Fold, [function.0, start, list], more)?;
        FoldRight "foldr" (function: Function, start: Value, list: Value; more) => machine.fold_right([function.0, start, list], more)?;
    }
}

impl Primitive {
    fn takes(self) -> Arity {
        self.arity().map_or(Arity::AtLeast(self.operand_types().len()), Arity::Exactly)
    }

    pub fn is_higher_order(self) -> bool {
        self.operand_types().first() == Some(&Expected::Function)
    }
}

impl<T: Into<Value>> From<T> for Outcome {
    fn from(value: T) -> Outcome {
        Outcome::Value(value.into())
    }
}

impl Machine {
    /// The outcome of reading `part` of some data, which may be the cell of a delayed argument.
    fn forced(&self, part: Value) -> Computed<Outcome> {
        match (part, self.heap.dereference(part)) {
            (Value::Place(cell), Value::Delayed(_)) => Ok(Outcome::Force(cell)),
            (_, Value::Unset) => Err(Fault::Unassigned)?,
            (_, value) => Ok(Outcome::Value(value)),
        }
    }
}
