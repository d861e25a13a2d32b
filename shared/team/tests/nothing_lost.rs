//! Two people make random edits to a generated project. The merge must keep each edit or report it.
//!
//! The judge knows nothing of how a merge works: it compares the values in the project files.
//! `records.rs` judges what is stored about routes, whose keys rightly change with the rails.

use std::collections::{BTreeMap, BTreeSet};

use pointwork_layout::{Project, Speed};
use pointwork_team::api::{Conflict, Side};
use pointwork_team::{Merged, merge};
use pointwork_test_projects::{Gesture, Gestures, sound_projects};
use serde_json::{Value, json};

const CASES: u64 = 100;
const ABOUT_ROUTES: [&str; 5] =
    ["decisions", "pinned_codes", "scenarios", "listed_routes", "listed_tables"];

/// Each value of a file by its path, such as `objects/N3/offset_mm/`.
type Values = BTreeMap<String, Value>;

fn values(project: &Project, new_ids: &BTreeMap<&str, &str>) -> Values {
    let mut file = json!(project);
    file.as_object_mut().unwrap().retain(|key, _| !ABOUT_ROUTES.contains(&key.as_str()));
    file["national"] = json!(project.national);
    let mut values = Values::new();
    flatten(String::new(), &file, new_ids, &mut values);
    values
}

fn flatten(path: String, value: &Value, new_ids: &BTreeMap<&str, &str>, values: &mut Values) {
    let renamed = |text: &str| new_ids.get(text).copied().unwrap_or(text).to_owned();
    let members: Vec<(&str, &Value)> = match value {
        Value::Object(members) => members.iter().map(|(key, member)| (&**key, member)).collect(),
        Value::Array(items) if items.iter().all(|item| item["id"].is_string()) => {
            items.iter().map(|item| (item["id"].as_str().unwrap(), item)).collect()
        }
        _ => {
            let id = value.as_str().filter(|_| !path.ends_with("/name/"));
            values.insert(path, id.map_or_else(|| value.clone(), |id| renamed(id).into()));
            return;
        }
    };
    for (key, member) in members {
        flatten(format!("{path}{}/", renamed(key)), member, new_ids, values);
    }
}

fn edited(base: &Project, seed: u64) -> Project {
    let (mut project, mut gestures) = (base.clone(), Gestures::new(seed));
    for _ in 0..=seed % 4 {
        let gesture = gestures.any_of(&Gesture::ALL);
        gestures.edit(&mut project, gesture);
    }
    match seed % 11 {
        0 | 1 => project.name = format!("Version {seed}"),
        2 | 3 => project.settings.line_speed = Some(Speed::whole(60 + (seed % 9) as i32 * 10)),
        4 => project.national.m_nvebcl = (seed % 9) as u8,
        _ => {}
    }
    project
}

/// Merges, and decides every conflict. A choice about the rails can bring up a conflict about their
/// routes, so that may take several rounds.
fn merged(versions: [&Project; 3], seed: usize) -> Merged {
    let sides = [Side::Mine, Side::Theirs, Side::Theirs, Side::Mine].into_iter().cycle();
    let (mut sides, mut keep) = (sides.skip(seed % 4), BTreeMap::new());
    loop {
        match merge(versions, &keep) {
            Ok(merged) => return merged,
            Err(open) => keep.extend(open.into_iter().map(|conflict| conflict.id).zip(&mut sides)),
        }
    }
}

/// Whether the engineer was shown this value, and chose against this side.
fn is_overruled(path: &str, side: Side, decided: &[Conflict]) -> bool {
    decided.iter().filter(|conflict| conflict.kept == Some(side.other())).any(|conflict| {
        let mut shown = conflict.values.iter().map(|value| format!("{}/", value.path));
        let is_shown = shown.any(|shown| path.starts_with(&shown) || shown.starts_with(path));
        let is_among_parts = || {
            let mut parts = conflict.parts.iter();
            parts.any(|part| path.starts_with(&format!("{}/", part.subject.replace(' ', "/"))))
        };
        is_shown || (conflict.has_more_values && is_among_parts())
    })
}

#[test]
fn a_merge_keeps_every_edit_or_reports_it() {
    let (mut kept, mut overruled) = (0, 0);
    for (seed, (base, _)) in (0..CASES).zip(sound_projects(19)) {
        let (mine, theirs) = (edited(&base, 2 * seed), edited(&base, 2 * seed + 1001));
        let Merged { project, notes, decided } = merged([&base, &mine, &theirs], seed as usize);

        let new_ids = BTreeMap::from_iter(notes.iter().filter_map(|note| {
            let ids = note.strip_prefix("Both versions added an element ")?.strip_suffix('.')?;
            ids.split_once(". Yours is now ")
        }));
        let mine = values(&mine, &new_ids);
        let [base, theirs, merged] =
            [&base, &theirs, &project].map(|file| values(file, &BTreeMap::new()));
        for path in
            BTreeSet::from_iter([&base, &mine, &theirs, &merged].into_iter().flat_map(Values::keys))
        {
            let [base, mine, theirs, merged] =
                [&base, &mine, &theirs, &merged].map(|all| all.get(path));
            let versions =
                format!("seed {seed}, {path}: {base:?}, {mine:?}, {theirs:?} gave {merged:?}");
            assert!(merged == mine || merged == theirs, "a value from nowhere: {versions}");
            for (side, edit) in [(Side::Mine, mine), (Side::Theirs, theirs)] {
                if edit != base && merged == edit {
                    kept += 1;
                } else if edit != base {
                    assert!(is_overruled(path, side, &decided), "an edit is lost: {versions}");
                    overruled += 1;
                }
            }
        }
    }
    assert!(kept > 1000 && overruled > 100, "the edits are too tame: {kept}, {overruled}");
}
