//! The program that a command is given, and the settings given with it.

use std::io::Read;
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;
use ide::settings::{FileKind, Overrides};
use ide::{Database, Diagnostic};
use syntax::{Code, TextRange};

use crate::Trouble;
use crate::decode::{decode, parse_encoding};
use crate::report::Reporter;

/// Well past what is parsed, so that reading an endless stream ends.
pub const MAX_FILE_BYTES: u64 = 4 * syntax::MAX_TEXT_BYTES as u64;

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
pub struct Input {
    /// The program's file, or - for standard input
    file: Option<PathBuf>,
    /// The program itself
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    text: Option<String>,
}

/// Each flag is the setting of the same name, and beats the file's own comment.
#[derive(clap::Args)]
#[command(next_help_heading = "Settings")]
pub struct Flags {
    /// Whether a call extends an environment or substitutes [default: env]
    #[arg(long, value_name = "env|subst")]
    model: Option<String>,
    /// Where a function finds its free variables [default: lexical]
    #[arg(long, value_name = "lexical|dynamic")]
    scope: Option<String>,
    /// When arguments and local definitions are evaluated [default: value]
    #[arg(long, value_name = "value|name|need|normal")]
    strategy: Option<String>,
    /// Read `let` and `let rec` as applications [default: off, and on for cs421]
    #[arg(long, value_name = "on|off", num_args = 0..=1, require_equals = true, default_missing_value = "on")]
    desugar: Option<String>,
    /// Contract η-redexes too, in normal order [default: off]
    #[arg(long, value_name = "on|off", num_args = 0..=1, require_equals = true, default_missing_value = "on")]
    eta: Option<String>,
    /// How derivations are written [default: plain]
    #[arg(long, value_name = "plain|nano|cs421|core|cs6848")]
    notation: Option<String>,
    /// The order in which operands are evaluated [default: left, and right for .ml]
    #[arg(long, value_name = "left|right")]
    order: Option<String>,
    /// What a type error counts as [default: warn, and error for .ml]
    #[arg(long, value_name = "off|warn|error")]
    types: Option<String>,
    /// The step limit of each phrase
    #[arg(long, value_name = "STEPS")]
    fuel: Option<String>,
    /// The limit on the values in use, and in proportion on the depth of calls [default: 256]
    #[arg(long, value_name = "MIB")]
    memory: Option<String>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(clap::Args, Clone, Copy)]
#[command(next_help_heading = None)]
pub struct Reading {
    /// How the files are encoded, such as windows-1252 or gbk [default: UTF-8, or else a guess]
    #[arg(long, value_name = "NAME", value_parser = parse_encoding)]
    pub encoding: Option<&'static Encoding>,
}

pub struct Source {
    /// As messages are to name it.
    pub name: String,
    pub db: Database,
    /// That the encoding is a guess, if the guess can change a result.
    pub warning: Option<Diagnostic>,
    default_fuel: u64,
}

impl Flags {
    pub fn overrides(&self) -> Result<Overrides, Trouble> {
        let mut overrides = Overrides::default();
        let Flags {
            model,
            scope,
            strategy,
            order,
            desugar,
            eta,
            notation,
            types,
            fuel,
            memory,
            ..
        } = self;
        let values = [model, scope, strategy, order, desugar, eta, notation, types, fuel, memory];
        for (name, value) in Overrides::NAMES.iter().zip(values) {
            value
                .iter()
                .try_for_each(|value| overrides.set(name, value))
                .map_err(Trouble::Usage)?;
        }
        Ok(overrides)
    }
}

impl Input {
    /// Prints the source's warning, if it has one.
    pub fn load(&self, flags: &Flags) -> Result<Source, Trouble> {
        let source = self.load_quietly(flags)?;
        source.warning.iter().try_for_each(|it| Reporter::new(&source).print(it))?;
        Ok(source)
    }

    pub fn load_quietly(&self, flags: &Flags) -> Result<Source, Trouble> {
        let overrides = flags.overrides()?;
        let source = match &self.file {
            Some(path) => Source::read(path, overrides, flags.reading).map_err(Trouble::Usage)?,
            None => Source::of_text(self.text.as_deref().unwrap_or_default(), overrides),
        };
        source.check_settings().map_err(Trouble::Usage)?;
        Ok(source)
    }
}

impl Source {
    pub fn of_text(text: &str, flags: Overrides) -> Source {
        Source::new("-e", text, flags)
    }

    /// Fails with a message that names the file and the cause.
    pub fn read(path: &Path, flags: Overrides, reading: Reading) -> Result<Source, String> {
        let name = path.display().to_string();
        let bytes = read_bytes(path).map_err(|error| error.to_string());
        let decoded = bytes.and_then(|bytes| decode(&bytes, reading.encoding));
        let (text, form) = decoded.map_err(|cause| format!("cannot read {name}: {cause}"))?;
        let mut source = Source::new(&name, &text, flags);
        if let Some(guess) = form.legacy_encoding().filter(|_| reading.encoding.is_none()) {
            source.warning = first_recoded(&source.db).map(|range| guess_warning(guess, range));
        }
        Ok(source)
    }

    pub fn new(name: &str, text: &str, flags: Overrides) -> Source {
        let mut db = Database::new(text, FileKind::of_path(name));
        db.configure(Overrides::default(), flags);
        Source { name: name.to_owned(), db, warning: None, default_fuel: ide::TERMINAL_FUEL }
    }

    /// Fails with the reason, if the settings give the program no meaning to run.
    pub fn check_settings(&self) -> Result<(), String> {
        self.db.settings().conflict().map_or(Ok(()), |reason| Err(reason.to_owned()))
    }

    /// The step limit of each phrase.
    pub fn fuel(&self) -> u64 {
        self.db.settings().fuel.unwrap_or(self.default_fuel)
    }

    /// With no step limit, unless a setting gives one.
    pub fn unlimited(self) -> Source {
        Source { default_fuel: u64::MAX, ..self }
    }
}

/// The first token of code that is not all ASCII.
fn first_recoded(db: &Database) -> Option<TextRange> {
    db.phrases().find_map(|(phrase, start)| {
        let tree = phrase.syntax(db).syntax();
        let mut tokens = tree.descendants_with_tokens().filter_map(|it| it.into_token());
        let token = tokens.find(|it| !it.kind().is_trivia() && !it.text().is_ascii())?;
        Some(token.text_range() + start)
    })
}

fn guess_warning(encoding: &str, range: TextRange) -> Diagnostic {
    let message = format!("the file is not UTF-8, so its encoding was guessed to be {encoding}");
    let help =
        "if this reads wrong, name the right one with `--encoding`, or save the file as UTF-8";
    Diagnostic {
        help: Some(help.to_owned()),
        ..Diagnostic::new(Code::GuessedEncoding, range, message)
    }
}

pub fn read_bytes(path: &Path) -> std::io::Result<Vec<u8>> {
    let reader: Box<dyn Read> = match path.to_str() {
        Some("-") => Box::new(std::io::stdin()),
        _ => Box::new(std::fs::File::open(path)?),
    };
    let mut bytes = Vec::new();
    if reader.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_FILE_BYTES {
        return Err(std::io::Error::other(format!(
            "it is larger than {} MiB",
            MAX_FILE_BYTES >> 20
        )));
    }
    Ok(bytes)
}
