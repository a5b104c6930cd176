//! `cargo xtask install`: the server, and the support for each editor that is found.

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use xshell::{Shell, cmd};

use crate::build::{self, Profile};
use crate::{files, vsix};

/// VS Code, and the editors built from it that take the same extensions.
const CODE_COMMANDS: &[&str] = &["code", "code-insiders", "codium", "code-oss", "code-server"];
const MACOS_CODE: &str = "/Applications/Visual Studio Code.app/Contents/Resources/app/bin/code";

/// Marks a copy of the plugin as ours to replace.
const RECEIPT: &str = "installed-by-xtask";

enum Outcome {
    Installed(String),
    Skipped(String),
}

pub fn install(shell: &Shell, profile: Profile) -> anyhow::Result<()> {
    let server = install_server(shell, profile)?;
    let editors = [("VS Code", vscode(shell, &server)), ("Neovim", neovim(shell, &server))];

    println!("\nServer:  installed {}", server.display());
    let folder = server.parent().unwrap_or(&server);
    if !std::env::split_paths(&shell.var_os("PATH").unwrap_or_default()).any(|it| it == folder) {
        println!("         To run `nanocaml` in a terminal, add its folder to your PATH.");
    }
    for (editor, outcome) in &editors {
        let label = format!("{editor}:");
        match outcome {
            Ok(Outcome::Installed(what)) => println!("{label:8} installed {what}"),
            Ok(Outcome::Skipped(reason)) => println!("{label:8} skipped, since {reason}"),
            Err(error) => println!("{label:8} failed: {error:#}"),
        }
    }
    ensure!(editors.iter().all(|(_, outcome)| outcome.is_ok()), "not everything was installed");
    if editors.iter().any(|(_, outcome)| matches!(outcome, Ok(Outcome::Installed(_)))) {
        println!("\nRestart your editor, and open examples/closures.ncaml.");
    }
    Ok(())
}

/// Goes through `cargo install`, so that `cargo uninstall nanocaml` undoes it.
fn install_server(shell: &Shell, profile: Profile) -> anyhow::Result<PathBuf> {
    let root = (shell.var_os("CARGO_INSTALL_ROOT").or_else(|| shell.var_os("CARGO_HOME")))
        .map(PathBuf::from)
        .or_else(|| Some(std::env::home_dir()?.join(".cargo")))
        .context("there is no home folder; set CARGO_INSTALL_ROOT")?;
    let (debug, target) =
        ((profile == Profile::Debug).then_some("--debug"), build::target_folder(shell));
    cmd!(
        shell,
        "cargo install --path . --locked --force {debug...} --root {root} --target-dir {target}"
    )
    .run()?;
    Ok(shell.current_dir().join(root).join("bin").join(build::binary_name()))
}

fn vscode(shell: &Shell, server: &Path) -> anyhow::Result<Outcome> {
    let mut commands: Vec<_> =
        CODE_COMMANDS.iter().filter_map(|it| which::which(it).ok()).collect();
    if commands.is_empty() {
        commands.extend(which::which(MACOS_CODE));
    }
    if commands.is_empty() {
        let names = CODE_COMMANDS.join("`, `");
        return Ok(Outcome::Skipped(format!("none of `{names}` is on the PATH")));
    }
    if let Err(missing) = vsix::npm() {
        return Ok(Outcome::Skipped(format!("{missing} and builds the extension")));
    }
    let vsix = vsix::package(shell, server, &build::target_folder(shell).join("install"))?;
    for code in &commands {
        cmd!(shell, "{code} --install-extension {vsix} --force").run()?;
    }
    let commands: Vec<_> = commands.iter().map(|it| it.display().to_string()).collect();
    Ok(Outcome::Installed(format!("the extension, with {}", commands.join(" and "))))
}

fn neovim(shell: &Shell, server: &Path) -> anyhow::Result<Outcome> {
    let Ok(nvim) = which::which("nvim") else {
        return Ok(Outcome::Skipped("`nvim` is not on the PATH".to_owned()));
    };
    let ask = "lua io.write(vim.fn.has('nvim-0.11') == 1 and vim.fn.stdpath('data') or '')";
    let data = cmd!(shell, "{nvim} --clean --headless -n -c {ask} -c quit").quiet().read()?;
    if data.is_empty() {
        return Ok(Outcome::Skipped(format!("{} is older than 0.11", nvim.display())));
    }

    let plugin = Path::new(&data).join("site/pack/nanocaml/start/nanocaml");
    if plugin.symlink_metadata().is_ok() && !plugin.join(RECEIPT).exists() {
        return Ok(Outcome::Skipped(format!("{} is a copy of your own", plugin.display())));
    }
    shell.remove_path(&plugin)?;
    shell.write_file(plugin.join(RECEIPT), "`cargo xtask install` replaces this folder.\n")?;
    files::copy_neovim_plugin(shell, &plugin)?;
    // The plugin has its own copy, since an editor that the desktop starts may have another PATH.
    shell.copy_file(server, shell.create_dir(plugin.join("bin"))?)?;
    Ok(Outcome::Installed(format!("the plugin in {}", plugin.display())))
}
