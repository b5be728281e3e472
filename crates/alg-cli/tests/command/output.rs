//! `--output` and `--plot` lose nothing.

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::process::{Command, Stdio};

use crate::{alg, prints, refuses};

/// Runs a script in an empty folder, with the command as `alg`, and gives all that it prints.
fn script(text: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let text = format!("alg() {{ \"$0\" \"$@\"; }}; exec 2>&1; {text}");
    let mut shell = Command::new("sh");
    shell.args(["-c", &text, env!("CARGO_BIN_EXE_alg")]).current_dir(folder.path());
    String::from_utf8(shell.output().unwrap().stdout).unwrap().trim_end().to_owned()
}

#[test]
fn output_is_whole_or_absent_and_a_closed_pipe_is_quiet() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("basis.ms").display().to_string();
    prints(alg(&["groebner", "x^2 - y", "2x", "--format", "msolve", "--output", &path]), "");
    refuses(alg(&["groebner", "x^", "--output", &path]), 1, "column 3");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "x,y\n0\ny,\nx\n");
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
    prints(alg(&["groebner", "--file", &path]), "y\nx");

    let mut child = Command::new(env!("CARGO_BIN_EXE_alg"))
        .args(["expand", "(x + 1)^2000"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn what_the_shell_has_opened_is_added_to() {
    for redirection in [
        "/dev/stdout >> log",
        "/dev/stderr 2>> log",
        "/dev/fd/3 3>> log",
        "log >> log",
        "link 4>> log",
    ] {
        let text = format!(
            "echo old > log; ln -s /dev/fd/4 link; alg expand x+x --output {redirection}; cat log"
        );
        assert_eq!(script(&text), "old\n2*x", "{redirection}");
    }
    let text = "{ echo a; alg expand x --output /dev/stdout; echo b; } > log; cat log";
    assert_eq!(script(text), "a\nx\nb");
}

#[test]
fn a_read_only_file_is_kept() {
    for option in ["--output", "--plot"] {
        let text = format!("echo old > f; chmod 444 f; alg roots x {option} f; echo $?; cat f");
        assert_eq!(script(&text), "error: cannot write f: permission denied\n1\nold");
    }
}

#[test]
fn links_stay_links() {
    for old in ["a", "something much longer"] {
        let text = format!("echo {old} > f; ln f g; alg expand x+x --output f; cat f g; ls -A");
        assert_eq!(script(&text), "2*x\n2*x\nf\ng");
    }
    let text =
        "mkdir d; ln -s new d/link; alg expand x --output d/link; cat d/new; readlink d/link";
    assert_eq!(script(text), "x\nnew");
}

#[test]
fn a_file_keeps_its_mode_owner_and_attributes() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("f");
    fs::write(&path, "old").unwrap();
    fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
    // These take an administrator, and a file system that has attributes.
    drop(std::os::unix::fs::chown(&path, Some(1234), Some(4321)));
    drop(xattr::set(&path, "user.origin", b"here"));
    let traits = || {
        let file = path.metadata().unwrap();
        (file.mode(), file.uid(), file.gid(), xattr::get(&path, "user.origin").ok())
    };
    let before = traits();
    prints(alg(&["expand", "x", "--output", path.to_str().unwrap()]), "");
    assert_eq!(traits(), before);
    assert_eq!(fs::read_to_string(&path).unwrap(), "x\n");
}

#[test]
fn a_name_may_start_with_a_minus_sign() {
    let text = "echo x > -in; alg roots --file -in --output -out.txt --plot -p.svg; LC_ALL=C ls";
    assert_eq!(script(text), "-in\n-out.txt\n-p.svg");
    prints(alg(&["eigenvectors", "--value", "-1", "[[-1]]"]), "[[1]]");
}

#[test]
fn a_place_that_cannot_be_written_is_refused_before_the_work() {
    let slow = ["factor", "x^300011 + x + 1", "--ring=GF(2^61-1)", "--timeout=20"];
    refuses(alg(&[&slow[..], &["--output=/no/such/folder"]].concat()), 1, "cannot write");
    let both = script("echo old > f; ln f g; alg roots x --output f --plot g; cat f");
    assert_eq!(both, "error: --plot and --output name the same file\nold");
}

#[test]
fn a_failed_command_leaves_the_old_picture() {
    let text = "echo old > p; alg roots x^2-2 --ring R --digits 0 --plot p; cat p";
    assert_eq!(script(text), "error: at least one digit is needed\nold");
}

#[test]
fn the_prompt_writes_where_it_is_told() {
    let text = "printf 'x+x\\n1/0\\nroots(x-3)\\n' | alg --output f --plot p 2> /dev/null; \
                echo $?; cat f; grep -c '<circle' p";
    assert_eq!(script(text), "1\n2*x\n3\n1");
    let text = "mkfifo f; cat f & printf 'x\\ny\\n' | alg --output f; wait";
    assert_eq!(script(text), "x\ny");
}
