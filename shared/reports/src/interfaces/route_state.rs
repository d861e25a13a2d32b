//! The time-triggered telegram.

use pointwork_compiler::Route;
use pointwork_compiler::telegram::route_state_link;
use pointwork_vital::telegram::route_state::{HEADER_FIELDS, State, TelegramError};

use super::{Dissection, FieldRole};
use crate::Labels;
use crate::labels::list;

pub fn layout(labels: &Labels<'_>) -> Dissection {
    let (layout, link) = (labels.compilation.telegram, route_state_link(&labels.project.settings));
    let header = [
        link.sender.to_string(),
        link.receiver.to_string(),
        "One more in each telegram".into(),
        "ms, on a clock that both ends share".into(),
        format!("{:016x}", layout.fingerprint),
    ];
    let slot = [
        format!("A signal, 1 to {}. 0 in an empty slot", layout.highest_start),
        format!("A signal or track end, 1 to {}", layout.highest_end),
        format!("1 to {}", layout.highest_index),
        list(State::ALL.map(|state| format!("{} {}", state as u8, state.word()))),
    ];
    let mut found = Dissection::default();
    let first_slot = layout.slot_fields().into_iter().zip(slot).filter(|_| layout.slots > 0);
    for (field, meaning) in HEADER_FIELDS.into_iter().zip(header).chain(first_slot) {
        found.add(field.name, field.bits.into(), None, meaning);
    }
    if layout.slots > 1 {
        let bits = (layout.slot_bits() * u64::from(layout.slots - 1)) as usize;
        found.add(
            &format!("slots 2 to {}", layout.slots),
            bits,
            None,
            "As the first. Used slots come first, by rising start",
        );
        found.set_role_of_last(FieldRole::FurtherSlots);
    }
    let trailer =
        layout.trailer_fields().into_iter().zip(["Zeros", "CRC-32C of all bytes before it"]);
    for (field, meaning) in trailer.filter(|(field, _)| field.bits > 0) {
        found.add(field.name, field.bits.into(), None, meaning);
    }
    found
}

pub fn decode(labels: &Labels<'_>, bytes: &[u8]) -> Dissection {
    let (layout, link) = (labels.compilation.telegram, route_state_link(&labels.project.settings));
    let mut found = Dissection::default();
    let [sender, _, _, time_stamp, fingerprint] = HEADER_FIELDS;
    let [_, safety_code] = layout.trailer_fields();
    for field in HEADER_FIELDS {
        let meaning = |value| match field {
            _ if field == fingerprint => format!("{value:016x}"),
            _ if field == time_stamp => format!("{value} ms"),
            _ => String::new(),
        };
        found.read(bytes, field.name, field.bits.into(), meaning);
    }
    let verdict = layout.decode(bytes).map(|(header, _)| header);
    if !matches!(verdict, Err(TelegramError::WrongLength { .. } | TelegramError::OtherLayout)) {
        read_slots(labels, bytes, &mut found);
        for field in layout.trailer_fields().into_iter().filter(|field| field.bits > 0) {
            found.read(bytes, field.name, field.bits.into(), |value| {
                if field == safety_code { format!("{value:08x}") } else { String::new() }
            });
        }
    }
    match verdict {
        Ok(header) if (header.sender, header.receiver) == (link.sender, link.receiver) => {}
        Ok(_) => found.blame(
            sender.name,
            format!("This link runs from {} to {}.", link.sender, link.receiver),
        ),
        Err(error) => {
            let field = match error {
                TelegramError::Corrupt => safety_code.name,
                TelegramError::OtherLayout => fingerprint.name,
                _ => "",
            };
            found.blame(field, format!("The telegram is refused: {error}."));
        }
    }
    found
}

/// Each route is found as a receiver finds it, from its index and the graph.
fn read_slots(labels: &Labels<'_>, bytes: &[u8], found: &mut Dissection) -> Option<()> {
    let (layout, graph) = (labels.compilation.telegram, &labels.compilation.graph);
    let endpoint = |number: u64| {
        graph
            .endpoints()
            .get(usize::try_from(number).ok()?.checked_sub(1)?)
            .map(|endpoint| &endpoint.id)
    };
    let name = |number| endpoint(number).map_or("", |id| labels.element(id)).to_owned();
    let [start, end, index, state] =
        layout.slot_fields().map(|field| (field.name, usize::from(field.bits)));
    for left in (1..=layout.slots).rev() {
        let from = found.read(bytes, start.0, start.1, name)?;
        if from == 0 {
            found.fields.pop();
            found.add(
                "empty slots",
                (layout.slot_bits() * u64::from(left)) as usize,
                None,
                format!("{left} of {}", layout.slots),
            );
            break;
        }
        let (to, mut is_known) = (found.read(bytes, end.0, end.1, name)?, false);
        let number = found.read(bytes, index.0, index.1, |number| {
            let route = endpoint(from)
                .zip(endpoint(to))
                .and_then(|(from, to)| Route::find(graph, from, to, number.into()).ok());
            is_known = route.is_some();
            route.map_or("no such route".into(), |route| {
                format!("{} {}", route.length, route.positions).trim_end().into()
            })
        })?;
        if !is_known {
            found.blame(
                index.0,
                format!("The layout has no route from {from} to {to} with index {number}."),
            );
        }
        found.read(bytes, state.0, state.1, |code| {
            State::ALL
                .iter()
                .find(|&&candidate| candidate as u64 == code)
                .map_or("spare", |state| state.word())
                .into()
        })?;
    }
    Some(())
}
