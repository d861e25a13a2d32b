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
    let (own, object) = (found.group, &project.objects[group.object]);
    same(
        "names",
        [own.id, own.name, own.signal].map(|own| payload.text(own)),
        [&*object.id, object.label(), group.signal.map_or("", |own| &project.objects[own].id)]
            .map(Some),
    )?;
    same(
        "identity",
        (own.nid_c.get(), own.nid_bg.get()),
        (project.settings.links.nid_c, group.number),
    )?;
    group
        .messages
        .iter()
        .try_for_each(|message| same("balises", own.balises.into(), message.telegrams.len()))?;

    let decode = |own: &BaliseTelegram| {
        let key = (own.start.get(), own.end.get(), u128::from(own.index.get()));
        let aspect = match (own.aspect, key) {
            (1, (0, 0, 0)) => Aspect::Fixed,
            (2, (0, 0, 0)) => Aspect::Stop,
            (3, (0, 0, 0)) => Aspect::Default,
            (4, _) => Aspect::Route(
                compilation
                    .routes
                    .binary_search_by_key(&key, |own| (own.start.number, own.end.number, own.index))
                    .ok()?,
            ),
            _ => return None,
        };
        let shaped =
            Shaped::from_bytes(&own.shaped).filter(|shaped| shaped.bytes() == own.shaped)?;
        Some((aspect, usize::from(own.place), shaped.unshape().ok()?))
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
