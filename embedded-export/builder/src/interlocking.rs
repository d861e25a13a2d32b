//! The interlocking's payload, and whether it carries the logic.
//!
//! A project from before the logic may give its interlocking a slot that only the control table
//! fits. It must still export, so it gets an image without logic and a warning. The choice depends
//! on the project alone, so that everyone who builds a release gets the same bytes.

use std::fmt;

use pointwork_compiler::Compilation;
use pointwork_compiler::control::logic::{StationLogic, TooLarge};
use pointwork_image::records;
use pointwork_layout::{Code, Diagnostic, Id, Project, Unit, UnitKind};

use crate::container::{self, SIGNER_BYTES};
use crate::error::{check_unblocked, misread};
use crate::payload::Writer;
use crate::units::Written;
use crate::{ExportError, Source, control, image, links, logic, network, read_back};

/// The logic gives way to eight signatures, as the signers are not known when it is written.
const RESERVED_BYTES: usize = 8 * SIGNER_BYTES;

/// An interlocking's image that would be too large with its logic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shortfall {
    unit_id: Id,
    bound: Bound,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Bound {
    /// The needed bytes include room for signatures.
    Slot { needed_bytes: usize, room: u64 },
    /// No slot would be enough.
    Limit,
}

pub fn write(source: Source<'_>, unit: &Unit) -> Result<Written, ExportError> {
    let mut writer = write_network(source)?;
    control::write(&mut writer, source)?;
    for link in source.links_of(unit) {
        links::write(&mut writer, source, link)?;
    }
    let label = image::label_of(unit, &[0; 32]);
    let empty_image = container::wrap(label, &[]).ok_or(ExportError::TooLarge("unit id"))?;
    let bytes_without = empty_image.len() + writer.payload_bytes();
    let shortfall = |bound| Shortfall { unit_id: unit.id.clone(), bound };

    let logic = match logic::compile(source, bytes_without + RESERVED_BYTES) {
        Ok(logic) => logic,
        Err(TooLarge { exceeds_table: true }) => return Err(shortfall(Bound::Limit).error()),
        Err(TooLarge { exceeds_table: false }) => {
            return without_logic(writer, shortfall(Bound::Limit));
        }
    };
    let bytes_with = bytes_without + logic::payload_bytes(&logic);
    let (needed_bytes, room) =
        (bytes_with + RESERVED_BYTES, image::room(label, label.flash_address));
    let shortfall = shortfall(Bound::Slot { needed_bytes, room });
    let fits = |bytes: usize| bytes as u64 <= room;

    if logic.exceeds_table {
        // A payload that is too large cannot be released, but can still be compared with another.
        let shortfall = (!fits(bytes_with + SIGNER_BYTES)).then_some(shortfall);
        with_logic(writer, source, logic, shortfall)
    } else if fits(needed_bytes) || !fits(bytes_without + SIGNER_BYTES) {
        // If even the tables do not fit, the error should give the size of the whole.
        with_logic(writer, source, logic, None)
    } else {
        without_logic(writer, shortfall)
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
    let logic = logic::compile(source, writer.payload_bytes())
        .map_err(|_| ExportError::TooLarge("logic"))?;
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

fn without_logic(writer: Writer, shortfall: Shortfall) -> Result<Written, ExportError> {
    Ok(Written { payload: writer.finish()?, logic: None, shortfall: Some(shortfall) })
}

impl Shortfall {
    /// The warning for an image that leaves the logic out.
    pub fn warning(&self) -> Diagnostic {
        let Self { unit_id, bound } = self;
        let message = format!(
            "The image for unit “{unit_id}” has no logic, because {bound}. The unit will work by \
             its control table, and nothing is proved of it."
        );
        let hint = match bound {
            Bound::Slot { needed_bytes, .. } => {
                format!("Give the unit a slot of at least {needed_bytes} bytes.")
            }
            Bound::Limit => "Divide the layout into several projects.".into(),
        };
        Diagnostic::warning(Code::LogicLeftOut, message).at(unit_id).hint(hint)
    }

    /// The error for a station that cannot do without the logic.
    pub fn error(&self) -> ExportError {
        ExportError::NoRoomForLogic {
            unit: self.unit_id.to_string(),
            cause: self.bound.to_string(),
        }
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Slot { needed_bytes, room } => {
                write!(f, "with the logic it needs {needed_bytes} bytes, and its slot has {room}")
            }
            Self::Limit => write!(f, "the logic is beyond the limits for one interlocking"),
        }
    }
}
