//! Where a configuration ends, on a line that may go on with a rule, definitions or a remark.
//!
//! Only the marks of the notation's templates are looked for. So this needs no definitions, and
//! works even where the parts between those marks cannot be read.

use super::patterns::{Item, Pattern, Patterns};
use super::tokens::Tokens;

/// What a text starts with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Extent {
    Nothing,
    /// Something that begins as a configuration does, and never ends.
    Unfinished,
    /// A configuration of so many bytes.
    Whole(usize),
}

impl Patterns {
    pub fn has_opening_mark(&self) -> bool {
        let mut lines = self.eval.iter().chain(&self.apply).chain(&self.apply_closure);
        lines.all(|line| matches!(line.items.first(), Some(Item::Literal(_))))
    }

    pub fn extent(&self, text: &str) -> Extent {
        let mut tokens = Tokens::of(text, self.has_strings);
        tokens.is_loose = true;
        // The other variants only add a store, or leave something off.
        let lines = [&self.eval, &self.apply, &self.apply_closure].into_iter();
        let extents = lines.filter_map(|variants| Some(extent(variants.first()?, &tokens)));
        extents.max().unwrap_or(Extent::Nothing)
    }
}

fn extent(line: &Pattern, tokens: &Tokens) -> Extent {
    let items = line.items.strip_suffix(&[Item::End]).unwrap_or(&line.items);
    let mut at = 0;
    for (index, item) in items.iter().enumerate() {
        let is_last = index + 1 == items.len();
        let after = match item {
            Item::Literal(marks) if index == 0 => tokens.after(0, marks),
            Item::Literal(marks) if is_last => {
                after_matching(tokens, at, marks).or_else(|| after_closing(tokens, at, marks))
            }
            Item::Literal(marks) => {
                // A list may lack its end, and so the colons before that.
                let own = &marks[..marks.iter().rposition(|it| it != ":").map_or(0, |it| it + 1)];
                items_from(tokens, at).find_map(|at| tokens.after(at, own))
            }
            Item::Part(_) if is_last => after_last_part(tokens, at),
            Item::Part(_) | Item::Gap | Item::LeftOff(_) | Item::End => Some(at),
        };
        let has_begun = matches!(items[0], Item::Literal(_)) && index > 0;
        match after {
            Some(after) => at = after,
            None if has_begun => return Extent::Unfinished,
            None => return Extent::Nothing,
        }
    }
    // A store that the template does not place may follow it.
    let is_name = |word: &str| {
        word.starts_with(char::is_alphabetic) && word.ends_with(|it: char| it.is_ascii_digit())
    };
    let is_note = tokens.get(at + 2) == "=" || tokens.after(at + 2, &["↦"]).is_some();
    if tokens.get(at) == "," && is_name(tokens.get(at + 1)) && !is_note {
        at = after_joined(tokens, at + 2);
    }
    Extent::Whole(tokens.bytes(0..at).end)
}

/// The positions from `at` that are inside no further brackets.
fn items_from<'t>(tokens: &'t Tokens, at: usize) -> impl Iterator<Item = usize> + 't {
    std::iter::successors(Some(at), |&at| tokens.after_item(at))
}

/// The position after the `marks` that end a configuration, if they close its first `⟨`, `«` or `<`.
/// Those may nest, though they make no groups of tokens. It gives `None` if none is nested.
fn after_matching(tokens: &Tokens, start: usize, marks: &[String]) -> Option<usize> {
    matches!(marks, [closer] if ["⟩", "»", ">"].contains(&closer.as_str())).then_some(())?;
    let mut depth = 0;
    let mut is_nested = false;
    let last = items_from(tokens, 0).find(|&at| {
        let change = change_of_depth(tokens, at);
        depth += change;
        is_nested |= depth > 1;
        change < 0 && depth <= 0
    });
    Some(last.filter(|&last| is_nested && last >= start)? + 1)
}

/// 1 if the token at `at` opens angle brackets, and -1 if it closes them. An operator does neither,
/// and nor does the end of an arrow.
fn change_of_depth(tokens: &Tokens, at: usize) -> i32 {
    match tokens.get(at) {
        "⟨" | "«" => 1,
        "⟩" | "»" => -1,
        "<" if tokens.is_joined(at + 1) && !matches!(tokens.get(at + 1), "=" | "-") => 1,
        ">" if tokens.is_joined(at) && !matches!(tokens.get(at - 1), "=" | "-") => -1,
        _ => 0,
    }
}

/// The position after the `marks` that end a configuration. A `>` may also end an arrow, a closure
/// or a continuation, or be an operator.
fn after_closing(tokens: &Tokens, at: usize, marks: &[String]) -> Option<usize> {
    let mut ends = items_from(tokens, at).filter_map(|at| {
        let end = tokens.after(at, marks)?;
        let is_arrow = tokens.is_joined(at) && matches!(tokens.get(at - 1), "-" | "=");
        let goes_on = match tokens.get(end) {
            ":" => tokens.get(end + 1) == ":",
            next => matches!(next, "|" | ">" | "⟩") && tokens.get(end + 1) != "-",
        };
        let is_angle = matches!(tokens.get(at), ">" | "⟩");
        (!is_angle || !(is_arrow || goes_on)).then_some((at, end))
    });
    let first = ends.next()?;
    let is_operator = |&(at, end): &(usize, usize)| {
        tokens.get(at) == ">" && !tokens.is_joined(at) && tokens.space_before(end) == " "
    };
    let later = ends.take_while(|_| is_operator(&first)).find(|it| !is_operator(it));
    let is_before_notes = |&(at, _): &(usize, usize)| {
        (first.1..at)
            .all(|between| tokens.space_before(between).len() < 2 && tokens.get(between) != "where")
    };
    // `< x, E, K > so …` has a space inside each end.
    let is_spaced = !tokens.is_joined(1);
    let end =
        later.filter(is_before_notes).or(Some(first).filter(|it| is_spaced || !is_operator(it)));
    Some(end?.1)
}

/// The position after a part that no mark ends. It goes on over marks and brackets, up to a word or
/// a bracket that follows it after a space.
fn after_last_part(tokens: &Tokens, start: usize) -> Option<usize> {
    let mut at = tokens.after_item(start)?;
    let is_mark = |at| {
        !tokens.is_bracket(at)
            && !tokens
                .get(at)
                .starts_with(|it: char| it.is_alphanumeric() || "\"_□○■∅".contains(it))
    };
    loop {
        at = after_joined(tokens, at);
        let is_wide = tokens.space_before(at).len() > 1 && !tokens.space_before(at).contains('\n');
        let is_before_notes = tokens.get(at + 1) == "where" || tokens.get(at + 2) == "=";
        let is_joint =
            is_mark(at) && !is_wide && !is_before_notes && !"#/-".contains(tokens.get(at));
        match tokens
            .after_item(at)
            .filter(|_| is_joint || (is_mark(at - 1) && tokens.get(at - 1) != ">" && !is_wide))
        {
            Some(next) => at = next,
            None => return Some(at),
        }
    }
}

/// The position after the items from `at` that have no space before them, but for a comma.
fn after_joined(tokens: &Tokens, mut at: usize) -> usize {
    while let Some(next) =
        tokens.after_item(at).filter(|_| tokens.is_joined(at) && tokens.get(at) != ",")
    {
        at = next;
    }
    at
}
