//! Reads a notation's TOML file. Every mistake is an error at its place, with what could stand there.

mod values;

use std::ops::Range;
use std::sync::Arc;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::warnings::{Places, warnings};
use super::{EnvShape, EnvTemplates, Notation, Part, RuleKey, Template, Warning, parts_of_frames};
use crate::error::Error;
use crate::machine::Rule;
use crate::syntax::Source;
use crate::wording::name::Name;
use crate::wording::words::{self, choices};

pub const MAX_NOTATION_BYTES: usize = 64 << 10;

/// The most characters in the name of a rule.
const LONGEST_RULE_NAME: usize = 24;

const TOP_KEYS: &[&str] =
    &["extends", "skip", "names", "state", "value", "env", "k", "stack", "rules"];

/// `key = value`, in the table with this name.
#[derive(Clone, Copy)]
struct Entry<'d> {
    table: &'d str,
    key: &'d str,
    key_bytes: [usize; 2],
    value: &'d Spanned<DeValue<'d>>,
}

struct FileReader {
    source: Arc<Source>,
    notation: Notation,
    places: Places,
}

impl Notation {
    /// The notation in a file's `text`, and warnings about it. Messages call the file `name`.
    pub fn read(name: &str, text: &str) -> Result<(Arc<Notation>, Vec<Warning>), Error> {
        if text.len() > MAX_NOTATION_BYTES {
            let limit = words::bytes(MAX_NOTATION_BYTES as u64);
            return Err(Error::input(format!(
                "{name} is larger than {limit}, the limit for a notation"
            )));
        }
        // No-break spaces come with text that is pasted from slides.
        let source = Arc::new(Source::new(name, &text.replace('\u{a0}', " ")));
        let (notation, places) = Notation::extending(Notation::oxford(), source.clone())?;
        let warnings = warnings(&notation, &places, &source);
        Ok((Arc::new(notation), warnings))
    }

    /// Reads `source`. What it leaves out comes from `default`, unless it says what it extends.
    pub(super) fn extending(
        default: &Notation,
        source: Arc<Source>,
    ) -> Result<(Notation, Places), Error> {
        let mut reader =
            FileReader { source: source.clone(), notation: default.clone(), places: Places::new() };
        let document = DeTable::parse(source.text()).map_err(|error| reader.not_toml(&error))?;
        let mut entries = entries("", document.get_ref());
        entries.sort_by_key(|entry| entry.key != "extends");
        entries.into_iter().try_for_each(|entry| reader.top_entry(entry))?;
        reader.notation.name = source.name().to_owned();
        reader.notation.file = source.text().to_owned();
        Ok((reader.notation, reader.places))
    }
}

/// The entries of a table, in the order in which they are written.
fn entries<'d>(table: &'d str, contents: &'d DeTable<'d>) -> Vec<Entry<'d>> {
    let mut entries = Vec::new();
    for (key, value) in contents {
        let key_bytes = [key.span().start, key.span().end];
        entries.push(Entry { table, key: key.get_ref(), key_bytes, value });
    }
    entries.sort_by_key(|entry| entry.key_bytes);
    entries
}

impl FileReader {
    fn top_entry(&mut self, entry: Entry) -> Result<(), Error> {
        self.note_place(entry);
        match entry.key {
            "extends" => self.extends(entry),
            "skip" => self.skip(entry),
            "names" => {
                let names = entry.value.get_ref().as_bool();
                self.notation.names =
                    names.ok_or_else(|| self.wrong_type(entry, "`true` or `false`"))?;
                Ok(())
            }
            "state" => self.each_entry(entry, FileReader::state_entry),
            "value" => self.each_entry(entry, FileReader::value_entry),
            "env" => self.env(entry),
            "k" => self.each_entry(entry, FileReader::k_entry),
            "stack" => self.each_entry(entry, FileReader::stack_entry),
            "rules" => self.each_entry(entry, FileReader::rule_entry),
            _ => Err(self.unknown_key(entry, TOP_KEYS)),
        }
    }

    fn extends(&mut self, entry: Entry) -> Result<(), Error> {
        let name = self.string(entry)?;
        let base = Notation::built_in(name).ok_or_else(|| {
            let names: Vec<&str> = Notation::built_in_names().collect();
            let error = self.error(entry.value.span(), format!("`{name}` is no built-in notation"));
            error.hint_if(words::did_you_mean(name, names.iter().copied())).hint(choices(&names))
        })?;
        self.notation = Arc::unwrap_or_clone(base);
        Ok(())
    }

    fn skip(&mut self, entry: Entry) -> Result<(), Error> {
        let expected = "a list of rules, such as `[\"const\", \"lambda\"]`";
        let items =
            entry.value.get_ref().as_array().ok_or_else(|| self.wrong_type(entry, expected))?;
        self.notation.skip.clear();
        for value in items.iter() {
            let name = value.get_ref().as_str();
            let name = name.ok_or_else(|| self.wrong_type(Entry { value, ..entry }, expected))?;
            let rule = self.rule(name, value.span(), &[])?;
            if rule == Rule::Start {
                return Err(
                    self.error(value.span(), "`start` cannot be skipped: it is the first line")
                );
            }
            self.notation.skip.push(rule);
        }
        Ok(())
    }

    fn each_entry(
        &mut self,
        table: Entry,
        read: fn(&mut FileReader, Entry) -> Result<(), Error>,
    ) -> Result<(), Error> {
        for entry in self.table(table)? {
            self.note_place(entry);
            read(self, entry)?;
        }
        Ok(())
    }

    fn state_entry(&mut self, entry: Entry) -> Result<(), Error> {
        use Part::{Code, Env, Expr, K, Stack, Store, Value};
        match entry.key {
            "eval" => {
                self.notation.state.eval = self.template(entry, &[Expr, Env, K, Stack, Store])?
            }
            "apply" => {
                self.notation.state.apply = self.template(entry, &[Value, Env, K, Stack, Store])?
            }
            "apply-closure" => {
                let template = self.template(entry, &[Code, Env, K, Stack, Store])?;
                self.notation.state.apply_closure = Some(template);
            }
            _ => return Err(self.unknown_key(entry, &["eval", "apply", "apply-closure"])),
        }
        Ok(())
    }

    fn value_entry(&mut self, entry: Entry) -> Result<(), Error> {
        use Part::{Body, Code, Env, K, Param, Stack, Value};
        let mut value = self.notation.value.clone();
        match entry.key {
            "closure" => value.closure = self.template(entry, &[Code, Param, Body, Env])?,
            "dynamic-closure" => {
                value.dynamic_closure = self.template(entry, &[Code, Param, Body])?
            }
            "number" => value.number = self.template(entry, &[Value])?,
            "boolean" => value.boolean = self.template(entry, &[Value])?,
            "continuation" => value.continuation = self.template(entry, &[K, Stack])?,
            _ => {
                let keys = ["closure", "dynamic-closure", "number", "boolean", "continuation"];
                return Err(self.unknown_key(entry, &keys));
            }
        }
        self.notation.value = value;
        Ok(())
    }

    /// An `[env]` table replaces the inherited one whole.
    fn env(&mut self, table: Entry) -> Result<(), Error> {
        let binding_parts = [Part::Name, Part::Value];
        let extension_parts = [Part::Env, Part::Name, Part::Value];
        let [mut empty, mut extend, mut cell, mut map, mut binding] = [const { None }; 5];
        for entry in self.table(table)? {
            self.note_place(entry);
            match entry.key {
                "empty" => empty = Some(self.template(entry, &[])?),
                "extend" => extend = Some(self.template(entry, &extension_parts)?),
                "extend-cell" => cell = Some(self.template(entry, &extension_parts)?),
                "map" => map = Some(self.template(entry, &[Part::Bindings])?),
                "binding" => binding = Some(self.template(entry, &binding_parts)?),
                _ => {
                    let keys = ["empty", "extend", "extend-cell", "map", "binding"];
                    return Err(self.unknown_key(entry, &keys));
                }
            }
        }
        let (shape, usual_empty) = match (extend, cell, map, binding) {
            (Some(extend), cell, None, None) => {
                let cell = cell.unwrap_or_else(|| extend.clone());
                (EnvShape::Chain { extend, cell }, Name::Env(0).to_string())
            }
            (None, None, Some(map), Some(binding)) => {
                (EnvShape::Map { map: map.clone(), binding }, map.into_literal())
            }
            _ => {
                let message = "`[env]` needs either `extend`, or else `map` and `binding`";
                let example = "write `extend = \"$env[$name ↦ $value]\"`, or \
                    `map = \"{$bindings}\"` and `binding = \"$name ↦ $value\"`";
                let why = "an `[env]` table replaces the inherited one whole";
                return Err(self.error(table.key_span(), message).hint(example).hint(why));
            }
        };
        let empty = empty.map_or(usual_empty, Template::into_literal);
        self.notation.env = EnvTemplates { empty, shape };
        Ok(())
    }

    fn k_entry(&mut self, entry: Entry) -> Result<(), Error> {
        match entry.key {
            "empty" => self.notation.k.empty = self.template(entry, &[])?.into_literal(),
            "hole" => self.notation.k.hole = self.template(entry, &[])?.into_literal(),
            "other" => self.notation.k.other = self.template(entry, &[Part::Frame, Part::K])?,
            _ => {
                let (key, template) = self.frame(entry, Part::K, &["empty", "hole", "other"])?;
                self.notation.k.frames.insert(key, template);
            }
        }
        Ok(())
    }

    fn stack_entry(&mut self, entry: Entry) -> Result<(), Error> {
        if entry.key == "empty" {
            self.notation.stack.empty = self.template(entry, &[])?.into_literal();
            return Ok(());
        }
        let (key, template) = self.frame(entry, Part::Stack, &["empty"])?;
        self.notation.stack.entries.insert(key, template);
        Ok(())
    }

    fn rule_entry(&mut self, entry: Entry) -> Result<(), Error> {
        let key = self.rule_key(entry, &[])?;
        let name = self.string(entry)?.trim();
        if !(1..=LONGEST_RULE_NAME).contains(&name.chars().count()) {
            let message = format!("the name of a rule has 1 to {LONGEST_RULE_NAME} characters");
            return Err(self.error(entry.value.span(), message));
        }
        self.notation.rules.insert(key, name.into());
        Ok(())
    }

    /// The template of a frame on the `rest`, in a table that also has the `other_keys`.
    fn frame(
        &self,
        entry: Entry,
        rest: Part,
        other_keys: &[&'static str],
    ) -> Result<(RuleKey, Template), Error> {
        let key = self.rule_key(entry, other_keys)?;
        let Some(own_parts) = parts_of_frames(key.rule) else {
            let pushing = Rule::ALL.iter().filter(|&&rule| parts_of_frames(rule).is_some());
            let names: Vec<&str> = pushing.map(|rule| rule.name()).collect();
            let message = format!("the rule `{}` pushes no frame of its own", key.rule.name());
            return Err(self.error(entry.key_span(), message).hint(choices(&names)));
        };
        Ok((key, self.template(entry, &[own_parts, &[Part::Frame, rest]].concat())?))
    }

    fn note_place(&mut self, entry: Entry) {
        self.places.insert(entry.path(), self.span(entry.key_span()));
    }
}

impl Entry<'_> {
    /// `k.app`
    fn path(self) -> String {
        if self.table.is_empty() {
            self.key.to_owned()
        } else {
            format!("{}.{}", self.table, self.key)
        }
    }

    fn key_span(self) -> Range<usize> {
        self.key_bytes[0]..self.key_bytes[1]
    }
}
