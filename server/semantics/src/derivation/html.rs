//! A derivation as one page with no script, whose subtrees fold.

use super::layout::{Inference, Piece, Section};

const HEAD: &str = concat!(
    r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Derivation</title>
<style>
"#,
    include_str!("page.css"),
    "</style>\n<p class=\"hint\">Click a conclusion to fold its premises.</p>\n"
);

pub(super) fn render(page: &[Section], legend: &[(String, String)], notes: &[String]) -> String {
    let mut html = HEAD.to_owned();
    for Section { name, tree } in page {
        html += &match name {
            Some(name) => format!("<section id=\"{name}\"><b>{name} =</b>\n"),
            None => "<section>\n".to_owned(),
        };
        html += &(inference(tree) + "</section>\n");
    }
    if !legend.is_empty() {
        let entry = |(name, meaning): &(String, String)| {
            format!("<dt>{} =</dt><dd>{}</dd>\n", escaped(name), escaped(meaning))
        };
        html +=
            &format!("<p>where</p>\n<dl>\n{}</dl>\n", legend.iter().map(entry).collect::<String>());
    }
    html.extend(notes.iter().map(|note| format!("<pre>{}</pre>\n", escaped(note))));
    html + "</html>\n"
}

fn inference(tree: &Inference) -> String {
    let piece = |piece: &Piece| match piece {
        Piece::Text(text) => format!("<span>{}</span>", escaped(text)),
        Piece::Apart(name, _) => format!("<a href=\"#{name}\">{name}</a>"),
        Piece::Inference(inner) => inference(inner),
    };
    let row = |row: &Vec<Piece>| {
        format!("<div class=\"row\">{}</div>", row.iter().map(piece).collect::<String>())
    };
    let (rows, conclusion) =
        (tree.rows.iter().map(row).collect::<String>(), escaped(&tree.conclusion));
    let body = match rows.is_empty() {
        true => format!("<div class=\"conclusion\">{conclusion}</div>"),
        false => format!(
            "<details open><summary class=\"conclusion\">{conclusion}</summary><div>{rows}</div></details>"
        ),
    };
    let class = if tree.is_failing { "rule failing" } else { "rule" };
    format!("<div class=\"{class}\">{body}<i>{}</i></div>\n", escaped(&tree.label))
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
