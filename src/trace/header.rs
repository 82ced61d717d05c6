//! What a stored trace's header says about the program and how to run it.

use std::sync::Arc;

use serde::de::DeserializeOwned;
use serde_json::{Map, Value as Json};

use super::Stored;
use super::format::{FORMAT, VERSION};
use crate::error::Error;
use crate::languages::{LANGUAGES, Language};
use crate::machine::{Passing, Scope};
use crate::run::Options;
use crate::syntax::Source;
use crate::wording::words;

impl Stored {
    pub fn language(&self) -> Result<Option<&'static Language>, Error> {
        self.choice("language", self.header.get("language"), LANGUAGES, |language| language.name)
    }

    /// The switches that it was run under, where it gives them.
    pub fn semantics(&self) -> Result<Options, Error> {
        let given: Map<String, Json> = self.key("semantics")?.unwrap_or_default();
        let scope = self.choice("semantics", given.get("scope"), &Scope::ALL, Scope::name)?;
        let passing =
            self.choice("semantics", given.get("passing"), &Passing::ALL, Passing::name)?;
        Ok(Options {
            scope,
            passing,
            normalizes: self.key("normalize")?.unwrap_or(false),
            letters: self.key("letters")?.unwrap_or(false),
            seed: self.key("seed")?,
            ..Options::default()
        })
    }

    /// Which steps it has.
    pub fn range(&self) -> Result<Options, Error> {
        Ok(Options {
            from: self.key("from")?,
            to: self.key("to")?,
            max_steps: self.key("max_steps")?,
            ..Options::default()
        })
    }

    /// The program inside the trace.
    pub fn source(&self) -> Result<Arc<Source>, Error> {
        match self.key::<String>("source")? {
            Some(text) => Source::checked(&format!("{} (source)", self.name), &text),
            None => {
                Err(self.at_key("source", "it has no `source`, and no program stands beside it"))
            }
        }
    }

    pub(super) fn check_version(&self) -> Result<(), Error> {
        match (self.header.get("format"), self.header.get("version")) {
            (Some(format), _) if format != FORMAT => {
                Err(self.at_key("format", &format!("its `format` is {format}, not \"{FORMAT}\"")))
            }
            (_, Some(version)) if version != VERSION => {
                let complaint =
                    format!("it is version {version}, and this `cek` reads version {VERSION}");
                let is_newer = version.as_u64() > Some(VERSION);
                let hint = is_newer.then_some("a newer `cek` wrote it: upgrade to read it");
                Err(self.at_key("version", &complaint).hint_if(hint))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn key<T: DeserializeOwned>(&self, key: &str) -> Result<Option<T>, Error> {
        let value =
            self.header.get(key).filter(|value| !value.is_null()).map(T::deserialize).transpose();
        value.map_err(|error| self.at_key(key, &format!("its `{key}` is wrong: {error}")))
    }

    fn choice<T: Copy>(
        &self,
        key: &str,
        given: Option<&Json>,
        choices: &[T],
        name: fn(T) -> &'static str,
    ) -> Result<Option<T>, Error> {
        let Some(given) = given else { return Ok(None) };
        match words::choose(given.as_str().unwrap_or_default(), choices, name) {
            Ok(choice) => Ok(Some(choice)),
            Err(advice) => Err(self.at_key(key, &format!("its `{key}` has {given}")).hint(advice)),
        }
    }
}
