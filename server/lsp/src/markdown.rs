//! Renders formatted text so that nothing from the user's program is read as markup.

use ide::{Block, Inline};
use tower_lsp_server::ls_types::{Documentation, MarkupContent, MarkupKind};

use crate::document::Snapshot;
use crate::inert;

pub(crate) fn render(snapshot: &Snapshot, blocks: &[Block], as_markdown: bool) -> MarkupContent {
    let (kind, separator) = match as_markdown {
        true => (MarkupKind::Markdown, "\n\n"),
        false => (MarkupKind::PlainText, "\n"),
    };
    let block = |block: &Block| match block {
        _ if !as_markdown => block.plain_text(),
        Block::Code(code) => {
            let fence = fence(code, 3);
            format!("{fence}nanocaml\n{code}\n{fence}")
        }
        Block::Paragraph(inlines) => paragraph(snapshot, inlines),
    };
    let value = inert::text(blocks.iter().map(block).collect::<Vec<_>>().join(separator));
    MarkupContent { kind, value }
}

pub(crate) fn documentation(snapshot: &Snapshot, block: Block, as_markdown: bool) -> Documentation {
    let content = render(snapshot, &[block], as_markdown);
    match as_markdown {
        true => Documentation::MarkupContent(content),
        false => Documentation::String(content.value),
    }
}

/// Each piece is written in view of what precedes it, since two harmless ones can join into markup.
fn paragraph(snapshot: &Snapshot, inlines: &[Inline]) -> String {
    let mut written = String::new();
    for inline in inlines {
        match inline {
            Inline::Text(text) => push_text(&mut written, text),
            Inline::Code(code) if code.is_empty() => {}
            Inline::Code(code) => push_code(&mut written, code),
            Inline::Link { text, target } => {
                let start = snapshot.positions.position(target.start());
                let uri = snapshot.uri.as_str().replace('(', "%28").replace(')', "%29");
                written.push('[');
                push_text(&mut written, text);
                written += &format!("]({uri}#L{},{})", start.line + 1, start.character + 1);
            }
        }
    }
    written
}

fn push_code(written: &mut String, code: &str) {
    // Two fences that touch are one longer fence, which closes nothing.
    if written.ends_with('`') {
        written.push('\u{200b}');
    }
    let (fence, padding) = (fence(code, 1), if code.contains('`') { " " } else { "" });
    written.extend([&fence, padding, &code.replace(['\n', '\r'], " "), padding, &fence]);
}

/// More backticks than `code` has in a row.
fn fence(code: &str, least: usize) -> String {
    let longest = code.split(|it| it != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}

/// Escapes no more than it must, since Neovim shows the backslashes.
fn push_text(written: &mut String, text: &str) {
    for character in text.chars() {
        let last_three = &written.as_bytes()[written.len().saturating_sub(3)..];
        let is_markup = match character {
            '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '&' | '#' | '~' | '|' | '$' => true,
            // Editors turn a bare address into a link.
            '@' => true,
            '/' => written.ends_with(':'),
            '.' if last_three.eq_ignore_ascii_case(b"www") => true,
            // These would begin a list.
            '-' | '+' => written.is_empty(),
            '.' | ')' => !written.is_empty() && written.bytes().all(|it| it.is_ascii_digit()),
            _ => false,
        };
        written.extend(is_markup.then_some('\\'));
        written.push(if character.is_control() { ' ' } else { character });
    }
}
