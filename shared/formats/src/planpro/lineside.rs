//! Derailers, platforms, and the other things along the track.

use pointwork_layout::{Direction, ObjectKind, Platform, RangeKind, Side, SpecialBrake, Working};

use super::components::{self, Component, Drive, Role};
use super::net::{Net, first_spot};
use super::state::{Item, State};
use crate::draft::{Draft, Notes, Source};

pub fn add<'x>(
    state: &State<'x>,
    net: &Net<'x>,
    components: &[Component<'x>],
    draft: &mut Draft<'x>,
) {
    let by_element = components::by_element(components);
    for component in components {
        match component.role {
            Role::Derailer => {
                let moved =
                    component.element.and_then(|element| by_element.get(&element.guid_key()));
                add_derailer(component, moved.is_some_and(|moved| moved.len() > 1), net, draft);
            }
            Role::Special => report_special_element(component, net, &mut draft.notes),
            Role::Blades | Role::Crossing => {}
        }
    }
    for platform in state.all("Bahnsteig_Kante") {
        add_platform(platform, net, draft);
    }
    for area in state.all("ZUB_Streckeneigenschaft") {
        add_brake_inhibition(area, net, draft);
    }
}

fn add_derailer<'x>(
    shoe: &Component<'x>,
    shares_drive: bool,
    net: &Net<'x>,
    draft: &mut Draft<'x>,
) {
    let Some(spot) = first_spot(shoe.item, &shoe.spots, &mut draft.notes) else { return };
    let direction = spot.facing.direction();
    let mode = shoe.element.map(|element| element.word("Gleissperre_Betriebsart"));
    match mode.as_deref().unwrap_or_default() {
        "" | "betrieb" | "abgelegt" => {}
        "aufgelegt" => {
            let assumption = "A derailer that is fixed on the rail puts its track out of use";
            draft.notes.assume(shoe.item, assumption);
            draft.tracks[net.piece_at(spot, direction).track].out_of_use = true;
        }
        other => {
            let problem = format!("has the unknown Gleissperre_Betriebsart {other:?}");
            draft.notes.fault(shoe.element.unwrap_or(shoe.item), &problem);
        }
    }
    if !shoe.is_in_use() || mode.as_deref() == Some("abgelegt") {
        let assumption = "A derailer that is not in use or is fixed off the rail was left out";
        return draft.notes.assume(shoe.item, assumption);
    }
    if direction.is_none() {
        draft.notes.assume(shoe.item, "A derailer for no one direction was taken to act both ways");
    }
    let side = forward_side(shoe.item.side("Auswurfrichtung"), direction);
    let mut kind = ObjectKind::derailer(direction, side);
    if let ObjectKind::Derailer(derailer) = &mut kind {
        derailer.worked = match shoe.drive(&mut draft.notes) {
            Drive::Worked(worked) => worked,
            Drive::Spring | Drive::Clamped(_) => Working::Hand,
        };
    }
    let name = shoe.name.as_deref();
    let id = draft.add_objects(shoe.item, name, vec![kind], |_| net.locate(spot, direction));
    if shares_drive {
        let doubt = format!(
            "Derailer {} shares its drive with another, but was read as a machine of its own. The \
             tables may take one as flank protection for a route over the other, which is wrong.",
            name.unwrap_or(&id)
        );
        let hint = "Forbid the train routes over it, or override their flanks so that neither derailer protects.";
        draft.notes.doubt(&id, doubt, hint);
    }
}

fn report_special_element(component: &Component<'_>, net: &Net<'_>, notes: &mut Notes) {
    let kind = component.item.value("Besonderes_Fahrwegelement").unwrap_or("of no stated kind");
    let name = component.name.as_deref().or(component.item.source_id()).unwrap_or("with no name");
    for &spot in &component.spots {
        let (track, offset) = net.locate(spot, None);
        notes.doubt(
            &track,
            format!(
                "The movable element {name} ({kind}), {offset} along this track, was left out, \
                 so no route checks its position."
            ),
            "Forbid the routes over it, or lock it by other means.",
        );
    }
}

fn add_platform<'x>(platform: Item<'x>, net: &Net<'x>, draft: &mut Draft<'x>) {
    if !platform.is_in_use() {
        return draft.notes.assume(platform, "A platform that is not in use was left out");
    }
    for stretch in net.loose_stretches(platform, &mut draft.notes) {
        let side = forward_side(platform.side("Lage_Zum_Gleis"), stretch.facing.direction());
        let kind = RangeKind::Platform(Platform::on(side));
        net.add_range(platform, stretch.edge, stretch.span, kind, draft);
    }
}

fn add_brake_inhibition<'x>(area: Item<'x>, net: &Net<'x>, draft: &mut Draft<'x>) {
    let brake = if area.has("Verbot_WB_Art") {
        SpecialBrake::EddyCurrent
    } else if area.is_set("Verbot_Regenerative_Bremse") {
        SpecialBrake::Regenerative
    } else {
        return draft.notes.skip(area);
    };
    for stretch in net.stretches(area, &mut draft.notes) {
        net.add_range(area, stretch.edge, stretch.span, RangeKind::BrakeInhibition(brake), draft);
    }
}

/// A side that is stated looking in `direction`, as it is seen looking forward along the edge.
fn forward_side(side: Option<Side>, direction: Option<Direction>) -> Option<Side> {
    let side = side?;
    Some(direction?.pick(side, side.other()))
}
