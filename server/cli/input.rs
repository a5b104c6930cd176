//! The program that a command is given, and the settings given with it.

use std::io::Read;
use std::path::{Path, PathBuf};

use ide::Database;
use ide::settings::{FileKind, Overrides};

use crate::Trouble;
use crate::decode::decode;

const MAX_FILE_BYTES: u64 = 32 << 20;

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
    /// The order in which operands are evaluated [default: left, and right for .ml]
    #[arg(long, value_name = "left|right")]
    order: Option<String>,
    /// What a type error counts as [default: warn, and error for .ml]
    #[arg(long, value_name = "off|warn|error")]
    types: Option<String>,
    /// The step limit of each phrase
    #[arg(long, value_name = "STEPS")]
    fuel: Option<String>,
}

pub struct Source {
    /// As messages are to name it.
    pub name: String,
    pub db: Database,
}

impl Flags {
    pub fn overrides(&self) -> Result<Overrides, Trouble> {
        let mut overrides = Overrides::default();
        for (name, value) in [("order", &self.order), ("types", &self.types), ("fuel", &self.fuel)]
        {
            value
                .iter()
                .try_for_each(|value| overrides.set(name, value))
                .map_err(Trouble::Usage)?;
        }
        Ok(overrides)
    }
}

impl Input {
    pub fn load(&self, flags: &Flags) -> Result<Source, Trouble> {
        let overrides = flags.overrides()?;
        match &self.file {
            Some(path) => Source::read(path, overrides).map_err(Trouble::Usage),
            None => Ok(Source::of_text(self.text.as_deref().unwrap_or_default(), overrides)),
        }
    }
}

impl Source {
    pub fn of_text(text: &str, flags: Overrides) -> Source {
        Source::new("-e", text, flags)
    }

    /// Fails with a message that names the file and the cause.
    pub fn read(path: &Path, flags: Overrides) -> Result<Source, String> {
        let name = path.display().to_string();
        let text =
            read_bytes(path).map_err(|error| error.to_string()).and_then(|bytes| decode(&bytes));
        Ok(Source::new(
            &name,
            &text.map_err(|cause| format!("cannot read {name}: {cause}"))?.0,
            flags,
        ))
    }

    pub fn new(name: &str, text: &str, flags: Overrides) -> Source {
        let mut db = Database::new(text, FileKind::of_path(name));
        db.configure(Overrides::default(), flags);
        Source { name: name.to_owned(), db }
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
