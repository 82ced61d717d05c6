//! The viewer's markup, style and script, from `web/viewer/`.

const PAGE: &str = include_str!("../../web/viewer/page.html");
const VIEWER: &str = include_str!("../../web/viewer/viewer.html");
const STYLE: &str = concat!(
    include_str!("../../web/viewer/colours.css"),
    include_str!("../../web/viewer/page.css"),
    include_str!("../../web/viewer/state.css"),
    include_str!("../../web/viewer/screens.css"),
    include_str!("../../web/viewer/projector.css"),
    include_str!("../../web/viewer/print.css")
);

/// The script's modules, each after those that it imports.
const MODULES: &[&str] = &[
    include_str!("../../web/viewer/dom.js"),
    include_str!("../../web/viewer/aria.js"),
    include_str!("../../web/viewer/guard.js"),
    include_str!("../../web/viewer/fitting.js"),
    include_str!("../../web/viewer/guide.js"),
    include_str!("../../web/viewer/numbers.js"),
    include_str!("../../web/viewer/replay.js"),
    include_str!("../../web/viewer/moves.js"),
    include_str!("../../web/viewer/recorded-run.js"),
    include_str!("../../web/viewer/scene.js"),
    include_str!("../../web/viewer/mentions.js"),
    include_str!("../../web/viewer/diagram.js"),
    include_str!("../../web/viewer/arrows.js"),
    include_str!("../../web/viewer/data.js"),
    include_str!("../../web/viewer/data-layout.js"),
    include_str!("../../web/viewer/data-picture.js"),
    include_str!("../../web/viewer/calls.js"),
    include_str!("../../web/viewer/term.js"),
    include_str!("../../web/viewer/source.js"),
    include_str!("../../web/viewer/timeline.js"),
    include_str!("../../web/viewer/story.js"),
    include_str!("../../web/viewer/panes.js"),
    include_str!("../../web/viewer/paper.js"),
    include_str!("../../web/viewer/drawing.js"),
    include_str!("../../web/viewer/keys.js"),
    include_str!("../../web/viewer/theme.js"),
    include_str!("../../web/viewer/viewer.js"),
    include_str!("../../web/viewer/main.js"),
];

/// The page before its trace. `title` is markup.
pub fn opening(title: &str) -> String {
    let page = halves().0.replace("/* style */", STYLE).replace("<!-- viewer -->", VIEWER);
    page.replace("<!-- title -->", title)
}

/// The page after its trace. The others are JSON with no `<` in it.
pub fn closing(rules: &str, shown: &str, guide: &str) -> String {
    let script = script();
    // The user's text may look like a slot. Filling from the last one up leaves a real one first.
    let fillings = [
        ("/* script */", &*script),
        ("/* guide */", guide),
        ("/* shown */", shown),
        ("/* rules */", rules),
    ];
    fillings.iter().fold(halves().1.to_owned(), |page, (slot, text)| page.replacen(slot, text, 1))
}

fn halves() -> (&'static str, &'static str) {
    PAGE.split_once("/* trace */").unwrap_or((PAGE, ""))
}

/// The modules as one script. They share one scope there, so each import must take a single line.
fn script() -> String {
    let lines = MODULES
        .iter()
        .flat_map(|module| module.lines())
        .filter(|line| !line.starts_with("import "));
    lines.flat_map(|line| [line.strip_prefix("export ").unwrap_or(line), "\n"]).collect()
}
