//! Definitions that change an environment, or that are found outside it: a body's, and the top level's.

use super::Scribe;
use crate::machine::{Control, Env, Expr, Frame, Machine, Rule, Tree};
use crate::syntax::ExprId;
use crate::trace::format::{Environment, Step};

/// When a name of a larger environment gets its value, only a JSON trace repeats all the others.
const REPEATED_BINDINGS: usize = 16;

/// The top level's binding of the variable at `site`, if `env` lacks one and so takes that.
pub fn later_definition(machine: &Machine, tree: &Tree, site: ExprId, env: Env) -> Option<Env> {
    let variable = tree.variable(site)?;
    machine.defined(variable.name).filter(|_| machine.find(variable, env).is_none())
}

impl Scribe {
    /// Notes the names that the next step is about. A name stays good through a collection.
    pub(super) fn remember_names(&mut self, machine: &Machine) {
        let tree = &*self.program.tree;
        let name_at = |site| tree.variable(site).map(|variable| variable.name);
        let later = |site, env| later_definition(machine, tree, site, env).and(name_at(site));
        (self.later_name, self.item_name) = match machine.control() {
            _ if !self.detail.readable && !self.detail.labels => (None, None),
            Control::Eval(expr, env) => (later(expr, env), None),
            Control::Apply(_) => match machine.frames().next().map(|top| top.frame) {
                Some(Frame::Set { target, env }) => (later(target, env), None),
                Some(Frame::Block { item, .. }) if let Expr::Item { target, .. } = tree[item] => {
                    (None, name_at(target))
                }
                _ => (None, None),
            },
        };
    }

    pub(super) fn add_definitions(&mut self, machine: &Machine, step: &mut Step) {
        if let Some(env) = machine.assigned_env() {
            let abridged = self.abridged(machine, env);
            step.is_assigned_abridged = abridged.is_some();
            step.assigned = abridged.or_else(|| self.environment(machine, env));
        }
        // A scribe for step 0 has already remembered that step itself.
        let used = self.later_name.filter(|_| machine.rule() != Rule::Start);
        step.from_top_level = used
            .and_then(|name| machine.defined(name))
            .map(|binding| Box::new(self.binding(machine, &machine.heap()[binding])));
    }

    /// The record of a large `env` with only the binding that has just got its value.
    fn abridged(&mut self, machine: &Machine, env: Env) -> Option<Environment> {
        let name = self.item_name.filter(|_| self.detail.labels && !self.detail.full)?;
        let heap = machine.heap();
        let id = heap[env].number;
        let own = || heap.bindings_of(env).take_while(|binding| binding.number == id);
        let outermost = own().skip(REPEATED_BINDINGS).last()?;
        let changed = own().find(|binding| self.program.tree[binding.binder].name == name)?;
        let bindings = vec![self.binding(machine, changed)];
        Some(Environment { id, bindings, parent: heap[outermost.parent].number })
    }
}
