//! Whether a project's images fit their units' slots, which only a built release shows.

use pointwork_builder::{ExportError, PrivateKey, Release, export, payload_to_prove};
use pointwork_compiler::Compilation;
use pointwork_layout::{Code, Diagnostic, Project, Severity, Unit};

/// The logic that a project compiles to.
pub struct OwnLogic {
    /// An interlocking's payload that holds the logic.
    pub payload: Vec<u8>,
    /// Why an export would not carry the logic. These are only warnings, since the logic itself can
    /// still be read and proved.
    pub slot_warnings: Vec<Diagnostic>,
}

impl OwnLogic {
    /// Where a release is built to check the slots, its image serves, so the logic is built once.
    pub fn build(project: &Project, compilation: &Compilation) -> Result<Self, ExportError> {
        let (release, mut slot_warnings) = try_export(project, compilation);
        for warning in &mut slot_warnings {
            warning.severity = Severity::Warning;
        }
        let mut images = release.iter().flat_map(|release| &release.images);
        let payload = match images.find(|image| image.has_logic()) {
            Some(image) => image.container().payload.to_vec(),
            None => payload_to_prove(project, compilation)?,
        };
        Ok(Self { payload, slot_warnings })
    }
}

/// What does not fit its unit's slot.
pub fn check_slots(project: &Project, compilation: &Compilation) -> Vec<Diagnostic> {
    try_export(project, compilation).1
}

/// Building takes a while, so it is done only for a project that says where its images go.
fn try_export(project: &Project, compilation: &Compilation) -> (Option<Release>, Vec<Diagnostic>) {
    let is_placed = |unit: &Unit| unit.slot_bytes.is_some() || unit.flash_address.0 != 0;
    if compilation.errors().next().is_some() || !project.units.iter().any(is_placed) {
        return (None, Vec::new());
    }
    // Every image has room for one signature at least, so any key will do.
    match export(project, compilation, &[PrivateKey::from_seed(&[0; 32])]) {
        Ok(release) => {
            let warnings = release.check_logic().collect();
            (Some(release), warnings)
        }
        Err(cause) => {
            let message = format!("The project cannot be exported: {cause}.");
            let error = Diagnostic::error(Code::InvalidUnit, message);
            (None, vec![error.hint("Check the unit's slot size and flash address.")])
        }
    }
}
