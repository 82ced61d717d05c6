//! The full-screen stepper: its state, and what each key does. `draw` paints it.

mod draw;
mod source;
#[cfg(test)]
mod tests;

use ratatui::crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use crate::stepper::{Cells, Command, KeepGoing, Move, Pane, Stepper};

/// Past this much heap, garbage is found only once the user pauses.
const QUICK_HEAP_BYTES: usize = 2 << 20;

const PANES: [Pane; 5] =
    [Pane::Source, Pane::Environment, Pane::Continuation, Pane::Store, Pane::Output];

const MAIN_KEYS: &str =
    "←→ step  n over  f out  ][ calls  c/r continue/reverse  b break  ? help  q quit";

const KEYS: &[(&str, &str)] = &[
    ("→ ←  or  l h", "one step forward or back; type a number first for more"),
    ("n  N", "over the current expression, forward or back"),
    ("f  F", "out of the current call, forward or back"),
    ("]  [", "to the next or the previous call or return"),
    ("c  r", "to the next or the previous breakpoint or watchpoint"),
    ("Home  End", "to the first or the last step"),
    ("g", "to a step, by its number"),
    ("y", "who wrote this cell? To the step of its last write"),
    ("b", "break at a source line, on a rule, or in a function"),
    ("w", "watch a variable, or a cell: x, or cell a1"),
    ("d", "delete one stop, or all"),
    ("t  p", "show the calls in progress, or print a variable"),
    ("Tab  ↑ ↓  PgUp PgDn", "choose a pane, and scroll it"),
    (":", "type any command of the line mode"),
    ("any key", "interrupt a long run"),
    ("q  Ctrl-C", "quit"),
    ("", ""),
    ("▶  ●  *", "the current line, a breakpoint, what this step changed"),
];

pub struct Screen {
    pub stepper: Stepper,
    cells: Cells,
    focus: Pane,
    /// How far each pane has been scrolled from where it would put itself.
    scrolls: [isize; PANES.len()],
    /// The command being typed.
    typing: Option<String>,
    count: Option<u64>,
    message: String,
    overlay: Option<Overlay>,
}

/// What covers the panes until the next key.
enum Overlay {
    Help,
    Calls(Vec<String>),
}

impl Screen {
    pub fn new(stepper: Stepper) -> Screen {
        Screen {
            cells: stepper.cells(),
            stepper,
            focus: Pane::Source,
            scrolls: [0; _],
            typing: None,
            count: None,
            message: String::new(),
            overlay: None,
        }
    }

    /// Acts on a key, and gives `false` to quit.
    pub fn press(&mut self, key: KeyEvent, keep_going: KeepGoing) -> bool {
        let is_interrupt = key.modifiers.contains(KeyModifiers::CONTROL)
            && matches!(key.code, KeyCode::Char('c' | 'd'));
        if let Some(mut line) = self.typing.take() {
            match key.code {
                _ if is_interrupt => {}
                KeyCode::Esc => {}
                KeyCode::Enter => return self.submit(&line, keep_going),
                KeyCode::Backspace => self.typing = line.pop().map(|_| line),
                KeyCode::Char(typed) => self.typing = Some(format!("{line}{typed}")),
                _ => self.typing = Some(line),
            }
            return true;
        }
        if is_interrupt || key.code == KeyCode::Char('q') {
            return self.overlay.take().is_some() && !is_interrupt;
        }
        if self.overlay.take().is_none() {
            self.message.clear();
            if let Some(chosen) = self.meaning(key.code) {
                self.make(chosen, keep_going);
            }
        }
        true
    }

    /// Does the work that drawing put off, and says whether there was any.
    pub fn catch_up(&mut self) -> bool {
        let is_behind = !self.cells.is_complete;
        if is_behind {
            self.cells = self.stepper.cells();
        }
        is_behind
    }

    /// The move that a key stands for. Other keys take effect here.
    fn meaning(&mut self, key: KeyCode) -> Option<Move> {
        let count = self.count.take();
        let mut prompt = |start: &str| self.typing = Some(start.to_owned());
        match key {
            KeyCode::Right | KeyCode::Enter | KeyCode::Char('l' | 's' | ' ') => {
                return Some(Move::Forward(count.unwrap_or(1)));
            }
            KeyCode::Left | KeyCode::Backspace | KeyCode::Char('h') => {
                return Some(Move::Back(count.unwrap_or(1)));
            }
            KeyCode::Char('n') => return Some(Move::Over),
            KeyCode::Char('N') => return Some(Move::BackOver),
            KeyCode::Char('f') => return Some(Move::Out),
            KeyCode::Char('F') => return Some(Move::BackOut),
            KeyCode::Char(']') => return Some(Move::NextCall),
            KeyCode::Char('[') => return Some(Move::PreviousCall),
            KeyCode::Char('c') => return Some(Move::Continue),
            KeyCode::Char('r') => return Some(Move::Reverse),
            KeyCode::Home => return Some(Move::To(0)),
            KeyCode::End | KeyCode::Char('G') => return Some(Move::To(u64::MAX)),
            KeyCode::Char('g') if count.is_some() => return count.map(Move::To),
            KeyCode::Char('g') => prompt("goto "),
            KeyCode::Char('b') => prompt("break "),
            KeyCode::Char('w') => prompt("watch "),
            KeyCode::Char('y') => prompt("why cell "),
            KeyCode::Char('d') => prompt("delete "),
            KeyCode::Char(':') => prompt(""),
            KeyCode::Char('p') => prompt("print "),
            KeyCode::Char('t') => self.overlay = Some(Overlay::Calls(self.stepper.backtrace())),
            KeyCode::Char('?') => self.overlay = Some(Overlay::Help),
            KeyCode::Char(digit) if let Some(digit) = digit.to_digit(10) => {
                self.count =
                    Some(count.unwrap_or(0).saturating_mul(10).saturating_add(digit.into()));
            }
            KeyCode::Tab => self.focus = PANES[(self.focus as usize + 1) % PANES.len()],
            KeyCode::BackTab => {
                self.focus = PANES[(self.focus as usize + PANES.len() - 1) % PANES.len()]
            }
            KeyCode::Down | KeyCode::Char('j') => self.scrolls[self.focus as usize] += 1,
            KeyCode::Up | KeyCode::Char('k') => self.scrolls[self.focus as usize] -= 1,
            KeyCode::PageDown => self.scrolls[self.focus as usize] += 10,
            KeyCode::PageUp => self.scrolls[self.focus as usize] -= 10,
            _ => {}
        }
        None
    }

    fn submit(&mut self, line: &str, keep_going: KeepGoing) -> bool {
        // The status row shows an answer and a refusal in the same way.
        let either = |said: Result<String, String>| said.unwrap_or_else(|refusal| refusal);
        match line.parse() {
            Ok(Command::Quit) => return false,
            Ok(Command::Move(chosen)) => self.make(chosen, keep_going),
            Ok(Command::Add(stop)) => self.message = either(self.stepper.add_stop(stop)),
            Ok(Command::Delete(number)) => self.message = either(self.stepper.delete_stops(number)),
            Ok(Command::ListStops) => self.message = self.stepper.list_stops().join("; "),
            Ok(Command::Show(pane)) => self.focus = pane,
            Ok(Command::Print(name)) => self.message = either(self.stepper.print(&name)),
            Ok(Command::Backtrace) => self.overlay = Some(Overlay::Calls(self.stepper.backtrace())),
            Ok(Command::Help) => self.overlay = Some(Overlay::Help),
            Ok(Command::Explain) => self.message = "the rule is explained just above".to_owned(),
            Err(mistake) => self.message = mistake,
        }
        true
    }

    fn make(&mut self, chosen: Move, keep_going: KeepGoing) {
        self.message = self.stepper.make(chosen, keep_going).unwrap_or_default();
        self.scrolls = [0; _];
        let is_quick = self.stepper.run().machine().footprint() <= QUICK_HEAP_BYTES;
        self.cells = if is_quick { self.stepper.cells() } else { self.stepper.latest_cells() };
    }
}
