use std::path::Path;

use pointwork_builder::Release;
use pointwork_compiler::compile;
use pointwork_layout::Diagnostic;
use pointwork_units::Listing;

use super::slots::OwnLogic;
use crate::report::{Outcome, Report, failed, printable};
use crate::{files, release};

/// Prints the equations of a project, of an interlocking's image, or of a release's folder.
pub fn logic(file: &Path, as_json: bool) -> Outcome {
    if file.is_dir() || Release::may_hold(&file.to_string_lossy()) {
        let image = release::read_interlocking(file)?;
        return list(file, image.container().payload, Vec::new(), as_json);
    }
    let project = files::read_project(file)?;
    let compilation = compile(&project);
    let errors = Vec::from_iter(compilation.errors().cloned());
    if !errors.is_empty() {
        return Ok(Report::new("The project has errors, so it has no logic.\n".into(), (), errors));
    }
    let OwnLogic { payload, slot_warnings } = OwnLogic::build(&project, &compilation)
        .map_err(|cause| failed(format!("{}: it has no logic: {cause}.", file.display())))?;
    list(file, &payload, slot_warnings, as_json)
}

fn list(file: &Path, payload: &[u8], warnings: Vec<Diagnostic>, as_json: bool) -> Outcome {
    let listing =
        Listing::read(payload).map_err(|cause| release::refused(file.display(), cause))?;
    let mut listing = listing.ok_or_else(|| {
        failed(format!("{}: the image has no logic.", file.display())).hint(
            "Only an interlocking's image has logic, and only if its slot has room. Release 1 wrote none.",
        )
    })?;
    // The text and the JSON can both be very long, so only the form that is asked for is made.
    if as_json {
        return Ok(Report::unindented(listing, warnings));
    }
    for variable in &mut listing.variables {
        variable.name = printable(&variable.name);
    }
    Ok(Report::new(listing.to_string(), (), warnings))
}
