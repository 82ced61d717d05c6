//! Text for people: lines that can be shortened by their structure, plurals, lists and near names.

pub mod literals;
pub mod name;
pub mod numerals;
pub mod pattern;
pub mod rows;
pub mod sentence;
pub mod symbols;
pub mod text;
pub mod words;
