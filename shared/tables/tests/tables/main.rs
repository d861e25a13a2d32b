mod number_formats;
mod profiles;
mod saving;
mod signals;
mod survey;
mod titles;
mod workbook;

use pointwork_layout::{Change, Project, RangeKind};
use pointwork_tables::{Options, Report, apply};

fn passing_loop() -> Project {
    Project::from_json(include_str!("../../../../examples/passing-loop.json")).unwrap()
}

/// Imports a table. Also checks that a success can be undone, and that a failure changes nothing.
fn import_with(
    before: &Project,
    bytes: &[u8],
    options: &Options,
) -> Result<(Project, Report), String> {
    let mut project = before.clone();
    let mut change = Change::new(&mut project);
    let result = apply(&mut change, bytes, "t", options);
    let done = change.finish();
    assert!(result.is_ok() || done.edits.is_empty());
    let mut undone = project.clone();
    for edit in done.inverses {
        undone.apply(edit);
    }
    assert!(undone == *before);
    Ok((project, result.map_err(|error| error.to_string())?))
}

fn import(project: &Project, table: impl AsRef<[u8]>) -> (Project, Report) {
    import_with(project, table.as_ref(), &Options::default()).unwrap()
}

#[track_caller]
fn assert_refused(project: &Project, table: impl AsRef<[u8]>, opening: &str) {
    let error = import_with(project, table.as_ref(), &Options::default())
        .map(|imported| imported.1)
        .unwrap_err();
    assert!(error.starts_with(&format!("t, {opening}")), "{error}");
}

/// A track's gradients and then its speeds, each by offset.
fn profile(project: &Project, track: &str) -> String {
    let ranges = project.ranges.iter().filter(|range| &*range.track == track);
    let mut found = Vec::from_iter(ranges.filter_map(|range| {
        let value = match range.kind {
            RangeKind::Gradient(gradient) => format!("{gradient:#}‰"),
            RangeKind::Speed(limit) => {
                format!(
                    "{:#}{}",
                    limit.speed,
                    limit.direction.map_or("", |direction| direction.pick(">", "<"))
                )
            }
            _ => return None,
        };
        Some((range.kind.noun(), range.from, format!("{:#}..{:#} {value}", range.from, range.to)))
    }));
    found.sort();
    Vec::from_iter(found.into_iter().map(|entry| entry.2)).join(", ")
}
