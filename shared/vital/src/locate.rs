//! A track-selective position from odometry and detected turnouts and balises (Böhringer and
//! Geistler, "Location in railway traffic: generation of a digital map for secure applications").
//!
//! The locator keeps every mark of the map that the last detection can have been. The next
//! detection keeps the marks that lie the right distance on and look the same, with nothing
//! detectable between.

use heapless::Vec;

use crate::graph::Position;

/// What a train's sensors can tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    /// Points at their frog, with the leg as it is seen from the toe.
    Facing(Position),
    Trailing(Position),
    /// A slip, with the side by which the train leaves it.
    Slip(Position),
    /// A balise group, with its NID_BG.
    Balises(u16),
}

/// A place on a track, for trains in one direction. Each track has one at either end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mark {
    pub place: Place,
    pub sign: Option<Sign>,
    /// The distance from this mark to each of the next marks.
    pub run_mm: u64,
    pub next: [Option<u32>; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub track: u32,
    pub offset_mm: i64,
    pub is_forward: bool,
}

pub trait Map {
    /// A mark by its number. Marks are numbered from 0, without a gap.
    fn mark(&self, number: u32) -> Option<Mark>;
}

/// How wrong the distance between two detections may be.
#[derive(Clone, Copy, Debug)]
pub struct Tolerance {
    pub per_mille: u16,
    pub fixed_mm: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fix {
    /// Too little has been detected, or what was detected does not fit the map.
    Unknown,
    /// The train may be on one of several tracks.
    Ambiguous,
    /// The true place may be `within_mm` further on or back, also beyond the end of the track.
    At { place: Place, within_mm: u64 },
}

/// Follows a train on a map, and keeps at most `N` candidate marks. The train must not reverse.
#[derive(Debug)]
pub struct Locator<'m, M, const N: usize> {
    map: &'m M,
    tolerance: Tolerance,
    candidates: Vec<u32, N>,
    detected_at_mm: u64,
    /// The last detection fitted the one before it. One detection alone may be false.
    is_confirmed: bool,
}

/// Marks that one walk may pass. Only a ring with nothing to detect can use them up.
const MAX_STEPS: usize = 10_000;

impl Tolerance {
    fn of(self, run_mm: u64) -> u64 {
        run_mm
            .saturating_mul(self.per_mille.into())
            .div_ceil(1000)
            .saturating_add(self.fixed_mm.into())
    }
}

impl<'m, M: Map, const N: usize> Locator<'m, M, N> {
    pub const fn new(map: &'m M, tolerance: Tolerance) -> Self {
        Self { map, tolerance, candidates: Vec::new(), detected_at_mm: 0, is_confirmed: false }
    }

    /// Takes a detection. One that does not fit the candidates starts the search afresh.
    pub fn detect(&mut self, sign: Sign, odometer_mm: u64) {
        let mut found = Vec::new();
        let walked = self.walk(odometer_mm, |number, mark, distance, run| {
            let fits =
                mark.sign == Some(sign) && run.abs_diff(distance) <= self.tolerance.of(distance);
            if fits && !found.contains(&number) { found.push(number).ok() } else { Some(()) }
        });
        self.is_confirmed = walked.is_some() && !found.is_empty();
        if !self.is_confirmed {
            found.clear();
            let marks = (0..u32::MAX).map_while(|number| Some((number, self.map.mark(number)?)));
            let mut with_sign = marks.filter(|(_, mark)| mark.sign == Some(sign));
            if with_sign.any(|(number, _)| found.push(number).is_err()) {
                // With some left out, the rest could narrow down to a wrong one.
                found.clear();
            }
        }
        (self.candidates, self.detected_at_mm) = (found, odometer_mm);
    }

    pub fn position(&self, odometer_mm: u64) -> Fix {
        let mut fix = Fix::Unknown;
        let mut offer = |mark: Mark, beyond: u64, distance: u64| {
            let (mut place, beyond) = (mark.place, i64::try_from(beyond).ok()?);
            place.offset_mm = place.offset_mm.checked_add(if place.is_forward {
                beyond
            } else {
                beyond.checked_neg()?
            })?;
            fix = match fix {
                Fix::Unknown => Fix::At { place, within_mm: self.tolerance.of(distance) },
                Fix::At { place: known, .. } if known == place => fix,
                Fix::At { .. } | Fix::Ambiguous => Fix::Ambiguous,
            };
            Some(())
        };
        let mut walked =
            self.walk(odometer_mm, |_, mark, distance, run| match run.checked_sub(distance) {
                // The odometer is ahead: the train has yet to detect this, or to reach the end of the line.
                Some(beyond) if mark.sign.is_some() || mark.next == [None; 2] => {
                    if beyond <= self.tolerance.of(distance) {
                        offer(mark, 0, distance)
                    } else {
                        Some(())
                    }
                }
                Some(beyond) if beyond < mark.run_mm => offer(mark, beyond, run),
                _ => Some(()),
            });
        let run = odometer_mm.saturating_sub(self.detected_at_mm);
        for mark in self.candidates.iter().filter_map(|&number| self.map.mark(number)) {
            if run < mark.run_mm {
                walked = walked.and(offer(mark, run, run));
            }
        }
        if self.is_confirmed && walked.is_some() { fix } else { Fix::Unknown }
    }

    /// Visits the marks beyond each candidate, up to those with a sign, with their distance from it
    /// and the distance that has been run. `None` if that could not be finished.
    fn walk(
        &self,
        odometer_mm: u64,
        mut visit: impl FnMut(u32, Mark, u64, u64) -> Option<()>,
    ) -> Option<()> {
        let run = odometer_mm.checked_sub(self.detected_at_mm)?;
        for &candidate in &self.candidates {
            let mut open = Vec::<(Mark, u64), 8>::new();
            open.push((self.map.mark(candidate)?, 0)).ok()?;
            for _ in 0..MAX_STEPS {
                let Some((mark, before)) = open.pop() else { break };
                let distance = before.checked_add(mark.run_mm)?;
                let is_in_reach = distance.saturating_sub(self.tolerance.of(distance)) <= run;
                for number in mark.next.into_iter().flatten().filter(|_| is_in_reach) {
                    let next = self.map.mark(number)?;
                    visit(number, next, distance, run)?;
                    if next.sign.is_none() {
                        open.push((next, distance)).ok()?;
                    }
                }
            }
            if !open.is_empty() {
                return None;
            }
        }
        Some(())
    }
}
