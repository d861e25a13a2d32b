//! The control table on random layouts, against checks that take the routes two at a time and read
//! only the route table and the project.

mod support;

use std::collections::{BTreeMap, BTreeSet};

use pointwork_compiler::control::{Entry, Flank, Reason, Setting, State};
use pointwork_compiler::{Compilation, Graph, Route, compile};
use pointwork_layout::*;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use support::tangles;

/// Tangles, with detectors, derailers and shunting signals strewn over them.
fn stations() -> impl Strategy<Value = Project> {
    let kinds = Direction::BOTH.into_iter().flat_map(|way| {
        [
            ObjectKind::Detector,
            ObjectKind::Detector,
            ObjectKind::derailer(Some(way), None),
            ObjectKind::signal(SignalKind::Shunting, way),
        ]
    });
    let objects = vec((0..100usize, 0..=4, prop::sample::select(Vec::from_iter(kinds))), 0..24);
    (tangles(), objects, 30..130).prop_map(|(mut project, objects, kmh)| {
        project.settings.line_speed = Some(Speed::whole(kmh));
        let tracks = Vec::from_iter(project.tracks.iter().map(|track| track.id.clone()));
        let mut change = Change::new(&mut project);
        for (track, quarter, kind) in objects {
            change.add_object(
                &tracks[track % tracks.len()],
                Length::from_whole_metres(25 * quarter),
                kind,
            );
        }
        project
    })
}

/// Stations in which some track is closed, and some points are fixed or worked by hand.
fn partly_closed_stations() -> impl Strategy<Value = Project> {
    (stations(), vec(0..8u8, 40)).prop_map(|(mut project, throws)| {
        let (whole, mut throws) = (project.clone(), throws.into_iter().cycle());
        let mut change = Change::new(&mut project);
        for (mut track, throw) in whole.tracks.iter().cloned().zip(&mut throws) {
            track.out_of_use = throw == 0;
            change.replace(track);
        }
        for (mut node, throw) in whole.nodes.iter().cloned().zip(throws) {
            match (&mut node.kind, throw) {
                (NodeKind::Points(points), 0 | 1) => {
                    points.fixed = points.sprung.or(Some([Side::Left, Side::Right][throw as usize]))
                }
                (NodeKind::Points(points), 2 | 3) => points.worked = Working::Hand,
                (NodeKind::DoubleSlip(slip), 0..4) => slip.worked = Working::Hand,
                _ => {}
            }
            change.replace(node);
        }
        project
    })
}

fn is_dead_leg(project: &Project, node: &Id, port: Port) -> bool {
    matches!(project.nodes.get(node).unwrap().kind,
        NodeKind::Points(points) if points.fixed.is_some_and(|side| side.other().leg() == port))
}

/// What a route runs over.
struct Footprint {
    /// Tracks, each with two offsets.
    stretches: Vec<(usize, Length, Length)>,
    /// The two ports by which it passes each junction.
    junctions: Vec<(Id, BTreeSet<Port>)>,
}

impl Footprint {
    fn new(project: &Project, graph: &Graph, route: &Route) -> Self {
        let spans = Vec::from_iter(route.spans(graph).map(|(_, span)| span));
        let junctions = spans.windows(2).filter_map(|pair| {
            let from = project.tracks[pair[0].track].at(pair[0].exit()?);
            let to = project.tracks[pair[1].track].at(pair[1].entry()?);
            project
                .nodes
                .get(&from.node)?
                .kind
                .is_junction()
                .then(|| (from.node.clone(), [from.port, to.port].into()))
        });
        Self {
            junctions: junctions.collect(),
            stretches: spans.iter().map(|span| (span.track, span.from, span.to)).collect(),
        }
    }

    fn meets(&self, other: &Self) -> bool {
        let share_track = |a: &(usize, Length, Length)| {
            other.stretches.iter().any(|b| a.0 == b.0 && a.1.max(b.1) < a.2.min(b.2))
        };
        self.stretches.iter().any(share_track)
            || self.junctions.iter().any(|a| other.junctions.iter().any(|b| a.0 == b.0))
    }
}

fn footprints(project: &Project, compiled: &Compilation) -> Vec<Footprint> {
    let trains =
        compiled.routes.iter().map(|route| Footprint::new(project, &compiled.graph, route));
    trains
        .chain(
            compiled
                .shunting
                .routes
                .iter()
                .map(|route| Footprint::new(project, &compiled.shunting.graph, route)),
        )
        .collect()
}

/// All that an entry asks for while `other` is set too.
fn demands(entry: &Entry, other: Option<&Entry>) -> Vec<Setting> {
    let is_replaced = other.is_some_and(|other| entry.is_continued_by(other));
    let overlap = entry
        .overlap()
        .filter(|_| !is_replaced)
        .into_iter()
        .flat_map(|overlap| &overlap.path.locks);
    let flanks = entry.flanks.iter().flat_map(Flank::settings).map(|(setting, _)| setting);
    entry.path.locks.iter().chain(overlap).map(|lock| lock.setting).chain(flanks).collect()
}

/// Whether a vehicle in some other section would be foul of the entry's path or overlap.
fn can_be_fouled(entry: &Entry) -> bool {
    !entry.foulings.is_empty()
        || entry.overlap().is_some_and(|overlap| !overlap.foulings.is_empty())
}

fn are_opposed(a: &[Setting], b: &[Setting]) -> bool {
    a.iter().any(|a| b.iter().any(|b| a.device == b.device && a.state != b.state))
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(5), cases: 400, ..Default::default() })]

    #[test]
    fn conflicts_are_those_of_a_pairwise_check(project in stations()) {
        let compiled = compile(&project);
        let (table, footprints) = (&compiled.control, footprints(&project, &compiled));
        let conflicts = Vec::from_iter((0..table.entries.len()).map(|at| {
            BTreeMap::from_iter(table.conflicts(at).into_iter().map(|conflict| (conflict.with, (conflict.reason, conflict.place))))
        }));
        for (a, first) in table.entries.iter().enumerate() {
            prop_assert!(!conflicts[a].contains_key(&a));
            for (b, second) in table.entries.iter().enumerate().take(a) {
                let pair = format!("{} and {}", compiled.route(a).id(), compiled.route(b).id());
                prop_assert_eq!(conflicts[a].get(&b), conflicts[b].get(&a), "{}", pair);
                let (reason, meet) = (conflicts[a].get(&b).map(|&(reason, _)| reason), footprints[a].meets(&footprints[b]));
                let are_joined = first.is_continued_by(second) || second.is_continued_by(first);
                let share_section = first.path.sections.iter().any(|section| second.path.sections.contains(section));
                // Detectors stand at a signal or 25 m from it, so no section begins just in rear of one.
                match reason {
                    None => {
                        prop_assert!(!meet && !share_section, "{} meet", pair);
                        prop_assert!(!are_opposed(&demands(first, Some(second)), &demands(second, Some(first))), "{} are opposed", pair);
                    }
                    Some(Reason::Points | Reason::Crossing | Reason::Track) => prop_assert!(meet, "{} do not meet", pair),
                    Some(Reason::HeadOn) => {}
                    Some(Reason::Section) => prop_assert!(!meet && share_section, "{}", pair),
                    Some(Reason::Overlap) => prop_assert!(!meet && first.overlap().or(second.overlap()).is_some(), "{}", pair),
                    Some(Reason::Flank) => prop_assert!(!meet && (first.is_shunting || second.is_shunting || !are_joined || can_be_fouled(first) || can_be_fouled(second)), "{}", pair),
                }
            }
        }
    }

    #[test]
    fn nothing_that_can_be_set_relies_on_what_is_closed_or_cannot_be_held(project in partly_closed_stations()) {
        let compiled = compile(&project);
        for (entry, footprint) in compiled.control.entries.iter().zip(footprints(&project, &compiled)) {
            let is_closed = footprint.stretches.iter().any(|&(track, ..)| project.tracks[track].out_of_use)
                || footprint.junctions.iter().any(|(node, ports)| ports.iter().any(|&port| is_dead_leg(&project, node, port)));
            prop_assert_eq!(entry.is_forbidden, is_closed);
            if is_closed {
                continue;
            }
            prop_assert_eq!(entry.overlaps.is_some(), entry.end_signal.is_some() && !entry.is_shunting);
            let overlaps = || entry.overlaps.iter().flat_map(|overlaps| &overlaps.variants).map(|overlap| &overlap.path);
            for (track, ..) in overlaps().flat_map(|path| compiled.control.stretches(path)) {
                prop_assert!(!project.tracks[track].out_of_use);
            }
            let guards = || entry.flanks.iter().flat_map(Flank::settings).map(|(setting, _)| setting);
            let locks = overlaps().chain([&entry.path]).flat_map(|path| &path.locks).map(|lock| lock.setting);
            for Setting { device, state } in locks.chain(guards()) {
                let leg = if state == State::Left { Side::Left } else { Side::Right };
                prop_assert!(device.only_position(&project).is_none_or(|only| only == leg));
            }
            prop_assert!(guards().all(|setting| !setting.device.is_hand_worked(&project)));
        }
    }

    #[test]
    fn each_entry_covers_its_route_and_can_be_met(project in stations()) {
        let compiled = compile(&project);
        let table = &compiled.control;
        let total: Length = table.sections.iter().map(|section| section.length()).sum();
        prop_assert_eq!(total, compiled.summary.length, "the sections cover all track once");
        prop_assert!(table.sections.is_sorted_by(|a, b| a.id < b.id));

        for (entry, footprint) in table.entries.iter().zip(footprints(&project, &compiled)) {
            let length: Length = table.stretches(&entry.path).map(|(_, from, to)| to - from).sum();
            prop_assert_eq!(length, entry.path.length);
            let passed = entry.path.passages.iter().map(|(passage, _)| (project.nodes[passage.node].id.clone(), BTreeSet::from([passage.from, passage.to])));
            prop_assert_eq!(&Vec::from_iter(passed), &footprint.junctions);
            for (junction, _) in &footprint.junctions {
                prop_assert!(entry.path.sections.iter().any(|&section| table.sections[section].junctions.contains(junction)));
            }
            let unused: usize = footprint.junctions.iter().map(|(id, _)| project.nodes.get(id).unwrap().kind.ports().len() - 2).sum();
            prop_assert_eq!(entry.flanks.len(), if entry.is_shunting { 0 } else { unused });
            let settings = demands(entry, None);
            prop_assert!(!are_opposed(&settings, &settings), "{:?}", settings);
        }
    }
}
