//! Writes one balise group's payload.

use pointwork_compiler::balises::{Aspect, Group};
use pointwork_image::records::{self, BaliseGroup, BaliseTelegram};
use pointwork_layout::Identified;

use crate::narrow::{fit, number};
use crate::payload::Writer;
use crate::{ExportError, Source};

pub fn write(
    Source { project, compilation, fingerprint, unit_id }: Source<'_>,
    group: &Group,
) -> Result<Vec<u8>, ExportError> {
    let (mut writer, object) = (
        Writer::without_routes(unit_id, records::BALISE_GROUP, fingerprint),
        &project.objects[group.object],
    );
    writer.append([group], |writer, group| {
        Ok(BaliseGroup {
            id: writer.text(&object.id)?,
            name: writer.text(object.label())?,
            signal: writer.text(group.signal.map_or("", |signal| &project.objects[signal].id))?,
            nid_c: project.settings.links.nid_c.into(),
            nid_bg: group.number.into(),
            balises: fit(
                group.messages.first().map_or(0, |message| message.telegrams.len()),
                "number of balises",
            )?,
        })
    })?;
    let telegrams = group.messages.iter().flat_map(|message| {
        message.telegrams.iter().zip(0..).map(|(data, place)| (message.aspect, data, place))
    });
    writer.push(telegrams.map(|(aspect, data, place)| {
        let (aspect, route) = match aspect {
            Aspect::Fixed => (1, None),
            Aspect::Stop => (2, None),
            Aspect::Default => (3, None),
            Aspect::Route(at) => (4, Some(&compilation.routes[at])),
        };
        let shaped = data.shape().ok().and_then(|shaped| shaped.bytes().try_into().ok());
        Ok(BaliseTelegram {
            start: route.map_or(0, |route| route.start.number).into(),
            end: route.map_or(0, |route| route.end.number).into(),
            index: number(route.map_or(0, |route| route.index))?,
            aspect,
            place,
            shaped: shaped.ok_or(ExportError::TooLarge("balise telegram"))?,
        })
    }))?;
    writer.finish()
}
