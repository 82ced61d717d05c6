//! Functions, and the definitions of a body or of the top level.

use super::forms::Form;
use super::lower::{Lowering, Node, Rule, is_name};
use crate::error::{Error, Hint, Remedy};
use crate::languages::lambda::LAMBDA;
use crate::languages::parse::Lowered;
use crate::machine::Expr;
use crate::syntax::{ExprId, Lambda, Span};

/// An item of a block: the name that it defines if any, its expression, and the word of its definition.
pub type Item<'n> = (Option<&'n Node<'n>>, ExprId, &'n str);

impl Lowering<'_> {
    /// Returns `forms`, with each `begin` replaced by the forms inside it.
    pub fn spliced<'n>(
        &self,
        forms: impl DoubleEndedIterator<Item = &'n Node<'n>>,
    ) -> Vec<&'n Node<'n>> {
        let mut spliced = Vec::new();
        let mut pending: Vec<&Node> = forms.rev().collect();
        while let Some(form) = pending.pop() {
            match self.form_of(form) {
                Some(Form::Begin) => pending.extend(form.parts[1..].iter().rev()),
                _ => spliced.push(form),
            }
        }
        spliced
    }

    /// The name that `form` defines, if it is a definition and has one.
    pub fn defined_name<'n>(&self, form: &'n Node<'n>) -> Option<&'n Node<'n>> {
        let target = form.parts.get(1).filter(|_| self.form_of(form) == Some(Form::Define))?;
        let inner =
            |header: &&'n Node<'n>| header.parts.first().filter(|_| header.rule == Rule::list);
        std::iter::successors(Some(target), inner).last().filter(|name| is_name(name))
    }

    pub fn top_level(&mut self, form: &Node) -> Lowered {
        match self.form_of(form) {
            Some(Form::Begin) => {
                let parts = form.parts[1..].iter().map(|part| self.top_level(part));
                let parts: Vec<ExprId> = parts.collect::<Result<_, _>>()?;
                Ok(self.sequence(&parts, form.span))
            }
            Some(Form::Define) => {
                let name = self.defined_name(form).ok_or_else(|| self.misshapen(form))?;
                self.enter(name.text);
                let value = self.definition(form)?;
                let name = self.builder.binder(name);
                let definition = self.builder.definition(name, value);
                Ok(self.add(definition, form.parts[0].text, form.span))
            }
            Some(Form::Struct) => self.structure(form),
            _ => self.expr(form),
        }
    }

    /// The value that a definition gives its name.
    fn definition(&mut self, form: &Node) -> Lowered {
        match &form.parts[..] {
            [word, name, value] if is_name(name) && word.text != "deffun" => self.expr(value),
            [word, header, body @ ..]
                if header.rule == Rule::list && !body.is_empty() && word.text != "defvar" =>
            {
                // `((f a) b)` takes `a` first.
                let mut headers: Vec<&Node> =
                    std::iter::successors(Some(header), |header| header.parts.first()).collect();
                headers.pop();
                self.curried(&headers, form, body)
            }
            _ => Err(self.misshapen(form)),
        }
    }

    fn curried(&mut self, headers: &[&Node], form: &Node, body: &[Node]) -> Lowered {
        let Some((first, later)) = headers.split_last() else { return self.body(body, form) };
        let function = self.function(&first.parts[1..], false, "lambda", form, |this| {
            this.curried(later, form, body)
        })?;
        Ok(self.builder.merged(function))
    }

    /// A function with `parameters` as they are written, where a `.` comes before a rest parameter.
    pub fn function(
        &mut self,
        parameters: &[Node],
        is_all_rest: bool,
        word: &str,
        form: &Node,
        body: impl FnOnce(&mut Self) -> Lowered,
    ) -> Lowered {
        let (names, has_rest): (Vec<&Node>, bool) = match parameters {
            [firsts @ .., dot, rest] if dot.text == "." => {
                (firsts.iter().chain([rest]).collect(), true)
            }
            _ => (parameters.iter().collect(), is_all_rest),
        };
        let is_optional = |it: &&&Node| {
            it.text.starts_with("#:")
                || (it.rule == Rule::list && it.text.starts_with('[') && it.parts.len() > 1)
        };
        if let Some(parameter) = names.iter().find(is_optional) {
            let message = "parameters with a default, a keyword or a type are not supported";
            let error = self.builder.unsupported(parameter.span, message);
            return Err(error.hint("make it a plain parameter, and pass it in every call"));
        }
        if !names.iter().all(|name| is_name(name)) {
            return Err(self.misshapen(form));
        }
        if let (true, [name]) = (is_all_rest, &names[..])
            && name.text.ends_with('.')
        {
            let advice =
                Hint::naming("", Remedy::TitledLanguage(LAMBDA.choice()), " writes `λx. e`");
            let message =
                advice.with_prefix("in Scheme, the dot is part of this parameter's name; ");
            self.builder.warn(name.span, message);
        }
        self.lambda(&names, has_rest, word, form.span, body)
    }

    pub fn lambda(
        &mut self,
        names: &[&Node],
        has_rest: bool,
        word: &str,
        span: Span,
        body: impl FnOnce(&mut Self) -> Lowered,
    ) -> Lowered {
        self.functions_entered += 1;
        let body = self.with_names(names, body)?;
        self.functions_entered -= 1;
        let parameters = self.builder.binders(names.iter().copied());
        Ok(self.add(Expr::Lambda(Lambda { parameters, body, has_rest }), word, span))
    }

    /// The body of `owner`: expressions and definitions, which end in an expression.
    pub fn body(&mut self, forms: &[Node], owner: &Node) -> Lowered {
        // A `begin` may hold definitions. If it is the last form and has none, it stays as it is.
        let (last, firsts) = forms.split_last().ok_or_else(|| self.misshapen(owner))?;
        let span = forms[0].span.to(last.span);
        let mut spliced = self.spliced(firsts.iter());
        let mut inside = last.parts.iter().filter(|_| self.form_of(last) == Some(Form::Begin));
        match inside.any(|form| self.form_of(form) == Some(Form::Define)) {
            true => spliced.extend(&last.parts[1..]),
            false => spliced.push(last),
        }
        let Some(end) = spliced.iter().rposition(|form| self.form_of(form) == Some(Form::Define))
        else {
            let parts = self.each(forms)?;
            return Ok(self.statements(&parts, span));
        };
        let (items, rest) = spliced.split_at(end + 1);
        let Some(start) = rest.first().map(|first| first.span) else {
            let error = self.builder.error(last.span, "a body cannot end in a definition");
            return Err(error.hint("put the expression that gives its value last"));
        };
        let names: Vec<&Node> = items.iter().filter_map(|item| self.defined_name(item)).collect();
        let block = self.with_names(&names, |this| {
            let items = items.iter().map(|item| this.item(item)).collect::<Result<_, _>>()?;
            let parts = this.each(rest.iter().copied())?;
            let body = this.statements(&parts, start.to(span));
            Ok(this.block(&names, items, body))
        })?;
        let block = self.add(block, "define", span);
        Ok(self.builder.merged(block))
    }

    fn statements(&mut self, parts: &[ExprId], span: Span) -> ExprId {
        let whole = self.sequence(parts, span);
        if parts.len() > 1 { self.builder.merged(whole) } else { whole }
    }

    pub fn item<'n>(&mut self, form: &'n Node<'n>) -> Result<Item<'n>, Error> {
        if self.form_of(form) != Some(Form::Define) {
            return Ok((None, self.expr(form)?, ""));
        }
        let name = self.defined_name(form).ok_or_else(|| self.misshapen(form))?;
        Ok((Some(name), self.definition(form)?, form.parts[0].text))
    }

    /// Items that all define functions are bound in one step. Any others are evaluated in turn.
    pub fn block(&mut self, names: &[&Node], items: Vec<Item>, body: ExprId) -> Expr {
        let names = self.builder.binders(names.iter().copied());
        let tree = &mut self.builder.tree;
        if items.iter().all(|&(name, value, _)| name.is_some() && tree.lambda(value).is_some()) {
            let functions: Vec<ExprId> = items.iter().map(|&(_, function, _)| function).collect();
            for &(_, function, word) in &items {
                tree.spelling_mut(function).alternate = matches!(word, "deffun" | "defvar");
            }
            return Expr::Rec { names, functions: tree.add_list(&functions), body };
        }
        let item = |(name, value, word): Item| {
            let Some(name) = name else { return value };
            let target = self.builder.variable(name);
            let span = name.span.to(self.builder.tree.span(value));
            self.add(Expr::Item { target, value }, word, span)
        };
        let items: Vec<ExprId> = items.into_iter().map(item).collect();
        Expr::Block { names, items: self.builder.tree.add_list(&items), body }
    }
}
