//! Text that was read or saved in the wrong one of the old encodings.

use std::sync::LazyLock;

use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS};

use crate::wording::symbols;

/// The characters of the bytes from 128 up.
type CodePage = Vec<char>;

/// The first is the one that a file is read in if it is not Unicode.
const WINDOWS_AND_MAC: &str = "windows-1252 windows-1250 windows-1251 windows-1253 windows-1254 windows-1257 macintosh ibm866";

/// The Windows console's code pages 437 and 850, in which PowerShell reads a program's output.
const CONSOLE: [&str; 2] = [
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
     └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}",
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐\
     └┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u{ad}±‗¾¶§÷¸°¨·¹³²■\u{a0}",
];

/// What Windows puts for a symbol that a code page lacks, where that is not ASCII.
const BEST_FITS: [(char, char); 2] = [('Ø', '∅'), ('¦', '■')];

const BYTE_ORDER_MARK: char = '\u{feff}';

/// How many times over a text may have been garbled.
const MOST_GARBLINGS: usize = 3;

/// How much of a text shows which code page it has been through.
const SAMPLED_BYTES: usize = 32 << 10;

static CODE_PAGES: LazyLock<Vec<CodePage>> = LazyLock::new(|| {
    let bytes = Vec::from_iter(128..=u8::MAX);
    let encodings = WINDOWS_AND_MAC.split(' ').filter_map(|it| Encoding::for_label(it.as_bytes()));
    let pages = encodings.map(|it| it.decode_without_bom_handling(&bytes).0.chars().collect());
    let latin_1 = bytes.iter().map(|&byte| char::from(byte)).collect();
    pages.chain(CONSOLE.map(|page| page.chars().collect())).chain([latin_1]).collect()
});

/// The text of `bytes`, if they are in a Chinese, Japanese or Korean code page. Those have Greek letters
/// and some of our symbols, and only the right one gives them back.
pub fn in_east_asian_code_page(bytes: &[u8]) -> Option<String> {
    (str::from_utf8(bytes).is_err() && !bytes.contains(&0)).then_some(())?;
    let symbols = |text: &str| text.matches(['ρ', 'σ', 'λ', '□', '○', '■']).count();
    let decoded =
        |it: &'static Encoding| it.decode_without_bom_handling_and_without_replacement(bytes);
    let texts = [GBK, BIG5, SHIFT_JIS, EUC_KR].into_iter().filter_map(decoded);
    texts.max_by_key(|text| symbols(text)).filter(|text| symbols(text) > 1).map(Into::into)
}

/// The characters besides ASCII that a hand-in is expected to have.
pub struct Alphabet<'a> {
    pub program: &'a str,
    /// The text of the notation's file.
    pub notation: &'a str,
}

impl Alphabet<'_> {
    fn has(&self, character: char) -> bool {
        symbols::ascii(character).is_some()
            || "‘’“”\u{a0}".contains(character)
            || self.is_own(character)
    }

    fn is_own(&self, character: char) -> bool {
        self.program.contains(character) || self.notation.contains(character)
    }

    /// `text` as it was written, if a wrong code page has changed it.
    pub fn repaired(&self, text: &str) -> Option<String> {
        let is_strange = |it: char| !it.is_ascii() && !self.has(it);
        text.contains(is_strange).then_some(())?;
        let ungarbled = std::iter::successors(self.ungarbled(text), |text| self.ungarbled(text));
        let decoded = ungarbled.take(MOST_GARBLINGS).last().or_else(|| self.recoded(text));
        self.without_best_fits(decoded.as_deref().unwrap_or(text)).or(decoded)
    }

    /// `ρ0` for `Ï\u{81}0`, which is UTF-8 that was read in a code page.
    fn ungarbled(&self, text: &str) -> Option<String> {
        let counts =
            CODE_PAGES.iter().map(|page| (self.ungarbled_from(sample(text), page).0, page));
        let (count, page) = counts.rev().max_by_key(|&(count, _)| count)?;
        (count > 0).then(|| self.ungarbled_from(text, page).1)
    }

    /// How many symbols come back if `text` was read in this `page`, and the text with them.
    fn ungarbled_from(&self, text: &str, page: &CodePage) -> (usize, String) {
        let mut ungarbled = String::new();
        let mut count = 0;
        let mut rest = text;
        while let Some(at) = rest.find(|it: char| !it.is_ascii()) {
            ungarbled += &rest[..at];
            let mut characters = rest[at..].chars();
            let is_wanted = |&(symbol, after): &(char, &str)| {
                (self.has(symbol) || symbol == BYTE_ORDER_MARK)
                    && !self.program.contains(&rest[at..rest.len() - after.len()])
            };
            let found = garbled_character(&rest[at..], page).filter(is_wanted);
            count += usize::from(found.is_some());
            let character = found.map(|(symbol, _)| symbol).or(characters.next());
            ungarbled.extend(character.filter(|&it| it != BYTE_ORDER_MARK));
            rest = found.map_or(characters.as_str(), |(_, after)| after);
        }
        (count, ungarbled + rest)
    }

    /// `ρ0` for `ñ0`, which was saved in the Greek code page and read in the Western one.
    fn recoded(&self, text: &str) -> Option<String> {
        let sample = sample(text);
        let senses =
            CODE_PAGES.iter().filter_map(|page| Some((self.sense(&in_page(sample, page)?), page)));
        let (sense, page) = senses.rev().max_by_key(|&(sense, _)| sense)?;
        // One of the program's letters may be chance.
        (sense > self.sense(sample) + 1).then(|| in_page(text, page))?
    }

    /// How much of what is not ASCII in `text` belongs in a trace.
    fn sense(&self, text: &str) -> usize {
        let pairs = text.chars().zip(text.chars().skip(1)).filter(|(_, it)| !it.is_ascii());
        let weight = |(before, it): (char, char)| match it {
            'ρ' | 'σ' | 'κ' | 'λ' | '…' if !before.is_alphabetic() => 2,
            _ if it.is_alphabetic() => usize::from(self.program.contains(it)),
            _ => usize::from(self.is_own(it) || it == '…'),
        };
        pairs.map(weight).sum()
    }

    fn without_best_fits(&self, text: &str) -> Option<String> {
        let restored = text.char_indices().map(|(at, character)| {
            let fit = BEST_FITS.iter().find(|&&(fit, _)| fit == character && !self.is_own(fit));
            let is_in_word = || {
                text[..at].ends_with(char::is_alphabetic)
                    || text[at + character.len_utf8()..].starts_with(char::is_alphabetic)
            };
            fit.filter(|_| !is_in_word()).map_or(character, |&(_, symbol)| symbol)
        });
        Some(String::from_iter(restored)).filter(|restored| restored != text)
    }
}

fn sample(text: &str) -> &str {
    &text[..text.floor_char_boundary(SAMPLED_BYTES)]
}

/// `text`, which was read in the Western code page, as it reads in another `page`.
fn in_page(text: &str, page: &CodePage) -> Option<String> {
    let recoded = |it: char| Some(page[CODE_PAGES[0].iter().position(|&own| own == it)?]);
    text.chars().map(|it| if it.is_ascii() { Some(it) } else { recoded(it) }).collect()
}

/// The character whose UTF-8 `text` starts with, if `page` is how that was read, and the rest.
fn garbled_character<'t>(text: &'t str, page: &CodePage) -> Option<(char, &'t str)> {
    let byte =
        |character: char| page.iter().position(|&it| it == character).map(|at| 128 + at as u8);
    let mut characters = text.chars();
    let mut bytes = vec![byte(characters.next()?)?];
    while bytes.len() < bytes[0].leading_ones() as usize {
        let rest = characters.as_str();
        match characters.next().and_then(byte).filter(|byte| byte.leading_ones() == 1) {
            Some(byte) => bytes.push(byte),
            None => return cut_character(&bytes, rest),
        }
    }
    Some((str::from_utf8(&bytes).ok()?.chars().next()?, characters.as_str()))
}

/// The last byte of `ρ` is no character in most code pages, and that of `■` is a kind of space, so
/// they are often lost. This gives the symbol that starts with these `bytes`, and what follows it.
fn cut_character<'t>(bytes: &[u8], rest: &'t str) -> Option<(char, &'t str)> {
    if bytes == &"■".as_bytes()[..2] {
        return Some(('■', rest.strip_prefix(' ').unwrap_or(rest)));
    }
    let number = rest.strip_prefix(['?', '\u{fffd}']).unwrap_or(rest);
    let is_rho =
        bytes == &"ρ".as_bytes()[..1] && number.starts_with(|it: char| it.is_ascii_digit());
    is_rho.then_some(('ρ', number))
}

/// `text` without the `ï»¿` that a byte-order mark becomes in a code page.
pub fn without_garbled_byte_order_mark(mut text: String) -> String {
    if text.starts_with(|it: char| !it.is_ascii()) {
        let mut readings = CODE_PAGES.iter().filter_map(|page| garbled_character(&text, page));
        let rest = readings.find(|&(it, _)| it == BYTE_ORDER_MARK).map(|(_, rest)| rest.len());
        text.drain(..text.len() - rest.unwrap_or(text.len()));
    }
    text
}
