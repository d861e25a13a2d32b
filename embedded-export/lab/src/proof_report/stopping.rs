//! What a train needs to stop at each signal, beside the time for which the logic waits for it.

use std::collections::BTreeMap;

use pointwork_builder::{Image, payload_to_prove};
use pointwork_image::{Content, Payload};
use pointwork_layout::Names;
use pointwork_prover::rails::Rails;
use pointwork_reports::ColumnSpec::{Number, Text};
use pointwork_reports::{Labels, Row, Sheet};
use pointwork_vital::logic::{Kind, Role};

pub const EXPLANATION: &str = "When a signal goes back to stop, the worst train needs this distance \
    and time to stop. They are read from the rails. The timer is read from the logic: it holds a \
    cancelled route while a train may still rely on that route.";

/// The timers are those of `image`, or else those that the project compiles to.
pub fn sheet(labels: &Labels<'_>, rails: &Rails, image: Option<&Image>) -> Sheet {
    let timers = match image {
        Some(image) => shortest_timers(image.container().payload),
        None => payload_to_prove(labels.project, labels.compilation)
            .ok()
            .and_then(|payload| shortest_timers(&payload)),
    };
    let timers = timers.unwrap_or_default();
    let names = Names::new(labels.project);
    let seconds = |ms: u32| format!("{:.1}", f64::from(ms) / 1000.0);
    let signals = rails.signals.iter().filter(|signal| !signal.leaving.is_empty());
    let rows = signals.map(|signal| {
        let (stopping, timer_ms) = (signal.stopping, timers.get(&*signal.id).copied());
        let is_short = timer_ms.is_some_and(|timer_ms| timer_ms < stopping.time_ms);
        Row::from([
            names.short_by_id(labels.project, &signal.id).into(),
            stopping.distance.metres().ceil().to_string(),
            seconds(stopping.time_ms),
            timer_ms.map_or("none".into(), seconds),
            if is_short { "The timer is TOO SHORT." } else { "" }.into(),
        ])
    });
    let columns = [
        Text("Signal"),
        Number("Distance to stop (m)"),
        Number("Time to stop (s)"),
        Number("Timer (s)"),
        Text("Remark"),
    ];
    Sheet::new("Stopping", &columns, rows)
}

/// For each signal's id, the shortest time in ms for which a cancelled route from there is held.
fn shortest_timers(payload: &[u8]) -> Option<BTreeMap<String, u32>> {
    let Ok((payload, Content::Interlocking(tables))) = Payload::open(payload) else { return None };
    let (table, logic) = tables.control.zip(tables.logic)?;
    let mut timers = BTreeMap::new();
    for variable in logic.equations.variables() {
        if let (Role::CancelTimer, Kind::Timer { delay_ms }) = (variable.label.role, variable.kind)
        {
            let signal = table.entries.get(variable.label.subject as usize)?.signal_index();
            let id = payload.text(table.devices.get(signal.get())?.id)?;
            let shortest = timers.entry(id.to_owned()).or_insert(delay_ms);
            *shortest = delay_ms.min(*shortest);
        }
    }
    Some(timers)
}
