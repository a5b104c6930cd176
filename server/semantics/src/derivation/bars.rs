//! A derivation as inference bars in Unicode.

use super::layout::{GAP, Inference, Piece, Section, row_width};

pub(super) fn render(page: &[Section]) -> String {
    let section = |Section { name, tree }: &Section| {
        let lead = name.as_ref().map(|name| format!("{name} = ")).unwrap_or_default();
        let (lines, indent) = (inference(tree), lead.len());
        let line = |(index, line): (usize, &String)| {
            let lead = if index + 1 == lines.len() { lead.as_str() } else { "" };
            format!("{}\n", format!("{lead:indent$}{line}").trim_end())
        };
        lines.iter().enumerate().map(line).collect::<String>()
    };
    page.iter().map(section).collect::<Vec<_>>().join("\n")
}

fn inference(tree: &Inference) -> Vec<String> {
    let centred = |text: &str, width: usize| " ".repeat((tree.bar - width) / 2) + text;
    let rows = tree.rows.iter().enumerate().flat_map(|(index, pieces)| {
        // Without the gap, one row would read as the premises of the next.
        (index > 0)
            .then(String::new)
            .into_iter()
            .chain(row(pieces))
            .map(move |line| centred(&line, row_width(pieces)))
    });
    let bar = format!("{} {}", "─".repeat(tree.bar), tree.label);
    rows.chain([bar, centred(&tree.conclusion, tree.conclusion.chars().count())]).collect()
}

/// The pieces side by side, with their last lines level.
fn row(pieces: &[Piece]) -> Vec<String> {
    let lines_of = |piece: &Piece| match piece {
        Piece::Text(text) | Piece::Apart(text, _) => vec![format!("{text:^0$}", piece.width())],
        Piece::Inference(tree) => inference(tree),
    };
    let blocks: Vec<_> =
        pieces.iter().map(|piece| (lines_of(piece), piece.width() + GAP)).collect();
    let height = blocks.iter().map(|(lines, _)| lines.len()).max().unwrap_or_default();
    let line = |level: usize| {
        let part = |(lines, width): &(Vec<String>, usize)| {
            let text = (level + lines.len()).checked_sub(height).map_or("", |index| &lines[index]);
            format!("{text:width$}")
        };
        blocks.iter().map(part).collect::<String>().trim_end().to_owned()
    };
    (0..height).map(line).collect()
}
