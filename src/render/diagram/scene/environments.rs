//! Environments as frames. The machine makes an environment for each definition, but in a diagram
//! an open top level is one frame, and so is a call with the definitions of its body.

use rustc_hash::{FxHashMap, FxHashSet};

use super::scopes::Scope;
use super::survey::{Found, Survey};
use super::{Content, Form, FrameId, Key, Node, Part, Slot};
use crate::machine::{Expr, Passing, Tree};
use crate::state::{Binding, Env, Environment, Value};
use crate::syntax::{BinderId, Binders, ExprId};
use crate::wording::text::ELLIPSIS;

const GLOBAL: &str = "global";

/// What the program's text says of its environments. Each is known by its first binder.
#[derive(Default)]
pub struct Definitions {
    /// The bodies of the functions that take no arguments.
    empty_calls: FxHashSet<ExprId>,
    /// The body of the function that an environment is made for.
    bodies: FxHashMap<BinderId, ExprId>,
    /// The definitions that start a body, and whether there is an environment for its own names.
    inner: FxHashMap<BinderId, bool>,
}

impl Definitions {
    pub fn of(tree: &Tree) -> Definitions {
        let mut definitions = Definitions::default();
        let first = |names: Binders| names.get(0);
        for expr in tree.exprs() {
            let (names, body, is_function) = match tree[expr] {
                Expr::Lambda(code) => (code.parameters, code.body, true),
                Expr::Bind { names, body, .. } if names.len() > 0 => (names, body, false),
                _ => continue,
            };
            let defined = defined_in(tree, body).filter(|&inner| !hides_any(tree, inner, names));
            let defined = defined.and_then(first);
            definitions.inner.extend(defined.map(|inner| (inner, names.len() > 0)));
            if is_function {
                definitions.bodies.extend(first(names).or(defined).map(|binder| (binder, body)));
                definitions.empty_calls.extend((names.len() == 0).then_some(body));
            }
        }
        definitions
    }

    pub fn has_empty_calls(&self) -> bool {
        !self.empty_calls.is_empty()
    }

    pub fn has_no_parameters(&self, body: ExprId) -> bool {
        self.empty_calls.contains(&body)
    }
}

/// The names that `body` starts by defining.
fn defined_in(tree: &Tree, body: ExprId) -> Option<Binders> {
    let (Expr::Rec { names, .. } | Expr::Block { names, .. }) = tree[body] else { return None };
    tree.spelling(body).merged.then_some(names)
}

/// A frame has each name once, so a definition that hides a parameter needs another.
fn hides_any(tree: &Tree, inner: Binders, outer: Binders) -> bool {
    let outer: FxHashSet<_> = outer.iter().map(|binder| tree[binder].name).collect();
    inner.iter().any(|binder| outer.contains(&tree[binder].name))
}

fn first_binder(environment: &Environment) -> Option<BinderId> {
    environment.bindings.last().map(|binding| binding.binder)
}

impl Survey<'_> {
    /// Notes that the state has this frame, and gives its key.
    pub fn find_frame(&mut self, scope: Scope) -> Key {
        let key = Key::Frame(self.frame_id(scope));
        match self.inner_definitions(scope) {
            Some((definitions, call)) => {
                self.find(key, Found::Frame(call));
                if self.merged.insert(definitions.number) {
                    self.find(key, Found::Definitions(definitions));
                }
            }
            None => self.find(key, Found::Frame(scope)),
        }
        key
    }

    /// An arrow to the frame, or where frames are not drawn, its name.
    pub fn pointer_to(&mut self, scope: Scope) -> Content {
        let key = self.find_frame(scope);
        match self.selection.draws(key) {
            true => Content::pointer(key),
            false => Content::Text(self.printer.name_text(scope.env.name()).into()),
        }
    }

    pub fn frame_id(&self, scope: Scope) -> FrameId {
        let scope = self.inner_definitions(scope).map_or(scope, |(_, call)| call);
        let is_top_level = scope.empty_call.is_none() && self.top_level.contains(&scope.env.number);
        if is_top_level { FrameId::OUTERMOST } else { self.watch.scopes.id_of(scope) }
    }

    /// What the frame is called. An empty call has no environment of its own to be named after.
    pub fn frame_name(&self, id: FrameId) -> Option<String> {
        match id {
            FrameId::OUTERMOST if self.is_top_level_one_frame() => Some(GLOBAL.to_owned()),
            FrameId { call: Some(_), .. } => None,
            FrameId { environment, .. } => {
                Some(self.name(self.printer.name_text(Env::numbered(environment).name()).as_str()))
            }
        }
    }

    pub fn frame(&mut self, key: Key, scope: Scope) -> Node {
        let id = self.frame_id(scope);
        let scopes = &self.watch.scopes;
        let (bindings, parent, body) = match (scope.empty_call, self.state.environment(scope.env)) {
            (Some(call), _) => {
                let call = scopes.empty_calls[call];
                (Vec::new(), Some(call.parent), Some(call.body))
            }
            (None, Some(environment)) if id != FrameId::OUTERMOST => {
                let bodies = &self.watch.definitions.bodies;
                let body = first_binder(&environment).and_then(|binder| bodies.get(&binder));
                let parent = scopes.parent_of(&environment);
                (environment.bindings, Some(parent), body.copied())
            }
            (None, _) if self.is_top_level_one_frame() => {
                (self.state.bindings(self.state.top_level).collect(), None, None)
            }
            (None, _) => (Vec::new(), None, None),
        };
        let slots = self.bindings(bindings);
        let parent = parent.map(|parent| self.find_frame(parent));
        if self.has_bare_names() {
            return Node::new(key, Form::Names, slots);
        }
        let function = body.and_then(|body| self.program.tree.function_with_body(body)?.name);
        let function = function.or(self.watch.scopes.callee(id));
        let remark = function.map(|name| self.name(self.program.tree.name(name)));
        let title = self.frame_name(id).unwrap_or_else(|| "call".to_owned());
        let is_initial = id == FrameId::OUTERMOST && !self.is_top_level_one_frame();
        let remark = remark.unwrap_or_else(|| if is_initial { "initial" } else { "" }.to_owned());
        Node { parent, remark, ..Node::new(key, Form::Frame, slots).titled(title) }
    }

    /// A slot for each of `bindings`, which come innermost first, in the order that they were made.
    pub fn bindings(&mut self, mut bindings: Vec<Binding>) -> Vec<Slot> {
        let mut slots = Vec::new();
        // A struct's own functions are as good as built in.
        bindings.retain(|binding| !self.is_struct_function(binding));
        let omitted = bindings.len().saturating_sub(self.most_objects);
        for binding in bindings.into_iter().rev().take(self.most_objects) {
            let content = self.held(binding.value, self.has_variables_in_store());
            let colon = if self.has_bare_names() { "" } else { ":" };
            let name = self.name(self.program.tree.name(binding.name)) + colon;
            // The others keep their places, in case this one points at something later.
            let is_wanted = !self.has_bare_names() || content.target().is_some();
            slots.push(if is_wanted { Slot::named(name, content) } else { Slot::default() });
        }
        if omitted > 0 {
            self.is_cut = true;
            slots.push(Slot::named(format!("{ELLIPSIS} {omitted} more"), Content::Nothing));
        }
        slots
    }

    /// If `scope` has the definitions of a body, those and the scope of the call.
    fn inner_definitions(&self, scope: Scope) -> Option<(Environment, Scope)> {
        let environment =
            self.state.environment(scope.env).filter(|_| scope.empty_call.is_none())?;
        let has_parameters = *self.watch.definitions.inner.get(&first_binder(&environment)?)?;
        let call = self.watch.scopes.parent_of(&environment);
        (has_parameters || call.empty_call.is_some()).then_some((environment, call))
    }

    fn is_struct_function(&self, binding: &Binding) -> bool {
        let Value::StructFunction(index) = self.state.contents(binding.value.clone()) else {
            return false;
        };
        self.program.tree.structs.function(index).name == binding.name
    }

    fn is_top_level_one_frame(&self) -> bool {
        self.program.conventions.has_open_top_level
    }

    /// Whether variables are only the names of the data that is drawn.
    fn has_bare_names(&self) -> bool {
        self.selection.has(Part::Data) && !self.selection.has(Part::Env)
    }

    /// Whether a variable points at its cell. Where the top level is one frame, as in SICP, a
    /// variable holds its value, unless cells can be shared or the store is asked for.
    fn has_variables_in_store(&self) -> bool {
        let can_share = self.watch.run.machine().semantics().passing != Passing::Value;
        let is_needed = can_share || !self.is_top_level_one_frame();
        self.selection.asks_for(Part::Store) || (self.selection.has(Part::Store) && is_needed)
    }
}
