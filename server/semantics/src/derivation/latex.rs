//! A derivation as a LaTeX document.

use super::layout::{Inference, Piece, Section};
use crate::latex::{document, escaped};

pub(super) fn render(page: &[Section], legend: &[(String, String)], notes: &[String]) -> String {
    let mut text = String::new();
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
    document(&text, notes)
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
