//! Makes any text safe for LaTeX, and breakable so that it never runs off the margin.

use crate::wording::symbols;

/// After this many characters with no space, a line may break anywhere.
const UNBROKEN: usize = 24;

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
        unbroken = if character == ' ' { 0 } else { unbroken + 1 };
        if unbroken > UNBROKEN {
            latex.push_str("\\allowbreak{}");
        }
        match character {
            ' ' if keeps_spaces && previous == ' ' => latex.push_str("\\ "),
            // `--` and `,,` would become one glyph.
            '-' | ',' if previous == character => latex.extend(['{', '}', character]),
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

/// About how many typewriter characters wide `character` comes out.
pub fn printed_width(character: char) -> usize {
    match character {
        _ if has_glyph(character) => 1,
        'ρ' | 'σ' => 1,
        'α'..='ω' => 2,
        '…' => 3,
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
        '"' => r"\symbol{34}",
        '\t' => r"\ \ \ \ ",
        '\n' | '\u{a0}' => r"\ ",
        'ﬁ' => "fi",
        '\u{200b}' => "",
        _ => return symbols::latex(character),
    })
}

/// Whether LaTeX's own UTF-8 support sets the character in the T1 encoding.
pub fn has_glyph(character: char) -> bool {
    matches!(character, ' '..='~' | '¡'..='ž' | '–' | '—' | '‘' | '’' | '“' | '”')
        && !"\u{ad}ĦħĸĿŀŉŦŧ".contains(character)
}
