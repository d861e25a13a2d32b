//! Holds the logic against release 1's interlocking, on generated stations.
//!
//! [`episode`] drives a [`pair`] of them until they differ, and [`differences`] must then explain
//! that. `POINTWORK_PROJECTS` sets how many stations are tried, besides a few rare ones.

mod answers;
mod differences;
mod episode;
mod pair;
mod station;

use std::collections::BTreeMap;

use pointwork_compiler::compile;
use pointwork_layout::{Change, Length, ObjectKind, Project, Rules};
use pointwork_test_projects::{project, sound_projects};
use pointwork_vital::interlocking::{Command, Refusal};

use episode::{Event, Parting};
use pair::Pair;
use station::Station;

const EPISODES_PER_STATION: u64 = 30;
/// Stations with rare shapes, such as an overlap that runs through a section twice, or a route that
/// lies in its own approach section or overlap. From 357 on, they show a route without a section,
/// an approach section that is passed twice, and fixed points that lose their detection.
const RARE_SEEDS: [u64; 11] = [75, 128, 132, 142, 151, 159, 169, 172, 357, 439, 596];

fn projects() -> impl Iterator<Item = Project> {
    let count = std::env::var("POINTWORK_PROJECTS").map_or(24, |count| count.parse().unwrap());
    let mut projects = Vec::from_iter(sound_projects(0).take(count).map(|(project, _)| project));
    for rare in RARE_SEEDS.map(project) {
        if projects.iter().all(|known| known.name != rare.name) {
            projects.push(rare);
        }
    }
    projects.into_iter()
}

/// Release 1 has no rule book, knows no fouling points and lets no move onto an occupied track.
fn by_rules_of_release_1(mut project: Project) -> Project {
    project.settings.rules = Rules::default();
    project.settings.rules.shunting.into_occupied_track = false;
    project.settings.rules.fouling.overhang = Length::ZERO;
    project.settings.rules.overlaps.max_undetected = Length::ZERO;
    let at_the_node = Some(Length::from_mm(1));
    let nodes = project.nodes.iter().cloned().map(|mut node| {
        node.turnout_type.clear();
        node.fouling_point = at_the_node.filter(|_| node.kind.is_junction());
        node.fouling_point_a = at_the_node.filter(|_| node.kind.ports().len() == 4);
        node
    });
    project.nodes = nodes.collect();
    let objects = project.objects.iter().cloned().map(|mut object| {
        if let ObjectKind::Signal(signal) = &mut object.kind {
            (signal.calls_on, signal.overlap_choice) = (false, None);
        }
        object
    });
    project.objects = objects.collect();
    // These were decided for the table that the other rules gave.
    project.decisions.overrides.clear();
    let compilation = compile(&project);
    let mut change = Change::new(&mut project);
    compilation.errors().for_each(|error| change.fix(error));
    change.finish();
    project
}

#[test]
fn the_logic_refuses_a_second_route_just_when_the_table_lists_a_conflict() {
    let (mut counts, mut wrong) = ([0, 0], Vec::new());
    for station in &Vec::from_iter(projects().map(Station::new)) {
        let idle = Pair::new(station);
        for first in station.routes() {
            let mut one_set = idle.clone();
            assert_eq!(one_set.order(Command::Set(first)).logic, Ok(()));
            one_set.settle();
            for second in station.routes().filter(|&second| second != first) {
                let answer = one_set.clone().order(Command::Set(second)).logic;
                let is_listed = !idle.table.are_compatible(first, second);
                counts[usize::from(is_listed)] += 1;
                let is_right = match answer {
                    Ok(()) => !is_listed && !station.loops_back(first, second),
                    Err(_) if is_listed => true,
                    // The second route would swing an overlap that a train may rely on.
                    Err(Refusal::OverlapInUse(_)) => {
                        station.leads_to(first, second)
                            && station.timings[first].is_always_approached
                    }
                    Err(Refusal::Locked { device, by }) => {
                        by == first && station.overlaps_contest(first, second, device)
                    }
                    Err(refusal) => {
                        refusal == Refusal::Conflict(first)
                            && (station.overlaps_meet(first, second)
                                || station.loops_back(first, second)
                                || station.is_barred_for_sibling(first, second)
                                || station.joins_without_section(first, second))
                    }
                };
                if !is_right {
                    let [first, second] =
                        [first, second].map(|route| describe_route(station, route));
                    wrong.push(format!("{}: {answer:?} for {second}, after {first}", station.name));
                }
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    assert!(counts.iter().all(|&count| count > 1000), "{counts:?}");
}

#[test]
fn every_difference_from_release_1_is_of_a_known_kind() {
    let (mut kinds, mut unexplained, mut alike) = (BTreeMap::new(), Vec::new(), Vec::new());
    let stations = Vec::from_iter(projects().map(by_rules_of_release_1).map(Station::new));
    for station in &stations {
        let idle = Pair::new(station);
        for seed in 0..EPISODES_PER_STATION {
            let (events, parting) = episode::run(&idle, seed);
            alike.extend(events);
            let Some(parting) = parting else { continue };
            match differences::classify(&parting) {
                Some(found) => {
                    for kind in found {
                        *kinds.entry(kind).or_insert(0) += 1;
                    }
                }
                None => unexplained.push(format!(
                    "{}, episode {seed}: {}",
                    station.name,
                    describe(&parting)
                )),
            }
        }
    }
    let movements = alike.iter().filter(|event| matches!(event, Event::Vacate(_))).count();
    println!("{} events alike, of which {movements} vacate a section. {kinds:?}", alike.len());
    assert!(
        unexplained.is_empty(),
        "{} unexplained:\n{}",
        unexplained.len(),
        unexplained.join("\n")
    );
    assert!(movements > 20 * stations.len(), "too few trains have run");
}

fn describe(Parting { pair, events, before, answers, after, .. }: &Parting<'_>) -> String {
    let (table, logic) = (&after.table, &after.logic);
    let mut lines = vec![
        format!("{:?} {answers:?}", events.last().unwrap()),
        format!("after {:?}", &events[events.len().saturating_sub(9)..events.len() - 1]),
        format!("trains in {:?}, fault {:?}", pair.trains_in, pair.fault),
        format!(
            "signals {:?}",
            Vec::from_iter(table.at_proceed.symmetric_difference(&logic.at_proceed))
        ),
        format!("locks {:?}", Vec::from_iter(table.locked.symmetric_difference(&logic.locked))),
    ];
    for route in pair.station.routes() {
        let [before, table, logic] =
            [before, table, logic].map(|outcome| outcome.routes.get(&route));
        if let Some(overlap) = pair.swung_overlap(route) {
            lines.push(format!("route {route} has swung to {overlap:?}"));
        }
        if table != logic {
            lines.push(format!(
                "{}: {before:?} became {table:?} and {logic:?}",
                describe_route(pair.station, route)
            ));
        } else if table.is_some() {
            lines.push(format!("alike {}: {table:?}", describe_route(pair.station, route)));
        }
    }
    lines.join("\n    ")
}

fn describe_route(station: &Station, route: usize) -> String {
    let entry = station.entry(route);
    format!(
        "route {route}, {}{}, from {:?} over {:?} to {:?}, beside {:?} and {:?}",
        station.route_name(route),
        if entry.is_shunting { " (shunting)" } else { "" },
        entry.approach,
        entry.path.sections,
        station.usual_overlap(route),
        entry.sections_beside(),
        entry.passing_sections(),
    )
}
