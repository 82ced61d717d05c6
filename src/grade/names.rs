//! A student's own names. They are right if one consistent renaming turns them into ours.

use std::cmp::Reverse;
use std::collections::HashMap;

use crate::notation::Name;
use crate::wording::name::leading_label;

/// Words, each with what it stands for in one place.
pub type Uses = Vec<(Box<str>, Name)>;

/// A word stands for one thing, and an environment has one word.
#[derive(Default)]
pub struct Renaming {
    things: HashMap<Box<str>, Name>,
    env_words: HashMap<Name, Box<str>>,
    /// Whether everything must go by the number that `cek` gives it.
    keeps_numbers: bool,
}

impl Renaming {
    /// Our own names, and any other spelling of ρ, such as `env2` or `p2`.
    pub fn ours() -> Renaming {
        Renaming { keeps_numbers: true, ..Renaming::default() }
    }

    /// The renaming that most of `uses` agree with, so that one wrong name costs one mark. In a
    /// tie, the earlier use wins.
    pub fn most_used<'u>(uses: impl Iterator<Item = &'u (Box<str>, Name)>) -> Renaming {
        let mut votes: HashMap<_, (usize, usize)> = HashMap::new();
        for (order, each) in uses.enumerate() {
            votes.entry(each).or_insert((0, order)).0 += 1;
        }
        let mut votes: Vec<_> = votes.into_iter().collect();
        votes.sort_by_key(|&(_, (count, order))| (Reverse(count), order));
        let mut renaming = Renaming::default();
        for (each, _) in votes {
            renaming.adopt([each]);
        }
        renaming
    }

    pub fn thing(&self, word: &str) -> Option<Name> {
        self.things.get(word).copied()
    }

    pub fn word(&self, env: Name) -> Option<&str> {
        self.env_words.get(&env).map(|word| &**word)
    }

    pub fn allows(&self, word: &str, thing: Name) -> bool {
        if self.keeps_numbers {
            let as_env = word.trim_start_matches(char::is_alphabetic).parse().ok().map(Name::Env);
            return canonical_name(word).or(as_env) == Some(thing);
        }
        self.thing(word).map_or_else(|| self.word(thing).is_none(), |known| known == thing)
    }

    /// Adds `uses` to the renaming. Stops and returns `false` at the first that conflicts with it.
    pub fn adopt<'u>(&mut self, uses: impl IntoIterator<Item = &'u (Box<str>, Name)>) -> bool {
        for (word, thing) in uses {
            if !self.allows(word, *thing) {
                return false;
            }
            if self.thing(word).is_none() {
                self.things.insert(word.clone(), *thing);
                if let Name::Env(_) = thing {
                    self.env_words.insert(*thing, word.clone());
                }
            }
        }
        true
    }
}

/// What `word` would stand for in a trace that `cek` printed.
pub fn canonical_name(word: &str) -> Option<Name> {
    if let Some((_, closure)) = leading_label(word) {
        return Some(closure);
    }
    let mut letters = word.chars();
    let kind = match letters.next()? {
        'ρ' | 'E' => Name::Env,
        'k' => Name::Continuation,
        'c' => Name::Closure,
        'σ' | 'S' => Name::Store,
        _ => return None,
    };
    letters.as_str().parse().ok().map(kind)
}
