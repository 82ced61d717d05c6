//! A list of rules as text, Markdown or LaTeX.

use std::fmt::Write;

use anstyle::{AnsiColor, Style};

use super::Terminal;
use super::latex::{self, CLOSING, IF_ON_SLIDE, printed_width};
use super::markdown::{self, cell_code};
use crate::notation::formula::Formula;
use crate::wording::sentence::Sentence;
use crate::wording::words;

/// A name that is wider than its column pushes the rule along.
const MACROS: &str = r"\providecommand{\cekrule}[2]{\vskip3pt\linepenalty=100\hangindent=\dimexpr\cekrulemargin+1.5em\relax\noindent
  \sbox0{\textsf{?1}\ }\ifdim\wd0<\cekrulemargin\makebox[\cekrulemargin][l]{\usebox0}\else\textsf{?1}\ \fi{?2}\par}
\providecommand{\cekcondition}[1]{\nopagebreak{\advance\leftskip\dimexpr\cekrulemargin+1.5em\relax{?1}\par}}
\providecommand{\cekruled}[1]{\hrule\smallskip{?1\par}\smallskip\hrule}
\providecommand{\cekboxed}[1]{\smallskip\fbox{\parbox{\dimexpr\linewidth-2\fboxsep-2\fboxrule\relax}{\raggedright{?1}}}\par\smallskip}
";

/// The most ems for the column of names, which leaves room for a rule on a slide.
const WIDEST_NAMES: usize = 12;

/// A rule that needs two lines is broken here.
const ARROW: &str = r"\penalty-50\ \ $\rightarrow$~~";

/// A box cannot cross a page, so a list of more lines than this goes without one. So does a
/// list on a slide.
const MOST_LINES_IN_BOX: usize = 40;

/// About how many characters fit on a line of a narrow page.
const LINE_ON_PAPER: usize = 72;

pub struct RuleList {
    /// Lines that say how to read the formulas.
    pub key: Vec<Sentence>,
    pub formulas: Vec<Formula>,
    pub explanations: Vec<Sentence>,
}

impl RuleList {
    pub fn text(&self, terminal: Terminal) -> String {
        let mut text = String::new();
        for line in &self.key {
            text += &(terminal.spell(&line.to_string()) + "\n");
        }
        text += if self.key.is_empty() { "" } else { "\n" };
        let margin = self.widest_name(|name| terminal.columns(name)) + 2;
        for formula in &self.formulas {
            let padding = " ".repeat(margin - terminal.columns(&formula.name));
            let name = terminal.spell(&formula.name) + &padding;
            text += &terminal.paint(AnsiColor::Cyan.on_default(), &name);
            text += &(terminal.spell(&formula.transition()) + "\n");
            for condition in &formula.conditions {
                let condition = terminal.paint(Style::new().dimmed(), &terminal.spell(condition));
                let _ = writeln!(text, "{:margin$}  {condition}", "");
            }
        }
        for explanation in &self.explanations {
            let explanation = terminal.spell(&explanation.to_string());
            let _ = writeln!(text, "\n{}", words::wrapped(&explanation, terminal.width));
        }
        text
    }

    pub fn markdown(&self, terminal: Terminal) -> String {
        // Text is spelled before it is escaped, since `<` and `\` are among the spellings.
        let prose = |text: &str| markdown::prose(&terminal.spell(text));
        let paragraph =
            |it: &Sentence| it.formatted(prose, |code| cell_code(&terminal.spell(code)));
        let mut text = String::from_iter(self.key.iter().map(|line| paragraph(line) + "\n\n"));
        text += "| rule | transition | conditions |\n|---|---|---|\n";
        for formula in &self.formulas {
            let transition = cell_code(&terminal.spell(&formula.transition()));
            let conditions = Vec::from_iter(formula.conditions.iter().map(|line| prose(line)));
            let name = prose(&formula.name);
            let _ = writeln!(text, "| {name} | {transition} | {} |", conditions.join("<br>"));
        }
        text.extend(self.explanations.iter().map(|it| format!("\n{}\n", paragraph(it))));
        text
    }

    pub fn latex(&self) -> String {
        let on_paper = |text: &str| text.chars().map(printed_width).sum::<usize>();
        let margin = self.widest_name(on_paper) + 2;
        let paragraph =
            |it: &Sentence| it.formatted(latex::prose, latex::code) + "\\par\\smallskip";
        let mut lines = Vec::from_iter(self.key.iter().map(paragraph));
        let mut height = self.key.len() + self.explanations.len();
        for formula in &self.formulas {
            let rows = [formula.transition()].into_iter().chain(formula.conditions.clone());
            height +=
                rows.map(|row| (margin + on_paper(&row)).div_ceil(LINE_ON_PAPER)).sum::<usize>();
            let sides = Vec::from_iter(formula.sides.iter().map(|side| latex::code(side)));
            let name = latex::prose(&formula.name);
            lines.push(format!("\\cekrule{{{name}}}{{{}}}", sides.join(ARROW)));
            let conditions = formula.conditions.iter().map(|line| latex::prose(line));
            lines.extend(conditions.map(|line| format!("\\cekcondition{{{line}}}")));
        }
        lines.extend(self.explanations.iter().map(|it| format!("\\smallskip {}", paragraph(it))));
        let border = match height <= MOST_LINES_IN_BOX {
            true => format!("{IF_ON_SLIDE}\\let\\cekboxed\\cekruled\\fi\\cekboxed"),
            false => r"\cekruled".to_owned(),
        };
        let margin = (margin * 3).div_ceil(5).min(WIDEST_NAMES);
        format!(
            "{}{}\\def\\cekrulemargin{{{margin}em}}\n{border}{{%\n{}\n}}\n{CLOSING}",
            latex::opening(),
            latex::macros(MACROS),
            lines.join("\n")
        )
    }

    fn widest_name(&self, width: impl Fn(&str) -> usize) -> usize {
        self.formulas.iter().map(|formula| width(&formula.name)).max().unwrap_or(0)
    }
}
