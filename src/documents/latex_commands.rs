//! What the commands of LaTeX stand for: those that we write, and those that students type.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::render::latex::prose;

/// A command that is replaced by its `body`, where `#1` is its first argument.
#[derive(Clone)]
pub struct Macro {
    pub arguments: usize,
    pub body: String,
}

/// Marks that the macros leave at the start of a line, for [`super::latex`] to act on.
pub const SOURCE_LINE: char = '\u{1}';
pub const RULED_LINE: char = '\u{2}';
pub const STEP_LINE: char = '\u{3}';

/// Some names, how many arguments each takes, and what it is replaced by.
const MACROS: &[(&str, usize, &str)] = &[
    ("cekstep", 3, "\\par\u{3}#1\\quad\\relax{#2}\\quad\\relax{#3}\\par"),
    ("ceknote", 1, "\\par\\qquad\\relax{#1}\\par"),
    ("cekreply", 1, "\\par{#1}\\par"),
    ("ceksource", 1, "\\par\u{1}#1\\par"),
    ("hrule", 0, "\\par\u{2}\\par"),
    ("cekheading section subsection subsubsection paragraph title author", 1, "\\par{#1}\\par"),
    ("item newline newpage clearpage linebreak tabularnewline", 0, "\\par"),
    ("rule", 2, "\\_\\_\\_\\_"),
    ("frac tfrac dfrac", 2, "#1/#2"),
    ("hspace", 1, "\\ "),
    ("vspace linespread color textcolor label pagestyle thispagestyle date footnote", 1, ""),
    ("usepackage documentclass phantom sout cline scantokens", 1, ""),
    ("UseTextSymbol", 2, "#2"),
    ("setlength addtolength setcounter multicolumn", 2, ""),
];

/// Commands that only change how the text looks.
const STYLES: &str = "allowbreak begingroup bf bfseries big Big bigl bigr Bigl Bigr bigskip \
    boldsymbol bottomrule cekfonts ceklayout ceksize cekspread centering displaystyle em emph \
    endgroup ensuremath fbox footnotesize frenchspacing hfill hline hrulefill it itshape large \
    Large left makebox maketitle mathbf mathcal mathit mathrm mathsf mathtt mbox medskip midrule \
    noindent nopagebreak normalsize null operatorname raggedright relax right rm scriptsize \
    selectfont sf small smallskip strut text textbf textit textnormal textrm textsc textsf \
    textsubscript texttt tiny toprule tt ttfamily underline";

/// Students' names for symbols, besides the ones that we write.
const OTHER_NAMES: &[(&str, &str)] = &[
    ("Box square cekhole", "□"),
    ("blacksquare", "■"),
    ("bigcirc ocircle", "○"),
    ("textbullet", "•"),
    ("varnothing", "∅"),
    ("varrho", "ρ"),
    ("varepsilon", "ε"),
    ("textlangle lang", "⟨"),
    ("textrangle rang", "⟩"),
    ("to textrightarrow", "→"),
    ("gets", "←"),
    ("dots textellipsis", "…"),
    ("times", "×"),
    ("guillemetleft", "«"),
    ("guillemetright", "»"),
    ("le", "≤"),
    ("ge", "≥"),
    ("ne", "≠"),
    ("lt", "<"),
    ("gt", ">"),
    ("vert mid", "|"),
    ("Vert parallel", "||"),
    ("lbrace textbraceleft", "{"),
    ("rbrace textbraceright", "}"),
    ("lbrack", "["),
    ("rbrack", "]"),
    ("colon", ":"),
    ("prime", "'"),
    ("ast", "*"),
    ("backslash", "\\"),
    ("textunderscore", "_"),
    ("quad", "  "),
    ("qquad", "    "),
];

/// Where we write several symbols alike, these are the ones that notations use.
const USUAL_SYMBOLS: &str = "⟨⟩□○•■▷◁∘‖⌈⌉";

/// The last character that we have a command for.
const LAST_SYMBOL: char = '\u{3009}';

pub struct Commands {
    pub macros: FxHashMap<String, Macro>,
    /// The text of each command that stands for some. That of a style is empty.
    pub texts: FxHashMap<String, String>,
    /// The symbols that we write with more than one command.
    pub drawn: Vec<(String, char)>,
}

pub static COMMANDS: LazyLock<Commands> = LazyLock::new(|| {
    let mut commands =
        Commands { macros: FxHashMap::default(), texts: FxHashMap::default(), drawn: Vec::new() };
    for symbol in USUAL_SYMBOLS.chars().chain('!'..=LAST_SYMBOL) {
        let latex = prose(symbol.encode_utf8(&mut [0; 4]));
        let name = latex.trim_matches('$').trim_end_matches("{}").strip_prefix('\\');
        match name {
            Some(name) if name.chars().all(|it| it.is_ascii_alphabetic()) => {
                commands.texts.entry(name.to_owned()).or_insert(symbol.to_string());
            }
            _ if latex.contains('\\') && latex.len() > 2 => commands.drawn.push((latex, symbol)),
            _ => {}
        }
    }
    for &(names, text) in OTHER_NAMES.iter().chain(&[(STYLES, "")]) {
        commands.texts.extend(names.split(' ').map(|name| (name.to_owned(), text.to_owned())));
    }
    for &(names, arguments, body) in MACROS {
        let named = |name: &str| (name.to_owned(), Macro { arguments, body: body.to_owned() });
        commands.macros.extend(names.split(' ').map(named));
    }
    commands
});
