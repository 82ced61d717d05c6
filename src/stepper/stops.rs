//! Breakpoints and watchpoints.

use std::collections::HashSet;
use std::fmt;

use super::Stepper;
use crate::languages::Program;
use crate::machine::{AllocationCounts, Binding, CellName, Control, Machine, Rule, Value};
use crate::notation::{Functions, RuleChoice};
use crate::run::Run;
use crate::syntax::Symbol;
use crate::wording::words;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    Line(u32),
    /// A rule or a function. Which it is depends on the program and the notation.
    Named(String),
    Rule(RuleChoice),
    Function(String),
    Variable(String),
    Cell(CellName),
}

/// The stops, with the numbers that `delete` knows them by.
#[derive(Clone, Default)]
pub struct Stops {
    numbered: Vec<(u64, Stop)>,
    added: u64,
}

/// Looks at each step of a stretch of the run, for the stop that it reaches.
pub struct StopWatcher {
    stops: Vec<(u64, Stop, Option<Symbol>)>,
    /// The cells that the watched variables stand for. A write through an alias counts too.
    cells: HashSet<(Symbol, CellName)>,
    /// The source line, and the sizes of the heap, at the step before.
    line: Option<u32>,
    census: AllocationCounts,
    functions: Functions,
}

impl Stepper {
    /// Adds a stop, and says so. One that could never be reached is refused.
    pub fn add_stop(&mut self, mut stop: Stop) -> Result<String, String> {
        let Program { tree, source, .. } = self.program();
        let names = || tree.binders().map(|binder| tree.name(binder.name));
        // Where no variable is named a1, that means the cell.
        if let Stop::Variable(name) = &stop
            && let Some(cell) = CellName::named(name)
            && !names().any(|bound| bound == name)
        {
            stop = Stop::Cell(cell);
        }
        if let Stop::Rule(typed) = &stop {
            stop = Stop::Rule(self.run().notation().choose_rule(typed.name())?);
        } else if let Stop::Named(name) = &stop {
            stop = self.rule_or_function(name)?;
        }
        match &stop {
            Stop::Function(name) if !self.functions.names().any(|known| known == name) => {
                let mut known: Vec<&str> = self.functions.names().collect();
                known.sort_unstable();
                known.extend(self.run().notation().rule_names());
                let advice = words::near_or(name, known, "`cek rules` lists the rules");
                return Err(format!(
                    "`{name}` is neither a line number nor a rule nor a function; {advice}"
                ));
            }
            Stop::Line(_) if !self.program().has_places => {
                return Err("a configuration has no lines to stop at; name a rule".to_owned());
            }
            Stop::Line(line)
                if !tree.exprs().any(|expr| source.place(tree.span(expr)).line == *line) =>
            {
                return Err(format!("no expression starts on line {line}"));
            }
            Stop::Variable(name) if !names().any(|bound| bound == name) => {
                let near = words::did_you_mean(name, names()).map(|near| format!("; {near}"));
                let near = near.unwrap_or_default();
                return Err(format!("the program never binds `{name}`{near}"));
            }
            _ if self.stops.numbered.iter().any(|(_, known)| *known == stop) => {
                return Err(format!("already set: {stop}"));
            }
            _ => {}
        }
        self.stops.added += 1;
        let said = format!("stop {}: {stop}", self.stops.added);
        self.stops.numbered.push((self.stops.added, stop));
        Ok(said)
    }

    /// What `break NAME` means.
    fn rule_or_function(&self, name: &str) -> Result<Stop, String> {
        // These rules have names that programs often give to functions, and the function comes first.
        use Rule::{Apply, Build, Each, Field, Locate, Loop, Next, Record};
        let rule = Rule::named(name);
        let is_common =
            matches!(rule, Some(Loop | Next | Apply | Each | Build | Record | Field | Locate));
        let is_function = self.functions.names().any(|known| known == name);
        match self.run().notation().choose_rule(name) {
            Ok(choice) if !is_function || (choice.name() == name && !is_common) => {
                Ok(Stop::Rule(choice))
            }
            Err(skipped) if !is_function && rule.is_some() => Err(skipped),
            Ok(_) | Err(_) => Ok(Stop::Function(name.to_owned())),
        }
    }

    pub fn delete_stops(&mut self, number: Option<u64>) -> Result<String, String> {
        let before = self.stops.numbered.len();
        self.stops.numbered.retain(|&(each, _)| number.is_some_and(|number| number != each));
        match (before - self.stops.numbered.len(), number) {
            (0, Some(number)) => Err(format!("there is no stop {number}; `break` lists them")),
            (count, _) => Ok(format!("removed {}", words::counted(count as u64, "stop"))),
        }
    }

    pub fn list_stops(&self) -> Vec<String> {
        let row = |(number, stop): &(u64, Stop)| format!("stop {number}: {stop}");
        match &self.stops.numbered[..] {
            [] => vec!["there are no breakpoints or watchpoints".to_owned()],
            stops => stops.iter().map(row).collect(),
        }
    }
}

impl Stops {
    pub fn has_line(&self, line: u32) -> bool {
        self.numbered.iter().any(|(_, stop)| *stop == Stop::Line(line))
    }

    /// Whether anything could stop `continue` in this program.
    pub fn can_stop(&self, program: &Program) -> bool {
        !self.numbered.is_empty() || program.uses_debug()
    }

    /// A watcher for the steps after the one that `run` is at.
    pub fn watcher(&self, run: &Run, functions: &Functions) -> StopWatcher {
        let tree = &run.program().tree;
        let machine = run.machine();
        let with_symbol = |(number, stop): &(u64, Stop)| {
            let symbol = if let Stop::Variable(name) = stop { tree.symbol(name) } else { None };
            (*number, stop.clone(), symbol)
        };
        let stops: Vec<_> = self.numbered.iter().map(with_symbol).collect();
        let mut cells = HashSet::new();
        if stops.iter().any(|(.., symbol)| symbol.is_some()) {
            let marks = machine.reachable();
            let bindings = machine.heap().bindings.marked(&marks).skip(1);
            cells.extend(bindings.filter_map(|binding| {
                Some((tree[binding.binder].name, cell_of(machine, binding)?))
            }));
        }
        StopWatcher {
            stops,
            cells,
            line: line_of(run),
            census: machine.heap().allocation_counts(),
            functions: functions.clone(),
        }
    }
}

impl StopWatcher {
    /// The stop that the step just taken reaches. It must be shown every step, in order.
    pub fn reached(&mut self, run: &Run) -> Option<String> {
        let tree = &run.program().tree;
        let machine = run.machine();
        let heap = machine.heap();
        let rule = machine.rule();
        let line = line_of(run);
        let written = machine.written_cell().map(|cell| cell.name);
        let mut reached = (rule == Rule::Debug).then(|| "reached `debug`".to_owned());
        for (number, stop, symbol) in &self.stops {
            let is_reached = match (stop, *symbol) {
                (Stop::Rule(wanted), _) => {
                    machine.is_shown() && wanted.includes(rule, || run.rule_name())
                }
                (Stop::Function(wanted), _) => self
                    .functions
                    .entered(machine)
                    .and_then(|function| function.name)
                    .is_some_and(|name| tree.name(name) == wanted),
                // A line is entered from another line, or afresh by a call or a loop.
                (Stop::Line(wanted), _) => {
                    let is_afresh = rule == Rule::Start || rule.reenters_code();
                    matches!(machine.control(), Control::Eval(..))
                        && line == Some(*wanted)
                        && (self.line != line || is_afresh)
                }
                (Stop::Cell(wanted), _) => {
                    written == Some(*wanted)
                        || heap.cells.made_since(&self.census).iter().any(|new| new.name == *wanted)
                }
                (Stop::Variable(_), Some(name)) => {
                    let mut is_bound = false;
                    let made = heap.bindings.made_since(&self.census);
                    for binding in made.iter().filter(|new| tree[new.binder].name == name) {
                        is_bound = true;
                        self.cells.extend(cell_of(machine, binding).map(|cell| (name, cell)));
                    }
                    is_bound || written.is_some_and(|cell| self.cells.contains(&(name, cell)))
                }
                (Stop::Variable(_), None) | (Stop::Named(_), _) => false,
            };
            if is_reached && reached.is_none() {
                reached = Some(format!("reached stop {number}: {stop}"));
            }
        }
        self.line = line;
        self.census = heap.allocation_counts();
        reached
    }
}

fn line_of(run: &Run) -> Option<u32> {
    let program = run.program();
    run.machine().focus().map(|expr| program.place(expr).line)
}

/// The cell that a variable lives in, or that its value refers to.
fn cell_of(machine: &Machine, binding: &Binding) -> Option<CellName> {
    match binding.value {
        Value::Place(cell) | Value::Address(cell) => Some(machine.heap()[cell].name),
        _ => None,
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Stop::Line(line) => write!(out, "break at line {line}"),
            Stop::Named(name) => write!(out, "break on `{name}`"),
            Stop::Rule(rule) => write!(out, "break on the rule `{}`", rule.name()),
            Stop::Function(name) => write!(out, "break on entering `{name}`"),
            Stop::Variable(name) => write!(out, "watch `{name}`"),
            Stop::Cell(cell) => write!(out, "watch cell {cell}"),
        }
    }
}
