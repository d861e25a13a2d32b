//! What is sent about random layouts, against the projects themselves.

mod support;

use pointwork_compiler::balises::Aspect;
use pointwork_compiler::{Compilation, Route, compile};
use pointwork_layout::*;
use pointwork_vital::balise::{Field, Item, UserData, Variable};
use pointwork_vital::graph::Topology;
use pointwork_vital::search::{Cell, Search};
use pointwork_vital::telegram::route_state::{RouteState, State};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use support::{TRACK, tangles};

/// Tangles with awkward gradients and speeds, and a group of any size just in rear of each signal.
fn lines() -> impl Strategy<Value = Project> {
    let kind = prop_oneof![
        (-30_000..30_000i64).prop_map(|units| RangeKind::Gradient(Gradient::from_units(units))),
        (6_000..200_000i64)
            .prop_map(|units| RangeKind::Speed(SpeedLimit::new(Speed::from_units(units), None))),
        (6_000..90_000i64).prop_map(|units| RangeKind::SpeedRestriction(SpeedLimit::new(
            Speed::from_units(units),
            Some(Direction::Forward)
        ))),
    ];
    let ranges = vec((0..100usize, 0..99_000i64, 1..40_000i64, kind), 0..120);
    (tangles(), ranges, prop::option::of(1..3u8), 0..9_999i64).prop_map(
        |(mut project, ranges, balises, gap)| {
            project.settings.line_speed = Some(Speed::whole(123));
            let (before, mut change) = (project.clone(), Change::new(&mut project));
            for (track, from, length, kind) in ranges {
                let span = Length::from_mm(from)..Length::from_mm(from + length).min(TRACK);
                change.set_range(&before.tracks[track % before.tracks.len()].id, span, kind);
            }
            for mut node in before.nodes.iter().cloned() {
                let NodeKind::Points(points) = &mut node.kind else { continue };
                points.left_speed = Some(Speed::whole(33));
                change.replace(node);
            }
            for signal in &before.objects {
                let offset = signal.offset
                    + Length::from_mm(signal.route_direction().unwrap().pick(-gap, gap));
                change.add_object(
                    &signal.track,
                    offset.clamp(Length::ZERO, TRACK),
                    ObjectKind::balise_group(signal.route_direction(), balises),
                );
            }
            project
        },
    )
}

/// The fields as a train gets them: shaped, and then unshaped.
fn received(telegrams: &[UserData]) -> Vec<Field> {
    let telegrams = Vec::from_iter(
        telegrams.iter().map(|telegram| telegram.shape().unwrap().unshape().unwrap()),
    );
    let field = |item| if let Item::Field(field) = item { field } else { panic!("{item:?}") };
    telegrams.iter().flat_map(UserData::fields).map(field).collect()
}

fn values(fields: &[Field], variable: Variable) -> Vec<i64> {
    fields
        .iter()
        .filter(|field| field.variable == variable)
        .map(|field| field.value.into())
        .collect()
}

/// The number of the element that holds at a distance in millimetres.
fn element_at(increments: &[i64], distance: Length) -> usize {
    let starts = increments.iter().scan(0, |sum, increment| {
        *sum += increment * 1000;
        Some(*sum)
    });
    starts.take_while(|&start| start <= distance.mm()).count() - 1
}

fn check_route(
    project: &Project,
    compiled: &Compilation,
    route: &Route,
    lead: Length,
    fields: &[Field],
) {
    use Variable::*;
    let [steps, sizes, rising, changes, speeds] =
        [D_GRADIENT, G_A, Q_GDIR, D_STATIC, V_STATIC].map(|variable| values(fields, variable));
    let mut entered_by = None;
    for (run, span) in route.spans(&compiled.graph) {
        let track = &project.tracks[span.track];
        let is_turnout =
            [entered_by, span.entry().map(|end| track.at(end).port)].contains(&Some(Port::Left));
        assert!(
            !is_turnout
                || speeds[element_at(&changes, lead + run)] * 5 <= 33
                || run == route.length
        );
        entered_by = span.exit().map(|end| track.at(end).port);

        let ranges = Vec::from_iter(project.ranges.iter().filter(|range| range.track == track.id));
        let edges =
            ranges.iter().flat_map(|range| [range.from, range.to]).chain([span.from, span.to]);
        // A millimetre either side of every change.
        for offset in edges
            .flat_map(|edge| [-1, 1].map(|mm| edge + Length::from_mm(mm)))
            .filter(|offset| span.from < *offset && *offset < span.to)
        {
            let holding = || {
                ranges
                    .iter()
                    .filter(|range| range.from < offset && offset < range.to)
                    .map(|range| range.kind)
            };
            let gradient = holding().find_map(|kind| match kind {
                RangeKind::Gradient(gradient) => Some(span.direction.pick(gradient, -gradient)),
                _ => None,
            });
            let line_speed = holding().find_map(|kind| match kind {
                RangeKind::Speed(limit) => Some(limit.speed),
                _ => None,
            });
            let restrictions = holding().filter_map(|kind| match kind {
                RangeKind::SpeedRestriction(limit) if limit.applies(span.direction) => {
                    Some(limit.speed)
                }
                _ => None,
            });
            let distance = lead + run + span.run_to(offset);
            let (slope, limit) = (element_at(&steps, distance), element_at(&changes, distance));
            assert!(
                sizes[slope] != 255
                    && Gradient::whole((sizes[slope] * (2 * rising[slope] - 1)) as i32)
                        <= gradient.unwrap_or_default()
            );
            assert!(
                Speed::whole(5 * speeds[limit] as i32)
                    <= restrictions.fold(line_speed.unwrap_or(Speed::whole(123)), Speed::min)
            );
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(12), cases: 100, ..Default::default() })]

    #[test]
    fn no_authority_is_less_restrictive_than_the_layout(project in lines()) {
        let compiled = compile(&project);
        prop_assert_eq!(compiled.errors().next(), None);
        prop_assert!(compiled.balises.iter().any(|group| group.signal.is_some()));
        for group in &compiled.balises {
            let (object, Some(signal)) = (&project.objects[group.object], group.signal.map(|at| &project.objects[at])) else { continue };
            let routes = group.messages.iter().filter_map(|message| if let Aspect::Route(at) = message.aspect { Some((at, message)) } else { None });
            prop_assert_eq!(routes.clone().count(), compiled.routes.iter().filter(|route| route.start.id == signal.id).count());
            for (at, message) in routes.take(4).filter(|_| signal.track == object.track) {
                let (route, fields, lead) = (&compiled.routes[at], received(&message.telegrams), (signal.offset - object.offset).abs());
                check_route(&project, &compiled, route, lead, &fields);

                let end = values(&fields, Variable::L_ENDSECTION)[0];
                let supervised = end + [Variable::D_DP, Variable::D_OL].iter().flat_map(|&variable| values(&fields, variable)).max().unwrap();
                let overlap = compiled.control.entries[at].overlap().map_or(Length::ZERO, |overlap| overlap.path.length);
                for (sent, real) in [(end, lead + route.length), (supervised, lead + route.length + overlap)] {
                    prop_assert!((0..1000).contains(&(real.mm() - 1000 * sent)));
                }
                for increments in [Variable::D_GRADIENT, Variable::D_STATIC] {
                    prop_assert!(values(&fields, increments).iter().sum::<i64>() >= supervised, "the profiles reach the supervised location");
                }
            }
        }
    }

    #[test]
    fn there_is_a_slot_for_every_route_that_can_be_set_at_once(project in tangles()) {
        let compiled = compile(&project);
        let groups = compiled.control.exclusive_groups();
        prop_assert_eq!(groups.len(), compiled.telegram.slots as usize);
        let mut members = groups.concat();
        members.sort_unstable();
        prop_assert_eq!(members, Vec::from_iter(0..compiled.routes.len()));
        for (group, &route) in groups.iter().flat_map(|group| group.iter().map(move |route| (group, route))) {
            let conflicts = compiled.control.conflicts(route);
            prop_assert!(group.iter().all(|&other| other == route || conflicts.iter().any(|conflict| conflict.with == other)));
        }
    }

    #[test]
    fn a_receiver_finds_each_route_from_its_slot(project in tangles()) {
        let Compilation { graph, routes, .. } = compile(&project);
        let mut cells = vec![Cell::default(); graph.pair_count()];
        let mut search = Search::new(&graph, &mut cells).unwrap();
        for route in routes {
            let slot = RouteState { start: route.start.number, end: route.end.number, index: route.index as u32, state: State::Locked };
            let moves = slot.find(&mut search, |number| Some(graph.endpoints().get(number as usize - 1)?.vertex)).unwrap();
            prop_assert_eq!(Vec::from_iter(moves.map(|(step, _)| step.edge)), route.edges);
        }
    }
}
