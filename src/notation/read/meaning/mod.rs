//! From what is [`Written`] to a [`State`].
//!
//! Only what the configuration can reach is built. A binding, a frame or a cell is made first and
//! gets its values later, so cycles and long chains need no recursion.

mod cells;
mod continuations;
mod environments;
mod patch;
mod records;
mod values;

use std::collections::{HashMap, HashSet};

use super::Reader;
use super::syntax::{Sort, trailing_number};
use super::written::{Configuration, Frame, Node, Place, TOP_LEVEL, Written};
use crate::error::Error;
use crate::machine::CellName;
use crate::notation::definition::Part;
use crate::state::{Continuation, Control, Draft, Env, State, Value};
use crate::syntax::{ExprId, Symbol};
use continuations::Pushed;
use environments::Binding;
pub use patch::{Patch, patched_state};

/// The most links that are followed for each byte that is written. Only a continuation that is
/// paired with many stacks comes near it.
const LINKS_PER_BYTE: usize = 16;

struct Builder<'b> {
    reader: &'b mut Reader,
    /// The state that the text should have been, if it is a step of some run.
    patch: Option<Patch<'b>>,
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
    /// How many values are being built, each inside the last.
    depth: usize,
}

/// Something that has been made, with what is to go in it.
enum Unfilled {
    Binding(Env, Binding),
    Frame(Continuation, Frame),
    /// The node is where the cell is mentioned.
    Cell(CellName, Node),
}

pub fn state(reader: &mut Reader, written: &Configuration) -> Result<State<'static>, Error> {
    let Configuration { reading, place } = written;
    let mut builder = Builder::new(reader, Draft::default(), reading.node(Part::Value));
    let store_version = reading.node(Part::Store).map_or(Ok(0), |it| builder.read_store(it))?;
    let k = reading.node(Part::K).ok_or_else(|| lacks(place, "a continuation"))?;
    let Pushed { k, top } = builder.continuation(k, reading.node(Part::Stack))?;
    let env = reading.node(Part::Env).map(|env| builder.env(env)).transpose()?;
    let control = match (builder.given, reading.expr(Part::Expr)) {
        (Some(value), _) => Control::Apply(builder.passed(value, top.as_deref(), usize::MAX)?),
        (None, Some(expr)) => {
            let expr = builder.control_code(expr, k, place)?;
            Control::Eval(expr, env.ok_or_else(|| lacks(place, "an environment"))?)
        }
        (None, None) => return Err(lacks(place, "an expression or a value")),
    };
    let top_level = builder.reader.definition_of(TOP_LEVEL, 0);
    let top_level = top_level.map(|id| builder.reader.definition(id).name);
    let top_level = top_level.map_or(Ok(Env::INITIAL), |env| builder.env(env))?;
    let mut state = builder.finish(control, k)?;
    state.top_level = top_level;
    state.store_version = store_version;
    state.view.latest_env = env;
    Ok(state)
}

impl<'b> Builder<'b> {
    fn new(reader: &'b mut Reader, draft: Draft, given: Option<Node>) -> Builder<'b> {
        let bytes = reader.definitions.bytes() + reader.page.all().len();
        Builder {
            links_left: LINKS_PER_BYTE * (bytes + 1),
            reader,
            patch: None,
            draft,
            given,
            store: HashMap::new(),
            envs: HashMap::new(),
            extensions: HashMap::new(),
            continuations: HashMap::new(),
            values: HashMap::new(),
            cells: HashSet::new(),
            cells_of_variables: None,
            unfilled: Vec::new(),
            depth: 0,
        }
    }

    fn finish(mut self, control: Control, k: Continuation) -> Result<State<'static>, Error> {
        while let Some(unfilled) = self.unfilled.pop() {
            self.fill(unfilled)?;
        }
        let taken = self.store.keys().chain(&self.cells).copied();
        Ok(self.draft.finish(control, k, &self.reader.program().conventions, taken))
    }

    /// The expression in the control. With nothing left to do after it, it may be a definition.
    fn control_code(
        &mut self,
        expr: ExprId,
        k: Continuation,
        place: &Place,
    ) -> Result<ExprId, Error> {
        let expr = self.whole_code(expr, place)?;
        Ok(if k == Draft::SHOW { self.reader.code.as_phrase(expr) } else { expr })
    }

    /// `expr`, unless it has gaps that nothing fills. In a step of a run, it may be miscopied, but it
    /// may not be something else altogether.
    fn whole_code(&mut self, expr: ExprId, place: &Place) -> Result<ExprId, Error> {
        if let Some(own) = self.patch.and_then(|patch| patch.code(expr)) {
            return Ok(own);
        }
        match self.reader.code.with_gaps(expr) {
            Some(_) => Err(place.locate(left_out())),
            None if self.patch.is_some() && !self.reader.code.is_near_program(expr) => {
                Err(place.locate(Error::input("this is the code of some other program")))
            }
            None => Ok(expr),
        }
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
                let content = match (self.store.get(&cell), self.reader.held.get(&cell).cloned()) {
                    (Some(&content), _) => content,
                    (None, Some(text)) => self.reader.parse(&text, |it| it.all(Sort::VALUE))?,
                    (None, None) if self.draft.has_cell(cell) => return Ok(()),
                    (None, None) => {
                        return Err(
                            self.error(mention, format!("nothing says what `{cell}` holds"))
                        );
                    }
                };
                let content = self.value(content)?;
                self.draft.fill_cell(cell, content);
            }
        }
        Ok(())
    }

    /// What `node` stands for as a thing of this `sort`, unless the patch knows that already.
    fn resolved(&mut self, node: Node, sort: Sort) -> Result<Node, Error> {
        self.resolved_up_to(node, sort, |this, node| this.patch.is_some_and(|it| it.knows(node)))
    }

    /// Follows names from `node`, up to one that `is_known`.
    fn resolved_up_to(
        &mut self,
        mut node: Node,
        sort: Sort,
        is_known: impl Fn(&Self, Node) -> bool,
    ) -> Result<Node, Error> {
        let step = self.patch.map_or(0, |patch| patch.step);
        while !is_known(self, node) {
            let name = match &self.reader.page[node] {
                Written::Name(name) => name.clone(),
                Written::Unknown(..) => {
                    return Err(self.reader.page.place(node).locate(left_out()));
                }
                _ => break,
            };
            let Some(id) = self.reader.definition_of(&name, step) else {
                // People spell ρ0 in many ways.
                let is_first =
                    matches!(sort, Sort::Env | Sort::Store) && trailing_number(&name) == Some(0);
                if !is_first && !self.reader.is_empty_one(&name, sort) {
                    return Err(self.error(node, format!("`{name}` is not defined")));
                }
                let place = self.reader.page.place(node).clone();
                return Ok(self.reader.page.add(Written::Empty, place));
            };
            let meaning = self.reader.meaning(id, sort)?;
            let is_alias = matches!(self.reader.page[meaning], Written::Name(_));
            if (is_alias && !self.reader.says_something(id, sort)) || self.follow(1, node).is_err()
            {
                return Err(self.error(node, format!("`{name}` is defined in terms of itself")));
            }
            node = meaning;
        }
        Ok(node)
    }

    /// Counts so many `links` as followed, from `node`.
    fn follow(&mut self, links: usize, node: Node) -> Result<(), Error> {
        let too_many = || {
            self.reader.page.place(node).locate(Error::limit("this stands for too much to read"))
        };
        self.links_left = self.links_left.checked_sub(links).ok_or_else(too_many)?;
        Ok(())
    }

    fn error(&self, node: Node, message: impl Into<String>) -> Error {
        self.reader.page.place(node).locate(Error::input(message))
    }
}

fn left_out() -> Error {
    Error::input("a part of this is left out, so the machine cannot go on from it")
}

/// The error for a template that drops a part.
fn lacks(place: &Place, parts: &str) -> Error {
    place.locate(Error::input(format!("this needs {parts}, which the notation does not show")))
}
