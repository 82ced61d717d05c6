//! The slide for one step: its configuration, and what the names in that stand for, as far as fits.

use std::cmp::Reverse;

use super::cells::Cells;
use super::changes::Changes;
use super::frame::{COLUMNS, CUT, HEAD_COLUMNS, PROSE_COLUMNS, Pane, ROWS, Slide, Title};
use super::marked::{Face, Marked};
use super::transcript::Transcript;
use crate::notation::definition::Part;
use crate::notation::{Name, Printer};
use crate::render::latex::printed_width;
use crate::render::{Blank, Line, Note, Notes, Worksheet};
use crate::run::Step;
use crate::state::State;
use crate::wording::sentence::Sentence;
use crate::wording::text::{Text, width};

/// The most rows for each thing. What they leave is for definitions.
const CONFIGURATION_ROWS: usize = 5;
const DEFINITION_ROWS: usize = 3;
const OUTPUT_ROWS: usize = 3;
const EXPLANATION_ROWS: usize = 3;

/// About how much of a row is used, since it ends at a space.
const ROW: usize = 44;

/// So many more names are looked for than could fit, to say which are left out.
const NAMED_OMISSIONS: usize = 4;

pub struct StepSlide<'s> {
    pub step: &'s Step<'s>,
    /// A new one, which has defined no name yet.
    pub printer: Printer,
    pub worksheet: &'s Worksheet,
    pub changes: &'s Changes,
    /// Whether something has been shortened, or left out.
    pub is_cut: bool,
}

impl StepSlide<'_> {
    /// `returns` has the steps of the calls that this one returns from.
    pub fn slide(mut self, transcript: &Transcript, returns: &[u64]) -> Slide {
        let mut line = Line::without_notes(self.step, None, &mut self.printer);
        self.worksheet.apply_to(&mut line);
        let title = Title::Step { number: line.step, rule: line.rule_name().map(str::to_owned) };
        let head = self.configuration(line);
        if self.worksheet.has(Blank::Notes) {
            return Slide { title, head, panes: Vec::new(), foot: self.foot(&[]) };
        }
        let mut last_panes = self.cell_panes();
        last_panes.push(Pane { label: "output", rows: transcript.last_rows(OUTPUT_ROWS) });
        last_panes.push(Pane { label: "", rows: self.explanation(returns) });
        let used: usize = last_panes.iter().map(|pane| pane.rows.len()).sum();
        // One row is kept for the foot.
        let (mut panes, omitted) = self.definitions(ROWS.saturating_sub(head.len() + used + 1));
        panes.extend(last_panes);
        Slide { title, head, panes, foot: self.foot(&omitted) }
    }

    fn configuration(&mut self, mut line: Line) -> Vec<Marked> {
        let state = &self.step.state;
        let mut marks_top_frame =
            self.changes.has_only_top_frame(state) && !self.worksheet.has(Blank::K);
        if line.whole().width(printed_width) > CONFIGURATION_ROWS * ROW {
            self.is_cut = true;
            marks_top_frame = false;
            line.control = line.control.fitted(3 * ROW / 2, printed_width).into_owned();
            line.env_text = line.env_text.fitted(ROW, printed_width).into_owned();
            line.k.frames = line.k.frames.fitted(2 * ROW, printed_width).into_owned();
        }
        let (text, places) = line.with_places();
        let mut marked = Marked::new(text.as_str(), Face::Code);
        for (part, bytes) in places {
            match part {
                Part::K if marks_top_frame => {
                    let [before, after] = line.k.top_frame_bytes;
                    marked.mark(bytes.start..bytes.start + before);
                    marked.mark(bytes.end.saturating_sub(after)..bytes.end);
                }
                _ if self.changes.has_part(part, state, &self.printer) => marked.mark(bytes),
                _ => {}
            }
        }
        self.rows(&marked, HEAD_COLUMNS, CONFIGURATION_ROWS)
    }

    fn cell_panes(&mut self) -> Vec<Pane> {
        let state: &State = &self.step.state;
        let [store, delayed] = Cells::of(state, self.changes);
        let name = Name::Store(state.store_version);
        let pane = |(label, cells, name): (_, Cells, _)| {
            let mut notes = Notes { printer: &mut self.printer, state };
            let (rows, is_cut) = cells.rows(name, &mut notes, self.worksheet);
            self.is_cut |= is_cut;
            Pane { label, rows }
        };
        [("delayed", delayed, None), ("store", store, Some(name))].map(pane).into()
    }

    fn explanation(&mut self, returns: &[u64]) -> Vec<Marked> {
        let returning = |call| Sentence::prose(format!("It {}. ", Note::Returns(call).text()));
        let explanation = self.step.explanation.clone();
        let sentence = returns.iter().copied().map(returning).chain(explanation);
        let sentence = sentence.fold(Sentence::default(), Sentence::then);
        self.rows(&Marked::from(&sentence), PROSE_COLUMNS, EXPLANATION_ROWS)
    }

    /// The definitions that fit in so many rows, nearest to the configuration first, and the names of
    /// some that do not.
    fn definitions(&mut self, mut room: usize) -> (Vec<Pane>, Vec<String>) {
        let state = &self.step.state;
        // A definition makes an environment that the configuration does not name until the next step.
        if self.changes.has_name(state.top_level.name()) {
            self.printer.env(state, state.top_level);
        }
        let top_level = Notes { printer: &mut self.printer, state }.top_level(&self.step.change);
        let top_level = top_level.map(|note| (Name::Env(0), "toplevel".to_owned(), note));
        let definitions = self.printer.definitions(state, room + NAMED_OMISSIONS);
        let named = definitions.into_iter().map(|it| {
            (it.name, it.label.clone().unwrap_or_else(|| it.name.to_string()), Note::from(it))
        });
        let mut shown = Vec::new();
        let mut omitted = Vec::new();
        for (name, word, mut note) in top_level.into_iter().chain(named) {
            if self.worksheet.drops(&note, true) {
                continue;
            }
            self.worksheet.empty(&mut note);
            let rows = self.definition(&note.text(), self.changes.has_name(name));
            if rows.len() <= room && omitted.is_empty() {
                room -= rows.len();
                shown.push((name, rows));
            } else {
                omitted.push(word);
            }
        }
        shown.sort_by_key(|(name, _)| Reverse(name.number()));
        let pane = |label| {
            let own = shown.iter().filter(|(name, _)| pane_of(*name) == label);
            Pane { label, rows: own.flat_map(|(_, rows)| rows.clone()).collect() }
        };
        (["env", "closure", "cont", "stack"].map(pane).into(), omitted)
    }

    fn definition(&mut self, text: &Text, is_changed: bool) -> Vec<Marked> {
        self.is_cut |= text.width(printed_width) > DEFINITION_ROWS * ROW;
        let text = text.fitted(DEFINITION_ROWS * ROW, printed_width);
        self.rows(&Marked::new(text.as_str(), Face::of_code(is_changed)), COLUMNS, DEFINITION_ROWS)
    }

    fn rows(&mut self, text: &Marked, columns: usize, most: usize) -> Vec<Marked> {
        let (rows, is_cut) = text.first_rows(columns, most);
        self.is_cut |= is_cut;
        rows
    }

    fn foot(&self, omitted: &[String]) -> Option<String> {
        if omitted.is_empty() {
            return self.is_cut.then(|| CUT.to_owned());
        }
        let listing = |count: usize| {
            let end = if count < omitted.len() || count == NAMED_OMISSIONS { ", …" } else { "." };
            format!("{CUT} Not shown: {}{end}", omitted[..count].join(", "))
        };
        let longest_first = (1..=omitted.len().min(NAMED_OMISSIONS)).rev().map(listing);
        longest_first.chain([CUT.to_owned()]).find(|it| width(it, printed_width) <= PROSE_COLUMNS)
    }
}

fn pane_of(name: Name) -> &'static str {
    match name {
        Name::Env(_) => "env",
        Name::Closure(_) => "closure",
        Name::Continuation(_) => "cont",
        Name::Stack(_) => "stack",
        Name::Store(_) => "store",
    }
}
