//! LaTeX documents that need only the base packages.

/// `\nctree` shrinks a tree only if it would still stick out of the line.
const PREAMBLE: &str = r"\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{graphicx}
\pagestyle{empty}
\setlength{\parindent}{0pt}
% \ncrule{premises}{conclusion}{label}
\newcommand{\ncrule}[3]{\hbox{\setbox0\hbox{\strut#2}\setbox2\hbox{\begin{tabular}[b]{@{}c@{}}#1\end{tabular}}%
  \dimen0=\ifdim\wd0>\wd2 \wd0\else\wd2\fi
  \vbox{\offinterlineskip\hbox to\dimen0{\hss\box2\hss}\kern1pt\hrule\kern2pt\hbox to\dimen0{\hss\box0\hss}}%
  \ \raisebox{1.7ex}{\rmfamily#3}}}
\newcommand{\nctree}[1]{\par\medskip\setbox4\hbox{\footnotesize\ttfamily#1}%
  \centerline{\ifdim\wd4>\linewidth\resizebox{\linewidth}{!}{\box4}\else\box4\fi}\medskip}
\newcommand{\ncnote}[1]{\par{\footnotesize\ttfamily\raggedright\hangindent2em #1\par}}
% \ncstep{rule}{term}, and \ncredex{word} for each word of the redex, so that lines can still break
\newcommand{\ncstep}[2]{\par{\footnotesize\ttfamily\raggedright\hangindent9em\makebox[7em][r]{\rmfamily#1\ }#2\par}}
\newcommand{\ncredex}[1]{\underline{\smash{#1}}}
\begin{document}
";

/// How long a word of the legend may get before the line may break in it.
const LONGEST_WORD: usize = 40;

/// `body` is LaTeX, and `notes` are plain text to go under it.
pub fn document(body: &str, notes: &[String]) -> String {
    let mut text = format!("{PREAMBLE}{body}");
    text.extend(notes.iter().map(|note| format!("\\medskip\\ncnote{{{}}}\n", escaped(note))));
    text + "\\end{document}\n"
}

/// Every character comes out as itself, or else as its code point.
pub fn escaped(text: &str) -> String {
    let (mut latex, mut word) = (String::new(), 0);
    for character in text.chars() {
        word = if character == ' ' { 0 } else { word + 1 };
        latex += if word > 0 && word % LONGEST_WORD == 0 { "\\allowbreak%\n{}" } else { "" };
        match (character, symbol(character)) {
            (_, Some(symbol)) => latex += &format!(r"\ensuremath{{{symbol}}}"),
            ('₀'..='₉', _) => {
                latex += &format!(r"\ensuremath{{_{}}}", character as u32 - '₀' as u32)
            }
            (' ' | '\n', _) => latex += r"\ ",
            // The typewriter font keeps its upright quotes in these two places.
            ('\'', _) => latex += r"\symbol{13}",
            ('`', _) => latex += r"\symbol{18}",
            ('\\' | '{' | '}' | '%' | '_' | '$' | '#' | '&' | '^' | '~' | '"', _) => {
                latex += &format!(r"\symbol{{{}}}", character as u32);
            }
            ('!'..='~', _) => latex.push(character),
            _ => latex += &escaped(&character.escape_unicode().to_string()),
        }
    }
    latex
}

fn symbol(character: char) -> Option<&'static str> {
    Some(match character {
        '⇓' => r"\Downarrow",
        'ₑ' => "_e",
        'ₛ' => "_s",
        '⊢' => r"\vdash",
        '▷' => r"\triangleright",
        '↦' => r"\mapsto",
        '⟨' => r"\langle",
        '⟩' => r"\rangle",
        '∅' => r"\emptyset",
        '·' => r"\cdot",
        '≠' => r"\neq",
        '→' => r"\rightarrow",
        '✗' => r"\times",
        'ℓ' => r"\ell",
        'λ' => r"\lambda",
        'δ' => r"\delta",
        'η' => r"\eta",
        'ρ' => r"\rho",
        'σ' => r"\sigma",
        _ => return None,
    })
}
