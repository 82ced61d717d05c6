//! The typed parts of a record that a file holds as plain strings.

use std::borrow::Cow;

use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::format::RuleName;
use crate::machine::Rule;
use crate::notation::BRIEF;
use crate::run::{Cause, Output, Printed};
use crate::wording::sentence::Sentence;
use crate::wording::text::Text;

/// Writes each type as it displays, and reads it with the function given.
macro_rules! as_string {
    ($($type:ty: $read:expr;)*) => {$(
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, output: S) -> Result<S::Ok, S::Error> {
                output.collect_str(self)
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
    Text: Text::from;
    Sentence: Sentence::prose;
    RuleName: |name| Rule::named(&name).map_or(RuleName::Unknown(name), RuleName::Known);
    // The format does not say what caused a line.
    Output: |text| Output(text.lines().map(|line| Printed { cause: Cause::Answer, value: line.into() }).collect());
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
