//! Takes an authority from a balise group.

use pointwork_vital::balise::{Item, Shaped, Variable};
use pointwork_vital::index::RouteIndex;

use super::{Onboard, Source, SupervisionState};

/// What the train uses of packet 12, the level 1 movement authority.
#[derive(Clone, Copy, Default)]
struct Order {
    q_dir: u16,
    /// The unit of `length`, in metres (Q_SCALE).
    unit: f64,
    is_stop: bool,
    length: u16,
}

impl Onboard<'_> {
    /// Reads a balise group. `telegrams` are shaped, and in the order in which they were passed at
    /// `location`.
    pub fn read_balises(&mut self, location: f64, telegrams: &[&[u8]]) {
        if self.source != Source::Balises {
            return;
        }
        let Some(order) = order(telegrams) else { return };
        if order.is_stop {
            self.cab.supervision = SupervisionState::Tripped;
            return;
        }
        // The telegram names no route. Every route of its length counts, at the worst of each.
        let (signals, start) = (self.end_signals(), self.end_of_authority());
        let length = location + f64::from(order.length) * order.unit - start;
        let fits = |route: &RouteIndex| {
            let route = &self.payload.routes[route.get()];
            let excess = route.length_mm.get() as f64 / 1000.0 - length;
            signals.contains(&route.start.get())
                && route.forbidden == 0
                && excess.abs() <= 3.0 * order.unit
        };
        let routes =
            Vec::from_iter((0..self.payload.routes.len()).map(RouteIndex::new).filter(fits));
        if !routes.is_empty() {
            self.extend(self.legs.len(), routes, start);
        }
    }
}

/// The order for the train's direction. `None` if there is none, or if the direction cannot be
/// told.
fn order(telegrams: &[&[u8]]) -> Option<Order> {
    let (mut places, mut orders) = (Vec::new(), Vec::<Order>::new());
    for telegram in telegrams {
        let mut packet = None;
        for item in Shaped::from_bytes(telegram)?.unshape().ok()?.fields() {
            let field = match item {
                Item::Field(field) => field,
                Item::Skipped { .. } => continue,
                Item::Fault(_) => return None,
            };
            match (field.variable, orders.last_mut().filter(|_| packet == Some(12))) {
                (Variable::N_PIG, _) => places.push(field.value),
                (Variable::NID_PACKET, _) => {
                    packet = Some(field.value);
                    if field.value == 12 {
                        orders.push(Order::default());
                    }
                }
                (Variable::Q_DIR, Some(order)) => order.q_dir = field.value,
                (Variable::Q_SCALE, Some(order)) => {
                    order.unit = *[0.1, 1.0, 10.0].get(usize::from(field.value))?
                }
                (Variable::V_MAIN, Some(order)) => order.is_stop = field.value == 0,
                (Variable::L_ENDSECTION, Some(order)) => order.length = field.value,
                _ => {}
            }
        }
    }
    let is_nominal = places.first()? < places.get(1)?;
    orders.into_iter().find(|order| [is_nominal.into(), 2].contains(&order.q_dir))
}
