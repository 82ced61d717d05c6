//! One step of a hand-in, as far as it can be taken apart without knowing the true run.

use std::cell::OnceCell;

use super::tokens::Token;
use crate::machine::CellName;
use crate::notation::RuleName;
use crate::trace::format::Mode;

#[derive(Default)]
pub struct Entry {
    /// Where it is in the hand-in, and what is written there.
    pub line: usize,
    pub text: String,
    pub number: Option<u64>,
    pub rule: Option<RuleName>,
    pub configuration: Configuration,
    pub depth: Option<u64>,
    pub remarks: Vec<Remark>,
    /// Whether some of it is no part of a step.
    pub is_unreadable: bool,
}

/// A part that has no tokens is left out.
#[derive(Default)]
pub struct Configuration {
    pub mode: Option<Mode>,
    pub control: Vec<Token>,
    pub env: Vec<Token>,
    pub k: Vec<Token>,
    pub store: Vec<Token>,
    /// All of its tokens. If it `is_cut`, shortening has unbalanced its brackets, and the parts
    /// above are empty.
    pub whole: Vec<Token>,
    pub is_cut: bool,
    /// The control as it was written, and as its language would print it.
    pub control_text: String,
    pub reprinted: OnceCell<Option<Vec<Token>>>,
}

/// A note beside a step, or the reply after it.
pub struct Remark {
    pub line: usize,
    pub text: String,
    pub whole: Vec<Token>,
    pub claim: Claim,
}

pub enum Claim {
    /// `ρ1 = (x, 2) : ρ0`
    Defines(Box<str>, Vec<Token>),
    /// `σ3 has a1 ↦ 8`, or just `t1 ↦ 8`.
    Holds(CellName, Vec<Token>),
    Prints(Vec<Token>),
    Reply,
    Unreadable,
}

/// A hand-in that is not JSON.
#[derive(Default)]
pub struct WorkedTrace {
    /// The notes before the first step.
    pub preamble: Vec<Remark>,
    pub entries: Vec<Entry>,
}

impl Entry {
    /// Whether it is certainly meant as a step, and is not a title or a name.
    pub fn is_step(&self) -> bool {
        let has_rule = matches!(self.rule, Some(RuleName::Known(_)));
        self.configuration.mode.is_some()
            || !self.configuration.whole.is_empty()
            || (has_rule && (self.number.is_some() || !self.is_unreadable))
    }

    pub fn has_blank(&self) -> bool {
        let remarks = self.remarks.iter().map(|remark| &remark.whole);
        remarks.chain([&self.configuration.whole]).any(|tokens| tokens.contains(&Token::Blank))
    }
}

pub fn are_readable(remarks: &[Remark]) -> bool {
    remarks.iter().all(|remark| !matches!(remark.claim, Claim::Unreadable))
}

/// Whether a part says something, and has no blank that is still to be filled in.
pub fn is_given(part: &[Token]) -> bool {
    !part.iter().all(Token::is_wildcard) && !part.contains(&Token::Blank)
}
