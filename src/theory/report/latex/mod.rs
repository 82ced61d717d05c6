//! A derivation as LaTeX proof trees. One that is too large for a slide is cut into named parts.

mod cuts;

use std::collections::VecDeque;

use crate::render::latex::{CLOSING, IF_ON_SLIDE, code, macros, opening, prose};
use crate::theory::proof::Proof;
use crate::wording::text::Text;
use cuts::{CHARACTER, Cuts, MOST_PREMISES, conclusion};

const MACROS: &str = r"\providecommand{\cekinfer}[3]{\ensuremath{\begin{array}[b]{@{}c@{}}?2\\\hline\rule{0pt}{1em}%
  \begin{tabular}[t]{@{}l@{}}?3\end{tabular}\end{array}\raisebox{.8em}{\fontsize{.7em}{0pt}\selectfont\,\textsf{?1}}}}
\providecommand{\cekproof}[2]{\par\penalty0\medskip\noindent\makebox[\cekname][l]{?1}\mbox{\spaceskip=.29em{?2}}\par\nobreak\smallskip}
\providecommand{\cekwhere}[1]{\hangindent=\dimexpr\cekname+2em\relax\noindent\hspace*{\cekname}{?1}\par\penalty0\relax}
";

/// A typewriter character is at most so many thousandths of its font's size wide.
const CHARACTER_PER_SIZE: usize = 532;

/// The sizes of type in points, of which the largest that fits is used.
const LARGEST_TYPE: usize = 10;
const TYPE_ON_SLIDE: usize = 8;
const SMALLEST_TYPE: usize = 5;

/// A whole document, with each proof under its heading.
pub fn document<'p>(proofs: impl IntoIterator<Item = (&'p str, &'p Proof)>) -> String {
    let proofs = Vec::from_iter(proofs);
    let most_names: usize = proofs.iter().map(|(_, proof)| proof.inferences.len()).sum();
    let name_characters = "D: ".len() + most_names.to_string().len();
    let mut writer =
        Writer { text: String::new(), names: 0, name_width: name_characters * CHARACTER };
    let mut widest = 0;
    for (heading, proof) in proofs {
        if !heading.is_empty() {
            writer.text += &format!("\\par\\penalty0\\bigskip{}\\par\\nobreak\n", code(heading));
        }
        let cuts = Cuts::of(proof, writer.name_width);
        widest = widest.max(cuts.width);
        writer.proof(&cuts);
    }
    format!(
        "{}{}{}\\def\\cekname{{\\dimexpr.5em*{name_characters}\\relax}}\n{}\\null{CLOSING}",
        opening(),
        macros(MACROS),
        type_size(widest),
        writer.text
    )
}

/// Has TeX choose the largest type in which a tree of this `width` fits the line.
fn type_size(width: usize) -> String {
    let font = |size: usize| format!("\\fontsize{{{size}}}{{{}}}", size + 2);
    let mut latex = font(LARGEST_TYPE) + "\n";
    for size in (SMALLEST_TYPE..LARGEST_TYPE).rev() {
        let needed = (width * (size + 1) * CHARACTER_PER_SIZE).div_ceil(CHARACTER * 1000);
        latex += &format!("\\ifdim\\linewidth<{needed}pt{}\\fi\n", font(size));
        if size == TYPE_ON_SLIDE {
            latex += &format!("{IF_ON_SLIDE}{}\\fi\n", font(size));
        }
    }
    latex + "\\selectfont\n"
}

struct Writer {
    text: String,
    /// How many parts have been named.
    names: usize,
    name_width: usize,
}

impl Writer {
    fn proof(&mut self, cuts: &Cuts) {
        let inferences = &cuts.proof.inferences;
        for root in (0..inferences.len()).filter(|&index| inferences[index].depth == 0) {
            let mut waiting = VecDeque::from([(root, String::new())]);
            while let Some((part, name)) = waiting.pop_front() {
                let mut notes = Vec::new();
                let tree = self.tree(cuts, part, &mut waiting, &mut notes);
                let label = if name.is_empty() { name } else { format!("${name}$:") };
                self.text += &format!("\\cekproof{{{label}}}{{{tree}}}\n");
                for note in notes {
                    self.text += &format!("\\cekwhere{{{}}}\n", code(note.as_str()));
                }
            }
        }
    }

    /// Writes one part as a proof tree. It recurses no deeper than a slide has rows.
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
        let rows = conclusion(inference, self.name_width);
        let below = Vec::from_iter(rows.iter().map(|row| code(row))).join("\\\\");
        let above = premises.join("\\quad\n");
        format!("\\cekinfer{{{}}}{{%\n{above}}}{{{below}}}", prose(inference.rule))
    }
}
