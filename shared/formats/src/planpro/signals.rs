//! Signals, and the boards that mark fouling points and speeds.

use std::collections::{HashMap, HashSet};

use pointwork_layout::{End, Length, Object, SignalKind, Speed};

use super::aspects::{self, Aspect};
use super::components::Component;
use super::net::{Net, Spot};
use super::speeds::SpeedBoard;
use super::state::{Item, State};
use crate::draft::{Draft, Notes, Role};

/// The aspects of a speed that holds for some routes only, or for a stretch that is not stated.
const UNREAD_SPEEDS: [&str; 5] = ["Zs_3", "Lf_1", "Lf_1_2", "Lf_4_DS", "Lf_4_DV"];

struct Signal<'a, 'x> {
    item: Item<'x>,
    aspects: &'a [Aspect<'x>],
    role: Role,
    spots: Vec<Spot>,
}

/// Adds the signals, and returns those that set a speed.
pub fn add<'x>(
    state: &State<'x>,
    net: &Net<'x>,
    components: &[Component<'x>],
    draft: &mut Draft<'x>,
) -> Vec<SpeedBoard<'x>> {
    let aspects = aspects::by_signal(state);
    let mut signals = Vec::new();
    for item in state.all("Signal") {
        let aspects = aspects.get(&item.guid_key()).map_or(&[][..], Vec::as_slice);
        let role = aspects::role(item, aspects, &mut draft.notes);
        if role.kind == SignalKind::Sign && !item.is_placed() {
            draft.notes.skip(item);
        } else {
            signals.push(Signal { item, aspects, role, spots: net.spots(item, &mut draft.notes) });
        }
    }
    drop_taken_spots(&mut signals, &mut draft.notes);

    // The points that name each board as their fouling point. A slip's are found by its place.
    let elements = state.all("W_Kr_Gsp_Element").filter_map(|item| item.key("ID_Grenzzeichen"));
    let mut fouling_boards = HashMap::<_, _>::from_iter(elements.map(|board| (board, None)));
    for blades in components.iter().filter(|blades| !blades.is_of_slip()) {
        let board = blades.element.and_then(|element| element.key("ID_Grenzzeichen"));
        fouling_boards.extend(board.map(|board| (board, blades.node(net))));
    }
    let mut boards = Vec::new();
    for signal in signals {
        boards.extend(speed_boards(&signal, &mut draft.notes));
        let points = fouling_boards.get(&signal.item.guid_key());
        let marks_fouling =
            points.is_some() || signal.aspects.iter().any(|aspect| aspect.name == "Ra_12");
        if marks_fouling && signal.role.kind == SignalKind::Sign {
            let places = signal.spots.iter().map(|&spot| net.locate(spot, None)).collect();
            let junction = points.copied().flatten().map(|points| (points.clone(), None));
            draft.add_fouling_point(signal.item, Some(&signal.name()), places, junction);
        } else {
            add_signal(signal, net, draft);
        }
    }
    boards
}

/// Two signals cannot stand in one place. The one that also has another place gives way.
fn drop_taken_spots(signals: &mut [Signal<'_, '_>], notes: &mut Notes) {
    let place = |spot: &Spot| (spot.edge, spot.offset, spot.facing.direction());
    let (single, several): (Vec<_>, Vec<_>) = signals
        .iter_mut()
        .filter(|signal| signal.role.kind != SignalKind::Sign)
        .partition(|signal| signal.spots.len() == 1);
    let taken = HashSet::<_>::from_iter(single.iter().map(|signal| place(&signal.spots[0])));
    for signal in several {
        let mut free = signal.spots.clone();
        free.retain(|spot| !taken.contains(&place(spot)));
        if (1..signal.spots.len()).contains(&free.len()) {
            let assumption = "A signal on several edges was left off one where another stands";
            notes.assume(signal.item, assumption);
            signal.spots = free;
        }
    }
}

fn add_signal<'x>(signal: Signal<'_, 'x>, net: &Net<'x>, draft: &mut Draft<'x>) {
    let name = signal.name();
    let Signal { item, role, mut spots, .. } = signal;
    // A signal exactly at a node is listed on all the node's edges, and stands in rear of it.
    let is_at = |spot: &Spot, forward: End| {
        let end = spot.facing.direction().map(|direction| direction.pick(forward, forward.other()));
        end.is_some_and(|end| net.distance(*spot, end) == Length::ZERO)
    };
    if spots.iter().any(|spot| is_at(spot, End::End)) {
        spots.retain(|spot| is_at(spot, End::End) || !is_at(spot, End::Start));
    }
    if role.kind == SignalKind::Sign {
        spots.truncate(1);
    } else if spots.len() > 1 {
        draft.notes.assume(item, "A signal on several edges became one on each");
    }
    let mut first = None;
    for spot in spots {
        for kind in draft.signals(item, role, spot.facing) {
            let id = match &first {
                None => first.insert(draft.id_of(item)).clone(),
                Some(first) => draft.derived_id(first),
            };
            let (track, offset) = net.locate(spot, kind.direction());
            draft.objects.push_mut(Object::new(id, track, offset, kind)).name = name.clone();
        }
    }
}

fn speed_boards<'x>(signal: &Signal<'_, 'x>, notes: &mut Notes) -> Vec<SpeedBoard<'x>> {
    let (item, mut boards) = (signal.item, Vec::new());
    if signal.aspects.iter().any(|aspect| UNREAD_SPEEDS.contains(&aspect.name)) {
        notes.skip_attribute(item, "speed of Zs 3, Lf 1 or Lf 4");
    }
    for aspect in signal.aspects.iter().filter(|aspect| aspect.name == "Lf_7") {
        // The board shows a tenth of the speed.
        let figure = aspect.symbol.and_then(|symbol| symbol.replace(',', ".").parse::<f64>().ok());
        match figure.filter(|&figure| figure > 0.0).and_then(|figure| Speed::new(10.0 * figure)) {
            Some(speed) => {
                boards.extend(signal.spots.iter().map(|&spot| SpeedBoard { item, spot, speed }));
            }
            None => notes.fault(item, "is an Lf 7 board that shows no usable speed"),
        }
    }
    boards
}

impl Signal<'_, '_> {
    /// A board has no name of its own, and goes by what it shows.
    fn name(&self) -> String {
        let is_board = self.role.kind == SignalKind::Sign || self.role.end_only;
        if self.item.name().is_some() || !is_board {
            return self.item.name().unwrap_or_default().into();
        }
        let shown = self.aspects.iter().map(|aspect| {
            let symbol = aspect.symbol.map(|symbol| format!(" ({symbol})")).unwrap_or_default();
            aspect.name.replace('_', " ") + &symbol
        });
        Vec::from_iter(shown).join(", ")
    }
}
