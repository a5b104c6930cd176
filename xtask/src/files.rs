//! Copying folders.

use std::path::Path;

use xshell::Shell;

/// Makes `to` a copy of `from`, whatever it held before.
pub fn replace_folder(
    shell: &Shell,
    from: impl AsRef<Path>,
    to: impl AsRef<Path>,
) -> anyhow::Result<()> {
    shell.remove_path(&to)?;
    let to = shell.create_dir(to)?;
    for path in shell.read_dir(from)? {
        match path.file_name() {
            Some(name) if path.is_dir() => replace_folder(shell, &path, to.join(name))?,
            _ => shell.copy_file(&path, &to)?,
        }
    }
    Ok(())
}

/// Copies the parts of the Neovim plugin that Neovim loads.
pub fn copy_neovim_plugin(shell: &Shell, to: &Path) -> anyhow::Result<()> {
    for part in shell.read_dir("editors/nvim")? {
        if let Some(name) = part.file_name().filter(|name| part.is_dir() && *name != "test") {
            replace_folder(shell, &part, to.join(name))?;
        }
    }
    Ok(())
}
