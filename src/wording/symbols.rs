//! How the symbols that courses use are spelled in ASCII, and in LaTeX with no package.

/// Declares both spellings from one table. A symbol with no command needs none, or has none.
macro_rules! symbols {
    ($($($symbol:literal)|+ => $ascii:literal $(, $latex:literal)?;)*) => {
        pub fn ascii(symbol: char) -> Option<&'static str> {
            match symbol { $($($symbol)|+ => Some($ascii),)* _ => None }
        }

        pub fn latex(symbol: char) -> Option<&'static str> {
            match symbol { $($($symbol)|+ => None$(.or(Some($latex)))?,)* _ => None }
        }
    };
}

symbols! {
    // Brackets
    '⟨' | '‹' | '\u{2329}' | '\u{3008}' => "<", r"$\langle$";
    '⟩' | '›' | '\u{232a}' | '\u{3009}' => ">", r"$\rangle$";
    '⟪' => "<<", r"$\langle\!\langle$";
    '⟫' => ">>", r"$\rangle\!\rangle$";
    '«' => "<<", r"\guillemotleft{}";
    '»' => ">>", r"\guillemotright{}";
    '≪' => "<<", r"$\ll$";
    '≫' => ">>", r"$\gg$";
    '⟦' => "[[", r"$[\![$";
    '⟧' => "]]", r"$]\!]$";
    '⌈' | '⌜' => "[", r"$\lceil$";
    '⌉' | '⌝' => "]", r"$\rceil$";
    '⌊' => "[", r"$\lfloor$";
    '⌋' => "]", r"$\rfloor$";

    // Holes, and what is empty
    '□' | '◻' | '☐' => "_", r"\cekhole{}";
    '○' | '◯' => "_", r"\raisebox{.15ex}{$\scriptstyle\bigcirc$}";
    '•' | '●' | '∙' => "[]", r"$\bullet$";
    '■' | '◼' | '▪' | '∎' => "nil", r"\mbox{\kern.05em\rule{.55em}{.55em}\kern.05em}";
    '∅' => "{}", r"$\emptyset$";
    '⊥' => "_|_", r"$\bot$";
    '⊤' => "T", r"$\top$";
    '⋄' | '◇' | '◊' => "<>", r"$\diamond$";

    // Arrows
    '→' => "->", r"$\rightarrow$";
    '↦' => "->", r"$\mapsto$";
    '⟶' => "-->", r"$\longrightarrow$";
    '⟼' => "|-->", r"$\longmapsto$";
    '↪' => "->", r"$\hookrightarrow$";
    '←' => "<-", r"$\leftarrow$";
    '⇒' => "=>", r"$\Rightarrow$";
    '⟹' => "==>", r"$\Longrightarrow$";
    '⇐' => "<=", r"$\Leftarrow$";
    '↑' => "^", r"$\uparrow$";
    '↓' => "v", r"$\downarrow$";
    '⇑' => "^^", r"$\Uparrow$";
    '⇓' => "vv", r"$\Downarrow$";

    // What stands between the parts of a configuration
    '⊢' => "|-", r"$\vdash$";
    '⊣' => "-|", r"$\dashv$";
    '⊨' => "|=", r"$\models$";
    '▹' | '▷' | '⊳' | '▸' | '▶' => "|>", r"$\triangleright$";
    '◃' | '◁' | '⊲' | '◂' | '◀' => "<|", r"$\triangleleft$";
    '≻' => ">", r"$\succ$";
    '≺' => "<", r"$\prec$";
    '∣' => "|", r"$\mid$";
    '‖' | '∥' => "||", r"$\|$";
    '∘' | '◦' => "o", r"$\circ$";
    '·' => ".";
    '⋅' => ".", r"$\cdot$";
    '∷' => "::", "::";
    '≔' => ":=", ":=";
    '…' => "...", r"$\ldots$";
    '⋯' => "...", r"$\cdots$";

    // Operators
    '⊕' => "op", r"$\oplus$";
    '⊖' => "op", r"$\ominus$";
    '⊗' => "op", r"$\otimes$";
    '⊙' => "op", r"$\odot$";
    '×' => "*";
    '÷' => "/";
    '−' => "-", r"$-$";
    '∗' => "*", r"$*$";
    '⋆' | '★' => "*", r"$\star$";
    '∪' => "U", r"$\cup$";
    '⊎' => "+", r"$\uplus$";
    '∈' => "in", r"$\in$";
    '≠' => "/=", r"$\neq$";
    '≤' => "<=", r"$\leq$";
    '≥' => ">=", r"$\geq$";
    '≡' => "==", r"$\equiv$";
    '∧' => "&&", r"$\wedge$";
    '∨' => "||", r"$\vee$";

    // Letters. LaTeX has a command for each small Greek one.
    'λ' => "\\";
    'ρ' => "E";
    'σ' => "S";
    'κ' => "K";
    'ε' => "eps";
    'ϵ' => "eps", r"$\epsilon$";
    'ℓ' => "l", r"$\ell$";
    'Γ' => "G", r"$\Gamma$";
    'Δ' => "Delta", r"$\Delta$";
    'Θ' => "Theta", r"$\Theta$";
    'Λ' => "Lambda", r"$\Lambda$";
    'Ξ' => "Xi", r"$\Xi$";
    'Π' => "Pi", r"$\Pi$";
    'Σ' => "Sigma", r"$\Sigma$";
    'Υ' => "Upsilon", r"$\Upsilon$";
    'Φ' => "Phi", r"$\Phi$";
    'Ψ' => "Psi", r"$\Psi$";
    'Ω' => "Omega", r"$\Omega$";
    // These Greek capitals look like Latin ones.
    'Α' => "A", "A";
    'Β' => "B", "B";
    'Ε' => "E", "E";
    'Ζ' => "Z", "Z";
    'Η' => "H", "H";
    'Ι' => "I", "I";
    'Κ' => "K", "K";
    'Μ' => "M", "M";
    'Ν' => "N", "N";
    'Ο' => "O", "O";
    'Ρ' => "P", "P";
    'Τ' => "T", "T";
    'Χ' => "X", "X";

    // A dash is a common hole.
    '–' | '—' => "-";

    // Primes and subscripts
    '′' => "'", r"$'$";
    '″' => "''", r"$''$";
    '₀' => "0", r"$_0$";
    '₁' => "1", r"$_1$";
    '₂' => "2", r"$_2$";
    '₃' => "3", r"$_3$";
    '₄' => "4", r"$_4$";
    '₅' => "5", r"$_5$";
    '₆' => "6", r"$_6$";
    '₇' => "7", r"$_7$";
    '₈' => "8", r"$_8$";
    '₉' => "9", r"$_9$";

    // The lines of a tree
    '│' => "|";
    '├' | '└' => "+";
}
