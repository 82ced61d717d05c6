//! Rules that stand on lines of their own, between the configurations.

use super::rows::{Row, StepRow};
use super::rule_words::is_same_rule;
use crate::machine::Rule;

/// `rows`, where each such rule has joined the configuration after it. If the first is `start` and
/// follows a configuration, each joins the one before it.
pub fn with_rules_joined(rows: Vec<Row>) -> Vec<Row> {
    let mut joined: Vec<Row> = Vec::new();
    let mut do_rules_follow = false;
    for row in rows {
        match (joined.last_mut(), row) {
            (Some(Row::Step(last)), Row::Step(row))
                if may_follow(last, &row) && (do_rules_follow || is_first_rule(last, &row)) =>
            {
                do_rules_follow = true;
                last.rule = row.rule;
                last.notes.extend(row.notes);
            }
            (Some(Row::Step(last)), Row::Step(row)) if may_precede(last, &row) => {
                last.text = format!("{}  {}", last.text, row.text);
                last.number = last.number.or(row.number);
                last.configuration = row.configuration;
                last.notes.extend(row.notes);
            }
            (_, row) => joined.push(row),
        }
    }
    joined
}

fn may_follow(configuration: &StepRow, rule: &StepRow) -> bool {
    are_halves(rule, configuration) && rule.number.is_none()
}

fn may_precede(rule: &StepRow, configuration: &StepRow) -> bool {
    are_halves(rule, configuration)
        && rule.line != configuration.line
        && (rule.number.is_none() || configuration.number.is_none())
}

fn is_first_rule(configuration: &StepRow, rule: &StepRow) -> bool {
    let is_start = rule.rule.as_deref().is_some_and(|it| is_same_rule(it, Rule::Start.name()));
    is_start && configuration.number <= Some(1)
}

/// Whether one row is only a rule, and the other is a configuration that has none.
fn are_halves(rule: &StepRow, configuration: &StepRow) -> bool {
    let is_rule_alone = rule.rule.is_some() && !rule.has_configuration() && !rule.has_stray_text;
    is_rule_alone && configuration.rule.is_none() && configuration.configuration.is_some()
}
