//! Lists the pages of `docs/errors` for `explain` to embed, so that adding a page takes no code.

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=docs/errors");
    let mut table = String::new();
    let entries = fs::read_dir(Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("docs/errors"))?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
    paths.sort();
    for path in paths.iter().filter(|path| path.extension().is_some_and(|it| it == "md")) {
        writeln!(table, "({:?}, include_str!({path:?})),", path.file_stem().unwrap_or_default())?;
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("pages.rs"), format!("&[{table}]"))?)
}
