//! Tells a conflict in an engineer's words and units.

use pointwork_layout::{
    ChosenOverlap, Diagnostic, Identified, Length, Override, Project, RouteAnchor, RouteKey, Train,
    Waiver, capitalised,
};
use serde::Deserialize;
use serde_json::Value;

use super::changes::{Change, keys};
use super::ids::REFERENCES;
use super::parts::Part;
use super::version::{Difference, SETTINGS, Version};
use crate::api::{Conflict, ContestedPart, ContestedValue, Side};

/// How many values a conflict lists. One over a whole re-drawn station has thousands, and nobody
/// reads them all.
const MAX_VALUES: usize = 200;
const MAX_CHARACTERS: usize = 240;

/// The endings of keys in the project file, each with the unit of the key's value.
const UNITS: [(&str, &str); 11] = [
    ("_mm", "m"),
    ("_m", "m"),
    ("kmh", "km/h"),
    ("_per_mille", "‰"),
    ("_ms", "ms"),
    ("_s", "s"),
    ("_pct", "%"),
    ("_bps", "bit/s"),
    ("_deg", "°"),
    ("_fit", "FIT"),
    ("_bytes", "bytes"),
];
/// How the names of ETCS variables begin. Such names keep the standard's capitals.
const ETCS_PREFIXES: [&str; 9] =
    ["q_nv", "m_nv", "a_nv", "v_nv", "kv_int", "kr_int", "kt_int", "nid_", "a_brake"];
/// The keys that hold what a user typed.
const FREE_TEXT: [&str; 8] = [
    "name",
    "turnout_type",
    "message",
    "reason",
    "coordinate_system",
    "flash_address",
    "forward",
    "backward",
];

pub fn conflict(
    id: String,
    kept: Option<Side>,
    changes: &[&Change<'_>],
    versions: &[Version; 3],
) -> Conflict {
    let projects = versions.each_ref().map(|version| &version.project);
    let mut differing = Vec::from_iter(changes.iter().filter(|change| !change.is_agreed));
    let by_part = differing.chunk_by(|a, b| a.difference.is_same_part(b.difference));
    let parts = by_part.map(|changes| contested(changes[0].difference)).collect();

    // The cause comes first, and names the conflict. All that is on a track follows from the track.
    differing.sort_by_key(|change| {
        let list = change.difference.list;
        let is_cause = list == "tracks" || change.field.name() == "model";
        (!is_cause, list.starts_with("schematic"), !change.is_contested())
    });
    let mut values = differing.iter().flat_map(|change| contested_values(change, projects));
    let shown = values.by_ref().take(MAX_VALUES).collect();
    let has_more_values = values.next().is_some();
    Conflict { id, parts, values: shown, has_more_values, colleagues: Vec::new(), kept }
}

fn contested(difference: &Difference<'_>) -> ContestedPart {
    let [base, mine, theirs] = difference.parts().map(|part| part.map(Part::to_text));
    let subject = match difference.list {
        SETTINGS => difference.name.replace('/', " "),
        list => difference.path().replacen('/', " ", list.split('/').count()),
    };
    ContestedPart { subject, base, mine, theirs }
}

fn contested_values(change: &Change<'_>, projects: [&Project; 3]) -> Vec<ContestedValue> {
    let (difference, mut pointers) = (change.difference, Vec::new());
    let parts = difference.values();
    for pointer in &change.field.pointers {
        find_differing(pointer.clone(), &parts, &mut pointers);
    }
    let (element, aspect) = subject(difference, projects);
    let values = pointers.into_iter().take(MAX_VALUES + 1).map(|pointer| {
        let path = difference.path() + &pointer;
        let key = path.rsplit('/').next().unwrap_or_default();
        let key = if pointer.is_empty() && difference.list != SETTINGS { "" } else { key };
        let [base, mine, theirs] = [0, 1, 2].map(|version| {
            let value = parts[version].as_ref().and_then(|part| part.pointer(&pointer));
            match value {
                Some(value) if path.ends_with("/kilometrage/start_mm") => {
                    format!("km {:.3}", value.as_f64().unwrap_or_default() / 1e6)
                }
                Some(value) => shortened(describe(key, value, projects[version])),
                None if parts[version].is_some() || difference.list == SETTINGS => "not set".into(),
                None if parts[0].is_some() => "deleted".into(),
                None => "not there".into(),
            }
        });
        // The steps up to the last one only repeat the element's kind.
        let steps = pointer.split('/').skip(if pointer.starts_with("/kind/") { 3 } else { 1 });
        let mut words = Vec::from_iter(aspect.iter().cloned().chain(steps.map(property)));
        if words.is_empty() && !key.is_empty() {
            words.push(property(key));
        }
        let property = capitalised(&words.join(", "));
        ContestedValue { element: element.clone(), property, base, mine, theirs, path }
    });
    values.collect()
}

/// Collects the smallest values within `pointer` that differ between my version and theirs.
fn find_differing(pointer: String, parts: &[Option<Value>; 3], found: &mut Vec<String>) {
    let [_, mine, theirs] = parts.each_ref().map(|part| part.as_ref()?.pointer(&pointer));
    match (mine, theirs) {
        _ if mine == theirs => {}
        (Some(mine @ Value::Object(members)), Some(theirs @ Value::Object(their_members)))
            if !members.contains_key("port")
                && !members.contains_key("positions")
                && (pointer.is_empty()
                    || members.keys().any(|key| their_members.contains_key(key))) =>
        {
            for key in keys([mine, theirs].into_iter()) {
                let step = key.replace('~', "~0").replace('/', "~1");
                find_differing(format!("{pointer}/{step}"), parts, found);
            }
        }
        // In a long list, the item that differs might be cut off.
        (Some(Value::Array(items)), Some(Value::Array(their_items)))
            if items.len() == their_items.len() && items.iter().all(Value::is_object) =>
        {
            for at in 0..items.len() {
                find_differing(format!("{pointer}/{at}"), parts, found);
            }
        }
        _ => found.push(pointer),
    }
}

/// What an engineer calls the thing that the part belongs to. If the part is not the whole thing,
/// also which aspect of it the part is.
fn subject(difference: &Difference<'_>, projects: [&Project; 3]) -> (String, Option<String>) {
    let (name, [base, mine, theirs]) = (&*difference.name, projects);
    // The base's name is the one that both sides know.
    let known = || [base, mine, theirs].into_iter();
    let element = || {
        let named = |project: &Project| {
            Some(format!("{} {}", capitalised(project.element(name)?.noun()), project.label(name)))
        };
        known().find_map(named).unwrap_or_else(|| format!("Element {name}"))
    };
    let route = |key: Option<&RouteKey>| match key {
        Some(key) => format!("Route {}", route_name(key, mine)),
        None => "Route".into(),
    };
    let (thing, aspect) = match difference.list {
        SETTINGS => return setting(name),
        "nodes" | "tracks" | "objects" | "ranges" => (element(), ""),
        "schematic/nodes" => (element(), "place in the drawing"),
        "schematic/bends" => (element(), "bends in the drawing"),
        "geometry/coordinates" => (element(), "coordinates"),
        "geometry/alignments" => (element(), "alignment"),
        "trains" => {
            (format!("Train {}", first::<Train>(difference).map_or(name, Train::label)), "")
        }
        "units" => (format!("Unit {name}"), ""),
        "scenarios" => (format!("Scenario “{name}”"), ""),
        "listed_routes" => (format!("Imported route {name}"), ""),
        "listed_tables/overlaps" => (format!("Imported overlap {name}"), ""),
        "listed_tables/flanks" => (format!("Imported flank protection {name}"), ""),
        "listed_tables/sections" => (format!("Imported section {name}"), ""),
        "pinned_codes" => ("Pinned codes".into(), ""),
        "decisions/forbidden_routes" => (route(first(difference)), "ban"),
        "decisions/overlaps" => {
            (route(first::<ChosenOverlap>(difference).map(|chosen| &chosen.route)), "overlap")
        }
        "decisions/overrides" => {
            (route(first::<Override>(difference).map(|decision| &decision.route)), "override")
        }
        "decisions/anchors" => {
            (route(first::<RouteAnchor>(difference).map(|anchor| &anchor.route)), "tracks")
        }
        "decisions/waivers" => {
            let warning = first::<Waiver>(difference).map_or(name, |waiver| &waiver.message);
            (format!("Waiver of “{warning}”"), "")
        }
        _ => {
            let note = first::<Diagnostic>(difference).map_or(name, |note| &note.message);
            (format!("Import note “{note}”"), "")
        }
    };
    (thing, (!aspect.is_empty()).then(|| aspect.into()))
}

fn route_name(RouteKey { start, end, positions }: &RouteKey, project: &Project) -> String {
    format!("{} to {} {positions}", project.label(start), project.label(end)).trim_end().into()
}

fn first<'v, T: 'static>(difference: &Difference<'v>) -> Option<&'v T> {
    difference.typed().into_iter().flatten().next()
}

fn setting(path: &str) -> (String, Option<String>) {
    let (thing, rest) = match path.split_once('/') {
        Some(("national", rest)) => ("National values", rest),
        Some(("settings", rest)) if let Some(rule) = rest.strip_prefix("rules/") => {
            ("Rule book", rule)
        }
        Some(("settings", rest)) if rest.starts_with("overlap_rules/") => ("Rule book", rest),
        Some((_, rest)) => ("Project", rest),
        None => ("Project", path),
    };
    (thing.into(), Some(Vec::from_iter(rest.split('/').map(property)).join(", ")))
}

/// A key without its unit, and the unit.
fn split_unit(key: &str) -> (&str, Option<&'static str>) {
    let with_unit = |&(suffix, unit): &(&str, _)| Some((key.strip_suffix(suffix)?, Some(unit)));
    let (stem, unit) = UNITS.iter().find_map(with_unit).unwrap_or((key, None));
    (stem.trim_end_matches('_'), unit)
}

fn property(key: &str) -> String {
    match split_unit(key).0 {
        "" => "speed".into(),
        "v_max" => "top speed".into(),
        stem if ETCS_PREFIXES.iter().any(|prefix| stem.starts_with(prefix)) => stem.to_uppercase(),
        stem => match stem.parse::<usize>() {
            Ok(index) => format!("no. {}", index + 1),
            Err(_) => stem.replace('_', " "),
        },
    }
}

fn describe(key: &str, value: &Value, project: &Project) -> String {
    match value {
        Value::Null => "not set".into(),
        Value::Bool(is_so) => if *is_so { "yes" } else { "no" }.into(),
        Value::Number(number) => match (number.as_i64(), split_unit(key).1) {
            (Some(mm), _) if key.ends_with("_mm") => Length::from_mm(mm).to_string(),
            (_, Some(unit)) => format!("{number} {unit}"),
            (_, None) => number.to_string(),
        },
        Value::String(text) if FREE_TEXT.contains(&key) => format!("“{text}”"),
        Value::String(id) if REFERENCES.contains(&key) => project.label(id).into(),
        Value::String(word) => word.replace('_', " "),
        Value::Array(items) if items.is_empty() => "none".into(),
        Value::Array(items) if let Some(steps) = steps_by_speed(key, items) => steps,
        Value::Array(items) => {
            let describe_item = |item: &Value| match item {
                Value::Array(_) | Value::Object(_) => format!("({})", describe(key, item, project)),
                _ => describe(key, item, project),
            };
            Vec::from_iter(items.iter().take(MAX_CHARACTERS).map(describe_item)).join(", ")
        }
        Value::Object(_) if let Ok(route) = RouteKey::deserialize(value) => {
            route_name(&route, project)
        }
        Value::Object(members) => {
            let describe_member = |(key, member): (&String, &Value)| match (
                key.as_str(),
                describe(key, member, project),
            ) {
                ("kind" | "node" | "kmh", text) => text,
                (_, text) if text.is_empty() => property(key),
                (_, text) if member.is_object() => format!("{} ({text})", property(key)),
                (_, text) => format!("{} {text}", property(key)),
            };
            let members =
                members.iter().filter(|(key, _)| !matches!(key.as_str(), "id" | "anchor"));
            Vec::from_iter(members.take(MAX_CHARACTERS).map(describe_member)).join(", ")
        }
    }
}

/// Describes a train's decelerations or correction factors, which are pairs of a speed and a value.
/// `None` for any other list.
fn steps_by_speed(key: &str, steps: &[Value]) -> Option<String> {
    let begins = |prefixes: [&str; 2]| prefixes.iter().any(|prefix| key.starts_with(prefix));
    let unit = match (begins(["a_brake", "kn_"]), begins(["kdry", "kwet"])) {
        (true, _) => " m/s²",
        (_, true) => "",
        _ => return None,
    };
    let step = |step: &Value| match &step.as_array()?[..] {
        [Value::Number(speed), Value::Number(value)] => {
            Some(format!("{value}{unit} from {speed} km/h"))
        }
        _ => None,
    };
    Some(steps.iter().map(step).collect::<Option<Vec<_>>>()?.join(", "))
}

fn shortened(text: String) -> String {
    match text.char_indices().nth(MAX_CHARACTERS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}
