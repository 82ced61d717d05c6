//! What the columns of a table are, by the words in their headings.

/// The most words in a heading. Anything longer is a title.
const MOST_WORDS: usize = 5;

/// How many cells of a line show whether it is a header.
const MOST_COLUMNS: usize = 50;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Column {
    Step,
    Rule,
    Configuration,
    Mode,
    Control,
    Expr,
    Value,
    Env,
    K,
    Store,
    Notes,
    Depth,
    /// A place in the program, as our own CSV gives it. It depends on layout, so it is not compared.
    Place,
}

impl Column {
    /// The part of a configuration that the column holds, if it holds just one.
    pub fn part(self) -> Option<Column> {
        match self {
            Column::Control | Column::Expr | Column::Value => Some(Column::Control),
            Column::Env | Column::K | Column::Store => Some(self),
            Column::Step | Column::Rule | Column::Configuration | Column::Mode => None,
            Column::Notes | Column::Depth | Column::Place => None,
        }
    }
}

/// The words that name each column. Where a heading has several, the first here wins.
const WORDS: &[(Column, &[&str])] = &[
    (Column::Rule, &["rule", "rules", "transition"]),
    (Column::Notes, &["notes", "note", "where", "definitions"]),
    (Column::Depth, &["depth"]),
    (Column::Mode, &["mode"]),
    (Column::Control, &["control", "ctrl"]),
    (Column::Env, &["env", "envs", "environment", "environments", "ρ", "rho"]),
    (Column::K, &["continuation", "continuations", "kontinuation", "kont", "cont", "stack", "κ"]),
    (Column::Store, &["store", "heap", "memory", "σ", "sigma"]),
    (Column::Expr, &["expr", "exp", "expression", "term"]),
    (Column::Value, &["value", "val"]),
    (Column::Configuration, &["configuration", "config", "state"]),
    (Column::Step, &["step", "number", "no", "nr"]),
    (Column::Place, &["line", "column"]),
];

/// A letter names a column only if it is all of the heading.
const LETTERS: &[(Column, &str)] = &[
    (Column::Control, "c"),
    (Column::Env, "e"),
    (Column::K, "k"),
    (Column::Store, "s"),
    (Column::Step, "n"),
    (Column::Step, "#"),
];

/// The column with this `heading`, such as `Control (C)` or `Rule used`.
pub fn column(heading: &str) -> Option<Column> {
    // A byte-order mark that is lost in saving leaves a `?` before the first heading.
    let heading = heading.trim_start_matches(['?', '\u{fffd}']).to_lowercase();
    let main = heading.split(['(', '[', '⟨', '<']).next().unwrap_or_default();
    let is_plain = main.chars().all(|it| it.is_alphabetic() || " /#.:_-&\n".contains(it));
    let words = Vec::from_iter(
        main.split(|it: char| !it.is_alphabetic() && it != '#').filter(|it| !it.is_empty()),
    );
    (is_plain && words.len() <= MOST_WORDS).then_some(())?;
    let mut named = WORDS
        .iter()
        .filter(|(_, own)| own.iter().any(|word| words.contains(word)))
        .map(|&(column, _)| column);
    match (named.next(), named.next()) {
        (Some(Column::Expr), Some(Column::Value)) => Some(Column::Control),
        (None, _) => {
            LETTERS.iter().find(|(_, letter)| words == [*letter]).map(|&(column, _)| column)
        }
        (first, _) => first,
    }
}

/// The columns of a table, if these `cells` are its header. A column that is there twice counts once.
pub fn header(cells: &[String]) -> Option<Vec<Option<Column>>> {
    let mut columns: Vec<Option<Column>> = Vec::new();
    for cell in cells {
        let is_new = |it: &Column| *it == Column::Place || !columns.contains(&Some(*it));
        columns.push(column(cell).filter(is_new));
    }
    let known = columns.iter().flatten().count();
    (known > 1 && 3 * known >= cells.iter().filter(|cell| !cell.is_empty()).count())
        .then_some(columns)
}

/// Whether `line` is the header of a table, in Markdown, CSV or TSV.
pub fn is_table_header(line: &str) -> bool {
    let cells = line.split([',', ';', '\t', '|']).take(MOST_COLUMNS);
    let cells = Vec::from_iter(cells.map(|cell| cell.trim_matches([' ', '"']).to_owned()));
    header(&cells).is_some()
}
