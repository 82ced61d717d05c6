//! What the program as a whole says about a word that could be read in two ways.

use std::collections::HashSet;

use crate::languages::Program;
use crate::machine::{Expr, Primitive, Value};
use crate::syntax::{self, Constant, ExprId, Shape, Symbol, TreeSize};

#[derive(Default)]
pub struct Survey {
    /// The variables that have cells, in a language where not all do.
    assigned: HashSet<Symbol>,
    /// The symbols that are quoted. `car` is then likelier to be the symbol than the function.
    quoted: HashSet<Symbol>,
    /// Whether an address can be a value, and not only the cell of a variable.
    pub has_boxes: bool,
    /// The characters of the program that are not ASCII.
    marks: HashSet<char>,
    /// The names that the program itself binds, and how many it mentions.
    bound: HashSet<Symbol>,
    names: usize,
}

impl Survey {
    pub fn of(program: &Program) -> Survey {
        let with_cells = program.tree.binders().filter(|binder| binder.has_cell);
        let mut survey = Survey {
            assigned: with_cells.map(|binder| binder.name).collect(),
            marks: program.source.text().chars().filter(|mark| !mark.is_ascii()).collect(),
            bound: program.tree.binders().map(|binder| binder.name).collect(),
            names: program.tree.names().len(),
            ..Survey::default()
        };
        survey.extend(program, TreeSize::default());
        survey
    }

    /// Takes in what has been added since the tree had the size `earlier`.
    pub fn extend(&mut self, program: &Program, earlier: TreeSize) {
        let tree = &*program.tree;
        let conventions = &program.conventions;
        for expr in tree.exprs_beyond(earlier) {
            match tree[expr] {
                Expr::Set { target, .. } if conventions.has_assignment => {
                    self.assigned.extend(tree.variable(target).map(|variable| variable.name));
                }
                Expr::Constant(Constant::Symbol(name)) => _ = self.quoted.insert(name),
                Expr::Unary { op: Primitive::New, .. } | Expr::Location { .. } => {
                    self.has_boxes = true;
                }
                Expr::Variable(variable) => {
                    let meaning = conventions.initial_value(tree.name(variable.name));
                    self.has_boxes |=
                        matches!(meaning, Some(Value::Primitive(it)) if it.op == Primitive::New);
                }
                _ => {}
            }
        }
    }

    pub fn has_cell(&self, name: Symbol) -> bool {
        self.assigned.contains(&name)
    }

    pub fn binds(&self, name: Symbol) -> bool {
        self.bound.contains(&name)
    }

    pub fn mentions(&self, name: Symbol) -> bool {
        name.index() < self.names
    }

    pub fn has_mark(&self, mark: char) -> bool {
        self.marks.contains(&mark)
    }

    pub fn is_quoted(&self, name: Symbol) -> bool {
        self.quoted.contains(&name)
    }

    /// Whether `mark`, like `↦` or `⟩`, is the notation's, and so ends any code or name.
    pub fn is_foreign(&self, mark: char) -> bool {
        let is_pasted = || syntax::plain(mark.encode_utf8(&mut [0; 4])).is_ascii();
        !(mark.is_ascii() || mark.is_alphanumeric() || self.marks.contains(&mark) || is_pasted())
    }
}

/// The expressions that a machine could evaluate, which leaves out the data in quotations.
pub fn evaluated(program: &Program) -> impl Iterator<Item = ExprId> {
    let tree = &*program.tree;
    let mut data = HashSet::new();
    for expr in tree.exprs() {
        match tree[expr] {
            Expr::Datum { shape: Shape::Unquoted | Shape::Spliced, .. } => {}
            Expr::Datum { items, .. } => data.extend(tree[items].iter().copied()),
            Expr::Quote { datum, .. } => _ = data.insert(datum),
            Expr::Pattern { items, .. } => data.extend(tree[items].iter().copied()),
            _ => {}
        }
    }
    let is_item = |expr: ExprId| {
        matches!(tree[expr], Expr::Item { .. } | Expr::Clause { .. } | Expr::Pattern { .. })
    };
    tree.exprs().filter(move |&expr| !data.contains(&expr) && !is_item(expr))
}
