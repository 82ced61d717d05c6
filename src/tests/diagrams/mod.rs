//! Pictures of generated states are tidy, hold still in a series, and say what the state says.

mod svg;

use std::collections::HashMap;

use fastrand::Rng;

use super::{described, generated_jobs, job, parse};
use crate::machine::Semantics;
use crate::notation::Notation;
use crate::render::diagram::{Figure, Format, Part, Selection, Steps};
use crate::run::Job;
use svg::{Area, Drawing, Point};

/// The pictures of the shown steps from `first` to `last`, and whether any was cut.
fn drawn(job: &Job, first: u64, last: u64, selection: Selection) -> (Vec<Drawing>, bool) {
    let start = job.start().unwrap();
    let mut run = start.clone();
    run.skip_to_shown(first);
    let steps = Steps { checkpoints: &start, start: run.steps(), last };
    let figure = Figure::of(&steps, selection, Format::Svg);
    let read = |(step, svg): (u64, String)| {
        let drawing = Drawing::read(&svg);
        if let Some(flaw) = drawing.flaw() {
            panic!("{flaw}\nat step {step} of {first}..={last}, {selection:?}, {}", described(job));
        }
        drawing
    };
    (figure.svg().map(read).collect(), figure.is_cut)
}

fn last_step(job: &Job) -> u64 {
    let mut run = job.start().unwrap();
    run.skip_to(u64::MAX);
    run.shown_steps()
}

fn scheme(text: &str) -> Job {
    job(&parse("scheme", text), Semantics::default(), 1_000_000)
}

fn at_end(job: &Job, selection: Selection) -> (Drawing, bool) {
    let last = last_step(job);
    let (mut drawings, is_cut) = drawn(job, last, last, selection);
    (drawings.remove(0), is_cut)
}

fn any_selection(rng: &mut Rng) -> Selection {
    let is_whole = rng.bool();
    let parts = Vec::from_iter(Part::ALL.into_iter().filter(|_| !is_whole && rng.bool()));
    Selection::of(&parts, rng.u8(..4) == 0)
}

/// A program that makes `count` things of every kind, and links them at random.
fn tangle(rng: &mut Rng, count: usize) -> String {
    const ATOMS: [&str; 8] =
        ["1", "'()", "#f", "\"世界の<&>\"", "'記号", "-123456789012", "\"🙂 e\u{301}\"", "car"];
    let mut text = "(struct 節 (left 鍵 right) #:mutable)\n".to_owned();
    let mut writes = Vec::new();
    for index in 0..count {
        let [a, b] = [(); 2].map(|()| match index > 0 && rng.u8(..3) > 0 {
            true => format!("名{}", rng.usize(..index)),
            false => ATOMS[rng.usize(..ATOMS.len())].to_owned(),
        });
        let (made, write) = match rng.u8(..11) {
            0 | 1 => (format!("(cons {a} {b})"), "(set-cdr! @ $)"),
            2 => (format!("(list {a} 2 (list {b}))"), "(set-car! @ $)"),
            3 => (format!("(vector {a} {b} 0)"), "(vector-set! @ 2 $)"),
            4 => (format!("(節 {a} 1 {b})"), "(set-節-鍵! @ $)"),
            5 => (format!("(box {a})"), "(set-box! @ $)"),
            6 => ("(make-hash)".to_owned(), "(hash-set! @ \"鍵\" $)"),
            7 => (format!("(let ((x {a})) (lambda (y) (set! x y)))"), "(@ $)"),
            8 => (format!("((lambda () (define x {a}) (delay (list x {b}))))"), "(force @)"),
            9 => (format!("(cadr (list (list {a}) (call/cc (lambda (k) k)) {b}))"), "@"),
            _ => (format!("((lambda () (lambda () {a})))"), "(@)"),
        };
        text += &format!("(define 名{index} {made})\n");
        let write = write.replace('@', &format!("名{index}"));
        writes.extend(rng.bool().then(|| write.replace('$', &format!("名{}", rng.usize(..count)))));
    }
    text + &writes.join("\n")
}

#[test]
fn any_step_of_a_generated_program_is_tidy() {
    let mut rng = Rng::with_seed(1);
    let notations = ["oxford", "textbook", "korea"].map(|it| Notation::built_in(it).unwrap());
    for job in generated_jobs(12, 2000) {
        let job = job.in_notation(&notations[rng.usize(..notations.len())]);
        let last = last_step(&job);
        for step in [(); 3].map(|()| rng.u64(..=last)) {
            let (_, is_cut) = drawn(&job, step, step, any_selection(&mut rng));
            assert!(!is_cut || step > 300, "step {step} is cut in {}", described(&job));
        }
    }
}

#[test]
fn tangled_data_with_wide_characters_is_tidy_and_whole() {
    let mut rng = Rng::with_seed(2);
    for count in (2..40).chain([60]) {
        let job = scheme(&tangle(&mut rng, count));
        let (drawing, is_cut) = at_end(&job, Selection::default());
        assert!(!is_cut && drawing.has(&format!("名{}:", count - 1)), "{}", described(&job));
        at_end(&job, any_selection(&mut rng));
    }
}

#[test]
fn in_a_series_each_frame_keeps_its_place() {
    let mut rng = Rng::with_seed(3);
    let tangles = Vec::from_iter((2..10).map(|count| scheme(&tangle(&mut rng, count))));
    let mut compared = 0;
    for job in generated_jobs(4, 2000).chain(tangles) {
        let first = rng.u64(..=last_step(&job)).saturating_sub(40);
        let (drawings, is_cut) = drawn(&job, first, first + 70, any_selection(&mut rng));
        assert!(!is_cut || first > 300, "a series from {first} is cut in {}", described(&job));
        let mut places = HashMap::new();
        for drawing in &drawings {
            assert_eq!(drawing.size, drawings[0].size);
            for title in drawing.labels.iter().filter(|it| it.is_bold && it.text.starts_with('ρ'))
            {
                let place = places.entry(title.text.clone()).or_insert(title.area);
                assert_eq!(*place, title.area, "{} moves in {}", title.text, described(&job));
                compared += 1;
            }
        }
    }
    assert!(compared > 1000, "{compared}");
}

/// With garbage drawn, nothing goes away. So each picture must have all the boxes of the one before.
#[test]
fn in_a_series_no_box_moves() {
    let mut rng = Rng::with_seed(4);
    for count in 2..12 {
        let job = scheme(&tangle(&mut rng, count).replace("(force ", "(list "));
        let selection = Selection::of(&[Part::Env, Part::Data], true);
        let (drawings, _) = drawn(&job, 0, last_step(&job), selection);
        for (step, [before, after]) in drawings.array_windows().enumerate() {
            let stays = |(area, _): &(Area, _)| after.boxes.iter().any(|other| other.0 == *area);
            assert!(before.boxes.iter().all(stays), "after step {step} of {}", described(&job));
        }
    }
}

/// What is at the end of the arrow from `start`, or else in `slot`, as a program would write it.
fn written(drawing: &Drawing, slot: Area) -> String {
    let Some(arrow) = drawing.arrows.iter().find(|arrow| slot.holds(arrow[0])) else {
        let label = drawing.labels.iter().find(|label| slot.contains(label.area));
        return label.map_or("()".to_owned(), |label| label.text.clone());
    };
    let tip: Point = arrow[arrow.len() - 1];
    let (pair, _) = drawing.boxes.iter().find(|(area, _)| area.holds(tip)).unwrap();
    let is_divider =
        |line: &&Vec<Point>| line[0].0 == line[1].0 && line.iter().all(|&it| pair.holds(it));
    let middle = drawing.lines.iter().find(is_divider).unwrap()[0].0;
    let [head, tail] = [Area { right: middle, ..*pair }, Area { left: middle, ..*pair }];
    format!("({} . {})", written(drawing, head), written(drawing, tail))
}

#[test]
fn following_the_arrows_gives_the_value() {
    let mut rng = Rng::with_seed(5);
    for count in 1..30 {
        let mut values: Vec<String> = Vec::new();
        let mut text = String::new();
        for index in 0..count {
            let [head, tail] = [(); 2].map(|()| {
                let earlier = rng.usize(..2 * index + 1);
                match values.get(earlier).filter(|value| value.len() < 2000) {
                    Some(value) => (format!("p{earlier}"), value.clone()),
                    None if earlier.is_multiple_of(3) => ("'()".to_owned(), "()".to_owned()),
                    None => (earlier.to_string(), earlier.to_string()),
                }
            });
            text += &format!("(define p{index} (cons {} {}))\n", head.0, tail.0);
            values.push(format!("({} . {})", head.1, tail.1));
        }
        let (drawing, _) = at_end(&scheme(&text), Selection::of(&[Part::Data], false));
        assert_eq!(drawing.boxes.len(), count, "a shared pair is drawn once:\n{text}");
        for (index, value) in values.iter().enumerate() {
            let name =
                drawing.labels.iter().find(|it| it.text == format!("p{index}")).unwrap().area;
            let row = Area { right: name.left + 60.0, ..name };
            assert_eq!(&written(&drawing, row), value, "p{index} in\n{text}");
        }
    }
}

#[test]
fn a_series_whose_continuation_keeps_growing_is_cut_too() {
    let job = scheme(&format!("{}1{}", "(+ ".repeat(990), " 1)".repeat(990)));
    let (drawings, is_cut) = drawn(&job, 0, 989, Selection::of(&[Part::K], false));
    assert!(is_cut && drawings.len() == 990 && drawings[989].has("more frames"));
}

#[test]
fn a_state_that_is_too_large_is_cut_and_says_so() {
    let mut rng = Rng::with_seed(6);
    let programs = [
        "(define xs (build-list 100000 (lambda (n) n)))",
        "(define v (make-vector 1000000 '(1)))",
        "(define deep (let loop ((n 5000) (x 1)) (if (= n 0) x (loop (- n 1) (list x)))))",
        "(define (f n) (if (= n 0) (car '()) (+ (f (- n 1)) n))) (f 5000)",
        "(define b (let loop ((n 5000) (x 1)) (if (= n 0) x (loop (- n 1) (box x)))))",
        &tangle(&mut rng, 400),
    ];
    for text in programs {
        let (drawing, is_cut) = at_end(&scheme(text), Selection::default());
        assert!(
            is_cut && drawing.has("too large to draw whole") && drawing.boxes.len() > 3,
            "{text}"
        );
    }
}
