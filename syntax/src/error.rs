//! What the parser reports. Ranges are relative to the phrase.

use crate::lexer::is_line_break;
use crate::operator::is_operator;
use crate::{Code, SyntaxKind, TextRange, TextSize};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub code: Code,
    pub message: String,
    pub range: TextRange,
    /// Another place that explains the error, such as the bracket that was never closed.
    pub related: Option<(TextRange, String)>,
    pub help: Option<String>,
    pub fix: Option<SyntaxFix>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxFix {
    pub title: String,
    pub range: TextRange,
    pub replacement: String,
}

impl SyntaxError {
    pub fn new(code: Code, range: TextRange, message: impl Into<String>) -> Self {
        SyntaxError { code, message: message.into(), range, related: None, help: None, fix: None }
    }

    pub(crate) fn related(mut self, range: TextRange, label: impl Into<String>) -> Self {
        self.related = Some((range, label.into()));
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    pub fn fix(
        mut self,
        title: impl Into<String>,
        range: TextRange,
        replacement: impl Into<String>,
    ) -> Self {
        self.fix = Some(SyntaxFix { title: title.into(), range, replacement: replacement.into() });
        self
    }
}

/// Slips that can also leave a phrase valid, so that only an unbound name gives them away.
impl SyntaxError {
    pub fn misspelt_keyword(range: TextRange, written: &str, keyword: &str) -> SyntaxError {
        let message = format!("`{written}` is not a keyword");
        SyntaxError::new(Code::MisspeltKeyword, range, message)
            .help(format!("did you mean `{keyword}`?"))
            .fix(format!("Change to `{keyword}`"), range, keyword)
    }

    pub fn wrong_symbol(range: TextRange, written: &str, meant: &str) -> SyntaxError {
        let message = format!("expected `{meant}`, but found `{written}`");
        SyntaxError::new(Code::WrongSymbol, range, message)
    }

    /// `x=-1`, where `range` holds `operator` and the `sign` of its operand.
    pub fn joined_operators(range: TextRange, operator: &str, sign: &str) -> SyntaxError {
        let message = format!("`{operator}{sign}` is read as one operator");
        SyntaxError::new(Code::WrongSymbol, range, message)
            .help(format!("symbols that touch are one operator, so put a space between `{operator}` and `{sign}`"))
            .fix("Insert a space", range, format!("{operator} {sign}"))
    }

    /// `first` is the expression's first token. `previous_end` is that of the code before it, if
    /// that is in the same phrase.
    pub fn missing_separator(first: TextRange, previous_end: Option<TextSize>) -> SyntaxError {
        let (place, text) = previous_end.map_or((first.start(), ";; "), |end| (end, ";;"));
        let message = "an expression after a definition needs `;;` before it";
        SyntaxError::new(Code::MissingSeparator, first, message)
            .help("end the phrase above with `;;`, or write `let _ = …` here")
            .fix("Insert `;;`", TextRange::empty(place), text)
    }

    /// `role` is what the name is for: "variable", "constructor" and so on.
    pub fn wrong_case(range: TextRange, written: &str, role: &str) -> SyntaxError {
        let meant = recase(written);
        let case = if meant.starts_with(char::is_uppercase) { "capital" } else { "lowercase" };
        let message = format!("a {role}'s name starts with a {case} letter, unlike `{written}`");
        SyntaxError::new(Code::WrongCase, range, message)
            .help("only constructors and modules are capitalised")
            .fix(format!("Change to `{meant}`"), range, meant)
    }
}

/// `name` with its first letter in the other case. One that is all capitals loses them all, and one
/// that would become a keyword gains a `_`.
pub fn recase(name: &str) -> String {
    let mut letters = name.chars();
    let recased = match letters.next() {
        Some(first) if first.is_lowercase() => capitalise(name),
        Some(first) if name.contains(char::is_lowercase) => {
            first.to_lowercase().chain(letters).collect()
        }
        _ => name.to_lowercase(),
    };
    let is_reserved = SyntaxKind::from_keyword(&recased).is_some() || is_operator(&recased);
    if is_reserved { recased + "_" } else { recased }
}

pub(crate) fn capitalise(name: &str) -> String {
    let mut letters = name.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// The error for the `// …`, `-- …`, `# …` or `/* … */` at `start`, if there is one. Its fix covers the comment.
pub fn foreign_comment(text: &str, start: TextSize) -> Option<SyntaxError> {
    let (opener, rest) = text.get(start.into()..)?.split_at_checked(2)?;
    let (opener, rest) = match opener {
        "# " => text[start.into()..].split_at(1),
        _ => (opener, rest),
    };
    let (inside, closer) = match opener {
        "--" if !rest.starts_with(' ') => return None,
        "//" | "--" | "#" => (rest.split(is_line_break).next()?.trim_end(), ""),
        "/*" => (rest.split_once("*/")?.0, "*/"),
        _ => return None,
    };
    let opener_range = TextRange::at(start, TextSize::of(opener));
    let whole =
        opener_range.cover_offset(opener_range.end() + TextSize::of(inside) + TextSize::of(closer));
    let padding = if closer.is_empty() { " " } else { "" };
    let message = format!("`{opener}` does not start a comment");
    let error = SyntaxError::new(Code::ForeignComment, opener_range, message);
    let error = error.help("a comment is written `(* like this *)`");
    let space = if inside.starts_with(')') { " " } else { "" };
    Some(error.fix("Write `(* … *)`", whole, format!("(*{space}{inside}{padding}*)")))
}
