//! A derivation as LaTeX proof trees. One that is too large for the page is cut into named parts.

use std::collections::VecDeque;

use crate::render::latex::{CLOSING, OPENING, code, printed_width, prose};
use crate::theory::proof::{Inference, Proof};
use crate::wording::text::{Text, width};

/// Widths are in characters of the typewriter font, of which a page holds about 110.
const PAGE_WIDTH: usize = 102;
const LONGEST_CONCLUSION: usize = 78;
const NAME_WIDTH: usize = 6;
const GAP: usize = 2;

const MOST_LEVELS: usize = 12;

/// A rule with more premises than this gives only the names of the first and the last.
const MOST_PREMISES: usize = 8;

const MACROS: &str = r"\footnotesize\raggedright\setlength{\parindent}{0pt}
\providecommand{\cekinfer}[3]{\ensuremath{\begin{array}[b]{@{}c@{}}#2\\\hline\rule{0pt}{1em}\mbox{#3}\end{array}%
  \raisebox{.8em}{\tiny\,\textsf{#1}}}}
\providecommand{\cekproof}[2]{\par\penalty0\bigskip\noindent\makebox[3em][l]{#1}#2\par\nobreak\smallskip}
\providecommand{\cekwhere}[1]{\hangindent=5em\noindent\hspace*{3em}#1\par}
";

/// A whole document, with each proof under its heading.
pub fn document<'p>(proofs: impl IntoIterator<Item = (&'p str, &'p Proof)>) -> String {
    let mut writer = Writer { text: format!("{OPENING}{MACROS}"), names: 0 };
    for (heading, proof) in proofs {
        if !heading.is_empty() {
            writer.text += &format!("\\par\\penalty0\\bigskip{}\\par\\nobreak\n", code(heading));
        }
        writer.proof(proof);
    }
    writer.text + "\\null" + CLOSING
}

struct Writer {
    text: String,
    /// How many parts have been named.
    names: usize,
}

/// A proof, and where it is cut.
struct Cuts<'p> {
    proof: &'p Proof,
    premises: Vec<Vec<usize>>,
    is_apart: Vec<bool>,
}

impl Writer {
    fn proof(&mut self, proof: &Proof) {
        let cuts = Cuts::of(proof);
        for root in (0..proof.inferences.len()).filter(|&index| proof.inferences[index].depth == 0)
        {
            let mut waiting = VecDeque::from([(root, String::new())]);
            while let Some((part, name)) = waiting.pop_front() {
                let mut notes = Vec::new();
                let tree = self.tree(&cuts, part, &mut waiting, &mut notes);
                let label = if name.is_empty() { name } else { format!("${name}$:") };
                self.text += &format!("\\cekproof{{{label}}}{{{tree}}}\n");
                for note in notes {
                    self.text += &format!("\\cekwhere{{{}}}\n", code(note.as_str()));
                }
            }
        }
    }

    /// Writes one part as a proof tree. It recurses at most [`MOST_LEVELS`] deep.
    fn tree<'p>(
        &mut self,
        cuts: &Cuts<'p>,
        index: usize,
        waiting: &mut VecDeque<(usize, String)>,
        notes: &mut Vec<&'p Text>,
    ) -> String {
        let inference = &cuts.proof.inferences[index];
        notes.extend(&inference.notes);
        let mut premises: Vec<String> =
            inference.is_folded.then(|| r"\vdots".to_owned()).into_iter().collect();
        for &premise in &cuts.premises[index] {
            premises.push(if cuts.is_apart[premise] {
                self.names += 1;
                let name = format!("\\mathcal{{D}}_{{{}}}", self.names);
                waiting.push_back((premise, name.clone()));
                name
            } else {
                self.tree(cuts, premise, waiting, notes)
            });
        }
        if premises.len() > MOST_PREMISES {
            premises.splice(1..premises.len() - 1, [r"\cdots".to_owned()]);
        }
        let below = code(&conclusion(inference));
        let above = premises.join("\\quad\n");
        format!("\\cekinfer{{{}}}{{%\n{above}}}{{{below}}}", prose(inference.rule))
    }
}

impl Cuts<'_> {
    /// Decides where to cut. Starting from the leaves, it moves the widest premises into parts of
    /// their own until each inference fits the page.
    fn of(proof: &Proof) -> Cuts<'_> {
        let premises = proof.premises();
        let count = proof.inferences.len();
        let mut widths = vec![0; count];
        let mut levels = vec![0; count];
        let mut is_apart = vec![false; count];
        for (index, inference) in proof.inferences.iter().enumerate().rev() {
            let label = inference.rule.len() + 1;
            let mut attached = premises[index].clone();
            attached.retain(|&premise| {
                levels[premise] < MOST_LEVELS && premises[index].len() <= MOST_PREMISES
            });
            attached.sort_by_key(|&premise| widths[premise]);
            let above = |attached: &[usize]| {
                let named = (premises[index].len() - attached.len()).min(MOST_PREMISES)
                    * (NAME_WIDTH + GAP);
                named + attached.iter().map(|&premise| widths[premise] + GAP).sum::<usize>()
            };
            while above(&attached) + label > PAGE_WIDTH && attached.pop().is_some() {}
            for &premise in &premises[index] {
                is_apart[premise] = !attached.contains(&premise);
            }
            let below = width(&conclusion(inference), printed_width);
            widths[index] = above(&attached).max(below) + label;
            levels[index] = 1 + attached.iter().map(|&premise| levels[premise]).max().unwrap_or(0);
        }
        Cuts { proof, premises, is_apart }
    }
}

fn conclusion(inference: &Inference) -> String {
    let verdict =
        Text::from(&*inference.verdict).fitted(LONGEST_CONCLUSION / 2, printed_width).into_owned();
    let used = width(&inference.context, printed_width) + verdict.width(printed_width);
    let subject = inference.subject.fitted(LONGEST_CONCLUSION.saturating_sub(used), printed_width);
    format!("{}{subject}{verdict}", inference.context)
}
