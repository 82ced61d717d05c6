//! Where a program's text has its names and its constants, and the text with others in their places.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use crate::languages::Program;
use crate::syntax::{Constant, Expr, Span, Symbol};

/// A text, and the words in it that may be replaced.
pub struct Words {
    characters: Vec<char>,
    /// By the character at which each starts. A constant is known by that too.
    words: BTreeMap<usize, Word>,
    /// Every name in the text, even one that may not be replaced.
    all_names: BTreeSet<String>,
}

enum Word {
    Name(String),
    /// Digits, without any sign.
    Number(u64),
}

#[derive(Clone, Default)]
pub struct Changes {
    pub names: BTreeMap<String, String>,
    pub numbers: BTreeMap<usize, u64>,
}

impl Word {
    fn text(&self) -> String {
        match self {
            Word::Name(name) => name.clone(),
            Word::Number(number) => number.to_string(),
        }
    }
}

impl Words {
    pub fn of(program: &Program) -> Words {
        let characters = Vec::from_iter(program.source.text().chars());
        let mut words = Words { characters, words: BTreeMap::new(), all_names: BTreeSet::new() };
        match program.has_places {
            true => words.find_in_program(program),
            false => words.find_in_configuration(program),
        }
        words
    }

    /// The names that the program binds, in the order in which they are first written.
    pub fn names(&self) -> Vec<&str> {
        let mut seen = BTreeSet::new();
        let names = self.words.values().filter_map(|word| match word {
            Word::Name(name) => Some(name.as_str()),
            Word::Number(_) => None,
        });
        names.filter(|&name| seen.insert(name)).collect()
    }

    /// Each constant, with its value.
    pub fn constants(&self) -> impl Iterator<Item = (usize, u64)> {
        self.words.iter().filter_map(|(&start, word)| match word {
            Word::Number(value) => Some((start, *value)),
            Word::Name(_) => None,
        })
    }

    pub fn has(&self, name: &str) -> bool {
        self.all_names.contains(name)
    }

    pub fn text_with(&self, changes: &Changes) -> String {
        let mut text = String::new();
        let mut copied = 0;
        for (&start, word) in &self.words {
            let new = match word {
                Word::Name(name) => changes.names.get(name).cloned(),
                Word::Number(_) => changes.numbers.get(&start).map(u64::to_string),
            };
            if let Some(new) = new.filter(|_| start >= copied) {
                text.extend(&self.characters[copied..start]);
                text += &new;
                copied = start + word.text().chars().count();
            }
        }
        text.extend(&self.characters[copied..]);
        text
    }

    /// The tree says where each word is, so strings and comments stay as they are.
    fn find_in_program(&mut self, program: &Program) {
        let tree = &program.tree;
        for (name, span) in mentions(program) {
            let word = Word::Name(tree.name(name).to_owned());
            let Some(start) = self.start_of(&word, span) else { continue };
            self.all_names.insert(word.text());
            self.words.extend(tree.binds(name).then_some((start, word)));
        }
        for expr in tree.exprs() {
            if let Expr::Constant(Constant::Int(integer)) = tree[expr] {
                let word = Word::Number(integer.unsigned_abs());
                self.words.extend(self.start_of(&word, tree.span(expr)).map(|start| (start, word)));
            }
        }
    }

    /// Where `word` starts, if `span` has nothing else but brackets and a sign. If it has, the word
    /// is not written there, but is a part of what some shorthand stands for.
    fn start_of(&self, word: &Word, span: Span) -> Option<usize> {
        let written =
            String::from_iter(self.characters.get(span.start as usize..span.end as usize)?);
        let (before, after) = written.split_once(&word.text())?;
        let is_bare = before.chars().chain(after.chars()).all(|it| "() -~".contains(it));
        is_bare.then(|| span.start as usize + before.chars().count())
    }

    /// The code in a configuration has no places, so each whole word is looked at.
    fn find_in_configuration(&mut self, program: &Program) {
        for place in self.whole_words() {
            let text = String::from_iter(&self.characters[place.clone()]);
            let is_bound = program.tree.symbol(&text).is_some_and(|name| program.tree.binds(name));
            let number = text.parse().ok().map(Word::Number).filter(|word| word.text() == text);
            let word = number.or(is_bound.then(|| Word::Name(text.clone())));
            self.words.extend(word.map(|word| (place.start, word)));
            self.all_names.insert(text);
        }
    }

    fn whole_words(&self) -> Vec<Range<usize>> {
        let is_in_word = |it: &char| (it.is_alphanumeric() && *it != 'λ') || "_#'?!".contains(*it);
        let mut places = Vec::new();
        let mut start = 0;
        for run in self.characters.chunk_by(|left, right| is_in_word(left) == is_in_word(right)) {
            places.extend(is_in_word(&run[0]).then_some(start..start + run.len()));
            start += run.len();
        }
        places
    }
}

/// Whether `program` has `name` somewhere in its own text, and not only in a library's code.
pub fn still_writes(program: &Program, name: &str) -> bool {
    mentions(program).any(|(own, span)| {
        program.tree.name(own) == name
            && program.has_places
            && program.source.written(span).contains(name)
    })
}

/// Each place where a name is bound or used.
fn mentions(program: &Program) -> impl Iterator<Item = (Symbol, Span)> {
    let tree = &program.tree;
    let uses = tree.exprs().filter_map(|expr| Some((tree.variable(expr)?.name, tree.span(expr))));
    tree.binders().map(|binder| (binder.name, binder.span)).chain(uses)
}
