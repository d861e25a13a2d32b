//! Files as a release wrote them. They are never regenerated: every later version must open them.

use crate::support::{Sandbox, items, ours, read_json};

#[test]
fn a_project_of_format_1_opens_whole() {
    let (sandbox, file) = (Sandbox::new(), ours("backend/tests/frozen/project-1.json"));
    sandbox.ok(&["import", &file, "-o", "again.json"]);
    assert!(read_json(sandbox.path("again.json")) == read_json(&file));
    assert_eq!(sandbox.ok(&["route", &file, "B", "N3", "1"])["forbidden"], true);
}

#[test]
fn images_of_format_1_verify() {
    let folder = ours("backend/tests/frozen");
    let verified =
        Sandbox::new().ok(&["verify", &folder, "--key", &format!("{folder}/signer.pub")]);
    assert_eq!(verified["images"][0]["unit"], "interlocking");
    assert_eq!(verified["images"][1]["unit"], "onboard/passenger");
}

#[test]
fn a_release_and_a_trust_store_of_format_1_verify() {
    let folder = ours("backend/tests/frozen/release-1");
    let verified =
        Sandbox::new().ok(&["verify", &folder, "--trust", &format!("{folder}/trust.store")]);
    let units = Vec::from_iter(items(&verified["images"]).iter().map(|image| &image["unit"]));
    assert_eq!(units, ["atc", "ctc", "interlocking", "rbc", "remote"]);
    assert_eq!(
        (&verified["manifest"]["signers"], &verified["manifest"]["security_counter"]),
        (&2.into(), &3.into())
    );
}
