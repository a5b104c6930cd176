//! A derivation as a LaTeX document that needs only the base packages.

use super::layout::{Inference, Piece, Section};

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
\begin{document}
";

/// How long a word of the legend may get before the line may break in it.
const LONGEST_WORD: usize = 40;

pub(super) fn render(page: &[Section], legend: &[(String, String)], notes: &[String]) -> String {
    let mut text = PREAMBLE.to_owned();
    for Section { name, tree } in page {
        let lead = name
            .as_ref()
            .map(|name| format!(r"\textrm{{\textbf{{{name}}}}}\ =\ "))
            .unwrap_or_default();
        text += &format!("\\nctree{{{lead}%\n{}}}\n", inference(tree, 1));
    }
    text += if legend.is_empty() { "" } else { "\\par\\medskip where\\smallskip\n" };
    text.extend(legend.iter().map(|(name, meaning)| {
        format!("\\ncnote{{{}}}\n", escaped(&format!("{name} = {meaning}")))
    }));
    text.extend(notes.iter().map(|note| format!("\\medskip\\ncnote{{{}}}\n", escaped(note))));
    text + "\\end{document}\n"
}

fn inference(tree: &Inference, level: usize) -> String {
    let indent = "  ".repeat(level);
    let piece = |piece: &Piece| match piece {
        Piece::Text(text) => format!("{indent}  {{{}}}%\n", escaped(text)),
        Piece::Apart(name, _) => format!("{indent}  \\textrm{{\\textbf{{{name}}}}}%\n"),
        Piece::Inference(inner) => inference(inner, level + 1),
    };
    let row = |row: &Vec<Piece>| {
        row.iter().map(piece).collect::<Vec<_>>().join(&format!("{indent}  \\quad\n"))
    };
    let rows =
        tree.rows.iter().map(row).collect::<Vec<_>>().join(&format!("{indent}  \\\\[1.5ex]\n"));
    let premises = if rows.is_empty() { rows } else { format!("%\n{rows}{indent}") };
    format!(
        "{indent}\\ncrule{{{premises}}}{{{}}}{{{}}}%\n",
        escaped(&tree.conclusion),
        escaped(&tree.label)
    )
}

/// Every character comes out as itself, or else as its code point.
fn escaped(text: &str) -> String {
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
