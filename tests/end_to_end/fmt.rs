//! `nanocaml fmt`.

use std::fs;

use crate::command::{run_in, with_files};
use crate::saved_files::saved_forms;

const MESSY: &str = "(* note *)\nlet   f x=\nmatch x with\n0->1\n|_->2\n";
const TIDY: &str = "(* note *)\nlet f x =\n  match x with\n  | 0 -> 1\n  | _ -> 2\n";

#[test]
fn a_folder_is_checked_and_rewritten_in_the_form_that_each_file_had() {
    let folder = tempfile::tempdir().unwrap();
    let path = |form| folder.path().join(format!("{form}.ml"));
    let messy = saved_forms(MESSY);
    messy.iter().for_each(|(form, bytes)| fs::write(path(form), bytes).unwrap());
    let checked = run_in(folder.path(), &["fmt", "--check", "."], "");
    assert_eq!((checked.status, checked.stdout.lines().count()), (1, messy.len()));
    messy.iter().for_each(|(form, bytes)| assert_eq!(&fs::read(path(form)).unwrap(), bytes));

    assert_eq!(run_in(folder.path(), &["fmt", "."], "").status, 0);
    let tidy = saved_forms(TIDY);
    tidy.iter()
        .for_each(|(form, bytes)| assert_eq!(&fs::read(path(form)).unwrap(), bytes, "{form}"));
    assert_eq!(run_in(folder.path(), &["fmt", "--check", "."], "").status, 0);
    assert_eq!(folder.path().read_dir().unwrap().count(), tidy.len());
}

#[test]
fn standard_input_goes_to_standard_output_and_a_slip_is_left_as_it_is() {
    assert_eq!(with_files(&[], &["fmt", "-"], MESSY).stdout, TIDY);
    let finished = with_files(&[], &["fmt", "-"], "let a=1\nlet b=a  // the\n  a\nlet c=2");
    assert_eq!(finished.stdout, "let a = 1\nlet b=a  // the\n  a\n\nlet c = 2\n");
    assert_eq!(finished.stderr, "-:2:10: phrase left as it is: `//` does not start a comment\n");
    assert_eq!(finished.status, 1);
}

#[test]
fn a_file_that_cannot_be_written_back_is_untouched() {
    let folder = tempfile::tempdir().unwrap();
    let (mixed, locked) = (folder.path().join("mixed.ncaml"), folder.path().join("locked.ml"));
    let bytes = ["let f=λx.λy.x (* ".as_bytes(), b"\xe9 *)"].concat();
    fs::write(&mixed, &bytes).unwrap();
    fs::write(&locked, MESSY).unwrap();
    let mut permissions = locked.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&locked, permissions).unwrap();

    let finished = run_in(folder.path(), &["fmt", "."], "");
    assert_eq!(finished.status, 2);
    assert!(finished.stderr.contains("mixes encodings") && finished.stderr.contains("read-only"));
    assert_eq!((fs::read(mixed).unwrap(), fs::read(locked).unwrap()), (bytes, MESSY.into()));
}

#[cfg(unix)]
#[test]
fn a_link_stays_a_link_and_permissions_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (real, link) = (folder.path().join("real.txt"), folder.path().join("link.ml"));
    fs::write(&real, MESSY).unwrap();
    fs::set_permissions(&real, fs::Permissions::from_mode(0o751)).unwrap();
    symlink("real.txt", &link).unwrap();
    assert_eq!(run_in(folder.path(), &["fmt", "link.ml"], "").status, 0);
    assert!(link.is_symlink());
    assert_eq!(fs::read_to_string(&real).unwrap(), TIDY);
    assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o751);
}
