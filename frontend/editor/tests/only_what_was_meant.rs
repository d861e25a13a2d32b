//! Drags, new lengths, the clipboard, choices and additions change what was meant, and tell of the
//! rest.

use std::collections::BTreeSet;

use pointwork_compiler::compile;
use pointwork_drawing::Scene;
use pointwork_editor::document::Document;
use pointwork_editor::forms::{self, SetAside};
use pointwork_editor::resize::resize;
use pointwork_editor::table::ElementTable;
use pointwork_editor::tools::{Context, Pointer, Tool, nudge};
use pointwork_editor::{adding, clipboard, fields, samples};
use pointwork_layout::lab::Script;
use pointwork_layout::{
    Alignment, Code, Direction, Edit, End, Id, Identified, Length, MapPoint, Names, Object,
    ObjectKind, Plan, Project, RangeKind, RouteKey, Side, Unit, UnitKind, Vector,
};

fn metres(metres: i32) -> Length {
    Length::from_whole_metres(metres)
}

fn ids(ids: &[&str]) -> BTreeSet<Id> {
    ids.iter().map(|&id| id.into()).collect()
}

/// T1 runs from West at (0, 80) to P1 at (320, 80), and is 1,600 m long. T3 is the loop, at y = 0.
fn passing_loop() -> Document {
    Document::new(samples::project(1))
}

/// A line from (0, 0) to (800, 0), with a siding from (200, 0) to an open end at (600, 80).
fn siding() -> Document {
    let mut document = Document::new(Project::default());
    document.change(|change| change.draw(&[[0, 0].into(), [800, 0].into()]));
    document.change(|change| change.draw(&[[200, 0].into(), [280, 80].into(), [600, 80].into()]));
    document
}

fn end_of_siding(document: &Document) -> Id {
    let mut nodes = document.project().schematic.nodes.iter();
    nodes.find(|(_, spot)| spot.x == 600).unwrap().0.clone()
}

fn enter(document: &mut Document, id: &str, title: &str, text: &str) {
    let category = document.project().element(id).unwrap().category();
    let field = fields::of(category).iter().find(|field| field.title == title).unwrap();
    document.try_change(|change| field.enter(change, id, text)).unwrap();
}

/// Presses at the first point and releases at the last, as the portal does. Returns the notice.
fn gesture(
    document: &mut Document,
    tool: Tool,
    hit: Option<&str>,
    points: &[(f64, f64)],
) -> String {
    let from = Vector::new(points[0].0, points[0].1);
    let mut pointer = Pointer { press: Some((from, hit.map(Id::from))), ..Pointer::default() };
    let mut remarks = Vec::new();
    for (step, &(x, y)) in points.iter().enumerate() {
        let (project, selection) = (document.project(), &BTreeSet::new());
        pointer.move_to(Vector::new(x, y), 1.0, project);
        let (scene, flip) = (&Scene::new(project), Vector::new(1.0, 1.0));
        let intent = Context { project, scene, selection, zoom: 1.0, flip }.intent(&tool, &pointer);
        if step + 1 < points.len() {
            document.try_out(|change| Ok::<_, ()>(intent.carry_out(change))).unwrap();
        } else {
            remarks = document.change(|change| intent.carry_out(change)).1;
        }
    }
    remarks.join(" ")
}

fn place(document: &Document, id: &str) -> String {
    let object = document.project().objects.get(id).unwrap();
    format!("{} {:#}", object.track, object.offset)
}

fn span(document: &Document, id: &str) -> String {
    let range = document.project().ranges.get(id).unwrap();
    format!("{:#}..{:#}", range.from, range.to)
}

#[test]
fn an_object_goes_as_far_as_the_pointer_wherever_it_is_taken() {
    for (points, expected) in [
        (&[(200.0, 100.0), (205.0, 100.0)][..], "T1 1325.25"),
        (&[(200.0, 100.0), (150.0, 100.0), (170.0, 100.0), (190.0, 100.0)], "T1 1250.25"),
        (&[(200.0, 100.0), (200.0, 105.0)], "T1 1300.25"),
        (&[(200.0, 100.0), (600.0, 100.0), (200.0, 100.0)], "T1 1300.25"),
        (&[(200.0, 100.0), (579.95, 100.0)], "T2 450"),
    ] {
        let mut document = passing_loop();
        enter(&mut document, "A", "Offset", "1300.25");
        gesture(&mut document, Tool::Select, Some("A"), points);
        assert_eq!(place(&document, "A"), expected, "{points:?}");
    }
}

#[test]
fn a_slip_beside_points_leaves_an_object_on_its_track() {
    let mut document = passing_loop();
    enter(&mut document, "L1", "Offset", "5");
    gesture(&mut document, Tool::Select, Some("L1"), &[(330.0, 60.0), (330.0, 54.0)]);
    assert_eq!(place(&document, "L1"), "T2 5");
}

#[test]
fn a_slip_on_points_leaves_the_drawing_as_it_is() {
    let mut document = passing_loop();
    document.change(|change| {
        change.apply(Edit::Bend("T3".into(), Some(vec![[350, 0].into(), [900, 10].into()])))
    });
    let before = document.project().clone();
    gesture(&mut document, Tool::Select, Some("P1"), &[(320.0, 80.0), (325.0, 80.0)]);
    assert_eq!(*document.project(), before);
}

#[test]
fn a_track_end_cannot_be_left_on_a_track_that_it_does_not_join() {
    let mut document = siding();
    let (before, end) = (document.project().clone(), end_of_siding(&document));
    let notice = gesture(&mut document, Tool::Select, Some(&end), &[(600.0, 80.0), (600.0, 0.0)]);
    assert!(
        notice.starts_with(&format!("Nothing was moved: {end} would lie on track T2")),
        "{notice}"
    );
    assert_eq!(*document.project(), before);

    for _ in 0..4 {
        document.change(|change| nudge(change, &ids(&[&end]), Vector::new(0.0, -1.0)));
    }
    assert_eq!(document.project().schematic.nodes[&end], [600, -20].into());
}

#[test]
fn a_track_that_comes_to_hide_another_is_told_of() {
    let mut document = passing_loop();
    let notice = gesture(&mut document, Tool::Select, Some("P2"), &[(960.0, 80.0), (1400.0, 80.0)]);
    assert!(notice.ends_with("but is not joined to it there."), "{notice}");
    document.undo();
    assert_eq!(
        gesture(&mut document, Tool::Select, Some("P2"), &[(960.0, 80.0), (1000.0, 80.0)]),
        ""
    );
}

#[test]
fn a_derailer_protects_the_running_line_from_either_side() {
    for is_reversed in [false, true] {
        for (y, side) in [(92.0, Side::Right), (68.0, Side::Left)] {
            let mut document = siding();
            let mut expected = ObjectKind::derailer(Some(Direction::Backward), Some(side));
            if is_reversed {
                document.change(|change| change.reverse("T3"));
                expected = expected.reversed();
            }
            let notice = gesture(&mut document, Tool::Derailer, None, &[(560.0, y)]);
            assert_eq!(notice, "Dr1 derails vehicles that run toward P1.");
            assert_eq!(document.project().objects[0].kind, expected);
        }
    }
    for (x, points) in [(440.0, "P1"), (840.0, "P2")] {
        let notice = gesture(&mut passing_loop(), Tool::Derailer, None, &[(x, 12.0)]);
        assert_eq!(notice, format!("Dr1 derails vehicles that run toward {points}."));
    }
}

/// T1 with a detector at each end, and heights.
fn furnished() -> Document {
    let mut document = passing_loop();
    document.change(|change| {
        change.insert(Object::new("first", "T1", metres(0), ObjectKind::Detector));
        change.insert(Object::new("last", "T1", metres(1600), ObjectKind::Detector));
        let heights = [0, 700, 1600].map(|offset| (metres(offset), metres(50)));
        change.set_alignment(&"T1".into(), Alignment::new(None, heights.into()));
    });
    document
}

fn height_offsets(document: &Document) -> Vec<f64> {
    let heights = &document.project().geometry.alignments["T1"].heights;
    heights.iter().map(|(offset, _)| offset.metres()).collect()
}

#[test]
fn what_reaches_the_moving_end_follows_it() {
    let mut document = furnished();
    let (_, remarks) =
        document.change(|change| resize(change, &"T1".into(), metres(2000), End::Start));
    assert_eq!(
        ["R1", "R2", "R3"].map(|id| span(&document, id)),
        ["0..700", "700..2000", "0..2000"]
    );
    assert_eq!(
        ["first", "A", "last"].map(|id| place(&document, id)),
        ["T1 0", "T1 1300", "T1 2000"]
    );
    assert_eq!(height_offsets(&document), [0.0, 700.0, 2000.0]);
    assert_eq!(
        remarks,
        [
            "Followed the end at P1: last, gradient R2, kilometrage R3 (km 10.000 to 12.000), the heights."
        ]
    );
}

#[test]
fn with_the_end_fixed_everything_keeps_its_distance_from_there() {
    let mut document = furnished();
    let (_, remarks) =
        document.change(|change| resize(change, &"T1".into(), metres(2000), End::End));
    assert_eq!(
        ["R1", "R2", "R3"].map(|id| span(&document, id)),
        ["0..1100", "1100..2000", "0..2000"]
    );
    assert_eq!(
        ["first", "A", "last"].map(|id| place(&document, id)),
        ["T1 0", "T1 1700", "T1 2000"]
    );
    assert_eq!(height_offsets(&document), [0.0, 1100.0, 2000.0]);
    assert_eq!(
        remarks,
        [
            "Followed the end at West: first, gradient R1, kilometrage R3 (km 9.600 to 11.600), the heights.",
            "At new offsets, as far from P1 as before: A, D1, a, last, gradient R2."
        ]
    );
}

#[test]
fn a_shorter_track_names_what_no_longer_fits_and_still_saves() {
    for (fixed, beyond) in [(End::Start, "D5, N2"), (End::End, "D6, L2")] {
        let mut document = passing_loop();
        let (_, remarks) =
            document.change(|change| resize(change, &"T3".into(), metres(700), fixed));
        assert_eq!(["R6", "R7"].map(|id| span(&document, id)), ["0..700"; 2]);
        assert_eq!(remarks.last(), Some(&format!("Now beyond the end of 2: {beyond}.")));
        assert_eq!(Project::from_json(&document.project().to_json()).unwrap(), *document.project());
    }
}

#[test]
fn a_length_from_a_table_is_followed_too() {
    let mut document = passing_loop();
    let cells = "Id\tLength\nT3\t1200";
    document.try_change(|change| ElementTable::Tracks.paste(change, cells, &[], 0)).unwrap();
    assert_eq!(span(&document, "R7"), "0..1200");
}

/// The passing loop with names, a balise number, an alignment and a forbidden route.
fn surveyed() -> Document {
    let mut document = passing_loop();
    enter(&mut document, "P1", "Name", "W 1");
    enter(&mut document, "N1", "Name", "Exit");
    document.change(|change| {
        change.insert(Object::new("bg", "T1", metres(5), ObjectKind::balise_group(None, Some(2))));
        let line = [0, 1600].map(|east| MapPoint(metres(east), metres(0)));
        change.set_plan(&"T1".into(), Some(Plan::Polyline(line.into())));
        change
            .forbid(&RouteKey { start: "A".into(), end: "N2".into(), positions: "L".into() }, true);
    });
    enter(&mut document, "bg", "NID_BG", "77");
    document
}

const ALL_TRACKS: [&str; 4] = ["T1", "T2", "T3", "T4"];

fn through_clipboard(document: &Document, tracks: &[&str]) -> Project {
    Project::from_json(&document.project().clip(&ids(tracks)).to_json()).unwrap()
}

#[test]
fn what_is_cut_and_pasted_comes_back_as_it_was() {
    let mut document = surveyed();
    let (before, part) = (document.project().clone(), through_clipboard(&document, &ALL_TRACKS));
    document.change(|change| clipboard::cut(change, &ids(&ALL_TRACKS)));
    assert!(document.project().tracks.is_empty());
    let (_, remarks) = document.change(|change| clipboard::paste(change, &part, Vector::default()));
    assert_eq!(remarks, [""; 0]);
    assert_eq!(document.project().to_json(), before.to_json());
}

#[test]
fn a_copy_beside_its_original_tells_what_it_could_not_keep() {
    let mut document = surveyed();
    let part = through_clipboard(&document, &ALL_TRACKS);
    let (pasted, remarks) =
        document.change(|change| clipboard::paste(change, &part, Vector::new(0.0, 400.0)));
    let labels = Vec::from_iter(pasted.iter().map(|id| document.project().label(id)));
    for label in ["W 1 (2)", "Exit (2)", "1 (2)", "Platform 1"] {
        assert!(labels.contains(&label), "{label} in {labels:?}");
    }
    assert!(remarks[0].contains("Exit is Exit (2)"), "{remarks:?}");
    assert_eq!(
        remarks[1..],
        [
            "These get a new NID_BG, since theirs is in use: B1.",
            "The copy has no place on the map yet.",
            "Forbidden routes, chosen overlaps, overrides, waivers, import notes and units that were not copied: 1."
        ]
    );
    let compilation = compile(document.project());
    assert_eq!(compilation.routes.len(), 2 * compile(surveyed().project()).routes.len());
    assert!(
        compilation
            .diagnostics
            .iter()
            .all(|found| !found.is_error() && found.code != Code::NameShared)
    );
}

#[test]
fn a_paste_into_another_project_keeps_names_whose_ids_are_taken() {
    let (part, mut document) = (through_clipboard(&surveyed(), &ALL_TRACKS), siding());
    let (pasted, _) =
        document.change(|change| clipboard::paste(change, &part, Vector::new(800.0, -80.0)));
    let labels = Vec::from_iter(pasted.iter().map(|id| document.project().label(id)));
    for label in ["W 1", "Exit", "1", "2", "A", "East"] {
        assert!(labels.contains(&label), "{label} in {labels:?}");
    }
    // The open end West has landed on the end of the line.
    assert_eq!(document.project().tracks.len(), 6);
    assert!(compile(document.project()).diagnostics.iter().all(|found| !found.is_error()));
}

#[test]
fn a_cut_takes_nothing_that_the_clipboard_lacks_without_a_word() {
    let mut document = surveyed();
    let (_, remarks) = document.change(|change| clipboard::cut(change, &ids(&["T3", "A"])));
    assert!(document.project().objects.get("A").is_some());
    assert!(remarks.last().unwrap().ends_with("were cut: points W 1, points P2."), "{remarks:?}");
}

fn choose(document: &mut Document, id: &str, list: &str, text: &str) -> String {
    let category = document.project().element(id).unwrap().category();
    let field = fields::of(category).iter().find(|field| field.title == list).unwrap();
    document
        .choose(field.property, &ids(&[id]), &|change| field.enter(change, id, text))
        .unwrap()
        .join(" ")
}

#[test]
fn stepping_through_any_list_and_back_changes_nothing() {
    let mut document = surveyed();
    enter(&mut document, "F", "Danger point", "50");
    let before = document.project().clone();
    for id in ["F", "bg", "R2", "R3", "R7", "R11", "P1", "West", "T1"] {
        let element = before.element(id).unwrap();
        for field in fields::of(element.category()).iter().filter(|field| !field.choices.is_empty())
        {
            let Some(first) = field.value(&before, &element) else { continue };
            for choice in field.choices.iter().copied().chain([&*first]) {
                // A signal, for one, refuses “both” as its direction.
                let _ = document
                    .choose(field.property, &ids(&[id]), &|change| field.enter(change, id, choice));
            }
            assert_eq!(document.project().element(id), before.element(id), "{}", field.title);
        }
    }
    assert_eq!(document.project().decisions, before.decisions);
}

#[test]
fn a_new_kind_tells_what_it_loses_and_what_it_assumes() {
    let mut document = passing_loop();
    assert_eq!(choose(&mut document, "F", "Kind", "detector"), "F has lost direction backward.");
    assert_eq!(choose(&mut document, "F", "Kind", "shunting signal"), "");
    assert_eq!(choose(&mut document, "D1", "Kind", "main signal"), "D1 now has direction forward.");
    assert_eq!(
        choose(&mut document, "R2", "Kind", "speed"),
        "R2 has lost gradient -4 ‰, R2 now has speed 40 km/h, R2 now has direction both."
    );
    document.undo();
    assert!(matches!(document.project().ranges.get("R2").unwrap().kind, RangeKind::Gradient(_)));
}

#[test]
fn a_train_and_a_unit_get_their_values_back_with_their_former_choice() {
    let key = |keys: &'static [forms::FormField], title| {
        keys.iter().find(|key| key.title == title).unwrap()
    };
    let (model, set_aside) = (key(forms::TRAIN, "Model"), &mut SetAside::default());
    let gamma = samples::project(1).trains[0].clone();
    let (lambda, remark) = model.enter_keeping(&gamma, "lambda", "one", set_aside).unwrap();
    assert!(remark.unwrap().contains("Emergency brake, Kdry, Kwet, Service brake"));
    let lambda = key(forms::LAMBDA, "Lambda").enter(&lambda, "90").unwrap();
    assert!(
        model.enter_keeping(&lambda, "gamma", "other", set_aside).unwrap().0.kwet_rst.is_empty()
    );
    assert_eq!(model.enter_keeping(&lambda, "gamma", "one", set_aside).unwrap().0, gamma);
    assert_eq!(model.enter_keeping(&gamma, "lambda", "one", set_aside).unwrap().0, lambda);

    let onboard = Unit::new("u", UnitKind::Onboard, Some("freight".into()));
    let stepped = ["balise_group", "rbc", "onboard"].iter().fold(onboard.clone(), |unit, kind| {
        key(forms::UNIT, "Kind").enter_keeping(&unit, kind, "u", set_aside).unwrap().0
    });
    assert_eq!(stepped, onboard);
}

#[test]
fn a_new_train_or_scenario_replaces_none() {
    let mut document = passing_loop();
    let first = document.project().trains[0].clone();
    let (id, remarks) = document.change(|change| adding::add_train(change, first.clone()));
    assert_eq!(document.project().trains.get("freight"), Some(&first));
    assert_eq!(document.project().trains.get(&id).unwrap().label(), "Sample freight train (2)");
    assert!(remarks[0].starts_with("Added the train as “Sample freight train (2)”"));

    for until_ms in [1, 2, 1, 3] {
        let mut script = Script::default();
        (script.name, script.until_ms) = ("Run".into(), until_ms);
        document.change(|change| adding::add_scenario(change, script));
    }
    let scripts =
        document.project().scenarios.iter().map(|script| (&*script.name, script.until_ms));
    assert_eq!(Vec::from_iter(scripts), [("Run", 1), ("Run (2)", 2), ("Run (3)", 3)]);
}

#[test]
fn pasted_numbers_are_read_by_the_mark_that_the_cells_show() {
    let offset = |cells: &str| {
        let (mut document, rows) = (passing_loop(), [Id::from("A"), Id::from("a")]);
        let column =
            ElementTable::Signals.columns().iter().position(|field| field.title == "Offset");
        document.try_change(|change| {
            ElementTable::Signals.paste(change, cells, &rows, column.unwrap())
        })?;
        Ok::<_, String>(place(&document, "A"))
    };
    for (cells, expected) in [
        ("Name\tOffset (m)\nA\t1.050\na\t412,5", "T1 1050"),
        ("Name\tOffset (m)\nA\t1,050\na\t412.5", "T1 1050"),
        ("Name\tOffset (m)\nA\t1,050\na\t1.390,5", "T1 1.05"),
        ("1.050\n412,5", "T1 1050"),
        ("1.050\n412.5", "T1 1.05"),
        ("1,050 km", "T1 1050"),
    ] {
        assert_eq!(offset(cells).as_deref(), Ok(expected), "{cells}");
    }
    for cells in ["1.050", "1.050\n300", "Name\tOffset\nA\t1.050\na\t1,5\nF\t2.5"] {
        assert!(offset(cells).unwrap_err().contains("“1.050” could set off thousands"), "{cells}");
    }
}

#[test]
fn a_copied_table_leaves_no_doubt_about_its_decimals() {
    let (mut source, mut target) = (passing_loop(), passing_loop());
    enter(&mut source, "A", "Offset", "691.759");
    let cells = ElementTable::Signals.copy(source.project(), &["A".into()]);
    target.try_change(|change| ElementTable::Signals.paste(change, &cells, &[], 0)).unwrap();
    assert_eq!(place(&target, "A"), "T1 691.759");
}

#[test]
fn a_name_that_is_the_id_of_another_element_is_told_apart_and_warned_of() {
    let mut document = passing_loop();
    for (id, name) in [("N2", "N1"), ("L1", "P1"), ("L2", "N2")] {
        enter(&mut document, id, "Name", name);
    }
    let (project, names) = (document.project(), Names::new(document.project()));
    let shown = ["N1", "N2", "L1", "L2", "P1"].map(Id::from);
    assert_eq!(
        shown.each_ref().map(|id| names.by_id(project, id)),
        ["N1", "N1 N2", "P1 L1", "N2 L2", "P1"]
    );
    assert_eq!(
        shown.each_ref().map(|id| names.short_by_id(project, id)),
        ["N1", "N2", "L1", "L2", "P1"]
    );
    let warnings =
        compile(project).diagnostics.into_iter().filter(|found| found.code == Code::NameShared);
    assert_eq!(
        BTreeSet::from_iter(warnings.map(|warning| warning.message)),
        [
            "“N1” is the name of several elements: main signal N1, main signal N2.",
            "“P1” is the name of several elements: main signal L1, points P1."
        ]
        .map(String::from)
        .into()
    );
}
