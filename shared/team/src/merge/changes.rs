//! Cuts a part that differs into the fields that merge on their own, and puts it together again.

use std::collections::BTreeSet;

use pointwork_layout::{Range, RangeKind, Track};
use serde_json::Value;

use super::parts::{Part, Replacement};
use super::version::Difference;
use crate::api::Side;

/// The lists whose parts merge by field. Those of all other lists merge whole.
const BY_FIELD: [&str; 7] =
    ["nodes", "tracks", "objects", "ranges", "trains", "units", "geometry/alignments"];

/// Where a detector has the names of its two sections. Each name merges on its own.
const SECTIONS: &str = "/sections";

/// Values of a part that mean something only together, such as a track and an offset on it.
pub struct Field {
    /// JSON pointers into the part. The empty one is the whole part.
    pub pointers: Vec<String>,
}

impl Field {
    /// The key of the field's first value. It is empty for a whole part.
    pub fn name(&self) -> &str {
        self.pointers[0].rsplit('/').next().unwrap_or_default()
    }

    pub fn is_whole(&self) -> bool {
        self.pointers[0].is_empty()
    }

    fn values<'p>(&self, part: &'p Value) -> Vec<Option<&'p Value>> {
        self.pointers.iter().map(|pointer| part.pointer(pointer)).collect()
    }

    fn copy(&self, from: &Value, to: &mut Value) {
        for pointer in &self.pointers {
            let Some((parent, key)) = pointer.rsplit_once('/') else { continue };
            if parent == SECTIONS && to.pointer(parent).is_none() {
                // A file leaves the key out while neither side of a detector has a name.
                to[&parent[1..]] = Value::Object(Default::default());
            }
            let Some(Value::Object(members)) = to.pointer_mut(parent) else { continue };
            match from.pointer(pointer) {
                Some(value) => members.insert(key.into(), value.clone()),
                None => members.remove(key),
            };
        }
    }
}

/// A field that one side or both have changed.
pub struct Change<'v> {
    pub difference: &'v Difference<'v>,
    pub field: Field,
    is_mine: bool,
    is_theirs: bool,
    /// Whether both sides have given the field the same value.
    pub is_agreed: bool,
}

impl<'v> Change<'v> {
    pub fn all_in(difference: &'v Difference<'v>) -> Vec<Self> {
        let parts = difference.parts();
        if !BY_FIELD.contains(&difference.list) || parts.contains(&None) {
            let whole = Field { pointers: vec![String::new()] };
            return Vec::from_iter(Self::of(difference, whole, parts));
        }
        let values = difference.values().map(Option::unwrap_or_default);
        let changes = fields(difference, &values).into_iter().filter_map(|field| {
            let versions = values.each_ref().map(|part| field.values(part));
            Self::of(difference, field, versions)
        });
        changes.collect()
    }

    fn of<T: PartialEq>(
        difference: &'v Difference<'v>,
        field: Field,
        [base, mine, theirs]: [T; 3],
    ) -> Option<Self> {
        let (is_mine, is_theirs, is_agreed) = (mine != base, theirs != base, mine == theirs);
        (is_mine || is_theirs).then_some(Self { difference, field, is_mine, is_theirs, is_agreed })
    }

    pub fn is_by(&self, side: Side) -> bool {
        if side == Side::Mine { self.is_mine } else { self.is_theirs }
    }

    /// The sides that have changed the field.
    pub fn sides(&self) -> impl Iterator<Item = Side> {
        [Side::Mine, Side::Theirs].into_iter().filter(|&side| self.is_by(side))
    }

    /// Whether the two sides have changed the field in different ways. Two anchors differ only if
    /// their route is lost, which is an error with either, so nobody is asked to choose between
    /// them.
    pub fn is_contested(&self) -> bool {
        let is_anchor = self.difference.list == "decisions/anchors";
        self.is_mine && self.is_theirs && !self.is_agreed && !is_anchor
    }
}

fn fields(difference: &Difference<'_>, values: &[Value; 3]) -> Vec<Field> {
    let inseparable = inseparable_keys(difference);
    let field_of =
        |keys: &[&str]| Field { pointers: keys.iter().map(|key| format!("/{key}")).collect() };
    let mut fields = Vec::from_iter(inseparable.iter().map(|keys| field_of(keys)));
    for key in keys(values.iter()) {
        if inseparable.iter().any(|keys| keys.contains(&key)) {
            continue;
        }
        match shared_variant(values).filter(|_| key == "kind") {
            Some(variant) => {
                let inner = keys(values.iter().map(|part| &part["kind"][variant])).into_iter();
                fields.extend(inner.map(|key| field_of(&[&format!("kind/{variant}/{key}")])));
            }
            None if key == &SECTIONS[1..] => fields
                .extend(["forward", "backward"].map(|side| field_of(&[&format!("{key}/{side}")]))),
            None => fields.push(field_of(&[key])),
        }
    }
    fields
}

fn inseparable_keys(difference: &Difference<'_>) -> &'static [&'static [&'static str]] {
    const LENGTH: &[&str] = &["length_mm", "length_assumed"];
    let [base, mine, theirs] = difference.typed::<Track>();
    let has_other_course = changes_course(base, mine) || changes_course(base, theirs);
    let is_kilometrage = |range: &Range| matches!(range.kind, RangeKind::Kilometrage(_));
    match difference.list {
        "tracks" if has_other_course => &[&["start", "end"], LENGTH],
        "tracks" => &[LENGTH],
        "objects" => &[&["offset_mm", "track"]],
        // A kilometrage gives its value at the place where its range begins.
        "ranges" if difference.typed().into_iter().flatten().any(is_kilometrage) => {
            &[&["from_mm", "to_mm", "track", "kind"]]
        }
        "ranges" => &[&["from_mm", "to_mm", "track"]],
        "units" => &[&["kind", "serves"]],
        _ => &[],
    }
}

/// Whether a track runs between other nodes, or the other way round. Where a track returns to its
/// own node, only the ports can tell.
pub fn changes_course(old: Option<&Track>, new: Option<&Track>) -> bool {
    let Some((old, new)) = old.zip(new) else { return old != new };
    let has_other_ports = old.start != new.start || old.end != new.end;
    old.start.node != new.start.node
        || old.end.node != new.end.node
        || (old.start.node == old.end.node && has_other_ports)
}

pub fn keys<'p>(parts: impl Iterator<Item = &'p Value>) -> BTreeSet<&'p str> {
    parts
        .filter_map(Value::as_object)
        .flat_map(|members| members.keys())
        .map(String::as_str)
        .collect()
}

/// The word for the part's kind, if all versions have the same kind and it has fields of its own.
fn shared_variant(values: &[Value; 3]) -> Option<&str> {
    let variant = values[0]["kind"].as_object()?.keys().next()?;
    values.iter().all(|part| part["kind"][variant].is_object()).then_some(variant)
}

/// The replacements that give their version my values of these fields.
pub fn take_mine(mut changes: Vec<&Change<'_>>) -> Vec<Replacement> {
    // New parts are added in the order that they have in my lists.
    changes.sort_by_key(|change| {
        (change.difference.index(Side::Mine), std::ptr::from_ref(change.difference))
    });
    let by_part = changes.chunk_by(|a, b| a.difference.is_same_part(b.difference));
    let replacements = by_part.map(|changes| {
        let difference = changes[0].difference;
        let text = match difference.parts() {
            [_, Some(mine), Some(theirs)] if !changes[0].field.is_whole() => {
                let (mine, mut merged) = (mine.to_value(), theirs.to_value());
                for change in changes {
                    change.field.copy(&mine, &mut merged);
                }
                Some(merged.to_string())
            }
            [_, mine, _] => mine.map(Part::to_text),
        };
        difference.replacement(Side::Theirs, text)
    });
    replacements.collect()
}
