use ratatui::backend::TestBackend;
use ratatui::crossterm::event::KeyCode;
use ratatui::style::Modifier;

use super::Screen;
use crate::languages::{Language, Program};
use crate::run::{Options, Run};
use crate::stepper::Stepper;

/// The screen after some keys, with the marked source in `«»`.
fn screen_after(language: &str, text: &str, keys: &str, (width, height): (u16, u16)) -> String {
    let program = Program::parse(Language::named(language).unwrap(), text).unwrap();
    let mut screen = Screen::new(Stepper::new(Run::new(&program, Options::default()).unwrap()));
    for key in keys.chars() {
        assert!(screen.press(
            if key == '\n' { KeyCode::Enter } else { KeyCode::Char(key) }.into(),
            &mut |_| true
        ));
    }
    let mut terminal = ratatui::Terminal::new(TestBackend::new(width, height)).unwrap();
    let buffer = terminal.draw(|frame| screen.draw(frame)).unwrap().buffer.clone();
    let row = |y: u16| {
        let is_marked = |x: u16| {
            (1..height - 1).contains(&y)
                && buffer
                    .cell((x, y))
                    .is_some_and(|cell| cell.modifier.contains(Modifier::REVERSED))
        };
        let cell = |x: u16| {
            let open = if is_marked(x) && !is_marked(x.wrapping_sub(1)) { "«" } else { "" };
            format!(
                "{open}{}{}",
                buffer[(x, y)].symbol(),
                if is_marked(x) && !is_marked(x + 1) { "»" } else { "" }
            )
        };
        format!("{}\n", (0..width).map(cell).collect::<String>().trim_end())
    };
    (0..height).map(row).collect()
}

#[test]
fn screens() {
    let swap =
        "var x = 0;\nvar f = x => y => {\n  var t = x;\n  x = y;\n  y = t\n};\nf(1)(2); f(3)(4)";
    insta::assert_snapshot!(
        "watchpoint",
        screen_after("mfae", swap, "b4\nwa6\nccclllccc", (80, 24))
    );
    insta::assert_snapshot!(
        "error",
        screen_after(
            "fun",
            "rec f(n) = print(n) + f(n - 1) div nope;;\nrec g(n) = if n = 0 then 1 + nope else 1 + g(print(n) - 1);;\ng(30)",
            "G",
            (80, 24)
        )
    );
    insta::assert_snapshot!("help", screen_after("fun", "1", "?", (80, 24)));
    for size in [(1, 1), (10, 5), (30, 9), (250, 70)] {
        screen_after("mfae", swap, "30l:nonsense\njjk\t", size);
    }
}
