//! Counts what the reader passes over. An element that is not named here as read is counted, so
//! nothing is lost in silence, extensions included.

use super::{signals, states};
use crate::draft::Notes;
use crate::xml::{Element, ElementExt};

/// Elements that are not counted, since they only describe or place the element around them.
const UNREMARKABLE: [&str; 6] =
    ["additionalName", "metadata", "trackDescr", "lineDescr", "designator", "geoCoord"];

/// The attributes of extensions that are read.
const READ_EXTENSIONS: [&str; 4] = ["remoteOperated", "remoteIndicated", "clearance", "lockRef"];

pub fn count(infrastructure: Element<'_>, notes: &mut Notes) {
    visit(infrastructure, notes);
    let parts = infrastructure.parent_element().into_iter().flat_map(ElementExt::elements);
    for part in parts {
        let is_read =
            matches!(part.tag(), "infrastructure" | "infrastructureVisualizations" | "metadata");
        if !is_read && !is_empty(part) {
            notes.skip(part);
        }
    }
}

fn visit(element: Element<'_>, notes: &mut Notes) {
    let (tag, mut has_extension, mut has_state) = (element.tag(), false, false);
    for attribute in element.attributes() {
        match attribute.name() {
            // Most attributes are among these, which are always read.
            "id" | "pos" | "absPos" | "name" | "ref" | "dir" => {}
            "status" | "disabled" => has_state = true,
            name if is_left_out(tag, name, attribute.value().trim()) => {
                notes.skip_attribute(element, name);
            }
            name => {
                let is_foreign = |uri: &str| !uri.starts_with("http://www.w3.org/");
                has_extension |= attribute.namespace().is_some_and(is_foreign)
                    && !READ_EXTENSIONS.contains(&name);
            }
        }
    }
    if has_extension {
        notes.skip_attribute(element, "extension attributes");
    }
    if has_state {
        states::note_unclear(element, notes);
    }

    let read = read_children(tag);
    for child in element.elements() {
        let child_tag = child.tag();
        if read.contains(&child_tag) || matches!(child_tag, "states" | "state") {
            visit(child, notes);
        } else if tag == "signal" && signals::BOARDS.contains(&child_tag) {
            // The speed that a signal shows is stated only by the speed change that it names.
            if child_tag == "speed" && child.child("speedChangeRef").is_none() {
                notes.skip_attribute(element, "<speed>");
            }
        } else if !UNREMARKABLE.contains(&child_tag) && !is_empty(child) {
            skip(child, notes);
        }
    }
}

/// Counts an element, or its members if it is a mere list.
fn skip(element: Element<'_>, notes: &mut Notes) {
    if element.attributes().len() > 0 || element.first_element_child().is_none() {
        return notes.skip(element);
    }
    for member in element.elements() {
        notes.skip(member);
    }
}

fn is_empty(element: Element<'_>) -> bool {
    element.attributes().len() == 0
        && element.first_element_child().is_none()
        && element.text().is_none_or(|text| text.trim().is_empty())
}

/// The children of an element that are read, or that their own reader reports.
fn read_children(tag: &str) -> &'static [&'static str] {
    match tag {
        "infrastructure" => &["tracks", "routes", "infraAttrGroups", "speedProfiles"],
        "infraAttrGroups" => &["infraAttributes"],
        "infraAttributes" => &["speeds"],
        "speeds" => &["speed"],
        "speedProfiles" => &["speedProfile"],
        "speedProfile" => &["tilting", "braking", "path"],
        "path" => &["ocpRef"],
        "routes" => &["route"],
        "route" => &["switchAndPosition"],
        "state" => &["from", "to"],
        "tracks" => &["track"],
        "track" => &["trackTopology", "trackElements", "ocsElements", "infraAttrGroupRefs"],
        "infraAttrGroupRefs" => &["infraAttrGroupRef"],
        "trackTopology" => &["trackBegin", "trackEnd", "connections", "mileageChanges"],
        "trackBegin" | "trackEnd" => &["connection", "bufferStop", "openEnd", "macroscopicNode"],
        "connections" => &["switch", "crossing"],
        "switch" | "crossing" => &["connection"],
        "mileageChanges" => &["mileageChange"],
        "trackElements" => &["speedChanges", "gradientChanges", "platformEdges", "trackConditions"],
        "speedChanges" => &["speedChange"],
        "gradientChanges" => &["gradientChange"],
        "platformEdges" => &["platformEdge"],
        "trackConditions" => &["trackCondition"],
        "ocsElements" => &["signals", "trainDetectionElements", "balises", "derailers"],
        "signals" => &["signal"],
        "trainDetectionElements" => &["trainDetector", "trackCircuitBorder"],
        "balises" => &["balise", "baliseGroup"],
        "baliseGroup" => &["baliseRef"],
        "derailers" => &["derailer"],
        _ => &[],
    }
}

/// Whether an attribute bears on signalling, and has no place in the project.
fn is_left_out(tag: &str, name: &str, value: &str) -> bool {
    let is_nonzero = || value.parse() != Ok(0.0);
    match (tag, name) {
        ("track", "mainDir") => value != "none",
        ("macroscopicNode", "flowDirection") => value != "both",
        ("switch" | "crossing", "normalPosition" | "length") => true,
        ("connection", "branchDist") => is_nonzero(),
        ("speedChange", "trainRelation") => true,
        // The schema has no units, and no other name for a speed than `vMax`.
        ("speedChange" | "speed", "unit" | "speedUnit" | "maxSpeed") => true,
        // The schema misspells the length.
        ("gradientChange", "transitionLenght" | "transitionLength" | "transitionRadius") => {
            is_nonzero()
        }
        ("signal", "sight") => true,
        ("signal", "maskableRoute" | "maskableATC") => !matches!(value, "false" | "0"),
        ("balise", "staticTelegram" | "linkingAccuracy") => true,
        ("balise", "linkReactionAscending" | "linkReactionDescending") => true,
        ("balise" | "baliseGroup", "type") => matches!(value, "fixed" | "infill"),
        ("route", "proceedSpeed" | "approachSpeed" | "releaseSpeed" | "conditional") => true,
        ("route", "overlapEndRef" | "overlapValidityTime" | "releaseTriggerRef") => true,
        ("switchAndPosition", "flankProtection") => matches!(value, "true" | "1"),
        ("state", _) => states::TIMES.contains(&name),
        _ => false,
    }
}
