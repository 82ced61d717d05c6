//! A replay that does not count the shown steps again ends with the count of one that does.

use fastrand::Rng;

use super::{job, parse};
use crate::machine::Semantics;
use crate::notation::Notation;
use crate::run::Run;
use crate::stepper::Timeline;

/// It prints, makes garbage, and returns through hundreds of frames with no expression between them.
const PROGRAM: &str = "(define (sum n) (if (= n 0) 0 (+ n (sum (- n 1)))))
    (for-each (lambda (n) (display (sum n))) (list 700 800 900))
    (sum 30)";

/// All that a tally knows.
fn tally(run: &Run) -> impl PartialEq + std::fmt::Debug + use<> {
    let machine = run.machine();
    let env = machine.latest_env().map(|env| machine.heap()[env].number);
    (run.steps(), run.shown_steps(), machine.is_shown(), machine.latest_site(), env)
}

#[test]
fn a_replay_has_the_tally_of_single_steps() {
    let program = parse("scheme", PROGRAM);
    for name in ["textbook", "korea"] {
        let notation = Notation::built_in(name).unwrap();
        let job = job(&program, Semantics::default(), 100_000).in_notation(&notation);
        let mut run = job.start().unwrap();
        let mut expected = vec![tally(&run)];
        while run.step() {
            expected.push(tally(&run));
        }
        assert!(expected.len() > 40_000 && run.error().is_none());

        let mut random = Rng::with_seed(1);
        let mut timeline = Timeline::new(job.start().unwrap());
        timeline.seek(u64::MAX, &mut |_| true);
        for _ in 0..100 {
            let number = random.u64(..=run.shown_steps());
            timeline.seek_shown(number, &mut |_| true);
            assert_eq!(timeline.run().shown_steps(), number);
            assert!(timeline.run().machine().is_shown());
            assert_eq!(tally(timeline.run()), expected[timeline.position() as usize], "{name}");
        }

        // A timeline's checkpoints are too close here for a replay to pass through many stretches.
        let mut start = job.start().unwrap();
        start.expect_replays();
        start.clone().skip_to(u64::MAX);
        for end in (1..10).flat_map(|slices| [4096 * slices, 4096 * slices + 1]) {
            let mut replay = start.clone();
            replay.skip_to(end);
            assert_eq!(tally(&replay), expected[end as usize], "{name}");
        }
    }
}
