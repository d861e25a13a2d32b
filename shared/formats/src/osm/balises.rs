//! Which balises belong to ETCS. The scheme has no tag for a balise's system, so the train
//! protection of its way decides unless the node names one.

use pointwork_layout::ObjectKind;

use super::tags::Tags;
use crate::draft::Notes;

/// Keys whose value names a system.
const SYSTEM_KEYS: [&str; 7] = [
    "balise",
    "balise:system",
    "balise:type",
    "railway:balise",
    "railway:balise:system",
    "railway:balise:type",
    "railway:train_protection",
];
/// Other systems that have balises, as in `railway:kvb=yes`.
const OTHER_SYSTEMS: [&str; 15] = [
    "acses", "asfa", "atc", "atp", "cbtc", "ctcs", "ebicab", "gnt", "jkv", "kvb", "scmt", "tbl",
    "zbs", "zsi127", "zub",
];

/// The balise group at a node of these ways. `None` if it is of another system.
pub fn group<'e>(
    tags: &Tags,
    ways: impl Iterator<Item = &'e Tags>,
    notes: &mut Notes,
) -> Option<ObjectKind> {
    match is_etcs(tags).or_else(|| ways.filter_map(is_etcs).min()) {
        Some(true) => {}
        Some(false) => {
            notes.skip_many("balise of another system, or on track without ETCS".into(), 1);
            return None;
        }
        None => notes.assume(tags, "A balise of no stated system was taken as an ETCS group"),
    }
    let count = tags.get("balise_count").and_then(|text| {
        let count = text.parse().ok().filter(|count| (1..=8).contains(count));
        if count.is_none() {
            notes.unknown_value(tags, ("balise_count", text), "has no stated number of balises");
        }
        count
    });
    Some(ObjectKind::balise_group(None, count))
}

/// `None` if the tags name no system.
fn is_etcs(tags: &Tags) -> Option<bool> {
    let verdict = |(key, value): (&str, &str)| {
        let value = value.to_lowercase();
        match key.strip_prefix("railway:") {
            Some("etcs") => Some(value != "no"),
            Some(system) if OTHER_SYSTEMS.contains(&system) => (value != "no").then_some(false),
            _ if value == "yes" || !SYSTEM_KEYS.contains(&key) => None,
            _ => Some(value.contains("etcs") || value.contains("eurobalise")),
        }
    };
    tags.iter().filter_map(verdict).max()
}
