//! Frames in the program's own syntax, such as `(f(1, □, e), ρ1)`.
//!
//! No language has a grammar for holes or for closures. So each of those is replaced by a variable
//! that stands in for it, and the language's parser reads the rest.

use std::ops::Range;

use super::outline::{Outline, Words};
use super::{Parser, Setting, Sort, spelled};
use crate::machine::{Expr, Tree};
use crate::notation::read::code::{HOLE, VALUE};
use crate::notation::read::written::{Atom, Frame, Node, Written};
use crate::state::{Context, evaluated_part, value_of_item};
use crate::syntax::ExprId;

/// A part of a frame that comes before its hole.
enum Done {
    /// One of the outline's values.
    Value(usize),
    /// A word that the parser took for a variable, such as the `f` in `f(□)`.
    Name(String),
}

impl Done {
    fn index(&self) -> Option<usize> {
        if let Done::Value(index) = self { Some(*index) } else { None }
    }
}

impl Parser<'_> {
    /// The frame that is all of `tokens`.
    pub(super) fn frame(&mut self, tokens: Range<usize>) -> Option<Node> {
        if let Some(&known) = self.frames.get(&tokens) {
            return known;
        }
        self.frames.insert(tokens.clone(), None);
        // `Box(□)` and `F(□)` look alike, so a word is first left to the parser.
        let ways = match self.patterns.is_loose {
            true => &[Words::AreCode, Words::AreNames, Words::AllIsCode][..],
            false => &[Words::AreCode],
        };
        let holes = self.holes(tokens.clone());
        let mut attempts =
            ways.iter().flat_map(|&words| holes.iter().map(move |hole| (words, hole)));
        let node = attempts.find_map(|(words, hole)| {
            let outline = self.outline(tokens.clone(), hole.clone(), words)?;
            let other = self.with_other_brackets(&outline, tokens.clone());
            self.outlined_frame(outline, &tokens).or_else(|| self.outlined_frame(other?, &tokens))
        });
        self.frames.insert(tokens, node);
        node
    }

    fn outlined_frame(&mut self, outline: Outline, whole: &Range<usize>) -> Option<Node> {
        let Some(built_in) = self.built_in_frame(&outline) else {
            let frame =
                self.compound_assignment(&outline).or_else(|| self.program_frame(outline))?;
            return Some(self.add(Written::Frame(frame), whole.clone()));
        };
        let node = self.add(Written::Frame(built_in), whole.clone());
        // Under dynamic scope, `((foldl f □ '(1 2)), ρ1)` may also be a call of the program's.
        if let Some(call) = outline.env.and_then(|_| self.program_frame(outline)) {
            let call = self.add(Written::Frame(call), whole.clone());
            self.page.program_frames.insert(node, call);
        }
        Some(node)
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
        // A guard's frame holds one value. What looks like others is in the clause's pattern.
        if self.tokens.text(outline.tokens.start..outline.hole.start).ends_with("#:when") {
            outline.values.truncate(1);
        }
        let (mut form, mut done) = self.parsed_form(outline)?;
        // Some were code after all, like the `1` in `(1 ,□)`.
        let picked = Vec::from_iter(done.iter().filter_map(Done::index));
        if picked.len() < outline.values.len() {
            outline.values =
                picked.iter().map(|&it| outline.values.get(it).cloned()).collect::<Option<_>>()?;
            (form, done) = self.parsed_form(outline)?;
        }
        // A person may have written a call's frame for the other scope.
        let may_keep_caller = self.code.is_dynamic() || self.patterns.is_loose;
        let needs_env = needs_env(self.code.tree(), form, done.len(), may_keep_caller)?;
        let is_normal_form = matches!(
            (self.code.tree()[form], done.len()),
            (Expr::Lambda(_), _) | (Expr::If { .. }, 1..)
        );
        if (is_normal_form && !self.code.program().conventions.normalizes)
            || needs_env.is_some_and(|needs_env| needs_env != outline.env.is_some())
        {
            return None;
        }
        let value = |done: &Done| match done {
            Done::Value(index) => Some(outline.values.get(*index)?.1),
            Done::Name(name) => {
                let written = self
                    .primitive(name)
                    .map_or_else(|| Written::Name(spelled(name).into_owned()), Written::Atom);
                Some(self.add(written, outline.tokens.clone()))
            }
        };
        let mut values: Vec<Node> = done.iter().map(value).collect::<Option<_>>()?;
        let form_itself = self.code.tree()[form];
        let (site, context) = match form_itself {
            Expr::While { body, .. } => {
                let form = self.code.loop_with(body).or(self.patterns.is_loose.then_some(form))?;
                (form, Context::Expr { form, hole: evaluated_part(self.code.tree(), form, 0)? })
            }
            Expr::Lambda(code) => {
                let name = self.code.tree().binder_name(code.parameters.get(0)?).to_owned();
                let variable = self.code.expression(&name)?;
                values.push(self.add(Written::Term(variable), outline.tokens.clone()));
                (form, Context::UnderLambda)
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

    /// The expression with stand-ins, and its parts before the hole.
    fn parsed_form(&mut self, outline: &Outline) -> Option<(ExprId, Vec<Done>)> {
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
            let Some(index) = name.strip_prefix(VALUE) else {
                self.patterns.is_loose.then(|| done.push(Done::Name(name.to_owned())))?;
                continue;
            };
            let index: usize = index.parse().ok()?;
            let latest = done.iter().rev().find_map(Done::index);
            (latest < Some(index)).then(|| done.push(Done::Value(index)))?;
        }
    }
}

/// The part of `form` that is evaluated after `count` others. A block's frame has only its later items.
fn part(tree: &Tree, form: ExprId, count: usize) -> Option<ExprId> {
    evaluated_part(tree, form, count).map(|part| value_of_item(tree, part))
}

/// Whether the frame of `form` with `count` values keeps an environment, if there is such a frame.
/// The inner `None` is for one that may or may not.
fn needs_env(
    tree: &Tree,
    form: ExprId,
    count: usize,
    may_keep_caller: bool,
) -> Option<Option<bool>> {
    match tree[form] {
        // A call that a built-in makes is written like the last frame of any other.
        Expr::Call { arguments, .. } if count == arguments.len() => {
            Some((count > 0 && !may_keep_caller).then_some(false))
        }
        Expr::Unary { .. } | Expr::Define { .. } | Expr::Lambda(_) => {
            (count == 0).then_some(Some(false))
        }
        Expr::Binary { .. } | Expr::Pair { .. } => Some(Some(count == 0)),
        Expr::Call { .. } | Expr::If { .. } | Expr::Match { .. } => Some(Some(true)),
        Expr::Bind { .. }
        | Expr::Loop { .. }
        | Expr::Quote { .. }
        | Expr::Record { .. }
        | Expr::Field { .. }
        | Expr::SetField { .. } => {
            (count < tree[form].evaluated_parts(tree).len()).then_some(Some(true))
        }
        Expr::Logic { .. }
        | Expr::Try { .. }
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
        | Expr::Promise { .. }
        | Expr::Struct { .. }
        | Expr::Clause { .. }
        | Expr::Pattern { .. }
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
