//! Finds the signals at which a train would stand foul of another track.

use pointwork_layout::{
    Code, Diagnostic, FoulingPoint, FoulingSource, Identified, Length, Node, Object,
};

use super::ControlContext;
use super::network::Joint;

pub(super) fn report(context: ControlContext<'_>, diagnostics: &mut Vec<Diagnostic>) {
    let ControlContext { project, network, fouling, .. } = context;
    let overhang = project.settings.rules.fouling.overhang;
    for node in network.nodes() {
        for &leg in network.kind(node).ports() {
            let Some((point, first)) =
                fouling.points.on_leg(node.get(), leg).zip(network.leaving(node, leg))
            else {
                continue;
            };
            let within = network.plain_track(first).take_while(|&(_, run)| run < point.distance);
            for (way, run) in within {
                if let Joint::Object(at) = network.ahead(way)
                    && network.beyond(at).is_some()
                {
                    let (signal, junction) = (&project.objects[at], &project.nodes[node.get()]);
                    diagnostics.push(warning(signal, run, junction, point, overhang));
                }
            }
        }
    }
}

fn warning(
    signal: &Object,
    distance: Length,
    junction: &Node,
    point: FoulingPoint,
    overhang: Length,
) -> Diagnostic {
    let message = format!(
        "A train at signal {} stands foul of another track. The signal is {distance} from {} {}, \
         and the fouling point is {} from there ({}).",
        signal.label(),
        junction.kind.noun(),
        junction.label(),
        point.distance,
        point.source.words(),
    );
    // A detector that is any nearer would leave the waiting train in a foul section.
    let shortfall = point.distance + overhang - distance;
    let remedy = format!("Move the signal and its detector at least {shortfall} further out");
    let hint = match point.source {
        FoulingSource::Assumed => format!("{remedy}, or enter the real fouling point."),
        FoulingSource::Stated | FoulingSource::TurnoutType | FoulingSource::Geometry => {
            format!("{remedy}.")
        }
    };
    Diagnostic::warning(Code::SignalFoul, message)
        .at(&signal.id)
        .involving([&junction.id])
        .fact("distance_m", distance)
        .fact("fouling_point_m", point.distance)
        .hint(hint)
}
