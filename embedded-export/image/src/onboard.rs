//! One train's tables.

use pointwork_vital::braking::{self, BuildUp, DecelerationTable, KMH_PER_MPS, Model, Timing};
use zerocopy::little_endian::U32;

use crate::records::{
    self, Buffers, Cell, GradientStep, LocationEdge, NO_LOCATION, Record, SpeedEdge, SpeedStep,
    Target, Train,
};
use crate::{Map, Payload, PayloadError};

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Onboard<'a> {
    pub train: &'a Train,
    /// The buffer sizes that the train's curves need. A unit with less room must refuse the image.
    pub buffers: &'a Buffers,
    pub map: Option<Map<'a>>,
    profiles: &'a [records::Profile],
    gradients: &'a [GradientStep],
    mrsp: &'a [SpeedStep],
    targets: &'a [Target],
    /// The edges and cells of all routes, end to end.
    all: StoredDecelerations<'a>,
}

/// The train on one route.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Profile<'a> {
    pub gradients: &'a [GradientStep],
    pub mrsp: &'a [SpeedStep],
    pub targets: &'a [Target],
    pub model: Model<StoredDecelerations<'a>>,
    /// The release speed, in m/s.
    pub release_speed: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct StoredDecelerations<'a> {
    speed_edges: &'a [SpeedEdge],
    location_edges: &'a [LocationEdge],
    cells: &'a [Cell],
}

impl<'a> Onboard<'a> {
    pub(crate) fn read(payload: &Payload<'a>) -> Result<Self, PayloadError> {
        let onboard = Self {
            train: payload.single()?,
            buffers: payload.single()?,
            map: payload.if_there::<records::Mark, _>(Map::read)?,
            profiles: payload.table()?,
            gradients: payload.table()?,
            mrsp: payload.table()?,
            targets: payload.table()?,
            all: StoredDecelerations {
                speed_edges: payload.table()?,
                location_edges: payload.table()?,
                cells: payload.table()?,
            },
        };
        let Train { id, name, options, .. } = *onboard.train;
        if !payload.are_texts([id, name]) || options.get() >> 6 != 0 {
            return Err(PayloadError::BadSection(Train::TAG));
        }
        let is_sound =
            |route| onboard.profile(route).is_some_and(|profile| profile.fits(onboard.buffers));
        if onboard.profiles.len() != payload.routes.len()
            || !(0..payload.routes.len()).all(is_sound)
        {
            return Err(PayloadError::BadSection(records::Profile::TAG));
        }
        Ok(onboard)
    }

    /// The profile of the route at this position in the route table.
    pub fn profile(&self, route: usize) -> Option<Profile<'a>> {
        let record = self.profiles.get(route)?;
        let (speed_edges, location_edges) = (
            record.speed_edges.of(self.all.speed_edges)?,
            record.location_edges.of(self.all.location_edges)?,
        );
        let table = |cells: records::Slice| {
            let cells = cells.of(self.all.cells)?;
            (speed_edges.len().checked_mul(location_edges.len())? == cells.len())
                .then_some(StoredDecelerations { speed_edges, location_edges, cells })
        };
        let normal = if record.normal.first == 0 && record.normal.count == 0 {
            None
        } else {
            Some(table(record.normal)?)
        };
        Some(Profile {
            gradients: record.gradients.of(self.gradients)?,
            mrsp: record.mrsp.of(self.mrsp)?,
            targets: record.targets.of(self.targets)?,
            model: Model {
                safe: table(record.safe)?,
                expected: table(record.expected)?,
                normal,
                timing: self.timing(record),
            },
            release_speed: metres_per_second(record.release_m_per_h),
        })
    }

    fn timing(&self, profile: &records::Profile) -> Timing {
        let seconds = |ms: U32| f64::from(ms.get()) / 1000.0;
        let [emergency_stop, emergency_slow, service_stop, service_slow] =
            profile.build_up_ms.map(seconds);
        let has = |bit: u32| self.train.options.get().unbounded_shr(bit) & 1 == 1;
        Timing {
            emergency: BuildUp { to_stop: emergency_stop, to_slow: emergency_slow },
            service: BuildUp { to_stop: service_stop, to_slow: service_slow },
            traction_cut_off: seconds(self.train.traction_cut_off_ms),
            has_cut_off_command: has(0),
            has_service_command: has(1),
            service_toward_targets: has(2),
            has_feedback: has(3),
            ignores_speed_error: has(4),
            releases_early: has(5),
        }
    }
}

impl Profile<'_> {
    fn fits(&self, buffers: &Buffers) -> bool {
        self.model.safe.speed_steps() <= buffers.speed_steps.get() as usize
            && self.model.safe.location_steps() <= buffers.location_steps.get() as usize
            && self.targets.len() <= buffers.targets.get() as usize
    }
}

impl From<&Target> for braking::Target {
    fn from(target: &Target) -> Self {
        let location = metres(target.location_mm.get());
        match target.supervised_mm.get() {
            NO_LOCATION => Self::Slow { location, speed: metres_per_second(target.m_per_h) },
            supervised => Self::Stop { end: location, supervised: metres(supervised) },
        }
    }
}

/// Converts a step of the MRSP to the supervisor's units: metres and m/s.
impl From<&SpeedStep> for (f64, f64) {
    fn from(step: &SpeedStep) -> Self {
        (metres(step.from_mm.get()), metres_per_second(step.m_per_h))
    }
}

impl DecelerationTable for StoredDecelerations<'_> {
    fn speed_steps(&self) -> usize {
        self.speed_edges.len()
    }

    fn location_steps(&self) -> usize {
        self.location_edges.len()
    }

    fn speed_from(&self, speed_step: usize) -> Option<f64> {
        self.speed_edges.get(speed_step).map(|edge| metres_per_second(edge.m_per_h))
    }

    fn location_from(&self, location_step: usize) -> Option<f64> {
        self.location_edges.get(location_step).map(|edge| metres(edge.mm.get()))
    }

    fn deceleration(&self, speed_step: usize, location_step: usize) -> Option<f64> {
        let row = self
            .cells
            .get(speed_step.checked_mul(self.location_steps())?..)?
            .get(..self.location_steps())?;
        Some(f64::from(row.get(location_step)?.micrometres_per_s2.get()) / 1e6)
    }
}

fn metres(mm: i64) -> f64 {
    mm as f64 / 1000.0
}

fn metres_per_second(m_per_h: U32) -> f64 {
    f64::from(m_per_h.get()) / 1000.0 / KMH_PER_MPS
}
