//! Reads our own LaTeX, as a student has filled it in. Macros are expanded as TeX would do it.

use rustc_hash::FxHashMap;

use super::latex_commands::{COMMANDS, Macro, RULED_LINE, SOURCE_LINE, STEP_LINE};
use super::refusal::{MOST_DEPTH, MOST_TEXT_BYTES, Refusal};

/// How much macros may expand to: so much for each byte of the source, and so much besides.
const EXPANSION_PER_BYTE: usize = 8;
const SPARE_EXPANSION: usize = 1 << 10;

/// How far into a group to look, to tell whether its braces are meant to be seen.
const LOOK_AHEAD: usize = 80;

struct Reader {
    /// What is left to read, backwards, so that an expansion can be put in front.
    input: String,
    text: String,
    own_macros: FxHashMap<String, Macro>,
    /// For each group that is open, whether its braces are text.
    groups: Vec<bool>,
    expansion_left: usize,
    is_math: bool,
    is_table: bool,
    /// Whether a brace here would be meant as text, if what it holds looks like code.
    may_show_brace: bool,
}

pub fn is_latex(text: &str) -> bool {
    let starts = [r"\documentclass", r"\begin{document}", r"\cekstep{"];
    text.contains('\\')
        && text.lines().any(|line| starts.iter().any(|it| line.trim_start().starts_with(it)))
}

pub fn read(latex: &str) -> Result<String, Refusal> {
    if latex.len() > MOST_TEXT_BYTES {
        return Err(Refusal::TooMuchText);
    }
    let undrawn = |latex: String, (drawn, symbol): &(String, char)| {
        latex.replace(drawn, &format!("\\char{{{}}}", u32::from(*symbol)))
    };
    let source = COMMANDS.drawn.iter().fold(latex.replace("\r\n", "\n"), undrawn);
    let mut reader = Reader {
        input: source.chars().rev().collect(),
        text: String::new(),
        own_macros: FxHashMap::default(),
        groups: Vec::new(),
        expansion_left: SPARE_EXPANSION + EXPANSION_PER_BYTE * source.len(),
        is_math: false,
        is_table: false,
        may_show_brace: false,
    };
    while let Some(character) = reader.input.pop() {
        reader.take(character)?;
    }
    let text = with_programs_as_comments(&with_code_points(&reader.text));
    let has_only_picture = source.contains(r"\includegraphics") && text.trim().is_empty();
    if has_only_picture { Err(Refusal::OnlyPicture) } else { Ok(text) }
}

impl Reader {
    fn take(&mut self, character: char) -> Result<(), Refusal> {
        let may_show_brace = std::mem::replace(&mut self.may_show_brace, " ([".contains(character));
        match character {
            '\\' => self.command()?,
            '%' => self.comment(),
            '\n' => {
                self.skip_spaces();
                self.text.push(if self.peek() == Some('\n') { '\n' } else { ' ' });
            }
            '{' if self.groups.len() == MOST_DEPTH => return Err(Refusal::TooDeep),
            '{' => {
                self.may_show_brace = may_show_brace && self.is_at_code();
                self.groups.push(self.may_show_brace);
                self.text.extend(self.may_show_brace.then_some('{'));
            }
            '}' => self.text.extend((self.groups.pop() == Some(true)).then_some('}')),
            '$' => self.is_math = !self.is_math,
            '~' => self.text.push(' '),
            '&' if self.is_table => self.text.push('\t'),
            '_' if self.is_at_subscript() => {}
            '^' if self.is_math || self.peek() == Some('{') => {}
            _ => self.text.push(character),
        }
        Ok(())
    }

    fn command(&mut self) -> Result<(), Refusal> {
        let name = self.name();
        match name.as_str() {
            "par" | "\\" => {
                self.optional_argument();
                self.text.push('\n');
            }
            "(" | "[" | ")" | "]" => self.is_math = matches!(name.as_str(), "(" | "["),
            " " | "\n" | "," | ";" | ":" => self.text.push(' '),
            "!" | "-" | "/" => {}
            "|" => self.text.push_str("||"),
            "#" | "$" | "%" | "&" | "_" | "{" | "}" => self.text += &name,
            "char" | "symbol" => {
                let character = self.argument().parse().ok().and_then(char::from_u32);
                self.text.extend(character);
            }
            "verb" | "lstinline" => {
                let fence = self.input.pop().map(|it| if it == '{' { '}' } else { it });
                let code = self.take_while(|it| Some(it) != fence && it != '\n');
                self.input.pop();
                self.text += &code;
            }
            "includegraphics" => _ = (self.optional_argument(), self.argument()),
            "begin" => self.begin(),
            "end" => self.end(),
            "def" | "newcommand" | "renewcommand" | "providecommand" => self.define(),
            _ => return self.expand(&name),
        }
        Ok(())
    }

    /// A command that is not known stays as it is, since `\x. x` is a function.
    fn expand(&mut self, name: &str) -> Result<(), Refusal> {
        if let Some(found) = self.own_macros.get(name).or(COMMANDS.macros.get(name)).cloned() {
            if found.arguments > 0 {
                self.input.truncate(self.input.trim_end_matches('*').len());
                self.optional_argument();
            }
            let arguments = Vec::from_iter((0..found.arguments).map(|_| self.argument()));
            // The pieces go in from the last. An empty comment ends any command's name.
            self.put_back("%\n")?;
            let mut body = found.body.as_str();
            while let Some((before, after)) = body.rsplit_once('#') {
                let index = after.chars().next().and_then(|it| it.to_digit(10)?.checked_sub(1));
                match index.and_then(|index| arguments.get(index as usize)) {
                    Some(argument) => {
                        [&after[1..], argument].iter().try_for_each(|it| self.put_back(it))?
                    }
                    None => self.put_back(&body[before.len()..])?,
                }
                body = before;
            }
            return self.put_back(body);
        }
        let Some(text) = COMMANDS.texts.get(name) else {
            self.text.extend(["\\", name]);
            return Ok(());
        };
        self.text += text;
        // The space in `\lambda x` only ends the name. After other symbols it does no harm.
        if text.chars().all(|it| it.is_alphabetic() || "⟨«{[".contains(it)) {
            self.skip_spaces();
        }
        Ok(())
    }

    fn put_back(&mut self, text: &str) -> Result<(), Refusal> {
        self.expansion_left =
            self.expansion_left.checked_sub(text.len() + 1).ok_or(Refusal::EndlessMacros)?;
        self.input.extend(text.chars().rev());
        Ok(())
    }

    /// Our own macros keep their meanings, whatever the document says.
    fn define(&mut self) {
        self.input.truncate(self.input.trim_end_matches('*').len());
        let name = self.argument().trim().trim_start_matches('\\').to_owned();
        let count = self.optional_argument().and_then(|count| count.parse::<u8>().ok());
        let parameters = self.take_while(|it| it != '{').matches('#').count();
        let arguments = count.map_or(parameters, usize::from).min(9);
        let body = self.argument();
        if !name.starts_with("cek") {
            self.own_macros.insert(name, Macro { arguments, body });
        }
    }

    fn begin(&mut self) {
        let environment = self.argument();
        match environment.as_str() {
            "document" => self.text.clear(),
            "tabular" | "longtable" | "array" => {
                self.optional_argument();
                self.argument();
                self.is_table = true;
            }
            "verbatim" | "lstlisting" => {
                let end = String::from_iter(format!("\\end{{{environment}}}").chars().rev());
                let start = self.input.rfind(&end).map_or(0, |at| at + end.len());
                self.text.extend(self.input.drain(start..).rev());
            }
            _ => {}
        }
        self.text.push('\n');
    }

    fn end(&mut self) {
        match self.argument().as_str() {
            "document" => self.input.clear(),
            "tabular" | "longtable" | "array" => self.is_table = false,
            _ => {}
        }
        self.text.push('\n');
    }

    /// The name of the command whose backslash has just been read.
    fn name(&mut self) -> String {
        let letters = self.take_while(|it| it.is_ascii_alphabetic());
        if letters.is_empty() { String::from_iter(self.input.pop()) } else { letters }
    }

    /// A group without its braces, a command, or one character.
    fn argument(&mut self) -> String {
        self.take_while(char::is_whitespace);
        match self.input.pop() {
            Some('{') => {}
            Some('\\') => return format!("\\{}", self.name()),
            other => return String::from_iter(other),
        }
        let mut argument = String::new();
        let mut depth = 1_usize;
        while let Some(character) = self.input.pop() {
            depth = depth + usize::from(character == '{') - usize::from(character == '}');
            match character {
                _ if depth == 0 => break,
                '%' => self.comment(),
                '\\' => argument.extend([Some('\\'), self.input.pop()].into_iter().flatten()),
                _ => argument.push(character),
            }
        }
        argument
    }

    /// What is in the square brackets that come next. `[k, v]` is no such argument.
    fn optional_argument(&mut self) -> Option<String> {
        let ahead = String::from_iter(self.input.chars().rev().take(LOOK_AHEAD));
        let (inside, _) = ahead.strip_prefix('[')?.split_once(']')?;
        let is_option = !inside.contains(", ") || inside.contains('=');
        is_option.then(|| {
            self.input.truncate(self.input.len() - inside.len() - "[]".len());
            inside.to_owned()
        })
    }

    /// Whether the group that has just opened is `{}`, `{x \mapsto 1}` or `{+ 1 2}`, whose writer
    /// has forgotten that TeX does not show braces.
    fn is_at_code(&self) -> bool {
        let mut inside = self.input.chars().rev().take(LOOK_AHEAD).take_while(|&it| it != '}');
        self.peek() == Some('}')
            || (self.peek() != Some('\\') && inside.any(|it| " =>\\".contains(it)))
    }

    fn is_at_subscript(&self) -> bool {
        let is_after_greek = self.text.ends_with(|it: char| it.is_alphabetic() && !it.is_ascii());
        self.peek().is_some_and(|next| {
            next == '{' || (next.is_alphanumeric() && (self.is_math || is_after_greek))
        })
    }

    fn comment(&mut self) {
        self.take_while(|it| it != '\n');
        self.input.pop();
    }

    fn skip_spaces(&mut self) {
        self.take_while(|it| it == ' ' || it == '\t');
    }

    fn peek(&self) -> Option<char> {
        self.input.chars().next_back()
    }

    fn take_while(&mut self, is_wanted: impl Fn(char) -> bool) -> String {
        let rest = self.input.trim_end_matches(is_wanted).len();
        self.input.drain(rest..).rev().collect()
    }
}

/// We write a character that LaTeX's fonts lack as `[U+1F600]`.
fn with_code_points(text: &str) -> String {
    let mut pieces = text.split("[U+");
    let start = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(start, |text, piece| {
        let decoded = piece.split_once(']').and_then(|(code, rest)| {
            Some((char::from_u32(u32::from_str_radix(code, 16).ok()?)?, rest))
        });
        text + &decoded.map_or_else(|| format!("[U+{piece}"), |(it, rest)| format!("{it}{rest}"))
    })
}

/// The lines of source above a ruled line are the program, which a text worksheet has as a comment.
/// Those among the steps are definitions.
fn with_programs_as_comments(text: &str) -> String {
    let mut is_program = false;
    let mut lines = Vec::new();
    for line in text.lines().rev() {
        is_program = line.starts_with(RULED_LINE) || (is_program && !line.starts_with(STEP_LINE));
        let lead = if is_program && line.starts_with(SOURCE_LINE) { "#   " } else { "" };
        let content = line.replace([SOURCE_LINE, RULED_LINE, STEP_LINE], "");
        // A single space is left by the end of a line in the source.
        let content = if content.starts_with("  ") { content.trim_end() } else { content.trim() };
        lines.extend((!content.is_empty()).then(|| format!("{lead}{content}\n")));
    }
    lines.into_iter().rev().collect()
}
