//! Typed values, pasted cells, the strip, quick fixes and the history.

use pointwork_compiler::{
    Graph, Route, compile, national_field_faults, scenario_field_fault, train_field_faults,
};
use pointwork_editor::document::Document;
use pointwork_editor::strip::{Lane, Path};
use pointwork_editor::table::{ElementTable, sheet_for_screen};
use pointwork_editor::{autosave, entry, fields, forms, samples};
use pointwork_layout::{
    Change, Id, Length, National, Object, ObjectKind, Project, Scenario, Unit, UnitKind,
};
use pointwork_reports::{Labels, ReportTable};
use pointwork_test_projects::{project, throat};

fn form_field(title: &str) -> &'static forms::FormField {
    let forms = [forms::TRAIN, forms::NATIONAL, forms::SCENARIO, forms::UNIT];
    forms.into_iter().flatten().find(|field| field.title == title).unwrap()
}

fn metres(metres: i32) -> Length {
    Length::from_whole_metres(metres)
}

#[test]
fn quantities_are_read_as_people_type_them() {
    let lengths = [
        ("1,5", "1.5"),
        ("1.5 km", "1500"),
        (" 1 234,5m", "1234.5"),
        ("1,234.5", "1234.5"),
        ("1.234.567", "1234567"),
        ("0,125 KM", "125"),
    ];
    for (typed, meant) in lengths {
        assert_eq!(entry::length(typed).map(|length| format!("{length:#}")).as_deref(), Ok(meant));
    }
    assert_eq!(entry::speed(" 80 km/h ").unwrap().to_string(), "80 km/h");
    assert_eq!(entry::speed("50 mph").unwrap().to_string(), "80.467 km/h");
    for typed in ["−5", "-0,5 %", "-1:200", "-1 in 200"] {
        assert_eq!(entry::gradient(typed).unwrap().to_string(), "-5 ‰");
    }
    for typed in ["12+345", "12,345", "km 12.345", "12345 m"] {
        assert_eq!(entry::kilometrage(typed), Ok(metres(12_345)));
    }
}

#[test]
fn doubtful_quantities_are_refused_with_a_reason() {
    for (typed, reason) in [
        ("1,500", "“1,500” could mean 1500 or 1.500. Type one of those."),
        ("12 5", "“12 5” is not a number."),
        ("NaN", "“NaN” is not a number."),
        ("3 ft", "“ft” is not a unit here. Use m, km, cm, mm."),
        ("-3", "A length cannot be negative."),
        ("", "Enter a number."),
    ] {
        assert_eq!(entry::length(typed), Err(reason.into()));
    }
    assert!(entry::speed("0").is_err() && entry::gradient("1:0").is_err());
}

#[test]
fn every_table_pastes_back_into_itself_unchanged() {
    let mut document = Document::new(samples::project(0));
    let name = &fields::of(pointwork_layout::Category::Object)[1];
    document.change(|change| name.enter(change, "A", "=1+\"A\"\tB")).0.unwrap();
    document
        .change(|change| change.insert(Object::new("-D", "T1", metres(1), ObjectKind::Detector)));
    let before = document.project().clone();
    for (table, _) in ElementTable::ALL {
        let rows = table.rows(&before, "", (0, false));
        let cells = table.copy(&before, &rows);
        assert_eq!(cells.contains("\"'=1+"), table == ElementTable::Signals);
        assert_eq!(document.change(|change| table.paste(change, &cells, &[], 0)).0, Ok(rows.len()));
    }
    assert_eq!(*document.project(), before);
}

#[test]
fn a_paste_is_all_or_nothing_and_guesses_nothing() {
    let mut document = Document::new(samples::project(1));
    let mut paste = |cells: &str| {
        document
            .try_change(|change| ElementTable::Ranges.paste(change, cells, &[], 0))
            .map(|done| done.0)
    };
    let titles = "Speeds, 2026\n\nKIND\tTrack\tfrom\tTo [m]\tSpeed\n";
    assert_eq!(
        paste(&format!("{titles}speed\tT1\t0\t5\t50\nspeed\tT1\t5\t9\t")),
        Err("Row 5: A new element needs its Speed.".into())
    );
    assert_eq!(
        paste("Track\tKind\tFrom (km)"),
        Err("This table has no column “From (km)”.".into())
    );
    assert_eq!(
        paste("Id\tSpeed\tSpeed (km/h)\nR7\t80\t40"),
        Err("The column “Speed” is there twice.".into())
    );
    assert_eq!(
        paste("Kind\tTrack\tFrom\tTo\tStarts at\nkilometrage\tT3\t0\t5\t12"),
        Err("Row 2: A new element needs its Direction.".into())
    );
    assert_eq!(paste(&format!("{titles}\t\t\t\t\nSpeed\t1\t0\t0,5 km\t50")), Ok(1));
    assert_eq!(document.project().ranges.len(), samples::project(1).ranges.len() + 1);
    assert!(document.project().to_json().contains(
        r#""track": "T2", "from_mm": 0, "to_mm": 500000, "kind": {"speed": {"kmh": 50}}"#
    ));
}

#[test]
fn an_empty_cell_in_a_pasted_column_keeps_its_row() {
    let column = ElementTable::Signals
        .columns()
        .iter()
        .position(|field| field.title == "Danger point")
        .unwrap();
    let rows = ["A", "F", "L1", "L2"].map(Id::from);
    for cells in ["\n50\n\n200\n", "\r\n50\r\n\r\n200\r\n"] {
        let mut project = samples::project(1);
        assert_eq!(
            ElementTable::Signals.paste(&mut Change::new(&mut project), cells, &rows, column),
            Ok(4)
        );
        let field = ElementTable::Signals.columns()[column];
        let value = |id: &Id| field.value(&project, &project.element(id).unwrap()).unwrap();
        assert_eq!(rows.each_ref().map(value), ["", "50", "", "200"]);
    }
}

#[test]
fn a_form_knows_the_units_of_its_fields() {
    let unit = Unit::new("u", UnitKind::Rbc, None);
    let rates = form_field("Error rates");
    assert_eq!(rates.show(&rates.enter(&unit, "2000 FIT; 500").unwrap()), "2000; 500");
}

#[test]
fn a_form_refuses_a_faulty_national_value_under_its_title() {
    let refusal = |title, text| {
        let edited = form_field(title).enter(&National::default(), text).unwrap();
        form_field(title).refuse_if_faulty(national_field_faults(&edited)).unwrap_err()
    };
    assert_eq!(
        refusal("A_NVP12", "1"),
        "A_NVP12 must be given, and below a_nvp23, for Kv_a and Kv_b to differ."
    );
    assert_eq!(
        refusal("A_NVMAXREDADH2", "4"),
        "A_NVMAXREDADH2 is 4 m/s²; it must be above zero and at most 3 m/s²."
    );
    assert_eq!(
        refusal("Kv, freight", "0: 1; 80: 3"),
        "Kv, freight from 80 km/h is 3; it must be above 0 and at most 2.54."
    );
}

#[test]
fn a_fault_belongs_to_its_field_whatever_the_train_is_called() {
    let named = form_field("Name").enter(&samples::trains()[0], "Test: v_max_kmh raised").unwrap();
    let faults = train_field_faults(&form_field("Length").enter(&named, "0").unwrap());
    assert_eq!(form_field("Top speed").refuse_if_faulty(faults.clone()), Ok(()));
    assert_eq!(
        form_field("Length").refuse_if_faulty(faults).unwrap_err(),
        "Length is 0 m; it must be above zero and at most 4095 m."
    );
}

#[test]
fn a_form_refuses_a_faulty_target() {
    let scenario: Scenario = serde_json::from_value(serde_json::json!({
        "train": samples::trains()[0],
        "target": {"type": "eoa_svl", "location_m": 1000},
    }))
    .unwrap();
    let field = form_field("Supervised to");
    let fault = scenario_field_fault(&field.enter(&scenario, "900").unwrap());
    assert_eq!(
        field.refuse_if_faulty(fault).unwrap_err(),
        "Supervised to must not lie in rear of the end of authority."
    );
}

#[test]
fn the_strip_reads_and_writes_in_the_direction_of_its_path() {
    let mut project = samples::project(1);
    let path = |project: &Project, start, end| {
        let graph = Graph::new(project);
        Path::of_route(project, &graph, &Route::find(&graph, start, end, 1).unwrap())
    };
    let westward = path(&project, "F", "L1");
    let mut change = Change::new(&mut project);
    westward.paint(
        &mut change,
        metres(200)..metres(500),
        Lane::Gradient.read("7", true).unwrap(),
        false,
    );
    westward.paint(
        &mut change,
        metres(0)..metres(1070),
        Lane::Speed.read("70", false).unwrap(),
        false,
    );
    assert_eq!(
        westward.segments(&project, Lane::Gradient)[1],
        (metres(200)..metres(500), "7".into())
    );
    assert_eq!(
        westward.segments(&project, Lane::Kilometrage),
        [(metres(0)..metres(1070), "12.800".into())]
    );

    let eastward = Path::of_tracks(&project, &["T4", "T2"].map(Id::from).into()).unwrap();
    assert_eq!(
        eastward.segments(&project, Lane::Gradient)[1],
        (metres(700)..metres(1000), "-7".into())
    );
    assert_eq!(eastward.segments(&project, Lane::Speed), []);
    assert_eq!(Path::of_tracks(&project, &["T2", "T3"].map(Id::from).into()), None);
}

#[test]
fn quick_fixes_repair_a_broken_file() {
    let sound = samples::PROJECTS[1].1;
    for (from, to) in [
        (r#"{"node": "P1", "port": "left"}"#, r#"{"node": "P1", "port": "right"}"#),
        (r#"{"node": "P1", "port": "left"}"#, r#"{"node": "P9", "port": "left"}"#),
        (r#"{"node": "P1", "port": "left"}"#, r#"{"node": "P1", "port": "b"}"#),
        (r#""id": "D1""#, r#""id": "P1""#),
        (r#""id": "D1""#, r#""id": "D2""#),
        (r#""track": "T1""#, r#""track": "T9""#),
        (r#""length_mm": 905000"#, r#""length_mm": 100000"#),
        (r#""length_mm": 905000"#, r#""length_mm": 999000, "length_assumed": true"#),
        (r#""line_speed_kmh": 100,"#, ""),
        (r#", "left_speed_kmh": 60"#, ""),
        (
            r#""schematic""#,
            r#""decisions": {"forbidden_routes": [{"start": "A", "end": "N1", "positions": "LL"}]}, "schematic""#,
        ),
    ] {
        let mut project = Project::from_json(&sound.replacen(from, to, 1)).unwrap();
        let fixable = |project: &Project| {
            Vec::from_iter(
                compile(project)
                    .diagnostics
                    .into_iter()
                    .filter(|diagnostic| diagnostic.fix_title().is_some()),
            )
        };
        assert!(!fixable(&project).is_empty(), "{to}");
        for _ in 0..3 {
            for diagnostic in fixable(&project) {
                Change::new(&mut project).fix(&diagnostic);
            }
        }
        assert_eq!(
            (fixable(&project), compile(&project).errors().count()),
            (Vec::new(), 0),
            "{to}"
        );
    }
}

#[test]
fn a_waiver_lapses_when_its_figures_change() {
    let mut project = samples::project(1);
    let warning_states = |project: &Project| {
        Vec::from_iter(
            compile(project)
                .diagnostics
                .iter()
                .map(|diagnostic| (diagnostic.code.to_string(), diagnostic.waived.is_some())),
        )
    };
    Change::new(&mut project).resize("T3", metres(950));
    let warnings = compile(&project).diagnostics;
    Change::new(&mut project).waive(&warnings, Some("Survey to come"));
    assert_eq!(warning_states(&project), [("gradient-assumed".into(), true)]);
    Change::new(&mut project).resize("T3", metres(2000));
    assert_eq!(
        warning_states(&project),
        [("gradient-assumed".into(), false), ("waiver-unused".into(), false)]
    );
}

#[test]
fn a_gesture_is_one_step_and_the_worker_sees_every_edit() {
    let (mut document, mut copy) = (Document::new(samples::project(1)), samples::project(1));
    for length in [910, 920] {
        document.try_out(|change| Ok::<_, ()>(change.split("T3", metres(length - 500)))).unwrap();
    }
    document.change(|change| change.resize("T3", metres(930)));
    assert_eq!(document.project().tracks.len(), 4);
    document.undo();
    assert!(!document.can_undo() && *document.project() == samples::project(1));
    document.redo();
    for edit in document.take_unsent() {
        copy.apply(edit);
    }
    assert_eq!(copy, *document.project());
}

#[test]
fn a_stored_project_comes_back_plain_or_packed() {
    for name in ["small".into(), "large\n".repeat(50_000)] {
        let (project, metadata) = (
            Project::named(name),
            autosave::SaveMetadata { name: "a\nb".into(), ..Default::default() },
        );
        let stored = autosave::pack(&project, &metadata);
        assert!(stored.len() < 50_000);
        assert_eq!(autosave::metadata(&stored), metadata);
        assert_eq!(autosave::unpack(&stored).unwrap(), project);
    }
}

#[test]
fn the_first_edit_gives_old_waivers_their_keys_and_undo_takes_them_back() {
    let opened = Project::from_json(include_str!("../../../examples/junction.json")).unwrap();
    let mut document = Document::new(opened.clone());
    document.change(|change| change.reverse("no such track"));
    assert_eq!(*document.project(), opened);

    document.change(|change| change.swap_sides("X2"));
    let waivers = &document.project().decisions.waivers;
    assert!(waivers.len() == 4 && waivers.iter().all(|waiver| waiver.key.is_some()));
    let compilation = compile(document.project());
    assert!(compilation.diagnostics.iter().all(|warning| warning.waived.is_some()));
    document.undo();
    assert_eq!(*document.project(), opened);
}

#[test]
fn the_screen_shows_a_table_whole() {
    for project in (0..10).map(project).chain([throat(3, 11)]) {
        let compilation = compile(&project);
        let labels = Labels::new(&project, &compilation);
        for table in ReportTable::ALL {
            assert_eq!(sheet_for_screen(table, &labels), table.sheet(&labels));
        }
    }
}

#[test]
fn too_many_conflicts_for_the_screen_give_advice_and_no_part_of_them() {
    let project = throat(32, 32);
    let sheet =
        sheet_for_screen(ReportTable::Conflicts, &Labels::new(&project, &compile(&project)));
    assert_eq!((sheet.table, sheet.rows.len()), (Some(ReportTable::Conflicts), 1));
    assert!(sheet.rows[0].cells[0].contains("too many to list here. Save them as CSV"));
}
