//! Keeps a program's text from acting on whatever shows it. `markdown` does the same for markup.

/// Without the control characters that a terminal would obey. Every line ends in LF.
pub(crate) fn text(text: String) -> String {
    let is_active = |it: char| it.is_control() && it != '\n' && it != '\t';
    match text.contains(is_active) {
        true => text.replace("\r\n", "\n").replace('\r', "\n").replace(is_active, "\u{fffd}"),
        false => text,
    }
}

/// VS Code draws `$(name)` in a title as an icon, and `[text](target)` in a message as a link.
pub(crate) fn label(label: &str) -> String {
    text(label.replace("$(", "$\u{200b}(").replace("](", "]\u{200b}("))
}
