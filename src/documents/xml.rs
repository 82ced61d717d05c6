//! XML as a stream of elements and text. Names come without their prefixes.

use std::borrow::Cow;
use std::str::FromStr;

use quick_xml::escape::{resolve_predefined_entity, unescape};
use quick_xml::events::{BytesEnd, BytesStart, Event};

use super::refusal::{MOST_DEPTH, Refusal};

pub struct Xml<'x> {
    reader: quick_xml::Reader<&'x [u8]>,
    depth: usize,
}

pub enum Node<'x> {
    Open(Element<'x>),
    Close(End<'x>),
    Text(Cow<'x, str>),
}

pub struct Element<'x>(BytesStart<'x>);

pub struct End<'x>(BytesEnd<'x>);

impl<'x> Xml<'x> {
    pub fn of(text: &'x str) -> Xml<'x> {
        let mut reader = quick_xml::Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        Xml { reader, depth: 0 }
    }

    pub fn next(&mut self) -> Result<Option<Node<'x>>, Refusal> {
        loop {
            return Ok(Some(match self.reader.read_event().map_err(|_| Refusal::Damaged)? {
                Event::Start(_) if self.depth == MOST_DEPTH => return Err(Refusal::TooDeep),
                Event::Start(start) => {
                    self.depth += 1;
                    Node::Open(Element(start))
                }
                Event::End(end) => {
                    self.depth = self.depth.saturating_sub(1);
                    Node::Close(End(end))
                }
                Event::Text(text) => Node::Text(text.xml10_content()),
                Event::CData(text) => Node::Text(text.xml10_content()),
                Event::GeneralRef(reference) => Node::Text(match reference.resolve_char_ref() {
                    Ok(Some(character)) => character.to_string().into(),
                    _ => resolve_predefined_entity(&reference).ok_or(Refusal::Damaged)?.into(),
                }),
                // No office program writes one, and its entities could grow without end.
                Event::DocType(_) => return Err(Refusal::DeclaresEntities),
                Event::Eof if self.depth > 0 => return Err(Refusal::Damaged),
                Event::Eof => return Ok(None),
                Event::Empty(_) | Event::Comment(_) | Event::Decl(_) | Event::PI(_) => continue,
            }));
        }
    }

    /// The next element that opens, at any depth.
    pub fn next_element(&mut self) -> Result<Option<Element<'x>>, Refusal> {
        while let Some(node) = self.next()? {
            if let Node::Open(element) = node {
                return Ok(Some(element));
            }
        }
        Ok(None)
    }

    /// Gives `visit` each node inside the element that has just opened, and goes past its end.
    pub fn inside(
        &mut self,
        mut visit: impl FnMut(&mut Self, Node<'x>) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        let depth = self.depth;
        while let Some(node) = self.next()?.filter(|_| self.depth >= depth) {
            visit(self, node)?;
        }
        Ok(())
    }

    /// Goes past the element that has just opened.
    pub fn skip(&mut self) -> Result<(), Refusal> {
        self.inside(|_, _| Ok(()))
    }

    /// All the text inside the element that has just opened.
    pub fn text(&mut self) -> Result<String, Refusal> {
        let mut all = String::new();
        self.inside(|_, node| {
            if let Node::Text(text) = node {
                all += &text;
            }
            Ok(())
        })?;
        Ok(all)
    }
}

impl Element<'_> {
    pub fn name(&self) -> &str {
        without_prefix(self.0.name().0)
    }

    pub fn attribute(&self, name: &str) -> Option<String> {
        let mut attributes = self.0.attributes();
        let mut readable = attributes.with_checks(false).map_while(Result::ok);
        let attribute = readable.find(|it| without_prefix(it.key.0) == name)?;
        Some(unescape(&attribute.value).ok()?.into_owned())
    }

    pub fn number<N: FromStr>(&self, name: &str) -> Option<N> {
        self.attribute(name)?.parse().ok()
    }
}

impl End<'_> {
    pub fn name(&self) -> &str {
        without_prefix(self.0.name().0)
    }
}

fn without_prefix(name: &str) -> &str {
    name.split_once(':').map_or(name, |(_, local)| local)
}
