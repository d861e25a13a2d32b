use pointwork_layout::map::{Atlas, Degrees, Grid, Location};
use pointwork_layout::{Length, Project, Vector};
use pointwork_reports::ColumnSpec::{Number, Text};
use serde::Serialize;
use serde_json::json;

use crate::arguments::Locate;
use crate::files;
use crate::report::{Outcome, Report, failed, table};

#[derive(Serialize)]
struct FoundPlace<'p> {
    track: &'p str,
    offset_m: f64,
    /// The distance from the point that was asked for.
    distance_m: f64,
    easting_m: f64,
    northing_m: f64,
    height_m: Option<f64>,
    bearing_deg: f64,
    longitude: Option<f64>,
    latitude: Option<f64>,
}

pub fn locate(options: &Locate) -> Outcome {
    let project = files::read_project(&options.file)?;
    let (atlas, grid) = (Atlas::new(&project), project.grid());
    let found = match (&options.track, options.offset, options.at) {
        (Some(id), Some(offset), _) => {
            let track = project
                .tracks
                .get(id)
                .ok_or_else(|| failed(format!("No track has the id {id:?}.")))?;
            let place =
                atlas.locate(&project, id, offset).ok_or_else(|| match track.holds(offset) {
                    true => failed(format!("Track {id} has no alignment.")),
                    false => failed(format!("Track {id} runs from 0 to {}.", track.length)),
                })?;
            vec![(place, 0.0)]
        }
        (.., at) => atlas.nearest(
            &project,
            on_grid(&project, at.unwrap_or_default()),
            options.nearest.get(),
        ),
    };
    if found.is_empty() {
        return Err(failed("No track has an alignment."));
    }
    let places = Vec::from_iter(
        found.into_iter().map(|(place, distance)| FoundPlace::new(place, distance, grid)),
    );
    let row = |place: &FoundPlace<'_>| {
        let cell = |value: Option<f64>, digits| {
            value.map(|number| format!("{number:.digits$}")).unwrap_or_default()
        };
        let [offset, distance, east, north, bearing] = [
            place.offset_m,
            place.distance_m,
            place.easting_m,
            place.northing_m,
            place.bearing_deg,
        ]
        .map(|number| cell(Some(number), 3));
        [
            place.track.into(),
            offset,
            distance,
            east,
            north,
            cell(place.height_m, 3),
            bearing,
            cell(place.longitude, 7),
            cell(place.latitude, 7),
        ]
    };
    let header = [
        Text("Track"),
        Number("Offset m"),
        Number("Away m"),
        Number("Easting m"),
        Number("Northing m"),
        Number("Height m"),
        Number("Bearing °"),
        Number("Longitude"),
        Number("Latitude"),
    ];
    let data = json!({"coordinate_system": project.geometry.coordinate_system, "places": places});
    Ok(Report::new(table(header, places.iter().map(row)), data, Vec::new()))
}

/// A point on the project's grid. No place on a UTM grid has an easting as small as a longitude, so
/// such numbers are taken as degrees.
pub fn on_grid(project: &Project, [x, y]: [f64; 2]) -> Vector {
    match project.grid() {
        Some(grid) if x.abs() <= 180.0 && y.abs() <= 90.0 => {
            grid.project(Degrees { longitude: x, latitude: y })
        }
        _ => Vector::new(x, y),
    }
}

impl<'p> FoundPlace<'p> {
    fn new(
        Location { track, offset, pose, height, .. }: Location<'p>,
        distance: f64,
        grid: Option<Grid>,
    ) -> Self {
        let degrees = grid.map(|grid| grid.unproject(pose.point));
        let to_mm = |metres: f64| (metres * 1000.0).round() / 1000.0;
        Self {
            track: &track.id,
            offset_m: offset.metres(),
            distance_m: to_mm(distance),
            easting_m: to_mm(pose.point.x),
            northing_m: to_mm(pose.point.y),
            height_m: height.map(Length::metres),
            bearing_deg: pose.bearing().value(),
            longitude: degrees.map(|degrees| degrees.longitude),
            latitude: degrees.map(|degrees| degrees.latitude),
        }
    }
}
