//! Seeded random notation files.
//!
//! Each is one that a person could read: its frames have keywords of their own, and all the links of
//! a chain are on the same side of the rest, or around it.

use std::sync::Arc;

use fastrand::Rng;

use crate::machine::Rule;
use crate::notation::Notation;
use crate::notation::definition::parts_of_frames;

const BRACKETS: &[(&str, &str)] =
    &[("(", ")"), ("[", "]"), ("{", "}"), ("⟨", "⟩"), ("«", "»"), ("<", ">")];
const SEPARATORS: &[&str] = &[", ", ", ", " ", "; ", " | ", " · ", " with ", " @ "];
const JOINS: &[&str] = &[" :: ", " ▹ ", " ∘ ", " then ", " ++ "];
const ARROWS: &[&str] = &[" ↦ ", " -> ", "=", " := ", " is ", ": "];

/// Where the rest of a chain is written.
#[derive(Clone, Copy)]
enum Side {
    Left,
    Right,
    Inside,
}

struct Writer<'r> {
    random: &'r mut Rng,
    file: String,
}

pub fn generated(random: &mut Rng) -> Arc<Notation> {
    let mut writer = Writer { random, file: String::new() };
    writer.notation();
    let file = writer.file;
    let (notation, warnings) =
        Notation::read("generated", &file).unwrap_or_else(|error| panic!("{error}\n{file}"));
    assert!(warnings.is_empty(), "{}\n{file}", warnings[0]);
    notation
}

impl Writer<'_> {
    fn notation(&mut self) {
        let has_stack = self.random.u32(..3) == 0;
        let names = self.random.bool();
        let skip = self.pick(&["", "", "\"const\"", "\"var\", \"bind\"", "\"left\", \"app\""]);
        self.file += &format!("names = {names}\nskip = [{skip}]\n");
        let control: &[&str] = if has_stack { &["$k", "$stack"] } else { &["$k"] };
        self.states(control);
        self.values(control);
        self.environments();
        self.continuations(has_stack);
    }

    fn states(&mut self, control: &[&str]) {
        let store = self.pick(&[&[][..], &["$store"]]);
        let latest_env = self.pick(&[&[][..], &["$env"]]);
        self.file += "[state]\n";
        let eval = self.form("eval", &[&["$expr", "$env"], control, store].concat());
        self.set("eval", &eval);
        let apply = self.form("give", &[&["$value"], latest_env, control, store].concat());
        self.set("apply", &apply);
        if self.random.u32(..4) == 0 {
            let closure = self.form("fn", &[&["$code", "$env"], control, store].concat());
            self.set("apply-closure", &closure);
        }
    }

    fn values(&mut self, control: &[&str]) {
        self.file += "[value]\n";
        let code = self.pick(&[&["$code"][..], &["$param", "$body"]]);
        let closure = self.form("Clo", &[code, &["$env"]].concat());
        self.set("closure", &closure);
        for (key, keyword, parts) in [
            ("dynamic-closure", "Code", code),
            ("number", "Num", &["$value"]),
            ("boolean", "Bool", &["$value"]),
            ("continuation", "Cont", control),
        ] {
            if key == "continuation" || self.random.bool() {
                let template = self.form(keyword, parts);
                self.set(key, &template);
            }
        }
    }

    fn environments(&mut self) {
        self.file += "[env]\n";
        let empty = self.pick(&["∅", "ρ0", "Empty", "(empty-env)", "·"]);
        self.set("empty", empty);
        let binding = format!("$name{}$value", self.pick(ARROWS));
        let (open, close) = self.pick(BRACKETS);
        match self.random.u32(..4) {
            0 => {
                self.set("map", &format!("{open}$bindings{close}"));
                self.set("binding", &binding);
            }
            1 => self.set("extend", &format!("$env{open}{binding}{close}")),
            2 => self.set("extend", &format!("{open}{binding}{close}$env")),
            _ => {
                let extend = self.form("Bind", &["$name", "$value", "$env"]);
                self.set("extend", &extend);
            }
        }
    }

    fn continuations(&mut self, has_stack: bool) {
        let [side, stack_side] =
            [(); 2].map(|_| self.pick(&[Side::Left, Side::Right, Side::Inside]));
        self.file += "[k]\n";
        let empty = self.pick(&["halt", "■", "Done", "(end-cont)"]);
        self.set("empty", empty);
        let hole = self.pick(&["□", "○", "•", "[·]", "HOLE"]);
        self.set("hole", hole);
        let other = self.link("Frame", &["$frame"], "$k", side);
        self.set("other", &other);
        let mut entries = Vec::new();
        let share = self.random.u32(..=4);
        for &rule in Rule::ALL {
            let Some(parts) = parts_of_frames(rule).filter(|_| self.random.u32(..4) < share) else {
                continue;
            };
            let words = Vec::from_iter(parts.iter().map(|part| format!("${}", part.word())));
            let mut parts = match rule {
                Rule::Arg => self
                    .pick(&[&["$function"][..], &["$code", "$env"], &["$param", "$body", "$env"]])
                    .to_vec(),
                _ if words.is_empty() => vec!["$frame"],
                _ => words.iter().map(String::as_str).collect(),
            };
            if has_stack
                && let Some(at) =
                    parts.iter().position(|&it| matches!(it, "$function" | "$left" | "$env"))
            {
                entries.push((rule, self.link("Item", &[parts.remove(at)], "$stack", stack_side)));
            }
            let template = self.link(&format!("{}K", rule.name()), &parts, "$k", side);
            self.set(rule.name(), &template);
            if parts.contains(&"$op") && self.random.bool() {
                parts.retain(|&part| part != "$op");
                let template = self.link(&format!("{}Minus", rule.name()), &parts, "$k", side);
                self.set(&format!("{} -", rule.name()), &template);
            }
        }
        self.file += "[stack]\n";
        let empty = self.pick(&["∅", "nil", "⊥"]);
        self.set("empty", empty);
        entries.iter().for_each(|(rule, entry)| self.set(rule.name(), entry));
    }

    fn link(&mut self, keyword: &str, parts: &[&str], rest: &str, side: Side) -> String {
        let join = self.pick(JOINS);
        match side {
            Side::Left => format!("{rest}{join}{}", self.form(keyword, parts)),
            Side::Right => format!("{}{join}{rest}", self.form(keyword, parts)),
            Side::Inside => self.form(keyword, &[parts, &[rest]].concat()),
        }
    }

    /// The `parts` in any order, with the `keyword` before the brackets or inside them.
    fn form(&mut self, keyword: &str, parts: &[&str]) -> String {
        let mut parts = parts.to_vec();
        self.random.shuffle(&mut parts);
        let inside = parts.join(self.pick(SEPARATORS));
        let (open, close) = self.pick(BRACKETS);
        match self.random.bool() {
            true => format!("{keyword}{open}{inside}{close}"),
            false => format!("{open}{keyword} {inside}{close}"),
        }
    }

    fn set(&mut self, key: &str, template: &str) {
        self.file += &format!("\"{key}\" = \"{template}\"\n");
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }
}
