//! Reads the framed links back, as their codecs would take them.

use pointwork_compiler::codes::List;
use pointwork_compiler::telegram::{framing, timing};
use pointwork_image::records::Code;
use pointwork_image::{Payload, Type1, Type2};
use pointwork_vital::link::Kind;

use super::{Comparison, all_same, same};
use crate::Source;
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
    )
}
