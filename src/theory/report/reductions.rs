//! Reductions in each format, a term at a time.

use anstyle::Style;
use serde_json::json;

use crate::render::latex::{self, CLOSING};
use crate::render::{Terminal, cell_code};
use crate::theory::reduce::Reduction;
use crate::trace::escape_unsafe;

#[derive(Clone, Copy)]
pub enum ReductionFormat {
    /// With the width of the step numbers.
    Text(Terminal, usize),
    Markdown(Terminal),
    Latex,
    Json,
}

impl ReductionFormat {
    pub fn opening(self) -> String {
        match self {
            ReductionFormat::Text(..) => String::new(),
            ReductionFormat::Markdown(_) => "| step | | term | store |\n|--:|---|---|---|\n".into(),
            ReductionFormat::Latex => latex::opening(),
            ReductionFormat::Json => r#"{"format":"cek-reductions","version":1,"terms":["#.into(),
        }
    }

    pub fn row(self, reduction: &Reduction, is_first: bool) -> String {
        let Reduction { step, starts_phrase, term } = reduction;
        let parts = term.parts();
        let arrow = if *starts_phrase { " " } else { "→" };
        let store = term.store.join(", ");
        let beside = if store.is_empty() { String::new() } else { format!("    where {store}") };
        let follows_phrase = *starts_phrase && !is_first;
        match self {
            ReductionFormat::Text(terminal, width) => {
                let [before, redex, after] = parts.map(|part| terminal.spell(part));
                let redex = terminal.paint(Style::new().underline(), &redex);
                let gap = if follows_phrase { "\n" } else { "" };
                let [arrow, beside] = [arrow, &beside].map(|part| terminal.spell(part));
                format!("{gap}{step:>width$} {arrow} {before}{redex}{after}{beside}\n")
            }
            ReductionFormat::Markdown(terminal) => {
                let code = |part: &str| match part {
                    "" => String::new(),
                    _ => cell_code(&terminal.spell(part)).replace('\n', " "),
                };
                let [before, redex, after] = parts.map(code);
                let redex = if redex.is_empty() {
                    "<wbr>".repeat(usize::from(!before.is_empty()))
                } else {
                    format!("<ins>{redex}</ins>")
                };
                let arrow = terminal.spell(arrow);
                format!("| {step} | {arrow} | {before}{redex}{after} | {} |\n", code(&store))
            }
            ReductionFormat::Latex => {
                let [before, after] = [parts[0], parts[2]].map(latex::code);
                let redex = latex::underlined(parts[1]);
                let gap = if follows_phrase { r"\medskip" } else { "" };
                let margin = latex::code(&format!("{step} {arrow} "));
                format!(
                    "\\par{gap}\\noindent\\hangindent 5em\\makebox[5em][r]{{{margin}}}{before}\\allowbreak{redex}\\allowbreak{after}{}\n",
                    latex::code(&beside)
                )
            }
            ReductionFormat::Json => {
                let mut record = json!({"step": step, "term": term.text});
                if !term.store.is_empty() {
                    record["store"] = json!(term.store);
                }
                escape_unsafe(&format!("{}\n{record}", if is_first { "" } else { "," }))
            }
        }
    }

    pub fn closing(self) -> &'static str {
        match self {
            ReductionFormat::Text(..) | ReductionFormat::Markdown(_) => "",
            ReductionFormat::Latex => CLOSING,
            ReductionFormat::Json => "\n]}\n",
        }
    }
}
