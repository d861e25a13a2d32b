//! A signal shows clear only while the next main signal, as the points really lie, shows proceed.

use pointwork_vital::logic::{Label, Role};

use super::{Builder, Choice, Claim, Goal, Parts};
use crate::Device;
use crate::circuit::Bit;
use crate::rails::SignalId;

/// A proceed lamp, which may fail at any time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Lamp {
    Caution(SignalId),
    Clear(SignalId),
    /// The clear lamp of a distant signal, by its position in the rails' list.
    Distant(usize),
}

/// The report of a lamp's failure. `None` for another input, or one that is wired to nothing.
pub(super) fn read_input(builder: &mut Builder<'_>, input: Label) -> Option<Bit> {
    let (wiring, subject) = (builder.wiring, input.subject as usize);
    let signal = || match wiring.devices[subject]? {
        Device::Signal(signal) => Some(signal),
        Device::Machine(_) => None,
    };
    let lamp = if input.role == Role::CautionLampFailed {
        Lamp::Caution(signal()?)
    } else if input.role == Role::ClearLampFailed {
        Lamp::Clear(signal()?)
    } else if input.role == Role::DistantLampFailed {
        Lamp::Distant(wiring.distants[subject]?)
    } else {
        return None;
    };
    Some(builder.choice(Choice::LampFails(lamp)))
}

/// One goal for each clear output that is wired to a signal.
pub(super) fn goals(builder: &mut Builder<'_>, parts: Parts<'_>) -> Vec<Goal> {
    let (rails, wiring, mut goals) = (builder.rails, builder.wiring, Vec::new());
    for (signal, post) in rails.signals.iter().enumerate().map(|(at, post)| (SignalId(at), post)) {
        if let Some(output) = wiring.of_device(Role::ShowsClear, Device::Signal(signal), None) {
            let paths = post.leaving.iter().map(|&path| &rails[path]);
            let ways = Vec::from_iter(paths.filter_map(|path| {
                Some((path.end?, parts.trackside.leads_to_end(&mut builder.circuit, rails, path)))
            }));
            let (clear, proceed) =
                (parts.unit.latch(Some(output)), parts.trackside.shows_proceed(signal));
            let without_proceed = builder.circuit.all([clear, !proceed]);
            let breaches =
                vec![breach(builder, parts, output, ways), builder.circuit.after(without_proceed)];
            goals.push(Goal { claim: Claim::SafeClear(signal), breaches });
        }
    }
    for (number, &distant) in wiring.distants.iter().enumerate() {
        let output = wiring.variable(Label::new(Role::DistantShowsClear, number));
        if let Some((distant, output)) = distant.zip(output) {
            let ways = Vec::from_iter(rails.distants[distant].ways.iter().map(|(main, needs)| {
                let lies = needs.iter().map(|need| parts.trackside.lies(need.machine, need.state));
                (*main, builder.circuit.all(lies))
            }));
            let breaches = vec![breach(builder, parts, output, ways)];
            goals.push(Goal { claim: Claim::SafeDistant(distant), breaches });
        }
    }
    goals
}

/// The output is on after the step, though no way leads to a signal that is lit and shows proceed.
/// Each way is its signal, and whether a train is led there.
fn breach(
    builder: &mut Builder<'_>,
    Parts { trackside, unit, .. }: Parts<'_>,
    output: usize,
    ways: Vec<(SignalId, Bit)>,
) -> Bit {
    let onward = Vec::from_iter(ways.into_iter().map(|(next, leads)| {
        let is_dark = builder.choice(Choice::Blind(Device::Signal(next)));
        let proceeds = builder.circuit.all([leads, trackside.shows_proceed(next)]);
        let proceeds = builder.circuit.after(proceeds);
        builder.circuit.all([proceeds, !is_dark])
    }));
    let circuit = &mut builder.circuit;
    let conditions = [circuit.after(unit.latch(Some(output))), circuit.none(onward)];
    circuit.all(conditions)
}
