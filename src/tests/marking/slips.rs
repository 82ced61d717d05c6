//! One slip costs one mark, and no change to a step goes unnoticed.
//!
//! A student who slips is played by the machine itself, from a state with one thing changed.

use fastrand::Rng;

use super::{Failures, about, exercise, hand_in, jobs, true_steps};
use crate::check::mark::{Mark, Mistake, MistakeKind};
use crate::languages::Program;
use crate::machine::{Expr, Rule};
use crate::notation::read::Reader;
use crate::notation::{Name, RuleName, WrittenContinuation};
use crate::render::{Line, Note};
use crate::run::{Job, Options, Origin, Run};
use crate::state::{Cell, Control, Draft, State, Value};
use crate::wording::text::Text;

#[derive(Clone, Copy, Debug)]
enum Slip {
    Number,
    Lookup,
    Environment,
    Cell,
}

/// The state of `run` with this `slip` in it, if its latest step leaves room for one.
fn with_slip(run: &Run, slip: Slip) -> Option<State<'static>> {
    let machine = run.machine();
    let state = State::of(machine).detached();
    let mut draft = Draft::continuing(&state);
    let is_lookup = matches!(state.rule, Rule::Var | Rule::VarCell);
    let control = match (slip, state.control.clone()) {
        (Slip::Number | Slip::Lookup, Control::Apply(Value::Int(right))) => (is_lookup
            == matches!(slip, Slip::Lookup))
        .then_some(Control::Apply(Value::Int(right + 1)))?,
        (Slip::Environment, Control::Eval(expr, env))
            if matches!(state.rule, Rule::Call | Rule::Bind)
                && !machine.shows_value_beforehand() =>
        {
            let binding = state.bindings(env).next()?;
            let Value::Int(right) = binding.value else { return None };
            let is_constant =
                matches!(machine.tree()[expr], Expr::Constant(_) | Expr::Quote { .. });
            (!is_constant).then_some(())?;
            let wrong = draft.bind(binding.name, binding.binder, env);
            draft.fill_binding(wrong, Value::Int(right + 1));
            Control::Eval(expr, wrong)
        }
        (Slip::Cell, control) => {
            let cell = Cell::of(machine, machine.written_cell_id()?);
            let Value::Int(right) = cell.content else { return None };
            state.cell(cell.address)?;
            draft.fill_cell(cell.address.name, Value::Int(right + 1));
            control
        }
        _ => return None,
    };
    let mut wrong = draft.finish(control, state.k, &run.program().conventions, [].into_iter());
    wrong.top_level = state.top_level;
    wrong.store_version = state.store_version;
    wrong.view.latest_env = state.view.latest_env;
    Some(wrong)
}

/// The work of a student who makes `slip` at some step, and then goes on rightly from it.
fn carried_on(
    job: &Job,
    truth: &[Line],
    slip: Slip,
    random: &mut Rng,
) -> Option<(usize, Vec<Line>)> {
    let mut run = job.start_traced().unwrap();
    let mut chances = Vec::new();
    while run.shown_steps() + 1 < truth.len() as u64 && run.step() {
        let state = with_slip(&run, slip).filter(|_| run.machine().is_shown());
        chances.extend(
            state.map(|state| (run.shown_steps(), Origin { state, phrase: run.phrase_index() })),
        );
    }
    let (step, origin) = random.choice(chances)?;
    // A wrong environment has another shape, so variables must be found by name.
    let reader = Reader::new(&job.notation, &job.program, job.options.semantics());
    let options = Options { to: Some(job.options.last_step() - step), ..job.options };
    let own = Job::new(reader.program().clone(), options)
        .in_notation(&job.notation)
        .starting_from(origin);
    let mut own = true_steps(&own);
    let right = &truth[step as usize];
    (own[0].rule, own[0].operator) = (right.rule.clone(), right.operator.clone());
    if !matches!(slip, Slip::Cell) {
        own[0].preamble.retain(|note| !matches!(note, Note::Holds { .. }));
        own[0].notes.extend(right.notes.iter().filter(|note| is_about_cells(note)).cloned());
    }
    own.iter_mut().for_each(|line| line.step += step);
    Some((step as usize, [&truth[..step as usize], &own].concat()))
}

fn is_about_cells(note: &Note) -> bool {
    matches!(note, Note::Holds { .. } | Note::Defines(Name::Store(_), _))
}

/// Whether `mark` has one wrong step, and besides that only the steps that the slip has `avoided`.
fn costs_one(mark: &Mark, step: u64, avoided: usize) -> bool {
    let [first, rest @ ..] = &mark.mistakes[..] else { return false };
    *first == Mistake { step, kind: MistakeKind::Wrong }
        && rest.len() <= avoided
        && rest.iter().all(|it| it.kind == MistakeKind::Missing)
        && mark.right + 1 + rest.len() as u64 == mark.total
}

#[test]
fn one_slip_of_each_kind_carried_on_costs_one_mark() {
    let mut random = Rng::with_seed(5);
    let mut failures = Failures::default();
    let mut tried = [0; 4];
    for job in jobs(4, 90) {
        let truth = true_steps(&job);
        let exercise = exercise(&job, &truth);
        for slip in [Slip::Number, Slip::Lookup, Slip::Environment, Slip::Cell] {
            let Some((step, work)) = carried_on(&job, &truth, slip, &mut random) else { continue };
            tried[slip as usize] += 1;
            let mark = exercise.mark_text(&hand_in(&work)).unwrap();
            let avoided = truth.len().saturating_sub(work.len());
            let holds = costs_one(&mark, step as u64, avoided);
            failures.check(holds, || {
                format!("{slip:?} at {step}\n{}\n{}", hand_in(&work[step..]), about(&job, &mark))
            });
        }
    }
    failures.assert_none_in(400);
    assert!(tried.iter().all(|&count| count > 20), "{tried:?}");
}

#[test]
fn a_miscopied_program_costs_one_mark() {
    let mut random = Rng::with_seed(6);
    let mut failures = Failures::default();
    for job in jobs(3, 90) {
        let Some(text) = with_other_number(job.program.source.text(), &mut random) else {
            continue;
        };
        let Ok(program) = Program::parse(job.program.language, &text) else { continue };
        let [truth, work] = [&job, &Job { program, ..job.clone() }].map(true_steps);
        let differs = |(own, right): (&Line, &Line)| own.whole().as_str() != right.whole().as_str();
        let Some(step) = work.iter().zip(&truth).position(differs) else { continue };
        let mark = exercise(&job, &truth).mark_text(&hand_in(&work)).unwrap();
        let holds = costs_one(&mark, step as u64, truth.len().saturating_sub(work.len()));
        failures.check(holds, || format!("{text}\n{}", about(&job, &mark)));
    }
    failures.assert_none_in(100);
}

/// `text` with one of its numbers changed. The digits of a name such as `ρ1` are no number.
fn with_other_number(text: &str, random: &mut Rng) -> Option<String> {
    let starts_number = |&(at, digit): &(usize, char)| {
        let is_in_word =
            text[..at].ends_with(|it: char| it.is_alphanumeric() || "#_./\\".contains(it));
        digit.is_ascii_digit() && !is_in_word
    };
    let (at, digit) = random.choice(Vec::from_iter(text.char_indices().filter(starts_number)))?;
    Some(format!("{}{}{}", &text[..at], if digit == '7' { 3 } else { 7 }, &text[at + 1..]))
}

/// Changes one `part` of `line`, if it has such a part.
fn change(line: &mut Line, part: usize, random: &mut Rng) -> Option<()> {
    let mut renumber =
        |text: &mut Text| with_other_number(text.as_str(), random).map(|it| *text = it.into());
    // The environment beside a value is not compared, and in some notations a constant is a value.
    let is_value = line.env.is_none()
        || !line.control.as_str().replace("begin end", "").contains(' ')
        || line.control.as_str().starts_with(['\'', '"', '`', '#']);
    let may_ignore_env = is_value && line.notation.shows_latest_env();
    let is_rule = |rule| line.rule == RuleName::Known(rule);
    match part {
        0 => line.rule = RuleName::Known(if is_rule(Rule::Seq) { Rule::If } else { Rule::Seq }),
        1 => renumber(&mut line.control)?,
        2 => line.control = (line.control.as_str() != "true").then(|| "true".into())?,
        3 if !may_ignore_env => renumber(&mut line.env_text)?,
        4 if !may_ignore_env && line.env.is_some() => line.env_text = "{zz ↦ 1}".into(),
        5 => renumber(&mut line.k.frames)?,
        6 => renumber(&mut line.k.stack)?,
        7 if line.depth > 0 => {
            let [k, stack] = [&line.notation.k.empty, &line.notation.stack.empty];
            line.k = WrittenContinuation {
                rest: k.clone(),
                stack: stack.as_str().into(),
                ..WrittenContinuation::default()
            };
        }
        8 if !may_ignore_env => match line.notes.first_mut()? {
            Note::Defines(_, text) | Note::Labels(_, text) | Note::Holds { content: text, .. } => {
                renumber(text)?
            }
            Note::TopLevel(_) | Note::Prints(_) | Note::Returns(_) => return None,
        },
        9 => line.reply.as_mut()?.value = "987654".to_owned(),
        _ => return None,
    }
    Some(())
}

#[test]
fn a_change_to_any_part_of_any_step_is_caught_at_that_step() {
    let mut random = Rng::with_seed(7);
    let mut failures = Failures::default();
    for job in jobs(2, 60) {
        let truth = true_steps(&job);
        let exercise = exercise(&job, &truth);
        for part in 0..10 {
            let mut steps = Vec::from_iter(0..truth.len());
            random.shuffle(&mut steps);
            let mut work = truth.clone();
            let Some(step) = steps
                .into_iter()
                .find(|&step| change(&mut work[step], part, &mut random).is_some())
            else {
                continue;
            };
            let mark = exercise.mark_text(&hand_in(&work)).unwrap();
            failures.check(costs_one(&mark, step as u64, 0), || {
                format!("part {part}: {}{}", hand_in(&work[step..=step]), about(&job, &mark))
            });
        }
    }
    failures.assert_none_in(700);
}

#[test]
fn scores_rise_with_the_share_of_work_that_is_right() {
    let mut random = Rng::with_seed(8);
    let mut failures = Failures::default();
    for job in jobs(1, 60) {
        let truth = true_steps(&job);
        let exercise = exercise(&job, &truth);
        let mark = |work: &[Line]| exercise.mark_text(&hand_in(work)).unwrap();
        for quarters in 1..=4 {
            let done = (quarters * truth.len()).div_ceil(4);
            let stopped = mark(&truth[..done]);
            let is_start = |line: &&Line| line.rule == RuleName::Known(Rule::Start);
            let free = truth[done..].iter().filter(is_start).count();
            failures.check(stopped.right == (done + free) as u64, || about(&job, &stopped));
        }
        let mut steps = Vec::from_iter(0..truth.len());
        random.shuffle(&mut steps);
        let mut work = truth.clone();
        let mut score = truth.len() as u64;
        for quarter in steps.chunks(truth.len().div_ceil(4)) {
            for &step in quarter {
                let part = random.usize(..10);
                change(&mut work[step], part, &mut random)
                    .or_else(|| change(&mut work[step], 0, &mut random));
            }
            let spoiled = mark(&work);
            failures.check(spoiled.right < score, || about(&job, &spoiled));
            score = spoiled.right;
        }
    }
    failures.assert_none_in(400);
}
