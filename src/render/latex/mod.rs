//! LaTeX for `pdflatex`: whole documents, whose bodies need no package and can be pasted elsewhere.

mod escape;
mod trace;

pub use escape::{code, has_glyph, printed_width, prose};
pub use trace::LatexTrace;

/// Everything before a document's body.
pub const OPENING: &str = r"\documentclass[a4paper]{article}
\usepackage[margin=2cm]{geometry}
\usepackage[T1]{fontenc}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\begin{document}
% ---- The body starts here. It can be pasted into any document. ----
\par\begingroup\frenchspacing
\providecommand{\cekhole}{{\setlength{\fboxsep}{0pt}\kern.05em\fbox{\rule{0pt}{.5em}\kern.5em}\kern.05em}}
";

pub const CLOSING: &str = r"\par\endgroup
% ---- The body ends here. ----
\end{document}
";
