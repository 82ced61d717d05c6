//! Reads an `.odt` or an `.ods` file.

use super::numbering::{Level, Numbering};
use super::page::Page;
use super::parts::Parts;
use super::refusal::Refusal;
use super::sheet::{self, Workbook};
use super::xml::{Element, Node, Xml};

/// Elements whose text is no part of what the page shows. Deleted text is among the tracked changes.
const UNSHOWN: [&str; 8] =
    ["tracked-changes", "annotation", "note", "number", "title", "desc", "binary-data", "shapes"];

/// The most spaces that one element is taken to stand for, and the longest name of a style.
const MOST_SPACES: usize = 200;
const LONGEST_NAME: usize = 100;

struct Reader<'r, 'a> {
    parts: &'r mut Parts<'a>,
    page: Page,
    numbering: Numbering,
    /// The style of each list that is open.
    lists: Vec<String>,
    /// The number that goes before the next paragraph.
    label: Option<String>,
    open_paragraphs: usize,
}

pub fn read(parts: &mut Parts) -> Result<Page, Refusal> {
    if parts.optional("META-INF/manifest.xml")?.contains(":encryption-data") {
        return Err(Refusal::Encrypted);
    }
    let styles = parts.optional("styles.xml")?;
    let content = parts.needed("content.xml")?;
    let mut reader = Reader {
        parts,
        page: Page::default(),
        numbering: Numbering::default(),
        lists: Vec::new(),
        label: None,
        open_paragraphs: 0,
    };
    for part in [styles, content] {
        let mut xml = Xml::of(&part);
        let mut is_in_body = false;
        while let Some(element) = xml.next_element()? {
            match element.name() {
                "body" => is_in_body = true,
                "list-style" => reader.list_style(&element, &mut xml)?,
                "spreadsheet" => reader.workbook(&mut xml)?,
                "text" if is_in_body => xml.inside(|xml, node| reader.visit(xml, node))?,
                _ => {}
            }
        }
    }
    reader.page.has_picture = reader.parts.names().any(|name| name.starts_with("Pictures/"));
    Ok(reader.page)
}

impl Reader<'_, '_> {
    fn visit(&mut self, xml: &mut Xml, node: Node) -> Result<(), Refusal> {
        match node {
            Node::Open(element) => self.open(&element, xml)?,
            Node::Close(end) => self.close(end.name()),
            Node::Text(text) if self.open_paragraphs > 0 => {
                self.page.write(&text.replace(['\n', '\t'], " "));
            }
            Node::Text(_) => {}
        }
        Ok(())
    }

    fn open(&mut self, element: &Element, xml: &mut Xml) -> Result<(), Refusal> {
        match element.name() {
            name if UNSHOWN.contains(&name) => xml.skip()?,
            "p" | "h" => {
                self.page.end_line();
                self.page.write(&self.label.take().unwrap_or_default());
                self.open_paragraphs += 1;
            }
            "s" => self.page.write(&" ".repeat(element.number("c").unwrap_or(1).min(MOST_SPACES))),
            "tab" => self.page.write("\t"),
            "line-break" => self.page.write("\n"),
            "table-row" => self.page.end_row(),
            "table-cell" | "covered-table-cell" => self.page.start_cell(),
            "list" => self.open_list(element),
            "list-item" => {
                let Some(list) = self.lists.last() else { return Ok(()) };
                let depth = self.lists.len() - 1;
                if let Some(number) = element.number("start-value") {
                    self.numbering.restart(list, depth, Some(number));
                }
                self.label = self.numbering.label(list, depth);
            }
            "object" => self.equation(element)?,
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str) {
        match name {
            "p" | "h" => {
                self.page.write("\n");
                self.open_paragraphs = self.open_paragraphs.saturating_sub(1);
            }
            "table-row" => self.page.end_row(),
            "list" => _ = self.lists.pop(),
            _ => {}
        }
    }

    fn open_list(&mut self, list: &Element) {
        let own = list.attribute("style-name").filter(|name| name.len() <= LONGEST_NAME);
        let style = own.or(self.lists.last().cloned()).unwrap_or_default();
        let goes_on = list.attribute("continue-list").is_some()
            || list.attribute("continue-numbering").is_some_and(|it| it == "true");
        if !goes_on {
            self.numbering.restart(&style, self.lists.len(), None);
        }
        self.lists.push(style);
    }

    fn list_style(&mut self, style: &Element, xml: &mut Xml) -> Result<(), Refusal> {
        let name = style.attribute("name").filter(|name| name.len() <= LONGEST_NAME);
        xml.inside(|_, node| {
            if let (Node::Open(level), Some(name)) = (node, &name)
                && level.attribute("num-format").is_some_and(|format| format == "1")
            {
                let [prefix, suffix] =
                    ["num-prefix", "num-suffix"].map(|it| level.attribute(it).unwrap_or_default());
                let label = Some(format!("{prefix}%{suffix}")).filter(|it| Level::is_label(it));
                let depth = level.number::<usize>("level").unwrap_or(1).saturating_sub(1);
                let first = level.number("start-value").unwrap_or(1);
                self.numbering.levels.insert((name.clone(), depth), Level { label, first });
            }
            Ok(())
        })
    }

    /// An equation is a document of its own, in MathML.
    fn equation(&mut self, object: &Element) -> Result<(), Refusal> {
        let folder = object.attribute("href").unwrap_or_default();
        let math =
            self.parts.optional(&format!("{}/content.xml", folder.trim_start_matches("./")))?;
        let mut xml = Xml::of(&math);
        let mut is_after_word = false;
        while let Some(element) = xml.next_element()? {
            match element.name() {
                "mi" | "mn" | "mo" | "mtext" => {
                    let text = xml.text()?;
                    // A subscript joins its letter, but two words stay apart.
                    let is_word = text.starts_with(|it: char| it.is_ascii_alphabetic());
                    self.page.write(if is_word && is_after_word { " " } else { "" });
                    self.page.write(&text);
                    is_after_word = text.ends_with(|it: char| it.is_ascii_alphanumeric());
                }
                "mspace" => self.page.write(" "),
                _ => {}
            }
        }
        Ok(())
    }

    fn workbook(&mut self, xml: &mut Xml) -> Result<(), Refusal> {
        let mut workbook = Workbook::default();
        let (mut column, mut rows) = (0_u64, 1);
        xml.inside(|xml, node| match node {
            Node::Open(element) => match element.name() {
                name if UNSHOWN.contains(&name) => xml.skip(),
                "table" => workbook.start_sheet(element.attribute("name").unwrap_or_default()),
                "table-row" => {
                    (column, rows) = (0, element.number("number-rows-repeated").unwrap_or(1));
                    Ok(())
                }
                "table-cell" | "covered-table-cell" => {
                    let count = element.number("number-columns-repeated").unwrap_or(1);
                    let first = column;
                    column = column.saturating_add(count);
                    workbook.fill(first, count, &self.cell(&element, xml)?)
                }
                _ => Ok(()),
            },
            Node::Close(end) if end.name() == "table-row" => workbook.end_row(rows),
            _ => Ok(()),
        })?;
        workbook.write_on(&mut self.page)
    }

    /// The text of the spreadsheet's `cell` that has just opened. What it shows may be rounded.
    fn cell(&mut self, cell: &Element, xml: &mut Xml) -> Result<String, Refusal> {
        xml.inside(|xml, node| self.visit(xml, node))?;
        let shown = std::mem::take(&mut self.page).text()?;
        let formula = cell.attribute("formula").unwrap_or_default();
        let typed = formula.split_once('=').and_then(|(_, formula)| sheet::typed_text(formula));
        let stored = match cell.attribute("value-type").as_deref() {
            Some("float") => cell.attribute("value").map(|value| sheet::number(&value)),
            Some("boolean") => cell.attribute("boolean-value").map(|value| value.to_uppercase()),
            Some("date") => cell.attribute("date-value"),
            _ => None,
        };
        Ok(typed.map(str::to_owned).or(stored).unwrap_or(shown))
    }
}
