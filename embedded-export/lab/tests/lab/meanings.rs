//! A unit takes the meaning of its codes from the `MEAN` section, and from their words only where
//! an image has no such section.

use pointwork_builder::{Image, Release};
use pointwork_compiler::codes::List;
use pointwork_compiler::telegram::framing;
use pointwork_lab::LabStation;
use pointwork_lab::commission::{Totals, commission};
use pointwork_layout::lab::{Lie, Voting};
use pointwork_layout::{FlashAddress, Project, Unit, UnitKind};
use pointwork_vital::link::{INDICATIONS, Kind};

use crate::forgery::{Sections, forge, replace_image};
use crate::support::{Run, example, read, station_of};

const FIXTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../backend/tests");

fn without_meanings(project: Project) -> LabStation {
    let mut station = station_of(project);
    forge(&mut station, "MEAN", |image| drop(image.0.remove("MEAN")));
    station
}

#[test]
fn the_images_that_release_1_wrote_pass_commissioning() {
    let mut project = read(&format!("{FIXTURES}/cases/opposed-signal.railml"));
    let mut images = Vec::new();
    for (id, kind) in [
        ("interlocking", UnitKind::Interlocking),
        ("atc", UnitKind::Atc),
        ("ctc", UnitKind::Ctc),
        ("rbc", UnitKind::Rbc),
    ] {
        let content = std::fs::read(format!("{FIXTURES}/frozen/release-1/{id}.bin")).unwrap();
        let image = Image::read(id, content).unwrap();
        let (label, mut unit) = (image.container().label, Unit::new(id, kind, None));
        unit.flash_address = FlashAddress(label.flash_address);
        unit.slot_bytes = label.slot_bytes.map(|bytes| bytes.try_into().unwrap());
        project.settings.security_counter =
            project.settings.security_counter.max(label.security_counter);
        project.units.push(unit);
        images.push(image);
    }
    let mut station = station_of(project);
    let with_new_images = commission(&station, &drop);
    let totals = Totals::of(&with_new_images);
    assert!(totals.failed == 0 && totals.passed > 10, "{totals}");

    let mut release =
        Release::build_since(&station.project, &station.compilation, &images).unwrap();
    // A new release would give the interlocking its logic, so its old image is put in by hand.
    assert_eq!(release.carried_images().count(), images.len() - 1);
    replace_image(&mut release, images.remove(0));
    station.reflash(release).unwrap();
    let with_old_images = commission(&station, &drop);
    assert_eq!(Totals::of(&with_old_images), totals, "{with_old_images:#?}");
    let mut run = Run::on(station, Voting::TwoOfTwo);
    assert_eq!(run.set("A/C/1").routes(), ["A/C/1 cleared"]);
    assert!(run.lab.why_at_stop("B").unwrap().sentence.contains("has no equations"));
}

#[test]
fn the_links_carry_the_same_frames_with_and_without_meanings() {
    let frames = |station: LabStation| {
        let routes = Vec::from_iter(station.compilation.all_routes().map(|route| route.id()));
        let mut run = Run::on(station, Voting::TwoOfTwo);
        let mut sheets = vec![run.lab.telegrams()];
        for route in routes {
            let signal = run.key(&route).start;
            sheets.push(run.set(&route).cancel(&signal).lab.telegrams());
        }
        sheets
    };
    assert!(
        frames(station_of(example("junction"))) == frames(without_meanings(example("junction")))
    );
}

/// How many zones the ATC reports as occupied, on a station with no train.
fn occupied_zones(station: LabStation) -> usize {
    let codes = List::Type1.codes(&station.project, &station.compilation).unwrap();
    let zones = codes.iter().filter(|code| code.function.code == "IZC");
    let zones = Vec::from_iter(zones.map(|code| code.number));
    let framing = framing(&station.project.settings, Kind::Type1);
    let mut states = Vec::new();
    for row in Run::on(station, Voting::TwoOfTwo).lab.telegrams().rows {
        if row.cells[2] != "from ATC" {
            continue;
        }
        let hex = &row.cells[4];
        let byte_at = |at: usize| u8::from_str_radix(&hex[at..at + 2], 16).unwrap();
        let bytes = Vec::from_iter((0..hex.len()).step_by(2).map(byte_at));
        let (frame, _) = framing.decode(&bytes).unwrap();
        if frame.op_code == INDICATIONS {
            let changes = framing.changes(frame.data).unwrap();
            states.extend(changes.filter(|change| zones.contains(&change.code)));
        }
    }
    assert_eq!(states.len(), zones.len());
    states.iter().filter(|change| change.state != 0).count()
}

#[test]
fn a_comma_in_a_name_does_not_hide_a_zones_sections() {
    let file = example("passing-loop").to_json();
    let file = file.replace(r#""id": "D1","#, r#""id": "D1", "name": "West, outer","#);
    let project = Project::from_json(&file).unwrap();
    assert_eq!(occupied_zones(station_of(project.clone())), 0);
    assert_eq!(occupied_zones(without_meanings(project)), 1);
}

/// The passing loop, with other words of the same length in the CTC's image.
fn reworded(words: &str, misleading: &str, keeps_meanings: bool) -> Run {
    let mut station = station_of(example("passing-loop"));
    forge(&mut station, "TYP2", |Sections(sections)| {
        if sections.contains_key("CTRL") {
            return;
        }
        let texts = String::from_utf8(sections["TEXT"].clone()).unwrap();
        assert!(texts.contains(words));
        sections.insert("TEXT".into(), texts.replace(words, misleading).into());
        if !keeps_meanings {
            sections.remove("MEAN");
        }
    });
    Run::on(station, Voting::TwoOfTwo)
}

#[test]
fn misleading_words_do_not_throw_points_the_wrong_way() {
    let lie_after_throw_right = |keeps_meanings| {
        let mut run = reworded("normal is right", "normal is left ", keeps_meanings);
        run.throw("P1", Lie::Right).lie("P1")
    };
    assert_eq!(lie_after_throw_right(true), Some(Lie::Right));
    assert_eq!(lie_after_throw_right(false), Some(Lie::Left));
}

#[test]
fn a_routes_index_is_not_taken_from_its_name() {
    let held_routes =
        |keeps_meanings| reworded("A/N1/1", "A/N1/2", keeps_meanings).set("A/N1/1").routes();
    assert_eq!(held_routes(true), ["A/N1/1 cleared"]);
    assert_eq!(held_routes(false), [""; 0]);
}
