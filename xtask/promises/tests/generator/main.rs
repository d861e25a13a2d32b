//! Generates the client of a small library, and compiles it against changed copies of the library.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use pointwork_promises::{OtherFormat, Release, write_client};
use tempfile::TempDir;

const SAMPLE: &str = include_str!("sample.rs");

/// Each has the text to replace, its replacement, and a part of the error that the client must get.
const BREAKS: &[(&str, &str, &str)] = &[
    ("pub use units::Length;", "use units::Length;", "`Length` is private"),
    ("pub use units::Length;", "pub struct Length;", "the release promised"),
    ("MAX_TRACKS: usize", "MAX_TRACKS: u32", "the release promised `usize`"),
    ("pub const MAX_TRACKS", "pub static mut MAX_TRACKS", "mutable static"),
    ("Lengths = Vec<Length>", "Lengths = Box<Vec<Length>>", "the release promised `Vec<"),
    ("Clone, Copy, Debug", "Clone, Copy", "doesn't implement `Debug`"),
    ("pub const fn metres", "pub fn metres", "cannot call non-const"),
    ("pub const ZERO", "const ZERO", "`ZERO` is private"),
    ("pub length: Length,", "pub length: Length, pub speed: u8,", "field `speed`"),
    ("pub length: Length,", "pub length: Box<Length>,", "the release promised"),
    ("pub struct Track", "#[non_exhaustive] pub struct Track", "`..` required"),
    ("pub tag: u8, pub size: u8", "pub size: u8, pub tag: u8", "size has moved"),
    ("cursor: usize,", "cursor: usize, shared: std::rc::Rc<u8>,", "cannot be sent"),
    ("&self, _hint: &str) -> Option<&T>", "&self, _hint: &'static str) -> Option<&T>", "'static"),
    ("usize> + Clone +", "usize> +", "Clone` is not satisfied"),
    (" + use<T>", "", "captures lifetime"),
    ("impl From<&Track>", "#[cfg(false)] impl From<&Track>", "From<&"),
    ("type Target = str", "type Target = String", "type mismatch"),
    ("Left, Right,", "Left, Right, Both,", "`&Side::Both` not covered"),
    ("Left, Right,", "Right, Left,", "Left is no longer 0"),
    ("pub enum Side", "pub type Side = Hand; pub enum Hand", "unresolved import"),
    ("distance: i64", "distance: i32", "the release promised `i64`"),
    ("-> bool { true }", "-> bool;", "missing: `is_blank`"),
    ("-> bool { true }", "-> bool { true } fn get<T>(&self) {}", "not dyn compatible"),
    ("Labelled: Send", "Labelled", "cannot be sent"),
    ("Labelled: Send", "Labelled: Send + Sync", "cannot be shared"),
    ("pub trait Table", "pub trait Table: Default", "Default` is not satisfied"),
    ("_lengths: &Vec<Length>", "_lengths: &[Length]", "mismatched types"),
    ("pick<T: Copy>", "pick<T: Copy + Ord>", "Ord` is not satisfied"),
];

/// Each has the text to replace and its replacement.
const GROWTH: &[(&str, &str)] = &[
    ("pub is_strict: bool,", "pub is_strict: bool, pub depth: u8,"),
    ("cursor: usize,", "cursor: usize, pub step: u8,"),
    ("Rename(String),", "Rename(String), Delete,"),
    ("-> bool { true }", "-> bool { true } fn width(&self) -> u8 { 0 }"),
    ("pub struct Header", "pub struct Head"),
    ("pub const MAX_TRACKS", "#[deprecated] pub type Header = Head; pub const MAX_TRACKS"),
    ("pick<T: Copy>", "pick<T>"),
];

#[test]
fn each_break_stops_the_client_from_compiling() {
    let Some(folder) = generate_client() else { return };
    for (old, new, expected) in BREAKS {
        let output = compile_client(folder.path(), &replace(SAMPLE, old, new));
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(!output.status.success() && errors.contains(expected), "{new}\n{errors}");
    }
}

#[test]
fn the_client_compiles_against_the_release_and_after_compatible_growth() {
    let Some(folder) = generate_client() else { return };
    let grown = GROWTH.iter().fold(SAMPLE.to_owned(), |text, (old, new)| replace(&text, old, new));
    assert_succeeded(&compile_client(folder.path(), SAMPLE));
    assert_succeeded(&compile_client(folder.path(), &grown));
}

/// Returns `None` on a toolchain with another format of JSON, where the generator cannot run. The
/// clients that it has written compile on any toolchain.
fn generate_client() -> Option<TempDir> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("pointwork_sample.rs"), SAMPLE).unwrap();
    let arguments = "pointwork_sample.rs --crate-type lib -Z unstable-options -w json -o .";
    let mut rustdoc = tool("rustdoc", folder.path(), arguments);
    assert_succeeded(&rustdoc.env("RUSTC_BOOTSTRAP", "1").output().unwrap());

    match Release::read(&[folder.path().join("pointwork_sample.json")]) {
        Err(error) if error.is::<OtherFormat>() => {
            eprintln!("skipped: {error}");
            None
        }
        release => {
            write_client(&release.unwrap(), "the sample", &folder.path().join("client")).unwrap();
            Some(folder)
        }
    }
}

fn compile_client(folder: &Path, library: &str) -> Output {
    fs::write(folder.join("pointwork_sample.rs"), library).unwrap();
    let arguments = "pointwork_sample.rs --crate-type lib --emit metadata";
    assert_succeeded(&tool("rustc", folder, arguments).output().unwrap());
    let arguments = "client/main.rs --emit metadata -D warnings \
        --extern pointwork_sample=libpointwork_sample.rmeta";
    tool("rustc", folder, arguments).output().unwrap()
}

fn tool(program: &str, folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(program);
    command.current_dir(folder).args(["--edition", "2024"]).args(arguments.split(' '));
    command
}

fn replace(text: &str, old: &str, new: &str) -> String {
    assert_eq!(text.matches(old).count(), 1, "{old}");
    text.replace(old, new)
}

#[track_caller]
fn assert_succeeded(output: &Output) {
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}
