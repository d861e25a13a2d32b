//! A train and the national values, in the terms of the on-board model.

use std::collections::BTreeSet;
use std::sync::Arc;

use pointwork_layout::{
    BrakeModel, BrakePosition, Code, Diagnostic, Identified, National, SpecialBrake, Speed, Train,
};
use pointwork_vital::braking::{Brakes, Steps, Timing};

use crate::brake_data::{gamma_brakes, lambda_brakes, normal_service, steps};
use crate::checks::{national_faults, train_faults};

/// Speed steps this far above a train's top speed are out of its reach: the emergency brake
/// intervenes at most 15 km/h above it.
const BEYOND_REACH_KMH: f64 = 30.0;

pub struct TrainModel<'p> {
    pub data: &'p Train,
    pub national: &'p National,
    combinations: Vec<(BTreeSet<SpecialBrake>, Brakes)>,
    /// A_brake_normal_service for each combination, if guidance curves are in use.
    normal: Vec<Steps>,
    /// Kn+ and Kn-.
    pub kn: [Option<Steps>; 2],
    /// The speeds at which any of the train's tables has a step, in km/h.
    pub exact_edges: Arc<[f64]>,
    /// The edges within the train's reach, in the whole metres per hour of an image. An edge
    /// between two such values becomes both, with the worse of its neighbours between them.
    pub image_edges: Arc<[f64]>,
}

impl<'p> TrainModel<'p> {
    pub fn new(data: &'p Train, national: &'p National) -> Result<Self, Diagnostic> {
        if let Some(fault) = train_faults(data).into_iter().chain(national_faults(national)).next()
        {
            return Err(fault);
        }
        let unusable = || {
            Diagnostic::error(
                Code::InvalidTrain,
                format!("Train {} has no usable brake data.", data.label()),
            )
            .at(&data.id)
        };
        let combinations: Vec<_> = match data.model {
            BrakeModel::Lambda => {
                vec![(BTreeSet::new(), lambda_brakes(data, national).map_err(|_| unusable())?)]
            }
            BrakeModel::Gamma => ([data.full_combination()].iter().chain(&data.combinations))
                .map(|combination| {
                    Some((combination.in_use.clone(), gamma_brakes(combination, national)?))
                })
                .collect::<Option<_>>()
                .ok_or_else(unusable)?,
            // The enum is open to new models, and none may be taken for one of those above.
            _ => return Err(unusable()),
        };
        let normal = combinations
            .iter()
            .filter(|_| national.q_nvguiperm)
            .filter_map(|(_, brakes)| normal_service(data, brakes));
        let (normal, kn): (Vec<_>, _) = (
            normal.collect(),
            [&data.kn_plus, &data.kn_minus].map(|rows| steps(rows, |value| value.value())),
        );

        let tables = combinations
            .iter()
            .flat_map(|(_, brakes)| [&brakes.safe, &brakes.service])
            .chain(&normal)
            .chain(kn.iter().flatten());
        let exact_edges = sorted(tables.flat_map(Steps::edges));
        let reached =
            exact_edges.iter().filter(|&&edge| edge < data.v_max_kmh.value() + BEYOND_REACH_KMH);
        let image_edges = sorted(reached.flat_map(|edge| {
            let units = edge * Speed::SCALE as f64;
            [(units + 1e-6).floor(), (units - 1e-6).ceil()]
                .map(|units| Speed::from_units(units as i64).value())
        }));
        Ok(Self { data, national, combinations, normal, kn, exact_edges, image_edges })
    }

    /// The brakes that are left under these inhibitions, and the normal service brake with them.
    pub fn brakes(
        &self,
        inhibited: &BTreeSet<SpecialBrake>,
    ) -> Result<(&Brakes, Option<&Steps>), Diagnostic> {
        let left = || self.combinations[0].0.difference(inhibited);
        let Some(at) = self.combinations.iter().position(|(in_use, _)| in_use.iter().eq(left()))
        else {
            let left = Vec::from_iter(left().map(|brake| brake.noun())).join(", ");
            let message = format!(
                "Train {}: combinations has no entry with [{left}] in use, which a brake inhibition calls for.",
                self.data.label()
            );
            return Err(Diagnostic::error(Code::InvalidTrain, message).at(&self.data.id));
        };
        Ok((&self.combinations[at].1, self.normal.get(at)))
    }

    /// Every combination that has the brakes which these inhibitions leave, and perhaps more.
    pub fn brakes_including(
        &self,
        inhibited: &BTreeSet<SpecialBrake>,
    ) -> impl Iterator<Item = &Brakes> + Clone {
        let includes = |in_use: &BTreeSet<SpecialBrake>| {
            self.combinations[0].0.difference(inhibited).all(|brake| in_use.contains(brake))
        };
        self.combinations
            .iter()
            .filter(move |(in_use, _)| includes(in_use))
            .map(|(_, brakes)| brakes)
    }

    /// A_MAXREDADH.
    pub fn adhesion_cap(&self, inhibited: &BTreeSet<SpecialBrake>) -> Option<f64> {
        // The train does not say which of its brakes needs no adhesion, so either inhibition ends it.
        let is_permitted = [SpecialBrake::MagneticShoe, SpecialBrake::EddyCurrent]
            .iter()
            .all(|brake| !inhibited.contains(brake));
        let kind = match self.data.brake_position {
            BrakePosition::PassengerP if self.data.adhesion_independent_brake && is_permitted => 0,
            BrakePosition::PassengerP => 1,
            BrakePosition::FreightP | BrakePosition::FreightG => 2,
        };
        self.national.a_nvmaxredadh[kind].map(|cap| cap.value())
    }

    /// The train's timing without the build-up times, which depend on the brakes in use.
    pub fn timing(&self) -> Timing {
        let (train, national) = (self.data, self.national);
        Timing {
            traction_cut_off: train.t_traction_cut_off_s.unwrap_or_default().value(),
            has_cut_off_command: train.traction_cut_off_command,
            has_service_command: train.service_brake_command,
            service_toward_targets: national.q_nvsbtsmperm,
            has_feedback: train.service_brake_feedback && national.q_nvsbfbperm,
            ignores_speed_error: national.q_nvinhsmicperm,
            releases_early: national.q_nvemrrls,
            ..Timing::default()
        }
    }
}

fn sorted(edges: impl Iterator<Item = f64>) -> Arc<[f64]> {
    let mut edges: Vec<f64> = edges.collect();
    edges.sort_by(f64::total_cmp);
    edges.dedup();
    edges.into()
}
