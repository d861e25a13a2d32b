//! The speeds that hold along the track.

use std::collections::BTreeMap;

use pointwork_layout::{Direction, Length, RangeKind, Speed, SpeedLimit, USUAL_EXTENT};

use super::components::{Component, Role};
use super::net::{Net, Spot};
use super::state::{Item, State};
use crate::draft::{Draft, Facing};

/// An Lf 7 board, at which a permanent speed limit begins.
pub struct SpeedBoard<'x> {
    pub item: Item<'x>,
    pub spot: Spot,
    pub speed: Speed,
}

pub fn add<'x>(
    state: &State<'x>,
    net: &Net<'x>,
    components: &[Component<'x>],
    boards: &[SpeedBoard<'x>],
    draft: &mut Draft<'x>,
) {
    for profile in state.all("Geschwindigkeitsprofil") {
        add_profile(profile, net, draft);
    }
    for section in state.all("Gleis_Abschnitt") {
        let Some(speed) = section.speed("Geschwindigkeit", &mut draft.notes) else { continue };
        for stretch in net.stretches(section, &mut draft.notes) {
            net.add_range(section, stretch.edge, stretch.span, restriction(speed, None), draft);
        }
    }
    for crossing in components.iter().filter(|component| component.role == Role::Crossing) {
        add_crossing_speed(crossing, net, draft);
    }
    for direction in Direction::BOTH {
        add_boards(boards, direction, net, draft);
    }
}

fn add_profile<'x>(profile: Item<'x>, net: &Net<'x>, draft: &mut Draft<'x>) {
    if profile.value("Geschwindigkeit").is_none() {
        draft.notes.fault(profile, "has no Geschwindigkeit, and was left out");
    }
    let Some(speed) = profile.speed("Geschwindigkeit", &mut draft.notes) else { return };
    if !profile.has("Bereich_Objekt_Teilbereich") {
        draft.notes.fault(profile, "is on no edge, and was left out");
    }
    let is_general =
        matches!(&*profile.word("V_Profil_Art"), "" | "signalgeführt" | "anzeigegeführt");
    let is_line_speed = is_general && profile.is_in_use();
    if !is_line_speed {
        let assumption = "A speed profile that is for tilting trains, for wind, of another kind \
                          or not in use became a restriction, so it can only lower the speed";
        draft.notes.assume(profile, assumption);
    }
    let mut words = profile.keys("Wirkrichtung").chain(profile.keys("Richtungsbezug"));
    let is_unclear = words.any(|word| !matches!(&*word, "in" | "gegen" | "beide"));
    for stretch in net.stretches(profile, &mut draft.notes) {
        // Where the profile and its part differ, the speed may lower both ways, and raises only the
        // way that they share.
        let (raised, lowered) = match (profile.facing("Wirkrichtung"), stretch.facing) {
            _ if is_unclear => (None, Some(Facing::Both)),
            (Facing::Unknown, stated) | (stated, Facing::Unknown) => (Some(stated), None),
            (whole, part) if whole == part => (Some(part), None),
            (Facing::One(way), Facing::Both) | (Facing::Both, Facing::One(way)) => {
                (Some(Facing::One(way)), Some(Facing::One(way.reversed())))
            }
            (Facing::One(_), Facing::One(_)) | (Facing::Both, Facing::Both) => {
                (None, Some(Facing::Both))
            }
        };
        if let Some(facing) = raised {
            let limit = SpeedLimit::new(speed, facing.direction());
            let kind = if is_line_speed {
                RangeKind::Speed(limit)
            } else {
                RangeKind::SpeedRestriction(limit)
            };
            net.add_range(profile, stretch.edge, stretch.span.clone(), kind, draft);
        }
        if let Some(facing) = lowered {
            let assumption = "A speed profile whose Wirkrichtung and Richtungsbezug differ or are \
                              unknown became a restriction in each direction that is in doubt";
            draft.notes.assume(profile, assumption);
            let kind = restriction(speed, facing.direction());
            net.add_range(profile, stretch.edge, stretch.span, kind, draft);
        }
    }
}

/// A project's crossing has no speed of its own, so the speed becomes a restriction around it.
fn add_crossing_speed<'x>(crossing: &Component<'x>, net: &Net<'x>, draft: &mut Draft<'x>) {
    let speeds = ["Geschwindigkeit_L", "Geschwindigkeit_R"]
        .map(|attribute| crossing.item.speed(attribute, &mut draft.notes));
    let Some(speed) = speeds.into_iter().flatten().min() else { return };
    let assumption = "The lower speed of a crossing became a restriction on both of its roads";
    draft.notes.assume(crossing.item, assumption);
    for spot in &crossing.spots {
        let span = spot.offset - USUAL_EXTENT..spot.offset + USUAL_EXTENT;
        net.add_range(crossing.item, spot.edge, span, restriction(speed, None), draft);
    }
}

/// A plan need not have all the boards of a line, so a board never raises the speed.
fn add_boards<'x>(
    boards: &[SpeedBoard<'x>],
    direction: Direction,
    net: &Net<'x>,
    draft: &mut Draft<'x>,
) {
    let mut by_edge = BTreeMap::<usize, Vec<&SpeedBoard<'x>>>::new();
    for board in
        boards.iter().filter(|board| board.spot.facing != Facing::One(direction.reversed()))
    {
        by_edge.entry(board.spot.edge).or_default().push(board);
    }
    for (edge, boards) in by_edge {
        let in_use = boards.iter().filter(|board| board.item.is_in_use());
        let mut changes = Vec::from_iter(in_use.map(|board| board.spot.offset));
        changes.extend([Length::ZERO, net.edges[edge].length]);
        changes.sort_unstable();
        for board in boards {
            let at = board.spot.offset;
            let span = match direction {
                Direction::Forward => {
                    at..*changes.get(changes.partition_point(|&other| other <= at)).unwrap_or(&at)
                }
                Direction::Backward => {
                    changes[changes.partition_point(|&other| other < at).saturating_sub(1)]..at
                }
            };
            let assumption = "The speed of an Lf 7 board became a restriction up to the next such \
                              board, and at most to the end of its edge; check the track beyond";
            draft.notes.assume(board.item, assumption);
            net.add_range(board.item, edge, span, restriction(board.speed, Some(direction)), draft);
        }
    }
}

fn restriction(speed: Speed, direction: Option<Direction>) -> RangeKind {
    RangeKind::SpeedRestriction(SpeedLimit::new(speed, direction))
}
