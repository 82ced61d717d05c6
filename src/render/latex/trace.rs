//! A trace as LaTeX. Each step is a paragraph and not a table row, so any step can cross a page.

use std::io::Write;

use super::{CLOSING, IF_ON_SLIDE, RULE_BLANK, code, macros, opening, printed_width, prose};
use crate::render::readable::{LineWriter, caption};
use crate::render::{Blank, Line};
use crate::run::Run;
use crate::wording::sentence::Sentence;

/// A rule's name that is wider than its column pushes the configuration along.
const MACROS: &str = r"\providecommand{\ceksource}[1]{\hangindent=2em\noindent\strut{?1}\par}
\providecommand{\cekstep}[3]{\vskip\cekgap\hangindent=\dimexpr\cekmargin+1.5em\relax\noindent
  \makebox[\dimexpr\cekmargin-\cekname\relax][l]{?1}\sbox0{\textsf{?2}\ }%
  \ifdim\wd0<\cekname\makebox[\cekname][l]{\usebox0}\else\textsf{?2}\ \fi{?3}\par}
\providecommand{\ceknote}[1]{\nopagebreak{\advance\leftskip\dimexpr\cekmargin+1.5em\relax{?1}\par}}
\providecommand{\cekreply}[1]{\cekstep{}{\emph{result}}{?1}\smallskip}
";

/// The column of rules is this many ems wide, for names of up to so many characters.
const NAME_WIDTH: usize = 7;
const USUAL_NAME: usize = 12;

/// The most ems for that column on paper, and its width on a slide.
const WIDEST_NAMES: usize = 10;
const NAME_WIDTH_ON_SLIDE: usize = 5;

/// Lines as far apart as those of ruled paper.
const WRITING_SPACE: &str = r"\linespread{2.1}\selectfont";

pub struct LatexTrace {
    /// Whether it is a whole document, and not a part of one that has other traces too.
    pub is_document: bool,
}

impl LineWriter for LatexTrace {
    fn begin(&mut self, run: &Run, is_worksheet: bool, out: &mut Vec<u8>) {
        let last = run.options().to.or(run.options().from);
        let digits = last.map_or(0, |last| last.to_string().len());
        let gap = if is_worksheet { 4 } else { 2 };
        let names = run.notation().rule_names().into_iter();
        let widest = names.map(|name| name.chars().map(printed_width).sum()).max().unwrap_or(0);
        let name_width =
            usize::div_ceil(widest * NAME_WIDTH, USUAL_NAME).clamp(NAME_WIDTH, WIDEST_NAMES);
        let on_paper = layout(digits.max(6), name_width, gap);
        let on_slide = layout(digits.max(3), NAME_WIDTH_ON_SLIDE, 1);
        let opening = if self.is_document { opening() } else { "\\begingroup\n".to_owned() };
        let _ = writeln!(
            out,
            "{opening}{}\\def\\ceklayout{{{IF_ON_SLIDE}{on_slide}%\n  \\else{on_paper}\\fi}}\\ceklayout",
            macros(MACROS)
        );
        for line in run.program().source.text().trim_end().lines() {
            out.extend(format!("\\ceksource{{{}}}\n", code(line)).bytes());
        }
        let caption = prose(&caption(run));
        let _ = writeln!(out, "\\smallskip\\textit{{{caption}}}\\par\\smallskip\\hrule\\smallskip");
        if is_worksheet {
            let _ = writeln!(
                out,
                "\\def\\cekspread{{{IF_ON_SLIDE}\\else{WRITING_SPACE}\\fi}}\\cekspread"
            );
        }
    }

    fn line(&mut self, line: Line, out: &mut Vec<u8>) {
        for note in &line.preamble {
            out.extend(format!("\\ceksource{{{}}}\n", code(note.text().as_str())).bytes());
        }
        let rule = line.rule_name().map_or(RULE_BLANK.to_owned(), prose);
        let configuration = code(line.whole().as_str());
        let _ = writeln!(out, "\\cekstep{{{}}}{{{rule}}}{{{configuration}}}", line.step);
        let notes = line.notes.iter().chain(&line.reminder).map(|note| code(note.text().as_str()));
        if line.worksheet.has(Blank::Notes) {
            out.extend(b"\\ceknote{\\strut\\hrulefill\\null}\n");
        }
        for note in
            notes.chain(line.explanation.as_ref().map(|sentence| sentence.formatted(prose, code)))
        {
            out.extend(format!("\\ceknote{{{note}}}\n").bytes());
        }
    }

    fn reply(&mut self, reply: &str, out: &mut Vec<u8>) {
        out.extend(format!("\\cekreply{{{}}}\n", code(reply)).bytes());
    }

    fn end(&mut self, ending: Option<Sentence>, _: bool, out: &mut Vec<u8>) {
        if let Some(ending) = ending {
            out.extend(format!("\\cekreply{{{}}}\n", ending.formatted(prose, code)).bytes());
        }
        out.extend(if self.is_document { CLOSING } else { "\\par\\endgroup\n" }.bytes());
    }
}

/// Sets the columns for step numbers of so many `digits` and for names of so many ems, and the
/// points between two steps.
fn layout(digits: usize, name_width: usize, gap: usize) -> String {
    let margin = name_width + digits / 2 + 1;
    format!(
        "\\def\\cekname{{{name_width}em}}\\def\\cekmargin{{{margin}em}}\\def\\cekgap{{{gap}pt}}"
    )
}
