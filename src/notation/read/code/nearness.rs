//! Tells a miscopied piece of the program from a piece of some other program.

use super::Code;
use crate::notation::read::syntax::tokens::Tokens;
use crate::syntax::ExprId;

/// One wrong token spoils two pairs of neighbours. So many may always be new.
const NEW_PAIRS_ALLOWED: usize = 2;

impl Code {
    /// Whether most of `expr` is somewhere in the program.
    pub fn is_near_program(&mut self, expr: ExprId) -> bool {
        let fingerprint = self.fingerprint(expr);
        if self.own_with(fingerprint).is_some() {
            return true;
        }
        if self.neighbours.is_none() {
            let phrases = self.program.phrases.iter().map(|&phrase| self.text(phrase));
            let texts = phrases.chain(self.configuration_text());
            self.neighbours = Some(texts.flat_map(|text| neighbours(&text)).collect());
        }
        let pairs = neighbours(&self.text(expr));
        let is_new =
            |pair: &&[String; 2]| self.neighbours.as_ref().is_some_and(|all| !all.contains(*pair));
        let new = pairs.iter().filter(is_new).count();
        new <= NEW_PAIRS_ALLOWED.max(pairs.len() / 3)
    }

    /// A run that starts from a configuration has its code in that.
    fn configuration_text(&self) -> Option<String> {
        (!self.program.has_places).then(|| self.program.source.plain().to_owned())
    }
}

/// The pairs of adjacent tokens in `text`. Brackets come and go with a miscopy, and do not count.
fn neighbours(text: &str) -> Vec<[String; 2]> {
    let tokens = Tokens::of(text, true);
    let words = Vec::from_iter(
        (0..tokens.end()).filter(|&at| !tokens.is_bracket(at)).map(|at| tokens.get(at)),
    );
    words.windows(2).map(|pair| [pair[0].to_owned(), pair[1].to_owned()]).collect()
}
