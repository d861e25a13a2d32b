//! Counts the tags that bear on signalling, and that the project has no place for.

use super::extract::Extract;
use super::tags::Tags;
use crate::draft::Notes;

/// Each key, with the values that say nothing that is lost.
const OF_WAYS: [(&str, &[&str]); 6] = [
    ("oneway", &["no"]),
    ("railway:preferred_direction", &["both"]),
    ("railway:bidirectional", &["regular"]),
    ("bridge:movable", &["no"]),
    ("railway:etcs", &["no"]),
    ("minspeed", &[]),
];

const OF_NODES: [&str; 8] = [
    "ele",
    "incline",
    "railway:signal:crossing",
    "railway:signal:danger",
    "railway:signal:slope",
    "railway:signal:speed_limit_distant",
    "railway:signal:stop",
    "railway:signal:wrong_road",
];

/// Counts the ways and relations that were passed over, and the tags of the ways that were read.
pub fn count_ways(extract: &Extract, notes: &mut Notes) {
    for ((noun, value), &count) in &extract.passed_over {
        notes.skip_many(format!("{noun} with railway={value}"), count);
    }
    for way in extract.ways.values() {
        let keys = way.tags.iter().map(|(key, _)| key);
        for key in keys.filter(|key| key.starts_with("temporary:") && !key.contains("maxspeed")) {
            notes.skip_many(format!("{key} of way"), 1);
        }
    }
    for (key, harmless) in OF_WAYS {
        let values = extract.ways.values().filter_map(|way| way.tags.get(key));
        let count = values.filter(|value| !harmless.contains(value)).count();
        if count > 0 {
            notes.skip_many(format!("{key} of way"), count);
        }
    }
}

/// Counts the tags of a node that lies on an imported track.
pub fn count_node(tags: &Tags, notes: &mut Notes) {
    for key in OF_NODES.into_iter().filter(|key| tags.affirms(key)) {
        notes.skip_attribute(tags, key);
    }
    let has_position =
        tags.get("railway:position").or(tags.get("railway:position:exact")).is_some();
    // A milestone is counted as a whole.
    if has_position && tags.railway != "milestone" {
        notes.skip_attribute(tags, "railway:position");
    }
}
