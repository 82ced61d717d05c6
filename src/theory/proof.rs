//! A derivation, of a value or of a type, ready to be laid out.

use crate::wording::text::Text;

/// Judgements in the order of a walk from the roots: each comes before its premises.
#[derive(Default)]
pub struct Proof {
    pub inferences: Vec<Inference>,
}

pub struct Inference {
    /// 0 for the judgement about a whole phrase.
    pub depth: usize,
    pub rule: &'static str,
    /// The conclusion, in three parts, of which the middle one is the expression.
    pub context: String,
    pub subject: Text,
    pub verdict: String,
    /// Definitions of the names that this use of the rule brings in.
    pub notes: Vec<Text>,
    /// Whether it has premises that are left out.
    pub is_folded: bool,
}

impl Proof {
    /// For each inference, the indices of its premises.
    pub fn premises(&self) -> Vec<Vec<usize>> {
        let mut premises = vec![Vec::new(); self.inferences.len()];
        let mut path = Vec::<usize>::new();
        for (index, inference) in self.inferences.iter().enumerate() {
            path.truncate(inference.depth);
            if let Some(&conclusion) = path.last() {
                premises[conclusion].push(index);
            }
            path.push(index);
        }
        premises
    }
}
