//! The ground units, and their power supply.

use pointwork_compiler::control::Device;
use pointwork_layout::UnitKind;
use pointwork_layout::lab::{Control, Fault, GroundLink, GroundUnit, Voting};
use pointwork_units::{Atc, BaliseGroup, BootError, Ctc, Interlocking, LinkCounts, Rbc, Retained};

use crate::LabStation;
use crate::train::Train;

const RESTART_MS: u32 = 5000;

/// The ground units. Each is `None` while it is off, or if it has refused its image.
#[derive(Clone)]
pub struct Units<'a> {
    pub interlocking: Option<Interlocking<'a>>,
    pub atc: Option<Atc<'a>>,
    pub ctc: Option<Ctc<'a>>,
    pub rbc: Option<Rbc<'a>>,
    /// Why each unit of `GroundUnit::ALL` has refused its image, if it has.
    pub refusals: [Option<BootError>; 4],
    boot_due_ms: [Option<u32>; 4],
    voting: pointwork_units::Voting,
    retained: Option<Retained>,
}

impl<'a> Units<'a> {
    pub fn new(voting: Voting) -> Self {
        Self {
            interlocking: None,
            atc: None,
            ctc: None,
            rbc: None,
            refusals: [None; 4],
            boot_due_ms: [Some(0); 4],
            voting: match voting {
                Voting::TwoOfTwo => pointwork_units::Voting::TwoOfTwo,
                Voting::TwoOfThree => pointwork_units::Voting::TwoOfThree,
            },
            retained: None,
        }
    }

    pub fn running_interlocking(&self) -> Option<&Interlocking<'a>> {
        self.interlocking.as_ref().filter(|unit| !unit.has_stopped())
    }

    pub fn restart(&mut self, unit: GroundUnit, now_ms: u32) {
        match unit {
            GroundUnit::Interlocking => {
                self.retained = self
                    .interlocking
                    .take()
                    .map(|interlocking| interlocking.retained())
                    .or(self.retained.take());
            }
            GroundUnit::Atc => self.atc = None,
            GroundUnit::Ctc => self.ctc = None,
            GroundUnit::Rbc => self.rbc = None,
        }
        self.refusals[unit as usize] = None;
        self.boot_due_ms[unit as usize] = Some(now_ms.saturating_add(RESTART_MS));
    }

    /// Switches on the units whose time has come, and returns a line of the log for each.
    pub fn boot_those_due(
        &mut self,
        station: &'a LabStation,
        now_ms: u32,
        faults: &[Fault],
    ) -> Vec<(GroundUnit, String)> {
        let mut notes = Vec::new();
        for unit in GroundUnit::ALL {
            if self.boot_due_ms[unit as usize].take_if(|due_ms| *due_ms <= now_ms).is_none() {
                continue;
            }
            if unit != GroundUnit::Interlocking && station.has_foreign_interlocking() {
                notes
                    .push((unit, "It stays off, as the interlocking is of another layout.".into()));
                continue;
            }
            let is_of_other_release = faults.contains(&Fault::OtherRelease(unit));
            let flash = station.flash(unit.kind(), None, is_of_other_release);
            let outcome = match unit {
                GroundUnit::Interlocking => {
                    let kept = self.retained.clone();
                    let booted = match station.guest_flash().filter(|_| !is_of_other_release) {
                        Some(guest) => {
                            Interlocking::boot_with_spare_links(guest, flash, self.voting, kept)
                        }
                        None => Interlocking::boot(flash, self.voting, kept),
                    };
                    booted.map(|interlocking| self.interlocking = Some(interlocking))
                }
                GroundUnit::Atc => Atc::boot(flash).map(|atc| self.atc = Some(atc)),
                GroundUnit::Ctc => Ctc::boot(flash).map(|ctc| self.ctc = Some(ctc)),
                GroundUnit::Rbc => Rbc::boot(flash).map(|rbc| self.rbc = Some(rbc)),
            };
            self.refusals[unit as usize] = outcome.err();
            let refused = |cause| format!("It stays in the safe state, as {cause}.");
            notes.push((
                unit,
                outcome.map_or_else(refused, |()| "It has verified its image, and runs.".into()),
            ));
        }
        notes
    }

    /// For each receiver: its link, its unit, and its counters if it runs.
    pub fn link_counts(&self) -> [(GroundLink, GroundUnit, Option<LinkCounts>); 5] {
        let near = self.running_interlocking().map(Interlocking::link_counts);
        [
            (GroundLink::Atc, GroundUnit::Interlocking, near.map(|[atc, _]| atc)),
            (GroundLink::Ctc, GroundUnit::Interlocking, near.map(|[_, ctc]| ctc)),
            (GroundLink::Atc, GroundUnit::Atc, self.atc.as_ref().map(Atc::link_counts)),
            (GroundLink::Ctc, GroundUnit::Ctc, self.ctc.as_ref().map(Ctc::link_counts)),
            (GroundLink::Rbc, GroundUnit::Rbc, self.rbc.as_ref().map(Rbc::link_counts)),
        ]
    }

    /// What a balise group sends now, in its nominal direction.
    pub fn balise_message(
        &self,
        station: &'a LabStation,
        group: usize,
    ) -> Result<Vec<&'a [u8]>, BootError> {
        let group = &station.compilation.balises[group];
        let id = &station.project.objects[group.object].id;
        let unit = BaliseGroup::boot(station.flash(UnitKind::BaliseGroup, Some(id), false))?;
        let signal = group.signal.map(|object| station.rails.index_of(Device::Signal(object)));
        let wired =
            self.running_interlocking().zip(signal).filter(|_| !station.has_foreign_interlocking());
        Ok(unit.message(wired.map(|(interlocking, signal)| interlocking.cleared_route(signal))))
    }

    /// What a train's radio or antenna picks up.
    pub fn authority_for(&self, station: &LabStation, train: &Train<'_>) -> Option<Vec<u8>> {
        let unit = train.unit.as_ref()?;
        match train.control {
            Control::Radio => self.rbc.as_ref()?.answer(&unit.request()),
            Control::SpeedCodes => {
                self.atc.as_ref()?.code(train.front_section(&station.rails)?, unit.tuning())
            }
            Control::Balises | Control::OnSight => None,
        }
    }
}
