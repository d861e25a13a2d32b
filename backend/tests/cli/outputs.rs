//! Nothing is lost when a command writes its files.
#![cfg(unix)]

use std::fs::{self, File, Permissions};
use std::io::Write;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Stdio};
use std::thread;

use crate::support::{Sandbox, gzip, items, ours, read_json};

const EXPORT: [&str; 7] = ["export", "j.json", "--no-proof", "--key", "key.pem", "-o", "out"];

/// A sandbox with the junction as `j.json`.
fn sandbox() -> Sandbox {
    let sandbox = Sandbox::with_keys(&["b", "c"]);
    sandbox.write("j.json", fs::read(ours("examples/junction.json")).unwrap());
    sandbox
}

fn make_pipe(sandbox: &Sandbox, name: &str) {
    assert!(sandbox.outside("mkfifo").arg(name).status().unwrap().success());
}

/// Returns once `sign` has checked the folder and waits for its key, which is to be written to the
/// returned file.
fn signer_at_its_prompt(sandbox: &Sandbox) -> (Child, File) {
    make_pipe(sandbox, "slow.pem");
    let mut sign = sandbox.command();
    sign.args(["sign", "out", "--key", "slow.pem"]).stdout(Stdio::null()).stderr(Stdio::piped());
    (sign.spawn().unwrap(), File::options().write(true).open(sandbox.path("slow.pem")).unwrap())
}

#[test]
fn a_link_is_written_through_and_a_file_keeps_its_mode() {
    let sandbox = sandbox();
    symlink("j.json", sandbox.path("link.json")).unwrap();
    fs::set_permissions(sandbox.path("j.json"), Permissions::from_mode(0o640)).unwrap();
    sandbox.ok(&["interfaces", "link.json", "--pin", "link.json", "-o", "lists"]);
    assert!(sandbox.path("link.json").is_symlink());
    assert!(read_json(sandbox.path("j.json"))["pinned_codes"].is_object());
    assert_eq!(fs::metadata(sandbox.path("j.json")).unwrap().permissions().mode() & 0o777, 0o640);

    symlink("plans/new.svg", sandbox.path("dangling.svg")).unwrap();
    sandbox.ok(&["draw", "j.json", "-o", "dangling.svg"]);
    assert!(sandbox.text("plans/new.svg").contains("<svg"));
}

#[test]
fn a_read_only_file_stays_and_so_do_the_others_of_its_command() {
    let sandbox = sandbox();
    sandbox.write("a.csv", "old");
    sandbox.write("b.html", "old");
    fs::set_permissions(sandbox.path("b.html"), Permissions::from_mode(0o444)).unwrap();
    let before = sandbox.folder(".");
    let refusal =
        sandbox.refusal(&["table", "j.json", "-o", "a.csv", "-o", "new/a.csv", "-o", "b.html"]);
    assert_eq!(refusal, "b.html: cannot be written: it is read-only");
    assert!(sandbox.folder(".") == before);
}

#[test]
fn a_pipe_and_standard_output_are_written_to() {
    let sandbox = sandbox();
    make_pipe(&sandbox, "pipe");
    thread::scope(|scope| {
        let reader = scope.spawn(|| sandbox.text("pipe"));
        sandbox.ok(&["draw", "j.json", "-o", "pipe"]);
        assert!(!sandbox.path("pipe").is_file());
        assert!(reader.join().unwrap().contains("<svg"));
    });

    sandbox.write("log", "earlier\n");
    let log = File::options().append(true).open(sandbox.path("log")).unwrap();
    // A link of the test's own stands in for /dev/stdout, which a fault here would destroy.
    symlink("/dev/fd/1", sandbox.path("stdout")).unwrap();
    assert!(
        sandbox
            .command()
            .args(["draw", "j.json", "-o", "stdout"])
            .stdout(log)
            .status()
            .unwrap()
            .success()
    );
    assert!(sandbox.text("log").starts_with("earlier\n<"));
}

#[test]
fn keys_databases_and_projects_are_not_overwritten_by_a_slip() {
    let sandbox = sandbox();
    let project = sandbox.text("j.json");
    let frozen = |name| fs::read(ours(&format!("backend/tests/frozen/{name}"))).unwrap();
    let in_utf_16 =
        format!("\u{FEFF}{project}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let treasures = [
        ("a key", sandbox.read("key.pem")),
        ("a key", sandbox.read("key.pub.pem")),
        ("a database", frozen("server-1/pointwork.sqlite")),
        ("a backup", frozen("server-1/office.backup")),
        ("a trust store", frozen("release-1/trust.store")),
        ("a project", project.clone().into()),
        ("a project", project.replace("\"nodes\":", "\"nodes\"").into()),
        ("a project", gzip(project.as_bytes())),
        ("a project", in_utf_16),
    ];
    for (noun, content) in treasures {
        sandbox.write("taken", &content);
        for command in [&["draw"][..], &["convert", "--format", "sqlite"]] {
            let refusal = sandbox.refusal(&[command, &["j.json", "-o", "taken"]].concat());
            assert_eq!(refusal, format!("taken: it is {noun}, and was not overwritten."));
        }
        assert!(sandbox.read("taken") == content);
    }
}

#[test]
fn an_output_replaces_an_earlier_one_of_its_kind_but_no_input() {
    let sandbox = sandbox();
    for output in ["map.sqlite", "map.railjson", "map.railml"].repeat(2) {
        sandbox.ok(&["convert", "j.json", "-o", output]);
    }
    let station = ours("examples/passing-loop.json");
    sandbox.ok(&["import", &station, "-o", "j.json"]);

    sandbox.write("s.csv", fs::read(ours("examples/tables/signals.csv")).unwrap());
    symlink("s.csv", sandbox.path("link")).unwrap();
    for output in ["s.csv", "link"] {
        let refusal = sandbox.refusal(&["import", &station, "--table", "s.csv", "-o", output]);
        assert_eq!(refusal, format!("{output}: the output would overwrite its own source"));
    }
}

#[test]
fn a_release_stays_whole_if_the_next_cannot_be_written() {
    let sandbox = sandbox();
    sandbox.ok(&EXPORT);
    let before = sandbox.folder("out");
    // Room for the first image, and not for its HEX file.
    let limit = format!("ulimit -f {}; exec \"$@\"", before["interlocking.bin"].len() / 512 + 1);
    let mut shell = sandbox.outside("sh");
    shell.args(["-c", &limit, "sh", env!("CARGO_BIN_EXE_pointwork")]).args(EXPORT);
    let output = shell.args(["--counter", "9"]).output().unwrap();
    assert!(
        String::from_utf8_lossy(&output.stderr).contains(".hex: cannot be written"),
        "{output:?}"
    );
    assert!(sandbox.folder("out") == before);

    let answer = sandbox.ok(&[&EXPORT[..], &["--counter", "9"]].concat());
    let said = items(&answer["diagnostics"]).last().unwrap()["message"].as_str().unwrap();
    assert!(said.starts_with("The folder held another release, with security counter 0"), "{said}");
}

#[test]
fn ctrl_c_leaves_one_whole_release_and_nothing_else() {
    let sandbox = sandbox();
    sandbox.ok(&EXPORT);
    let names = || {
        Vec::from_iter(
            fs::read_dir(sandbox.path("out")).unwrap().map(|entry| entry.unwrap().file_name()),
        )
    };
    let count = names().len();
    // The export may be over before it is seen at work, so it has several tries.
    let was_interrupted = (1..20).any(|counter: u32| {
        let mut export = sandbox.command();
        export.args(EXPORT).args(["--counter", &counter.to_string()]);
        let mut export = export.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        while names().len() == count && export.try_wait().unwrap().is_none() {}
        if export.try_wait().unwrap().is_none() {
            sandbox
                .outside("sh")
                .args(["-c", &format!("kill -INT {}", export.id())])
                .status()
                .unwrap();
        }
        export.wait().unwrap().signal().is_some()
    });
    assert!(was_interrupted);
    assert_eq!(names().len(), count);
    sandbox.ok(&["verify", "out", "--key", "key.pub.pem"]);
}

#[test]
fn two_who_sign_at_once_keep_both_signatures() {
    let sandbox = sandbox();
    sandbox.ok(&EXPORT);
    let (mut slow, mut prompt) = signer_at_its_prompt(&sandbox);
    sandbox.ok(&["sign", "out", "--key", "c.pem"]);
    prompt.write_all(&sandbox.read("b.pem")).unwrap();
    drop(prompt);
    assert!(slow.wait().unwrap().success());
    sandbox.ok(&[
        "verify",
        "out",
        "--key",
        "key.pub.pem",
        "b.pub.pem",
        "c.pub.pem",
        "--threshold",
        "3",
    ]);
}

#[test]
fn a_signer_who_waited_does_not_roll_a_newer_export_back() {
    let sandbox = sandbox();
    sandbox.ok(&EXPORT);
    let (slow, mut prompt) = signer_at_its_prompt(&sandbox);
    sandbox.ok(&[&EXPORT[..], &["--counter", "9"]].concat());
    let newer = sandbox.folder("out");
    prompt.write_all(&sandbox.read("b.pem")).unwrap();
    drop(prompt);
    let said = String::from_utf8(slow.wait_with_output().unwrap().stderr).unwrap();
    assert!(said.contains("out has changed since it was checked. Nothing was signed."), "{said}");
    assert!(sandbox.folder("out") == newer);
}

#[test]
#[cfg(target_os = "linux")]
fn a_failed_write_to_standard_output_is_told() {
    let sandbox = sandbox();
    for json in [&[][..], &["--json"]] {
        let full = File::options().write(true).open("/dev/full").unwrap();
        let output =
            sandbox.command().args(["routes", "j.json"]).args(json).stdout(full).output().unwrap();
        assert_eq!(output.status.code(), Some(1));
        assert!(
            String::from_utf8_lossy(&output.stderr).contains("Standard output cannot be written")
        );
    }
}
