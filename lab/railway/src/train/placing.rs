//! Puts a train down in rear of a signal.

use std::collections::VecDeque;

use pointwork_compiler::control::State;
use pointwork_layout::lab::{Control, Placing};
use pointwork_layout::{NodeKind, UnitKind};
use pointwork_units::{Cab, Onboard, Source};

use super::{Train, Tread};
use crate::Bench;
use crate::field::{Field, Move};
use crate::rails::{Joint, Way};

/// From its front to the signal, which is at 0 on its odometer.
const GAP: f64 = 15.0;
const SHORTEST: f64 = 1.0;

impl<'a> Train<'a> {
    /// It stands back along the points as they lie, and is cut short by a buffer stop. With it come
    /// the machines that must be laid by hand under it.
    pub fn place(
        bench: &'a Bench,
        field: &Field,
        placing: &Placing,
    ) -> Result<(Self, Vec<(usize, State)>), String> {
        let (rails, signal) = (&bench.rails, bench.signal(&placing.signal)?);
        let kind = bench.project.trains.position(&placing.train);
        let kind = kind.ok_or_else(|| format!("there is no train {}", placing.train))?;
        let name = bench.device_name(signal);
        rails.admits(signal, placing.control).map_err(|cause| format!("{name} {cause}"))?;
        let unit = Self::boot_unit(bench, placing)?;

        let in_rear = rails.beyond[signal].expect("a signal stands on a track").reversed().next();
        let gap = gap(
            bench,
            field,
            in_rear,
            rails.groups[signal].filter(|_| placing.control == Control::Balises),
        );
        let full_length = bench.project.trains[kind].length_m.value();
        let mut length =
            placing.length_m.map_or(full_length, |own| own.value().max(SHORTEST).min(full_length));
        let (mut body, mut by_hand) = (VecDeque::<Tread>::new(), Vec::new());
        for (way, run, onward) in field.walk(rails, in_rear) {
            if body.iter().any(|own| own.way.piece == way.piece) {
                length = run - rails.length(way) - gap - SHORTEST;
                break;
            }
            let entry = (run < gap + length && onward.onto.is_some()).then_some(onward);
            body.push_front(Tread { way: way.reversed(), start: -run, entry });
            if onward.is_at(rails, NodeKind::BufferStop) {
                length = length.min(run - gap);
            }
            let Some(Move { needs, .. }) = entry else { break };
            by_hand.extend(
                needs.into_iter().flatten().filter(|own| field.gear[own.0].state() != Some(own.1)),
            );
        }
        body.retain(|own| own.start < -gap);
        if length < SHORTEST || body.is_empty() {
            return Err(format!("there is no room in rear of {name}"));
        }
        let train = Self {
            number: placing.number,
            kind,
            control: placing.control,
            length,
            front: -gap,
            speed: 0.0,
            acceleration: 0.0,
            body,
            unit,
            cab: Cab::default(),
            commanded: [0.0; 2],
            ignores_limits: false,
            lacks_service_brake: false,
            has_given_up: false,
            is_wrecked: false,
            has_left: false,
            at_rest_for: 0.0,
            signals_passed: 0,
        };
        Ok((train, by_hand))
    }

    /// A train on sight has none. The placing must name a train of the project.
    pub fn boot_unit(bench: &'a Bench, placing: &Placing) -> Result<Option<Onboard<'a>>, String> {
        let source = match placing.control {
            Control::OnSight => return Ok(None),
            Control::Balises => Source::Balises,
            Control::Radio => Source::Radio,
            Control::SpeedCodes => Source::SpeedCodes,
        };
        let flash = bench.flash(UnitKind::Onboard, Some(&placing.train), false);
        Onboard::boot(flash, source, &placing.signal, 0.0)
            .map(Some)
            .map_err(|cause| format!("its on-board unit does not start: {cause}"))
    }
}

/// The front is in rear of the balise group that it must read. No machine is left between it and the
/// signal, since no route would lock that.
fn gap(bench: &Bench, field: &Field, in_rear: Way, group: Option<usize>) -> f64 {
    let ways = || field.walk(&bench.rails, in_rear);
    let is_group =
        |own: &Move| matches!(own.joint, Joint::Balises { group: own, .. } if Some(own) == group);
    let at_group = group.and_then(|_| ways().find(|own| is_group(&own.2)));
    let gap = at_group.map_or(GAP, |(_, run, _)| GAP.max(run + 5.0));
    let is_in_the_way = |own: &Move| own.onto.is_none() || own.needs.iter().any(Option::is_some);
    let obstacle =
        ways().take_while(|own| own.1 <= gap + 2.0 * SHORTEST).find(|own| is_in_the_way(&own.2));
    obstacle.map_or(gap, |(_, run, _)| (run - 2.0 * SHORTEST).clamp(0.0, gap))
}
