//! The store, and what `a1` means. It may be a box, which is a value, or the place where a variable
//! or a field keeps its value. The text is the same, so the language and the semantics decide.

use std::collections::HashSet;

use super::{Builder, Sort, Unfilled, trailing_number};
use crate::error::Error;
use crate::languages::Data;
use crate::machine::{CellName, Expr, Passing};
use crate::notation::definition::Part;
use crate::notation::read::written::{Frame, Key, Node, Reading, Written};
use crate::state::{Context, Draft, Value};
use crate::syntax::Symbol;

impl Builder<'_> {
    /// Notes the content of each cell of `store`, and gives the n of σn.
    pub(super) fn read_store(&mut self, store: Node) -> Result<u64, Error> {
        let version: Option<u32> = match &self.reader.page[store] {
            Written::Name(name) => trailing_number(name).and_then(|it| it.try_into().ok()),
            _ => None,
        };
        let mut node = self.resolved(store, Sort::Store)?;
        while let Written::Link { readings, rest } = &*self.reader.page.get(node) {
            let address = readings[0].node(Part::Address).map(|address| &self.reader.page[address]);
            let (Some(&Written::Cell(cell)), Some(content)) =
                (address, readings[0].node(Part::Value))
            else {
                return Err(self.error(node, "a store has cells, as in `a1 ↦ 8`"));
            };
            self.store.entry(cell).or_insert(content);
            node = self.resolved(*rest, Sort::Store)?;
        }
        Ok(version.map_or(u64::from(!self.store.is_empty()), u64::from))
    }

    /// The cell that is mentioned at `node`. One beside the store is never a box.
    pub(super) fn cell(&mut self, cell: CellName, node: Node, is_place: bool) -> Value {
        if self.cells.insert(cell) {
            self.unfilled.push(Unfilled::Cell(cell, node));
        }
        match is_place || matches!(cell, CellName::Thunk(_)) {
            true => Value::Place(Draft::address(cell)),
            false => Value::Address(Draft::address(cell)),
        }
    }

    /// The value at `node`. If it is a cell, `is_place` says what that means.
    pub(super) fn place_if(
        &mut self,
        node: Node,
        is_place: impl FnOnce(&mut Self, CellName) -> bool,
    ) -> Result<Value, Error> {
        let Written::Cell(cell) = self.reader.page[node] else { return self.value(node) };
        let is_place = is_place(self, cell);
        Ok(self.cell(cell, node, is_place))
    }

    /// What `name` is bound to. Some notations say whether it `has_cell`.
    pub(super) fn bound(
        &mut self,
        name: Symbol,
        node: Node,
        has_cell: Option<bool>,
    ) -> Result<Value, Error> {
        self.place_if(node, |this, cell| {
            let is_shared = |this: &mut Self| this.delays() && this.is_of_a_variable(cell);
            has_cell.unwrap_or_else(|| this.has_cell(name) || is_shared(this))
        })
    }

    pub(super) fn half_of_pair(&mut self, node: Node) -> Result<Value, Error> {
        self.place_if(node, |this, _| {
            let program = this.reader.code.program();
            let is_delayed = program.language.values.data == Data::Braces && this.delays();
            program.conventions.pairs_have_cells || (is_delayed && this.are_all_in_store())
        })
    }

    /// The value that `frame` holds at `index`, or with a greater index, that it is about to get.
    pub(super) fn passed(
        &mut self,
        node: Node,
        frame: Option<&Frame>,
        index: usize,
    ) -> Result<Value, Error> {
        let Some(frame) = frame else { return self.value(node) };
        let index = index.min(frame.values.len());
        let form = match frame.context {
            Context::Expr { form, .. } => self.reader.code.tree()[form],
            Context::Update => return self.place_if(node, |_, _| index == 0),
            Context::LoopBody
            | Context::UnderLambda
            | Context::BuiltInCall
            | Context::HigherOrder { .. } => {
                return self.value(node);
            }
        };
        let is_argument = match (form, frame.values.first()) {
            (Expr::Call { .. }, Some(&function)) if index > 0 => match self.value(function)? {
                Value::Closure(closure) => self
                    .reader
                    .code
                    .tree()
                    .lambda(closure.lambda)
                    .is_some_and(|it| !it.is_in_rest(index - 1)),
                _ => false,
            },
            (Expr::Let { .. }, _) => {
                self.reader.code.program().conventions.let_follows_passing && self.delays()
            }
            _ => false,
        };
        self.place_if(node, |this, cell| match this.reader.code.semantics.passing {
            _ if !is_argument => false,
            Passing::Value => false,
            Passing::Reference => this.is_of_a_variable(cell),
            Passing::Name | Passing::Need => this.are_all_in_store() || this.is_of_a_variable(cell),
        })
    }

    fn delays(&self) -> bool {
        self.reader.code.semantics.passing.delays()
    }

    fn are_all_in_store(&self) -> bool {
        self.reader.code.program().conventions.variables_in_store
            || self.reader.code.semantics.passing == Passing::Reference
    }

    fn has_cell(&self, name: Symbol) -> bool {
        self.are_all_in_store() || self.reader.code.survey.has_cell(name)
    }

    /// Where there are boxes too, a cell is a variable's if some binding that has been read says so.
    fn is_of_a_variable(&mut self, cell: CellName) -> bool {
        if !self.are_all_in_store() && !self.reader.code.program().conventions.has_assignment {
            return false;
        }
        if self.reader.code.survey.has_boxes && self.cells_of_variables.is_none() {
            let bindings = self.reader.page.all().filter_map(|written| match written {
                Written::Link { readings, .. } => self.cell_of_variable(&readings[0]),
                _ => None,
            });
            self.cells_of_variables = Some(HashSet::from_iter(bindings));
        }
        self.cells_of_variables.as_ref().is_none_or(|cells| cells.contains(&cell))
    }

    fn cell_of_variable(&self, binding: &Reading) -> Option<CellName> {
        let Written::Cell(cell) = self.reader.page[binding.node(Part::Value)?] else { return None };
        let has_cell = match binding.key {
            Key::Binding { has_cell } => has_cell,
            Key::Any | Key::Rule(..) | Key::InMap | Key::Elided => {
                self.has_cell(binding.name(Part::Name)?)
            }
        };
        has_cell.then_some(cell)
    }
}
