//! Makes any text safe for LaTeX, and breakable so that it never runs off the margin.

use crate::wording::rows::rows;
use crate::wording::symbols;

/// After so much width with no space, a line may break, and then again after every few characters.
const UNBROKEN: usize = 24;
const BETWEEN_BREAKS: usize = 6;

/// TeX reads lines of limited length.
const INPUT_LINE: usize = 1000;

const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi \
    mathit{o} pi rho varsigma sigma tau upsilon phi chi psi omega";

/// `text` in a typewriter font, with its spaces kept.
pub fn code(text: &str) -> String {
    format!("\\texttt{{{}}}", escaped(text, true))
}

pub fn prose(text: &str) -> String {
    escaped(text, false)
}

/// As [`code`], and underlined at one depth. It cannot be broken across lines.
pub fn underline(text: &str) -> String {
    format!("\\underline{{\\vphantom{{y}}\\smash{{{}}}}}", code(text))
}

/// As [`underline`], in short pieces, between which a line may break.
pub fn underlined(text: &str) -> String {
    let pieces = rows(text, UNBROKEN, printed_width).map(|piece| underline(&text[piece]));
    Vec::from_iter(pieces).join("\\allowbreak\n")
}

fn escaped(text: &str, keeps_spaces: bool) -> String {
    let mut latex = String::new();
    let mut previous = ' ';
    let mut unbroken = 0;
    let mut line_start = 0;
    for character in text.chars() {
        if latex.len() - line_start > INPUT_LINE && character != ' ' {
            latex.push_str("%\n");
            line_start = latex.len();
        }
        unbroken = if character == ' ' { 0 } else { unbroken + printed_width(character) };
        if unbroken > UNBROKEN {
            latex.push_str("\\allowbreak{}");
            unbroken = UNBROKEN - BETWEEN_BREAKS + printed_width(character);
        }
        if is_ligature(previous, character) {
            latex.push_str("\\/");
        }
        match character {
            ' ' if keeps_spaces && previous == ' ' => latex.push_str("\\ "),
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => latex.extend(['\\', character]),
            'α'..='ω' => {
                let name = GREEK.split(' ').nth(character as usize - 'α' as usize);
                latex.extend(["$\\", name.unwrap_or_default(), "$"]);
            }
            _ => match command(character) {
                Some(command) => latex.push_str(command),
                None if has_glyph(character) => latex.push(character),
                None => latex.push_str(&format!("[U+{:04X}]", u32::from(character))),
            },
        }
        previous = character;
    }
    latex
}

/// Whether a font would make one glyph of the two. LuaTeX does that even across `{}`.
fn is_ligature(first: char, second: char) -> bool {
    matches!((first, second), ('–', '-') | ('!' | '?', '‘'))
        || (first == second && "-,<>‘’".contains(first))
}

/// At most how many typewriter characters wide `character` comes out.
pub fn printed_width(character: char) -> usize {
    match character {
        _ if has_glyph(character) => 1,
        'ρ' | 'σ' => 1,
        'α'..='ω' => 2,
        '…' | '⋯' => 3,
        '\t' | '⟶' | '⟼' | '⟹' => 4,
        _ if command(character).is_some() => 2,
        _ => "[U+1F600]".len(),
    }
}

fn command(character: char) -> Option<&'static str> {
    Some(match character {
        '\\' => r"\textbackslash{}",
        '~' => r"\textasciitilde{}",
        '^' => r"\textasciicircum{}",
        '<' => r"\textless{}",
        '>' => r"\textgreater{}",
        '|' => r"\textbar{}",
        '\'' => r"\textquotesingle{}",
        '`' => r"\textasciigrave{}",
        '"' => r"\textquotedbl{}",
        '\t' => r"\ \ \ \ ",
        '\n' | '\u{a0}' => r"\ ",
        'ﬁ' => "fi",
        '\u{200b}' => "",
        _ => return symbols::latex(character),
    })
}

/// Whether LaTeX's own UTF-8 support sets the character, under every engine.
pub fn has_glyph(character: char) -> bool {
    matches!(character, ' '..='~' | '¡'..='ž' | '–' | '—' | '‘' | '’' | '“' | '”')
        && !"\u{ad}ĦħĲĳĸĿŀŉŦŧ".contains(character)
}
