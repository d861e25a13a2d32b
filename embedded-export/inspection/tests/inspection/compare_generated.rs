//! Comparisons of generated projects with their edited selves.

use std::collections::{BTreeMap, BTreeSet};

use pointwork_builder::Release;
use pointwork_compiler::compile;
use pointwork_image::{Content, Payload};
use pointwork_layout::*;
use pointwork_reports::Labels;
use pointwork_reports::compare::{Comparison, Topic, former_keys};
use pointwork_test_projects::{project, sound_projects};
use serde_json::Value;

use crate::support::*;

/// `POINTWORK_PROJECTS` asks for a longer run.
fn count() -> usize {
    std::env::var("POINTWORK_PROJECTS").map_or(6, |count| count.parse().unwrap())
}

/// One of the items, and another for each seed.
fn pick<T>(items: impl IntoIterator<Item = T>, seed: usize) -> Option<T> {
    let mut items = Vec::from_iter(items);
    (!items.is_empty()).then(|| items.swap_remove(seed * 7 % items.len()))
}

#[track_caller]
fn assert_one_change(old: &Project, new: &Project, edit: &str) -> Comparison {
    let comparison = compare(old, new);
    let text = comparison.lines().join("\n");
    assert_eq!(comparison.changes.len(), 1, "{edit} in {}:\n{text}", old.name);

    comparison
}

#[test]
fn no_project_differs_from_itself() {
    for (project, _) in sound_projects(0).take(count()) {
        assert_eq!(compare(&project, &project).lines(), ["There is no difference."]);
    }
}

#[test]
fn an_edit_that_moves_nothing_is_one_change_with_the_same_tables_and_curves() {
    for (seed, (old, _)) in sound_projects(100).take(count()).enumerate() {
        let track = pick(old.tracks.iter().filter(|track| track.length.mm() > 1000), seed).unwrap();
        let (mut object, mut node) =
            (pick(&old.objects, seed).unwrap().clone(), pick(&old.nodes, seed).unwrap().clone());
        (object.name, node.name) = ("Renamed".into(), "Renamed".into());
        let offset = Length::from_mm(track.length.mm() / 3 + 1);
        let edits = [
            ("split", edited(&old, |change| _ = change.split(&track.id, offset))),
            ("reverse", edited(&old, |change| change.reverse(&track.id))),
            ("rename an object", edited(&old, |change| change.replace(object))),
            ("rename a node", edited(&old, |change| change.replace(node))),
        ];
        for (edit, new) in &edits {
            // The other way round, a split is a join.
            for (old, new) in [(&old, new), (new, &old)] {
                let comparison = assert_one_change(old, new, edit);
                let consequences = comparison.changes[0].consequences.iter();
                let derived =
                    Vec::from_iter(consequences.filter(|found| found.topic != Topic::Problem));
                assert!(derived.is_empty(), "{edit} {} in {}: {derived:#?}", track.id, old.name);
                assert_eq!(comparison.alerts, []);
            }
        }
    }
}

#[test]
fn any_other_edit_is_one_change() {
    for (seed, (mut old, _)) in sound_projects(200).take(count()).enumerate() {
        // An edit may put a decision in doubt, which is rightly told as well.
        old.decisions = Decisions::default();
        let track = pick(old.tracks.iter().filter(|track| track.length.mm() > 1000), seed).unwrap();
        let third = Length::from_mm(track.length.mm() / 3);
        let mut object = pick(&old.objects, seed).unwrap().clone();
        object.offset = (object.offset - Length::from_mm(500)).abs();
        let gradient = RangeKind::Gradient(Gradient::whole(17));
        let mut edits = vec![
            ("move", edited(&old, |change| change.replace(object))),
            ("resize", edited(&old, |change| change.resize(&track.id, track.length + third))),
            (
                "gradient",
                edited(&old, |change| {
                    _ = change.set_range(&track.id, third..third + third, gradient)
                }),
            ),
            ("delete a track", edited(&old, |change| change.delete(&[track.id.clone()].into()))),
        ];
        if let Some(node) = pick(old.nodes.iter().filter(|node| node.kind.is_junction()), seed) {
            edits.push(("swap", edited(&old, |change| change.swap_sides(&node.id))));
            edits.push((
                "delete a junction",
                edited(&old, |change| change.delete(&[node.id.clone()].into())),
            ));
        }
        let line = old.schematic.line(track).unwrap();
        let toe = line.at(line.length() / 2.0).0.rounded();
        let tip = (Vector::from(toe) + Vector::new(13.0, 7.0)).rounded();
        edits.push(("turnout", edited(&old, |change| change.draw(&[toe, tip]))));
        for (edit, new) in edits.iter().filter(|(_, new)| *new != old) {
            assert_one_change(&old, new, edit);
        }
    }
}

/// Every variant is followed, though its index, its positions and the ids of its tracks change.
#[test]
fn new_track_takes_no_route_away_and_changes_no_length() {
    for (seed, (old, before)) in sound_projects(400).take(count()).enumerate() {
        let long_tracks =
            Vec::from_iter(old.tracks.iter().filter(|track| track.length.mm() > 1000));
        let spots = [seed, seed + 1].map(|nth| {
            let line = old.schematic.line(pick(&long_tracks, nth).unwrap()).unwrap();
            line.at(line.length() * 0.4).0.rounded()
        });
        let new = edited(&old, |change| {
            change.draw(&spots);
            change.reverse(&pick(&long_tracks, seed).unwrap().id);
            for node in old.nodes.iter().filter(|node| node.kind.is_junction()).step_by(2) {
                change.swap_sides(&node.id);
            }
        });
        let after = compile(&new);
        let keys = former_keys(&Labels::new(&old, &before), &Labels::new(&new, &after));
        // New track that meets a track end joins it, and the routes to that end are then gone.
        for route in before.all_routes().filter(|route| new.element(&route.end.id).is_some()) {
            let successor = keys.iter().find(|(_, former)| route.has_key(former));
            let successor =
                successor.and_then(|(key, _)| after.all_routes().find(|route| route.has_key(key)));
            assert_eq!(
                successor.map(|route| route.length),
                Some(route.length),
                "{} in {}",
                route.id(),
                old.name
            );
        }
    }
}

/// Unrelated projects use the same ids for other things, the worst case for following the rails.
#[test]
fn unrelated_projects_are_compared_whole() {
    for seed in 0..count() as u64 {
        let (old, new) = (project(500 + seed), project(501 + seed));
        let comparison = compare(&old, &new);
        let details = comparison.changes.iter().map(|change| change.details.len());
        assert_eq!(details.sum::<usize>(), comparison.elements.len());
        let is_told = |id: &Id| comparison.elements.iter().any(|detail| *detail.id == **id);
        let mut gone = old.objects.iter().filter(|object| new.objects.get(&object.id).is_none());
        assert!(gone.all(|object| is_told(&object.id)));
    }
}

/// The shaped telegrams in each balise group's image, by the group's id.
fn built_telegrams(project: &Project) -> Option<BTreeMap<Id, Vec<Vec<u8>>>> {
    let release = Release::build(project, &compile(project)).ok()?;
    let mut groups = BTreeMap::new();
    for (unit, image) in pointwork_compiler::units::all(project).into_iter().zip(&release.images) {
        if unit.kind == UnitKind::BaliseGroup {
            groups.insert(unit.serves?, telegrams_in(image.container().payload));
        }
    }
    Some(groups)
}

fn telegrams_in(payload: &[u8]) -> Vec<Vec<u8>> {
    let Ok((_, Content::Balises(group))) = Payload::open(payload) else { panic!("no group") };
    group.telegrams.iter().map(|telegram| telegram.shaped.to_vec()).collect()
}

#[test]
fn a_group_is_listed_exactly_if_the_telegrams_in_its_image_differ() {
    let has_groups = |(_, compilation): &(Project, pointwork_compiler::Compilation)| {
        !compilation.balises.is_empty()
    };
    let (mut listed, mut spared) = (0, 0);
    for (seed, (old, _)) in sound_projects(300).filter(has_groups).take(count()).enumerate() {
        let signals = old.objects.iter().filter(|object| object.route_direction().is_some());
        let mut signal = pick(signals, seed).unwrap().clone();
        signal.offset = (signal.offset - Length::from_whole_metres(3)).abs();
        let new = edited(&old, |change| change.replace(signal));
        let Some((before, after)) = built_telegrams(&old).zip(built_telegrams(&new)) else {
            continue;
        };
        let differing = Vec::from_iter(after.keys().filter(|&id| before[id] != after[id]).cloned());
        (listed, spared) = (listed + differing.len(), spared + after.len() - differing.len());
        assert_eq!(compare(&old, &new).site.balise_groups, Some(differing), "{}", old.name);
    }
    assert!(listed > 0 && spared > 0);
}

/// The JSON pointer of each value in a file, with its place in the schema.
fn leaves(value: &Value, pointer: String, field: String, found: &mut Vec<(String, String)>) {
    const BY_ID: [&str; 7] = [
        "/schematic/nodes",
        "/schematic/bends",
        "/geometry/coordinates",
        "/geometry/alignments",
        "/pinned_codes/type_1",
        "/pinned_codes/type_2_indications",
        "/pinned_codes/type_2_commands",
    ];
    match value {
        Value::Object(members) => {
            for (key, member) in members {
                let name = if BY_ID.contains(&&*field) { "*" } else { key };
                let key = key.replace('~', "~0").replace('/', "~1");
                leaves(member, format!("{pointer}/{key}"), format!("{field}/{name}"), found);
            }
        }
        Value::Array(items) => {
            for (place, item) in items.iter().enumerate() {
                leaves(item, format!("{pointer}/{place}"), format!("{field}/*"), found);
            }
        }
        _ => found.push((pointer, field)),
    }
}

/// Values to try in place of one, until the file can be read with it.
fn other_values(value: &Value, words: &BTreeSet<&str>) -> Vec<Value> {
    match value {
        Value::Bool(flag) => vec![(!flag).into()],
        Value::Number(number) => match number.as_i64() {
            Some(whole) => vec![(whole + 1).into(), (whole - 1).into()],
            None => vec![(number.as_f64().unwrap() + 1.0).into()],
        },
        Value::String(text) => {
            let others = words.iter().filter(|&word| word != text).map(|&word| word.into());
            [format!("{text}x").into()].into_iter().chain(others).collect()
        }
        _ => vec![1.into()],
    }
}

/// Whether a field counts only by its effect, which other tests cover.
fn is_bookkeeping(field: &str) -> bool {
    field.starts_with("/decisions") || field.contains("/anchors/") || field.contains("/retired/")
}

#[test]
fn no_stored_field_changes_in_silence() {
    let mut tried = BTreeSet::new();
    for old in (0..count() as u64).map(project) {
        let (file, mut fields) = (serde_json::to_value(&old).unwrap(), Vec::new());
        leaves(&file, String::new(), String::new(), &mut fields);
        let compilation = compile(&old);
        for (pointer, field) in fields.iter().filter(|(_, field)| !is_bookkeeping(field)) {
            if tried.contains(field) {
                continue;
            }
            let alike = fields.iter().filter(|(_, other)| other == field);
            let words = alike.filter_map(|(pointer, _)| file.pointer(pointer)?.as_str()).collect();
            let with_value = |value| {
                let mut file = file.clone();
                *file.pointer_mut(pointer).unwrap() = value;
                serde_json::from_value::<Project>(file).ok().filter(|new| *new != old)
            };
            let values = other_values(file.pointer(pointer).unwrap(), &words);
            let Some(new) = values.into_iter().find_map(with_value) else { continue };
            let comparison = compare_compiled(
                &Labels::new(&old, &compilation),
                &Labels::new(&new, &compile(&new)),
            );
            assert!(!comparison.changes.is_empty(), "{pointer} in {}", old.name);
            tried.insert(field.clone());
        }
    }
    assert!(tried.len() > 150, "{}", tried.len());
}
