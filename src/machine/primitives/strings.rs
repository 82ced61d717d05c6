//! Strings, which never change.

use std::mem;
use std::sync::Arc;

use super::operand_types::{OperandType, optional};
use crate::machine::runtime::heap::release_all;
use crate::machine::value::Characters;
use crate::machine::{Computed, Fault, Id, Machine, Str, Value};
use crate::wording::literals;

impl Machine {
    pub fn string(&mut self, text: String) -> Value {
        Value::String(self.add_string(text, false))
    }

    pub fn add_string(&mut self, text: String, is_interned: bool) -> Id<Str> {
        let string = Str::new(self.heap.strings.made() + 1, text, is_interned);
        self.count_outside_bytes(string.bytes());
        self.heap.strings.add(string)
    }

    /// Some operands, which must all be strings, and their bytes.
    pub fn strings(&self, operands: &[Value]) -> Computed<(Vec<Str>, usize)> {
        let string = |(position, &operand): (usize, &Value)| {
            Ok(self.heap[Id::<Str>::check(operand, position)?].clone())
        };
        let strings: Vec<Str> = operands.iter().enumerate().map(string).collect::<Computed<_>>()?;
        let bytes = strings.iter().map(|string| string.text().len()).sum();
        Ok((strings, bytes))
    }

    pub fn join(&mut self, operands: &[Value]) -> Computed {
        let (strings, bytes) = self.strings(operands)?;
        // Printing the string copies it, so that memory is reserved too.
        self.reserve(bytes / 8, 24)?;
        let mut text = String::with_capacity(bytes);
        text.extend(strings.iter().map(Str::text));
        Ok(self.string(text))
    }

    pub fn same_strings(&mut self, operands: &[Value]) -> Computed<bool> {
        let (strings, bytes) = self.strings(operands)?;
        self.spend(bytes / 8)?;
        Ok(strings.windows(2).all(|pair| pair[0].text() == pair[1].text()))
    }

    pub fn string_length(&mut self, string: Id<Str>) -> Computed {
        self.spend(self.heap[string].text().len() / 8)?;
        Ok(Value::Int(self.heap[string].text().chars().count() as i64))
    }

    /// `(number->string n)` or `(number->string n radix)`
    pub fn numeral(&mut self, number: Value, more: &[Value]) -> Computed {
        let radix = radix(more)?;
        if let Value::Float(bits) = number {
            if radix != 10 {
                Err(Fault::Unsupported("writes a float, and that is supported only in radix 10"))?;
            }
            return Ok(self.string(literals::float(f64::from_bits(bits))));
        }
        self.spend(self.word_count(number).pow(2))?;
        let [top, bottom] = self.to_exact(number).map(|term| term.to_str_radix(radix));
        Ok(self.string(if number.is_integer() { top } else { format!("{top}/{bottom}") }))
    }
}

/// The optional second operand of a conversion between a number and a string.
pub fn radix(more: &[Value]) -> Computed<u32> {
    match optional(more)? {
        None => Ok(10),
        Some(Value::Int(radix @ 2..=36)) => Ok(radix as u32),
        Some(_) => Err(Fault::BadRadix)?,
    }
}

impl Drop for Characters {
    fn drop(&mut self) {
        release_all(&mut mem::take(&mut self.0).into_bytes());
    }
}

impl Str {
    pub fn new(number: u64, text: String, is_interned: bool) -> Str {
        Str { number, text: Arc::new(Characters(text)), is_interned }
    }

    pub fn text(&self) -> &str {
        &self.text.0
    }

    pub fn bytes(&self) -> usize {
        self.text().len() + 64
    }
}
