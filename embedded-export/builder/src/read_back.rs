//! Reads an image as a unit would, and compares what it finds with the source. Routes are derived
//! again from the image's own graph, and curves from its own tables.

mod balises;
mod control;
mod links;
mod logic;
mod network;
mod onboard;

use std::fmt::Debug;

use pointwork_compiler::control::logic::StationLogic;
use pointwork_compiler::{VERSION, project_fingerprint};
use pointwork_image::{Content, Payload};
use pointwork_layout::{Unit, UnitKind};

use crate::{Image, Source};

/// The result of a comparison. The error names the first difference.
type Comparison = Result<(), String>;

/// `logic` is what the payload is meant to hold. It is passed in, as writing it again takes long.
pub fn compare(
    payload: &[u8],
    source: Source<'_>,
    unit: &Unit,
    logic: Option<&StationLogic>,
) -> Comparison {
    let (payload, content) = open(payload, source)?;
    let payload = &payload;
    if unit.kind != UnitKind::BaliseGroup {
        compare_routes(payload, source)?;
    }
    let (type_1, type_2) = match (unit.kind, content) {
        (UnitKind::Interlocking, Content::Interlocking(interlocking)) => {
            network::compare(payload, &interlocking.network, source)?;
            network::compare_signals(payload, &interlocking, source)?;
            control::compare(
                payload,
                &interlocking.control.ok_or("it has no control table")?,
                source,
            )?;
            logic::compare(payload, &interlocking, logic)?;
            (interlocking.type_1, interlocking.type_2)
        }
        (UnitKind::Atc, Content::Atc(atc)) => {
            control::compare(payload, &atc.control, source)?;
            (Some(atc.link), None)
        }
        (UnitKind::RemoteStation, Content::RemoteStation(remote)) => {
            control::compare(payload, &remote.control, source)?;
            (None, Some(remote.link))
        }
        (UnitKind::Ctc, Content::Ctc(link)) => (None, Some(link)),
        (UnitKind::Rbc, Content::Rbc(graph)) => return network::compare(payload, &graph, source),
        (UnitKind::Onboard, Content::Onboard(tables)) => {
            return onboard::compare(payload, &tables, source, source.train_of(unit));
        }
        (UnitKind::BaliseGroup, Content::Balises(group)) => {
            return balises::compare(payload, &group, source, source.group_of(unit));
        }
        _ => return Err("it is for another kind of unit".into()),
    };
    let kinds = [type_1.map(|link| link.framing.kind), type_2.map(|link| link.framing.kind)];
    all_same("link", kinds.into_iter().flatten(), source.links_of(unit))?;
    if let Some(link) = type_1 {
        links::compare_type_1(payload, &link, source)?;
    }
    if let Some(link) = type_2 {
        links::compare_type_2(payload, &link, source)?;
    }
    Ok(())
}

pub fn compare_logic_only(payload: &[u8], source: Source<'_>, logic: &StationLogic) -> Comparison {
    let (payload, Content::Interlocking(interlocking)) = open(payload, source)? else {
        return Err("it is for another kind of unit".into());
    };
    logic::compare(&payload, &interlocking, Some(logic))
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
    images.sort_by_key(|image| image.label.unit_id);
    all_same(
        "image",
        manifest.images.iter().map(|listed| {
            (payload.text(listed.unit_id), listed.security_counter.get(), &listed.digest)
        }),
        images
            .iter()
            .map(|image| (Some(image.label.unit_id), image.label.security_counter, image.digest)),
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
        payload.endpoints.iter().map(|endpoint| {
            (payload.text(endpoint.id), payload.text(endpoint.name), endpoint.vertex.get())
        }),
        compilation.graph.endpoints().iter().map(|endpoint| {
            (Some(&*endpoint.id), Some(project.label(&endpoint.id)), endpoint.vertex.0)
        }),
    )?;
    all_same(
        "forbidden route",
        payload.routes.iter().map(|route| route.forbidden.get()),
        compilation.routes.iter().map(|route| route.forbidden.into()),
    )?;
    let id = |number| payload.text(payload.endpoint(number)?.id);
    all_same(
        "route",
        payload.routes.iter().map(|route| {
            (
                id(route.start.get()),
                id(route.end.get()),
                route.index.get().into(),
                route.length_mm.get(),
                payload.text(route.positions),
            )
        }),
        compilation.routes.iter().map(|route| {
            (
                Some(&*route.start.id),
                Some(&*route.end.id),
                route.index,
                route.length.mm(),
                Some(&*route.positions),
            )
        }),
    )
}

#[cfg(test)]
mod tests {
    use pointwork_layout::Project;

    use super::*;
    use crate::units;

    /// Flips a bit in each byte in turn, and expects the comparison to fail. A fault of the writer
    /// in an unchecked byte would be signed.
    fn assert_no_byte_is_free(project: &Project, unit: &Unit, bit: u8) {
        let compilation = pointwork_compiler::compile(project);
        let source = Source::new(project, &compilation);
        let units::Written { payload, logic, .. } = units::write(source, unit).unwrap();
        assert_eq!(compare(&payload, source, unit, logic.as_ref()), Ok(()));
        let half = payload.len() / 2;
        // A fault of the writer would be in both copies.
        let passes = |&at: &usize| {
            let mut wrong = payload.clone();
            wrong[at] ^= bit;
            wrong[at + half] ^= bit;
            compare(&wrong, source, unit, logic.as_ref()).is_ok()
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
    fn no_byte_for_the_interlockings_peers_can_be_wrong_unnoticed() {
        let file = include_bytes!("../../../backend/tests/cases/opposed-signal.railml");
        let project = pointwork_formats::read_project(file, "line").unwrap();
        for kind in [UnitKind::Rbc, UnitKind::Atc, UnitKind::Ctc, UnitKind::RemoteStation] {
            assert_no_byte_is_free(&project, &Unit::new(kind.noun(), kind, None), 0x04);
        }
    }

    #[test]
    fn no_byte_for_a_balise_group_can_be_wrong_unnoticed() {
        let project = Project::from_json(include_str!("../../../examples/junction.json")).unwrap();
        let groups = pointwork_compiler::compile(&project).balises;
        let switched = groups.iter().filter(|group| group.signal.is_some());
        let id = project.objects[switched.min_by_key(|group| group.messages.len()).unwrap().object]
            .id
            .clone();
        assert_no_byte_is_free(
            &project,
            &Unit::new("group", UnitKind::BaliseGroup, Some(id)),
            0x01,
        );
    }
}
