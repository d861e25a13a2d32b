//! Whole comparisons, with the work on site that each kind of edit causes.

use insta::assert_snapshot;
use pointwork_compiler::compile;
use pointwork_layout::*;
use pointwork_test_projects::layout;
use serde_json::{Value, json};

use crate::support::*;

fn passing_loop() -> Project {
    Project::from_json(include_str!("../../../../examples/passing-loop.json")).unwrap()
}

fn level_1() -> Project {
    Project::from_json(include_str!("../../../../shared/reports/tests/cases/level1.json")).unwrap()
}

fn junction() -> Project {
    Project::from_json(include_str!("../../../../examples/junction.json")).unwrap()
}

fn with_number(project: &Project, group: &str, number: u16) -> Project {
    with_object(project, group, |object| {
        let ObjectKind::BaliseGroup(group) = &mut object.kind else { panic!("no group") };
        group.number = Some(number);
    })
}

fn comparison_text(old: &Project, new: &Project) -> String {
    compare(old, new).lines().join("\n")
}

fn ids(list: &Option<Vec<Id>>) -> Vec<&str> {
    list.as_ref().unwrap().iter().map(|id| &**id).collect()
}

fn metres(metres: i32) -> Length {
    Length::from_whole_metres(metres)
}

fn rewritten(project: &Project, edit: impl FnOnce(&mut Value)) -> Project {
    let mut file = serde_json::to_value(project).unwrap();
    edit(&mut file);
    serde_json::from_value(file).unwrap()
}

fn with_object(project: &Project, id: &str, edit: impl FnOnce(&mut Object)) -> Project {
    let mut object = project.objects.get(id).unwrap().clone();
    edit(&mut object);
    edited(project, |change| change.replace(object))
}

#[test]
fn a_project_does_not_differ_from_itself() {
    assert_eq!(compare(&passing_loop(), &passing_loop()).lines(), ["There is no difference."]);
}

#[test]
fn errors_withhold_the_all_clear() {
    let two_ways = "
        T1 W P1.toe 500: A> 100
        T2 P1.left P2.right 600
        T3 P1.right P2.left 600
        T4 P2.toe E 900: B> 400";
    let broken = layout(&two_ways.replace("T3 P1.right P2.left 600", ""));
    assert!(compare(&broken, &broken).verdict().contains("cannot be ruled out"));
    for (old, new) in [(&broken, &layout(two_ways)), (&layout(two_ways), &broken)] {
        let comparison = compare(old, new);
        assert_eq!((&comparison.site.units, &comparison.site.balise_groups), (&None, &None));
        assert!(comparison.lines()[1].contains("it is NOT KNOWN which units"));
        assert!(comparison.sheet().rows.iter().any(|row| row.cells[3].contains("NOT KNOWN")));
    }
}

#[test]
fn a_link_setting_is_one_change_that_reaches_both_ends() {
    let old = junction();
    let mut new = old.clone();
    new.settings.links.route_state.sender = 7;
    assert_snapshot!(comparison_text(&old, &new), @r"
    1 change. No route index changed. The route state link has changed. Reflash both ends together.

    On site
       flash    unit interlocking (interlocking): its tables differ
       flash    unit rbc (RBC): its tables differ

    1. the project, settings.links.route_state.sender: 1 -> 7
    ");
    let mut new = old.clone();
    new.settings.links.type_2.short_length = true;
    assert_snapshot!(comparison_text(&old, &new), @r"
    1 change. No route index changed. The Type II link has changed. Reflash both ends together.

    On site
       flash    unit ctc (CTC): its tables differ
       flash    unit interlocking (interlocking): its tables differ

    1. the project, settings.links.type_2.short_length: false -> true
    ");
}

#[test]
fn a_new_name_changes_no_cell() {
    let old = passing_loop();
    assert_snapshot!(comparison_text(&old, &with_object(&old, "N1", |signal| signal.name = "Exit 1".into())), @r"
    1 change. No route index changed.

    On site
       flash    unit interlocking (interlocking): its tables differ
       flash    unit onboard/freight (on-board unit): its tables differ
       flash    unit onboard/passenger (on-board unit): its tables differ

    1. main signal Exit 1, name: (none) -> Exit 1
    ");
    let new = rewritten(&old, |file| file["nodes"][1]["name"] = "W 1".into());
    let comparison = compare(&old, &new);
    let titles = Vec::from_iter(comparison.changes.iter().map(|change| &*change.title));
    assert_eq!(titles, ["points W 1, name: (none) -> W 1"]);
    assert_eq!(comparison.cells, []);
}

#[test]
fn swapped_sides_are_one_change_at_the_points() {
    let old = passing_loop();
    assert_snapshot!(comparison_text(&old, &edited(&old, |change| change.swap_sides("P1"))), @r"
    1 change. No route index changed, but the layout's fingerprint or its telegram did. Reflash both ends of every link together.

    On site
       flash    unit interlocking (interlocking): its tables differ
       flash    unit onboard/freight (on-board unit): its tables differ
       flash    unit onboard/passenger (on-board unit): its tables differ

    1. points P1: changed (left and right swapped)
       element  track 1, start: P1 right -> P1 left
       element  track 2, start: P1 left -> P1 right
       table    Routes: A/N1/1, Facing points: P1 right -> P1 left
       table    Routes: A/N2/1, Facing points: P1 left -> P1 right
       table    Routes: F/L1/1, Overlap: 200 m | P1 right | TS-P1 -> 200 m | P1 left | TS-P1
       table    Routes: L1/West/1, Trailing points: P1 right -> P1 left
       table    Routes: L2/West/1, Trailing points: P1 left -> P1 right
       table    Overlaps: F/L1/1, Locks: P1 right -> P1 left
       table    Flanks: A/N1/1 P1 right, Leg: left -> right
       table    Flanks: A/N2/1 P1 left, Leg: right -> left
       table    Flanks: L1/West/1 P1 right, Leg: left -> right
       table    Flanks: L2/West/1 P1 left, Leg: right -> left
    ");
}

#[test]
fn the_drawing_alone_needs_no_work_on_site() {
    let old = passing_loop();
    let new = rewritten(&old, |file| file["schematic"]["nodes"]["West"][0] = (-40).into());
    assert_snapshot!(comparison_text(&old, &new), @r"
    1 change. No route index changed.
    No unit must be flashed, and no balise group programmed.

    1. the drawing: changed (at West)
    ");
}

#[test]
fn each_consequence_is_beneath_the_change_that_caused_it() {
    let old = passing_loop();
    let new = rewritten(&old, |file| {
        file["trains"][0]["v_max_kmh"] = 80.into();
        file["trains"][1]["v_max_kmh"] = 90.into();
    });
    let comparison = compare(&old, &new);
    for (change, train) in comparison.changes.iter().zip(["freight", "passenger"]) {
        assert!(change.title.contains(train) && !change.consequences.is_empty());
        assert!(
            change.consequences.iter().all(|found| found.difference.subject.starts_with(train))
        );
    }
    assert_eq!(ids(&comparison.site.units), ["onboard/freight", "onboard/passenger"]);

    // The national values bear on the same curves, so neither change can claim them.
    let mut new = new;
    new.national.m_nvebcl = 5;
    let comparison = compare(&old, &new);
    assert!(comparison.changes.iter().all(|change| change.consequences.is_empty()));
    assert_eq!(comparison.shared_consequences.len(), comparison.curves.len());
}

#[test]
fn a_moved_group_reprograms_the_groups_that_link_to_it() {
    let old = level_1();
    let new = with_object(&old, "bgN1", |group| group.offset = metres(740));
    assert_eq!(ids(&compare(&old, &new).site.balise_groups), ["bgA", "bgF", "bgN1"]);
}

#[test]
fn a_group_that_loses_its_number_to_another_is_a_change_of_its_own() {
    let old = level_1();
    let compilation = compile(&old);
    let of_a = compilation.balises.iter().find(|group| &*old.objects[group.object].id == "bgA");
    assert_snapshot!(comparison_text(&old, &with_number(&old, "bgF", of_a.unwrap().number)), @r"
    2 changes. No route index changed.

    On site
       flash    unit onboard/freight (on-board unit): its tables differ
       flash    unit onboard/passenger (on-board unit): its tables differ
       program  balise group bgA: its NID_BG was 7819, and is now 7820
       program  balise group bgF: its NID_BG was 10663, and is now 7819
       program  balise group bgL1: its telegrams differ
       program  balise group bgL2: its telegrams differ
       program  balise group bgN1: its telegrams differ
       program  balise group bgN2: its telegrams differ

    1. balise group bgA, NID_BG: 7819 (derived) -> 7820 (derived)

    2. balise group bgF, NID_BG: 10663 (derived) -> 7819 (stated)
    ");
}

#[test]
fn pinning_is_one_change_with_no_work_on_site() {
    let old = level_1();
    let pins = pointwork_compiler::codes::pin_numbers(&old, &compile(&old)).unwrap();
    let comparison = compare(&old, &edited(&old, |change| _ = change.apply(pins)));
    assert_eq!((comparison.changes.len(), comparison.site.tasks), (1, Some(vec![])));
}

#[test]
fn units_and_groups_that_come_or_go_are_named() {
    let old = level_1();
    let mut new = edited(&old, |change| change.delete(&["bgA".into()].into()));
    new.units.push(Unit::new("rbc", UnitKind::Rbc, None));
    let (onward, back) = (compare(&old, &new).site, compare(&new, &old).site);
    assert_eq!(ids(&onward.removed_balise_groups), ["bgA"]);
    assert_eq!(ids(&onward.removed_units), ["balise/bgA"]);
    assert_eq!(ids(&back.removed_units), ["rbc"]);
    assert!(ids(&onward.units).contains(&"rbc") && ids(&back.balise_groups).contains(&"bgA"));
}

#[test]
fn a_flash_address_for_an_implied_unit_is_one_change() {
    let old = passing_loop();
    let unit = json!({"id": "interlocking", "kind": "interlocking", "flash_address": "0x00100000"});
    assert_snapshot!(comparison_text(&old, &rewritten(&old, |file| file["units"] = json!([unit]))), @r"
    1 change. No route index changed.

    On site
       flash    unit interlocking (interlocking): its flash address or slot differs

    1. unit interlocking, flash_address: (none) -> 0x00100000
    ");
}

#[test]
fn waiving_many_warnings_at_once_is_one_change() {
    let old = layout("T1 W P1.toe 1000: A> 100, B> 950\n T2 P1.left E1 600\n T3 P1.right E2 600");
    let mut warnings = compile(&old).diagnostics;
    warnings.retain(|warning| warning.code == Code::GradientAssumed);
    assert!(warnings.len() > 1);
    let new = edited(&old, |change| change.waive(&warnings, Some("The yard is level")));
    assert_snapshot!(comparison_text(&old, &new), @r"
    1 change. No route index changed.
    No unit must be flashed, and no balise group programmed.

    1. waiver of gradient-assumed at T1, waiver of gradient-assumed at T2, waiver of gradient-assumed at T3: added
       element  waiver of gradient-assumed at T1, reason: (none) -> The yard is level
       element  waiver of gradient-assumed at T2, reason: (none) -> The yard is level
       element  waiver of gradient-assumed at T3, reason: (none) -> The yard is level
       problem  warning gradient-assumed: removed (Track T1 has no gradient over 1000 m, and is taken as level there.)
       problem  warning gradient-assumed: removed (Track T2 has no gradient over 600 m, and is taken as level there.)
       problem  warning gradient-assumed: removed (Track T3 has no gradient over 600 m, and is taken as level there.)
    ");
}
