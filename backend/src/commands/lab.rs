mod equipment;
mod live;

use std::path::Path;

use pointwork_builder::ExportError;
use pointwork_lab::commission::{self, Case, Verdict};
use pointwork_lab::{LabStation, Statistics, Violation};
use pointwork_layout::lab::Script;
use pointwork_layout::{Code, Diagnostic, Project};
use serde_json::{Value, json};

use super::key::random;
use crate::arguments::Lab;
use crate::outputs::Batch;
use crate::report::{Outcome, Report, failed, printable};
use crate::{files, progress, release};

pub fn lab(options: &Lab, as_json: bool) -> Outcome {
    let project = files::read_project(&options.file)?;
    let extensions: &[_] = if options.commission { &["html", "htm", "xml"] } else { &["json"] };
    if let Some(path) = options.outputs.iter().find(|path| !extensions.contains(&&*extension(path)))
    {
        let extensions = extensions.join(" or .");
        return Err(failed(format!("{}: its name must end in .{extensions}", path.display())));
    }
    let scripts = scripts(options, &project)?;
    let mut station = match LabStation::new(project.clone(), &random()?) {
        Ok(station) => station,
        Err(ExportError::Blocked(errors)) => {
            let text = "Errors block the export, so the lab has no images to run.\n".into();
            return Ok(Report::new(text, (), errors));
        }
        Err(error) => return Err(failed(format!("The lab has no images to run: {error}"))),
    };
    if let Some(path) = &options.images {
        flash_interlocking(&mut station, path, options)?;
    }
    match options.soak {
        Some(steps) => soak(options, &station, steps),
        None if options.commission => commission(options, &project, &station),
        None if options.wiring.is_used() => live::run(&options.wiring, &station, &scripts, as_json),
        None => Ok(replay(&station, &scripts)),
    }
}

fn flash_interlocking(
    station: &mut LabStation,
    path: &Path,
    options: &Lab,
) -> Result<(), Diagnostic> {
    let image = release::read_interlocking(path)?;
    station.flash_interlocking(&image).map_err(|cause| release::refused(image.name(), cause))?;
    let only_replays = !options.commission && options.soak.is_none() && !options.wiring.is_used();
    if station.has_foreign_interlocking() && !only_replays {
        let message = format!(
            "{} was made for another layout, so the lab can only replay scenarios on it.",
            image.name()
        );
        return Err(failed(message)
            .hint("`pointwork prove FILE --images DIR` holds it against these rails."));
    }
    Ok(())
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn scripts(options: &Lab, project: &Project) -> Result<Vec<Script>, Diagnostic> {
    let Some(name) = &options.replay else {
        return options.scenario.iter().map(|path| files::read_script(path)).collect();
    };
    let is_meant = |script: &&Script| name.as_ref().is_none_or(|name| script.name == *name);
    let meant = Vec::from_iter(project.scenarios.iter().filter(is_meant).cloned());
    match name {
        _ if !meant.is_empty() => Ok(meant),
        Some(name) => Err(failed(format!("The project has no scenario named {name:?}."))),
        None => {
            Err(failed("The project has no scenarios.").hint("Record one in the portal's lab."))
        }
    }
}

fn commission(options: &Lab, source: &Project, station: &LabStation) -> Outcome {
    let cases = progress::shown(|progress| commission::commission(station, progress));
    let totals = commission::Totals::of(&cases);
    let (mut text, mut diagnostics) = (String::new(), Vec::new());
    for Case { subject, test, verdict } in &cases {
        match verdict {
            Verdict::Passed => {}
            Verdict::Skipped(cause) => {
                text += &printable(&format!("Skipped. {subject}: {test}: {cause}."));
                text += "\n";
            }
            Verdict::Failed(cause) => diagnostics.push(Diagnostic::error(
                Code::LabTestFailed,
                format!("{subject} fails “{test}”: {cause}."),
            )),
        }
    }
    text += &format!("{totals}\n");
    let mut batch = Batch::new();
    for path in &options.outputs {
        let content = match &*extension(path) {
            "xml" => commission::junit(source, &cases),
            _ => commission::page(station, source, &cases),
        };
        batch.write(path, content.as_bytes())?;
        text += &format!("Wrote {}\n", path.display());
    }
    batch.commit()?;
    let mut data = json!(totals);
    data["tests"] = json!(cases);
    Ok(Report::new(text, data, diagnostics))
}

fn soak(options: &Lab, station: &LabStation, steps: u32) -> Outcome {
    let seed =
        options.seed.map_or_else(|| random().map(|bytes| u32::from_le_bytes(bytes).into()), Ok)?;
    let soak = progress::shown(|progress| pointwork_lab::soak(station, steps, seed, progress));
    let mut text = format!("Seed {seed}, {} steps. {}\n", soak.steps, soak.statistics);
    let mut batch = Batch::new();
    for path in &options.outputs {
        batch.write(path, soak.script.to_json().as_bytes())?;
        text += &format!("Wrote {}\n", path.display());
    }
    batch.commit()?;
    let mut data = figures(&soak.statistics, &soak.violations);
    (data["steps"], data["seed"]) = (soak.steps.into(), seed.into());
    if !soak.violations.is_empty() {
        data["scenario"] = json!(soak.script);
    }
    let hint = format!(
        "`--soak {} --seed {seed} -o found.json` writes a scenario, and `--scenario found.json` replays it.",
        soak.steps
    );
    let errors = soak.violations.iter().map(|violation| as_error(violation).hint(&hint));
    Ok(Report::new(text, data, errors.collect()))
}

fn replay(station: &LabStation, scripts: &[Script]) -> Report {
    let (mut text, mut listed, mut errors) = (String::new(), Vec::new(), Vec::new());
    for script in scripts {
        let replay = pointwork_lab::replay(station, script);
        let differences = replay.differences.iter();
        let faults = (replay.violations.iter().map(as_error)).chain(
            differences.map(|difference| Diagnostic::error(Code::LabTestFailed, difference)),
        );
        errors.extend(faults.map(|mut fault| {
            fault.message = format!("Scenario “{}”: {}", script.name, fault.message);
            fault
        }));
        text += &printable(&format!("{}: {} {}", script.name, replay.verdict(), replay.statistics));
        text += "\n";
        let mut data = figures(&replay.statistics, &replay.violations);
        (data["name"], data["differences"]) = (json!(script.name), json!(replay.differences));
        listed.push(data);
    }
    Report::new(text, json!({"scenarios": listed}), errors)
}

fn figures(statistics: &Statistics, violations: &[Violation]) -> Value {
    let mut data = json!(statistics);
    data["violations"] = json!(violations);
    data
}

fn as_error(violation: &Violation) -> Diagnostic {
    Diagnostic::error(Code::LabViolation, violation.to_string())
}
