//! From what is [`Written`] to a [`State`].
//!
//! Only what the configuration can reach is built. A binding, a frame or a cell is made first and
//! gets its values later, so cycles and long chains need no recursion.

mod cells;
mod continuations;
mod environments;
mod values;

use std::collections::{HashMap, HashSet};

use super::code::Code;
use super::written::{Configuration, Frame, Node, Page, Place, TOP_LEVEL, Written};
use crate::error::Error;
use crate::machine::CellName;
use crate::notation::Notation;
use crate::notation::definition::Part;
use crate::state::{Continuation, Control, Draft, Env, State, Value};
use crate::syntax::Symbol;
use continuations::Pushed;
use environments::Binding;

/// The most links that are followed for each thing that is written. Only a continuation that is
/// paired with many stacks comes near it.
const LINKS_PER_NODE: usize = 16;

struct Builder<'b> {
    notation: &'b Notation,
    code: &'b mut Code,
    page: &'b mut Page,
    draft: Draft,
    /// The value in the control.
    given: Option<Node>,
    /// The content of each cell of the store.
    store: HashMap<CellName, Node>,
    envs: HashMap<Node, Env>,
    /// Each environment by its one binding and its parent, however it was written.
    extensions: HashMap<(Symbol, Node, Env), Env>,
    continuations: HashMap<(Node, Option<Node>), Pushed>,
    values: HashMap<Node, Value>,
    cells: HashSet<CellName>,
    /// The cells that some variable is bound to, once that has been asked.
    cells_of_variables: Option<HashSet<CellName>>,
    unfilled: Vec<Unfilled>,
    links_left: usize,
}

/// Something that has been made, with what is to go in it.
enum Unfilled {
    Binding(Env, Binding),
    Frame(Continuation, Frame),
    /// The node is where the cell is mentioned.
    Cell(CellName, Node),
}

pub fn state(
    written: &Configuration,
    notation: &Notation,
    code: &mut Code,
    page: &mut Page,
) -> Result<State<'static>, Error> {
    let links_left = LINKS_PER_NODE * (page.all().len() + 1);
    let builder = Builder {
        links_left,
        notation,
        code,
        page,
        draft: Draft::default(),
        given: written.reading.node(Part::Value),
        store: HashMap::new(),
        envs: HashMap::new(),
        extensions: HashMap::new(),
        continuations: HashMap::new(),
        values: HashMap::new(),
        cells: HashSet::new(),
        cells_of_variables: None,
        unfilled: Vec::new(),
    };
    builder.state(written)
}

impl Builder<'_> {
    fn state(
        mut self,
        Configuration { reading, place }: &Configuration,
    ) -> Result<State<'static>, Error> {
        let store_version = reading.node(Part::Store).map_or(Ok(0), |it| self.read_store(it))?;
        let k = reading.node(Part::K).ok_or_else(|| lacks(place, "a continuation"))?;
        let Pushed { k, top } = self.continuation(k, reading.node(Part::Stack))?;
        let env = reading.node(Part::Env).map(|env| self.env(env)).transpose()?;
        let control = match (self.given, reading.expr(Part::Expr)) {
            (Some(value), _) => Control::Apply(self.passed(value, top.as_deref(), usize::MAX)?),
            (None, Some(expr)) => {
                let expr = if top.is_none() { self.code.as_phrase(expr) } else { expr };
                Control::Eval(expr, env.ok_or_else(|| lacks(place, "an environment"))?)
            }
            (None, None) => return Err(lacks(place, "an expression or a value")),
        };
        let top_level = self.page.definitions.get(TOP_LEVEL).copied();
        let top_level = top_level.map_or(Ok(Env::INITIAL), |env| self.env(env))?;
        while let Some(unfilled) = self.unfilled.pop() {
            self.fill(unfilled)?;
        }
        let taken = self.store.keys().chain(&self.cells).copied();
        let mut state = self.draft.finish(control, k, &self.code.program().conventions, taken);
        state.top_level = top_level;
        state.store_version = store_version;
        state.view.latest_env = env;
        Ok(state)
    }

    fn fill(&mut self, unfilled: Unfilled) -> Result<(), Error> {
        match unfilled {
            Unfilled::Binding(env, Binding { name, value, has_cell }) => {
                let value = self.bound(name, value, has_cell)?;
                self.draft.fill_binding(env, value);
            }
            Unfilled::Frame(k, frame) => {
                let held = frame.values.iter().enumerate();
                let values = held.map(|(index, &value)| self.passed(value, Some(&frame), index));
                let values = values.collect::<Result<_, _>>()?;
                self.draft.fill_frame(k, values);
            }
            Unfilled::Cell(cell, mention) => {
                let content = self.store.get(&cell).or(self.page.thunks.get(&cell)).copied();
                let message = || format!("nothing says what `{cell}` holds");
                let content = self.value(content.ok_or_else(|| self.error(mention, message()))?)?;
                self.draft.fill_cell(cell, content);
            }
        }
        Ok(())
    }

    /// What `node` stands for, if it is a name. Each name counts as a link that is followed, so
    /// names that only go round in a circle come to an end.
    fn resolved(&mut self, mut node: Node) -> Result<Node, Error> {
        loop {
            let Written::Name(name) = &self.page[node] else { return Ok(node) };
            self.links_left = self.links_left.saturating_sub(1);
            if self.links_left == 0 {
                return Err(self.error(node, format!("`{name}` is defined in terms of itself")));
            }
            let meaning = self.page.definitions.get(name).copied();
            node = meaning.ok_or_else(|| self.error(node, format!("`{name}` is not defined")))?;
        }
    }

    /// Counts so many `links` as followed, from `node`.
    fn follow(&mut self, links: usize, node: Node) -> Result<(), Error> {
        let too_many =
            || self.page.place(node).locate(Error::limit("this stands for too much to read"));
        self.links_left = self.links_left.checked_sub(links).ok_or_else(too_many)?;
        Ok(())
    }

    fn error(&self, node: Node, message: impl Into<String>) -> Error {
        self.page.place(node).locate(Error::input(message))
    }
}

/// The error for a template that drops a part.
fn lacks(place: &Place, parts: &str) -> Error {
    place.locate(Error::input(format!("this needs {parts}, which the notation does not show")))
}
