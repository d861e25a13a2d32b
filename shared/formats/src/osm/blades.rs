//! The speeds of points and slips, and what holds their blades.

use pointwork_layout::{Id, Points, Side, Speed, Working};

use super::speeds;
use super::tags::{State, Tags};
use super::working::{is_sprung, working};
use crate::draft::Notes;

/// The speeds over the straight road and over the diverging road.
pub fn speeds(tags: &Tags, notes: &mut Notes) -> [Option<Speed>; 2] {
    let speeds @ [_, diverging] = speeds::of_switch(tags, notes);
    if diverging.is_none() && tags.get("railway:radius").is_some() {
        notes.skip_many("railway:radius of a switch with no diverging speed".into(), 1);
    }
    speeds
}

/// Says how the points are worked, and holds them in the leg `usual` if they are sprung or out of
/// use. No tag names that leg, so such points are never relied on to protect a flank.
pub fn hold(points: &mut Points, id: &Id, usual: Option<Side>, tags: &Tags, notes: &mut Notes) {
    points.worked = working(tags, notes);
    let (kind, held) = if tags.state != State::InUse {
        ("are out of use", &mut points.fixed)
    } else if is_sprung(tags) {
        ("are sprung", &mut points.sprung)
    } else {
        return;
    };
    *held = usual;
    points.worked = Working::Hand;
    match usual {
        Some(leg) => notes.doubt(
            id,
            format!("Points {id} {kind}, and were taken to lie {}.", leg.pick("left", "right")),
            "No tag names the leg. Check it on site: routes over the other leg depend on it.",
        ),
        None => notes.fault(tags, &format!("has points that {kind}, and nothing tells their leg")),
    }
}
