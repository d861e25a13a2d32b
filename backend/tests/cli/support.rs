use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use flate2::Compression;
use flate2::write::GzEncoder;
use pointwork_builder::PublicKey;
use serde_json::Value;
use tempfile::TempDir;

/// A folder to run commands in, with the key pair `key.pem` and `key.pub.pem`.
pub struct Sandbox(TempDir);

pub struct Answer {
    pub status: i32,
    pub json: Value,
}

impl Sandbox {
    pub fn new() -> Self {
        let sandbox = Self(TempDir::new().unwrap());
        sandbox.ok(&["key", "generate", "-o", "key.pem"]);
        sandbox
    }

    /// A sandbox with a further key pair for each name.
    pub fn with_keys(names: &[&str]) -> Self {
        let sandbox = Self::new();
        for name in names {
            sandbox.ok(&["key", "generate", "-o", &format!("{name}.pem")]);
        }
        sandbox
    }

    pub fn public_key(&self, name: &str) -> [u8; 32] {
        PublicKey::from_pem(&self.text(&format!("{name}.pub.pem"))).unwrap().to_bytes()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Each file's name and content.
    pub fn folder(&self, name: &str) -> BTreeMap<String, Vec<u8>> {
        let entries = fs::read_dir(self.path(name)).unwrap().map(Result::unwrap);
        entries
            .map(|entry| {
                (entry.file_name().into_string().unwrap(), fs::read(entry.path()).unwrap())
            })
            .collect()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn command(&self) -> Command {
        self.outside(env!("CARGO_BIN_EXE_pointwork"))
    }

    pub fn outside(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env_remove("POINTWORK_PASSPHRASE");
        command
    }

    #[track_caller]
    pub fn run(&self, arguments: &[&str]) -> Answer {
        let output = self.command().args(arguments).arg("--json").output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stderr), "");
        Answer {
            status: output.status.code().unwrap(),
            json: serde_json::from_slice(&output.stdout).unwrap(),
        }
    }

    #[track_caller]
    pub fn ok(&self, arguments: &[&str]) -> Value {
        let answer = self.run(arguments);
        assert_eq!(answer.status, 0, "{}", answer.json);
        answer.json
    }

    /// What a command prints for people on standard output.
    pub fn printed(&self, arguments: &[&str]) -> String {
        String::from_utf8(self.command().args(arguments).output().unwrap().stdout).unwrap()
    }

    /// Why `verify` refuses.
    #[track_caller]
    pub fn reason(&self, arguments: &[&str]) -> String {
        let Answer { status, json } = self.run(arguments);
        assert_eq!((status, &json["verified"]), (1, &false.into()), "{json}");
        json["refused"][0]["reason"].as_str().unwrap().into()
    }

    /// The message of the first error of a command that must fail.
    #[track_caller]
    pub fn refusal(&self, arguments: &[&str]) -> String {
        let answer = self.run(arguments);
        assert_eq!(
            (answer.status, &answer.json["diagnostics"][0]["severity"]),
            (1, &"error".into())
        );
        answer.json["diagnostics"][0]["message"].as_str().unwrap().into()
    }
}

/// A path from the top of the workspace.
pub fn ours(path: &str) -> String {
    format!("{}/../{path}", env!("CARGO_MANIFEST_DIR"))
}

pub fn reference(path: &str) -> String {
    format!("{}/{path}", std::env::var("POINTWORK_REFERENCE").expect("POINTWORK_REFERENCE is set"))
}

pub fn read_json(path: impl AsRef<Path>) -> Value {
    serde_json::from_slice(&fs::read(path).unwrap()).unwrap()
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = GzEncoder::new(Vec::new(), Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

pub fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

/// The routes that end at a signal, as `[start, end, index, positions]`.
pub fn routes_between_signals(sandbox: &Sandbox, file: &str) -> Vec<Value> {
    sandbox.run(&["import", file, "-o", "project.json"]);
    let objects = read_json(sandbox.path("project.json"))["objects"].take();
    let table = sandbox.run(&["routes", file]).json;
    assert_eq!(
        table,
        sandbox.run(&["routes", "project.json"]).json,
        "the project gives what its source gives"
    );
    let routes = items(&table["routes"])
        .iter()
        .filter(|route| items(&objects).iter().any(|object| object["id"] == route["end"]));
    routes
        .map(|route| {
            ["start", "end", "index", "positions"].iter().map(|&key| route[key].clone()).collect()
        })
        .collect()
}
