//! The settings that govern a file. Each has one name as a flag, in a comment and in the editor.

use syntax::{ParsedPhrase, SyntaxKind, TextRange, TextSize};

use crate::closest_name;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FileKind {
    /// `.ncaml`, `-e` and standard input.
    NanoCaml,
    /// `.ml`, which must give OCaml's answers.
    OCaml,
}

impl FileKind {
    pub fn of_path(path: &str) -> FileKind {
        if path.to_ascii_lowercase().ends_with(".ml") {
            FileKind::OCaml
        } else {
            FileKind::NanoCaml
        }
    }
}

/// The order in which operands are evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Order {
    LeftToRight,
    RightToLeft,
}

/// What a type error counts as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Typing {
    Off,
    Warn,
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Settings {
    pub kind: FileKind,
    pub order: Order,
    pub types: Typing,
    /// The step limit of each phrase. Without one, each command uses its own default.
    pub fuel: Option<u64>,
}

/// The settings that one source gives.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Overrides {
    pub order: Option<Order>,
    pub types: Option<Typing>,
    pub fuel: Option<u64>,
}

impl Settings {
    pub(crate) const LIBRARY: Settings = Settings {
        kind: FileKind::OCaml,
        order: Order::RightToLeft,
        types: Typing::Error,
        fuel: None,
    };

    /// A later layer beats an earlier one.
    pub(crate) fn new(kind: FileKind, layers: [Overrides; 3]) -> Settings {
        let layers = || layers.iter().rev();
        let (order, types) = match kind {
            FileKind::NanoCaml => (Order::LeftToRight, Typing::Warn),
            FileKind::OCaml => (Order::RightToLeft, Typing::Error),
        };
        Settings {
            kind,
            order: layers().find_map(|it| it.order).unwrap_or(order),
            types: layers().find_map(|it| it.types).unwrap_or(types),
            fuel: layers().find_map(|it| it.fuel),
        }
    }
}

impl Overrides {
    pub const NAMES: &[&str] = &["order", "types", "fuel"];

    /// Fails with a message that says what is allowed.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        match name {
            "order" => {
                let choices = [("left", Order::LeftToRight), ("right", Order::RightToLeft)];
                self.order = Some(choose(name, value, &choices)?);
            }
            "types" => {
                let choices =
                    [("off", Typing::Off), ("warn", Typing::Warn), ("error", Typing::Error)];
                self.types = Some(choose(name, value, &choices)?);
            }
            "fuel" => {
                let steps = value.replace('_', "").parse().ok().filter(|steps| *steps > 0);
                let error = || format!("`fuel` is a positive number of steps, not `{value}`");
                self.fuel = Some(steps.ok_or_else(error)?);
            }
            _ => {
                let advice = match closest_name(name, Self::NAMES.iter().copied()) {
                    Some(known) => format!("did you mean `{known}`?"),
                    None => format!("the settings are {}", quoted(Self::NAMES.iter().copied())),
                };
                return Err(format!("there is no setting `{name}`; {advice}"));
            }
        }
        Ok(())
    }

    /// Reads each `(* nanocaml: name=value … *)` before the item of a file's first phrase. Also
    /// returns what was wrong in them.
    pub fn from_comments(first: &ParsedPhrase) -> (Overrides, Vec<(TextRange, String)>) {
        let mut overrides = Overrides::default();
        let mut errors = Vec::new();
        let leading = first.syntax().children_with_tokens().map_while(|it| it.into_token());
        for comment in leading.filter(|it| it.kind() == SyntaxKind::COMMENT) {
            let text = comment.text().trim_end_matches("*)");
            let inside = text.trim_start_matches("(*").trim_start();
            let Some(list) = inside.strip_prefix("nanocaml:") else { continue };
            let list_start = comment.text_range().start() + TextSize::of(text) - TextSize::of(list);
            for (entry, start) in entries(list) {
                let (name, value) = entry.split_once('=').unwrap_or((entry, "on"));
                if let Err(message) = overrides.set(name.trim(), value.trim()) {
                    errors.push((TextRange::at(list_start + start, TextSize::of(entry)), message));
                }
            }
        }
        (overrides, errors)
    }
}

/// Splits `a=1, b = 2 c` at commas and at spaces that no `=` adjoins.
fn entries(list: &str) -> Vec<(&str, TextSize)> {
    let mut ranges: Vec<TextRange> = Vec::new();
    let is_separator = |it: char| it.is_whitespace() || matches!(it, ',' | ';');
    let mut offset = TextSize::default();
    for piece in list.split_inclusive(is_separator) {
        let word = piece.trim_end_matches(is_separator);
        let range = TextRange::at(offset, TextSize::of(word));
        offset += TextSize::of(piece);
        match ranges.last_mut() {
            _ if word.is_empty() => {}
            Some(last) if word.starts_with('=') || list[*last].ends_with('=') => {
                *last = last.cover(range);
            }
            _ => ranges.push(range),
        }
    }
    ranges.into_iter().map(|range| (&list[range], range.start())).collect()
}

fn choose<T: Copy>(name: &str, value: &str, choices: &[(&str, T)]) -> Result<T, String> {
    let found = choices.iter().find(|(word, _)| *word == value).map(|(_, choice)| *choice);
    let words = || quoted(choices.iter().map(|(word, _)| *word));
    found.ok_or_else(|| format!("`{name}` is one of {}, not `{value}`", words()))
}

fn quoted<'a>(words: impl Iterator<Item = &'a str>) -> String {
    words.map(|word| format!("`{word}`")).collect::<Vec<_>>().join(", ")
}
