//! Finds the signals and derailers at which a vehicle would stand foul of another track.

use pointwork_layout::{
    Code, Diagnostic, FoulingPoint, FoulingSource, Identified, Length, Node, Object, ObjectKind,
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
                let Joint::Object(at) = network.ahead(way) else { continue };
                let (object, junction) = (&project.objects[at], &project.nodes[node.get()]);
                let derails_inward = matches!(object.kind, ObjectKind::Derailer(derailer)
                    if derailer.direction != Some(way.direction()));
                if network.beyond(at).is_some() {
                    diagnostics.push(signal_warning(object, run, junction, point, overhang));
                } else if derails_inward {
                    diagnostics.push(derailer_warning(object, run, junction, point));
                }
            }
        }
    }
}

fn derailer_warning(
    derailer: &Object,
    distance: Length,
    junction: &Node,
    point: FoulingPoint,
) -> Diagnostic {
    let message = format!(
        "Derailer {} stops a vehicle only when it is already foul of another track. It is {distance} \
         from {} {}, and the fouling point is {} from there ({}).",
        derailer.label(),
        junction.kind.noun(),
        junction.label(),
        point.distance,
        point.source.words(),
    );
    let hint = format!(
        "Move it at least {} further out, or override it with other protection.",
        point.distance - distance
    );
    Diagnostic::warning(Code::DerailerFoul, message)
        .at(&derailer.id)
        .involving([&junction.id])
        .fact("distance_m", distance)
        .fact("fouling_point_m", point.distance)
        .hint(hint)
}

fn signal_warning(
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
