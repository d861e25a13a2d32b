//! What is written as railML 3 or RailJSON comes back with the same tables.

use std::collections::BTreeSet;
use std::fs;

use pointwork_compiler::{Compilation, Finding, Graph, compile, list_routes};
use pointwork_formats::{
    RailmlVersion, read_project, write_railjson, write_railml, write_railml_as,
};
use pointwork_layout::{Code, Diagnostic, ExportError, Exported, Project};
use serde_json::json;

type Writer = fn(&Project) -> Result<Exported, ExportError>;
const WRITERS: [(&str, Writer); 3] = [
    ("railML 3.2", write_railml),
    ("railML 3.3", |project| write_railml_as(project, RailmlVersion::V3_3)),
    ("RailJSON", write_railjson),
];

fn read_example(path: &str) -> Project {
    read_project(&fs::read(format!("{}/../../{path}", env!("CARGO_MANIFEST_DIR"))).unwrap(), path)
        .unwrap()
}

fn through(project: &Project, write: Writer) -> Project {
    let written = write(project).unwrap();
    assert!(
        written.warnings.iter().all(|warning| warning.element.is_none()),
        "{:?}",
        written.warnings
    );
    read_project(written.content.as_bytes(), "other name").unwrap()
}

/// Routes with their indexes, the control table, every profile, and the errors.
fn tables(compiled: &Compilation) -> Vec<String> {
    let routes = compiled.all_routes().zip(&compiled.control.entries).map(|(route, entry)| {
        format!("{} {} {} {} {entry:?}", route.id(), route.positions, route.length, route.forbidden)
    });
    let profiles = compiled
        .braking
        .iter()
        .flat_map(|braking| &braking.profiles)
        .map(|profile| format!("{profile:?}"));
    let errors = compiled.errors().map(|error| error.message.clone());
    routes.chain(profiles).chain(errors).collect()
}

/// The ranges without their ids, which an export does not always keep.
fn ranges(project: &Project) -> BTreeSet<String> {
    project
        .ranges
        .iter()
        .map(|range| format!("{:?}", (&range.track, range.from, range.to, range.kind)))
        .collect()
}

fn assert_survives(mut project: Project, what: &str) {
    // Unoptimised, thousands of profiles take minutes. There the same ranges must stand for them.
    let is_large = cfg!(debug_assertions)
        && list_routes(&project, &Graph::new(&project), &mut Vec::new()).len() > 300;
    if project.trains.is_empty() && !is_large {
        project.trains =
            read_example("examples/junction.json").trains.iter().take(1).cloned().collect();
    }
    let before = tables(&compile(&project));
    for (format, write) in WRITERS {
        let read = through(&project, write);
        let compiled = compile(&read);
        let after = tables(&compiled);
        assert!(!is_large || ranges(&read) == ranges(&project), "{what}, {format}");
        assert_eq!(after.iter().zip(&before).find(|(a, b)| a != b), None, "{what}, {format}");
        assert_eq!(after.len(), before.len(), "{what}, {format}");
        assert!(
            read.nodes == project.nodes && read.schematic == project.schematic,
            "{what}, {format}"
        );
        assert_eq!((&read.name, &read.settings), (&project.name, &project.settings));
        // The file lists the derived routes. The source's other tables stay, with their findings.
        assert_eq!(read.listed_tables, project.listed_tables, "{what}, {format}");
        let mut findings = compiled.audit.iter();
        let is_about_route =
            |finding: &&Finding| finding.listed.is_some() || finding.source_name.is_empty();
        assert_eq!(findings.find(is_about_route), None, "{what}, {format}");
    }
}

#[test]
fn every_example_keeps_its_tables_and_lists_its_routes() {
    for name in ["junction", "passing-loop", "figure-2", "valley-line"] {
        let project = read_example(&format!("examples/{name}.json"));
        let allowed = compile(&project).routes.iter().filter(|route| !route.forbidden).count();
        for (format, write) in WRITERS {
            assert_eq!(through(&project, write).listed_routes.len(), allowed, "{name}, {format}");
        }
        assert_survives(project, name);
    }
}

#[test]
fn railml_keeps_the_map_whole() {
    let project = read_example("examples/valley-line.json");
    let read = through(&project, write_railml);
    assert!(read.geometry == project.geometry && read.objects == project.objects);
    assert!(read.tracks == project.tracks && read.ranges.len() == project.ranges.len());
    assert_eq!(read.import_notes, []);
}

/// One node of each kind with four ports between four short tracks, and one of everything else.
fn miscellany(junction: &serde_json::Value) -> Project {
    let ends = ["a_left", "a_right", "b_left", "b_right"];
    let mut nodes = vec![json!({"id": "1 <&\">", "name": "K\n1", "kind": junction})];
    nodes.extend(ends.map(|id| json!({"id": id, "kind": "buffer_stop"})));
    let tracks = ends.map(|end| {
        json!({"id": format!("_x_{end}"), "length_mm": 900_001, "start": {"node": end, "port": "a"},
            "end": {"node": "1 <&\">", "port": end}})
    });
    let signal = |kind, more: (&str, serde_json::Value)| json!({"signal": {"type": kind, "direction": "forward", more.0: more.1}});
    let objects = [
        ("a_left", signal("main", ("danger_point_mm", json!(50_000)))),
        ("a_right", signal("marker_board", ("release_speed", json!("national")))),
        ("b_left", signal("main", ("release_speed", json!({"kmh": 15})))),
        ("b_right", signal("shunting", ("release_speed", json!(null)))),
        ("b_right", signal("sign", ("release_speed", json!(null)))),
        ("b_right", signal("distant", ("release_speed", json!(null)))),
        ("a_left", json!({"derailer": {"direction": "backward", "side": "left"}})),
        ("a_left", json!({"balise_group": {"balises": 3, "number": 77}})),
        ("a_left", json!({"reference_point": "guard_rail"})),
        ("a_left", json!("detector")),
    ];
    let objects = objects.iter().enumerate().map(|(number, (track, kind))| {
        json!({"id": format!("Ø {number}x_x"), "track": format!("_x_{track}"), "offset_mm": 100_000 + number, "kind": kind})
    });
    let ranges = [
        json!({"gradient_per_mille": -12.5}),
        json!({"speed": {"kmh": 96.561, "direction": "backward"}}),
        json!({"speed_restriction": {"kmh": 30}}),
        json!("reduced_adhesion"),
        json!({"brake_inhibition": "eddy_current"}),
        json!({"brake_inhibition": "regenerative"}),
        json!({"platform": {"side": "right"}}),
        json!({"kilometrage": {"start_mm": 5_000_000, "rising": "backward"}}),
    ];
    let ranges = ranges.iter().enumerate().map(|(number, kind)| {
        json!({"id": format!("r{number}"), "track": "_x_b_left", "from_mm": 200_000, "to_mm": 700_000, "kind": kind})
    });
    let file = json!({"format": "pointwork-project", "version": 1, "name": "A & B", "settings": {"line_speed_kmh": 120},
        "nodes": nodes, "tracks": tracks, "objects": Vec::from_iter(objects), "ranges": Vec::from_iter(ranges)});
    let mut project = Project::from_json(&file.to_string()).unwrap();
    project.schematic = pointwork_layout::arrange(&project);
    project
}

#[test]
fn every_kind_of_element_and_any_id_comes_back() {
    let slip = json!({"curve_speed_kmh": 40, "straight_speed_kmh": 100});
    for junction in [json!("crossing"), json!({"single_slip": slip}), json!({"double_slip": slip})]
    {
        let project = miscellany(&junction);
        for (format, write) in WRITERS {
            let read = through(&project, write);
            assert_eq!(read.objects, project.objects, "{format}");
            assert_eq!(ranges(&read), ranges(&project), "{format}");
        }
        assert_survives(project, &junction.to_string());
    }
}

#[test]
fn a_forbidden_route_and_a_fault_of_the_source_are_not_converted_away() {
    let mut project = read_example("examples/passing-loop.json");
    let route = compile(&project).routes[0].clone();
    project.decisions.forbidden_routes = vec![route.key()];
    project.import_notes.push(Diagnostic::error(Code::ImportFault, "Line 3 was broken."));
    for (format, write) in WRITERS {
        let read = through(&project, write);
        let compiled = compile(&read);
        assert!(compiled.routes[0].forbidden && compiled.errors().count() == 1, "{format}");
        assert_eq!(read.listed_routes.len(), compiled.routes.len() - 1, "{format}");
    }
}

#[test]
fn a_file_that_has_lost_the_rest_of_its_project_says_so() {
    let project = read_example("examples/passing-loop.json");
    let railml = write_railml(&project).unwrap().content.replace("_pointwork:project", "other");
    let mut railjson: serde_json::Value =
        serde_json::from_str(&write_railjson(&project).unwrap().content).unwrap();
    railjson["track_sections"][0]["extensions"].take();
    for text in [railml, railjson.to_string()] {
        let notes = read_project(text.as_bytes(), "").unwrap().import_notes;
        assert!(
            notes.iter().any(|note| note.is_error() && note.message.contains("project is gone"))
        );
    }
}

#[test]
fn a_file_that_lacks_routes_says_so() {
    // Each double slip in the row doubles the routes from the signal.
    const SLIPS: usize = 14;
    let at = |node: String, port: &str| json!({"node": node, "port": port});
    let (mut nodes, mut tracks) = (Vec::new(), Vec::new());
    nodes.extend(
        (0..SLIPS).map(|slip| json!({"id": format!("X{slip}"), "kind": {"double_slip": {}}})),
    );
    for side in ["left", "right"] {
        nodes.extend(
            ["W", "E"].map(|end| json!({"id": format!("{end}{side}"), "kind": "buffer_stop"})),
        );
        for gap in 0..=SLIPS {
            let start = match gap {
                0 => at(format!("W{side}"), "a"),
                _ => at(format!("X{}", gap - 1), &format!("b_{side}")),
            };
            let end = match gap {
                SLIPS => at(format!("E{side}"), "a"),
                _ => at(format!("X{gap}"), &format!("a_{side}")),
            };
            tracks.push(json!({"id": format!("{side}{gap}"), "start": start, "end": end, "length_mm": 100_000}));
        }
    }
    let signal = json!({"id": "S", "track": "left0", "offset_mm": 0, "kind": {"signal": {"type": "main", "direction": "forward"}}});
    let file = json!({"format": "pointwork-project", "version": 1, "nodes": nodes, "tracks": tracks, "objects": [signal]});
    let project = Project::from_json(&file.to_string()).unwrap();
    for (format, write) in WRITERS {
        let warnings = write(&project).unwrap().warnings;
        assert!(
            warnings.iter().any(|warning| warning.message.starts_with("The file lacks routes.")),
            "{format}"
        );
    }
}

#[test]
fn what_the_file_does_not_keep_is_named_and_a_broken_topology_is_refused() {
    let mut project = miscellany(&json!("crossing"));
    let messages = |exported: Exported| {
        Vec::from_iter(exported.warnings.into_iter().map(|warning| warning.message))
    };
    let warnings = messages(write_railjson(&project).unwrap());
    assert!(
        warnings[0].contains("1 × derailer") && warnings[1].contains("the schematic stands in")
    );

    // The reader takes such an id for a detector that the writer added.
    let renamed = Project::from_json(&project.to_json().replace("Ø 9x_x", "pointwork:D")).unwrap();
    let warnings = messages(write_railjson(&renamed).unwrap());
    assert_eq!(warnings[2], "pointwork:D does not come back from the file as it is.");

    let nameless = Project::from_json(&project.to_json().replace("Ø 9x_x", "")).unwrap();
    for (_, write) in WRITERS {
        assert!(write(&nameless).unwrap_err().to_string().ends_with("has an empty id)"));
    }

    project.tracks = project.tracks.iter().skip(1).cloned().collect();
    for (_, write) in WRITERS {
        assert!(write(&project).unwrap_err().to_string().starts_with("the topology is broken ("));
    }
}

mod reference {
    use pointwork_layout::Length;

    use super::{assert_survives, fs, read_project};

    #[test]
    #[ignore = "needs POINTWORK_REFERENCE"]
    fn every_sound_file_keeps_its_tables() {
        let folder = std::env::var("POINTWORK_REFERENCE").unwrap() + "/layouts";
        let entries = fs::read(format!("{folder}/expected.json")).unwrap();
        let entries: Vec<serde_json::Value> = serde_json::from_slice(&entries).unwrap();
        let sound = Vec::from_iter(entries.iter().filter(|entry| entry["broken"] == false));
        assert!(sound.len() > 20);
        for file in sound.into_iter().map(|entry| entry["file"].as_str().unwrap()) {
            let bytes = fs::read(format!("{folder}/{file}")).unwrap();
            let mut project = read_project(&bytes, file).unwrap();
            // Unoptimised, a whole network takes many minutes, so a part of it stands in.
            if cfg!(debug_assertions) && project.tracks.len() > 1000 {
                let middle = &project.tracks[project.tracks.len() / 2].id;
                project =
                    project.cut_out(&project.tracks_around(middle, Length::from_whole_metres(500)));
            }
            assert_survives(project, file);
        }
    }
}

#[test]
fn a_fouling_point_that_is_lost_with_its_geometry_is_named() {
    let mut valley =
        Project::from_json(include_str!("../../../examples/valley-line.json")).unwrap();
    let is_named = |project: &Project| {
        let warnings = pointwork_formats::write_railjson(project).unwrap().warnings;
        warnings.iter().any(|warning| warning.message.contains("× fouling point, such as"))
    };
    assert!(!is_named(&valley));
    // With no types, points that lose their geometry get the assumed distance.
    valley.settings.rules.turnout_types.clear();
    valley.settings.rules.fouling.assumed_for_points =
        pointwork_layout::Length::from_whole_metres(55);
    valley.geometry.coordinate_system = None;
    assert!(is_named(&valley));
}
