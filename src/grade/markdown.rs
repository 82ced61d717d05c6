//! Takes the rows of a Markdown table apart.

/// Stands for `\|`, which is a bar and no border.
const ESCAPED_BAR: &str = "\0";

/// The longest row of backticks that may begin some code.
const LONGEST_FENCE: usize = 8;

/// Each line's number, and its cells. A line that is not in a table is one cell.
pub fn rows(text: &str) -> impl Iterator<Item = (usize, Vec<String>)> {
    let is_ruler = |line: &str| line.contains('-') && line.chars().all(|it| "|-: ".contains(it));
    let lines = (1..).zip(text.lines()).filter(move |(_, line)| !is_ruler(line));
    lines.map(|(number, line)| (number, cells(line)))
}

/// The cells of `line`, without backticks and bold type, and with a new line for each `<br>`.
fn cells(line: &str) -> Vec<String> {
    let line = line.trim().replace("\\|", ESCAPED_BAR);
    let inside = line.strip_prefix('|').unwrap_or(&line);
    let mut rest = inside.strip_suffix('|').unwrap_or(inside);
    rest = rest.strip_prefix("- ").unwrap_or(rest);
    let mut cells = Vec::new();
    let mut cell = String::new();
    while let Some(at) = rest.find(['|', '`']) {
        cell += &without_marks(&rest[..at]);
        if let Some(after_border) = rest[at..].strip_prefix('|') {
            cells.push(std::mem::take(&mut cell));
            rest = after_border;
        } else {
            let (code, after_code) = code_span(&rest[at..]);
            cell += code;
            rest = after_code;
        }
    }
    cells.push(cell + &without_marks(rest));
    cells.iter().map(|cell| cell.trim().replace(ESCAPED_BAR, "|")).collect()
}

/// The code that `text` starts with, and the rest. Backticks that nothing closes are themselves.
fn code_span(text: &str) -> (&str, &str) {
    let content = text.trim_start_matches('`');
    let fence = &text[..text.len() - content.len()];
    let closed = (fence.len() <= LONGEST_FENCE).then(|| content.split_once(fence)).flatten();
    closed.map_or((fence, content), |(code, rest)| (code.trim(), rest))
}

fn without_marks(prose: &str) -> String {
    let breaks = ["<br>", "<br/>", "<br />"];
    breaks.iter().fold(prose.replace("**", ""), |prose, tag| prose.replace(tag, "\n"))
}
