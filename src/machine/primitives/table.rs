//! The operators and built-in functions, one row each.
//!
//! A row has the primitive, its name in any language, its operands, and its meaning. The operands'
//! [types](OperandType) are checked first, from left to right. After a `;`, a name takes any further
//! operands. A row that `lacks` some optional operands refuses them as unsupported. A primitive with
//! an effect steps `by` a rule of its own.
//!
//! The table has three parts only for the sake of speed, and `others` is right for any new row. The
//! fast path has its own copy of the code of the `simple` rows, which have no effect and allocate
//! nothing for small integers, and of the `common` ones.
#![allow(clippy::redundant_at_rest_pattern)]

use std::cmp::Ordering::{self, Greater, Less};

use num_integer::Integer as _;

use super::checks::tested;
use super::declare::primitives;
use super::hash_tables::Mutability::{Immutable, Mutable};
use super::list_library::{EQUAL, IDENTICAL, start_of_list};
use super::numbers::{DIFFERENCE, PRODUCT, RATIO, SUM, nearest};
use super::operand_types::{
    Function, Integer, List, NonEmptyList, Number, OperandType, Symbol, at_least_one, optionals,
};
use super::text::{characters_in_order, folded, folded_text, lower, upper};
use crate::machine::RecordKind::{Exception, MutablePair, Posn, Promise};
use crate::machine::runtime::fast_path::{Declined, Quick, ReadOnly, Simple};
use crate::machine::{
    Cell, Computed, Control, Effect, ExceptionClass, Expected, HigherOrderCall, Id, Machine,
    Outcome, Pair, Quoting, Rule, Str, Value, Vector,
};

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
        IsSymbol "issymbol" (value: Value) => value.is_symbol();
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
        Log "log" (a: Number; more) => machine.logarithm_in_base(a, more)?;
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
        Square "square" (a: Number) => machine.fold(&PRODUCT, &[a.0, a.0])?;
        Cube "cube" (a: Number) => machine.fold(&PRODUCT, &[a.0, a.0, a.0])?;
        Lcm "lcm" (; numbers) => machine.lcm(numbers)?;
        Signum "sgn" (a: Number) => machine.signum(a);
        Asin "asin" (a: Number) => machine.arc(a, f64::asin, 0)?;
        Acos "acos" (a: Number) => machine.arc(a, f64::acos, 1)?;
        IntegerRoot "integersqrt" (a: Number) => machine.integer_root(a)?;
        TowardZero "towardzero" (a: Number) => machine.round_with(a, f64::trunc, |a, b| a / b)?;
        Exact "exact" (a: Number) => machine.exact(a)?;
        ExactFloor "exactfloor" (a: Number) => { let a = machine.exact(a)?; machine.round_with(Number(a), f64::floor, |a, b| a.div_floor(b))? };
        ExactRound "exactround" (a: Number) => { let a = machine.exact(a)?; machine.round_with(Number(a), f64::round_ties_even, nearest)? };
        Numerator "numerator" (a: Number) => machine.term_of(a, 0)?;
        Denominator "denominator" (a: Number) => machine.term_of(a, 1)?;
        IsExact "isexact" (a: Number) => !matches!(a.0, Value::Float(_));
        IsInexact "isinexact" (a: Number) => matches!(a.0, Value::Float(_));
        IsRational "isrational" (value: Value) => machine.is_finite(value);
        IsNatural "isnatural" (value: Value) => machine.size(value, 0).is_ok();
        IsPositiveInteger "ispositiveinteger" (value: Value) => machine.size(value, 0).is_ok_and(|size| size > 0);
        BitAnd "bitand" (; integers) => machine.bitwise(integers, -1, |a, b| a & b)?;
        BitOr "bitor" (; integers) => machine.bitwise(integers, 0, |a, b| a | b)?;
        BitXor "bitxor" (; integers) => machine.bitwise(integers, 0, |a, b| a ^ b)?;
        Shift "shift" (a: Integer, places: Integer) => machine.shifted(a, places)?;
        Random "random" (; bounds) => machine.random(bounds)?;
        Time "time" () => machine.time();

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
        IsBox "isbox" (value: Value) => matches!(value, Value::Address(_));
        IsVoid "isvoid" (value: Value) => value == Value::Unit;
        IsChar "ischar" (value: Value) => matches!(value, Value::Char(_));
        SameSymbols "samesymbols" (a: Symbol, b: Symbol) => machine.identical(a.0, b.0);
        SameBooleans "samebooleans" (a: bool, b: bool) => a == b;
        ArityRange "arityrange" (function: Value) => machine.arity_range(function)?;
        Identity "identity" (value: Value) => value;

        List "list" (; items) => machine.list(items, Value::Nil);
        Length "length" (list: Value) => Value::Int(machine.length_of(list, 0)? as i64);
        Append "append" (; lists) => machine.append(lists)?;
        Reverse "reverse" (list: Value) => machine.reverse(list)?;
        ItemAt "item" (list: Value, index: Value) => machine.item_at(list, index)?;
        Member "member" (item: Value, list: Value) lacks 1 => machine.search(item, list, false, EQUAL)?;
        Memq "memq" (item: Value, list: Value) => machine.search(item, list, false, IDENTICAL)?;
        Assoc "assoc" (key: Value, list: Value) lacks 1 => machine.search(key, list, true, EQUAL)?;
        Assq "assq" (key: Value, list: Value) => machine.search(key, list, true, IDENTICAL)?;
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
        Caaaar "caaaar" (pair: Value) => machine.follow_path(pair, "aaaa")?;
        Caaadr "caaadr" (pair: Value) => machine.follow_path(pair, "aaad")?;
        Caadar "caadar" (pair: Value) => machine.follow_path(pair, "aada")?;
        Caaddr "caaddr" (pair: Value) => machine.follow_path(pair, "aadd")?;
        Cadaar "cadaar" (pair: Value) => machine.follow_path(pair, "adaa")?;
        Cadadr "cadadr" (pair: Value) => machine.follow_path(pair, "adad")?;
        Caddar "caddar" (pair: Value) => machine.follow_path(pair, "adda")?;
        Cdaaar "cdaaar" (pair: Value) => machine.follow_path(pair, "daaa")?;
        Cdaadr "cdaadr" (pair: Value) => machine.follow_path(pair, "daad")?;
        Cdadar "cdadar" (pair: Value) => machine.follow_path(pair, "dada")?;
        Cdaddr "cdaddr" (pair: Value) => machine.follow_path(pair, "dadd")?;
        Cddaar "cddaar" (pair: Value) => machine.follow_path(pair, "ddaa")?;
        Cddadr "cddadr" (pair: Value) => machine.follow_path(pair, "ddad")?;
        Cdddar "cdddar" (pair: Value) => machine.follow_path(pair, "ddda")?;
        Cddddr "cddddr" (pair: Value) => machine.follow_path(pair, "dddd")?;
        Fifth "fifth" (list: Value) => machine.follow_path(list, "adddd")?;
        Sixth "sixth" (list: Value) => machine.follow_path(list, "addddd")?;
        Seventh "seventh" (list: Value) => machine.follow_path(list, "adddddd")?;
        Eighth "eighth" (list: Value) => machine.follow_path(list, "addddddd")?;
        Ninth "ninth" (list: Value) => machine.follow_path(list, "adddddddd")?;
        Tenth "tenth" (list: Value) => machine.follow_path(list, "addddddddd")?;
        Last "last" (list: Value) => { let last = machine.last_pair(list)?; machine.heap.head_and_tail(last)[0] };
        LastPair "lastpair" (list: Value) => Value::Pair(machine.last_pair(list)?);
        Take "take" (list: Value, count: Value) => { let (firsts, _) = machine.split_at(list, count)?; machine.long_list(&firsts, Value::Nil)? };
        Drop "drop" (list: Value, count: Value) => machine.split_at(list, count)?.1;
        CopyList "copylist" (list: Value) => machine.append(&[list, Value::Nil])?;
        ListWithTail "listwithtail" (first: Value; more) => machine.list_with_tail(first, more)?;
        FilledList "makelist" (count: Value; more) => machine.filled_list(count, more)?;
        WithItem "withitem" (list: Value, index: Value, item: Value) => machine.with_item(list, index, item)?;
        Range "range" (first: Number; more) => machine.range(first, more)?;
        Iota "iota" (count: Value; more) => machine.iota(count, more)?;
        IsMember "ismember" (item: Value, list: Value) => machine.search(item, list, false, EQUAL)? != Value::False;
        IsIdenticalMember "isidenticalmember" (item: Value, list: Value) => machine.search(item, list, false, IDENTICAL)? != Value::False;
        PairOntoList "pairontolist" (head: Value, tail: Value) => machine.pair(head, start_of_list(tail, 1)?);
        AppendLists "appendlists" (; lists) => { lists.last().map(|&last| start_of_list(last, lists.len() - 1)).transpose()?; machine.append(lists)? };
        IndexOf "indexof" (list: Value, item: Value) lacks 1 => { let items = machine.items(list, 0)?; machine.position(item, &items, EQUAL)?.map_or(Value::False, |index| Value::Int(index as i64)) };
        Remove "remove" (item: Value, list: Value) lacks 1 => machine.remove(item, list, EQUAL)?;
        RemoveOrReject "removeorreject" (item: Value, list: Value) lacks 1 => machine.remove_or_reject(item, list)?;
        Remq "remq" (item: Value, list: Value) => machine.remove(item, list, IDENTICAL)?;
        RemoveEach "removeeach" (item: Value, list: Value) lacks 1 => machine.without(&[item], list)?;
        RemoveAllOf "removeallof" (items: Value, list: Value) lacks 1 => { let items = machine.items(items, 0)?; machine.without(&items, list)? };
        WithoutDuplicates "withoutduplicates" (list: Value) lacks 1 => machine.without_duplicates(list)?;
        Flatten "flatten" (tree: Value) => machine.flatten(tree)?;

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
        VectorToList "vectortolist" (vector: Id<Vector>) lacks 2 => { let slots = machine.slots(vector)?; machine.long_list(&slots, Value::Nil)? };
        ListToVector "listtovector" (list: Value) => machine.vector_of(list)?;
        CopyVector "copyvector" (vector: Id<Vector>) lacks 2 => { let slots = machine.slots(vector)?; machine.vector(slots.into_iter())? };

        // These give the numbers that Essentials of Programming Languages chose.
        WriteGiving23 "setref23" (cell: Id<Cell>, value: Value) by Write => { machine.write(cell, value); Value::Int(23) };
        SetLeftGiving82 "setleft82" (vector: Id<Vector>, value: Value) by Write => machine.set_slot(vector, Value::Int(0), value).and(Ok(Value::Int(82)))?;
        SetRightGiving83 "setright83" (vector: Id<Vector>, value: Value) by Write => machine.set_slot(vector, Value::Int(1), value).and(Ok(Value::Int(83)))?;
        PrintGiving1 "print1" (value: Value) by Print => { machine.emit(Effect::Print(value)); Value::Int(1) };

        MakePosn "makeposn" (x: Value, y: Value) => machine.record(Posn, &[x, y]);
        IsPosn "isposn" (value: Value) => machine.record_kind(value) == Some(Posn);
        PosnX "posnx" (posn: Value) => machine.held_by(posn, Posn, 0)?;
        PosnY "posny" (posn: Value) => machine.held_by(posn, Posn, 1)?;
        Mcons "mcons" (head: Value, tail: Value) => machine.record(MutablePair, &[head, tail]);
        IsMutablePair "ismpair" (value: Value) => machine.record_kind(value) == Some(MutablePair);
        Mcar "mcar" (pair: Value) => machine.heap.dereference(machine.held_by(pair, MutablePair, 0)?);
        Mcdr "mcdr" (pair: Value) => machine.heap.dereference(machine.held_by(pair, MutablePair, 1)?);
        SetMcar "setmcar" (pair: Value, value: Value) by Write => machine.set_component(machine.held_by(pair, MutablePair, 0)?, value)?;
        SetMcdr "setmcdr" (pair: Value, value: Value) by Write => machine.set_component(machine.held_by(pair, MutablePair, 1)?, value)?;

        Force "force" (promise: Value) => machine.force_value(promise);
        IsPromise "ispromise" (value: Value) => machine.record_kind(value) == Some(Promise);
        IsStreamPair "isstreampair" (value: Value) => machine.stream(value).is_ok();
        StreamFirst "streamcar" (stream: Value) => machine.stream(stream)?[0];
        StreamRest "streamcdr" (stream: Value) => machine.force_value(machine.stream(stream)?[1]);

        Table "hash" (; entries) => machine.table_of_arguments(entries, false)?;
        IdentityTable "hasheq" (; entries) => machine.table_of_arguments(entries, true)?;
        TableOfPairs "makeimmutablehash" (; pairs) => machine.table_of_pairs(pairs, false, Immutable)?;
        MutableTable "makehash" (; pairs) => machine.table_of_pairs(pairs, false, Mutable)?;
        MutableIdentityTable "makehasheq" (; pairs) => machine.table_of_pairs(pairs, true, Mutable)?;
        CopyTable "hashcopy" (table: Value) => machine.copy_table(table)?;
        IsTable "ishash" (value: Value) => machine.is_table(value);
        TableRef "hashref" (table: Value, key: Value; default) => machine.table_ref(table, key, default)?;
        TableRefOr "hashrefor" (table: Value, key: Value, default: Value) => machine.look_up(table, key)?.unwrap_or(default);
        HasKey "haskey" (table: Value, key: Value) => machine.look_up(table, key)?.is_some();
        WithEntry "hashset" (table: Value, key: Value, value: Value) => machine.with_entry(table, key, Some(value))?;
        WithoutEntry "hashremove" (table: Value, key: Value) => machine.with_entry(table, key, None)?;
        WriteEntry "hashwrite" (table: Value, key: Value, value: Value) by Write => machine.write_entry(table, key, Some(value))?;
        EraseEntry "hasherase" (table: Value, key: Value) by Write => machine.write_entry(table, key, None)?;
        KeyCount "hashcount" (table: Value) => Value::Int(machine.key_count(machine.table(table)?) as i64);
        HasNoKeys "hashempty" (table: Value) => machine.key_count(machine.table(table)?) == 0;
        Keys "hashkeys" (table: Value) lacks 1 => machine.list_entries(table, |_, [key, _]| key)?;
        Values "hashvalues" (table: Value) lacks 1 => machine.list_entries(table, |_, [_, value]| value)?;
        Entries "hashtolist" (table: Value) lacks 1 => machine.list_entries(table, |machine, [key, value]| machine.pair(key, value))?;

        Join "join" (; strings) => machine.join(strings)?;
        SameStrings "samestrings" (; strings) => machine.same_strings(strings)?;
        StringLength "stringlength" (string: Id<Str>) => machine.string_length(string)?;
        SymbolName "symbolname" (symbol: Symbol) => machine.string(machine.symbol_name(symbol).to_owned());
        Numeral "numeral" (number: Number; more) => machine.numeral(number.0, more)?;
        ReadNumber "readnumber" (string: Id<Str>; more) => machine.read_number(string, more)?;
        ToSymbol "tosymbol" (string: Id<Str>) => { let name = machine.text(string)?; machine.symbol(name.text()) };
        FreshSymbol "gensym" (; stem) => machine.fresh_symbol(stem)?;
        SymbolLess "symbolless" (; symbols) => machine.symbols_ascend(at_least_one(symbols)?)?;
        CharAt "charat" (string: Id<Str>, index: Value) => machine.char_at(string, index)?;
        LetterAt "letterat" (string: Id<Str>, index: Value) => { let letter = machine.char_at(string, index)?; machine.string(letter.into()) };
        Substring "substring" (string: Id<Str>, start: Value; end) => machine.substring(string, start, end)?;
        CopyString "copystring" (string: Id<Str>) lacks 2 => machine.changed_string(string, str::to_owned)?;
        UpperString "stringupcase" (string: Id<Str>) lacks 2 => machine.changed_string(string, str::to_uppercase)?;
        LowerString "stringdowncase" (string: Id<Str>) lacks 2 => machine.changed_string(string, str::to_lowercase)?;
        Trim "trim" (string: Id<Str>) lacks 1 => machine.changed_string(string, |text| text.trim().to_owned())?;
        TrimLeft "trimleft" (string: Id<Str>) lacks 3 => machine.changed_string(string, |text| text.trim_start().to_owned())?;
        Replace "replace" (string: Id<Str>, old: Id<Str>, new: Id<Str>) => machine.replaced([string, old, new])?;
        Contains "contains" (string: Id<Str>, part: Id<Str>) => machine.contains(string, part)?;
        IsPartOf "ispartof" (part: Id<Str>, string: Id<Str>) => machine.contains(string, part)?;
        StartsWith "startswith" (string: Id<Str>, part: Id<Str>) => machine.text(string)?.text().starts_with(machine.heap[part].text());
        EndsWith "endswith" (string: Id<Str>, part: Id<Str>) => machine.text(string)?.text().ends_with(machine.heap[part].text());
        IsPrefixOf "isprefixof" (part: Id<Str>, string: Id<Str>) lacks 4 => machine.text(string)?.text().starts_with(machine.heap[part].text());
        IsSuffixOf "issuffixof" (part: Id<Str>, string: Id<Str>) lacks 4 => machine.text(string)?.text().ends_with(machine.heap[part].text());
        IsEmptyString "isemptystring" (string: Id<Str>) => machine.heap[string].text().is_empty();
        IsAllDigits "isalldigits" (string: Id<Str>) => machine.text(string)?.text().chars().all(char::is_numeric);
        IsAllLetters "isallletters" (string: Id<Str>) => machine.text(string)?.text().chars().all(char::is_alphabetic);
        IsAllSpace "isallspace" (string: Id<Str>) => machine.text(string)?.text().chars().all(char::is_whitespace);
        IsAllUpper "isallupper" (string: Id<Str>) => machine.text(string)?.text().chars().all(char::is_uppercase);
        IsAllLower "isalllower" (string: Id<Str>) => machine.text(string)?.text().chars().all(char::is_lowercase);
        JoinWith "joinwith" (strings: Value; separator) => machine.join_with(strings, separator)?;
        Split "split" (string: Id<Str>; separator) => machine.split(string, separator)?;
        Characters "characters" (string: Id<Str>) lacks 2 => machine.list_characters(string, |_, character| character.into())?;
        Explode "explode" (string: Id<Str>) => machine.list_characters(string, |machine, letter| machine.string(letter.into()))?;
        Implode "implode" (letters: Value) => { let letters = machine.items(letters, 0)?; machine.join(&letters)? };
        StringOf "stringof" (; characters) => machine.string_of_characters(characters)?;
        StringOfList "stringoflist" (list: Value) => { let items = machine.items(list, 0)?; machine.string_of_characters(&items)? };
        FilledString "makestring" (count: Value; fill) => { let [fill] = optionals(1, fill)?; machine.repeated(count, &fill.map_or(Ok('\0'), |fill| char::check(fill, 1))?.to_string())? };
        Replicate "replicate" (count: Value, string: Id<Str>) => { let string = machine.text(string)?; machine.repeated(count, string.text())? };
        StringsLess "stringsless" (; strings) => machine.strings_in_order(strings, str::to_owned, Ordering::is_lt)?;
        StringsGreater "stringsgreater" (; strings) => machine.strings_in_order(strings, str::to_owned, Ordering::is_gt)?;
        StringsAtMost "stringsatmost" (; strings) => machine.strings_in_order(strings, str::to_owned, Ordering::is_le)?;
        StringsAtLeast "stringsatleast" (; strings) => machine.strings_in_order(strings, str::to_owned, Ordering::is_ge)?;
        FoldedStringsEqual "foldedstringsequal" (; strings) => machine.strings_in_order(strings, folded_text, Ordering::is_eq)?;
        FoldedStringsLess "foldedstringsless" (; strings) => machine.strings_in_order(strings, folded_text, Ordering::is_lt)?;
        FoldedStringsGreater "foldedstringsgreater" (; strings) => machine.strings_in_order(strings, folded_text, Ordering::is_gt)?;
        FoldedStringsAtMost "foldedstringsatmost" (; strings) => machine.strings_in_order(strings, folded_text, Ordering::is_le)?;
        FoldedStringsAtLeast "foldedstringsatleast" (; strings) => machine.strings_in_order(strings, folded_text, Ordering::is_ge)?;

        CharsEqual "charsequal" (; characters) => characters_in_order(characters, |it| it, Ordering::is_eq)?;
        CharsLess "charsless" (; characters) => characters_in_order(characters, |it| it, Ordering::is_lt)?;
        CharsGreater "charsgreater" (; characters) => characters_in_order(characters, |it| it, Ordering::is_gt)?;
        CharsAtMost "charsatmost" (; characters) => characters_in_order(characters, |it| it, Ordering::is_le)?;
        CharsAtLeast "charsatleast" (; characters) => characters_in_order(characters, |it| it, Ordering::is_ge)?;
        FoldedCharsEqual "foldedcharsequal" (; characters) => characters_in_order(characters, folded, Ordering::is_eq)?;
        FoldedCharsLess "foldedcharsless" (; characters) => characters_in_order(characters, folded, Ordering::is_lt)?;
        FoldedCharsGreater "foldedcharsgreater" (; characters) => characters_in_order(characters, folded, Ordering::is_gt)?;
        FoldedCharsAtMost "foldedcharsatmost" (; characters) => characters_in_order(characters, folded, Ordering::is_le)?;
        FoldedCharsAtLeast "foldedcharsatleast" (; characters) => characters_in_order(characters, folded, Ordering::is_ge)?;
        CharCode "charcode" (character: char) => Value::Int(u32::from(character).into());
        CodedChar "codedchar" (code: Value) => machine.coded_character(code)?;
        UpperChar "charupcase" (character: char) => upper(character);
        LowerChar "chardowncase" (character: char) => lower(character);
        IsLetter "isletter" (character: char) => character.is_alphabetic();
        IsDigit "isdigit" (character: char) => character.is_numeric();
        IsSpace "isspace" (character: char) => character.is_whitespace();
        IsUpper "isupper" (character: char) => character.is_uppercase();
        IsLower "islower" (character: char) => character.is_lowercase();

        Print "print" (value: Value) by Print => { machine.emit(Effect::Print(value)); value };
        Display "display" (value: Value) by Display => { machine.emit(Effect::Display(value)); Value::Unit };
        Show "write" (value: Value) by Display => { machine.emit(Effect::Write(value)); Value::Unit };
        DisplayChar "displaychar" (character: char) by Display => { machine.emit(Effect::Display(character.into())); Value::Unit };
        DisplayString "displaystring" (string: Id<Str>) by Display => { machine.emit(Effect::Display(Value::String(string))); Value::Unit };
        DisplayCounting "displaycounting" (string: Id<Str>) by Display => { let count = machine.string_length(string)?; machine.emit(Effect::Display(Value::String(string))); count };
        Newline "newline" () by Display => { machine.emit(Effect::Newline); Value::Unit };
        Void "void" (; _ignored) => Value::Unit;
        Error "error" (; arguments) => machine.error(arguments)?;
        DisplayLine "displayln" (value: Value) by Display => machine.display_spelled(value, Quoting::Display, "\n")?;
        WriteLine "writeln" (value: Value) by Display => machine.display_spelled(value, Quoting::Write, "\n")?;
        ShowExpression "showexpression" (value: Value) by Display => machine.display_spelled(value, Quoting::Expression, "")?;
        ShowExpressionLine "showexpressionline" (value: Value) by Display => machine.display_spelled(value, Quoting::Expression, "\n")?;
        Printf "printf" (template: Id<Str>; arguments) by Display => { let text = machine.formatted(template, arguments)?; machine.display_text(text) };
        Format "format" (first: Value; more) => machine.format(first, more)?;
        Displayed "displayed" (; values) => { let text = machine.spelled_in_turn(values, Quoting::Display, "")?; machine.string(text) };
        Written "written" (; values) => { let text = machine.spelled_in_turn(values, Quoting::Write, " ")?; machine.string(text) };

        Raise "raise" (value: Value) lacks 1 => Outcome::Raise(value);
        StudentError "studenterror" (; arguments) => machine.student_error(arguments)?;
        Assert "assert" (claim: Value; _message) => if claim == Value::False { machine.signal("Assertion failed".to_owned())? } else { Value::Unit };
        IsException "isexception" (value: Value) => matches!(machine.record_kind(value), Some(Exception(_)));
        IsDivisionByZero "isdivisionbyzero" (value: Value) => machine.record_kind(value) == Some(Exception(ExceptionClass::DivisionByZero));
        IsContractViolation "iscontractviolation" (value: Value) => matches!(machine.record_kind(value), Some(Exception(ExceptionClass::Contract | ExceptionClass::DivisionByZero)));
        Message "message" (exception: Value) => machine.message_of(exception)?;

        // A test may have a message after its operands.
        CheckEqual "checkequal" (actual: Value, expected: Value; _message) => tested(machine.same_contents(actual, expected)?, actual, "", Some(expected));
        CheckIdentical "checkeq" (actual: Value, expected: Value; _message) => tested(machine.identical(actual, expected), actual, "the very object ", Some(expected));
        CheckUnequal "checkunequal" (actual: Value, other: Value; _message) => tested(!machine.same_contents(actual, other)?, actual, "anything but ", Some(other));
        CheckTrue "checktrue" (actual: Value; _message) => tested(actual == Value::True, actual, "", Some(Value::True));
        CheckFalse "checkfalse" (actual: Value; _message) => tested(actual == Value::False, actual, "", Some(Value::False));
        CheckNotFalse "checknotfalse" (actual: Value; _message) => tested(actual != Value::False, actual, "anything but ", Some(Value::False));
        CheckWithin "checkwithin" (actual: Value, expected: Value, tolerance: Number; _message) => machine.check_within(actual, expected, tolerance)?;
        CheckRoughly "checkroughly" (actual: Value, expected: Value) => machine.check_roughly(actual, expected)?;
        CheckMember "checkmember" (actual: Value; choices) => machine.check_member(actual, choices)?;
        CheckRange "checkrange" (actual: Number, low: Number, high: Number) => machine.check_range(actual, low, high)?;
        CheckContains "checkcontains" (actual: Value, part: Value) => machine.check_contains(actual, part)?;
        CheckSatisfied "checksatisfied" (actual: Value, predicate: Function) => machine.check_with(predicate.0, actual);
        CheckPredicate "checkpred" (predicate: Function, actual: Value; _message) => machine.check_with(predicate.0, actual);

        Fail "fail" () => Outcome::Fail;
        CallCc "callcc" (function: Function) => Outcome::Capture(function.0);
        Apply "apply" (function: Function; arguments) => Outcome::Apply(machine.spread(function.0, arguments)?);
        Map "map" (function: Function, list: Value; more) => machine.iterate(HigherOrderCall::Map, [function.0, Value::Nil, list], more)?;
        ForEach "foreach" (function: Function, list: Value; more) => machine.iterate(HigherOrderCall::ForEach, [function.0, Value::Unit, list], more)?;
        Filter "filter" (function: Function, list: Value) => machine.iterate(HigherOrderCall::Filter, [function.0, Value::Nil, list], &[])?;
        FoldLeft "foldl" (function: Function, start: Value, list: Value; more) => machine.iterate(HigherOrderCall::Fold, [function.0, start, list], more)?;
        FoldRight "foldr" (function: Function, start: Value, list: Value; more) => machine.fold_right([function.0, start, list], more)?;
        FoldItems "foldleft" (function: Function, start: Value, list: Value; more) => machine.iterate(HigherOrderCall::FoldItems, [function.0, start, list], more)?;
        Reduce "reduce" (function: Function, second: Value; more) => machine.reduce(function.0, second, more)?;
        Reject "filternot" (function: Function, list: Value) => machine.iterate(HigherOrderCall::Reject, [function.0, Value::Nil, list], &[])?;
        All "andmap" (function: Function, list: Value; more) => machine.iterate(HigherOrderCall::All, [function.0, Value::True, list], more)?;
        Any "ormap" (function: Function, list: Value; more) => machine.iterate(HigherOrderCall::Any, [function.0, Value::False, list], more)?;
        Find "findf" (function: Function, list: Value) => machine.iterate(HigherOrderCall::Find, [function.0, Value::False, list], &[])?;
        Count "count" (function: Function, list: Value; more) => machine.iterate(HigherOrderCall::Count, [function.0, Value::Int(0), list], more)?;
        AppendMap "appendmap" (function: Function, list: Value; more) => machine.iterate(HigherOrderCall::AppendMap, [function.0, Value::Nil, list], more)?;
        ArgMin "argmin" (function: Function, list: Id<Pair>) => machine.iterate(HigherOrderCall::Least, [function.0, Value::False, Value::Pair(list)], &[])?;
        ArgMax "argmax" (function: Function, list: Id<Pair>) => machine.iterate(HigherOrderCall::Greatest, [function.0, Value::False, Value::Pair(list)], &[])?;
        Sort "sort" (list: Value, less: Function) => machine.sort(list, less.0)?;
        BuildList "buildlist" (count: Value, function: Function) => machine.iterate_indices(HigherOrderCall::Map, count, function.0)?;
        BuildVector "buildvector" (count: Value, function: Function) => machine.iterate_indices(HigherOrderCall::VectorMap, count, function.0)?;
        VectorMap "vectormap" (function: Function; vectors) => machine.iterate_slots(HigherOrderCall::VectorMap, [function.0, Value::Nil], vectors)?;
        VectorForEach "vectorforeach" (function: Function; vectors) => machine.iterate_slots(HigherOrderCall::ForEach, [function.0, Value::Unit], vectors)?;
        TableMap "hashmap" (table: Value, function: Function) lacks 1 => machine.iterate_table(HigherOrderCall::Map, Value::Nil, table, function.0)?;
        TableForEach "hashforeach" (table: Value, function: Function) lacks 1 => machine.iterate_table(HigherOrderCall::ForEach, Value::Unit, table, function.0)?;
        WithUpdate "hashupdate" (table: Value, key: Value, function: Function; default) => machine.update_entry([table, key, function.0], default, Immutable)?;
        WriteUpdate "hashupdatewrite" (table: Value, key: Value, function: Function; default) => machine.update_entry([table, key, function.0], default, Mutable)?;
    }
}
