//! Reads a `.docx` file.

use rustc_hash::FxHashMap;

use super::numbering::{Level, Numbering};
use super::page::Page;
use super::parts::Parts;
use super::refusal::Refusal;
use super::xml::{Element, Node, Xml};

/// What Word inserts from the fonts Symbol and Wingdings, by the last byte of its code.
const SYMBOL: &[(u8, &str)] = &[
    (0x65, "ε"),
    (0x6b, "κ"),
    (0x6c, "λ"),
    (0x72, "ρ"),
    (0x73, "σ"),
    (0xa2, "′"),
    (0xae, "→"),
    (0xb4, "×"),
    (0xb7, "•"),
    (0xbc, "…"),
    (0xc6, "∅"),
    (0xde, "⇒"),
    (0xe1, "⟨"),
    (0xf1, "⟩"),
];
const WINGDINGS: &[(u8, &str)] = &[
    (0x4a, ":)"),
    (0x4b, ":|"),
    (0x4c, ":("),
    (0x6e, "■"),
    (0x6f, "□"),
    (0xa1, "○"),
    (0xa8, "□"),
    (0xdf, "<-"),
    (0xe0, "→"),
    (0xe7, "<="),
    (0xe8, "⇒"),
];

struct Reader {
    page: Page,
    numbering: Numbering,
    /// Whether the end of this paragraph has been deleted, so that the next one joins it.
    is_end_deleted: bool,
    /// For each element that is open, how it is punctuated if it is a bracket of an equation.
    open: Vec<Option<Brackets>>,
}

struct Brackets {
    /// What comes before the next item.
    lead: String,
    separator: String,
    closer: String,
}

pub fn read(parts: &mut Parts) -> Result<Page, Refusal> {
    let mut reader = Reader {
        page: Page::default(),
        numbering: numbering(&parts.optional("word/numbering.xml")?)?,
        is_end_deleted: false,
        open: Vec::new(),
    };
    // Word for the web may call it `document2.xml`.
    let main = parts.names().find(|it| it.starts_with("word/document") && it.ends_with(".xml"));
    let main = main.ok_or(Refusal::Damaged)?.to_owned();
    let document = parts.needed(&main)?;
    let mut xml = Xml::of(&document);
    while let Some(node) = xml.next()? {
        match node {
            Node::Open(element) => reader.open(&element, &mut xml)?,
            Node::Close(end) => reader.close(end.name()),
            Node::Text(_) => {}
        }
    }
    Ok(reader.page)
}

impl Reader {
    fn open(&mut self, element: &Element, xml: &mut Xml) -> Result<(), Refusal> {
        let page = &mut self.page;
        match element.name() {
            // A fallback repeats the text before it, for older programs.
            "del" | "moveFrom" | "Fallback" | "tcPrChange" => return xml.skip(),
            "t" => return xml.text().map(|text| page.write(&text)),
            "pPr" => return self.paragraph_properties(xml),
            "dPr" => return self.bracket_properties(xml),
            "tab" | "ptab" => page.write("\t"),
            "br" | "cr" => page.write("\n"),
            "noBreakHyphen" => page.write("-"),
            "sym" => page.write(symbol(element).unwrap_or("\u{fffd}")),
            "tr" => page.end_row(),
            "tc" => page.start_cell(),
            "gridSpan" => page.span(element.number("val").unwrap_or(1)),
            "txbxContent" => page.end_line(),
            "blip" | "imagedata" | "contentPart" => page.has_picture = true,
            "den" => page.write("/"),
            "e" => {
                if let Some(Some(brackets)) = self.open.last_mut() {
                    page.write(&brackets.lead);
                    brackets.lead.clone_from(&brackets.separator);
                }
            }
            _ => {}
        }
        self.open.push((element.name() == "d").then(|| Brackets {
            lead: "(".to_owned(),
            separator: "|".to_owned(),
            closer: ")".to_owned(),
        }));
        Ok(())
    }

    fn close(&mut self, name: &str) {
        if let Some(Some(brackets)) = self.open.pop() {
            self.page.write(&brackets.closer);
        }
        match name {
            "p" if !std::mem::take(&mut self.is_end_deleted) => self.page.write("\n"),
            "tr" => self.page.end_row(),
            _ => {}
        }
    }

    fn paragraph_properties(&mut self, xml: &mut Xml) -> Result<(), Refusal> {
        let mut list = None;
        let mut depth = 0;
        xml.inside(|xml, node| {
            let Node::Open(element) = node else { return Ok(()) };
            match element.name() {
                "numId" => list = element.attribute("val"),
                "ilvl" => depth = element.number::<u8>("val").map_or(0, usize::from),
                "del" | "moveFrom" => self.is_end_deleted = true,
                "pPrChange" => xml.skip()?,
                _ => {}
            }
            Ok(())
        })?;
        let label =
            list.filter(|_| !self.is_end_deleted).and_then(|it| self.numbering.label(&it, depth));
        self.page.write(&label.unwrap_or_default());
        Ok(())
    }

    fn bracket_properties(&mut self, xml: &mut Xml) -> Result<(), Refusal> {
        xml.inside(|_, node| {
            if let (Node::Open(element), Some(Some(brackets))) = (node, self.open.last_mut()) {
                let mark = element.attribute("val").unwrap_or_default().chars().take(1).collect();
                match element.name() {
                    "begChr" => brackets.lead = mark,
                    "sepChr" => brackets.separator = mark,
                    "endChr" => brackets.closer = mark,
                    _ => {}
                }
            }
            Ok(())
        })
    }
}

fn symbol(element: &Element) -> Option<&'static str> {
    let [_, code] = u16::from_str_radix(&element.attribute("char")?, 16).ok()?.to_be_bytes();
    let font = match element.attribute("font")?.as_str() {
        "Symbol" => SYMBOL,
        "Wingdings" => WINGDINGS,
        _ => return None,
    };
    font.iter().find(|&&(own, _)| own == code).map(|&(_, text)| text)
}

/// Word defines kinds of list, and then each list as one of a kind, perhaps with another start.
fn numbering(definitions: &str) -> Result<Numbering, Refusal> {
    let mut kinds: FxHashMap<u16, [Level; 9]> = FxHashMap::default();
    let mut numbering = Numbering::default();
    let mut xml = Xml::of(definitions);
    let (mut kind, mut list, mut depth, mut is_decimal) = (0, None, 0, false);
    while let Some(element) = xml.next_element()? {
        let level = match list {
            None => kinds.entry(kind).or_default().get_mut(depth),
            Some(list) => numbering.levels.get_mut(&(u16::to_string(&list), depth)),
        };
        match (element.name(), level) {
            ("abstractNum", _) => {
                (kind, list) = (element.number("abstractNumId").unwrap_or(0), None)
            }
            ("num", _) => list = Some(element.number("numId").unwrap_or(0)),
            ("lvl" | "lvlOverride", _) => depth = element.number("ilvl").unwrap_or(0),
            ("numFmt", _) => {
                is_decimal = element.attribute("val").is_some_and(|it| it == "decimal")
            }
            ("start" | "startOverride", Some(level)) => {
                level.first = element.number("val").unwrap_or(1);
            }
            ("lvlText", Some(level)) => {
                let own = format!("%{}", depth + 1);
                let label = element.attribute("val").map(|label| label.replace(&own, "%"));
                level.label = label.filter(|it| is_decimal && Level::is_label(it));
            }
            ("abstractNumId", _) => {
                let levels = element.number("val").and_then(|kind| kinds.get(&kind));
                for (depth, level) in levels.into_iter().flatten().enumerate() {
                    numbering.levels.insert((list.unwrap_or(0).to_string(), depth), level.clone());
                }
            }
            _ => {}
        }
    }
    Ok(numbering)
}
