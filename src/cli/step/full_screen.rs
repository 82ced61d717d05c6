//! Connects the stepper's screen to the terminal.

use std::io;
use std::time::{Duration, Instant};

use ratatui::DefaultTerminal;
use ratatui::crossterm::event::{self, Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use ratatui::crossterm::{cursor, execute, style, terminal};

use super::screen::Screen;
use crate::cli::interrupt;
use crate::stepper::Stepper;
use crate::wording::words;

/// How often a long move looks for a key, and how long the screen waits before it is idle.
const TICK: Duration = Duration::from_millis(100);

/// Puts the terminal back as it was, however the screen is left.
struct Restore;

impl Drop for Restore {
    fn drop(&mut self) {
        interrupt::cleanup().restore_terminal = None;
        restore();
    }
}

fn restore() {
    let _ = ratatui::try_restore();
    let _ = execute!(io::stdout(), cursor::Show);
}

pub fn explore(stepper: Stepper) -> io::Result<()> {
    // This loop cannot be left to notice a signal: once the terminal has closed, `poll` never returns.
    interrupt::cleanup().restore_terminal = Some(restore);
    let _restore = Restore;
    interact(&mut ratatui::try_init()?, Screen::new(stepper))
}

fn interact(terminal: &mut DefaultTerminal, mut screen: Screen) -> io::Result<()> {
    let mut is_stale = true;
    loop {
        // Keys that are already waiting go first, so that holding one down never lags.
        if is_stale && !event::poll(Duration::ZERO)? {
            terminal.draw(|frame| screen.draw(frame))?;
            is_stale = false;
        }
        if !event::poll(TICK)? {
            is_stale |= screen.catch_up();
            continue;
        }
        is_stale = true;
        let Event::Key(key) = event::read()? else { continue };
        if is_suspend(key) {
            suspend(terminal)?;
            continue;
        }
        let mut last_look = Instant::now();
        let mut has_shown_progress = false;
        let mut keep_going = |step| {
            if last_look.elapsed() < TICK {
                return true;
            }
            last_look = Instant::now();
            has_shown_progress = true;
            show_progress(step).and_then(|()| is_key_waiting()).is_ok_and(|is_waiting| !is_waiting)
        };
        if key.kind == KeyEventKind::Press && !screen.press(key, &mut keep_going) {
            return Ok(());
        }
        if has_shown_progress {
            terminal.resize(terminal.size()?.into())?;
        }
    }
}

fn is_suspend(key: KeyEvent) -> bool {
    cfg!(unix) && key.code == KeyCode::Char('z') && key.modifiers.contains(KeyModifiers::CONTROL)
}

/// In raw mode Ctrl-Z is only a key, so this does what the terminal would: it stops the whole job.
/// The screen comes back when the shell continues it.
fn suspend(terminal: &mut DefaultTerminal) -> io::Result<()> {
    restore();
    #[cfg(unix)]
    rustix::process::kill_current_process_group(rustix::process::Signal::TSTP)?;
    *terminal = ratatui::try_init()?;
    Ok(())
}

/// Writes over the status row, since the screen cannot be drawn while its stepper is moving.
fn show_progress(step: u64) -> io::Result<()> {
    let row = terminal::size()?.1.saturating_sub(2);
    let text = format!("running: step {} (press any key to stop)", words::grouped(step));
    execute!(
        io::stdout(),
        cursor::MoveTo(0, row),
        terminal::Clear(terminal::ClearType::CurrentLine),
        style::Print(text)
    )
}

/// Takes the next key, if one has been pressed.
fn is_key_waiting() -> io::Result<bool> {
    while event::poll(Duration::ZERO)? {
        if event::read()?.is_key_press() {
            return Ok(true);
        }
    }
    Ok(false)
}
