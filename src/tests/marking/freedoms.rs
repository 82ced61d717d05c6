//! A right answer keeps full marks under each freedom of layout, alone and mixed.

use std::sync::Arc;

use fastrand::Rng;

use super::{Failures, about, exercise, jobs, notes, written_steps};
use crate::notation::{Name, Notation, Printer, WHOLE, Words};
use crate::render::{Line, Terminal};
use crate::run::Job;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Freedom {
    Maps,
    InPlace,
    OtherMarks,
    OwnNames,
    Ascii,
    Abbreviations,
    RuleLast,
    Wrapped,
    Remarks,
    Numbering,
    NoStart,
}

const FREEDOMS: [Freedom; 11] = {
    use Freedom::*;
    [
        Maps,
        InPlace,
        OtherMarks,
        OwnNames,
        Ascii,
        Abbreviations,
        RuleLast,
        Wrapped,
        Remarks,
        Numbering,
        NoStart,
    ]
};

const ENVIRONMENTS: [&str; 6] = [
    "empty = '{}'\nmap = '{$bindings}'\nbinding = '$name ↦ $value'",
    "empty = '[]'\nmap = '[$bindings]'\nbinding = '$name -> $value'",
    "empty = '∅'\nmap = '{$bindings}'\nbinding = '$name = $value'",
    "empty = '∅'\nmap = '{ $bindings }'\nbinding = '$name : $value'",
    "empty = 'ρ0'\nextend = '$env[$name ↦ $value]'",
    "empty = '{}'\nextend = '($name, $value) :: $env'",
];

const REMARKS: [&str; 4] =
    ["now the other operand", "back in the caller!", "(I am not sure here)", "// see the slides"];

struct Student<'s> {
    job: &'s Job,
    freedoms: &'s [Freedom],
    random: &'s mut Rng,
}

impl Student<'_> {
    fn takes(&self, freedom: Freedom) -> bool {
        self.freedoms.contains(&freedom)
    }

    /// The course's notation, as this student writes it.
    fn style(&mut self) -> Arc<Notation> {
        let course = &self.job.notation;
        let mut file = format!("extends = '{}'\n", course.name);
        if self.takes(Freedom::InPlace) {
            file += "names = false\n";
        }
        if self.takes(Freedom::Maps) {
            file += &format!("[env]\n{}\n", self.random.choice(ENVIRONMENTS).unwrap());
        }
        if self.takes(Freedom::OtherMarks) {
            let empty = self.random.choice(["mt", "halt", "done", "nil", "■", "show"]).unwrap();
            let hole = self.random.choice(["○", "•", "_"]).unwrap();
            file += &format!("[k]\nempty = '{empty}'\nhole = '{hole}'\n");
        }
        Notation::read("style", &file).unwrap().0
    }

    fn words(&mut self) -> Arc<Words> {
        let spellings = [
            ["E", "K", "F", "M", "V"],
            ["p_", "kont", "clo", "sigma", "st"],
            ["rho", "K_", "C", "S", "Z"],
        ];
        let [env, k, closure, store, stack] = self.random.choice(spellings).unwrap();
        let shift = self.random.u64(..3);
        let word = |start: &str, number: u64| format!("{start}{}", number + shift);
        let named = (1..400).filter(|_| self.takes(Freedom::OwnNames)).flat_map(|number| {
            [
                (Name::Env(number), word(env, number)),
                (Name::Closure(number), word(closure, number)),
                (Name::Store(number), word(store, number)),
                // A continuation has no definition if it is named after the step that pushed it.
                (
                    Name::Continuation(number),
                    if self.job.notation.names && !self.takes(Freedom::InPlace) {
                        format!("K{number}")
                    } else {
                        word(k, number)
                    },
                ),
                (Name::Stack(number), word(stack, number)),
            ]
        });
        Arc::new(Words::new(named.collect()))
    }

    fn write(&mut self, steps: &[Line]) -> String {
        let mut text = String::from("Homework 4\nName = student-7\n\n");
        let phrase = self.job.program.phrases[0];
        let first = Printer::new(&self.job.program, WHOLE).expr(phrase).to_string();
        let is_abbreviated =
            self.takes(Freedom::Abbreviations) && self.job.program.phrases.len() == 1;
        if is_abbreviated {
            text += &format!("M = {first}\n");
        }
        for line in steps
            .iter()
            .skip(usize::from(self.takes(Freedom::NoStart) && steps[0].notes.is_empty()))
        {
            let mut configuration = line.whole().to_string();
            if is_abbreviated {
                configuration = configuration.replacen(&first, "M", 1);
            }
            // A break inside a string would change it.
            let spaces = configuration.match_indices(", ").map(|(at, _)| at + 1);
            let spaces = Vec::from_iter(
                spaces.filter(|_| self.takes(Freedom::Wrapped) && !configuration.contains('"')),
            );
            if let Some(at) = self.random.choice(spaces) {
                configuration.insert_str(at, "\n        ");
            }
            let number = match self.takes(Freedom::Numbering) {
                true => format!("({}) ", line.step + 1),
                false => format!("{}  ", line.step),
            };
            let rule = line.rule_name().unwrap();
            text += &match self.takes(Freedom::RuleLast) {
                true => {
                    format!("{number}{configuration}  ({})", rule.to_uppercase().replace('-', " "))
                }
                false => format!("{number}{rule}  {configuration}"),
            };
            for (index, note) in notes(line).iter().enumerate() {
                let is_beside = index == 0 || self.random.bool();
                text += &format!(
                    "{}{note}",
                    if index == 0 {
                        "  where "
                    } else if is_beside {
                        "  "
                    } else {
                        "\n    "
                    }
                );
            }
            let remark = self
                .random
                .choice(REMARKS)
                .filter(|_| self.takes(Freedom::Remarks) && self.random.u32(..4) == 0);
            text.extend(
                remark.filter(|_| line.reply.is_none()).map(|remark| format!("\n{remark}")),
            );
            text.extend(line.reply.iter().map(|reply| format!("\n{reply}")));
            text += "\n";
        }
        let terminal = Terminal { ascii: self.takes(Freedom::Ascii), ..Terminal::default() };
        text.lines().map(|line| terminal.spell(line) + "\n").collect()
    }
}

#[test]
fn a_right_answer_keeps_full_marks_however_it_is_laid_out() {
    let mut random = Rng::with_seed(24);
    let mut failures = Failures::default();
    for job in jobs(2, 70) {
        let exercise = exercise(&job, &super::true_steps(&job));
        let alone = FREEDOMS.map(|freedom| vec![freedom]);
        let mixed = [(); 4].map(|_| Vec::from_iter(FREEDOMS.into_iter().filter(|_| random.bool())));
        for freedoms in alone.iter().chain(&mixed) {
            let mut student = Student { job: &job, freedoms, random: &mut random };
            let steps = written_steps(&job, &student.style(), &student.words());
            let text = student.write(&steps);
            let mark = exercise.mark_text(&text).unwrap_or_else(|error| panic!("{error}\n{text}"));
            let is_full = mark.feedback.is_none() && mark.right == steps.len() as u64;
            failures.check(is_full, || format!("{freedoms:?}\n{}", about(&job, &mark)));
        }
    }
    failures.assert_none_in(1500);
}
