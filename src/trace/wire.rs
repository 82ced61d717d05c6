//! How the types that a trace file holds as plain strings are written and read.

use std::borrow::Cow;

use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::machine::Rule;
use crate::notation::{BRIEF, RuleName};
use crate::run::{Cause, Output, Printed};
use crate::wording::sentence::Sentence;
use crate::wording::text::Text;

/// Writes and reads each type with the two functions given.
macro_rules! as_string {
    ($($type:ty: $write:expr, $read:expr;)*) => {$(
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, output: S) -> Result<S::Ok, S::Error> {
                output.serialize_str(&$write(self))
            }
        }

        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
                String::deserialize(input).map($read)
            }
        }
    )*};
}

as_string! {
    Text: Text::as_str, Text::from;
    Sentence: Sentence::to_string, Sentence::prose;
    RuleName: RuleName::as_str, read_rule;
    Output: Output::to_string, read_output;
}

fn read_rule(name: String) -> RuleName {
    Rule::named(&name).map_or(RuleName::Unknown(name), RuleName::Known)
}

/// The format does not say what caused a line.
fn read_output(text: String) -> Output {
    let piece = |piece: &str| match piece.strip_suffix('\n') {
        Some(line) => Printed { cause: Cause::Answer, value: line.into() },
        None => Printed { cause: Cause::Display { is_quoted: false }, value: piece.into() },
    };
    Output(text.split_inclusive('\n').map(piece).collect())
}

impl JsonSchema for Text {
    fn schema_name() -> Cow<'static, str> {
        "Text".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        schemars::json_schema!({
            "description": "One line in the program's language. If it would be over 80 characters, it is shortened with …",
            "type": "string",
            "maxLength": BRIEF,
        })
    }
}
