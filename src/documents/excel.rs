//! Reads an `.xlsx` file.

use rustc_hash::FxHashMap;

use super::page::{BYTES_PER_CELL, Page};
use super::parts::Parts;
use super::refusal::{MOST_TEXT_BYTES, Refusal};
use super::sheet::{self, Workbook};
use super::xml::{Element, Node, Xml};

/// The built-in number formats that show a date.
const DATE_FORMATS: [u32; 5] = [14, 15, 16, 17, 22];

/// What the cells of every sheet refer to.
struct Shared {
    strings: Vec<String>,
    /// Whether each style shows a number as a date.
    date_styles: Vec<bool>,
    counts_from_1904: bool,
}

pub fn read(parts: &mut Parts) -> Result<Page, Refusal> {
    let paths = paths(&parts.needed("xl/_rels/workbook.xml.rels")?)?;
    let mut shared = Shared {
        strings: strings(&parts.optional("xl/sharedStrings.xml")?)?,
        date_styles: date_styles(&parts.optional("xl/styles.xml")?)?,
        counts_from_1904: false,
    };
    let mut workbook = Workbook::default();
    let contents = parts.needed("xl/workbook.xml")?;
    let mut xml = Xml::of(&contents);
    while let Some(element) = xml.next_element()? {
        match element.name() {
            "workbookPr" => {
                shared.counts_from_1904 =
                    matches!(element.attribute("date1904").as_deref(), Some("1" | "true"));
            }
            "sheet" => {
                let path = element.attribute("id").and_then(|id| paths.get(&id));
                workbook.start_sheet(element.attribute("name").unwrap_or_default())?;
                read_sheet(&parts.needed(path.ok_or(Refusal::Damaged)?)?, &shared, &mut workbook)?;
            }
            _ => {}
        }
    }
    let mut page = Page::default();
    page.has_picture = parts.names().any(|name| name.starts_with("xl/media/"));
    workbook.write_on(&mut page)?;
    Ok(page)
}

/// The part that each id stands for.
fn paths(relationships: &str) -> Result<FxHashMap<String, String>, Refusal> {
    let mut paths = FxHashMap::default();
    let mut xml = Xml::of(relationships);
    while let Some(element) = xml.next_element()? {
        let path = element.attribute("Target").map(|target| match target.strip_prefix('/') {
            Some(from_root) => from_root.to_owned(),
            None => format!("xl/{target}"),
        });
        paths.extend(element.attribute("Id").zip(path));
    }
    Ok(paths)
}

fn strings(table: &str) -> Result<Vec<String>, Refusal> {
    let mut strings = Vec::new();
    let mut xml = Xml::of(table);
    while let Some(element) = xml.next_element()? {
        if strings.len() * BYTES_PER_CELL > MOST_TEXT_BYTES {
            return Err(Refusal::TooMuchText);
        } else if element.name() == "si" {
            strings.push(string(&mut xml)?);
        }
    }
    Ok(strings)
}

/// The text of the string that has just opened, without any guide to its pronunciation.
fn string(xml: &mut Xml) -> Result<String, Refusal> {
    let mut text = String::new();
    xml.inside(|xml, node| match node {
        Node::Open(element) if element.name() == "t" => xml.text().map(|run| text += &run),
        Node::Open(element) if element.name() == "rPh" => xml.skip(),
        _ => Ok(()),
    })?;
    Ok(unescaped(&text))
}

/// Excel writes a character that XML lacks as `_x000D_`.
fn unescaped(text: &str) -> String {
    let mut plain = String::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once("_x") {
        let escape = after.split_at_checked(4).and_then(|(code, after)| {
            Some((char::from_u32(u32::from_str_radix(code, 16).ok()?)?, after.strip_prefix('_')?))
        });
        plain += before;
        plain += &escape.map_or("_x".to_owned(), |(character, _)| character.to_string());
        rest = escape.map_or(after, |(_, after)| after);
    }
    plain + rest
}

fn date_styles(styles: &str) -> Result<Vec<bool>, Refusal> {
    let mut is_date = FxHashMap::from_iter(DATE_FORMATS.map(|id| (id, true)));
    let mut date_styles = Vec::new();
    let mut xml = Xml::of(styles);
    while let Some(element) = xml.next_element()? {
        let id = element.number("numFmtId").unwrap_or(0);
        match element.name() {
            "numFmt" => {
                let code = element.attribute("formatCode").unwrap_or_default().to_lowercase();
                is_date.insert(id, code.contains('m') && code.contains(['d', 'y']));
            }
            "cellStyleXfs" => xml.skip()?,
            "xf" => date_styles.push(is_date.get(&id) == Some(&true)),
            _ => {}
        }
    }
    Ok(date_styles)
}

fn read_sheet(sheet: &str, shared: &Shared, workbook: &mut Workbook) -> Result<(), Refusal> {
    let mut xml = Xml::of(sheet);
    let mut column = 0;
    while let Some(node) = xml.next()? {
        match node {
            Node::Open(cell) if cell.name() == "c" => {
                column = cell.attribute("r").map_or(0, |it| column_of(&it)).max(column + 1);
                workbook.fill(column, 1, &shared.cell(&cell, &mut xml)?)?;
            }
            Node::Close(end) if end.name() == "row" => {
                workbook.end_row(1)?;
                column = 0;
            }
            _ => {}
        }
    }
    Ok(())
}

/// The column of a reference such as `AB7`, where `A` is 1.
fn column_of(reference: &str) -> u64 {
    let letters = reference.bytes().take_while(u8::is_ascii_uppercase).take(3);
    letters.fold(0, |column, letter| 26 * column + u64::from(letter - b'A') + 1)
}

impl Shared {
    /// The text of the `cell` that has just opened.
    fn cell(&self, cell: &Element, xml: &mut Xml) -> Result<String, Refusal> {
        let mut value = String::new();
        let mut formula = String::new();
        xml.inside(|xml, node| {
            let Node::Open(element) = node else { return Ok(()) };
            match element.name() {
                "v" => value = xml.text()?,
                "is" => value = string(xml)?,
                "f" => formula = xml.text()?,
                _ => {}
            }
            Ok(())
        })?;
        if let Some(typed) = sheet::typed_text(&formula) {
            return Ok(typed.to_owned());
        }
        let is_date =
            cell.number("s").and_then(|it: usize| self.date_styles.get(it)) == Some(&true);
        Ok(match cell.attribute("t").as_deref() {
            _ if value.is_empty() => value,
            Some("s") => {
                let string = value.trim().parse().ok().and_then(|it: usize| self.strings.get(it));
                string.ok_or(Refusal::Damaged)?.clone()
            }
            Some("b") => if value == "0" { "FALSE" } else { "TRUE" }.to_owned(),
            None | Some("n") if is_date => self.date(&value).unwrap_or(value),
            None | Some("n") => sheet::number(&value),
            Some(_) => value,
        })
    }

    /// A date is stored as a count of days. This gives it as `2027-01-02`.
    fn date(&self, stored: &str) -> Option<String> {
        // Days and years are counted from 1 March of the year 0, so that a leap day comes last.
        let first_day = if self.counts_from_1904 { 695_361 } else { 693_899 };
        let days = first_day + u64::from(stored.parse::<u32>().ok()?);
        let centuries = (4 * days + 3) / 146_097;
        let in_century = days - 146_097 * centuries / 4;
        let years = (4 * in_century + 3) / 1461;
        let in_year = in_century - 1461 * years / 4;
        let months = (5 * in_year + 2) / 153;
        let day = in_year - (153 * months + 2) / 5 + 1;
        let year = 100 * centuries + years + (months + 2) / 12;
        Some(format!("{year}-{:02}-{day:02}", (months + 2) % 12 + 1))
    }
}
