//! How points and derailers are moved.

use pointwork_layout::Working;

use super::tags::Tags;
use crate::draft::Notes;

const ON_SITE: [&str; 4] = [
    "railway:local_operated",
    "railway:switch:local_operated",
    "railway:derail:local_operated",
    "local_operated",
];
const NOT_MOTORISED: [&str; 2] = ["railway:switch:electric", "railway:derail:electric"];
/// The values of `railway:switch` and `railway:derail` that an interlocking can work.
const TYPES: [&str; 10] = [
    "default",
    "wye",
    "three_way",
    "single_slip",
    "double_slip",
    "curved",
    "inner_curved",
    "outer_curved",
    "wedge",
    "trap_point",
];

/// Whether a spring returns the blades to one position.
pub fn is_sprung(tags: &Tags) -> bool {
    tags.affirms("railway:switch:resetting")
        || tags.word("railway:switch") == "resetting"
        || tags.word("railway:derail") == "catch_point"
}

/// With no tag, the interlocking works it. That is the tagging scheme's default.
pub fn working(tags: &Tags, notes: &mut Notes) -> Working {
    if is_sprung(tags) {
        return Working::Hand;
    }
    let mut is_stated = false;
    for (key, value) in tags.iter() {
        let is_any = |words: &[&str]| words.iter().any(|word| value.eq_ignore_ascii_case(word));
        let (remote, on_site): (&[&str], &[&str]) = match key {
            "control" => (&["remote"], &["manual", "manual_locked", "remote_locked"]),
            _ if ON_SITE.contains(&key) => (&["no"], &["yes"]),
            "railway:switch" | "railway:derail" if !is_any(&TYPES) => (&[], &["abt"]),
            _ => continue,
        };
        if !is_any(remote) {
            if !is_any(on_site) {
                notes.unknown_value(tags, (key, value), "was taken to be worked by hand");
            }
            return Working::Hand;
        }
        is_stated = true;
    }
    if !is_stated && NOT_MOTORISED.iter().any(|key| tags.word(key) == "no") {
        notes.assume(tags, "Points or a derailer with no motor were taken to be worked by hand");
        return Working::Hand;
    }
    Working::Interlocking
}
