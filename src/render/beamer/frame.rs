//! A slide as a Beamer frame. A frame defines all that it uses, so it can be pasted by itself.

use super::marked::{Face, Marked};
use crate::render::latex::{DEFINITIONS, RULE_BLANK, code, printed_width, prose, underline};
use crate::wording::text::clipped;

/// What a 4:3 slide holds: so many rows, and so many typewriter characters beside a pane's label.
pub const ROWS: usize = 16;
pub const COLUMNS: usize = 51;

/// The head has larger letters, and prose has narrower ones.
pub const HEAD_COLUMNS: usize = 49;
pub const PROSE_COLUMNS: usize = 66;

/// The foot of a slide that could not show everything starts with this.
pub const CUT: &str = "Cut to fit the slide.";

const WIDEST_RULE_NAME: usize = 24;

pub const OPENING: &str = r"\documentclass{beamer}
\setbeamertemplate{navigation symbols}{}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\begin{document}
% ---- The body starts here. Its frames can be pasted into any Beamer document. ----
% They need no packages, and work with pdfLaTeX, XeLaTeX and LuaLaTeX.
";

pub const CLOSING: &str = "% ---- The body ends here. ----\n\\end{document}\n";

/// Shrinks the rows if they have too little room, as under a theme with a sidebar.
const FITTING: &str = r"\ifdim\wd0>\linewidth\sbox0{\resizebox{.99\linewidth}{!}{\usebox0}}\fi
\ifdim\dimexpr\ht0+\dp0>.82\textheight\sbox0{\resizebox*{!}{.82\textheight}{\usebox0}}\fi
\usebox0
";

pub enum Title {
    Words(&'static str),
    /// A worksheet may leave the rule's name out.
    Step {
        number: u64,
        rule: Option<String>,
    },
}

pub struct Slide {
    pub title: Title,
    /// The configuration, in larger type above a line.
    pub head: Vec<Marked>,
    pub panes: Vec<Pane>,
    /// Says what has been cut to fit.
    pub foot: Option<String>,
}

/// Rows that belong together. Those with no label start at the margin.
pub struct Pane {
    pub label: &'static str,
    pub rows: Vec<Marked>,
}

impl Title {
    fn latex(&self) -> String {
        match self {
            Title::Words(words) => prose(words),
            Title::Step { number, rule: None } => format!("Step {number}: {RULE_BLANK}"),
            Title::Step { number, rule: Some(rule) } => {
                let name = prose(&clipped(rule, WIDEST_RULE_NAME, printed_width));
                // Beamer sets a title where the frame's own definitions do not hold.
                let is_plain = name.is_ascii() && name == *rule;
                format!("Step {number}: {}{name}", if is_plain { "" } else { DEFINITIONS })
            }
        }
    }
}

impl Slide {
    pub fn frame(&self) -> String {
        let mut rows = String::new();
        for row in &self.head {
            rows += &format!("\\fontsize{{12}}{{15}}\\selectfont\\strut{}\\\\\n", typeset(row));
        }
        if !self.head.is_empty() {
            rows += "\\structure{\\rule[.6ex]{\\linewidth}{.4pt}}\\\\\n";
        }
        for Pane { label, rows: own } in self.panes.iter().filter(|pane| !pane.rows.is_empty()) {
            for (index, row) in own.iter().enumerate() {
                let margin = match (*label, index) {
                    ("", _) => r"\strut".to_owned(),
                    (_, 0) => format!("\\makebox[38pt][l]{{\\structure{{{label}}}}}"),
                    _ => r"\hspace*{38pt}".to_owned(),
                };
                let gap = if index + 1 == own.len() { "[3pt]" } else { "" };
                rows += &format!("{margin}{{{}}}\\\\{gap}\n", typeset(row));
            }
        }
        if let Some(foot) = &self.foot {
            rows += &format!("\\textit{{{}}}\n", prose(foot));
        }
        format!(
            "\\begin{{frame}}[t]{{{}}}\n{DEFINITIONS}\
             \\sbox0{{\\fontsize{{10}}{{12}}\\selectfont\\begin{{tabular}}[t]{{@{{}}l@{{}}}}\n\
             {rows}\\end{{tabular}}}}\n{FITTING}\\end{{frame}}\n\n",
            self.title.latex()
        )
    }
}

/// A change is bold and underlined as well as coloured, so that it shows in black and white.
fn typeset(row: &Marked) -> String {
    let stretch = |(text, face): (String, Face)| match face {
        Face::Prose => prose(&text),
        Face::Code => code(&text),
        Face::Changed => format!("\\alert{{\\textbf{{{}}}}}", underline(&text)),
    };
    row.stretches().into_iter().map(stretch).collect()
}
