//! One spelling for the characters that word processors, slides and `--ascii` spell in several ways.

use super::Reader;
use crate::syntax::plain;
use crate::wording::text::ELLIPSIS;

impl Reader {
    /// `text`, ready to be read. Its strings stay as they are, and so do the program's characters.
    pub fn tidy(&self, text: &str) -> String {
        let mut tidy = String::with_capacity(text.len());
        let mut is_in_string = false;
        let mut rest = text;
        while let Some((character, after)) = unescaped(rest) {
            rest = after;
            let is_quote = character == '"'
                || "“”„".contains(character) && !self.code.survey.has_mark(character);
            if is_quote {
                is_in_string = !is_in_string
                    && rest.lines().next().is_some_and(|it| it.contains(['"', '”', '“']));
                tidy.push('"');
            } else if is_in_string {
                tidy.push(character);
                if character == '\\' && rest.starts_with(['"', '\\']) {
                    tidy.push_str(&rest[..1]);
                    rest = &rest[1..];
                }
            } else if character == '.' && rest.starts_with("..") {
                rest = push_dots(&mut tidy, rest);
            } else if character == '\\' && self.is_ascii_lambda(&tidy, rest) {
                tidy.push('λ');
            } else if character.is_ascii()
                || character.is_alphabetic() && self.code.survey.has_mark(character)
            {
                tidy.push(character);
            } else {
                self.push_respelled(&mut tidy, character);
            }
        }
        tidy
    }

    /// Whether a backslash between these texts is the λ of an S-expression, as `--ascii` spells it.
    fn is_ascii_lambda(&self, before: &str, after: &str) -> bool {
        !self.program().language.has_grouping()
            && before.ends_with(['(', '[', '{'])
            && after.starts_with([' ', '(', '[', '{'])
    }

    fn push_respelled(&self, tidy: &mut String, character: char) {
        match character {
            '⟨' | '⟩' | 'ρ' | 'σ' | '□' | '↦' | 'λ' => tidy.push(character),
            '₀'..='₉' if !self.code.survey.has_mark(character) => {
                tidy.extend(char::from_digit(character as u32 - '₀' as u32, 10));
            }
            '′' | '’' | '‘' => tidy.push('\''),
            '″' => tidy.push_str("''"),
            '–' | '—' if !self.notation.file.contains(character) => tidy.push('-'),
            '⋯' => tidy.push(ELLIPSIS),
            '⟼' | '⟶' if !self.notation.file.contains(character) => tidy.push('↦'),
            '▢' => tidy.push('□'),
            _ if self.notation.file.contains(character) => tidy.push(character),
            _ => match as_typed(character).filter(|_| !self.code.survey.has_mark(character)) {
                Some(typed) => tidy.push_str(&typed),
                None => tidy.push_str(&plain(character.encode_utf8(&mut [0; 4]))),
            },
        }
    }
}

/// What was typed, where a keyboard, autocorrection or an equation editor has put this `character`.
fn as_typed(character: char) -> Option<String> {
    // The mathematical letters are the alphabet again and again, in one style after another.
    let letter = |first: char, alphabet: &str| {
        alphabet.chars().cycle().nth(character as usize - first as usize).map(String::from)
    };
    let typed = match character {
        '©' => "(c)",
        '®' => "(r)",
        '€' => "(e)",
        '☹' => ":(",
        '☺' => ":)",
        '½' => "1/2",
        '¼' => "1/4",
        '¾' => "3/4",
        '\u{2329}' | '\u{3008}' => "⟨",
        '\u{232a}' | '\u{3009}' => "⟩",
        '∣' => "|",
        '‖' | '∥' => "||",
        '∷' => "::",
        '∘' | '◦' | '◯' => "○",
        '◻' | '☐' => "□",
        '⌀' => "∅",
        'ℎ' => "h",
        '𝜅' => "κ",
        '𝜆' => "λ",
        '𝜌' => "ρ",
        '𝜎' => "σ",
        // Chinese and Japanese keyboards have wide forms of ASCII.
        '！'..='～' => {
            return char::from_u32(character as u32 - '！' as u32 + '!' as u32).map(String::from);
        }
        '𝐀'..='𝚣' => {
            return letter('𝐀', "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz");
        }
        _ => return None,
    };
    Some(typed.to_owned())
}

/// Pushes the row of dots whose first comes just before `rest`, and gives what follows the row. Of
/// four dots, one may belong to a lambda, as in `λx....`, or to a field, as in `....b`.
fn push_dots<'t>(tidy: &mut String, rest: &'t str) -> &'t str {
    let after = rest.trim_start_matches('.');
    let are_four = rest.len() - after.len() == 3;
    let is_after_word = tidy.ends_with(char::is_alphabetic);
    let is_before_field = !is_after_word && after.starts_with(char::is_alphabetic);
    tidy.extend((are_four && is_after_word).then_some('.'));
    tidy.push(ELLIPSIS);
    tidy.extend((are_four && is_before_field).then_some('.'));
    after
}

/// The first character of `text`, and the rest. `--ascii` writes a letter that it lacks as `\u{e9}`.
fn unescaped(text: &str) -> Option<(char, &str)> {
    let escaped = text.strip_prefix("\\u{").and_then(|code| {
        let (code, after) =
            code.split_at_checked(code.bytes().take(7).position(|it| it == b'}')?)?;
        Some((char::from_u32(u32::from_str_radix(code, 16).ok()?)?, &after[1..]))
    });
    let mut characters = text.chars();
    escaped.or_else(|| Some((characters.next()?, characters.as_str())))
}
