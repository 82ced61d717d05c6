//! LaTeX for pdfLaTeX, XeLaTeX and LuaLaTeX: whole documents, whose bodies need no package and can be
//! pasted into an article or into a Beamer frame.
//!
//! # Note: macros in a frame
//!
//! A frame that is not `fragile` puts its contents inside a macro, where `#` is an error. So
//! [`macros`] writes a parameter as `?1`, and has TeX read the definitions again with `?` in the role
//! of `#`.

mod escape;
mod trace;

pub use escape::{code, has_glyph, printed_width, prose, underline, underlined};
pub use trace::LatexTrace;

/// What [`code`] and [`prose`] rely on. It goes inside a group, since it chooses the fonts: Latin
/// Modern, in an encoding that has every character of ours, whatever the document uses.
pub const DEFINITIONS: &str = r"\def\cekfonts{\edef\encodingdefault{\ifdefined\Umathchar TU\else T1\fi}%
  \IfFileExists{lmodern.sty}{\def\rmdefault{lmr}\def\sfdefault{lmss}\def\ttdefault{lmtt}}{}\normalfont\frenchspacing}\cekfonts
\providecommand{\cekhole}{{\setlength{\fboxsep}{0pt}\kern.05em\fbox{\rule{0pt}{.5em}\kern.5em}\kern.05em}}%
";

/// A test of TeX's, which holds where the page is as low as a slide.
pub const IF_ON_SLIDE: &str = r"\ifdim\textheight<12cm";

/// Where a student writes a rule's name.
pub const RULE_BLANK: &str = r"\rule{6.5em}{.3pt}";

/// The start of a document, and of its body.
pub fn opening() -> String {
    format!(
        r"\documentclass[a4paper]{{article}}
\usepackage[margin=2cm]{{geometry}}
\begin{{document}}
% ---- The body starts here. It can be pasted into any document. ----
% It needs no packages, and works with pdfLaTeX, XeLaTeX and LuaLaTeX.
% A Beamer frame need not be fragile. For a long body, give the frame the option allowframebreaks.
\par\begingroup
{DEFINITIONS}\def\ceksize{{{IF_ON_SLIDE}\scriptsize\else\small\fi}}\ceksize
\raggedright\setlength{{\parindent}}{{0pt}}\setlength{{\parskip}}{{0pt}}
"
    )
}

pub const CLOSING: &str = r"\par\endgroup
% ---- The body ends here. ----
\end{document}
";

/// Some `definitions` whose parameters are `?1`, `?2` and so on, in a form that a frame accepts.
pub fn macros(definitions: &str) -> String {
    format!(
        "% A frame refuses the usual sign for a parameter, so these macros use a question mark.\n\
         \\scantokens{{\\catcode63=6\n{definitions}\\catcode63=12\\relax}}\n"
    )
}
