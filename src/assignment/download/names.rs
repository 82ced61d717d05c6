//! What the name of a file or a folder at the top of a download says about whose it is.

pub struct Label<'n> {
    pub id: &'n str,
    pub name: &'n str,
    pub is_late: bool,
    /// Canvas numbers files in the order in which they were uploaded.
    pub upload: Option<u64>,
}

/// `Full Name_N_assignsubmission_file`, perhaps with the name of a file after it.
pub fn moodle(top: &str) -> Option<Label<'_>> {
    let (student, _) = top.split_once("_assignsubmission_")?;
    let (name, id) = student.rsplit_once('_')?;
    is_number(id).then_some(Label { id, name, is_late: false, upload: None })
}

/// `name[_LATE]_ID_FILEID_original` or `name[_LATE]_ID_text.html`
///
/// The original name is the student's to choose, so the id is the first number that fits.
pub fn canvas(top: &str) -> Option<Label<'_>> {
    top.match_indices('_').find_map(|(at, _)| {
        let (id, rest) = top[at + 1..].split_once('_').filter(|(id, _)| is_number(id))?;
        let upload = match rest {
            "text.html" | "link.html" => None,
            _ => {
                Some(rest.split_once('_').filter(|(number, _)| is_number(number))?.0.parse().ok()?)
            }
        };
        let before = &top[..at];
        let late_name = ["_LATE", "_late"].iter().find_map(|mark| before.strip_suffix(mark));
        Some(Label { id, name: late_name.unwrap_or(before), is_late: late_name.is_some(), upload })
    })
}

/// The id in `ID.EXT`, without what a browser adds to a second copy, or the number of a question.
pub fn by_hand(top: &str, is_folder: bool) -> &str {
    let stem = top.rsplit_once('.').filter(|_| !is_folder).map_or(top, |(stem, _)| stem);
    let without = |start: &str, end: &str| {
        let (id, number) = stem.strip_suffix(end)?.rsplit_once(start)?;
        (is_number(number) && !id.is_empty()).then_some(id)
    };
    let question = || ["-q", "_q", ".q", "-Q", "_Q", ".Q"].iter().find_map(|it| without(it, ""));
    without(" (", ")").or_else(question).unwrap_or(stem)
}

pub fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
