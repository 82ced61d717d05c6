//! An environment, a continuation and a stack are all chains. Each link is written around the rest,
//! as in `ar(e, ρ, REST)` or `REST[x ↦ 1]`, so a chain of any length needs no recursion.

use super::definition::{Part, Piece, Slot, Template};
use crate::wording::text::{Measure, Text};

/// A template with all of its parts filled but the rest of the chain.
#[derive(Clone, Default)]
pub struct Link {
    before: Text,
    after: Text,
    /// How many bytes at the end of `before` only join it to the rest, as ` : ` does.
    joint: usize,
    /// Whether the template has no place for the rest.
    drops_rest: bool,
}

impl Link {
    /// `template`, with what `write` adds for each part but the `rest`.
    pub fn new(template: &Template, rest: Part, mut write: impl FnMut(&mut Text, Slot)) -> Link {
        let pieces = template.pieces();
        let position = template.position(rest);
        let split = position.unwrap_or(pieces.len());
        let mut link =
            Link { before: Text::from(""), drops_rest: position.is_none(), ..Link::default() };
        let halves = [(0..split, &mut link.before), (split + 1..pieces.len(), &mut link.after)];
        for (indices, text) in halves {
            template.fill(indices, text, &mut write);
        }
        if let Some(Piece::Literal(joint)) = pieces[..split].last() {
            link.joint = joint.len();
        }
        link
    }

    /// A link that stands for others of its `kind`, as `… : ` does for `(x, 1) : `.
    pub fn dots_like(kind: &Link) -> Link {
        let joint = kind.separator();
        match (kind.before.as_str(), kind.after.as_str()) {
            (_, "") => Link { before: format!("…{joint}").into(), ..Link::default() },
            ("", _) => Link { after: "…".into(), ..Link::default() },
            _ => Link::default(),
        }
    }

    pub fn width(&self, measure: Measure) -> usize {
        self.before.width(measure) + self.after.width(measure)
    }

    /// How many bytes it puts before the rest, and how many after. What only joins two links is not
    /// counted.
    pub fn own_bytes(&self) -> [usize; 2] {
        let before = self.before.as_str();
        let own = match self.after.as_str() {
            "" if !self.drops_rest => before.len() - self.separator().len(),
            _ => before.trim_end().len(),
        };
        [own, self.after.as_str().len()]
    }

    /// Its joint, without the brackets that close the link itself.
    fn separator(&self) -> &str {
        let before = self.before.as_str();
        before[before.len() - self.joint..].trim_start_matches([')', ']', '}', '⟩'])
    }

    /// The `links`, outermost first, around the `rest`.
    pub fn around<'l>(
        links: impl IntoIterator<Item = &'l Link, IntoIter: DoubleEndedIterator + Clone>,
        rest: &Text,
    ) -> Text {
        let links = links.into_iter();
        let mut text = Text::from("");
        if let Some(last) = links.clone().position(|link| link.drops_rest) {
            let kept: Vec<&Link> = links.take(last + 1).collect();
            kept.iter().for_each(|link| _ = text.push(&link.before));
            kept.iter().rev().for_each(|link| _ = text.push(&link.after));
            return text;
        }
        links.clone().for_each(|link| _ = text.push(&link.before));
        text.push(rest);
        links.rev().for_each(|link| _ = text.push(&link.after));
        text
    }

    /// As `around`, with the end kept apart if that is just the rest, so that shortening spares it.
    pub fn before_rest<'l>(
        links: impl IntoIterator<Item = &'l Link, IntoIter: DoubleEndedIterator + Clone>,
        rest: &Text,
    ) -> (Text, String) {
        let mut links = links.into_iter();
        let mut text = Link::around(links.clone(), rest);
        let is_last = links.clone().all(|link| link.after.as_str().is_empty() && !link.drops_rest);
        let joint = links.next_back().map_or(0, |link| link.joint);
        let end = text.split_off_end(if is_last { joint + rest.as_str().len() } else { 0 });
        (text, end)
    }
}
