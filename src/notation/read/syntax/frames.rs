//! Frames in the program's own syntax, such as `(f(1, □, e), ρ1)`.
//!
//! No language has a grammar for holes or for closures. So each of those is replaced by a variable
//! that stands in for it, and the language's parser reads the rest.

use std::ops::Range;

use super::{Parser, Setting, Sort};
use crate::machine::{Expr, Tree};
use crate::notation::read::written::{Atom, Frame, Node, Written};
use crate::state::{Context, evaluated_part, value_of_item};
use crate::syntax::ExprId;

/// The variable for the hole, and the start of the one for each value, which a number follows.
const HOLE: &str = "zzhole";
const VALUE: &str = "zzvalue";

/// The tokens of a frame's expression, with those that are not code picked out.
pub struct Outline {
    pub tokens: Range<usize>,
    /// What may be values. They all come before the hole.
    pub values: Vec<(Range<usize>, Node)>,
    pub hole: Range<usize>,
    pub env: Option<Node>,
}

impl Parser<'_> {
    /// The frame in the brackets that open at `at`, with its end.
    pub(super) fn frame(&mut self, at: usize) -> Option<(usize, Node)> {
        let end = self.tokens.after_group(at)?;
        let frame = self.outline(at..end).and_then(|outline| {
            self.built_in_frame(&outline)
                .or_else(|| self.compound_assignment(&outline))
                .or_else(|| self.program_frame(outline))
        });

        Some((end, self.add(Written::Frame(frame?), at..end)))
    }

    fn outline(&mut self, group: Range<usize>) -> Option<Outline> {
        let inside = group.start + 1..group.end - 1;
        let mut values = Vec::new();
        let mut at = inside.start;
        let hole = loop {
            if at >= inside.end || !self.spend(1, at) {
                return None;
            }
            if let Some(end) = self.tokens.after(at, &self.patterns.hole) {
                break at..end;
            }
            let value = self.longest(Setting::Operand, at, inside.end);
            let value =
                value.filter(|&(end, _)| !self.splits_a_word(at) && !self.splits_a_word(end));
            values.extend(value.map(|(end, value)| (at..end, value)));
            at = value.map_or(at + 1, |(end, _)| end);
        };
        let mut at = inside.start;
        while at < inside.end && self.spend(1, at) {
            if at >= hole.end
                && self.tokens.get(at) == ","
                && let env @ Some(_) = self.exactly(Sort::Env, at + 1..inside.end)
            {
                return Some(Outline { tokens: inside.start..at, values, hole, env });
            }
            at = self.tokens.after_item(at)?;
        }
        // An S-expression has brackets of its own, so it has more only to hold an environment.
        let tokens = if self.is_scheme() { group } else { inside };
        Some(Outline { tokens, values, hole, env: None })
    }

    /// Whether the position `at` is inside a name such as `let*` or `zero?`.
    fn splits_a_word(&self, at: usize) -> bool {
        let is_in_word = |at| {
            !self.tokens.is_bracket(at) && !matches!(self.tokens.get(at), "," | "@" | "'" | "`")
        };
        let has_long_words = !self.code.program().language.has_grouping;
        (has_long_words || self.tokens.get(at) == "?")
            && self.tokens.is_joined(at)
            && is_in_word(at - 1)
            && is_in_word(at)
    }

    /// `x[□] += e` or `x[3] += □`
    fn compound_assignment(&mut self, outline: &Outline) -> Option<Frame> {
        let Outline { tokens, hole, env, .. } = outline;
        let open = self.run_ends(tokens.start).next().filter(|&it| self.tokens.get(it) == "[")?;
        let close = self.tokens.after_group(open)?;
        let target = self.tokens.text(tokens.start..open);
        let (values, rest) = match *hole == (open + 1..close - 1) {
            true => (Vec::new(), self.tokens.text(close..tokens.end).to_owned()),
            false => {
                let old = self.exactly(Sort::Value(Setting::Operand), open + 1..close - 1)?;
                let operator = self.tokens.text(close..hole.start);
                (hole.end == tokens.end).then(|| (vec![old], format!("{operator} {HOLE}")))?
            }
        };
        self.spend(rest.len(), open).then_some(())?;
        let form = self.code.phrase(&format!("{target} {rest}"))?;
        let Expr::Compound { target, value, .. } = self.code.tree()[form] else { return None };
        let context = Context::Expr { form, hole: if values.is_empty() { target } else { value } };
        Some(Frame { site: form, context, values, env: Some((*env)?) })
    }

    fn program_frame(&mut self, mut outline: Outline) -> Option<Frame> {
        // `(+ 1 □)` is the operator's frame, and not a call of the value `+`, if it can be.
        if let Some(&(ref tokens, first)) = outline.values.first()
            && self.is_scheme()
            && tokens.start == outline.tokens.start + 1
            && let Written::Atom(Atom::Primitive(builtin)) = self.page[first]
            && !(builtin.op.is_higher_order() && self.code.is_dynamic())
        {
            let function = outline.values.remove(0);
            if let Some(frame) = self.parsed_frame(&mut outline) {
                return Some(frame);
            }
            outline.values.insert(0, function);
        }
        self.parsed_frame(&mut outline)
    }

    fn parsed_frame(&mut self, outline: &mut Outline) -> Option<Frame> {
        let (mut form, mut done) = self.parsed_form(outline)?;
        // Some were code after all, like the `1` in `(1 ,□)`.
        if done.len() < outline.values.len() {
            outline.values =
                done.iter().map(|&it| outline.values.get(it).cloned()).collect::<Option<_>>()?;
            (form, done) = self.parsed_form(outline)?;
        }
        let tree = self.code.tree();
        let needs_env = needs_env(tree, form, done.len(), self.code.is_dynamic())?;
        if needs_env.is_some_and(|needs_env| needs_env != outline.env.is_some()) {
            return None;
        }
        let values = outline.values.iter().map(|&(_, value)| value).collect();
        let form_itself = tree[form];
        let (site, context) = match form_itself {
            Expr::While { body, .. } => {
                let form = self.code.loop_with(body)?;
                (form, Context::Expr { form, hole: evaluated_part(self.code.tree(), form, 0)? })
            }
            Expr::Sequence { second, .. }
                if matches!(self.code.tree()[second], Expr::While { .. })
                    && !self.code.has_sequence_with(second) =>
            {
                (second, Context::LoopBody)
            }
            _ => (form, Context::Expr { form, hole: part(self.code.tree(), form, done.len())? }),
        };
        Some(Frame { site, context, values, env: outline.env })
    }

    /// The expression with stand-ins, and which of the outline's values are its parts before the hole.
    fn parsed_form(&mut self, outline: &Outline) -> Option<(ExprId, Vec<usize>)> {
        let mut text = String::new();
        let mut at = outline.tokens.start;
        for (index, (tokens, _)) in outline.values.iter().enumerate() {
            text += &format!("{} {VALUE}{index} ", self.tokens.text(at..tokens.start));
            at = tokens.end;
        }
        let before = self.tokens.text(at..outline.hole.start);
        let after = self.tokens.text(outline.hole.end..outline.tokens.end);
        text += &format!("{before} {HOLE} {after}");
        let text = self.spend(text.len(), at).then(|| text.trim())?;
        let mut form = self.code.phrase(text)?;
        // In Lambda, `1 = □` compares and `x = □` defines.
        if self.code.is_definition(form) && [VALUE, HOLE].iter().any(|it| text.starts_with(it)) {
            form = self.code.in_brackets(text)?;
        }
        let tree = self.code.tree();
        // A body with definitions is written in `(let () …)`.
        if let Expr::Bind { names, body, .. } = tree[form]
            && names.len() == 0
        {
            form = body;
        }
        let mut done = Vec::new();
        loop {
            let name = tree.name(tree.variable(part(tree, form, done.len())?)?.name);
            if name == HOLE {
                return Some((form, done));
            }
            let index: usize = name.strip_prefix(VALUE)?.parse().ok()?;
            (done.last() < Some(&index)).then(|| done.push(index))?;
        }
    }
}

/// The part of `form` that is evaluated after `count` others. A block's frame has only its later items.
fn part(tree: &Tree, form: ExprId, count: usize) -> Option<ExprId> {
    evaluated_part(tree, form, count).map(|part| value_of_item(tree, part))
}

/// Whether the frame of `form` with `count` values keeps an environment, if there is such a frame.
/// The inner `None` is for one that may or may not.
fn needs_env(tree: &Tree, form: ExprId, count: usize, is_dynamic: bool) -> Option<Option<bool>> {
    match tree[form] {
        // A call that a built-in makes is written like the last frame of any other.
        Expr::Call { arguments, .. } if count == arguments.len() => {
            Some((count > 0 && !is_dynamic).then_some(false))
        }
        Expr::Unary { .. } | Expr::Define { .. } => (count == 0).then_some(Some(false)),
        Expr::Binary { .. } | Expr::Pair { .. } => Some(Some(count == 0)),
        Expr::Call { .. } => Some(Some(true)),
        Expr::Bind { .. }
        | Expr::Loop { .. }
        | Expr::Quote { .. }
        | Expr::Record { .. }
        | Expr::Field { .. }
        | Expr::SetField { .. } => {
            (count < tree[form].evaluated_parts(tree).len()).then_some(Some(true))
        }
        Expr::Logic { .. }
        | Expr::If { .. }
        | Expr::Let { .. }
        | Expr::RecValue { .. }
        | Expr::Block { .. }
        | Expr::Unpair { .. }
        | Expr::Sequence { .. }
        | Expr::While { .. }
        | Expr::Orelse { .. }
        | Expr::Set { .. } => (count == 0).then_some(Some(true)),
        // These never wait for a value, but for `x += e`, whose frames are written in another way.
        Expr::Compound { .. }
        | Expr::Constant(_)
        | Expr::Variable(_)
        | Expr::Lambda(_)
        | Expr::Rec { .. }
        | Expr::DefineRec { .. }
        | Expr::Item { .. }
        | Expr::Datum { .. }
        | Expr::Location { .. }
        | Expr::Capture { .. }
        | Expr::Debug { .. }
        | Expr::Raise => None,
    }
}
