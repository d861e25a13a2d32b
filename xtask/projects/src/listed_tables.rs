//! A source's own overlaps, flanks and sections. They are drawn at random, so most are wrong.

use pointwork_layout::{
    Id, Length, ListedFlank, ListedGuard, ListedOverlap, ListedSection, ListedTables, NodeKind,
    NodePort, ObjectKind, Project, Seconds, Speed,
};

use crate::Dice;

pub fn tables(dice: &mut Dice, project: &Project) -> ListedTables {
    let (mut tables, number) = (ListedTables::default(), dice.number(1..=3));
    let detectors = project.objects.iter().filter(|object| object.kind == ObjectKind::Detector);
    let mut section = ListedSection::new(format!("section{number}"), &dice.name());
    for _ in 0..2 {
        section.detectors.extend(dice.any_of(detectors.clone()).map(|found| found.id.clone()));
    }
    section.foul_on.extend(leg(dice, project));

    if let Some(signal) = signal(dice, project) {
        let mut overlap = ListedOverlap::new(format!("overlap{number}"), signal);
        let length = |dice: &mut Dice| Length::from_whole_metres(dice.pick(&[0, 50, 200, 900]));
        overlap.name = dice.name();
        overlap.speed = dice.maybe(2, |dice| Speed::whole(dice.pick(&[40, 60, 160])));
        (overlap.required, overlap.length) = (dice.maybe(2, length), dice.maybe(2, length));
        overlap.release_delay = dice.maybe(2, |dice| Seconds::whole(dice.pick(&[32, 68])));
        overlap.legs.extend(leg(dice, project));
        overlap.sections.push(section.id.clone());
        tables.overlaps.push(overlap);
    }
    if let Some(leg) = leg(dice, project) {
        let mut flank = ListedFlank::new(format!("flank{number}"), leg);
        flank.guards = guards(dice, project);
        flank.sections.push(section.id.clone());
        tables.flanks.push(flank);
    }
    tables.sections.push(section);
    tables
}

pub fn guards(dice: &mut Dice, project: &Project) -> Vec<ListedGuard> {
    let signal = signal(dice, project).map(|signal| ListedGuard::new(signal, None));
    let points = leg(dice, project).map(|leg| ListedGuard::new(leg.node, leg.port.side()));
    signal.into_iter().chain(points).collect()
}

fn signal(dice: &mut Dice, project: &Project) -> Option<Id> {
    let signals = project.objects.iter().filter(|object| object.governed_direction().is_some());
    dice.any_of(signals).map(|signal| signal.id.clone())
}

fn leg(dice: &mut Dice, project: &Project) -> Option<NodePort> {
    let points = project.nodes.iter().filter(|node| matches!(node.kind, NodeKind::Points(_)));
    let node = dice.any_of(points)?;
    Some(NodePort::new(node.id.clone(), dice.side().leg()))
}
