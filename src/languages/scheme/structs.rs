//! `struct` and `define-struct`.

use super::lower::{Lowering, Node, Rule, is_name};
use crate::error::Error;
use crate::languages::parse::Lowered;
use crate::machine::Expr;
use crate::syntax::{Field, Role, StructId, StructType, Symbol};

/// The most fields of one struct, with those that it inherits.
const MOST_FIELDS: usize = 1000;

/// The parts of a declaration.
struct Declaration<'n> {
    has_make: bool,
    name: &'n Node<'n>,
    parent: Option<&'n Node<'n>>,
    fields: &'n [Node<'n>],
    options: &'n [Node<'n>],
}

impl Lowering<'_> {
    pub fn structure(&mut self, form: &Node) -> Lowered {
        let (first, functions) = self.declare_struct(form)?;
        let tree = &mut self.builder.tree;
        let named = |&(name, _): &(Symbol, Role)| (tree.name(name).to_owned(), form.parts[1].span);
        let names = tree.add_binders(&Vec::from_iter(functions.iter().map(named)));
        let declaration = Expr::Struct { names, first_function: first as u32 };
        Ok(self.add(declaration, &on_one_line(form), form.span))
    }

    /// Declares the type of `form`. It gives the index of its first function, and all of them.
    pub fn declare_struct(&mut self, form: &Node) -> Result<(usize, Vec<(Symbol, Role)>), Error> {
        let declaration = parts_of(form).ok_or_else(|| self.misshapen(form))?;
        let Declaration { has_make, name, parent, options, .. } = declaration;
        let is_known =
            |option: &&Node| matches!(option.text, "#:transparent" | "#:prefab" | "#:mutable");
        if let Some(option) = options.iter().find(|option| !is_known(option)) {
            let error =
                self.builder.unsupported(option.span, "this option of a struct is not supported");
            return Err(error.hint("a struct can be `#:transparent` and `#:mutable`"));
        }
        let parent = parent.map(|parent| self.parent_struct(parent)).transpose()?;
        let inherited = parent.map(|parent| self.builder.tree.structs.get(parent).fields.clone());
        let mut fields = inherited.unwrap_or_default();
        let name = name.text;
        let make = format!("make-{name}");
        let constructor = if has_make && !self.is_racket { &make } else { name };
        let mut functions = vec![(constructor.to_owned(), Role::Constructor)];
        functions.extend((has_make && self.is_racket).then(|| (make.clone(), Role::Constructor)));
        functions.push((format!("{name}?"), Role::Predicate));
        for written in declaration.fields {
            let (field, is_mutable) = match &written.parts[..] {
                [] if is_name(written) => (written.text, has_option(options, "#:mutable")),
                [field, option] if is_name(field) && option.text == "#:mutable" => {
                    (field.text, true)
                }
                _ => return Err(self.misshapen(form)),
            };
            // In the student languages any field can be set, so it has a cell only if it ever is.
            let mutator = format!("set-{name}-{field}!");
            let is_set = self.builder.open_ended || self.words.contains(&mutator);
            let has_cell = is_mutable || (has_make && !self.is_racket && is_set);
            functions.push((format!("{name}-{field}"), Role::Accessor(fields.len())));
            functions.extend(has_cell.then_some((mutator, Role::Mutator(fields.len()))));
            fields.push(Field { name: self.builder.tree.intern(field), has_cell });
        }
        if fields.len() > MOST_FIELDS {
            let error = Error::limit(format!("this struct has over {MOST_FIELDS} fields"));
            return Err(error.at(&self.builder.source, form.span));
        }
        let is_transparent = (has_make && !self.is_racket)
            || has_option(options, "#:transparent")
            || has_option(options, "#:prefab");
        let tree = &mut self.builder.tree;
        let functions =
            Vec::from_iter(functions.iter().map(|(name, role)| (tree.intern(name), *role)));
        let declared = StructType {
            name: tree.intern(name),
            constructor: functions[0].0,
            parent,
            fields,
            is_transparent,
        };
        let text = tree.intern(&on_one_line(form));
        Ok((tree.structs.declare(text, declared, &functions), functions))
    }

    /// The type of struct that is called `name` here.
    pub fn struct_named(&self, name: &str) -> Option<StructId> {
        let tree = &self.builder.tree;
        tree.structs.type_named(tree.symbol(name)?)
    }

    fn parent_struct(&self, parent: &Node) -> Result<StructId, Error> {
        self.struct_named(parent.text).ok_or_else(|| {
            let message = "a struct can extend only one that the program has declared before it";
            let error = self.builder.unsupported(parent.span, message);
            error.hint_if(
                parent
                    .text
                    .starts_with("exn")
                    .then_some("any value can be raised, so declare a plain struct"),
            )
        })
    }
}

fn parts_of<'n>(form: &'n Node<'n>) -> Option<Declaration<'n>> {
    let has_make = form.parts.first()?.text == "define-struct";
    let (name, parent, fields, options) = match &form.parts[1..] {
        [both, fields, options @ ..] if has_make && let [name, parent] = &both.parts[..] => {
            (name, Some(parent), fields, options)
        }
        [name, parent, fields, options @ ..] if !has_make && is_name(parent) => {
            (name, Some(parent), fields, options)
        }
        [name, fields, options @ ..] => (name, None, fields, options),
        _ => return None,
    };
    (is_name(name) && fields.rule == Rule::list).then_some(Declaration {
        has_make,
        name,
        parent,
        fields: &fields.parts,
        options,
    })
}

fn has_option(options: &[Node], option: &str) -> bool {
    options.iter().any(|given| given.text == option)
}

/// A declaration in canonical spacing. One that has the right shape is at most three levels deep.
fn on_one_line(node: &Node) -> String {
    match node.rule {
        Rule::list => format!("({})", Vec::from_iter(node.parts.iter().map(on_one_line)).join(" ")),
        _ => node.text.to_owned(),
    }
}
