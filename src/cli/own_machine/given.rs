//! The programs below the paths.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::trial::{Tester, Trial};
use crate::check::suite::{self, Case, CaseKind};
use crate::check::{Finding, Verdict};
use crate::error::{Error, ErrorKind};
use crate::grade::Expected;
use crate::input::Input;
use crate::run::Job;

/// A given program that has run, for the generator to learn from.
pub struct Lesson {
    pub job: Job,
    pub error: Option<ErrorKind>,
}

/// Each program below `paths`, once. A stored trace stands for its program only where it is named.
pub fn programs(paths: &[PathBuf]) -> Vec<Case> {
    let program = |path| Case { path, kind: CaseKind::ProgramWithoutTrace };
    let mut cases = BTreeSet::new();
    for path in paths {
        let found = suite::find(std::slice::from_ref(path), false).into_iter();
        let found = Vec::from_iter(found.filter_map(|case| match case.kind {
            CaseKind::Trace(Some(file)) => Some(program(file)),
            CaseKind::Trace(None) => (case.path == *path).then(|| program(case.path)),
            CaseKind::ProgramWithoutTrace | CaseKind::Empty | CaseKind::Unreadable(_) => Some(case),
        }));
        if found.is_empty() {
            cases.insert(Case { path: path.clone(), kind: CaseKind::Empty });
        }
        cases.extend(found);
    }
    cases.into_iter().collect()
}

/// Tests the machine on one program. An error means that it cannot be tested on any.
pub fn check(tester: &Tester, case: &Case) -> Result<(Finding, Option<Lesson>), Error> {
    let untested = |verdict| Finding { verdict, ..Finding::of(case) };
    let loaded = match &case.kind {
        CaseKind::Empty => {
            return Ok((untested(Verdict::Missing("it has no program to run".to_owned())), None));
        }
        CaseKind::Unreadable(message) => Err(Error::input(message)),
        CaseKind::Trace(_) | CaseKind::ProgramWithoutTrace => {
            Input::read(&case.path).and_then(|input| {
                let is_text = matches!(input, Input::Program(..));
                Ok((input.load(tester.settings.options)?, is_text && case.path.is_file()))
            })
        }
    };
    let (job, is_in_file) = match loaded {
        Ok(loaded) => loaded,
        Err(error) => return Ok((untested(Verdict::Broken(error)), None)),
    };
    let expected = match Expected::of(&job) {
        Ok(expected) => expected,
        Err(error) => {
            let error = error.hint("the command is run only on programs that end");
            return Ok((untested(Verdict::Broken(error)), Some(Lesson { job, error: None })));
        }
    };
    let (finding, _) = tester.test(Trial {
        name: &case.path,
        file: is_in_file.then_some(&case.path),
        job: &job,
        expected: &expected,
        required: tester.settings.required.to_vec(),
        timeout: tester.timeout,
    })?;
    let lesson = Lesson { job, error: expected.error.as_ref().map(Error::kind) };
    Ok((Finding { program: Some(case.path.clone()), ..finding }, Some(lesson)))
}
