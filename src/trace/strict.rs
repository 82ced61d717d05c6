//! Guards against two ways in which serde_json silently loses data: a repeated key, and a long
//! integer.

use std::collections::HashSet;
use std::fmt;

use serde::de::{Deserialize, Deserializer, Error, MapAccess, SeqAccess, Visitor};

/// Any JSON in which no object has a key twice. serde_json bounds the depth.
pub struct NoKeyTwice;

impl<'de> Deserialize<'de> for NoKeyTwice {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<NoKeyTwice, D::Error> {
        input.deserialize_any(NoKeyTwice)
    }
}

macro_rules! accept {
    ($($method:ident($($type:ty)?))*) => {
        $(fn $method<E>(self $(, _: $type)?) -> Result<NoKeyTwice, E> { Ok(self) })*
    };
}

impl<'de> Visitor<'de> for NoKeyTwice {
    type Value = NoKeyTwice;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("JSON")
    }

    accept! { visit_unit() visit_bool(bool) visit_i64(i64) visit_u64(u64) visit_f64(f64) visit_str(&str) }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<NoKeyTwice, A::Error> {
        while items.next_element::<NoKeyTwice>()?.is_some() {}
        Ok(self)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<NoKeyTwice, A::Error> {
        let mut keys = HashSet::new();
        while let Some(key) = entries.next_key::<String>()? {
            if let Some(key) = keys.replace(key) {
                return Err(A::Error::custom(format!("it has `{key}` twice")));
            }
            entries.next_value::<NoKeyTwice>()?;
        }
        Ok(self)
    }
}

/// `json` with quotes around each integer that could be too long to read exactly.
pub fn with_long_integers_quoted(json: &[u8]) -> Vec<u8> {
    const EXACT_DIGITS: usize = 18;
    let is_numeric = |byte: &u8| byte.is_ascii_digit() || b"+-.eE".contains(byte);
    let mut quoted = Vec::with_capacity(json.len());
    let mut in_string = false;
    let mut is_escaped = false;
    for run in json.chunk_by(|first, second| is_numeric(first) && is_numeric(second)) {
        let quote = (!in_string && run.len() > EXACT_DIGITS).then_some(b'"');
        quoted.extend(quote.iter().chain(run).chain(&quote));
        in_string ^= run == b"\"" && !is_escaped;
        is_escaped = run == b"\\" && !is_escaped;
    }
    quoted
}
