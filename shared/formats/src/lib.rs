//! Opens a file of any supported kind as a project. The kind is told by content, never by name.

mod draft;
mod railjson;
mod railml2;
mod railml3;
mod text;
mod xml;

use pointwork_layout::{Place, Project, ReadError, Scenario, Train};

use crate::draft::Draft;
use crate::xml::ElementExt;
pub use text::decode as read_text;

/// Reads a project or railML 2 or 3, gzipped or not. `file_name` names an imported layout.
///
/// It fails only if no layout can be had. Lesser faults go into the project's import notes.
pub fn read_project(bytes: &[u8], file_name: &str) -> Result<Project, ReadError> {
    let text = text::decode(bytes)?;
    match text.trim_start().chars().next() {
        Some('{') if railjson::is_railjson(&text) => railjson::read(&text, stem(file_name)),
        Some('{') => Project::from_json(&text),
        Some('<') => read_xml(&text, stem(file_name)),
        _ => Err(wrong_kind(&text, "a Pointwork project (JSON) or railML (XML)")),
    }
}

/// Reads a train's JSON. A train without an id takes the file's name.
pub fn read_train(bytes: &[u8], file_name: &str) -> Result<Train, ReadError> {
    let mut train = Train::from_json(&json_text(bytes, "a train (a JSON object)")?)?;
    if train.id.is_empty() {
        train.id = stem(file_name).into();
    }
    Ok(train)
}

/// Reads a braking scenario. Also returns the keys that stand beside its own.
pub fn read_scenario(bytes: &[u8], file_name: &str) -> Result<(Scenario, Vec<String>), ReadError> {
    let (mut scenario, other_keys) =
        Scenario::from_json(&json_text(bytes, "a scenario (a JSON object)")?)?;
    if scenario.train.id.is_empty() {
        scenario.train.id = stem(file_name).into();
    }
    Ok((scenario, other_keys))
}

fn json_text(bytes: &[u8], expected: &str) -> Result<String, ReadError> {
    let text = text::decode(bytes)?;
    if text.trim_start().starts_with('{') { Ok(text) } else { Err(wrong_kind(&text, expected)) }
}

fn read_xml(text: &str, name: &str) -> Result<Project, ReadError> {
    let text = xml::without_misplaced_prolog(text);
    let document = xml::parse(&text)?;
    let root = document.root_element();
    let mut draft = Draft::new(&text, document.descendants().filter_map(|node| node.attr("id")));
    let refuse =
        |cause: String| Err(ReadError::new(Place::after(&text[..root.range().start]), cause));

    let infrastructure = match root.tag().to_ascii_lowercase().as_str() {
        "infrastructure" => Some(root),
        "railml" => root.child("infrastructure"),
        _ => {
            return refuse(format!("this XML is not railML: its root element is <{}>", root.tag()));
        }
    };
    // The version attribute and the namespace often disagree, so the structure decides.
    match infrastructure {
        Some(found) if found.child("topology").is_some() => railml3::read(found, &mut draft),
        Some(found) => railml2::read(found, &mut draft),
        None => return refuse("this railML has no <infrastructure>, so it holds no track".into()),
    }
    root.all("infrastructure").skip(1).for_each(|other| draft.notes.skip(other));
    if draft.tracks.is_empty() {
        let fault =
            draft.notes.first_fault().map(|fault| format!(" ({fault})")).unwrap_or_default();
        return refuse(format!("this railML holds no usable track{fault}"));
    }
    Ok(draft.finish(name))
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
    name.rsplit_once('.').map(|(stem, _)| stem).filter(|stem| !stem.is_empty()).unwrap_or(name)
}
