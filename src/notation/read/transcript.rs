//! The text of one configuration: all in one piece, or in the columns of a table.

use std::cell::OnceCell;
use std::rc::Rc;

use super::Reader;
use super::syntax::Sort;
use super::syntax::tokens::Tokens;
use super::written::{Filled, Gap, Key, Node, Place, Reading, Written};
use crate::error::Error;
use crate::notation::definition::Part;

#[derive(Default)]
pub struct Transcript {
    pub whole: Option<Place>,
    /// Whether a table says that the control is an expression, or that it is a value.
    pub is_eval: Option<bool>,
    pub control: Option<Place>,
    pub env: Option<Place>,
    pub k: Option<Place>,
    pub store: Option<Place>,
    /// What it says as `[k, v]`, and as `⟨e, env, k⟩`. Some notations write the two alike.
    readings: [OnceCell<Result<Rc<Reading>, Error>>; 2],
}

impl Transcript {
    pub fn of_whole(configuration: Place) -> Transcript {
        Transcript { whole: Some(configuration), ..Transcript::default() }
    }

    pub fn places(&self) -> impl Iterator<Item = &Place> {
        [&self.whole, &self.control, &self.env, &self.k, &self.store].into_iter().flatten()
    }

    pub fn is_empty(&self) -> bool {
        self.places().next().is_none()
    }
}

impl Reader {
    /// Whether `transcript` is a configuration of either form.
    pub fn can_read(&mut self, transcript: &Transcript) -> bool {
        [true, false].into_iter().any(|is_eval| self.reading(transcript, is_eval).is_ok())
    }

    /// Whether `text` is a value, and not just a word.
    pub fn is_value(&mut self, text: &Place) -> bool {
        let value = self.parse(text, |parser| parser.all(Sort::VALUE));
        value.is_ok_and(|value| match &self.page[value] {
            Written::Name(name) => self.code.is_defined(name),
            other => !matches!(other, Written::Unknown(..)),
        })
    }

    /// Whether `text` is a function's code, with no environment.
    pub fn is_lambda(&mut self, text: &str) -> bool {
        self.code.written_lambda(text).is_some()
    }

    /// What `transcript` says, if its control `is_eval`uated, or else if that is a value.
    pub(super) fn reading(
        &mut self,
        transcript: &Transcript,
        is_eval: bool,
    ) -> Result<Rc<Reading>, Error> {
        let read = || self.new_reading(transcript, is_eval).map(Rc::new);
        transcript.readings[usize::from(is_eval)].get_or_init(read).clone()
    }

    fn new_reading(&mut self, transcript: &Transcript, is_eval: bool) -> Result<Reading, Error> {
        if transcript.is_eval == Some(!is_eval) {
            return Err(Error::input("this is a configuration of the other form"));
        }
        let mut reading = match &transcript.whole {
            Some(whole) if is_eval => self.parse(whole, |parser| parser.evaluation())?,
            Some(whole) => self.parse(whole, |parser| parser.application())?,
            None => Reading { key: Key::Any, parts: Vec::new() },
        };
        if let Some(control) = &transcript.control {
            reading.parts.push(self.control(control, transcript.env.as_ref(), is_eval)?);
        }
        let env = transcript.env.clone().filter(|_| is_eval);
        let [k, stack] = self.k_and_stack(transcript.k.as_ref());
        let store = transcript.store.clone();
        let columns = [
            (Part::Env, Sort::Env, env),
            (Part::K, Sort::K, k),
            (Part::Stack, Sort::Stack, stack),
            (Part::Store, Sort::Store, store),
        ];
        for (part, sort, text) in columns {
            let Some(text) = text else { continue };
            reading.parts.push((part, Filled::Node(self.parse(&text, |parser| parser.all(sort))?)));
        }
        Ok(reading)
    }

    fn control(
        &mut self,
        text: &Place,
        env: Option<&Place>,
        is_eval: bool,
    ) -> Result<(Part, Filled), Error> {
        if is_eval {
            let refusal = || text.locate(Error::input("this is not an expression"));
            return Ok((
                Part::Expr,
                Filled::Expr(self.code.expression(text.text()).ok_or_else(refusal)?),
            ));
        }
        let value = match self.closure_in_columns(text, env) {
            Some(closure) => closure,
            None => self.parse(text, |parser| parser.control_value())?,
        };
        Ok((Part::Value, Filled::Node(value)))
    }

    /// A notation may put a closure's code in the control, and its environment beside that.
    fn closure_in_columns(&mut self, code: &Place, env: Option<&Place>) -> Option<Node> {
        self.notation.state.apply_closure.as_ref()?;
        let lambda = self.code.written_lambda(code.text())?;
        let env = match env {
            _ if self.code.is_dynamic() => None,
            Some(env) => Some(self.parse(env, |parser| parser.all(Sort::Env)).ok()?),
            None => Some(self.page.add_unknown(Gap::Blank, code.clone())),
        };
        Some(self.page.add(Written::Closure { lambda, env }, code.clone()))
    }

    /// The column of the continuation has the stack too, after a `||` that is in no brackets.
    fn k_and_stack(&self, column: Option<&Place>) -> [Option<Place>; 2] {
        let split = column.filter(|_| self.notation.has_stack()).and_then(|column| {
            let tokens = Tokens::of(column.text(), true);
            let mut items = std::iter::successors(Some(0), |&at| tokens.after_item(at));
            let mut depth = 0_isize;
            let bars = items.find(|&at| {
                depth += isize::from(matches!(tokens.get(at), "⟨" | "<"))
                    - isize::from(matches!(tokens.get(at), "⟩" | ">"));
                depth <= 0 && tokens.after(at, &["|", "|"]).is_some()
            })?;
            Some(
                [0..bars, bars + 2..tokens.end()]
                    .map(|part| Some(column.within(tokens.bytes(part)))),
            )
        });
        split.unwrap_or([column.cloned(), None])
    }
}
