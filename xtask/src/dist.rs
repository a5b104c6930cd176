//! `cargo xtask dist`: this platform's archive and `.vsix`, in `target/dist`.

use std::path::{Path, PathBuf};

use xshell::{Shell, cmd};

use crate::build::{self, Profile};
use crate::{files, vsix};

/// Each shell, and the name under which it looks for completions.
const COMPLETIONS: &[(&str, &str)] = &[
    ("bash", "nanocaml.bash"),
    ("zsh", "_nanocaml"),
    ("fish", "nanocaml.fish"),
    ("powershell", "_nanocaml.ps1"),
    ("elvish", "nanocaml.elv"),
];

pub fn dist(shell: &Shell, profile: Profile) -> anyhow::Result<()> {
    let server = build::nanocaml(shell, profile)?;
    let folder = build::target_folder(shell).join("dist");
    shell.remove_path(&folder)?;
    println!("{}", archive(shell, &server, &folder)?.display());
    println!("{}", vsix::package(shell, &server, &folder)?.display());
    Ok(())
}

fn archive(shell: &Shell, server: &Path, folder: &Path) -> anyhow::Result<PathBuf> {
    let name = format!("nanocaml-{}-{}", env!("CARGO_PKG_VERSION"), vsix::platform()?);
    let contents = shell.create_dir(folder.join(&name))?;
    for file in [server, Path::new("LICENSE")] {
        shell.copy_file(file, &contents)?;
    }
    for (kind, file) in COMPLETIONS {
        let script = cmd!(shell, "{server} completions {kind}").read()?;
        shell.write_file(contents.join("completions").join(file), script + "\n")?;
    }
    for part in ["docs", "examples"] {
        files::replace_folder(shell, part, contents.join(part))?;
    }
    files::copy_neovim_plugin(shell, &contents.join("nvim"))?;

    let archive = format!("{name}.tar.gz");
    let _inside = shell.push_dir(folder);
    cmd!(shell, "tar -czf {archive} {name}").quiet().run()?;
    shell.remove_path(contents)?;
    Ok(folder.join(archive))
}
