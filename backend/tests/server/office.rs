//! A signalling office: the passing loop as project 1, and an account named after each role.

use std::collections::BTreeMap;
use std::io::{Cursor, Read};

use base64::prelude::{BASE64_STANDARD, Engine};
use pointwork_builder::{Image, PrivateKey, Release};
use pointwork_layout::Project;
use serde_json::{Value, json};

use crate::support::{Client, Server, Store};

pub const ROLES: [&str; 4] = ["viewer", "designer", "checker", "administrator"];

pub struct Office {
    pub server: Server,
    /// The server's administrator, who is the author of revision 1.
    pub root: Client,
    pub designer: Client,
    pub checker: Client,
}

pub fn station() -> Value {
    include_str!("../../../examples/passing-loop.json").parse().unwrap()
}

pub fn object<'p>(project: &'p mut Value, id: &str) -> &'p mut Value {
    project["objects"].as_array_mut().unwrap().iter_mut().find(|object| object["id"] == id).unwrap()
}

pub fn moved(mut project: Value, id: &str, metres: u32) -> Value {
    object(&mut project, id)["offset_mm"] = (metres * 1000).into();
    project
}

pub fn saving(base: i64, content: &Value) -> Value {
    json!({"base": base, "message": "An edit", "content": content})
}

pub fn key(name: &str) -> PrivateKey {
    PrivateKey::from_seed(format!("{name:32}").as_bytes().try_into().unwrap())
}

/// A release in which every image is new, as a script would upload it.
pub fn signing(revision: i64, content: &Value, signer: &str) -> Value {
    signing_since(&[], revision, content, signer)
}

pub fn signing_since(earlier: &[Image], revision: i64, content: &Value, signer: &str) -> Value {
    let release = signed_release(earlier, content, signer);
    let files = release.images.iter().chain([&release.manifest]);
    json!({"revision": revision, "files": Value::from_iter(files.map(|file| (file.name(), BASE64_STANDARD.encode(file.bytes()))))})
}

/// A release's manifest and signatures without the images, as the portal sends them.
pub fn signatures_since(earlier: &[Image], content: &Value, signer: &str) -> Value {
    let Release { images, manifest, .. } = signed_release(earlier, content, signer);
    let signature = |image: &Image| {
        let latest = image.container().signers().find(|signed| {
            signed.is_by(&key(signer).public().to_bytes(), image.container().digest)
        });
        (image.name().to_owned(), BASE64_STANDARD.encode(latest.unwrap().signature))
    };
    let images = Value::from_iter(images.iter().map(signature));
    json!({"manifest": BASE64_STANDARD.encode(manifest.bytes()), "images": images})
}

fn signed_release(earlier: &[Image], content: &Value, signer: &str) -> Release {
    let project = Project::from_json(&content.to_string()).unwrap();
    let compilation = pointwork_compiler::compile(&project);
    let mut release = Release::build_since(&project, &compilation, earlier).unwrap();
    release.sign(&key(signer)).unwrap();
    release
}

impl Office {
    pub fn new(store: &Store) -> Self {
        let server = store.serve(&[]);
        server.stranger().add_account("root");
        let root = server.log_in("root");
        root.ok("POST", "projects", &json!({"message": "The survey", "content": station()}));
        for role in ROLES {
            root.add_account(role);
            let member = json!({"role": role, "public_key": key(role).public().to_pem()});
            root.ok("PUT", &format!("projects/1/members/{role}"), &member);
        }
        Self {
            designer: server.log_in("designer"),
            checker: server.log_in("checker"),
            root,
            server,
        }
    }

    /// Saves `content` on the latest revision, and has it approved. Returns the new revision's
    /// number.
    pub fn approved(&self, content: &Value) -> i64 {
        let head = self.root.get("projects/1")["head"].as_i64().unwrap();
        let saved = self.designer.ok("POST", "projects/1/revisions", &saving(head, content));
        let path = format!("projects/1/revisions/{}", saved["revision"]["number"]);
        self.designer.ok("POST", &format!("{path}/proposal"), &json!({}));
        self.checker.ok("POST", &format!("{path}/approval"), &json!({}))["number"].as_i64().unwrap()
    }

    pub fn released(&self, content: &Value) -> i64 {
        let number = self.approved(content);
        self.designer.ok("POST", "projects/1/releases", &signing(number, content, "designer"));
        self.checker.ok("POST", "projects/1/releases", &signing(number, content, "checker"));
        number
    }
}

/// Whether `pointwork verify` accepts a release's download with both signatures.
pub fn verifies(client: &Client, release: i64) -> bool {
    are_one_release(&download(client, release))
}

/// A release's files, by name.
pub fn download(client: &Client, release: i64) -> BTreeMap<String, Vec<u8>> {
    let archive =
        client.call("GET", &format!("projects/1/releases/{release}/images"), &Value::Null);
    let mut archive = zip::ZipArchive::new(Cursor::new(archive.bytes)).unwrap();
    let files = (0..archive.len()).map(|at| {
        let (mut file, mut content) = (archive.by_index(at).unwrap(), Vec::new());
        file.read_to_end(&mut content).unwrap();
        (file.name().unwrap().into_owned(), content)
    });
    files.collect()
}

/// Whether `pointwork verify` accepts these files with both signatures.
pub fn are_one_release(files: &BTreeMap<String, Vec<u8>>) -> bool {
    are_signed_by(files, ["designer", "checker"])
}

pub fn are_signed_by(files: &BTreeMap<String, Vec<u8>>, signers: [&str; 2]) -> bool {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in files {
        std::fs::write(folder.path().join(name), content).unwrap();
    }
    for name in signers {
        std::fs::write(folder.path().join(name), key(name).public().to_pem()).unwrap();
    }
    let mut verify = std::process::Command::new(env!("CARGO_BIN_EXE_pointwork"));
    verify.current_dir(&folder).args(["verify", ".", "--threshold", "2", "--key"]).args(signers);
    verify.output().unwrap().status.success()
}

pub fn column(page: &Value, key: &str) -> Value {
    page["items"].as_array().unwrap().iter().map(|row| row[key].clone()).collect()
}
