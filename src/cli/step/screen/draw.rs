//! Paints the screen. Nothing is shown by colour alone.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Borders, Paragraph};

use super::{KEYS, MAIN_KEYS, Overlay, Screen, source};
use crate::machine::Semantics;
use crate::render::Terminal;
use crate::stepper::{Pane, Row};
use crate::wording::text::{COLUMNS, clipped};
use crate::wording::words::{self, counted, grouped, harmless};

/// The rule's title, its statement, the configuration, and two rows of sentence.
const RULE_HEIGHT: u16 = 5;

impl Screen {
    pub fn draw(&mut self, frame: &mut Frame) {
        let heights = [Length(1), Fill(1), Length(RULE_HEIGHT), Length(1), Length(1)];
        let [title, panes, rule, status, keys] = Layout::vertical(heights).areas(frame.area());
        self.draw_title(frame, title);
        frame.render_widget(Line::from(MAIN_KEYS).reversed(), keys);
        if let Some(overlay) = &self.overlay {
            return draw_overlay(frame, panes.union(status), overlay);
        }
        let [left, right] = Layout::horizontal([Fill(1), Fill(1)]).spacing(1).areas(panes);
        let printed =
            self.stepper.output().lines().rev().take(usize::from(left.height / 3)).count();
        let [code, output] =
            Layout::vertical([Fill(1), Length(1 + printed.max(1) as u16)]).areas(left);
        self.draw_source(frame, code);
        self.draw_output(frame, output);
        self.draw_state(frame, right);
        self.draw_rule(frame, rule);
        self.draw_status(frame, status);
    }

    fn draw_title(&self, frame: &mut Frame, area: Rect) {
        let program = self.stepper.program();

        let name = harmless(program.source.name());
        let language = program.language.name;
        let last = self.stepper.last_step();
        let total = last.map(|last| format!(" of {}", grouped(last))).unwrap_or_default();
        let position = format!(" step {}{total} ", grouped(self.stepper.step()));
        let Semantics { scope, passing } = self.stepper.run().machine().semantics();
        let about = format!(" {name} ({language}, {}, by {})", scope.name(), passing.name());
        frame.render_widget(Line::from(vec![position.bold(), about.into()]).reversed(), area);
    }

    /// Draws a pane's heading, and returns the area below it.
    fn heading(&self, frame: &mut Frame, area: Rect, pane: Pane, title: &str) -> Rect {
        let title = if self.focus == pane {
            format!("─[{title}]").bold()
        } else {
            format!("─ {title} ").into()
        };
        let block = Block::new().borders(Borders::TOP).title(title);
        let inner = block.inner(area);
        frame.render_widget(block, area);
        inner
    }

    /// The first row to show of `count`, given the one that the pane would choose by itself.
    fn first_row(&mut self, pane: Pane, chosen: usize, count: usize, area: Rect) -> usize {
        let last_start = count.saturating_sub(area.height.into());
        let chosen = chosen.min(last_start);
        let scroll = &mut self.scrolls[pane as usize];
        let first = chosen.saturating_add_signed(*scroll).min(last_start);
        *scroll = first as isize - chosen as isize;
        first
    }

    fn draw_source(&mut self, frame: &mut Frame, area: Rect) {
        let area = self.heading(frame, area, Pane::Source, "source");
        let reach = usize::from(area.height) + self.scrolls[Pane::Source as usize].unsigned_abs();
        let (rows, marked) = source::rows(&self.stepper, area.width.into(), reach);
        let centred = marked.saturating_sub(usize::from(area.height / 2));
        let first = self.first_row(Pane::Source, centred, rows.len(), area);
        frame.render_widget(Paragraph::new(rows[first..].to_vec()), area);
    }

    fn draw_output(&mut self, frame: &mut Frame, area: Rect) {
        let area = self.heading(frame, area, Pane::Output, "output");
        let reach = usize::from(area.height) + self.scrolls[Pane::Output as usize].unsigned_abs();
        let clip = |line| Line::from(clipped(line, area.width.into(), COLUMNS).into_owned());
        let mut rows: Vec<Line> =
            self.stepper.output().lines().rev().take(reach).map(clip).collect();
        rows.reverse();
        let first = self.first_row(Pane::Output, usize::MAX, rows.len(), area);
        frame.render_widget(Paragraph::new(rows.split_off(first)), area);
    }

    fn draw_state(&mut self, frame: &mut Frame, area: Rect) {
        let machine = self.stepper.run().machine();
        let depth = machine.depth();
        let version = machine.store_version();
        let reach =
            usize::from(area.height) + self.scrolls[Pane::Environment as usize].unsigned_abs();
        let counts =
            [self.stepper.environment_rows().take(reach).count(), depth + 1, self.cells.len()];
        let [env, k, store] = Layout::vertical(shares(area.height, counts).map(Length)).areas(area);

        let env = self.heading(frame, env, Pane::Environment, &self.stepper.environment_heading());
        let first = self.first_row(Pane::Environment, 0, counts[0], env);
        draw_rows(frame, env, self.stepper.environment_rows().skip(first));

        let title = format!("continuation, {}", counted(depth as u64, "frame"));
        let k = self.heading(frame, k, Pane::Continuation, &title);
        let first = self.first_row(Pane::Continuation, 0, counts[1], k);
        draw_rows(frame, k, self.stepper.continuation_rows().skip(first));

        let detail = if self.cells.is_complete {
            counted(counts[2] as u64, "cell")
        } else {
            "finding garbage…".to_owned()
        };
        let store = self.heading(frame, store, Pane::Store, &format!("store σ{version}, {detail}"));
        let centred = self.cells.latest_change.saturating_sub(usize::from(store.height / 2));
        let first = self.first_row(Pane::Store, centred, counts[2], store);
        draw_rows(frame, store, self.stepper.store_rows(&self.cells, first));
    }

    fn draw_rule(&self, frame: &mut Frame, area: Rect) {
        let Some(line) = self.stepper.line() else { return };
        let width = usize::from(area.width);
        let formula = self.stepper.formula();
        let formal = harmless(formula.lines().next().unwrap_or_default());
        let (sentence, style) = match self.stepper.error() {
            Some(error) => (error.headline(), Style::new().red().bold()),
            None => (line.explanation.clone().unwrap_or_default().to_string(), Style::new()),
        };
        let configuration = Terminal::default().fit(&line.configuration(width, COLUMNS), width);
        let mut rows = vec![Line::from(formal).dim(), Line::from(configuration).bold()];
        let sentence = words::wrapped(&harmless(&sentence), width);
        rows.extend(sentence.lines().map(|row| Line::styled(row.to_owned(), style)));
        let name = harmless(self.stepper.run().rule_name());
        let title = vec!["─ rule ".into(), name.cyan().bold(), " ".into()];
        let block = Block::new().borders(Borders::TOP).title(title);
        frame.render_widget(Paragraph::new(rows).block(block), area);
    }

    fn draw_status(&self, frame: &mut Frame, area: Rect) {
        let error = self.stepper.error().filter(|_| self.message.is_empty());
        let hint = error.and_then(|error| error.0.hints.first());
        let text = match (&self.typing, self.count, hint) {
            (Some(line), ..) => format!(":{line}"),
            (_, Some(count), _) => {
                format!("{count}… (→ or ← takes that many steps, and g goes to that step)")
            }
            (.., Some(hint)) => format!("hint: {hint}"),
            _ if error.is_some() => "`t` shows the calls in progress".to_owned(),
            _ => self.message.clone(),
        };
        let line = Line::from(harmless(&text).into_owned()).yellow();
        if self.typing.is_some() {
            frame
                .set_cursor_position((area.x + line.width().min(area.width.into()) as u16, area.y));
        }
        frame.render_widget(line, area);
    }
}

fn draw_overlay(frame: &mut Frame, area: Rect, overlay: &Overlay) {
    let key_row = |&(keys, meaning): &(&str, &'static str)| {
        Line::from(vec![format!(" {keys:21}").bold(), Span::raw(meaning)])
    };
    let call_row = |call: &String| Line::from(format!(" {}", harmless(call)));
    let (title, rows): (&str, Vec<Line>) = match overlay {
        Overlay::Help => ("keys", KEYS.iter().map(key_row).collect()),
        Overlay::Calls(calls) => ("calls in progress", calls.iter().map(call_row).collect()),
    };
    let title = format!("─ {title} (press any key to go back) ");
    let block = Block::new().borders(Borders::TOP).title(title);
    frame.render_widget(Paragraph::new(rows).block(block), area);
}

/// Shares `height` among three panes: each gets what it needs, as far as that is fair to the others.
fn shares(height: u16, counts: [usize; 3]) -> [u16; 3] {
    let mut shares = [0; 3];
    for _ in 0..height {
        let is_full = |pane: usize| usize::from(shares[pane]) > counts[pane].max(1);
        let neediest = (0..3).min_by_key(|&pane| (is_full(pane), shares[pane])).unwrap_or(0);
        shares[neediest] += 1;
    }
    shares
}

fn draw_rows(frame: &mut Frame, area: Rect, rows: impl Iterator<Item = Row>) {
    let rows: Vec<Row> = rows.take(area.height.into()).collect();
    let label = |row: &Row| row.label.map(|name| name.to_string()).unwrap_or_default();
    let margin = rows.iter().map(|row| label(row).chars().count()).max().unwrap_or(0);
    let line = |row: &Row| {
        let label = format!("{}{:margin$} ", if row.is_new { '*' } else { ' ' }, label(row));
        let remark = row.remark.map(|remark| format!(" ({remark})")).unwrap_or_default();
        let max_width = usize::from(area.width).saturating_sub(margin + 2 + remark.len());
        let text = Terminal::default().fit(&row.text, max_width);
        let line = Line::from(vec![label.cyan(), text.into(), remark.into()]);
        match (row.is_new, row.remark) {
            (true, _) => line.yellow().bold(),
            (_, Some(_)) => line.dim(),
            _ => line,
        }
    };
    frame.render_widget(Paragraph::new(rows.iter().map(line).collect::<Vec<_>>()), area);
}
