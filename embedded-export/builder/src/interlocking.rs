//! The interlocking's payload, and whether it carries the logic.
//!
//! A project from before the logic may give its interlocking a slot that only the control table
//! fits. It must still export, so it gets an image without logic and a warning. The choice depends
//! on the project alone, so that everyone who builds a release gets the same bytes.

use pointwork_compiler::Compilation;
use pointwork_compiler::control::logic::StationLogic;
use pointwork_image::records;
use pointwork_layout::{Code, Diagnostic, Id, Limit, Project, Unit, UnitKind};

use crate::container::{self, SIGNER_BYTES};
use crate::error::{check_unblocked, misread};
use crate::payload::Writer;
use crate::units::Written;
use crate::{ExportError, Source, control, image, links, logic, network, read_back};

/// The logic gives way to this many signatures, as the signers are not known when it is written.
const RESERVED_SIGNATURES: usize = 8;

/// An interlocking's image that would be too large with its logic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shortfall {
    unit_id: Id,
    /// The size of the image with its logic, and with room for signatures.
    needed_bytes: usize,
    room: u64,
}

pub fn write(source: Source<'_>, unit: &Unit) -> Result<Written, ExportError> {
    let mut writer = write_network(source)?;
    control::write(&mut writer, source)?;
    for link in source.links_of(unit) {
        links::write(&mut writer, source, link)?;
    }
    let logic = pointwork_compiler::control::logic::write(source.project, source.compilation);

    let label = image::label_of(unit, &[0; 32]);
    let empty_image = container::wrap(label, &[]).ok_or(ExportError::TooLarge("unit id"))?;
    let bytes_without = empty_image.len() + writer.payload_bytes();
    let bytes_with = bytes_without + logic::payload_bytes(&logic);
    let room = image::room(label, label.flash_address);
    let fits = |bytes: usize, signatures: usize| {
        let bytes = bytes + signatures * SIGNER_BYTES;
        bytes as u64 <= room && Limit::FileBytes.check(bytes).is_ok()
    };
    let needed_bytes = bytes_with + RESERVED_SIGNATURES * SIGNER_BYTES;
    let shortfall = Shortfall { unit_id: unit.id.clone(), needed_bytes, room };

    if fits(bytes_with, RESERVED_SIGNATURES) || !fits(bytes_without, 1) {
        // If even the tables do not fit, the error should give the size that solves everything.
        with_logic(writer, source, logic, None)
    } else if !logic.exceeds_table {
        Ok(Written { payload: writer.finish()?, logic: None, shortfall: Some(shortfall) })
    } else if fits(bytes_with, 1) {
        with_logic(writer, source, logic, None)
    } else if shortfall.is_beyond_limit() {
        Err(shortfall.error())
    } else {
        // Such a payload cannot be released, but can still be compared with another.
        with_logic(writer, source, logic, Some(shortfall))
    }
}

/// The interlocking's payload with its logic, whatever the unit's slot. It is for the prover and
/// must never be flashed: it has no framed links, and its lists of conflicts are empty. All that it
/// does hold is as in the image. `compilation` must be that of `project`.
#[doc(hidden)]
pub fn payload_to_prove(
    project: &Project,
    compilation: &Compilation,
) -> Result<Vec<u8>, ExportError> {
    check_unblocked(compilation)?;
    let listed = project.units.iter().find(|unit| unit.kind == UnitKind::Interlocking);
    let unit_id = listed.map_or("interlocking", |unit| &unit.id);
    let source = Source { unit_id, ..Source::new(project, compilation) };
    let mut writer = write_network(source)?;
    control::write_without_conflicts(&mut writer, source)?;
    let logic = pointwork_compiler::control::logic::write(project, compilation);
    logic::write(&mut writer, unit_id, &logic)?;
    let payload = writer.finish()?;
    read_back::compare_logic_only(&payload, source, &logic)
        .map_err(|cause| misread(unit_id, cause))?;
    Ok(payload)
}

fn write_network(source: Source<'_>) -> Result<Writer, ExportError> {
    let mut writer = Writer::new(records::INTERLOCKING, source)?;
    network::write(&mut writer, source)?;
    network::tracks(&mut writer, source)?;
    network::signals(&mut writer, source)?;
    Ok(writer)
}

fn with_logic(
    mut writer: Writer,
    source: Source<'_>,
    logic: StationLogic,
    shortfall: Option<Shortfall>,
) -> Result<Written, ExportError> {
    logic::write(&mut writer, source.unit_id, &logic)?;
    Ok(Written { payload: writer.finish()?, logic: Some(logic), shortfall })
}

impl Shortfall {
    /// The warning for an image that leaves the logic out.
    pub fn warning(&self) -> Diagnostic {
        let message = format!(
            "The image for unit “{}” has no logic, because {}. The unit will work by its control \
             table, and nothing is proved of it.",
            self.unit_id,
            self.cause()
        );
        let hint = if self.is_beyond_limit() {
            "Divide the project among several interlockings.".into()
        } else {
            format!("Give the unit a slot of at least {} bytes.", self.needed_bytes)
        };
        Diagnostic::warning(Code::LogicLeftOut, message).at(&self.unit_id).hint(hint)
    }

    /// The error for a station that cannot do without the logic.
    pub fn error(&self) -> ExportError {
        ExportError::NoRoomForLogic { unit: self.unit_id.to_string(), cause: self.cause() }
    }

    fn cause(&self) -> String {
        let Self { needed_bytes, room, .. } = self;
        if self.is_beyond_limit() {
            format!("with the logic it is beyond {}", Limit::FileBytes)
        } else {
            format!("with the logic it needs {needed_bytes} bytes, and its slot has {room}")
        }
    }

    fn is_beyond_limit(&self) -> bool {
        Limit::FileBytes.check(self.needed_bytes).is_err()
    }
}
