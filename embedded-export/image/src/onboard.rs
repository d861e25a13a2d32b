//! One train's tables.

use pointwork_vital::braking::{Arc, Curve, CurveError, DecelerationTable, KMH_PER_MPS, Point};

use crate::records::{
    self, Buffers, Cell, GradientStep, LocationEdge, Record, SpeedEdge, SpeedStep, Target, Train,
};
use crate::{Payload, PayloadError};

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Onboard<'a> {
    pub train: &'a Train,
    /// A unit that cannot hold these must refuse the image.
    pub buffers: &'a Buffers,
    profiles: &'a [records::Profile],
    /// The tables of all routes, end to end.
    all: Profile<'a>,
}

/// The train on one route. As a [`DecelerationTable`] it is A_safe(V, d).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Profile<'a> {
    pub gradients: &'a [GradientStep],
    pub mrsp: &'a [SpeedStep],
    pub targets: &'a [Target],
    pub speed_edges: &'a [SpeedEdge],
    pub location_edges: &'a [LocationEdge],
    pub cells: &'a [Cell],
}

impl<'a> Onboard<'a> {
    pub(crate) fn read(payload: &Payload<'a>) -> Result<Self, PayloadError> {
        let all = Profile {
            gradients: payload.table()?,
            mrsp: payload.table()?,
            targets: payload.table()?,
            speed_edges: payload.table()?,
            location_edges: payload.table()?,
            cells: payload.table()?,
        };
        let onboard = Self {
            train: payload.single()?,
            buffers: payload.single()?,
            profiles: payload.table()?,
            all,
        };
        let is_sound =
            |route| onboard.profile(route).is_some_and(|profile| profile.fits(onboard.buffers));
        if onboard.profiles.len() != payload.routes.len()
            || !(0..payload.routes.len()).all(is_sound)
        {
            return Err(PayloadError::BadSection(records::Profile::TAG));
        }
        Ok(onboard)
    }

    /// By the route's position in the route table.
    pub fn profile(&self, route: usize) -> Option<Profile<'a>> {
        let own = self.profiles.get(route)?;
        Some(Profile {
            gradients: own.gradients.of(self.all.gradients)?,
            mrsp: own.mrsp.of(self.all.mrsp)?,
            targets: own.targets.of(self.all.targets)?,
            speed_edges: own.speed_edges.of(self.all.speed_edges)?,
            location_edges: own.location_edges.of(self.all.location_edges)?,
            cells: own.cells.of(self.all.cells)?,
        })
    }
}

impl Profile<'_> {
    pub fn ebd<'b>(&self, target: &Target, buffer: &'b mut [Arc]) -> Result<Curve<'b>, CurveError> {
        let anchor = Point::ebd_anchor(
            metres(target.location_mm.get()),
            metres_per_second(target.m_per_h.get()),
        );
        Curve::through(anchor, self, buffer)
    }

    fn fits(&self, buffers: &Buffers) -> bool {
        self.speed_steps().checked_mul(self.location_steps()) == Some(self.cells.len())
            && self.speed_steps() <= buffers.speed_steps.get() as usize
            && self.location_steps() <= buffers.location_steps.get() as usize
            && self.targets.len() <= buffers.targets.get() as usize
    }
}

impl DecelerationTable for Profile<'_> {
    fn speed_steps(&self) -> usize {
        self.speed_edges.len()
    }

    fn location_steps(&self) -> usize {
        self.location_edges.len()
    }

    fn speed_from(&self, speed_step: usize) -> Option<f64> {
        self.speed_edges.get(speed_step).map(|edge| metres_per_second(edge.m_per_h.get()))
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

fn metres_per_second(m_per_h: u32) -> f64 {
    f64::from(m_per_h) / 1000.0 / KMH_PER_MPS
}
