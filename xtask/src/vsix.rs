//! Packaging the VS Code extension, with the server inside.

use std::env::consts::{ARCH, OS};
use std::path::{Path, PathBuf};

use anyhow::{Context, bail};
use xshell::{Shell, cmd};

use crate::files;

const FOLDER: &str = "editors/vscode";

/// Writes the `.vsix` for this platform into `folder`, and returns its path.
pub fn package(shell: &Shell, server: &Path, folder: &Path) -> anyhow::Result<PathBuf> {
    let (npm, platform) = (npm()?, platform()?);
    let version = env!("CARGO_PKG_VERSION");
    let vsix = shell.create_dir(folder)?.join(format!("nanocaml-{version}-{platform}.vsix"));
    install_packages(shell)?;

    let _inside = shell.push_dir(FOLDER);
    shell.copy_file("../../LICENSE", ".")?;
    shell.copy_file(server, shell.create_dir("bin")?)?;
    files::replace_folder(shell, "../../examples", "out/examples")?;
    files::replace_folder(shell, "../../docs/images", "out/images")?;
    cmd!(shell, "{npm} run --silent build").quiet().run()?;
    let flags = ["--no-dependencies", "--allow-missing-repository"];
    cmd!(shell, "{npm} exec --no -- vsce package {flags...} --target {platform} --out {vsix}")
        .quiet()
        .ignore_stdout()
        .run()?;
    Ok(vsix)
}

/// Installs the locked npm packages, unless they are there.
fn install_packages(shell: &Shell) -> anyhow::Result<()> {
    let npm = npm()?;
    let _inside = shell.push_dir(FOLDER);
    let modified = |path: &str| shell.current_dir().join(path).metadata()?.modified();
    match (modified("node_modules/.package-lock.json"), modified("package-lock.json")) {
        (Ok(installed), Ok(locked)) if installed >= locked => {}
        _ => {
            cmd!(shell, "{npm} ci --ignore-scripts --no-audit --no-fund --loglevel=error").run()?
        }
    }
    Ok(())
}

pub fn npm() -> anyhow::Result<PathBuf> {
    which::which("npm").ok().context("there is no `npm`, which comes with Node.js")
}

/// This machine, as VS Code names it.
pub fn platform() -> anyhow::Result<String> {
    let system = match OS {
        "linux" => "linux",
        "macos" => "darwin",
        "windows" => "win32",
        other => bail!("VS Code does not run on {other}"),
    };
    let processor = match ARCH {
        "x86_64" => "x64",
        "aarch64" => "arm64",
        "arm" => "armhf",
        other => bail!("VS Code does not run on {other}"),
    };
    Ok(format!("{system}-{processor}"))
}
