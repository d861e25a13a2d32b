//! The inputs of the logic, as the console has last set them.

use pointwork_image::ControlTable;
use pointwork_vital::interlocking::State;
use pointwork_vital::logic::{Label, Logic, Role};

use crate::Fault;

const MAX_SECTIONS: usize = 192;
const MAX_DEVICES: usize = 192;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Occupancy {
    Occupied,
    Clear,
    /// The section is detected clear, but the ATC reports it occupied.
    Reported,
}

/// The sections or the devices that a line is about.
#[derive(Clone, Copy)]
pub enum Selection {
    All,
    One(usize),
}

impl Selection {
    fn includes(self, number: usize) -> bool {
        match self {
            Self::All => true,
            Self::One(selected) => selected == number,
        }
    }
}

pub struct Trackside {
    sections: [Occupancy; MAX_SECTIONS],
    section_count: usize,
    /// The [`Label::detail`] of the state in which each device is detected, or 0 for none.
    devices: [u8; MAX_DEVICES],
}

impl Trackside {
    /// Every section is occupied, and no device is detected.
    pub fn new(control: &ControlTable<'_>) -> Result<Self, Fault> {
        let section_count = control.sections.len();
        Fault::check_room("sections", section_count, MAX_SECTIONS)?;
        Fault::check_room("devices", control.devices.len(), MAX_DEVICES)?;
        let (sections, devices) = ([Occupancy::Occupied; MAX_SECTIONS], [0; MAX_DEVICES]);
        Ok(Self { sections, section_count, devices })
    }

    /// Returns the number of sections that were selected.
    pub fn set_occupancy(&mut self, selection: Selection, occupancy: Occupancy) -> usize {
        let mut count = 0usize;
        for (number, section) in self.sections.iter_mut().take(self.section_count).enumerate() {
            if selection.includes(number) {
                *section = occupancy;
                count = count.saturating_add(1);
            }
        }
        count
    }

    /// Sets those of the selected devices that can have this state, and returns their number.
    pub fn set_detection(
        &mut self,
        logic: Logic<'_>,
        selection: Selection,
        state: Option<State>,
    ) -> usize {
        let mut is_set = [false; MAX_DEVICES];
        for Label { subject, detail, .. } in logic
            .variables()
            .map(|variable| variable.label)
            .filter(|label| label.role == Role::Detected)
            .filter(|label| state.is_none() || label.state() == state)
        {
            let number = subject as usize;
            if selection.includes(number)
                && let Some((device, is_set)) =
                    self.devices.get_mut(number).zip(is_set.get_mut(number))
            {
                *device = state.and(u8::try_from(detail).ok()).unwrap_or(0);
                *is_set = true;
            }
        }
        is_set.into_iter().filter(|&is_set| is_set).count()
    }

    /// An input that this unit has no wire for is false.
    pub fn read(&self, input: Label) -> bool {
        let subject = input.subject as usize;
        let occupancy = || self.sections.get(subject).copied().unwrap_or(Occupancy::Occupied);
        // No branch depends on a value, so the time does not either.
        if input.role == Role::DetectedClear {
            occupancy() != Occupancy::Occupied
        } else if input.role == Role::ReportedOccupied {
            occupancy() == Occupancy::Reported
        } else if input.role == Role::Detected {
            let detection = self.devices.get(subject).copied().map_or(0, u32::from);
            (detection != 0) & (detection == input.detail)
        } else {
            false
        }
    }
}
