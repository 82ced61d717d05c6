//! Curly (Curly-Box), from Regina CS350, with Utah's spellings `let` and `lambda`.

mod atoms;
mod homework;
mod lower;
mod print;

use super::{Data, Grouping, Language, ValueStyle, parse};
use crate::machine::{Conventions, Passing, Primitive};

pub static CURLY: Language = Language {
    name: "curly",
    title: "Curly",
    extensions: &[("curly", Passing::Value)],
    // Almost any word is a Curly name, so only braces are a reason to guess it.
    could_be: |text| text.contains('{'),
    parse: parse::parse::<lower::Curly>,
    lexemes: parse::lexemes::<lower::Curly>,
    layout: print::layout,
    brackets: |_| ("{", "}"),
    grouping: Grouping::Never,
    homework: homework::HOMEWORK,
    values: ValueStyle { data: Data::Braces, continuation: "<function>", ..ValueStyle::BOXES },
    conventions: Conventions { first_address: 1, ..Conventions::USUAL },
};

/// The forms that evaluate all their parts and apply a primitive.
const WORDS: &[(&str, Primitive)] = &[
    ("+", Primitive::Add),
    ("-", Primitive::Subtract),
    ("*", Primitive::Multiply),
    ("box", Primitive::New),
    ("unbox", Primitive::Read),
    ("set-box!", Primitive::Write),
    ("=", Primitive::Equal),
    ("fst", Primitive::ForceFirst),
    ("snd", Primitive::ForceSecond),
    // Where a box may be a variable's cell, it may hold a delayed argument.
    ("unbox", Primitive::ForceRead),
];

/// Every special form of the lectures, with the shape that it must have.
const SHAPES: &[(&str, &str)] = &[
    ("+", "{+ e e}"),
    ("-", "{- e e}"),
    ("*", "{* e e}"),
    ("box", "{box e}"),
    ("unbox", "{unbox e}"),
    ("set-box!", "{set-box! e e}"),
    ("if0", "{if0 e e e}"),
    ("letvar", "{letvar name e e}"),
    ("let", "{let {[name e]} e}"),
    ("fun", "{fun {name …} e}"),
    ("lambda", "{lambda {name …} e}"),
    ("begin", "{begin e …}"),
];

/// Whether `word` starts a form.
pub fn is_keyword(word: &str) -> bool {
    SHAPES.iter().any(|&(keyword, _)| keyword == word) || CURLY.homework.shape(word).is_some()
}
