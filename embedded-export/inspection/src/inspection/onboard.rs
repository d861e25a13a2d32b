//! An image's train and its profiles.

use pointwork_image::records::NO_LOCATION;
use pointwork_image::{Map, Onboard, Profile};
use pointwork_layout::Gradient;
use pointwork_reports::ColumnSpec::{Number, Text};
use pointwork_reports::{Row, Sheet, list};
use pointwork_vital::braking::{DecelerationTable, KMH_PER_MPS};
use pointwork_vital::locate::{Mark, Sign};

use super::{Decoder, facts, kmh, metres};

impl Decoder<'_> {
    pub(super) fn onboard(self, unit: &Onboard<'_>) -> Vec<Sheet> {
        let (train, buffers) = (unit.train, unit.buffers);
        let about = [
            ("Id", self.text(train.id)),
            ("Name", self.text(train.name)),
            ("Length", metres(train.length_mm) + " m"),
            ("Top speed", kmh(train.top_speed_m_per_h) + " km/h"),
            ("Traction cut-off", format!("{} ms", train.traction_cut_off_ms)),
            ("N, M and l", list([buffers.location_steps, buffers.speed_steps, buffers.targets])),
            ("Arcs of one curve", buffers.arcs.to_string()),
        ];
        let profiles =
            || (0..self.0.routes.len()).filter_map(|at| Some((self.route(at), unit.profile(at)?)));
        vec![
            facts("Train", about),
            Sheet::new(
                "Profiles",
                &[
                    Text("Route"),
                    Text("MRSP, km/h from m"),
                    Text("Gradients, ‰ from m"),
                    Text("Targets, km/h at m"),
                    Number("Release speed (km/h)"),
                ],
                profiles().map(profile),
            ),
            Sheet::new(
                "A_safe",
                &[Text("Route"), Number("From (km/h)"), Text("m/s² from m")],
                profiles().flat_map(a_safe),
            ),
            Sheet::new(
                "Map",
                &[
                    Number("Mark"),
                    Text("Track"),
                    Number("Offset (m)"),
                    Text("Direction"),
                    Text("Detected as"),
                    Text("Next marks"),
                    Number("Distance to them (m)"),
                ],
                unit.map.iter().flat_map(|map| {
                    map.marks().enumerate().map(|(number, mark)| self.mark(map, number, mark))
                }),
            ),
        ]
    }

    fn mark(self, map: &Map<'_>, number: usize, Mark { place, sign, run_mm, next }: Mark) -> Row {
        let sign = sign.map(|sign| match sign {
            Sign::Facing(leg) => format!("facing points, {}", leg.letter()),
            Sign::Trailing(leg) => format!("trailing points, {}", leg.letter()),
            Sign::Slip(side) => format!("slip, {}", side.letter()),
            Sign::Balises(group) => format!("balise group {group}"),
        });
        Row::from([
            number.to_string(),
            self.text(map.tracks[place.track as usize].id),
            metres(place.offset_mm),
            if place.is_forward { "forward" } else { "backward" }.into(),
            sign.unwrap_or_default(),
            list(next.into_iter().flatten()),
            metres(run_mm.cast_signed()),
        ])
    }
}

fn profile((route, profile): (String, Profile<'_>)) -> Row {
    let speeds = profile
        .mrsp
        .iter()
        .map(|step| format!("{} from {}", kmh(step.m_per_h), metres(step.from_mm)));
    let gradients = profile.gradients.iter().map(|step| {
        format!(
            "{:#} from {}",
            Gradient::from_units(step.millionths.get().into()),
            metres(step.from_mm)
        )
    });
    let targets = profile.targets.iter().map(|target| {
        let supervised = (target.supervised_mm != NO_LOCATION)
            .then(|| format!(" (supervised to {})", metres(target.supervised_mm)));
        format!(
            "{} at {}{}",
            kmh(target.m_per_h),
            metres(target.location_mm),
            supervised.unwrap_or_default()
        )
    });
    Row::from([route, list(speeds), list(gradients), list(targets), speed(profile.release_speed)])
}

fn a_safe((route, profile): (String, Profile<'_>)) -> impl Iterator<Item = Row> {
    let table = profile.model.safe;
    (0..table.speed_steps()).filter_map(move |row| {
        let cells = (0..table.location_steps()).filter_map(|column| {
            Some(format!(
                "{} from {}",
                table.deceleration(row, column)?,
                table.location_from(column)?
            ))
        });
        Some(Row::from([route.clone(), speed(table.speed_from(row)?), list(cells)]))
    })
}

/// A speed in km/h, rounded to the image's unit of m/h.
fn speed(metres_per_second: f64) -> String {
    kmh((metres_per_second * KMH_PER_MPS * 1000.0).round() as u32)
}
