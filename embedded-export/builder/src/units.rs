//! What each kind of unit gets.

use pointwork_compiler::TrainProfiles;
use pointwork_compiler::balises::Group;
use pointwork_compiler::control::logic::StationLogic;
use pointwork_image::records;
use pointwork_layout::{Train, Unit, UnitKind};
use pointwork_vital::link::Kind;

use crate::interlocking::{self, Shortfall};
use crate::payload::Writer;
use crate::{ExportError, Source, balises, control, links, network, onboard};

pub struct Written {
    pub payload: Vec<u8>,
    /// The logic that the payload holds.
    pub logic: Option<StationLogic>,
    /// Set if the unit has no room for its logic. If the payload holds the logic all the same, the
    /// station cannot do without it.
    pub shortfall: Option<Shortfall>,
}

pub fn write(source: Source<'_>, unit: &Unit) -> Result<Written, ExportError> {
    let source = Source { unit_id: &unit.id, ..source };
    let from_parts = |kind, parts: &[Part]| {
        let mut writer = Writer::new(kind, source)?;
        for write_part in parts {
            write_part(&mut writer, source)?;
        }
        for link in source.links_of(unit) {
            links::write(&mut writer, source, link)?;
        }
        writer.finish()
    };
    let payload = match unit.kind {
        UnitKind::Interlocking => return interlocking::write(source, unit),
        UnitKind::Rbc => from_parts(records::RBC, &[network::write, network::tracks]),
        UnitKind::Atc => from_parts(records::ATC, &[network::tracks, control::write]),
        UnitKind::Ctc => from_parts(records::CTC, &[]),
        UnitKind::RemoteStation => {
            from_parts(records::REMOTE_STATION, &[network::tracks, control::write])
        }
        UnitKind::Onboard => {
            let (train, profiles) = source.train_of(unit);
            onboard::write(source, train, profiles)
        }
        UnitKind::BaliseGroup => balises::write(source, source.group_of(unit)),
    }?;
    Ok(Written { payload, logic: None, shortfall: None })
}

type Part = fn(&mut Writer, Source<'_>) -> Result<(), ExportError>;

/// These lookups cannot fail: a unit that serves a missing train or group is an error, which has
/// blocked the export by now.
impl<'a> Source<'a> {
    pub(crate) fn train_of(self, unit: &Unit) -> (&'a Train, &'a TrainProfiles) {
        let place = unit.serves.as_ref().and_then(|id| self.project.trains.position(id));
        let place = place.expect("the unit's train was checked");
        (&self.project.trains[place], &self.compilation.braking[place])
    }

    pub(crate) fn group_of(self, unit: &Unit) -> &'a Group {
        let groups = &self.compilation.balises;
        let object = unit.serves.as_ref().and_then(|id| self.project.objects.position(id));
        let place =
            object.and_then(|at| groups.binary_search_by_key(&at, |group| group.object).ok());
        &groups[place.expect("the unit's group was checked")]
    }

    /// The framed links of a unit. The interlocking has each link whose far end the project lists.
    pub(crate) fn links_of(self, unit: &'a Unit) -> impl Iterator<Item = Kind> {
        let far_end = |unit: &Unit| match unit.kind {
            UnitKind::Atc => Some(Kind::Type1),
            UnitKind::Ctc | UnitKind::RemoteStation => Some(Kind::Type2),
            UnitKind::Interlocking | UnitKind::Rbc | UnitKind::Onboard | UnitKind::BaliseGroup => {
                None
            }
        };
        let is_interlocking = unit.kind == UnitKind::Interlocking;
        let ends: &[Unit] =
            if is_interlocking { &self.project.units } else { std::slice::from_ref(unit) };
        [Kind::Type1, Kind::Type2]
            .into_iter()
            .filter(move |&link| ends.iter().any(|end| far_end(end) == Some(link)))
    }
}
