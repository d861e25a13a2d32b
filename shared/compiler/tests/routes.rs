//! The route table against the paper's own method: list every path, then sort the position strings.

mod support;

use std::collections::BTreeMap;

use pointwork_compiler::{Route, compile};
use pointwork_layout::*;
use pointwork_vital::graph::{Position, Topology};
use pointwork_vital::search::{Cell, Search, SearchError};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use support::{TRACK, project, tangles};

/// Works on the project's ports, and shares nothing with the graph or the search.
struct BruteForce<'p> {
    project: &'p Project,
    /// Points in use. A single slip is two, one on each road.
    used: Vec<(Id, Option<Side>)>,
    found: Vec<(Id, String, Length)>,
}

impl BruteForce<'_> {
    fn run(
        &mut self,
        track: &Track,
        direction: Direction,
        from: Option<&Object>,
        positions: &str,
        length: Length,
    ) {
        let place = |signal: &Object| (signal.offset, signal.id.clone());
        let is_ahead = |signal: &&Object| {
            from.is_none_or(|from| {
                direction.pick(place(signal) > place(from), place(signal) < place(from))
            })
        };
        let signals = self.project.objects.iter().filter(|object| {
            object.track == track.id && object.route_direction() == Some(direction)
        });
        let signals = signals.filter(is_ahead);
        let next = direction.pick(
            signals.clone().min_by_key(|signal| place(signal)),
            signals.max_by_key(|signal| place(signal)),
        );
        let start = from.map_or(direction.pick(Length::ZERO, TRACK), |from| from.offset);
        let length = length
            + (next.map_or(direction.pick(TRACK, Length::ZERO), |next| next.offset) - start).abs();

        let arrival = track.at(direction.pick(End::End, End::Start));
        let node = self.project.nodes.get(&arrival.node).unwrap();
        if let Some(end) =
            next.map(|signal| &signal.id).or((node.kind.ports().len() == 1).then_some(&node.id))
        {
            return self.found.push((end.clone(), positions.into(), length));
        }
        let exits = node.kind.ports().iter().filter(|&&exit| node.kind.joins(arrival.port, exit));
        let exits = Vec::from_iter(exits.filter(|exit| match node.kind {
            NodeKind::Points(points) => {
                points.sprung.zip(exit.side()).is_none_or(|(held, side)| held == side)
            }
            _ => true,
        }));
        for &&exit in &exits {
            let needed = match node.kind {
                NodeKind::Points(_) | NodeKind::DoubleSlip(_) => vec![None],
                NodeKind::SingleSlip(_) => vec![arrival.port.side(), exit.side()],
                _ => Vec::new(),
            };
            let needed = Vec::from_iter(needed.into_iter().map(|road| (node.id.clone(), road)));
            if needed.iter().any(|points| self.used.contains(points)) {
                continue;
            }
            let letter = if exits.len() > 1 { exit.side().unwrap().pick("L", "R") } else { "" };
            let (next, end) = self
                .project
                .tracks_at(&node.id)
                .find(|(track, end)| track.at(*end).port == exit)
                .unwrap();
            let before = self.used.len();
            self.used.extend(needed);
            self.run(next, end.inward(), None, &format!("{positions}{letter}"), length);
            self.used.truncate(before);
        }
    }
}

fn listed_and_sorted(project: &Project) -> BTreeMap<String, (String, Length)> {
    let mut table = BTreeMap::new();
    for signal in &project.objects {
        let mut search = BruteForce { project, used: Vec::new(), found: Vec::new() };
        let (track, direction) =
            (project.tracks.get(&signal.track).unwrap(), signal.route_direction().unwrap());
        search.run(track, direction, Some(signal), "", Length::ZERO);
        search.found.sort();
        for variants in search.found.chunk_by(|a, b| a.0 == b.0) {
            for (index, (end, positions, length)) in (1..).zip(variants) {
                table.insert(format!("{}/{end}/{index}", signal.id), (positions.clone(), *length));
            }
        }
    }
    table
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2), cases: 1000, ..Default::default() })]

    #[test]
    fn indexes_are_those_of_a_brute_force_search(project in tangles()) {
        let compiled = compile(&project);
        prop_assert_eq!(compiled.errors().count(), 0);
        let table = compiled.routes.iter().map(|route| (route.id(), (route.positions.clone(), route.length)));
        prop_assert_eq!(BTreeMap::from_iter(table), listed_and_sorted(&project));

        let mut cells = vec![Cell::default(); compiled.graph.pair_count()];
        let mut search = Search::new(&compiled.graph, &mut cells).unwrap();
        for variants in compiled.routes.chunk_by(|a, b| (&a.start, &a.end) == (&b.start, &b.end)) {
            let (start, end, count) = (variants[0].start.vertex, variants[0].end.vertex, variants.len() as u128);
            prop_assert_eq!(search.count(start, Some(end)), Ok(count));
            for beyond in [0, count + 1] {
                prop_assert_eq!(search.find(start, end, beyond).err(), Some(SearchError::NoSuchRoute));
            }
            for route in variants {
                let edges = search.find(start, end, route.index).unwrap().map(|(step, _)| step.edge);
                prop_assert_eq!(&Vec::from_iter(edges), &route.edges);
                let positions = route.positions.chars().map(|letter| if letter == 'L' { Position::Left } else { Position::Right });
                prop_assert_eq!(search.index_of(start, end, positions.clone()), Ok(route.index));
                prop_assert!(search.index_of(start, end, positions.chain([Position::Left])).is_err());
            }
        }
    }
}

/// Signal `s0`, then passing loops, then `tail`, whose first port is entered.
fn after_loops(loops: usize, tail: &[NodeKind], tail_ports: &[(usize, Port)]) -> Project {
    let mut kinds = vec![NodeKind::OpenEnd];
    kinds.extend(vec![NodeKind::Points(Points::default()); 2 * loops]);
    let mut ports = vec![(0, Port::A)];
    for (a, b) in (0..loops).map(|n| (2 * n + 1, 2 * n + 2)) {
        ports.extend([
            (a, Port::Toe),
            (a, Port::Left),
            (b, Port::Right),
            (a, Port::Right),
            (b, Port::Left),
            (b, Port::Toe),
        ]);
    }
    ports.extend(tail_ports.iter().map(|&(node, port)| (kinds.len() + node, port)));
    kinds.extend(tail);
    let ports = Vec::from_iter(
        ports.into_iter().map(|(node, port)| NodePort::new(format!("n{node}"), port)),
    );
    project(&kinds, &ports, &[(0, 50, Direction::Forward)])
}

fn first_error(project: &Project) -> String {
    compile(project).errors().next().unwrap().to_string()
}

#[test]
fn a_count_beyond_64_bits_is_exact() {
    let project = after_loops(100, &[NodeKind::BufferStop], &[(0, Port::A)]);
    assert!(first_error(&project).contains(&format!("starts {} routes", 1u128 << 100)));
    let last = Route::find(&compile(&project).graph, "s0", "n201", 1 << 100).unwrap();
    assert_eq!(last.positions, "R".repeat(100));
}

#[test]
fn a_count_beyond_128_bits_is_a_lower_bound() {
    let project = after_loops(130, &[NodeKind::BufferStop], &[(0, Port::A)]);
    assert!(
        first_error(&project).contains("starts at least 340282366920938463463374607431768211455")
    );
    let second = Route::find(&compile(&project).graph, "s0", "n261", 2).unwrap();
    assert_eq!(second.positions, "L".repeat(129) + "R");
}

#[test]
fn the_limit_itself_is_listed() {
    let with =
        |loops| compile(&after_loops(loops, &[NodeKind::BufferStop], &[(0, Port::A)])).routes.len();
    assert_eq!((with(12), with(13)), (pointwork_compiler::MAX_ROUTES_PER_SIGNAL as usize, 0));
}

#[test]
fn a_balloon_beyond_many_loops_does_not_slow_the_count() {
    use Port::*;
    let points = NodeKind::Points(Points::default());
    let ports = [(0, Toe), (0, Left), (2, A), (0, Right), (1, Toe), (1, Left), (1, Right)];
    let project = after_loops(40, &[points, points, NodeKind::BufferStop], &ports);
    assert!(first_error(&project).contains("starts 1099511627776 routes"));
}

#[test]
fn a_search_that_must_give_up_says_so() {
    // Forty loops inside a balloon: whether a path is a route depends on all that went before.
    let points = NodeKind::Points(Points::default());
    let mut project = after_loops(
        40,
        &[points, NodeKind::OpenEnd],
        &[(0, Port::Right), (0, Port::Toe), (1, Port::A)],
    );
    let mut change = Change::new(&mut project);
    let mut first = change.project().tracks.get("t0").unwrap().clone();
    first.start = NodePort::new("n81", Port::Left);
    change.replace(first);
    change.apply(Edit::Remove(Category::Node, "n0".into()));
    let entry = ObjectKind::signal(SignalKind::Main, Direction::Backward);
    change.replace(Object::new("s0", "t121", Length::ZERO, entry));
    assert!(
        first_error(&project)
            .starts_with("error[route-search-limit]: The routes of signal s0 are left out")
    );
}
