use std::collections::BTreeSet;
use std::path::Path;

use pointwork_compiler::{compile, key_waivers};
use pointwork_layout::map::Atlas;
use pointwork_layout::{Change, Code, Diagnostic, Edit, Id, Length, Project, follow};
use pointwork_reports::inventory;
use pointwork_tables::DecimalMark;
use serde_json::json;

use super::locate::on_grid;
use super::project::summary;
use crate::arguments::{Decimal, Import};
use crate::report::{Outcome, Report, failed, printable, unreadable};
use crate::{files, outputs};

/// Makes a project of a layout. It is written even if it has errors, so that it can be repaired.
pub fn import(options: &Import, progress: &dyn Fn(f64)) -> Outcome {
    let rule_book = options.rules.as_deref().map(super::rules::find).transpose()?;
    let mut project = read(options, progress)?;
    let mut report = report_of(&project);
    // The source's notes are among the diagnostics, and are not printed twice.
    let mut text = format!("read: {}\n", report.read[0]);

    if options.anchor {
        project.apply(key_waivers(&project).unwrap_or(Edit::NOTHING));
        follow::anchor_all(&mut project);
    }

    if let Some(book) = rule_book {
        text += &format!("rule book: {}\n", printable(&book.title()));
        project.settings.set_rule_book(book);
    }

    let chosen = match (options.area, &options.around) {
        (Some(area), _) => Some(in_area(&project, area)?),
        (_, Some(element)) => Some(around(&project, element, options.within)?),
        _ => None,
    };
    if let Some(tracks) = chosen {
        project = project.cut_out(&tracks);
        text += &format!("cut out: {}\n", inventory(&project));
    }

    let all_tracks = BTreeSet::from_iter(project.tracks.iter().map(|track| track.id.clone()));
    let mut change = Change::new(&mut project);
    for path in &options.tables {
        let applied = apply_table(&mut change, path, options)?;
        text.extend(applied.to_string().lines().map(|line| printable(line) + "\n"));
        report.read.extend(applied.read);
        report.assumed.extend(applied.assumed);
        report.skipped.extend(applied.skipped);
    }
    if let Some(tolerance) = options.fit {
        text += &format!("polylines fitted: {}\n", change.fit_alignments(&all_tracks, tolerance));
    }
    if options.gradients_from_heights {
        text += &format!(
            "tracks with gradients from their heights: {}\n",
            change.gradients_from_heights(&all_tracks)
        );
    }

    change.finish();

    outputs::write(&options.output, project.to_json().as_bytes())?;
    let compilation = compile(&project);
    let (overview, summary) = summary(&project, &compilation);
    let data = json!({
        "project": options.output.to_string_lossy(),
        "summary": summary,
        "rule_book": project.settings.rule_book().title(),
        "report": {"read": report.read, "assumed": report.assumed, "skipped": report.skipped},
    });
    Ok(Report::new(
        format!("{text}{overview}Wrote {}\n", options.output.display()),
        data,
        compilation.diagnostics,
    ))
}

fn read(
    Import { file, railways, .. }: &Import,
    progress: &dyn Fn(f64),
) -> Result<Project, Diagnostic> {
    let bytes = files::read(file)?;
    let mut options = pointwork_formats::Options::default();
    options.railways = railways.clone();
    options.progress = Some(progress);
    let project = pointwork_formats::import(&bytes, &file.to_string_lossy(), &options);
    project.map_err(|error| match pointwork_tables::is_table(&bytes) {
        true => unreadable(file, "it is a table, and holds no track")
            .hint("Give it with --table, beside its layout."),
        false => unreadable(file, error),
    })
}

fn report_of(project: &Project) -> pointwork_tables::Report {
    let mut report = pointwork_tables::Report::default();
    report.read.push(inventory(project));
    for note in &project.import_notes {
        match note.code {
            Code::ImportAssumed => report.assumed.push(note.message.clone()),
            Code::ImportSkipped => report.skipped.push(note.message.clone()),
            _ => {}
        }
    }
    report
}

fn apply_table(
    change: &mut Change<'_>,
    path: &Path,
    options: &Import,
) -> Result<pointwork_tables::Report, Diagnostic> {
    let decimal_mark = options.decimal.map(|mark| match mark {
        Decimal::Point => DecimalMark::Point,
        Decimal::Comma => DecimalMark::Comma,
    });
    let how = pointwork_tables::Options { encoding: options.encoding.clone(), decimal_mark };
    pointwork_tables::apply(change, &files::read(path)?, &path.to_string_lossy(), &how)
        .map_err(|error| Diagnostic::error(Code::UnreadableFile, error.to_string()))
}

fn in_area(
    project: &Project,
    [west, south, east, north]: [f64; 4],
) -> Result<BTreeSet<Id>, Diagnostic> {
    // A box in degrees lies aslant on the grid.
    let corners = [[west, south], [east, south], [east, north], [west, north], [west, south]]
        .map(|corner| on_grid(project, corner));
    let is_inside =
        |point| corners.windows(2).all(|side| (side[1] - side[0]).cross(point - side[0]) >= 0.0);
    let tracks = Atlas::new(project).tracks_in(project, is_inside);
    if tracks.is_empty() {
        return Err(failed("No track with an alignment lies wholly in that area.")
            .hint("Its order is west, south, east, north."));
    }
    Ok(tracks)
}

fn around(project: &Project, element: &str, reach: Length) -> Result<BTreeSet<Id>, Diagnostic> {
    let names = (project.objects.iter().map(|object| (&object.id, &object.name)))
        .chain(project.nodes.iter().map(|node| (&node.id, &node.name)))
        .chain(project.tracks.iter().map(|track| (&track.id, &track.name)));
    let named = Vec::from_iter(names.filter(|(_, name)| *name == element).map(|(id, _)| &**id));
    let id = match named[..] {
        _ if project.element(element).is_some() => element,
        [only] => only,
        [] => return Err(failed(format!("No element has the id or the name {element:?}."))),
        [a, b, ..] => {
            return Err(failed(format!(
                "Several elements are named {element:?}, such as {a} and {b}. Give an id."
            )));
        }
    };
    let tracks = project.tracks_around(id, reach);
    if tracks.is_empty() {
        return Err(failed(format!("No track lies wholly within {reach} of {element}.")));
    }
    Ok(tracks)
}
