//! `nanocaml explain`.

use std::io::{self, Write};

use syntax::Code;

use crate::{Trouble, Verdict};

/// Each file of `docs/errors`, by its code.
const PAGES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/pages.rs"));

#[derive(clap::Args)]
pub struct Arguments {
    /// A diagnostic's code, such as unbound-variable; without one, all are listed
    code: Option<String>,
}

pub fn explain(arguments: Arguments) -> Result<Verdict, Trouble> {
    let mut stdout = io::stdout().lock();
    let Some(written) = arguments.code else {
        for code in Code::ALL {
            let summary = page(code.name()).and_then(|page| page.lines().nth(2));
            writeln!(stdout, "{:22}{}", code.name(), summary.unwrap_or_default())?;
        }
        return Ok(Verdict::Fine);
    };
    // Also as it is copied from a message: `error[unbound-variable]:`.
    let code = written.rsplit('[').next().unwrap_or_default().trim_end_matches([']', ':']);
    let code = code.trim().to_lowercase().replace(['_', ' '], "-");
    let page = page(&code).ok_or_else(|| unknown(&written, &code))?;
    let mut is_code = false;
    for line in page.lines() {
        if line.starts_with("```") {
            is_code = !is_code;
        } else {
            writeln!(stdout, "{}{line}", if is_code { "    " } else { "" })?;
        }
    }
    Ok(Verdict::Fine)
}

fn page(code: &str) -> Option<&'static str> {
    PAGES.iter().find(|(name, _)| *name == code).map(|(_, page)| *page)
}

fn unknown(written: &str, code: &str) -> Trouble {
    let names = || Code::ALL.iter().map(|it| it.name());
    let similar = ide::closest_name(code, names())
        .or_else(|| names().find(|name| code.len() > 2 && name.contains(code)));
    Trouble::Usage(match similar {
        Some(similar) => format!("there is no code `{written}`; did you mean `{similar}`?"),
        None => format!("there is no code `{written}`; `nanocaml explain` lists them all"),
    })
}
