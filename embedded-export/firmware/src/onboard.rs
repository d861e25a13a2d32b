//! The on-board unit: it computes the EBD for each target of a route.

use pointwork_image::{Onboard, Payload, Profile};
use pointwork_vital::braking::{Arc, CURVES_PER_TARGET, CurveError};

use crate::{Fault, Port, Unit};

/// The most arcs that one curve may have. A curve over N location steps and M speed steps needs N +
/// M − 1.
const MAX_ARCS: usize = 128;

/// Serves as an on-board unit. This is not inlined, so that only the role in use takes stack.
#[inline(never)]
pub fn serve<P: Port>(
    unit: &mut Unit<'_, P>,
    payload: &Payload<'_>,
    train: &Onboard<'_>,
) -> Result<(), Fault> {
    Fault::check_room("arcs", train.buffers.arcs.get() as usize, MAX_ARCS)?;
    let mut buffer = [Arc::default(); MAX_ARCS * CURVES_PER_TARGET];
    unit.serve(|line, port| {
        let place =
            parse(line).map(|[start, end, index]| payload.route_position(start, end, index));
        match place.map(|place| train.profile(place?)) {
            None => port.say(format_args!("error: say `ebd START END INDEX` or `quit`")),
            Some(None) => port.say(format_args!("no curves: there is no such route")),
            Some(Some(profile)) => match print_curves(&profile, &mut buffer, port) {
                Ok(()) => port.say(format_args!("curves: {}", profile.targets.len())),
                Err(error) => port.say(format_args!("no curves: {error}")),
            },
        }
        Ok(())
    })
}

fn parse(line: &str) -> Option<[u32; 3]> {
    let mut words = line.split_ascii_whitespace();
    match [(); 5].map(|()| words.next()) {
        [Some("ebd"), Some(start), Some(end), Some(index), None] => {
            Some([start.parse().ok()?, end.parse().ok()?, index.parse().ok()?])
        }
        _ => None,
    }
}

fn print_curves(
    profile: &Profile<'_>,
    buffer: &mut [Arc],
    port: &mut impl Port,
) -> Result<(), CurveError> {
    for target in profile.targets {
        let curves = profile.model.curves(target.into(), buffer)?;
        port.say(format_args!("target at {} mm", target.location_mm));
        for Arc { from, to, deceleration } in curves.ebd.arcs() {
            port.say(format_args!(
                "arc {} m {} m/s to {} m {} m/s at {deceleration} m/s2",
                from.location, from.speed, to.location, to.speed
            ));
        }
    }
    Ok(())
}
