//! The sheet that a student is given.

use std::collections::BTreeMap;

use super::{Assignment, Question, Student};
use crate::error::Error;
use crate::render::latex::{self, LatexTrace};
use crate::render::{
    CsvWriter, LineWriter, Markdown, ReadableTrace, Terminal, TextWriter, Worksheet, csv_row,
    markdown_prose,
};
use crate::run::{Job, write_trace};
use crate::wording::words::{counted, harmless};

/// The label of the line that says whose variants a sheet has, and what it says if they are nobody's.
pub const OWNER_LABEL: &str = "Sheet for:";
pub const EVERYONE: &str = "everyone";

/// A variant is too common if more than one student in this many has another's.
const FEW_SHARED: usize = 10;

/// Beamer would not print a `\section`.
const LATEX_HEADING: &str = r"\providecommand{\cekheading}[1]{\par\bigbreak{\large\bfseries{?1}\par}\nobreak\medskip}
";

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum SheetFormat {
    Text,
    Markdown,
    Csv,
    Latex,
}

pub struct Sheet {
    pub text: String,
    /// The text of each question's program.
    programs: Vec<String>,
}

impl SheetFormat {
    pub fn extension(self) -> &'static str {
        match self {
            SheetFormat::Text => "txt",
            SheetFormat::Markdown => "md",
            SheetFormat::Csv => "csv",
            SheetFormat::Latex => "tex",
        }
    }

    fn title(self, title: &str) -> String {
        match self {
            SheetFormat::Text => format!("{title}\n\n"),
            SheetFormat::Markdown => format!("# {}\n\n", markdown_prose(title)),
            SheetFormat::Csv => format!("\u{feff}{}", csv_row([title])),
            SheetFormat::Latex => {
                let macros = latex::macros(LATEX_HEADING);
                format!("{}{macros}{}", latex::opening(), self.heading(&latex::prose(title)))
            }
        }
    }

    fn paragraph(self, text: &str) -> String {
        match self {
            SheetFormat::Text => format!("{}\n", harmless(text)),
            SheetFormat::Markdown => format!("{}\n\n", markdown_prose(text)),
            SheetFormat::Csv => csv_row([harmless(text)]),
            SheetFormat::Latex => format!("\\noindent {}\\par\n", latex::prose(text)),
        }
    }

    fn heading(self, heading: &str) -> String {
        match self {
            SheetFormat::Text => format!("\n{heading}\n\n"),
            SheetFormat::Markdown => format!("\n## {heading}\n\n"),
            SheetFormat::Csv => format!("\n{}", csv_row([heading])),
            SheetFormat::Latex => format!("\\cekheading{{{heading}}}\n"),
        }
    }

    /// Lines are not cut to a width, since that could take a blank away.
    fn writer(self) -> Box<dyn LineWriter> {
        let terminal = Terminal { width: Terminal::UNLIMITED, ..Terminal::default() };
        match self {
            SheetFormat::Text => Box::new(TextWriter::new(terminal)),
            SheetFormat::Markdown => Box::new(Markdown::new(terminal)),
            SheetFormat::Csv => Box::new(CsvWriter::new(terminal, false)),
            SheetFormat::Latex => Box::new(LatexTrace { is_document: false }),
        }
    }

    /// A student whose name LaTeX cannot set writes it in by hand.
    fn can_show(self, name: &str) -> bool {
        !name.is_empty() && (self != SheetFormat::Latex || name.chars().all(latex::has_glyph))
    }
}

impl Assignment {
    /// The sheet for one `student`, or else for everyone.
    pub fn sheet(
        &self,
        student: Option<&Student>,
        format: SheetFormat,
        has_answers: bool,
    ) -> Result<Sheet, Error> {
        let owner = student.map_or(EVERYONE, |student| &student.id);
        let name =
            student.map(|student| student.name.as_str()).filter(|name| format.can_show(name));
        let mut text = format.title(&self.title);
        text += &format.paragraph(&format!("{OWNER_LABEL} {owner}"));
        text += &format.paragraph(format!("Name: {}", name.unwrap_or_default()).trim_end());
        text += &format.paragraph(&self.instructions);
        let mut programs = Vec::new();
        for (number, question) in (1..).zip(&self.questions) {
            let variant = student.and_then(|student| question.variant_for(&student.id));
            let job = variant.as_ref().unwrap_or(&question.original.job);
            let points = question.points.to_string();
            let plural = if points == "1" { "" } else { "s" };
            text += &format.heading(&format!("Question {number} ({points} point{plural})"));
            text += &question.steps(job, format, has_answers)?;
            programs.push(job.program.source.text().to_owned());
        }
        if format == SheetFormat::Latex {
            text += latex::CLOSING;
        }
        Ok(Sheet { text, programs })
    }

    /// Tells the lecturer of each question that varies too little among these `sheets`.
    pub fn variety_warnings(&self, sheets: &[Sheet]) -> Vec<String> {
        let warning = |(index, question): (usize, &Question)| {
            let variants = question.variants.as_ref()?;
            let number = index + 1;
            let mut students: BTreeMap<&str, usize> = BTreeMap::new();
            for sheet in sheets {
                *students.entry(&sheet.programs[index]).or_default() += 1;
            }
            let repeats = sheets.len() - students.len();
            if students
                .keys()
                .all(|&program| program == question.original.job.program.source.text())
            {
                Some(format!(
                    "question {number} has no variants, so everyone gets the same: none of its constants or names can change"
                ))
            } else if repeats * FEW_SHARED > sheets.len() {
                Some(format!(
                    "question {number} has too few variants: {} share {}; more constants or variables would give more",
                    counted(sheets.len() as u64, "student"),
                    counted(students.len() as u64, "variant"),
                ))
            } else if !variants.has_other_numbers() {
                Some(format!(
                    "the variants of question {number} differ only in their names: it has no constant that can change"
                ))
            } else {
                None
            }
        };
        self.questions.iter().enumerate().filter_map(warning).collect()
    }
}

impl Question {
    /// The program of `job` and its steps, with blanks or with the answers in them.
    fn steps(&self, job: &Job, format: SheetFormat, has_answers: bool) -> Result<String, Error> {
        let blanks = if has_answers { Vec::new() } else { self.sheet.blanks.clone() };
        let sheet = Worksheet { blanks, is_on_paper: format == SheetFormat::Latex };
        let mut recorder = job.recorder(sheet.whole_detail(job))?;
        let mut writer = match has_answers {
            true => ReadableTrace::of_answers(format.writer(), &self.only),
            false => ReadableTrace::new(format.writer(), &self.only, sheet),
        };
        let mut bytes = Vec::new();
        write_trace(&mut recorder, &mut writer, &mut bytes, |_| ())
            .map_err(|error| Error::unwritable("a sheet", &error))?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }
}
