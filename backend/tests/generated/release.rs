//! Exporting, and verifying in both channels.

use pointwork_builder::review::{self, Extent};
use pointwork_builder::{Image, PrivateKey, export};
use pointwork_checker::{Checked, Policy, check_image};
use pointwork_compiler::Compilation;
use pointwork_image::{Trust, verify};
use pointwork_layout::Project;

use crate::{Outcome, ensure, for_each_project};

/// Exports with one signature, and has both channels verify every image and the whole.
pub fn exports_and_verifies(project: &Project, compilation: &Compilation) -> Outcome {
    let key = PrivateKey::from_seed(&[1; 32]);
    let trusted = [key.public().to_bytes()];
    let release = export(project, compilation, &[key]).map_err(|error| error.to_string())?;
    let manifest = verified(&release.manifest, &trusted)?;
    for image in &release.images {
        let checked = verified(image, &trusted)?;
        checked.check_release(&manifest).map_err(|objection| objection.to_string())?;
    }
    let files = release.images.iter().chain([&release.manifest]);
    ensure(review::one_release(files, Extent::Whole).is_empty(), "it is not one whole release")
}

fn verified<'a>(image: &'a Image, trusted: &[[u8; 32]]) -> Result<Checked<'a>, String> {
    let refused =
        |channel, cause: String| format!("the {channel} channel refuses {}: {cause}", image.name());
    verify(image.bytes(), Trust::new(trusted, 1))
        .and_then(|verified| verified.open().map(drop))
        .map_err(|refusal| refused("first", refusal.to_string()))?;
    let policy = Policy { trusted, revoked: &[], threshold: 1, unit_id: None, least_counter: 0 };
    check_image(image.bytes(), policy).map_err(|objection| refused("second", objection.to_string()))
}

#[test]
fn it_exports_and_verifies_in_both_channels() {
    for_each_project(exports_and_verifies);
}
