//! What another program does to an exported file wins over the JSON that is embedded in it.

use pointwork_layout::{NodeKind, Port, Project, Speed};
use serde_json::{Value, json};

use crate::import;
use crate::support::{has_note, ranges};
use crate::written::{export, project, station};

fn edited(edit: impl FnOnce(&mut Value)) -> Project {
    let mut file = export(&project(&station())).0;
    edit(&mut file);
    import(&file)
}

fn speed_section<'f>(file: &'f mut Value, id: &str) -> &'f mut Value {
    let mut sections = file["speed_sections"].as_array_mut().unwrap().iter_mut();
    sections.find(|section| section["id"] == id).unwrap()
}

fn left_speed(project: &Project) -> Option<Speed> {
    let NodeKind::Points(points) = project.nodes.get("P").unwrap().kind else { unreachable!() };
    points.left_speed
}

#[test]
fn a_turnout_follows_its_label_and_its_speed_section() {
    const TURNOUT: &str = "pointwork:turnout:P:left";
    let project = edited(|file| {
        file["switches"][0]["extensions"]["sncf"]["label"] = json!("W1");
        speed_section(file, TURNOUT)["speed_limit"] = json!(20);
    });
    assert_eq!(project.nodes.get("P").unwrap().name, "W1");
    assert_eq!((left_speed(&project), project.ranges.len()), (Some(Speed::whole(72)), 2));

    let longer = edited(|file| speed_section(file, TURNOUT)["track_ranges"][0]["end"] = json!(400));
    assert!(ranges(&longer).contains("u 0..400: speed restriction"));

    let without = edited(|file| _ = file["speed_sections"].as_array_mut().unwrap().pop());
    assert!(left_speed(&without).is_none() && has_note(&without, false, "speed section is gone"));
}

#[test]
fn a_speed_that_is_moved_keeps_its_effect() {
    let project = edited(|file| {
        speed_section(file, "pointwork:line")["track_ranges"][0]["begin"] = json!(100);
        speed_section(file, "slow")["track_ranges"][0]["track"] = json!("u");
    });
    insta::assert_snapshot!(ranges(&project), @"
    t 0..100: 144 km/h
    t 100..700: 90 km/h
    u 0..300: speed restriction
    ");
}

#[test]
fn sides_do_not_change_with_the_names_of_ports() {
    let project = edited(|file| {
        let ports = &mut file["switches"][0]["ports"];
        (ports["B1"], ports["B2"]) = (ports["B2"].take(), ports["B1"].take());
    });
    assert_eq!(project.tracks.get("u").unwrap().start.port, Port::Left);
    assert!(has_note(&project, false, "joined other tracks to P"));
}

#[test]
fn what_other_programs_cannot_move_with_a_track_is_named() {
    let longer = edited(|file| file["track_sections"][2]["length"] = json!(700.5));
    assert!(longer.objects.get("G").is_some() && has_note(&longer, false, "from its start: G."));

    let split = edited(|file| {
        let mut part = file["track_sections"][2].clone();
        (part["id"], part["length"]) = (json!("v2"), json!(600));
        file["track_sections"].as_array_mut().unwrap().push(part);
    });
    assert!(split.objects.iter().all(|object| &*object.track != "v2"));
    assert!(has_note(&split, true, "were left out: G."));
}

#[test]
fn stripped_data_is_an_error() {
    let stripped = |sections: &[usize]| {
        edited(|file| {
            for &section in sections {
                file["track_sections"][section]["extensions"].take();
            }
        })
    };
    assert!(has_note(&stripped(&[0, 1, 2]), true, "is from Pointwork, but"));
    for sections in [&[0, 1, 2][..], &[0], &[2]] {
        let project = stripped(sections);
        for lost in ["closure of track", "fixed, sprung and hand-worked points", "derailers"] {
            assert!(has_note(&project, true, lost), "{sections:?}: {lost}");
        }
        let error = project.import_notes.iter().find(|note| note.is_error());
        assert!(format!("{error:?}").contains("enter again all that is lost"));
    }
    assert!(has_note(&stripped(&[2]), true, "track section v has lost Pointwork's data"));
}

#[test]
fn the_data_of_release_1_is_still_read() {
    let project = edited(|file| {
        let data = &mut file["track_sections"][2]["extensions"]["source"]["id"];
        let mut old: Value = serde_json::from_str(data.as_str().unwrap()).unwrap();
        old.as_object_mut().unwrap().remove("track");
        old["length_assumed"] = json!(true);
        *data = json!(old.to_string());
    });
    assert!(project.tracks.get("v").unwrap().length_assumed && project.objects.get("G").is_some());
    assert_eq!(project.import_notes, []);
}
