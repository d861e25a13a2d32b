//! Reads an image as a unit would, and compares what it finds with the source. Routes are derived
//! again from the image's own graph, and curves from its own tables.

mod balises;
mod control;
mod links;
mod network;
mod onboard;

use std::fmt::Debug;

use pointwork_compiler::{VERSION, project_fingerprint};
use pointwork_image::{Content, Payload};
use pointwork_layout::{Unit, UnitKind};

use crate::{Image, Source};

/// The error names the first difference.
type Comparison = Result<(), String>;

pub fn compare(payload: &[u8], source: Source<'_>, unit: &Unit) -> Comparison {
    let (payload, content) = open(payload, source)?;
    let payload = &payload;
    if unit.kind != UnitKind::BaliseGroup {
        compare_routes(payload, source)?;
    }
    let (type_1, type_2) = match (unit.kind, content) {
        (UnitKind::Interlocking, Content::Interlocking(own)) => {
            network::compare(payload, &own.network, source)?;
            network::compare_signals(payload, &own, source)?;
            control::compare(payload, &own.control.ok_or("it has no control table")?, source)?;
            (own.type_1, own.type_2)
        }
        (UnitKind::Atc, Content::Atc(own)) => {
            control::compare(payload, &own.control, source)?;
            (Some(own.link), None)
        }
        (UnitKind::RemoteStation, Content::RemoteStation(own)) => {
            control::compare(payload, &own.control, source)?;
            (None, Some(own.link))
        }
        (UnitKind::Ctc, Content::Ctc(link)) => (None, Some(link)),
        (UnitKind::Rbc, Content::Rbc(own)) => return network::compare(payload, &own, source),
        (UnitKind::Onboard, Content::Onboard(own)) => {
            return onboard::compare(payload, &own, source, source.train_of(unit));
        }
        (UnitKind::BaliseGroup, Content::Balises(own)) => {
            return balises::compare(payload, &own, source, source.group_of(unit));
        }
        _ => return Err("it is for another kind of unit".into()),
    };
    let kinds = [type_1.map(|own| own.framing.kind), type_2.map(|own| own.framing.kind)];
    all_same("link", kinds.into_iter().flatten(), source.links_of(unit))?;
    type_1.map_or(Ok(()), |own| links::compare_type_1(payload, &own, source))?;
    type_2.map_or(Ok(()), |own| links::compare_type_2(payload, &own, source))
}

pub fn compare_manifest(
    payload: &[u8],
    source: Source<'_>,
    release_id: &[u8; 32],
    images: &[Image],
) -> Comparison {
    let (payload, Content::Manifest(manifest)) = open(payload, source)? else {
        return Err("it is no manifest".into());
    };
    let origin = manifest.origin;
    same(
        "origin",
        (
            payload.text(origin.project),
            payload.text(origin.compiler_version),
            origin.project_fingerprint,
        ),
        (Some(&*source.project.name), Some(VERSION), project_fingerprint(source.project)),
    )?;
    let mut images = Vec::from_iter(images.iter().map(Image::container));
    images.sort_by_key(|own| own.label.unit_id);
    all_same(
        "image",
        manifest
            .images
            .iter()
            .map(|own| (payload.text(own.unit_id), own.security_counter.get(), &own.digest)),
        images.iter().map(|own| (Some(own.label.unit_id), own.label.security_counter, own.digest)),
    )?;
    let labels = images.iter().map(|image| (Some(image.label.unit_id), image.label.release_id));
    all_same(
        "carried image",
        manifest.carried.iter().map(|image| (payload.text(image.unit_id), Some(&image.release_id))),
        labels.filter(|(_, id)| *id != Some(release_id)),
    )
}

fn open<'a>(payload: &'a [u8], source: Source<'_>) -> Result<(Payload<'a>, Content<'a>), String> {
    let (payload, content) = Payload::open(payload).map_err(|error| error.to_string())?;
    same("inverted copy", payload.copies().is_some(), true)?;
    same("fingerprint", *payload.layout_fingerprint, source.fingerprint)?;
    Ok((payload, content))
}

fn same<T: PartialEq + Debug>(what: &str, found: T, expected: T) -> Comparison {
    if found == expected {
        Ok(())
    } else {
        Err(format!("{what}: {found:?} in place of {expected:?}"))
    }
}

fn all_same<T: PartialEq + Debug>(
    what: &str,
    mut found: impl Iterator<Item = T>,
    mut expected: impl Iterator<Item = T>,
) -> Comparison {
    let pairs = std::iter::repeat_with(|| (found.next(), expected.next()));
    pairs
        .take_while(|pair| !matches!(pair, (None, None)))
        .try_for_each(|(found, expected)| same(what, found, expected))
}

fn compare_routes(
    payload: &Payload<'_>,
    Source { project, compilation, .. }: Source<'_>,
) -> Comparison {
    all_same(
        "endpoint",
        payload
            .endpoints
            .iter()
            .map(|own| (payload.text(own.id), payload.text(own.name), own.vertex.get())),
        compilation
            .graph
            .endpoints()
            .iter()
            .map(|own| (Some(&*own.id), Some(project.label(&own.id)), own.vertex.0)),
    )?;
    all_same(
        "forbidden route",
        payload.routes.iter().map(|own| own.forbidden.get()),
        compilation.routes.iter().map(|own| own.forbidden.into()),
    )?;
    let id = |number| payload.text(payload.endpoint(number)?.id);
    all_same(
        "route",
        payload.routes.iter().map(|own| {
            (
                id(own.start.get()),
                id(own.end.get()),
                own.index.get().into(),
                own.length_mm.get(),
                payload.text(own.positions),
            )
        }),
        compilation.routes.iter().map(|own| {
            (
                Some(&*own.start.id),
                Some(&*own.end.id),
                own.index,
                own.length.mm(),
                Some(&*own.positions),
            )
        }),
    )
}

#[cfg(test)]
mod tests {
    use pointwork_layout::Project;

    use super::*;
    use crate::units;

    /// Were a byte free to change, a fault of the writer there would be signed.
    fn assert_no_byte_is_free(project: &Project, unit: &Unit, bit: u8) {
        let compilation = pointwork_compiler::compile(project);
        let source = Source::new(project, &compilation);
        let payload = units::write(source, unit).unwrap();
        assert_eq!(compare(&payload, source, unit), Ok(()));
        let half = payload.len() / 2;
        // Such a fault would be in both copies.
        let passes = |&at: &usize| {
            let mut wrong = payload.clone();
            wrong[at] ^= bit;
            wrong[at + half] ^= bit;
            compare(&wrong, source, unit).is_ok()
        };
        assert_eq!(Vec::from_iter((0..half).filter(passes)), [0usize; 0], "{}", unit.id);
    }

    #[test]
    fn no_byte_of_a_payload_can_be_wrong_unnoticed() {
        let project =
            Project::from_json(include_str!("../../../examples/passing-loop.json")).unwrap();
        let train = Unit::new("train", UnitKind::Onboard, Some(project.trains[0].id.clone()));
        for unit in [Unit::new("ixl", UnitKind::Interlocking, None), train] {
            assert_no_byte_is_free(&project, &unit, 0x04);
        }
    }

    #[test]
    fn nor_can_one_of_the_interlockings_peers() {
        let file = include_bytes!("../../../backend/tests/cases/opposed-signal.railml");
        let project = pointwork_formats::read_project(file, "line").unwrap();
        for kind in [UnitKind::Rbc, UnitKind::Atc, UnitKind::Ctc, UnitKind::RemoteStation] {
            assert_no_byte_is_free(&project, &Unit::new(kind.noun(), kind, None), 0x04);
        }
    }

    #[test]
    fn nor_can_one_of_a_balise_group() {
        let project = Project::from_json(include_str!("../../../examples/junction.json")).unwrap();
        let groups = pointwork_compiler::compile(&project).balises;
        let switched = groups.iter().filter(|own| own.signal.is_some());
        let id = project.objects[switched.min_by_key(|own| own.messages.len()).unwrap().object]
            .id
            .clone();
        assert_no_byte_is_free(
            &project,
            &Unit::new("group", UnitKind::BaliseGroup, Some(id)),
            0x01,
        );
    }
}
