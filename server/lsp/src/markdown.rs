//! Renders formatted text so that nothing from the user's program is read as markup.

use ide::{Block, Inline};
use tower_lsp_server::ls_types::{Documentation, MarkupContent, MarkupKind};

use crate::document::Snapshot;

pub(crate) fn render(snapshot: &Snapshot, blocks: &[Block], as_markdown: bool) -> MarkupContent {
    if !as_markdown {
        let lines: Vec<_> = blocks.iter().map(Block::plain_text).collect();
        return MarkupContent { kind: MarkupKind::PlainText, value: lines.join("\n") };
    }
    let block = |block: &Block| match block {
        Block::Code(code) => {
            let fence = fence(code, 3);
            format!("{fence}nanocaml\n{code}\n{fence}")
        }
        Block::Paragraph(inlines) => inlines.iter().map(|it| inline(snapshot, it)).collect(),
    };
    MarkupContent {
        kind: MarkupKind::Markdown,
        value: blocks.iter().map(block).collect::<Vec<_>>().join("\n\n"),
    }
}

pub(crate) fn documentation(snapshot: &Snapshot, block: Block, as_markdown: bool) -> Documentation {
    match as_markdown {
        true => Documentation::MarkupContent(render(snapshot, &[block], true)),
        false => Documentation::String(block.plain_text()),
    }
}

fn inline(snapshot: &Snapshot, inline: &Inline) -> String {
    match inline {
        Inline::Text(text) => escape(text),
        Inline::Code(code) if code.is_empty() => String::new(),
        Inline::Code(code) => {
            let (fence, padding) = (fence(code, 1), if code.contains('`') { " " } else { "" });
            format!("{fence}{padding}{}{padding}{fence}", code.replace(['\n', '\r'], " "))
        }
        Inline::Link { text, target } => {
            let start = snapshot.positions.position(target.start());
            let uri = snapshot.uri.as_str().replace('(', "%28").replace(')', "%29");
            format!("[{}]({uri}#L{},{})", escape(text), start.line + 1, start.character + 1)
        }
    }
}

/// More backticks than `code` has in a row.
fn fence(code: &str, least: usize) -> String {
    let longest = code.split(|it| it != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        if "\\`*_[]<>&#~|$".contains(character) {
            escaped.push('\\');
        }
        escaped.push(if character.is_control() { ' ' } else { character });
    }
    // Editors turn a bare address into a link.
    escaped.replace("://", "\\://").replace("www.", "www\\.")
}
