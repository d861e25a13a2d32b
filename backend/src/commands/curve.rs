use std::collections::BTreeMap;
use std::path::Path;

use pointwork_compiler::{NamedCurve, Profile};
use pointwork_layout::{Code, Diagnostic};
use pointwork_reports::ColumnSpec;
use serde_json::json;

use crate::files;
use crate::report::{Outcome, Report, failed, in_file, table};

const COLUMNS: [&str; 10] = ["km/h", "EBD", "SBD", "GUI", "EBI", "SBI1", "SBI2", "W", "P", "I"];

pub fn curve(file: &Path, speeds: &[f64]) -> Outcome {
    let (scenario, other_keys) = files::read_scenario(file)?;
    let profile = Profile::of_scenario(&scenario).map_err(|error| in_file(file, error))?;
    let speeds = if speeds.is_empty() { &profile.round_speeds(profile.targets[0]) } else { speeds };
    let curves = profile
        .named_curves(profile.targets[0], speeds)
        .map_err(|error| in_file(file, failed(error.to_string())))?;

    let cell = |name: &str, speed: f64| match NamedCurve::at(&curves, name, speed) {
        Some(distance) => format!("{distance:.2}"),
        None if name == COLUMNS[0] => speed.to_string(),
        None => "-".into(),
    };
    let mut text = "Metres in rear of the target\n".to_owned()
        + &table(
            COLUMNS.map(ColumnSpec::Number),
            speeds.iter().map(|&speed| COLUMNS.map(|name| cell(name, speed))),
        );
    if let Some(start) = NamedCurve::at(&curves, "RSM_START", profile.release_speed.value()) {
        text += &format!("Release speed {}, monitored from {start:.2} m\n", profile.release_speed);
    }
    let ignored = (!other_keys.is_empty()).then(|| {
        Diagnostic::warning(
            Code::KeyIgnored,
            format!("These keys were not read: {}.", other_keys.join(", ")),
        )
    });
    let by_name = BTreeMap::from_iter(curves.iter().map(|curve| (curve.name, &curve.rows)));
    Ok(Report::new(
        text,
        json!({"curves": by_name, "release_speed_kmh": profile.release_speed}),
        Vec::from_iter(ignored),
    ))
}
