//! Reads a balise group's image back. Each telegram is unshaped, as a train would do it.

use pointwork_compiler::balises::{Aspect, Group};
use pointwork_image::records::BaliseTelegram;
use pointwork_image::{Balises, Payload};
use pointwork_layout::Identified;
use pointwork_vital::balise::Shaped;

use super::{Comparison, all_same, same};
use crate::Source;

pub fn compare(
    payload: &Payload<'_>,
    found: &Balises<'_>,
    Source { project, compilation, .. }: Source<'_>,
    group: &Group,
) -> Comparison {
    let (stored, object) = (found.group, &project.objects[group.object]);
    same(
        "names",
        [stored.id, stored.name, stored.signal].map(|slice| payload.text(slice)),
        [
            &*object.id,
            object.label(),
            group.signal.map_or("", |signal| &project.objects[signal].id),
        ]
        .map(Some),
    )?;
    same(
        "identity",
        (stored.nid_c.get(), stored.nid_bg.get()),
        (project.settings.links.nid_c, group.number),
    )?;
    for message in &group.messages {
        same("balises", stored.balises.into(), message.telegrams.len())?;
    }

    let decode = |telegram: &BaliseTelegram| {
        let key = (telegram.start.get(), telegram.end.get(), u128::from(telegram.index.get()));
        let aspect = match (telegram.aspect, key) {
            (1, (0, 0, 0)) => Aspect::Fixed,
            (2, (0, 0, 0)) => Aspect::Stop,
            (3, (0, 0, 0)) => Aspect::Default,
            (4, _) => Aspect::Route(
                compilation
                    .routes
                    .binary_search_by_key(&key, |route| {
                        (route.start.number, route.end.number, route.index)
                    })
                    .ok()?,
            ),
            _ => return None,
        };
        let shaped = Shaped::from_bytes(&telegram.shaped)
            .filter(|shaped| shaped.bytes() == telegram.shaped)?;
        Some((aspect, usize::from(telegram.place), shaped.unshape().ok()?))
    };
    let expected = group.messages.iter().flat_map(|message| {
        message
            .telegrams
            .iter()
            .enumerate()
            .map(|(place, &data)| Some((message.aspect, place, data)))
    });
    all_same("telegram", found.telegrams.iter().map(decode), expected)
}
