//! The parts that a frame gives its template, and the choice of that template.

use super::{Notation, Part, Template};
use crate::languages::{Data, Program};
use crate::machine::{Expr, Rule};
use crate::state::{Context, Env, Frame, Value};
use crate::syntax::{BinderId, Connective, ExprId, Symbol};

/// What stands in the place of a part.
#[derive(Clone, Debug)]
pub enum Filling {
    Expr(ExprId),
    /// The parameters of the lambda at this site.
    Parameters(ExprId),
    Name(Symbol),
    Operator(String),
    Value(Value),
    Env(Env),
}

/// A frame, taken apart.
pub struct FrameParts {
    /// The rule that pushes such frames.
    pub rule: Rule,
    /// `None` if the frame holds more than its rule's parts can say, as a call with two arguments does.
    pub fillings: Option<Vec<(Part, Filling)>>,
}

/// How a notation writes one frame.
pub struct FrameForm<'n> {
    pub in_k: &'n Template,
    pub in_stack: Option<&'n Template>,
    pub parts: FrameParts,
}

/// The parts of the frames that `rule` pushes, besides `$frame` and the rest. It gives `None` for a
/// rule that pushes no frame of its own.
pub fn parts_of_frames(rule: Rule) -> Option<&'static [Part]> {
    use Part::*;
    Some(match rule {
        Rule::App => &[Arg, Env],
        Rule::Arg => &[Function, Code, Param, Body, Env],
        Rule::Left => &[Op, Right, Env],
        Rule::Right => &[Op, Left],
        Rule::Unary => &[Op],
        Rule::If => &[Then, Else, Env],
        Rule::And | Rule::Or | Rule::Orelse => &[Right, Env],
        Rule::Let | Rule::RecOpen | Rule::Try => &[Name, Body, Env],
        Rule::Val => &[Name],
        Rule::Unpair => &[First, Second, Body, Env],
        Rule::Seq => &[Next, Env],
        Rule::While | Rule::WhileTrue => &[Test, Body, Env],
        Rule::Set | Rule::Field => &[Name, Env],
        Rule::Modify => &[Name, Op, Right, Env],
        Rule::ModifyBy => &[Name, Op, Left, Env],
        Rule::ForceOnce => &[Address],
        Rule::Next
        | Rule::Record
        | Rule::Quasiquote
        | Rule::Apply
        | Rule::Each
        | Rule::Match
        | Rule::MatchGuard
        | Rule::Under
        | Rule::StuckIf => &[],
        _ => return None,
    })
}

/// What the choice of a frame's templates depends on.
pub struct FrameShape<'f> {
    pub rule: Rule,
    pub operator: Option<&'f str>,
    pub has: &'f dyn Fn(Part) -> bool,
    /// Whether its parts say all that it holds.
    pub is_whole: bool,
    /// Whether it keeps the caller's environment, as under dynamic scope.
    pub keeps_caller: bool,
}

impl Notation {
    pub fn frame_form(&self, program: &Program, frame: &Frame) -> FrameForm<'_> {
        let parts = FrameParts::of(program, frame);
        let (in_k, in_stack) = self.frame_templates(&FrameShape {
            rule: parts.rule,
            operator: parts.operator(),
            has: &|part| parts.get(part).is_some(),
            is_whole: parts.fillings.is_some(),
            keeps_caller: parts.rule == Rule::Arg && frame.env.is_some(),
        });
        FrameForm { in_k, in_stack, parts }
    }

    /// A frame's templates in the continuation and in the stack. One that its own cannot show goes
    /// to `k.other`, and is then whole there, so it adds nothing to the stack.
    pub fn frame_templates(&self, frame: &FrameShape) -> (&Template, Option<&Template>) {
        let in_k = self.k.frames.get(frame.rule, frame.operator).unwrap_or(&self.k.other);
        let in_stack = self.stack.entries.get(frame.rule, frame.operator);
        match frame.fits(&[in_k, in_stack.unwrap_or(&self.k.other)]) {
            true => (in_k, in_stack),
            false => (&self.k.other, None),
        }
    }
}

impl FrameShape<'_> {
    /// Whether `templates` can show the frame: it has every part that they ask for, and under
    /// dynamic scope they have a place for the caller's environment.
    fn fits(&self, templates: &[&Template]) -> bool {
        let asks_for = |part: Part| templates.iter().any(|template| template.has(part));
        let own_parts = parts_of_frames(self.rule).unwrap_or_default();
        let has_all = own_parts.iter().all(|&part| !asks_for(part) || (self.has)(part));
        let is_whole = self.is_whole && (!self.keeps_caller || asks_for(Part::Env));
        has_all && (is_whole || templates[0].has(Part::Frame))
    }
}

impl FrameParts {
    pub fn of(program: &Program, frame: &Frame) -> FrameParts {
        let (rule, mut fillings) = match frame.context {
            Context::Expr { form, .. } => of_expression(program, form, frame),
            Context::LoopBody => (Rule::WhileTrue, of_loop(program, frame.site)),
            Context::Update => {
                let cell = |cell: &Value| vec![(Part::Address, Filling::Value(cell.clone()))];
                (Rule::ForceOnce, frame.values.first().map(cell))
            }
            // The call that `call/cc` makes waits for its argument as the program's own calls do.
            Context::BuiltInCall if let [function] = &frame.values[..] => {
                (Rule::Arg, Some(of_function(program, function)))
            }
            Context::BuiltInCall => (Rule::Apply, None),
            Context::UnderLambda => (Rule::Under, None),
            Context::HigherOrder { .. } => (Rule::Each, None),
        };
        if let (Some(fillings), Some(env)) = (&mut fillings, frame.env) {
            fillings.push((Part::Env, Filling::Env(env)));
        }
        FrameParts { rule, fillings }
    }

    pub fn get(&self, part: Part) -> Option<&Filling> {
        self.fillings.iter().flatten().find(|(own, _)| *own == part).map(|(_, filling)| filling)
    }

    /// Whether `part` is a part of the closure that the frame holds.
    pub fn is_of_function(&self, part: Part) -> bool {
        self.rule == Rule::Arg && matches!(part, Part::Code | Part::Param | Part::Body | Part::Env)
    }

    pub fn operator(&self) -> Option<&str> {
        if let Filling::Operator(operator) = self.get(Part::Op)? { Some(operator) } else { None }
    }
}

type Fillings = Option<Vec<(Part, Filling)>>;

/// The rule that pushes a frame of the expression `form`, and its parts but for the environment.
fn of_expression(program: &Program, form: ExprId, frame: &Frame) -> (Rule, Fillings) {
    let tree = &*program.tree;
    let expr = |part, expr| (part, Filling::Expr(expr));
    let binder = |part, binder: BinderId| (part, Filling::Name(tree[binder].name));
    let target = |site| tree.variable(site).map(|it| (Part::Name, Filling::Name(it.name)));
    let op = || (Part::Op, Filling::Operator(program.operator(form).unwrap_or_default()));
    let left = |value: &Value| (Part::Left, Filling::Value(value.clone()));
    let whole = |rule, fillings| (rule, Some(fillings));
    match (tree[form], &frame.values[..]) {
        (Expr::Call { arguments, .. }, done) => match (&tree[arguments], done) {
            (&[argument], []) => whole(Rule::App, vec![expr(Part::Arg, argument)]),
            ([_], [function]) => whole(Rule::Arg, of_function(program, function)),
            (_, []) => (Rule::App, None),
            _ => (Rule::Arg, None),
        },
        (Expr::Unary { .. }, _) => whole(Rule::Unary, vec![op()]),
        (Expr::Binary { right, .. } | Expr::Pair { tail: right, .. }, done) => match done {
            [] => whole(Rule::Left, vec![op(), expr(Part::Right, right)]),
            [value, ..] => whole(Rule::Right, vec![op(), left(value)]),
        },
        (Expr::Logic { op: connective, right, .. }, _) => {
            let rule = if connective == Connective::And { Rule::And } else { Rule::Or };
            whole(rule, vec![expr(Part::Right, right)])
        }
        (Expr::Orelse { second, .. }, _) => whole(Rule::Orelse, vec![expr(Part::Right, second)]),
        // Scheme's handlers are functions, and its programs have no name for what was raised.
        (Expr::Try { .. }, _) if program.language.values.data == Data::SExpressions => {
            (Rule::Try, None)
        }
        (Expr::Try { name, handler, .. }, _) => {
            whole(Rule::Try, vec![binder(Part::Name, name), expr(Part::Body, handler)])
        }
        (Expr::Match { .. }, []) => (Rule::Match, None),
        (Expr::Match { .. }, _) => (Rule::MatchGuard, None),
        (Expr::If { .. }, [_, ..]) => (Rule::StuckIf, None),
        (Expr::If { then, otherwise, .. }, []) => {
            whole(Rule::If, vec![expr(Part::Then, then), expr(Part::Else, otherwise)])
        }
        (Expr::Let { name, body, .. }, _) => {
            whole(Rule::Let, vec![binder(Part::Name, name), expr(Part::Body, body)])
        }
        (Expr::RecValue { name, body, .. }, _) => {
            whole(Rule::RecOpen, vec![binder(Part::Name, name), expr(Part::Body, body)])
        }
        (Expr::Define { name, .. }, _) => whole(Rule::Val, vec![binder(Part::Name, name)]),
        (Expr::Unpair { names, body, .. }, _) => {
            let names = [Part::First, Part::Second].into_iter().zip(names.iter());
            let names = names.map(|(part, name)| binder(part, name));
            whole(Rule::Unpair, names.chain([expr(Part::Body, body)]).collect())
        }
        (Expr::Sequence { second, .. }, _) => whole(Rule::Seq, vec![expr(Part::Next, second)]),
        (Expr::While { .. }, _) => (Rule::While, of_loop(program, form)),
        (Expr::Set { target: site, .. }, _) => (Rule::Set, target(site).map(|name| vec![name])),
        (Expr::Compound { target: site, value, .. }, done) => {
            let (rule, operand) = match done {
                [] => (Rule::Modify, expr(Part::Right, value)),
                [old, ..] => (Rule::ModifyBy, left(old)),
            };
            (rule, target(site).map(|name| vec![name, op(), operand]))
        }
        (Expr::Field { name, .. }, _) => {
            whole(Rule::Field, vec![(Part::Name, Filling::Name(name))])
        }
        (Expr::Bind { .. } | Expr::Loop { .. }, []) => (Rule::Let, None),
        (Expr::SetField { .. }, []) => (Rule::Field, None),
        (Expr::Record { .. }, []) => (Rule::Record, None),
        (Expr::Quote { .. }, []) => (Rule::Quasiquote, None),
        (Expr::Block { .. }, _) => (Rule::RecOpen, None),
        (
            Expr::Bind { .. }
            | Expr::Loop { .. }
            | Expr::SetField { .. }
            | Expr::Record { .. }
            | Expr::Quote { .. },
            _,
        ) => (Rule::Next, None),
        // These forms never wait for a value.
        (
            Expr::Constant(_)
            | Expr::Variable(_)
            | Expr::Lambda(_)
            | Expr::Rec { .. }
            | Expr::DefineRec { .. }
            | Expr::Item { .. }
            | Expr::Datum { .. }
            | Expr::Location { .. }
            | Expr::Capture { .. }
            | Expr::Debug { .. }
            | Expr::Promise { .. }
            | Expr::Struct { .. }
            | Expr::Clause { .. }
            | Expr::Pattern { .. }
            | Expr::Raise,
            _,
        ) => (Rule::Start, None),
    }
}

fn of_loop(program: &Program, site: ExprId) -> Fillings {
    let Expr::While { condition, body } = program.tree[site] else { return None };
    Some(vec![(Part::Test, Filling::Expr(condition)), (Part::Body, Filling::Expr(body))])
}

/// The function that waits for its argument, and if it is a closure, the parts of that.
fn of_function(program: &Program, function: &Value) -> Vec<(Part, Filling)> {
    let mut fillings = vec![(Part::Function, Filling::Value(function.clone()))];
    if let Value::Closure(closure) = function {
        fillings.extend(Filling::of_lambda(program, closure.lambda));
        fillings.extend(closure.env.map(|env| (Part::Env, Filling::Env(env))));
    }
    fillings
}

impl Filling {
    /// `$code`, `$param` and `$body`.
    pub fn of_lambda(program: &Program, lambda: ExprId) -> [(Part, Filling); 3] {
        let body = program.tree.lambda(lambda).map_or(lambda, |code| code.body);
        [
            (Part::Code, Filling::Expr(lambda)),
            (Part::Param, Filling::Parameters(lambda)),
            (Part::Body, Filling::Expr(body)),
        ]
    }
}
