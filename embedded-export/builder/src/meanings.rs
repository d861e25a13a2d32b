//! Writes what each code of a framed link stands for.

use pointwork_compiler::codes::{CodeTarget, LinkCode};
use pointwork_image::CodeFunction;
use pointwork_vital::index::SectionIndex;

use crate::control::{device_kind, state_code};
use crate::narrow::number;
use crate::{ExportError, Source};

/// The entries of the `MEAN` section for these codes.
pub fn entries(source: Source<'_>, codes: &[LinkCode]) -> Result<Vec<u8>, ExportError> {
    let mut entries = Vec::new();
    for code in codes {
        let function = CodeFunction::ALL
            .iter()
            .find(|function| function.abbreviation() == code.function.code)
            .ok_or(ExportError::TooLarge("function of a code"))?;
        entries.push(*function as u8);
        push_sized(&mut entries, &fields(source, &code.target)?)?;
    }
    Ok(entries)
}

fn fields(
    Source { project, compilation, .. }: Source<'_>,
    target: &CodeTarget,
) -> Result<Vec<u8>, ExportError> {
    let section_id =
        |section: SectionIndex| compilation.control.sections[section.get()].id.as_bytes();
    let mut fields = Vec::new();
    match *target {
        CodeTarget::Station => {}
        CodeTarget::Section(section) => push_sized(&mut fields, section_id(section))?,
        CodeTarget::Zone(ref sections) => {
            for &section in sections {
                push_sized(&mut fields, section_id(section))?;
            }
        }
        CodeTarget::Signal(signal) => push_sized(&mut fields, signal.id(project).as_bytes())?,
        CodeTarget::Machine { device, normal } => {
            push_sized(&mut fields, device.id(project).as_bytes())?;
            fields.extend([device_kind(device) as u8, state_code(normal)]);
        }
        CodeTarget::Route(route) => {
            let route = compilation.route(route.get());
            push_sized(&mut fields, route.start.id.as_bytes())?;
            push_sized(&mut fields, route.end.id.as_bytes())?;
            fields.extend(number(route.index)?.to_bytes());
        }
    }
    Ok(fields)
}

/// Appends the size of `bytes`, and then the bytes.
fn push_sized(output: &mut Vec<u8>, bytes: &[u8]) -> Result<(), ExportError> {
    output.extend(number(bytes.len())?.to_bytes());
    output.extend(bytes);
    Ok(())
}
