//! What a pair of blades says about its points.

use pointwork_layout::{Points, Side, Working};

use super::components::{Component, Drive};
use crate::draft::Notes;

pub fn read(blades: &Component<'_>, notes: &mut Notes) -> Points {
    let mut points = Points::default();
    points.left_speed = blades.item.speed("Geschwindigkeit_L", notes);
    points.right_speed = blades.item.speed("Geschwindigkeit_R", notes);
    points.diverging = blades.item.side("Stammgleis").map(Side::other);
    match blades.drive(notes) {
        Drive::Worked(worked) => points.worked = worked,
        Drive::Clamped(leg) => points.fixed = Some(leg),
        Drive::Spring => {
            points.sprung = blades.element.and_then(|element| element.side("Weiche_Vorzugslage"));
            if points.sprung.is_none() {
                let assumption =
                    "Spring points with no Weiche_Vorzugslage were read as worked by hand";
                notes.assume(blades.item, assumption);
                points.worked = Working::Hand;
            }
        }
    }

    if !blades.is_in_use() {
        points.worked = Working::Hand;
    }

    // The interlocking itself can hold points in one position for good.
    let Some(element) = blades.element else { return points };
    match (element.side("Weiche_Betriebsart"), element.value("Weiche_Betriebsart")) {
        (Some(leg), _) if *points.fixed.get_or_insert(leg) != leg => {
            notes.fault(element, "is fixed in both of its positions");
        }
        (None, Some(mode)) if !mode.eq_ignore_ascii_case("Betrieb") => {
            notes.fault(element, &format!("has the unknown Weiche_Betriebsart {mode:?}"));
        }
        _ => {}
    }
    points
}
