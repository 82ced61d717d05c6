//! A derivation as an indented tree, with each conclusion above its premises.

use anstyle::AnsiColor;

use crate::render::Terminal;
use crate::theory::proof::Proof;
use crate::wording::text::Text;

/// Deeper than this, a row gives its depth as a number and not as more indentation.
const MOST_INDENTS: usize = 16;

pub fn tree(proof: &Proof, terminal: Terminal) -> String {
    let inferences = &proof.inferences;
    let mut has_later_sibling = vec![false; inferences.len()];
    for premises in proof.premises() {
        premises.iter().rev().skip(1).for_each(|&premise| has_later_sibling[premise] = true);
    }
    let mut text = String::new();
    let mut continuing = Vec::new();
    for (index, inference) in inferences.iter().enumerate() {
        continuing.truncate(inference.depth);
        continuing.push(has_later_sibling[index]);
        let hidden = inference.depth.saturating_sub(MOST_INDENTS);
        let rails = |levels: &[bool]| {
            levels.iter().map(|&goes_on| if goes_on { "│ " } else { "  " }).collect::<String>()
        };
        let shown = &continuing[1 + hidden..];
        let depth = if hidden > 0 { format!("[{}] ", inference.depth) } else { String::new() };
        let branch = match shown.split_last() {
            Some((&goes_on, above)) => {
                format!("{depth}{}{}", rails(above), if goes_on { "├ " } else { "└ " })
            }
            None => String::new(),
        };
        let rule = format!("  [{}]{}", inference.rule, if inference.is_folded { " …" } else { "" });
        let start = branch + &inference.context;
        let width_left =
            terminal.width.saturating_sub(terminal.columns(&start) + terminal.columns(&rule));
        let for_subject = (width_left / 3).min(inference.subject.width(terminal.measure()));
        let verdict = terminal.fit(&Text::from(&*inference.verdict), width_left - for_subject);
        let subject =
            terminal.fit(&inference.subject, width_left.saturating_sub(terminal.columns(&verdict)));
        let rule = terminal.paint(AnsiColor::Cyan.on_default(), &terminal.spell(&rule));
        text += &format!("{}{subject}{verdict}{rule}\n", terminal.spell(&start));

        let has_premises =
            inferences.get(index + 1).is_some_and(|next| next.depth > inference.depth);
        let rail = if has_premises { "│" } else { " " };
        let indent = " ".repeat(depth.len());
        let margin = terminal.spell(&format!("{indent}{}{rail}  where ", rails(shown)));
        for note in &inference.notes {
            let note = terminal.fit(note, terminal.width.saturating_sub(terminal.columns(&margin)));
            text += &format!("{margin}{}\n", terminal.paint(AnsiColor::Yellow.on_default(), &note));
        }
    }
    text
}
