//! A project cut into the parts that merge on their own, and where three versions of it differ.

use std::any::Any;
use std::collections::BTreeMap;
use std::mem;

use pointwork_layout::{Id, Project};
use serde_json::{Value, json};

use super::parts::{List, Part, Replacement};
use crate::api::Side;

/// The list of all that is in no other list, such as `name` and `settings/line_speed_kmh`.
pub const SETTINGS: &str = "";

/// A project that is ready to be merged.
#[derive(Clone, Debug)]
pub struct Version {
    pub(super) project: Project,
    /// Each key of the file that `lists!` does not name, by its path. So a new key merges safely.
    settings: BTreeMap<Id, Value>,
}

/// Each list's path in the file, its place in the model, and the fields that name its parts.
macro_rules! lists {
    ($($path:literal => $($field:ident).+ by $naming:expr,)*) => {
        impl Version {
            fn lists(&self) -> Vec<(&'static str, &dyn List, &'static [&'static str])> {
                vec![(SETTINGS, &self.settings, &[]), $(($path, &self.project.$($field).+, &$naming)),*]
            }

            fn list_mut(&mut self, path: &str) -> &mut dyn List {
                match path {
                    $($path => &mut self.project.$($field).+,)*
                    _ => &mut self.settings,
                }
            }
        }

        fn swap_lists(one: &mut Project, other: &mut Project) {
            $(mem::swap(&mut one.$($field).+, &mut other.$($field).+);)*
        }
    };
}

lists! {
    "nodes" => nodes by ["id"],
    "objects" => objects by ["id"],
    "ranges" => ranges by ["id"],
    "tracks" => tracks by ["id"],
    "trains" => trains by ["id"],
    "units" => units by ["id"],
    "decisions/forbidden_routes" => decisions.forbidden_routes by [],
    "decisions/overlaps" => decisions.overlaps by ["route"],
    "decisions/overrides" => decisions.overrides by ["route", "cell"],
    "decisions/waivers" => decisions.waivers by ["code", "element", "message"],
    "decisions/anchors" => decisions.anchors by ["route"],
    "schematic/nodes" => schematic.nodes by [],
    "schematic/bends" => schematic.bends by [],
    "geometry/coordinates" => geometry.coordinates by [],
    "geometry/alignments" => geometry.alignments by [],
    "pinned_codes" => pinned_codes by [],
    "scenarios" => scenarios by ["name"],
    "listed_routes" => listed_routes by ["id"],
    "listed_tables/overlaps" => listed_tables.overlaps by ["id"],
    "listed_tables/flanks" => listed_tables.flanks by ["id"],
    "listed_tables/sections" => listed_tables.sections by ["id"],
    "import_notes" => import_notes by [],
}

impl From<Project> for Version {
    fn from(mut project: Project) -> Self {
        let mut lists = Project::default();
        swap_lists(&mut project, &mut lists);
        let mut file = json!(project);
        // The file has all of these or none, so setting one would look like setting them all.
        file["national"] = json!(project.national);
        file["settings"]["links"] = json!(project.settings.links);
        file["settings"]["rules"] = json!(project.settings.rules);
        file["settings"]["overlap_rules"] = json!(project.settings.overlap_rules);
        file["geometry"] = json!(project.geometry);
        swap_lists(&mut project, &mut lists);

        let mut settings = BTreeMap::new();
        cut_settings(&[], &file, &mut settings);
        Self { project, settings }
    }
}

impl From<&Project> for Version {
    fn from(project: &Project) -> Self {
        project.clone().into()
    }
}

fn cut_settings(path: &[&str], value: &Value, settings: &mut BTreeMap<Id, Value>) {
    let is_group = matches!(
        path,
        [] | ["settings" | "national" | "decisions" | "schematic" | "geometry"]
            | ["settings", "links" | "rules" | "overlap_rules"]
            | ["settings", "links" | "rules", _]
    );
    match value.as_object().filter(|_| is_group) {
        Some(members) => {
            for (key, member) in members {
                cut_settings(&[path, &[key]].concat(), member, settings);
            }
        }
        None => _ = settings.insert(path.join("/").into(), value.clone()),
    }
}

impl Version {
    pub(super) fn replace(&mut self, replacements: Vec<Replacement>) {
        let mut by_list = BTreeMap::<_, Vec<_>>::new();
        for replacement in replacements {
            by_list.entry(replacement.list).or_default().push(replacement);
        }
        for (path, replacements) in by_list {
            self.list_mut(path).replace(replacements);
        }
    }

    /// The project that these replacements make of this version.
    pub(super) fn with(mut self, replacements: Vec<Replacement>) -> Project {
        self.replace(replacements);
        let mut file = Value::Null;
        for (path, value) in self.settings {
            *path.split('/').fold(&mut file, |group, key| &mut group[key]) = value;
        }
        let mut project = serde_json::from_value(file).expect("each setting is whole");
        swap_lists(&mut project, &mut self.project);
        project
    }
}

/// A part that is not the same in all three versions.
pub struct Difference<'v> {
    pub list: &'static str,
    pub name: Id,
    /// How many earlier parts have the same name. A faulty file may hold an id twice, and must not
    /// lose either part.
    repeat: usize,
    /// The part's index in its list and the part itself, in the base, mine and theirs.
    entries: [Option<(usize, &'v dyn Part)>; 3],
}

impl<'v> Difference<'v> {
    /// The part in the base, mine and theirs.
    pub fn parts(&self) -> [Option<&'v dyn Part>; 3] {
        self.entries.map(|entry| entry.map(|(_, part)| part))
    }

    /// The parts, if they are of this type.
    pub fn typed<T: Any>(&self) -> [Option<&'v T>; 3] {
        self.parts().map(|part| part?.downcast())
    }

    pub fn values(&self) -> [Option<Value>; 3] {
        self.parts().map(|part| part.map(Part::to_value))
    }

    pub fn index(&self, side: Side) -> Option<usize> {
        side.pick(self.entries).map(|(index, _)| index)
    }

    pub fn is_same_part(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }

    /// The part's place in the project, such as `objects/N3`.
    pub fn path(&self) -> String {
        let steps = [self.list, &self.name].into_iter().filter(|step| !step.is_empty());
        Vec::from_iter(steps).join("/") + &" (again)".repeat(self.repeat)
    }

    /// Puts `text` in the place that the part has on one side.
    pub fn replacement(&self, side: Side, text: Option<String>) -> Replacement {
        Replacement { list: self.list, name: self.name.clone(), index: self.index(side), text }
    }
}

impl Side {
    /// Chooses from `[base, mine, theirs]`.
    pub(super) fn pick<T>(self, [_, mine, theirs]: [T; 3]) -> T {
        if self == Self::Mine { mine } else { theirs }
    }
}

/// The parts that differ among `[base, mine, theirs]`, by list and then by name.
pub fn differences(versions: [&Version; 3]) -> Vec<Difference<'_>> {
    let (lists, mut found) = (versions.map(Version::lists), Vec::new());
    for (at, &(list, _, naming_fields)) in lists[0].iter().enumerate() {
        let mut queues = lists.each_ref().map(|lists| {
            let mut parts =
                Vec::from_iter(lists[at].1.parts(naming_fields).into_iter().enumerate());
            parts.sort_by(|(_, (a, _)), (_, (b, _))| a.cmp(b));
            parts.into_iter().peekable()
        });
        let mut previous: Option<(Id, usize)> = None;
        while let Some(name) =
            queues.iter_mut().filter_map(|queue| Some(&queue.peek()?.1.0)).min().cloned()
        {
            let entries = queues.each_mut().map(|queue| {
                let (index, (_, part)) = queue.next_if(|(_, (next, _))| *next == name)?;
                Some((index, part))
            });
            let repeat = previous.filter(|(last, _)| *last == name).map_or(0, |(_, n)| n + 1);
            previous = Some((name.clone(), repeat));

            let difference = Difference { list, name, repeat, entries };
            let [base, mine, theirs] = difference.parts();
            if mine != base || theirs != base {
                found.push(difference);
            }
        }
    }
    found
}
