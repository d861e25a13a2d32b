//! Speed and distance monitoring (3.13.10).

use super::{
    Arc, Chain, CurveError, DecelerationTable, Model, Motion, Target, ebi_margin, sbi_margin,
    warning_margin,
};

/// In rising order of concern.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Normal,
    Indication,
    Overspeed,
    Warning,
    Intervention,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Command {
    #[default]
    None,
    TractionCutOff,
    ServiceBrake,
    EmergencyBrake,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Monitoring {
    Ceiling,
    Target,
    Release,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct TrainState {
    /// The estimated front end.
    pub front: f64,
    /// How far the real front may be from the estimate, either way.
    pub position_error: f64,
    pub motion: Motion,
}

/// What a train may do.
#[derive(Clone, Copy, Debug)]
pub struct Authority<'a, T> {
    pub model: &'a Model<T>,
    /// The MRSP: each speed from its location on, in order.
    pub mrsp: &'a [(f64, f64)],
    pub targets: &'a [Target],
    /// The release speed at the end of authority.
    pub release_speed: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Supervision {
    pub monitoring: Monitoring,
    pub status: Status,
    pub command: Command,
    pub permitted_speed: f64,
    /// The governing target's place in the authority, unless the ceiling governs.
    pub target: Option<usize>,
}

/// Keeps a warning or a brake command from one cycle to the next, until it may be revoked.
#[derive(Clone, Copy, Debug, Default)]
pub struct Supervisor {
    status: Status,
    command: Command,
}

impl Supervisor {
    /// One cycle. If the curves cannot be had, the emergency brake is latched and the error returned.
    pub fn step<T: DecelerationTable>(
        &mut self,
        authority: &Authority<'_, T>,
        train: TrainState,
        buffer: &mut [Arc],
    ) -> Result<Supervision, CurveError> {
        let emergency = Self { status: Status::Intervention, command: Command::EmergencyBrake };
        let mut now = authority.judge(train, buffer).inspect_err(|_| *self = emergency)?;
        let holds_to_rest = self.command == Command::EmergencyBrake
            && (!authority.model.timing.releases_early || now.monitoring == Monitoring::Release);
        let is_held =
            if holds_to_rest { train.motion.speed > 0.0 } else { now.status >= Status::Overspeed };
        if is_held {
            (now.status, now.command) =
                (now.status.max(self.status), now.command.max(self.command));
        }
        (self.status, self.command) = (now.status, now.command);
        Ok(now)
    }
}

/// The limits that a train can be beyond, in order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Beyond {
    Nothing,
    Indication,
    Permitted,
    Warning,
    Sbi,
    Ebi,
}

impl Beyond {
    /// The last of the limits P, W, SBI and EBI above `ceiling` that `speed` exceeds.
    fn ceiling(ceiling: f64, speed: f64) -> Self {
        let margins = [
            (Self::Ebi, ebi_margin(ceiling)),
            (Self::Sbi, sbi_margin(ceiling)),
            (Self::Warning, warning_margin(ceiling)),
            (Self::Permitted, 0.0),
        ];
        margins
            .into_iter()
            .find(|(_, margin)| speed > ceiling + margin)
            .map_or(Self::Nothing, |(limit, _)| limit)
    }

    fn chain(chain: Chain, front: f64) -> Self {
        let limits = [
            (Self::Sbi, chain.sbi),
            (Self::Warning, chain.warning),
            (Self::Permitted, chain.permitted),
            (Self::Indication, chain.indication),
        ];
        limits
            .into_iter()
            .find(|&(_, location)| front > location)
            .map_or(Self::Nothing, |(limit, _)| limit)
    }
}

impl<T: DecelerationTable> Authority<'_, T> {
    /// The lowest speed of the MRSP between the two safe front ends.
    fn ceiling(&self, min_safe: f64, max_safe: f64) -> f64 {
        let first = self.mrsp.iter().rposition(|step| step.0 <= min_safe).unwrap_or(0);
        let under_front = self
            .mrsp
            .iter()
            .skip(first)
            .enumerate()
            .take_while(|&(at, step)| at == 0 || step.0 <= max_safe);
        under_front.map(|(_, step)| step.1).reduce(f64::min).unwrap_or(0.0)
    }

    /// Whether all inputs are numbers. A comparison with a NaN is false, so a NaN would never be
    /// found to exceed a limit.
    fn is_sound(&self, TrainState { front, position_error, motion }: TrainState) -> bool {
        let of_train = front + position_error + motion.speed + motion.acceleration;
        (of_train + motion.speed_error + self.release_speed).is_finite()
            && self.mrsp.iter().all(|step| !step.0.is_nan() && !step.1.is_nan())
    }

    fn judge(&self, train: TrainState, buffer: &mut [Arc]) -> Result<Supervision, CurveError> {
        if !self.is_sound(train) {
            // A NaN lies outside every table. Like any error here, it latches the emergency brake.
            return Err(CurveError::TargetOutside);
        }
        let TrainState { front, position_error, motion } = train;
        let (min_safe, max_safe) = (front - position_error, front + position_error);
        let ceiling = self.ceiling(min_safe, max_safe);

        let (mut monitoring, mut governing, mut permitted_speed) =
            (Monitoring::Ceiling, None::<(usize, f64)>, ceiling);
        let mut toward_targets = Beyond::Nothing;
        for (number, &target) in self.targets.iter().enumerate() {
            if matches!(target, Target::Slow { location, .. } if max_safe > location) {
                continue;
            }
            let curves = self.model.curves(target, buffer)?;
            let limits = curves.limits(motion);
            let by_service =
                limits.service.map_or(Beyond::Nothing, |chain| Beyond::chain(chain, front));
            let by_location = if max_safe > limits.ebi {
                Beyond::Ebi
            } else {
                Beyond::chain(limits.emergency, max_safe).max(by_service)
            };
            let beyond = match target {
                // Close to its speed, a target is supervised as the ceiling that it becomes.
                Target::Slow { speed, .. } => by_location.min(Beyond::ceiling(speed, motion.speed)),
                Target::Stop { end, .. } => {
                    let start = curves.limits(Motion::planned(self.release_speed));
                    let is_releasing = self.release_speed > 0.0
                        && (max_safe > start.emergency.sbi
                            || start.service.is_some_and(|chain| front > chain.sbi));
                    monitoring = if is_releasing { Monitoring::Release } else { monitoring };
                    match motion.speed > self.release_speed {
                        _ if min_safe > end => Beyond::Ebi,
                        true if is_releasing => Beyond::Ebi,
                        true => by_location,
                        false if is_releasing => Beyond::Indication,
                        false => by_location.min(Beyond::Indication),
                    }
                }
            };
            let speed = curves.permitted_speed(motion, front, max_safe);
            (permitted_speed, toward_targets) =
                (permitted_speed.min(speed), toward_targets.max(beyond));
            if beyond > Beyond::Nothing && governing.is_none_or(|(_, lowest)| speed < lowest) {
                (governing, monitoring) =
                    (Some((number, speed)), monitoring.max(Monitoring::Target));
            }
        }

        let (timing, beyond) =
            (self.model.timing, toward_targets.max(Beyond::ceiling(ceiling, motion.speed)));
        let may_use_service = timing.has_service_command
            && (timing.service_toward_targets || toward_targets < Beyond::Sbi);
        let (status, command) = match beyond {
            Beyond::Nothing => (Status::Normal, Command::None),
            Beyond::Indication => (Status::Indication, Command::None),
            Beyond::Permitted => (Status::Overspeed, Command::None),
            Beyond::Warning if timing.has_cut_off_command && monitoring != Monitoring::Ceiling => {
                (Status::Warning, Command::TractionCutOff)
            }
            Beyond::Warning => (Status::Warning, Command::None),
            Beyond::Sbi if may_use_service => (Status::Intervention, Command::ServiceBrake),
            Beyond::Sbi | Beyond::Ebi => (Status::Intervention, Command::EmergencyBrake),
        };
        Ok(Supervision {
            monitoring,
            status,
            command,
            permitted_speed,
            target: governing.map(|(number, _)| number),
        })
    }
}
