//! The calculator: one train and one target, with no layout and no rounding.

use pointwork_layout::{
    Code, Diagnostic, Gradient, Length, Metres, Scenario, Speed, SpeedError, TargetKind,
};
use pointwork_vital::braking::KMH_PER_MPS;
use pointwork_vital::profile::Step;

use super::conditions::{Conditions, stretch};
use super::profile::{Profile, Target, trip};
use super::table::Precision;
use super::train::TrainModel;
use crate::field_fault::FieldFault;

/// No location of a scenario can be this far from zero.
const FAR: Length = Length::from_whole_metres(2_000_000);
/// The curve to a speed runs on beyond its target, by less than this.
const RUN_ON: Length = Length::from_whole_metres(2000);

impl Profile {
    pub fn of_scenario(scenario: &Scenario) -> Result<Self, Diagnostic> {
        let train = TrainModel::new(&scenario.train, &scenario.national)?;
        if let Some(fault) = fault(scenario) {
            return Err(Diagnostic::error(Code::InvalidScenario, fault.to_string()));
        }
        let (track, stated) = (&scenario.track, &scenario.target);
        let (location, is_stop) =
            (Length::from(stated.location_m), stated.kind == TargetKind::EoaSvl);
        let target = Target {
            location,
            speed: stated.speed_kmh,
            supervised: is_stop.then(|| stated.svl_m.map_or(location, Length::from)),
        };

        let starts = [(-FAR, Gradient::ZERO)]
            .into_iter()
            .chain(track.gradients.iter().map(|row| (row.0.into(), row.1)));
        let ends = track.gradients.iter().map(|row| row.0.into()).chain([FAR]);
        let conditions = Conditions {
            gradients: starts
                .zip(ends)
                .map(|((from, gradient), to)| stretch(from..to, gradient))
                .collect(),
            speeds: Vec::new(),
            grip: track
                .reduced_adhesion
                .iter()
                .map(|row| stretch(row.0.into()..row.1.into(), false))
                .collect(),
            inhibitions: track
                .brake_inhibitions
                .iter()
                .map(|row| stretch(row.0.into()..FAR, row.1))
                .collect(),
        };
        let span = -FAR..target.supervised.unwrap_or(location + RUN_ON);
        let mut profile = Self::build(&train, &conditions, span, Precision::Exact, || {
            "on track.gradients".into()
        })?;

        let top_speed = scenario.train.v_max_kmh;
        profile.mrsp = vec![Step { from_mm: -FAR.mm(), value: top_speed }];
        if !is_stop {
            profile.mrsp.push(Step { from_mm: location.mm(), value: target.speed.min(top_speed) });
        }
        profile.targets = vec![target];
        let error = if let SpeedError::Given(error) = scenario.v_ura_kmh {
            Some(error.value() / KMH_PER_MPS)
        } else {
            None
        };
        profile.motion = (scenario.a_est.value(), error);
        profile.trip = trip(&train, location, stated.reference_m.map_or(location, Length::from));
        profile.set_release_speed(
            stated.release_speed_kmh.or(stated.reference_m.is_none().then_some(Speed::ZERO)),
        );
        Ok(profile)
    }
}

/// The fault in the track or the target for which [`Profile::of_scenario`] fails. Neither is looked
/// at while the train is faulty.
pub fn scenario_field_fault(scenario: &Scenario) -> Option<FieldFault> {
    TrainModel::new(&scenario.train, &scenario.national).ok()?;
    fault(scenario)
}

fn fault(Scenario { track, target, v_ura_kmh, .. }: &Scenario) -> Option<FieldFault> {
    let is_stop = target.kind == TargetKind::EoaSvl;
    let for_stop = target.svl_m.is_some()
        || target.release_speed_kmh.is_some()
        || target.reference_m.is_some();
    let is_beyond =
        |at: Option<Metres>, order| at.is_some_and(|at| at.cmp(&target.location_m) == order);
    let faults = [
        (
            !track.gradients.is_sorted_by(|a, b| a.0 < b.0),
            "track.gradients",
            "must be in rising order of location",
        ),
        (
            track.gradients.iter().any(|row| row.1.value().abs() > 254.0),
            "track.gradients",
            "must lie between -254 and 254 ‰",
        ),
        (
            track.reduced_adhesion.iter().any(|row| row.0 >= row.1),
            "track.reduced_adhesion",
            "must each start before they end",
        ),
        (
            target.speed_kmh < Speed::ZERO || target.speed_kmh > Speed::whole(600),
            "target.speed_kmh",
            "must be from 0 to 600",
        ),
        (
            is_stop && target.speed_kmh != Speed::ZERO,
            "target.speed_kmh",
            "must be 0 at an end of authority",
        ),
        (
            !is_stop && for_stop,
            "target.type",
            "must be eoa_svl to have a supervised location or a release speed",
        ),
        (
            is_beyond(target.svl_m, std::cmp::Ordering::Less),
            "target.svl_m",
            "must not lie in rear of the end of authority",
        ),
        (
            is_beyond(target.reference_m, std::cmp::Ordering::Greater),
            "target.reference_m",
            "must not lie beyond the end of authority",
        ),
        (
            target.release_speed_kmh.is_some_and(|speed| speed < Speed::ZERO),
            "target.release_speed_kmh",
            "must be zero or more",
        ),
        (
            matches!(v_ura_kmh, SpeedError::Given(error) if *error < Speed::ZERO),
            "v_ura_kmh",
            "must be zero or more",
        ),
    ];
    let (_, key, complaint) = faults.into_iter().find(|&(is_faulty, ..)| is_faulty)?;
    Some(FieldFault { key: key.into(), complaint: complaint.into() })
}
