//! Reads the framed links back, as their codecs would take them.

use pointwork_compiler::codes::{CodeTarget, LinkCode, List};
use pointwork_compiler::telegram::{framing, timing};
use pointwork_image::records::{self, Code};
use pointwork_image::{CodeSubject, Payload, Type1, Type2};
use pointwork_vital::index::SectionIndex;
use pointwork_vital::link::Kind;

use super::{Comparison, all_same, same};
use crate::Source;
use crate::control::device_kind;
use crate::links::by_number;

pub fn compare_type_1(payload: &Payload<'_>, found: &Type1<'_>, source: Source<'_>) -> Comparison {
    let settings = &source.project.settings;
    same(
        "Type I link",
        (found.framing, found.timing, found.rate_bps),
        (framing(settings, Kind::Type1), timing(settings), settings.links.type_1.rate_bps.get()),
    )?;
    compare_codes(payload, found.codes, source, List::Type1)
}

pub fn compare_type_2(payload: &Payload<'_>, found: &Type2<'_>, source: Source<'_>) -> Comparison {
    let settings = &source.project.settings;
    same(
        "Type II link",
        (found.framing, found.interlocking_listens),
        (framing(settings, Kind::Type2), settings.links.type_2.interlocking_listens),
    )?;
    compare_codes(payload, found.indications, source, List::Indications)?;
    compare_codes(payload, found.commands, source, List::Commands)
}

fn compare_codes(
    payload: &Payload<'_>,
    found: &[Code],
    source: Source<'_>,
    list: List,
) -> Comparison {
    let expected = by_number(source, list).map_err(|error| error.to_string())?;
    all_same(
        list.title(),
        found.iter().map(|code| {
            (
                code.number.get(),
                [code.function, code.key, code.subject, code.detail]
                    .map(|slice| payload.text(slice)),
            )
        }),
        expected.iter().map(|code| {
            (code.number, [code.function.code, &code.key, &code.subject, &code.detail].map(Some))
        }),
    )?;
    compare_meanings(payload, &expected, source, list)
}

fn compare_meanings(
    payload: &Payload<'_>,
    expected: &[LinkCode],
    source: Source<'_>,
    list: List,
) -> Comparison {
    let list_number = match list {
        List::Type1 => records::TYPE_1_CODES,
        List::Indications => records::INDICATIONS,
        List::Commands => records::COMMANDS,
    };
    let meanings = payload.meanings().map_err(|error| error.to_string())?;
    let meanings = meanings.ok_or("its codes have no meanings")?;
    let found = Vec::from_iter(meanings.iter().filter(|meaning| meaning.code.list == list_number));
    all_same(
        "function",
        found.iter().map(|meaning| meaning.function.abbreviation()),
        expected.iter().map(|code| code.function.code),
    )?;
    for (meaning, code) in found.iter().zip(expected) {
        if !is_target(meaning.subject, &code.target, source) {
            return Err(format!("code {}: it stands for {:?}", code.mnemonic, meaning.subject));
        }
    }
    Ok(())
}

fn is_target(
    found: CodeSubject<'_>,
    target: &CodeTarget,
    Source { project, compilation, .. }: Source<'_>,
) -> bool {
    let section_id = |section: SectionIndex| &*compilation.control.sections[section.get()].id;
    match *target {
        CodeTarget::Station => found == CodeSubject::Station,
        CodeTarget::Section(section) => found == CodeSubject::Section(section_id(section)),
        CodeTarget::Zone(ref sections) => {
            let CodeSubject::Zone(zone) = found else { return false };
            zone.section_ids().eq(sections.iter().copied().map(section_id))
        }
        CodeTarget::Signal(signal) => found == CodeSubject::Signal(signal.id(project)),
        CodeTarget::Machine { device, normal: expected_normal } => {
            let CodeSubject::Machine { id, kind, normal, .. } = found else { return false };
            (id, kind, normal) == (&**device.id(project), device_kind(device), expected_normal)
        }
        CodeTarget::Route(route) => {
            let CodeSubject::Route { start, end, index } = found else { return false };
            let route = compilation.route(route.get());
            (start, end, u128::from(index)) == (&*route.start.id, &*route.end.id, route.index)
        }
    }
}
