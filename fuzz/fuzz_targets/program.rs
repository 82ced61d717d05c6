//! Any text is a program or a printable error in the language that `CEK_LANG` names.
#![no_main]

use std::sync::LazyLock;

use cek::{Language, Passing, Program, Scope, Semantics};

static LANGUAGE: LazyLock<&Language> = LazyLock::new(|| {
    let name = std::env::var("CEK_LANG").unwrap_or_else(|_| "fun".to_owned());
    Language::named(&name).expect("CEK_LANG names no language")
});

libfuzzer_sys::fuzz_target!(|text: &str| {
    let scope = [Scope::Lexical, Scope::Dynamic][text.len() % 2];
    let passing =
        [Passing::Value, Passing::Name, Passing::Need, Passing::Reference][text.len() / 2 % 4];
    let ran = Program::parse(*LANGUAGE, text).and_then(|program| {
        // This records the first steps, and then finds that the trace is wrong and says how.
        let scope_name = format!("{scope:?}").to_lowercase();
        let passing_name = format!("{passing:?}").to_lowercase();
        let header = format!(
            r#""semantics":{{"scope":"{scope_name}","passing":"{passing_name}"}},"from":9,"to":40"#
        );
        program.check(format!(r#"{{{header},"steps":[{{}},{{}},{{}},{{"rule":"none"}}]}}"#))?;
        let mut run = program.start(Semantics::new(scope, passing))?;
        while run.step_number() < 60 && run.step()? {
            assert_eq!(run.configuration().k.last().map(String::as_str), Some("Show"));
        }
        Ok(())
    });
    if let Err(error) = ran {
        let report = error.to_string();
        assert!(report.starts_with("error[") && !report.contains('\u{1b}'));
    }
});
