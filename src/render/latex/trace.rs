//! A trace as LaTeX. Each step is a paragraph and not a table row, so any step can cross a page.

use std::io::Write;

use super::{CLOSING, OPENING, code, printed_width, prose};
use crate::render::readable::{LineWriter, caption};
use crate::render::{Blank, Line};
use crate::run::Run;
use crate::wording::sentence::Sentence;

const MACROS: &str = r"\small\raggedright\setlength{\parindent}{0pt}\setlength{\parskip}{0pt}
\providecommand{\ceksource}[1]{\hangindent=2em\noindent\strut#1\par}
\providecommand{\cekstep}[3]{\vskip\cekgap\hangindent=\dimexpr\cekmargin+1.5em\relax
  \noindent\makebox[\cekmargin][l]{#1\hfill\makebox[7em][l]{\textsf{#2}}}#3\par}
\providecommand{\ceknote}[1]{\nopagebreak{\advance\leftskip\dimexpr\cekmargin+1.5em\relax\footnotesize#1\par}}
\providecommand{\cekreply}[1]{\cekstep{}{\emph{result}}{#1}\smallskip}
";

/// The column of rules is this many ems wide, for names of up to so many characters.
const NAME_WIDTH: usize = 7;
const USUAL_NAME: usize = 12;

/// Lines as far apart as those of ruled paper.
const WRITING_SPACE: &str = "\\linespread{2.1}\\selectfont\n";

pub struct LatexTrace {
    /// Whether it is a whole document, and not a part of one that has other traces too.
    pub is_document: bool,
}

impl LineWriter for LatexTrace {
    fn begin(&mut self, run: &Run, is_worksheet: bool, out: &mut Vec<u8>) {
        let digits =
            run.options().to.or(run.options().from).map_or(0, |last| last.to_string().len()).max(6);
        let gap = if is_worksheet { 4 } else { 2 };
        let names = run.notation().rule_names().into_iter();
        let widest = names.map(|name| name.chars().map(printed_width).sum()).max().unwrap_or(0);
        let name_width = NAME_WIDTH.max(usize::div_ceil(widest * NAME_WIDTH, USUAL_NAME));
        let macros = MACROS.replace(&format!("[{NAME_WIDTH}em]"), &format!("[{name_width}em]"));
        let margin = name_width + 1 + digits / 2;
        let opening = if self.is_document { OPENING } else { "\\begingroup\n" };
        let _ = writeln!(
            out,
            "{opening}{macros}\\def\\cekmargin{{{margin}em}}\\def\\cekgap{{{gap}pt}}"
        );
        for line in run.program().source.text().trim_end().lines() {
            out.extend(format!("\\ceksource{{{}}}\n", code(line)).bytes());
        }
        let caption = prose(&caption(run));
        let _ = writeln!(out, "\\smallskip\\textit{{{caption}}}\\par\\smallskip\\hrule\\smallskip");
        if is_worksheet {
            out.extend(WRITING_SPACE.bytes());
        }
    }

    fn line(&mut self, line: Line, out: &mut Vec<u8>) {
        for note in &line.preamble {
            out.extend(format!("\\ceksource{{{}}}\n", code(note.text().as_str())).bytes());
        }
        let rule = line.rule_name().map_or(r"\rule{6.5em}{.3pt}".to_owned(), prose);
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
