//! Frames in the program's own syntax, such as `(f(1, □, e), ρ1)`.
//!
//! No language has a grammar for holes or for closures. So each of those is replaced by a variable
//! that stands in for it, and the language's parser reads the rest.

use std::ops::Range;

use super::{Parser, Setting, Sort, conventional_sort, spelled};
use crate::machine::{Expr, Tree};
use crate::notation::read::code::{HOLE, VALUE};
use crate::notation::read::written::{Atom, Frame, Node, Written};
use crate::state::{Context, evaluated_part, value_of_item};
use crate::syntax::ExprId;

/// The most places that are tried for the hole, where its mark may have another meaning too.
const MOST_HOLES: usize = 4;

/// The tokens of a frame's expression, with those that are not code picked out.
#[derive(Clone)]
pub struct Outline {
    pub tokens: Range<usize>,
    /// What may be values. They all come before the hole.
    pub values: Vec<(Range<usize>, Node)>,
    pub hole: Range<usize>,
    pub env: Option<Node>,
}

/// What to make of words before the hole that nothing defines.
#[derive(Clone, Copy, PartialEq)]
enum Words {
    AreCode,
    AreNames,
    /// Nothing there is a value, not even the `(x, y)` of `unpair (x, y) = □ in e`.
    AllIsCode,
}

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

    /// A person may give an S-expression one more pair of brackets than we do, or one fewer.
    fn with_other_brackets(&self, outline: &Outline, whole: Range<usize>) -> Option<Outline> {
        (outline.env.is_none() && self.patterns.is_loose).then_some(())?;
        let tokens = match self.is_scheme() && self.is_group(&whole) {
            true => whole.start + 1..whole.end - 1,
            false => Some(whole).filter(|whole| *whole != outline.tokens)?,
        };
        Some(Outline { tokens, ..outline.clone() })
    }

    /// Where the hole of the frame in `tokens` may be. One in a value that it holds is not its own,
    /// but `f([])` and `x[[]]` only seem to have values.
    fn holes(&mut self, tokens: Range<usize>) -> Vec<Range<usize>> {
        let mut holes = self.marks_of_holes(tokens.clone(), true);
        if self.patterns.is_loose && holes.iter().all(|hole| self.tokens.get(hole.start) == "[") {
            let inner = self.marks_of_holes(tokens, false);
            holes.extend(Vec::from_iter(inner.into_iter().filter(|it| !holes.contains(it))));
        }
        holes
    }

    fn marks_of_holes(&mut self, tokens: Range<usize>, skips_values: bool) -> Vec<Range<usize>> {
        let mut holes = Vec::new();
        let mut at = tokens.start + usize::from(self.is_group(&tokens));
        let most = if self.patterns.is_loose { MOST_HOLES } else { 1 };
        while at < tokens.end && holes.len() < most && self.spend(1, at) {
            let mut marks = self.patterns.holes.iter().enumerate();
            let hole = marks.find_map(|(doubt, mark)| Some((doubt, self.tokens.after(at, mark)?)));
            holes.extend(hole.map(|(doubt, end)| (doubt, at..end)));
            // What follows a certain hole is code and an environment.
            if hole.is_some() && !self.tokens.get(at).is_ascii() {
                break;
            }
            let value = (skips_values && hole.is_none())
                .then(|| self.held_value(at, tokens.end, Words::AreCode));
            at = value.flatten().map_or(at + 1, |(end, _)| end);
        }
        holes.sort_by_key(|(doubt, _)| *doubt);
        holes.into_iter().map(|(_, hole)| hole).collect()
    }

    fn outline(
        &mut self,
        whole: Range<usize>,
        hole: Range<usize>,
        words: Words,
    ) -> Option<Outline> {
        let is_group = self.is_group(&whole);
        let inside = if is_group { whole.start + 1..whole.end - 1 } else { whole.clone() };
        let mut values = Vec::new();
        let mut at = inside.start;
        while at < hole.start && self.spend(1, at) {
            let value = self.held_value(at, hole.start, words);
            values.extend(value.map(|(end, value)| (at..end, value)));
            at = value.map_or(at + 1, |(end, _)| end);
        }
        (hole.end <= inside.end).then_some(())?;
        let mut at = inside.start;
        while at < inside.end && self.spend(1, at) {
            if at >= hole.end
                && is_group
                && self.tokens.get(at) == ","
                && let env @ Some(_) = self.exactly(Sort::Env, at + 1..inside.end)
            {
                return Some(Outline { tokens: inside.start..at, values, hole, env });
            }
            at = self.tokens.after_item(at)?;
        }
        // An S-expression has brackets of its own, so it has more only to hold an environment.
        let tokens = if self.is_scheme() { whole } else { inside };
        Some(Outline { tokens, values, hole, env: None })
    }

    /// The value from `at` that ends by `limit`. A word that could be code is left for the parser.
    fn held_value(&mut self, at: usize, limit: usize, words: Words) -> Option<(usize, Node)> {
        (words != Words::AllIsCode).then_some(())?;
        let (end, value) = self.longest(Setting::Operand, at, limit)?;
        let is_code = match &self.page[value] {
            Written::Name(word) if words == Words::AreNames => !self.code.is_writers_word(word),
            Written::Name(word) => {
                !self.code.is_defined(word)
                    && (conventional_sort(word).is_none() || self.code.mentions(word))
            }
            _ => false,
        };
        let is_whole = !self.splits_a_word(at) && !self.splits_a_word(end);
        (is_whole && !is_code).then_some((end, value))
    }

    fn is_group(&self, tokens: &Range<usize>) -> bool {
        self.tokens.after_group(tokens.start) == Some(tokens.end)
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
        let picked = Vec::from_iter(done.iter().filter_map(Done::index));
        if picked.len() < outline.values.len() {
            outline.values =
                picked.iter().map(|&it| outline.values.get(it).cloned()).collect::<Option<_>>()?;
            (form, done) = self.parsed_form(outline)?;
        }
        // A person may have written a call's frame for the other scope.
        let may_keep_caller = self.code.is_dynamic() || self.patterns.is_loose;
        let needs_env = needs_env(self.code.tree(), form, done.len(), may_keep_caller)?;
        if needs_env.is_some_and(|needs_env| needs_env != outline.env.is_some()) {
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
        let values = done.iter().map(value).collect::<Option<_>>()?;
        let form_itself = self.code.tree()[form];
        let (site, context) = match form_itself {
            Expr::While { body, .. } => {
                let form = self.code.loop_with(body).or(self.patterns.is_loose.then_some(form))?;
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
