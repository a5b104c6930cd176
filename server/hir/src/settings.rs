//! The settings that govern a file. Each has one name as a flag, in a comment and in the editor.

mod comment;

use std::ops::RangeInclusive;

use crate::closest_name;
pub use comment::{CommentEntry, comment_entries};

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

/// Declares a setting's values, each with its word.
macro_rules! choices {
    ($($(#[$doc:meta])* $type:ident { $($variant:ident $word:literal,)* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $type { $($variant,)* }

        impl $type {
            pub const CHOICES: &[(&str, $type)] = &[$(($word, $type::$variant),)*];

            pub fn word(self) -> &'static str {
                match self { $($type::$variant => $word,)* }
            }
        }
    )*};
}

choices! {
    /// Whether a call extends an environment or substitutes in the body.
    Model { Environment "env", Substitution "subst", }
    /// Where a function finds its free variables: where it was written, or where it is called.
    Scoping { Lexical "lexical", Dynamic "dynamic", }
    /// When arguments and local definitions are evaluated.
    Strategy { Value "value", Name "name", Need "need", Normal "normal", }
    /// The order in which operands are evaluated.
    Order { LeftToRight "left", RightToLeft "right", }
    /// How derivations are written.
    Notation { Plain "plain", Nano "nano", Cs421 "cs421", Core "core", Cs6848 "cs6848", }
    /// What a type error counts as.
    Typing { Off "off", Warn "warn", Error "error", }
}

const SWITCH: &[(&str, bool)] = &[("off", false), ("on", true)];

/// How many MiB the values in use may take. The other limits on space go in proportion.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Memory(u16);

impl Default for Memory {
    fn default() -> Memory {
        Memory(256)
    }
}

impl Memory {
    /// The interpreter's addresses and frames are 32 bits wide.
    const ALLOWED: RangeInclusive<u16> = 16..=8192;

    fn parse(text: &str) -> Result<Memory, String> {
        let mebibytes = text.parse().ok().filter(|it| Memory::ALLOWED.contains(it));
        let (least, most) = Memory::ALLOWED.into_inner();
        let error = || format!("`memory` is a number of MiB from {least} to {most}, not `{text}`");
        mebibytes.map(Memory).ok_or_else(error)
    }

    pub fn mebibytes(self) -> u16 {
        self.0
    }

    /// What a limit of `usual` at the default memory comes to.
    pub fn scale(self, usual: usize) -> usize {
        usual.saturating_mul(self.0.into()) / usize::from(Memory::default().0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Settings {
    pub kind: FileKind,
    pub model: Model,
    pub scope: Scoping,
    pub strategy: Strategy,
    pub order: Order,
    /// Whether `let` and `let rec` are read as applications.
    pub desugar: bool,
    /// Whether normal order also contracts η-redexes.
    pub eta: bool,
    pub notation: Notation,
    pub types: Typing,
    /// The step limit of each phrase. Without one, each command uses its own default.
    pub fuel: Option<u64>,
    pub memory: Memory,
}

/// The settings that one source gives.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Overrides {
    pub model: Option<Model>,
    pub scope: Option<Scoping>,
    pub strategy: Option<Strategy>,
    pub order: Option<Order>,
    pub desugar: Option<bool>,
    pub eta: Option<bool>,
    pub notation: Option<Notation>,
    pub types: Option<Typing>,
    pub fuel: Option<u64>,
    pub memory: Option<Memory>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings::new(FileKind::NanoCaml, &[])
    }
}

impl Settings {
    /// A later layer beats an earlier one.
    pub fn new(kind: FileKind, layers: &[Overrides]) -> Settings {
        let layers = || layers.iter().rev();
        let notation = layers().find_map(|it| it.notation).unwrap_or(Notation::Plain);
        let scope = layers().find_map(|it| it.scope).unwrap_or(Scoping::Lexical);
        let strategy = layers().find_map(|it| it.strategy).unwrap_or(Strategy::Value);
        let order = match (notation, kind) {
            (Notation::Core, _) | (Notation::Plain, FileKind::OCaml) => Order::RightToLeft,
            _ => Order::LeftToRight,
        };
        let types = match (layers().find_map(|it| it.types), kind) {
            // Inference assumes lexical scope, and would reject programs that run.
            _ if scope == Scoping::Dynamic => Typing::Off,
            (Some(types), _) => types,
            _ if strategy == Strategy::Normal => Typing::Off,
            (None, FileKind::NanoCaml) => Typing::Warn,
            (None, FileKind::OCaml) => Typing::Error,
        };
        Settings {
            kind,
            model: layers().find_map(|it| it.model).unwrap_or(Model::Environment),
            scope,
            strategy,
            order: layers().find_map(|it| it.order).unwrap_or(order),
            desugar: layers().find_map(|it| it.desugar).unwrap_or(notation == Notation::Cs421),
            eta: layers().find_map(|it| it.eta).unwrap_or(false),
            notation,
            types,
            fuel: layers().find_map(|it| it.fuel),
            memory: layers().find_map(|it| it.memory).unwrap_or_default(),
        }
    }

    /// Why these settings have no meaning together, if they have none.
    pub fn conflict(&self) -> Option<&'static str> {
        match (self.scope, self.model, self.strategy) {
            (Scoping::Dynamic, Model::Substitution, _) => Some(
                "`scope=dynamic` cannot go with `model=subst`: substitution replaces a variable where it is written, which is lexical scope",
            ),
            (Scoping::Dynamic, _, Strategy::Normal) => Some(
                "`scope=dynamic` cannot go with `strategy=normal`: normal order substitutes, which is lexical scope",
            ),
            (_, _, strategy) if self.eta && strategy != Strategy::Normal => {
                Some("`eta` needs `strategy=normal`: no other strategy reduces a function")
            }
            _ => None,
        }
    }

    /// Whether a variable that nothing binds is an error before the program runs.
    pub fn needs_closed_terms(&self) -> bool {
        self.scope == Scoping::Lexical && self.strategy != Strategy::Normal
    }

    /// Each setting but the limits, with the word for its value.
    pub fn words(&self) -> [(&'static str, &'static str); 8] {
        [
            ("model", self.model.word()),
            ("scope", self.scope.word()),
            ("strategy", self.strategy.word()),
            ("order", self.order.word()),
            ("desugar", SWITCH[usize::from(self.desugar)].0),
            ("eta", SWITCH[usize::from(self.eta)].0),
            ("notation", self.notation.word()),
            ("types", self.types.word()),
        ]
    }
}

impl Overrides {
    pub const NAMES: &[&str] = &[
        "model", "scope", "strategy", "order", "desugar", "eta", "notation", "types", "fuel",
        "memory",
    ];

    /// Fails with a message that says what is allowed.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        let switch = || value.parse().or_else(|_| choose(name, value, SWITCH));
        match name {
            "model" => self.model = Some(choose(name, value, Model::CHOICES)?),
            "scope" => self.scope = Some(choose(name, value, Scoping::CHOICES)?),
            "strategy" => self.strategy = Some(choose(name, value, Strategy::CHOICES)?),
            "order" => self.order = Some(choose(name, value, Order::CHOICES)?),
            "desugar" => self.desugar = Some(switch()?),
            "eta" => self.eta = Some(switch()?),
            "notation" => self.notation = Some(choose(name, value, Notation::CHOICES)?),
            "types" => self.types = Some(choose(name, value, Typing::CHOICES)?),
            "fuel" => {
                let steps = value.replace('_', "").parse().ok().filter(|steps| *steps > 0);
                let error = || format!("`fuel` is a positive number of steps, not `{value}`");
                self.fuel = Some(steps.ok_or_else(error)?);
            }
            "memory" => self.memory = Some(Memory::parse(value)?),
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
}

fn choose<T: Copy>(name: &str, value: &str, choices: &[(&str, T)]) -> Result<T, String> {
    let found = choices.iter().find(|(word, _)| *word == value).map(|(_, choice)| *choice);
    let words = || quoted(choices.iter().map(|(word, _)| *word));
    found.ok_or_else(|| format!("`{name}` is one of {}, not `{value}`", words()))
}

fn quoted<'a>(words: impl Iterator<Item = &'a str>) -> String {
    words.map(|word| format!("`{word}`")).collect::<Vec<_>>().join(", ")
}
