//! Tells the tags of HTML from configurations such as `<x, E, K>`, which look much like them.

/// The elements that stand on lines of their own.
const BLOCKS: &str = "address article aside blockquote body caption center dd details div dl dt \
    figcaption figure footer form h1 h2 h3 h4 h5 h6 header hr html li main nav ol p pre section \
    summary table textarea ul";

const OTHER_ELEMENTS: &str = "a abbr annotation b base big br button cite code col colgroup del em \
    font head i iframe img input ins kbd label link mark math meta mi mn mo mrow msub msup mtext \
    nobr noscript s samp script semantics small span strike strong style sub sup svg tbody td \
    template tfoot th thead title tr tt u var wbr xml";

pub fn is_block(name: &str) -> bool {
    BLOCKS.split(' ').any(|block| block.eq_ignore_ascii_case(name))
}

/// Whether `text` is a page, or a piece of one such as a web form gives.
pub fn is_html(text: &str) -> bool {
    let text = text.trim_start();
    let starts_with =
        |start: &str| text.get(..start.len()).is_some_and(|it| it.eq_ignore_ascii_case(start));
    let tags = || text.match_indices('<').filter_map(|(at, _)| tag_name(&text[at..]));
    let ends_line = |name: &&str| name.eq_ignore_ascii_case("br") || is_block(name);
    // A Markdown table has `<br>` in its cells, but far more lines than those.
    let is_broken_by_tags = || {
        let has_table = text.lines().filter(|line| line.starts_with('|')).nth(1).is_some();
        !has_table && tags().filter(ends_line).count() >= text.lines().count().max(2)
    };
    let starts_as_markup = starts_with("<!--") || starts_with("<?xml") || tag_name(text).is_some();
    starts_with("<!doctype html")
        || (starts_as_markup && tags().filter(ends_line).nth(1).is_some())
        || (text.contains("<br") || text.contains("</")) && is_broken_by_tags()
}

/// `html`, with `&lt;` for each `<` that starts no tag.
pub fn with_text_escaped(html: &str) -> String {
    let mut escaped = String::with_capacity(html.len());
    let mut copied = 0;
    for (at, _) in html.match_indices('<') {
        let rest = &html[at..];
        let is_declaration = ["<!--", "<![", "<!doctype", "<!DOCTYPE", "<?xml"]
            .iter()
            .any(|it| rest.starts_with(it));
        if !is_declaration && tag_name(rest).is_none() {
            escaped.extend([&html[copied..at], "&lt;"]);
            copied = at + 1;
        }
    }
    escaped + &html[copied..]
}

/// The name in the tag that `text` starts with, if it does.
fn tag_name(text: &str) -> Option<&str> {
    let inside = text.strip_prefix('<')?;
    let named = inside.strip_prefix('/').unwrap_or(inside);
    let length = named.find(|it: char| !(it.is_ascii_alphanumeric() || "-:".contains(it)))?;
    let (name, rest) = named.split_at(length);
    let is_named = name.starts_with(|it: char| it.is_ascii_alphabetic())
        && rest.starts_with(|it: char| it.is_ascii_whitespace() || "/>".contains(it));
    let attributes = is_named.then(|| attributes(rest))??;
    let is_known = is_block(name)
        || OTHER_ELEMENTS.split(' ').any(|known| known.eq_ignore_ascii_case(name))
        || name.contains(':');
    (is_known || inside.starts_with('/') || attributes.contains("=\"")).then_some(name)
}

/// What comes before the `>` of a tag. Outside quotes, it lacks the marks that part a configuration.
fn attributes(text: &str) -> Option<&str> {
    let mut quote = None;
    let mut previous = ' ';
    for (at, character) in text.char_indices() {
        match (quote, character) {
            // So that no `<` looks further than the next, one inside quotes is taken to be fine.
            (Some(_), '<') => return Some(&text[..at]),
            (Some(own), _) if own == character => quote = None,
            (None, '"' | '\'') if previous == '=' => quote = Some(character),
            (None, '>') => return Some(&text[..at]),
            (None, '<' | ',' | '|' | '(') => return None,
            _ => {}
        }
        previous = character;
    }
    None
}
