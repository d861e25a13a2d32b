//! Opens a file of any supported kind as a project, and writes railML 3 and RailJSON.
//!
//! [`import`] takes three steps:
//!
//! 1. It unpacks and decodes the bytes, as [`read_text`] does, and takes a plan out of its zip.
//! 2. It tells the kind of file by content, never by name. That format's reader (`osm`, `planpro`,
//!    `railjson`, `railml2` or `railml3`) fills a `draft`, with notes on what it assumed or
//!    skipped.
//! 3. The draft settles overlapping speeds, gets a schematic and becomes the project.
//!
//! [`write_railml`] and [`write_railjson`] go the other way. [`read_train`], [`read_scenario`] and
//! [`read_script`] read the JSON files that hold no layout.

mod draft;
mod options;
mod osm;
mod planpro;
mod railjson;
mod railml2;
mod railml3;
mod write;
mod xml;

use pointwork_layout::lab::Script;
use pointwork_layout::{Place, Project, ReadError, RuleBook, Scenario, Train, input};

use crate::draft::Draft;
use crate::options::Progress;
use crate::xml::{Element, ElementExt};
pub use options::Options;
pub use write::{RailmlVersion, write_railjson, write_railml, write_railml_as};

const KINDS: &str = "a Pointwork project, railML, PlanPro, RailJSON or OpenStreetMap data";

/// The text of a file, gzipped or not, whatever its encoding.
pub fn read_text(bytes: &[u8]) -> Result<String, ReadError> {
    input::read_text(bytes)
}

/// [`import`] with the default options.
pub fn read_project(bytes: &[u8], file_name: &str) -> Result<Project, ReadError> {
    import(bytes, file_name, &Options::default())
}

/// Reads a project, railML 2 or 3, PlanPro, RailJSON, or OpenStreetMap XML or PBF, gzipped or not.
/// PlanPro may also be in its zip archive. `file_name` names an imported layout.
///
/// It fails only if no layout can be had. Lesser faults go into the project's import notes.
pub fn import(bytes: &[u8], file_name: &str, options: &Options<'_>) -> Result<Project, ReadError> {
    let (name, progress) = (stem(file_name), Progress::begin(options));
    let bytes = planpro::unzipped(input::unpacked(bytes)?)?;
    let project = if osm::is_pbf(&bytes) {
        osm::read_pbf(&bytes, name, options, &progress)
    } else {
        let text = input::decoded(&bytes)?;
        match text.trim_start().chars().next() {
            Some('{') if railjson::is_railjson(&text) => railjson::read(&text, name),
            Some('{') => Project::from_json(&text),
            Some('<') if osm::is_xml(&text) => osm::read_xml(&text, name, options, &progress),
            Some('<') => read_xml(&text, name, &progress),
            _ => Err(wrong_kind(&text, KINDS)),
        }
    }?;
    progress.reach(1.0);
    Ok(project)
}

/// Reads a train's JSON. A train without an id takes the file's name.
pub fn read_train(bytes: &[u8], file_name: &str) -> Result<Train, ReadError> {
    let mut train = Train::from_json(&json_text(bytes, "a train (a JSON object)")?)?;
    if train.id.is_empty() {
        train.id = stem(file_name).into();
    }
    Ok(train)
}

/// Reads a braking scenario. Also returns the file's other keys, which are no part of a scenario.
pub fn read_scenario(bytes: &[u8], file_name: &str) -> Result<(Scenario, Vec<String>), ReadError> {
    let (mut scenario, other_keys) =
        Scenario::from_json(&json_text(bytes, "a scenario (a JSON object)")?)?;
    if scenario.train.id.is_empty() {
        scenario.train.id = stem(file_name).into();
    }
    Ok((scenario, other_keys))
}

/// Reads a scenario of the lab. A scenario without a name takes the file's name.
pub fn read_script(bytes: &[u8], file_name: &str) -> Result<Script, ReadError> {
    let mut script =
        Script::from_json(&json_text(bytes, "a scenario of the lab (a JSON object)")?)?;
    if script.name.is_empty() {
        script.name = stem(file_name).into();
    }
    Ok(script)
}

/// Reads a rule book, and refuses one that cannot be used.
pub fn read_rule_book(bytes: &[u8]) -> Result<RuleBook, ReadError> {
    let book = RuleBook::from_json(&json_text(bytes, "a rule book (a JSON object)")?)?;
    match book.fault() {
        Some(fault) => {
            Err(ReadError::new(Place::START, format!("the rule book is unusable: {fault}")))
        }
        None => Ok(book),
    }
}

fn json_text(bytes: &[u8], expected: &str) -> Result<String, ReadError> {
    let text = read_text(bytes)?;
    if text.trim_start().starts_with('{') { Ok(text) } else { Err(wrong_kind(&text, expected)) }
}

fn read_xml(text: &str, name: &str, progress: &Progress<'_>) -> Result<Project, ReadError> {
    let text = xml::without_misplaced_prolog(text);
    let document = xml::parse(&text)?;
    progress.reach(0.4);
    let root = document.root_element();
    let refuse = |cause: String| ReadError::new(Place::after(&text[..root.range().start]), cause);

    let (kind, draft) = match root.tag().to_ascii_lowercase().as_str() {
        "railml" | "infrastructure" => ("railML", read_railml(root, &text).map_err(refuse)?),
        "planpro_schnittstelle" => ("PlanPro", planpro::read(root, &text)),
        _ => {
            return Err(refuse(format!(
                "this XML is not railML, PlanPro or OpenStreetMap data: its root element is <{}>",
                root.tag()
            )));
        }
    };
    if draft.tracks.is_empty() {
        return Err(refuse(draft.notes.lack_of_track(kind)));
    }
    progress.reach(0.7);
    draft.finish(name)
}

fn read_railml<'x>(root: Element<'x>, text: &str) -> Result<Draft<'x>, String> {
    let mut draft = Draft::new(text, root.descendants().filter_map(|node| node.attr("id")));
    let is_bare = root.tag().eq_ignore_ascii_case("infrastructure");
    // The version attribute and the namespace often disagree, so the structure decides.
    match if is_bare { Some(root) } else { root.child("infrastructure") } {
        Some(found) if found.child("topology").is_some() => railml3::read(found, &mut draft),
        Some(found) => railml2::read(found, &mut draft),
        None => return Err("this railML has no <infrastructure>, so it holds no track".into()),
    }
    for other in root.all("infrastructure").skip(1) {
        draft.notes.skip(other);
    }
    Ok(draft)
}

fn wrong_kind(text: &str, expected: &str) -> ReadError {
    let content = text.trim_start();
    let opening: String =
        content.chars().take_while(|&c| c != '\n' && c != '\r').take(24).collect();
    let place = Place::after(&text[..text.len() - content.len()]);
    ReadError::new(place, format!("expected {expected}, but the file begins with {opening:?}"))
}

fn stem(file_name: &str) -> &str {
    let name = file_name.rsplit(['/', '\\']).next().unwrap_or_default();
    let name = name.strip_suffix(".gz").unwrap_or(name);
    let name = name.strip_suffix(".pbf").filter(|rest| rest.ends_with(".osm")).unwrap_or(name);
    name.rsplit_once('.').map(|(stem, _)| stem).filter(|stem| !stem.is_empty()).unwrap_or(name)
}
