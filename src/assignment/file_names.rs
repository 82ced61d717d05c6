//! The name of a student's own file. An id may be any text, so it cannot be used as it is.

use super::variant::stable_hash;

/// A file's name may have 255 bytes, with its extension.
const MOST_BYTES: usize = 200;

/// Windows takes these for devices, whatever the extension.
const DEVICES: [&str; 4] = ["con", "prn", "aux", "nul"];
const NUMBERED_DEVICES: [&str; 2] = ["com", "lpt"];

/// The name of the file for this `id`, without an extension. A character that could lead to another
/// folder, or that some system forbids, is written as `%2F` is for `/`.
pub fn file_stem(id: &str) -> String {
    let mut stem = String::new();
    for (at, character) in id.char_indices() {
        let is_safe = match at {
            0 => character.is_alphanumeric() && !is_device(id),
            _ => character.is_alphanumeric() || " -_.@+,'()".contains(character),
        };
        if is_safe {
            stem.push(character);
        } else {
            stem.extend(character.to_string().bytes().map(|byte| format!("%{byte:02X}")));
        }
    }
    if stem.len() > MOST_BYTES {
        stem.truncate(stem.floor_char_boundary(MOST_BYTES));
        stem += &format!("~{:016x}", stable_hash(id.bytes()));
    }
    stem
}

fn is_device(id: &str) -> bool {
    let name = id.split('.').next().unwrap_or(id).trim_end().to_lowercase();
    let is_numbered = |device: &&str| {
        name.strip_prefix(device).is_some_and(|number| number.chars().all(char::is_numeric))
    };
    DEVICES.contains(&name.as_str()) || NUMBERED_DEVICES.iter().any(is_numbered)
}
