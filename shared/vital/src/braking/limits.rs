//! A target's curves (3.13.8), and the supervision limits in rear of them (3.13.9.3).

use super::{
    Arc, BuildUp, Curve, CurveError, DecelerationTable, Point, ebi_margin, most_arcs, speed_error,
};

const T_WARNING: f64 = 2.0;
const T_DRIVER: f64 = 4.0;
/// How far in rear of a table its first location step is taken to hold, in metres.
const FAR_IN_REAR: f64 = 1e7;

/// The EBD, the SBD and two guidance curves.
pub const CURVES_PER_TARGET: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Target {
    /// A drop in the MRSP, or a limit of authority.
    Slow { location: f64, speed: f64 },
    /// An end of authority, with its supervised location.
    Stop { end: f64, supervised: f64 },
}

impl Target {
    pub fn location(&self) -> f64 {
        match *self {
            Self::Slow { location, .. } | Self::Stop { end: location, .. } => location,
        }
    }

    pub fn speed(&self) -> f64 {
        if let Self::Slow { speed, .. } = *self { speed } else { 0.0 }
    }
}

/// Times in seconds, and the options of train and country that bear on them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Timing {
    /// T_be.
    pub emergency: BuildUp,
    /// T_bs.
    pub service: BuildUp,
    pub traction_cut_off: f64,
    pub has_cut_off_command: bool,
    pub has_service_command: bool,
    /// Q_NVSBTSMPERM.
    pub service_toward_targets: bool,
    /// The train has service brake feedback, and Q_NVSBFBPERM allows it.
    pub has_feedback: bool,
    /// Q_NVINHSMICPERM.
    pub ignores_speed_error: bool,
    /// Q_NVEMRRLS: the emergency brake is released at the permitted speed, and not only at rest.
    pub releases_early: bool,
}

/// The times that hold toward one target.
#[derive(Clone, Copy, Debug)]
pub(super) struct Times {
    pub bs1: f64,
    pub bs2: f64,
    pub traction: f64,
    pub berem: f64,
    indication: f64,
}

impl Timing {
    fn toward(&self, target_speed: f64) -> Times {
        let of = |time: BuildUp| if target_speed > 0.0 { time.to_slow } else { time.to_stop };
        let commands_service = self.has_service_command && self.service_toward_targets;
        let has_feedback = commands_service && self.has_feedback;
        let bs1 = if commands_service { of(self.service) } else { 0.0 };
        let bs2 = if has_feedback { bs1.max(2.0) } else { bs1 };
        let ahead = if self.has_cut_off_command { T_WARNING + bs2 } else { 0.0 };
        let traction = (self.traction_cut_off - ahead).max(0.0);
        let indication =
            T_DRIVER + if has_feedback { 5.0 } else { (0.8 * of(self.service)).max(5.0) };
        Times { bs1, bs2, traction, berem: (of(self.emergency) - traction).max(0.0), indication }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Motion {
    pub speed: f64,
    pub acceleration: f64,
    /// V_ura: by how much the speed may be under-read.
    pub speed_error: f64,
}

impl Motion {
    /// As for planning (3.13.11.3): no acceleration, and the largest speed error allowed.
    pub fn planned(speed: f64) -> Self {
        Self { speed, acceleration: 0.0, speed_error: speed_error(speed) }
    }
}

/// One train on one stretch of line.
#[derive(Clone, Copy, Debug)]
pub struct Model<T> {
    pub safe: T,
    pub expected: T,
    /// A_normal_service, which is present if guidance curves are in use.
    pub normal: Option<T>,
    pub timing: Timing,
}

impl<T: DecelerationTable> Model<T> {
    /// The arcs that [`curves`](Self::curves) needs. The three tables must be of one size.
    pub fn buffer_size(&self) -> usize {
        most_arcs(self.safe.location_steps(), self.safe.speed_steps())
            .saturating_mul(CURVES_PER_TARGET)
    }

    /// Builds a target's curves in `buffer`. In rear of the tables, the curves go on with the first
    /// location step.
    pub fn curves<'b>(
        &self,
        target: Target,
        buffer: &'b mut [Arc],
    ) -> Result<Curves<'b>, CurveError> {
        let too_small = CurveError::BufferTooSmall { needed: self.buffer_size() };
        let mut buffers = buffer.chunks_mut((self.buffer_size() / CURVES_PER_TARGET).max(1));
        let mut through = |location, speed, table: &T| {
            Curve::through(
                Point { location, speed },
                &Extended(table),
                buffers.next().ok_or(too_small)?,
            )
        };
        let foot = match target {
            Target::Slow { location, speed } => {
                Point { location, speed: speed + ebi_margin(speed) }
                    .run_on(speed, &Extended(&self.safe))?
            }
            Target::Stop { supervised, .. } => Point { location: supervised, speed: 0.0 },
        };
        let mut curves = Curves {
            target,
            ebd: through(foot.location, foot.speed, &self.safe)?,
            sbd: None,
            gui: None,
            gui_to_end: None,
            times: self.timing.toward(target.speed()),
            ignores_speed_error: self.timing.ignores_speed_error,
        };
        let mut guidance_foot = foot.location;
        if let Target::Stop { end, .. } = target {
            curves.sbd = Some(through(end, 0.0, &self.expected)?);
            curves.gui_to_end =
                self.normal.as_ref().map(|normal| through(end, 0.0, normal)).transpose()?;
        } else {
            guidance_foot = curves.limits(Motion::planned(foot.speed)).emergency.permitted;
        }
        curves.gui = self
            .normal
            .as_ref()
            .map(|normal| through(guidance_foot, foot.speed, normal))
            .transpose()?;
        Ok(curves)
    }
}

struct Extended<'t, T>(&'t T);

impl<T: DecelerationTable> DecelerationTable for Extended<'_, T> {
    fn speed_steps(&self) -> usize {
        self.0.speed_steps()
    }

    fn location_steps(&self) -> usize {
        self.0.location_steps()
    }

    fn speed_from(&self, step: usize) -> Option<f64> {
        self.0.speed_from(step)
    }

    fn location_from(&self, step: usize) -> Option<f64> {
        self.0.location_from(step).map(|edge| if step == 0 { edge - FAR_IN_REAR } else { edge })
    }

    fn deceleration(&self, speed_step: usize, location_step: usize) -> Option<f64> {
        self.0.deceleration(speed_step, location_step)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Curves<'b> {
    pub target: Target,
    pub ebd: Curve<'b>,
    /// The SBD. Only an end of authority has one.
    pub sbd: Option<Curve<'b>>,
    /// The guidance curve that belongs to the EBD.
    pub gui: Option<Curve<'b>>,
    /// The guidance curve that belongs to the SBD.
    pub gui_to_end: Option<Curve<'b>>,
    pub(super) times: Times,
    pub(super) ignores_speed_error: bool,
}

/// The locations at which a train at some speed meets each limit.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Limits {
    pub ebi: f64,
    /// The limits that derive from SBI2, for the max safe front end.
    pub emergency: Chain,
    /// The limits that derive from SBI1, for the estimated front end. Only an end of authority has
    /// them.
    pub service: Option<Chain>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Chain {
    pub sbi: f64,
    pub warning: f64,
    pub permitted: f64,
    pub indication: f64,
}

impl Limits {
    /// The earlier of the two chains, limit by limit, for a train with no position error.
    pub fn governing(&self) -> Chain {
        let (a, b) = (self.emergency, self.service.unwrap_or(self.emergency));
        Chain {
            sbi: a.sbi.min(b.sbi),
            warning: a.warning.min(b.warning),
            permitted: a.permitted.min(b.permitted),
            indication: a.indication.min(b.indication),
        }
    }
}

impl Curves<'_> {
    pub fn limits(&self, motion: Motion) -> Limits {
        let (speed, times) = (motion.speed, self.times);
        let chain = |sbi: f64, gui: Option<Curve<'_>>| {
            let guided =
                gui.map_or(f64::INFINITY, |gui| reached(&gui, speed.max(self.target.speed())));
            let permitted = (sbi - speed * T_DRIVER).min(guided);
            Chain {
                sbi,
                warning: sbi - speed * T_WARNING,
                permitted,
                indication: permitted - speed * times.indication,
            }
        };
        let ebi = self.ebi(motion);
        Limits {
            ebi,
            emergency: chain(ebi - speed * times.bs2, self.gui),
            service: self
                .sbd
                .map(|sbd| chain(reached(&sbd, speed) - speed * times.bs1, self.gui_to_end)),
        }
    }

    /// The EBI alone, without the other limits.
    pub fn ebi(&self, motion: Motion) -> f64 {
        let (v_bec, d_bec) = self.run_before_braking(motion, self.target.speed());
        reached(&self.ebd, v_bec) - d_bec
    }

    /// V_P for a train with these front ends (3.13.9.3.5.5 to .8).
    pub fn permitted_speed(
        &self,
        motion: Motion,
        estimated_front: f64,
        max_safe_front: f64,
    ) -> f64 {
        let (speed, times) = (motion.speed, self.times);
        let (v_bec, run) = self.run_before_braking(motion, 0.0);
        let on = |curve: Option<Curve<'_>>, location| {
            curve.map_or(f64::INFINITY, |curve| curve.speed_at(location).unwrap_or(0.0))
        };
        let by_ebd = on(Some(self.ebd), max_safe_front + speed * (T_DRIVER + times.bs2) + run)
            - (v_bec - speed);
        let by_sbd = on(self.sbd, estimated_front + speed * (T_DRIVER + times.bs1));
        let guided = on(self.gui, max_safe_front).min(on(self.gui_to_end, estimated_front));
        by_ebd.min(by_sbd).min(guided).max(self.target.speed())
    }

    /// V_bec and D_bec: the speed and distance reached before the emergency brake has built up.
    pub(super) fn run_before_braking(&self, motion: Motion, floor: f64) -> (f64, f64) {
        let Times { traction, berem, .. } = self.times;
        let read = motion.speed + if self.ignores_speed_error { 0.0 } else { motion.speed_error };
        let (delta1, delta2) =
            (motion.acceleration.max(0.0) * traction, motion.acceleration.clamp(0.0, 0.4) * berem);
        let cut_off = (read + delta1).max(floor);
        (
            cut_off + delta2,
            (read + delta1 / 2.0).max(floor) * traction + (cut_off + delta2 / 2.0) * berem,
        )
    }
}

/// Where a curve has this speed. If it never does, the limit counts as passed long ago.
fn reached(curve: &Curve<'_>, speed: f64) -> f64 {
    curve.location_at(speed).unwrap_or(f64::NEG_INFINITY)
}
