//! Turns the bytes of a file into text, whichever way an editor saved it.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The text in `bytes`, or `None` if they are binary data.
pub fn decode(bytes: &[u8]) -> Option<String> {
    let encoding = match Encoding::for_bom(bytes) {
        Some((marked, _)) => marked,
        None => match unmarked_utf16(bytes) {
            Some(utf16) => utf16,
            None if str::from_utf8(bytes).is_ok() => UTF_8,
            None => WINDOWS_1252,
        },
    };
    let (text, _) = encoding.decode_with_bom_removal(bytes);
    (!text.contains('\0')).then(|| text.into_owned())
}

/// Recognises UTF-16 with no byte-order mark: in mostly ASCII text, every other byte is zero.
pub fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let zeros = |from: usize| bytes.iter().skip(from).step_by(2).filter(|&&byte| byte == 0).count();
    let even = zeros(0);
    let odd = zeros(1);
    if !bytes.len().is_multiple_of(2) || even.max(odd) * 8 <= bytes.len() {
        return None;
    }
    Some(if odd > even { UTF_16LE } else { UTF_16BE })
}
