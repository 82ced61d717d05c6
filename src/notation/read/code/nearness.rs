//! Tells a miscopied piece of the program from a piece of some other program.

use std::collections::HashSet;

use super::Code;
use crate::notation::read::syntax::tokens::Tokens;
use crate::syntax::ExprId;

/// The words of a program, and each two that are next to each other.
#[derive(Default)]
pub struct Vocabulary {
    words: HashSet<String>,
    neighbours: HashSet<[String; 2]>,
}

impl Vocabulary {
    fn add(&mut self, text: &str) {
        let words = words(text);
        self.neighbours.extend(neighbours(&words));
        self.words.extend(words.into_iter().map(str::to_owned));
    }

    /// Any text may have one new word, which makes two new pairs. A long one may have more.
    fn has_most_of(&self, text: &str) -> bool {
        let words = words(text);
        let new_words = words.iter().filter(|&&word| !self.words.contains(word));
        let new_words = HashSet::<_>::from_iter(new_words).len();
        let new_pairs = neighbours(&words).filter(|pair| !self.neighbours.contains(pair)).count();
        new_words <= (words.len() / 6).max(1) && new_pairs <= (words.len() / 3).max(2)
    }
}

impl Code {
    /// Whether most of `expr` is somewhere in the program.
    pub fn is_near_program(&mut self, expr: ExprId) -> bool {
        let fingerprint = self.fingerprint(expr);
        self.own_with(fingerprint).is_some()
            || self.vocabulary.get_or_init(|| self.new_vocabulary()).has_most_of(&self.text(expr))
    }

    fn new_vocabulary(&self) -> Vocabulary {
        let mut vocabulary = Vocabulary::default();
        self.program.phrases.iter().for_each(|&phrase| vocabulary.add(&self.text(phrase)));
        // A run that starts from a configuration has its code in that.
        if !self.program.has_places {
            vocabulary.add(self.program.source.plain());
        }
        vocabulary
    }
}

/// Brackets come and go with a miscopy, and do not count.
fn words(text: &str) -> Vec<&str> {
    let tokens = Tokens::of(text, true);
    (0..tokens.end()).filter(|&at| !tokens.is_bracket(at)).map(|at| tokens.get(at)).collect()
}

fn neighbours(words: &[&str]) -> impl Iterator<Item = [String; 2]> {
    words.windows(2).map(|pair| [pair[0].to_owned(), pair[1].to_owned()])
}
