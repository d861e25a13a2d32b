//! What a cleared signal's indicators show must suit its way, as the points really lie.

use pointwork_prover::rails::Path;

use super::{Monitor, Rule};
use crate::LabStation;
use crate::field::{Field, Indicators};

impl Monitor {
    pub(super) fn watch_indicators(&mut self, station: &LabStation, field: &Field) {
        let demands = station.demands();
        let wrong = self.cleared.iter().filter_map(|(&signal, &path)| {
            let fault = fault(station, field, demands.path(path))?;
            Some(format!("{} {fault}.", station.device_name(demands.signal(signal))))
        });
        for message in Vec::from_iter(wrong) {
            self.report(Rule::WrongIndication, message);
        }
    }
}

fn fault(station: &LabStation, field: &Field, path: &Path) -> Option<String> {
    let shown_at = |signal| &field.devices[station.demands().signal(signal)].indicators;
    let Indicators { kmh, end, next_kmh } = shown_at(path.start);
    let (limit, shown_next) = (path.speed.value(), path.end.and_then(|next| shown_at(next).kmh));
    if let Some(kmh) = kmh.filter(|&kmh| f64::from(kmh) > limit) {
        Some(format!("shows {kmh} km/h for a way that allows {limit} km/h"))
    } else if let Some(end) = end.as_ref().filter(|&end| *end != path.key.end) {
        let [shown, real] = [end, &path.key.end].map(|id| station.name(id));
        Some(format!("shows the direction to {shown}, and its way leads to {real}"))
    } else {
        let kmh = next_kmh.filter(|&kmh| Some(kmh) != shown_next)?;
        Some(format!("announces {kmh} km/h, which the next signal does not show"))
    }
}
