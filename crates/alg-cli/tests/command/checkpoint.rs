//! `--checkpoint` under kills, damage, company and a full disk.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::Instant;

use alg::rings::Random;

use super::{alg, prints, refuses};

/// A determinant and a basis that each fill many records.
fn long_calls() -> [Vec<String>; 2] {
    let mut random = Random::new(1);
    let mut row = |_| {
        let entries = (0..70).map(|_| format!("{}^90", random.natural(10)));
        format!("[{}]", Vec::from_iter(entries).join(","))
    };
    let matrix = format!("[{}]", Vec::from_iter((0..70).map(&mut row)).join(","));
    let cyclic = |degree: usize| {
        let term =
            |i: usize| Vec::from_iter((i..i + degree).map(|j| format!("x{}", j % 6))).join("*");
        format!("{} - {}", Vec::from_iter((0..6).map(term)).join(" + "), random.natural(3))
    };
    let system = Vec::from_iter((1..=6).map(cyclic)).join(", ");
    [["det", &matrix].map(str::to_owned).into(), ["groebner", &system].map(str::to_owned).into()]
}

fn arguments<'a>(call: &'a [String], folder: &'a Path) -> Vec<&'a str> {
    call.iter().map(String::as_str).chain(["--checkpoint", folder.to_str().unwrap()]).collect()
}

fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_alg"));
    command.args(arguments).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap()
}

fn files(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).into_iter().flatten().map(|file| file.unwrap().path())
}

fn records(folder: &Path) -> BTreeSet<PathBuf> {
    let all = files(folder).flat_map(|problem| files(&problem));
    all.filter(|path| path.extension().is_some_and(|extension| extension == "record")).collect()
}

#[test]
fn runs_that_are_killed_at_random_moments_add_up_to_the_answer() {
    let mut random = Random::new(21);
    for call in long_calls() {
        let begun = Instant::now();
        let expected = alg(&Vec::from_iter(call.iter().map(String::as_str))).out;
        let time = begun.elapsed();
        let folder = tempfile::tempdir().unwrap();
        let arguments = arguments(&call, folder.path());
        for threads in ["1", "2", "3", "1", "2", "3"] {
            let before = records(folder.path());
            let mut run = start(&[&arguments[..], &["--threads", threads]].concat());
            std::thread::sleep(time.mul_f64(random.below(600) as f64 / 1000.0));
            run.kill().unwrap();
            run.wait().unwrap();
            assert!(records(folder.path()).is_superset(&before));
        }
        let resumed = alg(&arguments);
        assert!(resumed.status == 0 && resumed.out == expected, "{}", resumed.err);
        assert!(!resumed.err.contains("the record"), "{}", resumed.err);

        let complete = records(folder.path());
        let again = alg(&arguments);
        assert!(again.out == expected && again.err.contains("note: resuming with"));
        assert_eq!(records(folder.path()), complete);
    }
}

#[test]
fn two_runs_share_a_folder() {
    let [call, _] = long_calls();
    let folder = tempfile::tempdir().unwrap();
    let arguments = arguments(&call, folder.path());
    let outputs = [start(&arguments), start(&arguments)].map(|run| run.wait_with_output().unwrap());
    let third = alg(&arguments);
    assert!(third.status == 0 && !third.err.contains("the record"), "{}", third.err);
    for output in outputs {
        assert!(output.status.success() && output.stdout.trim_ascii_end() == third.out.as_bytes());
    }
}

/// The determinant of n times the identity of order 7.
fn power(n: u32) -> Vec<String> {
    let row = |i| format!("{:?}", Vec::from_iter((0..7).map(|j| if i == j { n } else { 0 })));
    vec!["det".to_owned(), format!("[{}]", Vec::from_iter((0..7).map(row)).join(","))]
}

#[test]
fn a_record_that_is_torn_or_of_another_problem_is_done_again_with_a_note() {
    let folder = tempfile::tempdir().unwrap();
    let run = |n| alg(&arguments(&power(n), folder.path()));
    prints(run(2), "128");
    let other = records(folder.path()).pop_first().unwrap();
    let other_bytes = fs::read(&other).unwrap();
    for (bytes, note) in [(&other_bytes[..40], "is damaged"), (&other_bytes, "another problem")] {
        prints(run(3), "2187");
        let own = records(folder.path()).into_iter().find(|path| *path != other).unwrap();
        fs::write(&own, bytes).unwrap();
        let ran = run(3);
        assert!(ran.err.contains(note) && ran.err.contains(own.to_str().unwrap()), "{}", ran.err);
        prints(ran, "2187");
    }
    assert_eq!(fs::read(&other).unwrap(), other_bytes);
}

#[test]
fn a_folder_that_cannot_serve_is_refused_before_the_work() {
    let file = tempfile::NamedTempFile::new().unwrap();
    refuses(alg(&arguments(&power(2), file.path())), 1, "cannot keep a checkpoint in");
    refuses(alg(&arguments(&power(2), Path::new(""))), 2, "--checkpoint");
}

/// A limit on the size of files stands for it.
#[cfg(unix)]
#[test]
fn a_full_disk_is_an_error_that_leaves_nothing_half_written() {
    let [_, call] = long_calls();
    let folder = tempfile::tempdir().unwrap();
    let arguments = arguments(&call, folder.path());
    let limited = ["-c", "trap '' XFSZ; ulimit -f 1; exec \"$@\"", "sh", env!("CARGO_BIN_EXE_alg")];
    let output = Command::new("sh").args(limited).args(&arguments).output().unwrap();
    let error = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.code() == Some(3) && error.contains("cannot write to"), "{error}");
    assert_eq!(files(folder.path()).flat_map(|problem| files(&problem)).count(), 0);
}

/// Each folder of the fixture has a call, its answer, and the checkpoint that it has left.
#[test]
fn checkpoints_of_format_1_open_whole() {
    let fixture = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/fixtures/checkpoint-1");
    assert!(files(&fixture).count() >= 5);
    for case in files(&fixture) {
        let folder = tempfile::tempdir().unwrap();
        for record in records(&case.join("checkpoint")) {
            let copy = folder.path().join(record.strip_prefix(case.join("checkpoint")).unwrap());
            fs::create_dir_all(copy.parent().unwrap()).unwrap();
            fs::copy(record, copy).unwrap();
        }
        let before = records(folder.path());
        let text = |name| fs::read_to_string(case.join(name)).unwrap();
        let call = shlex::split(&text("call")).unwrap();
        let ran = alg(&arguments(&call, folder.path()));
        for record in &before {
            let problem = record.parent().unwrap();
            assert!(
                ran.err.contains(&format!("results from {}", problem.display())),
                "{}",
                ran.err
            );
            assert!(files(problem).all(|file| before.contains(&file)), "{problem:?} has grown");
        }
        prints(ran, text("answer").trim_end());
    }
}
