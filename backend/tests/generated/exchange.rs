//! Writing railML and RailJSON, and reading them again.

use pointwork_compiler::{Compilation, compile};
use pointwork_formats::{
    RailmlVersion, read_project, write_railjson, write_railml, write_railml_as,
};
use pointwork_layout::{ExportError, Exported, Project};

use crate::{Outcome, ensure, for_each_project};

/// Every route with its closure and its row of the control table, every section, every profile and
/// every balise telegram.
fn tables(compilation: &Compilation) -> Vec<String> {
    let rows = compilation.all_routes().zip(&compilation.control.entries);
    let routes = rows.map(|(route, entry)| {
        format!("{} {} {:?} {entry:?}", route.id(), route.positions, route.closure)
    });
    let sections = compilation.control.sections.iter().map(|section| format!("{section:?}"));
    let profiles = compilation.braking.iter().flat_map(|train| &train.profiles);
    let telegrams = compilation.balises.iter().map(|group| format!("{group:?}"));
    let profiles = profiles.map(|profile| format!("{profile:?}"));
    routes.chain(sections).chain(profiles).chain(telegrams).collect()
}

fn survives(
    project: &Project,
    compilation: &Compilation,
    write: fn(&Project) -> Result<Exported, ExportError>,
) -> Outcome {
    let written = write(project).map_err(|error| error.to_string())?;
    if let Some(loss) = written.warnings.iter().find(|warning| warning.element.is_some()) {
        return Err(loss.message.clone());
    }
    let read = read_project(written.content.as_bytes(), "other name")
        .map_err(|error| error.to_string())?;
    let again = compile(&read);
    if let Some(error) = again.errors().next() {
        return Err(error.message.clone());
    }
    let (before, after) = (tables(compilation), tables(&again));
    if let Some((before, after)) = before.iter().zip(&after).find(|(before, after)| before != after)
    {
        return Err(format!("{before:.600}\nhas become\n{after:.600}"));
    }
    ensure(before.len() == after.len(), "the tables have other rows")?;
    ensure(read.nodes == project.nodes, "the nodes differ")?;
    ensure(read.tracks == project.tracks, "the tracks differ")?;
    ensure(read.objects == project.objects, "the objects differ")?;
    ensure(read.schematic == project.schematic, "the drawing differs")?;
    ensure(
        read.trains == project.trains && read.national == project.national,
        "the trains differ",
    )?;
    ensure(
        read.settings == project.settings && read.units == project.units,
        "the settings differ",
    )?;
    ensure(read.decisions == project.decisions, "the decisions differ")?;
    ensure(read.listed_tables == project.listed_tables, "the source's tables differ")?;
    ensure(read.pinned_codes == project.pinned_codes, "the pins differ")?;
    ensure(read.scenarios == project.scenarios, "the scenarios differ")
}

#[test]
fn it_survives_railml() {
    for_each_project(|project, compilation| survives(project, compilation, write_railml));
}

#[test]
fn it_survives_railml_3_3() {
    let write = |project: &Project| write_railml_as(project, RailmlVersion::V3_3);
    for_each_project(|project, compilation| survives(project, compilation, write));
}

#[test]
fn it_survives_railjson() {
    for_each_project(|project, compilation| survives(project, compilation, write_railjson));
}
