//! Puts a train down in rear of a signal.

use std::collections::VecDeque;

use pointwork_compiler::control::State;
use pointwork_layout::lab::{Arrival, Control, Placing};
use pointwork_layout::{NodeKind, UnitKind};
use pointwork_units::{Onboard, Source};
use pointwork_vital::braking::KMH_PER_MPS;
use pointwork_vital::index::DeviceIndex;

use super::{OccupiedWay, Train, Weight};
use crate::LabStation;
use crate::field::{Field, Move};
use crate::rails::{DETECTOR_IN_REAR, Joint, Way};

/// The usual metres from the train's front to the signal, which is at 0 on its odometer.
const GAP: f64 = 15.0;
pub(super) const SHORTEST: f64 = 1.0;

/// A train, and the machines that must be laid by hand under it.
type Placed<'a> = (Train<'a>, Vec<(DeviceIndex, State)>);

impl<'a> Train<'a> {
    /// Makes a train that stands back along the points as they lie, cut short by any buffer stop
    /// or dead leg. Its on-board unit is not booted yet.
    pub fn place(
        station: &'a LabStation,
        field: &Field,
        placing: &Placing,
    ) -> Result<Placed<'a>, String> {
        let signal = station.find_signal(&placing.signal)?;
        let gap = gap(station, field, signal, station.rails.in_rear(signal), placing.control);
        let (mut train, by_hand) = Self::lay(station, field, placing, gap)?;
        // The front is past all that stands at its very place, an open end included.
        train.body.retain(|occupied| occupied.start <= -gap);
        if train.body.is_empty() {
            return Err(format!("there is no room in rear of {}", station.device_name(signal)));
        }
        Ok((train, by_hand))
    }

    /// Makes a train on sight that is just within `distance` metres of its signal, and so may still
    /// be beyond the open end.
    pub fn arrive(
        station: &'a LabStation,
        field: &Field,
        arrival: &Arrival,
        distance: f64,
    ) -> Result<Placed<'a>, String> {
        let Arrival { number, train, signal, length_m, max_kmh, .. } = arrival.clone();
        let placing = Placing { number, train, signal, control: Control::OnSight, length_m };
        let (mut train, by_hand) =
            Self::lay(station, field, &placing, (distance - SHORTEST).max(GAP))?;
        let ways_reached =
            train.body.iter().filter(|occupied| occupied.start <= train.front).count();
        train.body.truncate(ways_reached.max(1));
        let top_kmh = station.project.trains[train.kind].v_max_kmh;
        let top_kmh = max_kmh.map_or(top_kmh, |kmh| kmh.min(top_kmh)).value().max(0.0);
        train.speed = train.speed_to_stop_at_first_signal(station).min(top_kmh / KMH_PER_MPS);
        train.line_speed = train.speed;
        Ok((train, by_hand))
    }

    /// Makes a train whose front is `gap` metres from its signal. Its body still has the ways
    /// between the two.
    fn lay(
        station: &'a LabStation,
        field: &Field,
        placing: &Placing,
        gap: f64,
    ) -> Result<Placed<'a>, String> {
        let (rails, signal) = (&station.rails, station.find_signal(&placing.signal)?);
        let kind = station.project.trains.position(&placing.train);
        let kind = kind.ok_or_else(|| format!("there is no train {}", placing.train))?;
        let name = station.device_name(signal);
        rails.admits(signal, placing.control).map_err(|cause| format!("{name} {cause}"))?;

        let in_rear = rails.in_rear(signal);
        let full_length = station.project.trains[kind].length_m.value();
        let mut length = placing
            .length_m
            .map_or(full_length, |metres| metres.value().max(SHORTEST).min(full_length));
        let (mut body, mut by_hand) = (VecDeque::<OccupiedWay>::new(), Vec::new());
        for (way, run, onward) in field.walk(rails, in_rear) {
            if body.iter().any(|occupied| occupied.way.piece == way.piece) {
                length = run - rails.length(way) - gap - SHORTEST;
                break;
            }
            if onward.is_at(rails, NodeKind::BufferStop) || field.is_over_dead_leg(&onward) {
                length = length.min(run - gap);
            }
            let goes_on = onward.onto.is_some() && !field.is_over_dead_leg(&onward);
            let entry = (run < gap + length && goes_on).then_some(onward);
            body.push_front(OccupiedWay { way: way.reversed(), start: -run, entry });
            let Some(Move { needs, .. }) = entry else { break };
            by_hand.extend(
                needs
                    .into_iter()
                    .flatten()
                    .filter(|&(device, state)| field.devices[device].state() != Some(state)),
            );
        }
        if length < SHORTEST {
            return Err(format!("there is no room in rear of {name}"));
        }
        let weight = Weight::new(rails, field, in_rear, full_length, gap + full_length);
        let train = Self {
            length,
            front: -gap,
            first_signal: Some(signal),
            ..Self::at_rest(placing.number, kind, placing.control, body, weight)
        };
        Ok((train, by_hand))
    }

    /// Boots the train's on-board unit. A train on sight has none. The placing must name a train of
    /// the project.
    pub fn boot_unit(
        station: &'a LabStation,
        placing: &Placing,
    ) -> Result<Option<Onboard<'a>>, String> {
        let source = match placing.control {
            Control::OnSight => return Ok(None),
            Control::Balises => Source::Balises,
            Control::Radio => Source::Radio,
            Control::SpeedCodes => Source::SpeedCodes,
        };
        let flash = station.flash(UnitKind::Onboard, Some(&placing.train), false);
        Onboard::boot(flash, source, &placing.signal, 0.0)
            .map(Some)
            .map_err(|cause| format!("its on-board unit does not start: {cause}"))
    }
}

/// The metres from the train's front to the signal. The front is in rear of the balise group that
/// it must read, or else in the approach section. No machine is left between the front and the
/// signal, since no route would lock it, and no other signal that the train must obey.
fn gap(
    station: &LabStation,
    field: &Field,
    signal: DeviceIndex,
    in_rear: Way,
    control: Control,
) -> f64 {
    let rails = &station.rails;
    let ways = || field.walk(rails, in_rear);
    let group = rails.groups[signal].filter(|_| control == Control::Balises);
    let at_group = group.and_then(|wanted| {
        ways().find(
            |(.., onward)| matches!(onward.joint, Joint::Balises { group, .. } if group == wanted),
        )
    });
    let wanted = at_group.map_or(GAP, |(_, run, _)| GAP.max(run + 5.0));
    let approach = station.approach(signal).filter(|_| at_group.is_none());
    let detector = detector_in_rear(station, field, signal);

    let obstacle =
        ways().take_while(|&(way, run, _)| run - rails.length(way) <= wanted + 2.0 * SHORTEST);
    let obstacle = obstacle.filter_map(|(way, run, onward)| {
        let (start, section) = (run - rails.length(way), rails.pieces[way.piece].section);
        if start >= detector
            && section.zip(approach).is_some_and(|(section, approach)| section != approach)
        {
            return Some(start);
        }
        let other_signal = onward.signal(way.reversed());
        let must_obey =
            other_signal.is_some_and(|(_, is_main)| is_main || control == Control::OnSight);
        (must_obey || onward.onto.is_none() || onward.needs.iter().any(Option::is_some))
            .then_some(run)
    });
    let room = obstacle.fold(f64::INFINITY, f64::min);
    (room - 2.0 * SHORTEST).min(wanted).max(detector)
}

/// How far the section beyond a signal reaches back from the signal, where the signal's detector
/// lies in rear.
fn detector_in_rear(station: &LabStation, field: &Field, signal: DeviceIndex) -> f64 {
    let rails = &station.rails;
    let entry = station.routes_from[signal].first().map(|&entry| station.entry(entry));
    let beyond = entry.and_then(|entry| {
        entry.path.section_indexes().next().filter(|&first| Some(first) != entry.approach_index())
    });
    let in_rear = field.walk(rails, rails.in_rear(signal));
    let in_rear = in_rear.filter_map(|(way, run, _)| Some((rails.pieces[way.piece].section?, run)));
    let in_rear = in_rear.take_while(|&(section, _)| Some(section) == beyond);
    // The lengths of the pieces add up to a whole millimetre, but not exactly.
    in_rear.last().map(|(_, run)| run).filter(|&run| run < DETECTOR_IN_REAR + 0.0005).unwrap_or(0.0)
}
