//! From pest's tokens to a tidy tree, which has only what a lowering needs.

use std::collections::HashMap;
use std::iter;
use std::ops::Range;
use std::sync::Arc;

use pest::Token;
use pest::iterators::Pairs;

use super::{Grammar, message, too_deep};
use crate::error::Error;
use crate::syntax::{Source, Span};

/// What one rule matched. Tokens are left out, and a rule that matched only one other rule is
/// replaced by that one.
pub struct Node<'s, R> {
    pub rule: R,
    pub text: &'s str,
    pub span: Span,
    pub parts: Vec<Node<'s, R>>,
}

impl<R: PartialEq> Node<'_, R> {
    /// This node and every node inside it, in no particular order.
    pub fn descendants(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        iter::from_fn(move || pending.pop().inspect(|node| pending.extend(&node.parts)))
    }

    /// The text and the place of each of `nodes`.
    pub fn words(nodes: &[Self]) -> Vec<(&str, Span)> {
        nodes.iter().map(|node| (node.text, node.span)).collect()
    }

    /// The parts at the start that match `rule`, and the others.
    pub fn split_leading(&self, rule: R) -> (&[Self], &[Self]) {
        self.parts.split_at(self.parts.partition_point(|part| part.rule == rule))
    }
}

/// A node whose end has not been reached yet.
struct Unfinished<'s, R> {
    start: usize,
    parts: Vec<Node<'s, R>>,
    has_tokens: bool,
}

/// Builds the tree of nodes. Nesting deeper than `levels` is an error, since the lowering has stack
/// for no more.
pub fn tidy<'s, G: Grammar>(
    pairs: Pairs<G::Rule>,
    source: &'s Arc<Source>,
    levels: usize,
) -> Result<Node<'s, G::Rule>, Error> {
    let node = |rule, bytes: Range<usize>, parts| Node {
        rule,
        text: &source.plain()[bytes.clone()],
        span: source.span(bytes),
        parts,
    };
    let mut is_token = HashMap::new();
    let mut open = Vec::new();
    let mut nesting = 0;
    let mut last_token_end = 0;
    for token in pairs.tokens() {
        match token {
            Token::Start { rule, pos } => {
                nesting += usize::from(G::NESTING.contains(&rule));
                if nesting > levels {
                    return Err(too_deep(source, pos.pos(), levels));
                }
                open.push(Unfinished { start: pos.pos(), parts: Vec::new(), has_tokens: false });
            }
            Token::End { rule, pos } => {
                nesting -= usize::from(G::NESTING.contains(&rule));
                let Some(Unfinished { start, mut parts, has_tokens }) = open.pop() else { break };
                // pest's own span can run on over the comments that follow.
                if parts.is_empty() && !has_tokens {
                    last_token_end = pos.pos();
                }
                let bytes = start..last_token_end.max(start);
                let Some(parent) = open.last_mut() else { return Ok(node(rule, bytes, parts)) };
                if *is_token
                    .entry(rule)
                    .or_insert_with(|| message::is_token(rule) || G::IGNORED.contains(&rule))
                {
                    parent.has_tokens = true;
                } else if parts.len() == 1 && !has_tokens {
                    parent.parts.append(&mut parts);
                } else {
                    parts.shrink_to_fit();
                    parent.parts.push(node(rule, bytes, parts));
                }
            }
        }
    }
    Ok(node(G::PROGRAM, 0..0, Vec::new()))
}
