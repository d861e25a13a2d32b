//! Reads an image as a unit would, and compares what it finds with the source. Routes are derived
//! again from the image's own graph, and curves from its own tables.

pub mod balises;
mod control;

use std::fmt::Debug;

use pointwork_compiler::Profile;
use pointwork_image::{Content, Interlocking, Onboard, Payload, Trust, records};
use pointwork_layout::{Direction, Identified, Length, ObjectKind, SignalKind};
use pointwork_vital::braking::{self, Arc, DecelerationTable, KMH_PER_MPS};
use pointwork_vital::graph::{Topology, Vertex};
use pointwork_vital::search::{Cell, Search};

use crate::{PrivateKey, Source};

/// The error names the first difference.
type Comparison = Result<(), String>;

pub fn compare(payload: &[u8], source: Source<'_>) -> Comparison {
    let payload = Payload::read(payload).map_err(|error| error.to_string())?;
    compare_routes(&payload, source)?;
    match payload.content().map_err(|error| error.to_string())? {
        Content::Interlocking(unit) => {
            compare_track(&payload, &unit, source)?;
            compare_signals(&payload, &unit, source)?;
            control::compare(&payload, &unit.control.ok_or("it has no control table")?, source)?;
            derive_routes(&payload, &unit, source)
        }
        Content::Onboard(unit) => compare_train(&payload, &unit, source),
        _ => Err("it is for an unknown unit".into()),
    }
}

pub fn compare_signed(
    image: &[u8],
    unit_id: &str,
    payload: &[u8],
    keys: &[PrivateKey],
) -> Comparison {
    let mut keys: Vec<_> = keys.iter().map(|key| key.public().to_bytes()).collect();
    keys.sort_unstable();
    keys.dedup();
    let verified = pointwork_image::verify(image, Trust::new(&keys, keys.len()))
        .map_err(|error| error.to_string())?;
    same("unit id", verified.unit_id, unit_id)?;
    same("payload", verified.payload == payload, true)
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
    Source { project, compilation }: Source<'_>,
) -> Comparison {
    same("fingerprint", *payload.layout_fingerprint, compilation.graph.fingerprint())?;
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

fn compare_track(
    payload: &Payload<'_>,
    unit: &Interlocking<'_>,
    Source { project, compilation }: Source<'_>,
) -> Comparison {
    let graph = &compilation.graph;
    all_same(
        "pair",
        unit.pairs.iter().map(|pair| payload.text(pair.id).zip(payload.text(pair.name))),
        graph.sites().iter().map(|site| site.id(project).map(|id| (&**id, project.label(id)))),
    )?;
    all_same(
        "vertex",
        unit.vertices
            .iter()
            .zip(0..)
            .map(|(own, at)| (own.endpoint.get(), unit.onward(Vertex(at)))),
        graph
            .vertices()
            .map(|at| (graph.endpoint_at(at).map_or(0, |own| own.number), graph.onward(at))),
    )?;
    all_same(
        "track",
        unit.tracks.iter().map(|track| (payload.text(track.id), track.length_mm.get())),
        project.tracks.iter().map(|track| (Some(&*track.id), track.length.mm())),
    )?;
    let on_track = |edge: &records::Edge| {
        (edge.track != records::NONE).then(|| (edge.track.get() as usize, edge.entry_mm.get()))
    };
    all_same(
        "edge",
        unit.edges
            .iter()
            .map(|edge| (edge.to.get(), on_track(edge), edge.exit_mm.get() - edge.entry_mm.get())),
        graph.edges().map(|(_, to, edge)| {
            let entry =
                edge.span.map(|span| (span.track, span.direction.pick(span.from, span.to).mm()));
            (
                to.0,
                entry,
                edge.length().mm() * edge.span.map_or(0, |span| span.direction.pick(1, -1)),
            )
        }),
    )?;
    same("telegram", unit.telegram, compilation.telegram)?;
    same("telegram period", unit.telegram_period_ms, project.settings.telegram_period_ms.get())
}

fn compare_signals(
    payload: &Payload<'_>,
    unit: &Interlocking<'_>,
    source: Source<'_>,
) -> Comparison {
    let decode = |own: &records::Signal| {
        let kind = *SignalKind::ALL.get(usize::from(own.kind).checked_sub(1)?)?;
        let kind = ObjectKind::signal(kind, *Direction::BOTH.get(usize::from(own.direction))?);
        let track = payload.text(unit.tracks.get(own.track.get() as usize)?.id)?;
        Some((payload.text(own.id)?, payload.text(own.name)?, track, own.offset_mm.get(), kind))
    };
    let signals =
        source.project.objects.iter().filter(|object| matches!(object.kind, ObjectKind::Signal(_)));
    let signals =
        signals.map(|own| Some((&*own.id, own.label(), &*own.track, own.offset.mm(), own.kind)));
    all_same("signal", unit.signals.iter().map(decode), signals)
}

/// Finds each route from its index and the image's graph alone, and sees that there are no others.
fn derive_routes(payload: &Payload<'_>, unit: &Interlocking<'_>, source: Source<'_>) -> Comparison {
    let mut cells = vec![Cell::default(); unit.pair_count()];
    let mut search = Search::new(unit, &mut cells).map_err(|error| error.to_string())?;
    for route in &source.compilation.routes {
        let moves = search.find(route.start.vertex, route.end.vertex, route.index);
        let moves: Vec<_> =
            moves.map_err(|error| format!("route {}: {error}", route.id()))?.collect();
        let positions: String =
            moves.iter().filter_map(|(_, position)| position.map(|own| own.letter())).collect();
        let length: u64 =
            moves.iter().map(|(step, _)| unit.edges[step.edge as usize].length_mm()).sum();
        same(&route.id(), (&positions, length as i64), (&route.positions, route.length.mm()))?;
    }
    let counts =
        source.compilation.graph.signals().iter().map(|signal| search.count(signal.vertex, None));
    same("number of routes", counts.sum(), Ok(payload.routes.len() as u128))
}

fn compare_train(payload: &Payload<'_>, unit: &Onboard<'_>, source: Source<'_>) -> Comparison {
    let id = payload.text(unit.train.id).unwrap_or_default();
    let profiles = source.compilation.braking.iter().find(|own| &*own.train == id);
    let (train, profiles) =
        source.project.trains.get(id).zip(profiles).ok_or("its train is not in the project")?;
    same(
        "train",
        (
            payload.text(unit.train.name),
            unit.train.length_mm.get(),
            unit.train.top_speed_m_per_h.get().into(),
        ),
        (Some(train.label()), Length::from(train.length_m).mm(), train.v_max_kmh.units()),
    )?;
    let (found, needed) = (unit.buffers, profiles.buffers());
    same(
        "buffers",
        [found.location_steps, found.speed_steps, found.targets, found.arcs, found.firings]
            .map(|own| own.get() as usize),
        [
            needed.location_steps,
            needed.speed_steps,
            needed.targets,
            needed.arcs(),
            needed.firings(),
        ],
    )?;
    let mut buffer = vec![Arc::default(); needed.arcs_per_target()];
    for (at, (route, expected)) in
        source.compilation.routes.iter().zip(&profiles.profiles).enumerate()
    {
        let compared = match unit.profile(at).zip(expected.as_ref()) {
            Some((found, expected)) => compare_profile(&found, expected, &mut buffer),
            None => Err("it has no profile".into()),
        };
        compared.map_err(|difference| format!("route {}: {difference}", route.id()))?;
    }
    Ok(())
}

fn compare_profile(
    found: &pointwork_image::Profile<'_>,
    expected: &Profile,
    buffer: &mut [Arc],
) -> Comparison {
    all_same(
        "gradient",
        found.gradients.iter().map(|step| (step.from_mm.get(), step.millionths.get().into())),
        expected.gradients.iter().map(|step| (step.from_mm, step.value.units())),
    )?;
    all_same(
        "MRSP",
        found.mrsp.iter().map(|step| (step.from_mm.get(), step.m_per_h.get().into())),
        expected.mrsp.iter().map(|step| (step.from_mm, step.value.units())),
    )?;
    all_same(
        "target",
        found.targets.iter().map(|own| (braking::Target::from(own), own.m_per_h.get().into())),
        expected.targets.iter().map(|&own| (own.into(), own.speed.units())),
    )?;
    same("release speed", found.release_speed, expected.release_speed.value() / KMH_PER_MPS)?;
    let (model, source) = (&found.model, &expected.model);
    same("timing", model.timing, source.timing)?;
    all_same("A_safe", numbers(&model.safe), numbers(&source.safe))?;
    all_same("A_expected", numbers(&model.expected), numbers(&source.expected))?;
    all_same(
        "A_normal_service",
        model.normal.iter().flat_map(numbers),
        source.normal.iter().flat_map(numbers),
    )?;
    found.targets.iter().try_for_each(|target| {
        model.curves(target.into(), buffer).map(drop).map_err(|error| error.to_string())
    })
}

/// Each cell, with the speed and the location at which it begins.
fn numbers(table: &impl DecelerationTable) -> impl Iterator<Item = [Option<f64>; 3]> {
    let cells = (0..table.speed_steps())
        .flat_map(|row| (0..table.location_steps()).map(move |column| (row, column)));
    cells.map(|(row, column)| {
        [table.speed_from(row), table.location_from(column), table.deceleration(row, column)]
    })
}

#[cfg(test)]
mod tests {
    use pointwork_layout::Project;

    use super::*;
    use crate::{interlocking, onboard};

    /// Were a byte free to change, a fault of the writer there would be signed.
    #[test]
    fn no_byte_of_a_payload_can_be_wrong_unnoticed() {
        let project =
            Project::from_json(include_str!("../../../examples/passing-loop.json")).unwrap();
        let compilation = pointwork_compiler::compile(&project);
        let source = Source { project: &project, compilation: &compilation };
        let train = onboard::write(source, &project.trains[0], &compilation.braking[0]);
        for payload in [interlocking::write(source).unwrap(), train.unwrap()] {
            assert_eq!(compare(&payload, source), Ok(()));
            let passes = |&at: &usize| {
                let mut wrong = payload.clone();
                wrong[at] ^= 0x04;
                compare(&wrong, source).is_ok()
            };
            assert_eq!(Vec::from_iter((0..payload.len()).filter(passes)), [0usize; 0]);
        }
    }

    #[test]
    fn nor_can_one_of_a_balise_group() {
        let project = Project::from_json(include_str!("../../../examples/junction.json")).unwrap();
        let compilation = pointwork_compiler::compile(&project);
        let source = Source { project: &project, compilation: &compilation };
        let group = compilation
            .balises
            .iter()
            .filter(|own| own.signal.is_some())
            .min_by_key(|own| own.messages.len())
            .unwrap();
        let payload = crate::balises::write(source, group, [7; 32]).unwrap();
        assert_eq!(balises::compare(&payload, source, group, [7; 32]), Ok(()));
        for at in 0..payload.len() {
            let mut wrong = payload.clone();
            wrong[at] ^= 0x01;
            assert!(balises::compare(&wrong, source, group, [7; 32]).is_err(), "byte {at}");
        }
    }
}
