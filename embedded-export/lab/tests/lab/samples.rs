//! Small layouts on which commissioning must tell the truth: a pass, or the check's warning first.

use pointwork_compiler::compile;
use pointwork_lab::replay;
use pointwork_lab::view::Aspect;
use pointwork_layout::lab::{Action, Control, Fault, GroundLink, Placing, Voting};
use pointwork_layout::{Code, Diagnostic, Project};
use serde_json::{Value, json};

use crate::support::{Run, read, sample, skipped_tests, station_of};

fn edited(name: &str, edit: impl FnOnce(&mut Value)) -> Project {
    let mut file: Value = serde_json::from_str(&sample(name).to_json()).unwrap();
    edit(&mut file);
    Project::from_json(&file.to_string()).unwrap()
}

fn object<'f>(file: &'f mut Value, id: &str) -> &'f mut Value {
    file["objects"].as_array_mut().unwrap().iter_mut().find(|object| object["id"] == id).unwrap()
}

fn add(file: &mut Value, id: &str, metres: u32, kind: Value) {
    let track = file["tracks"][0]["id"].clone();
    let object = json!({"id": id, "track": track, "offset_mm": metres * 1000, "kind": kind});
    file["objects"].as_array_mut().unwrap().push(object);
}

fn warnings(project: &Project, code: Code) -> Vec<Diagnostic> {
    compile(project).diagnostics.into_iter().filter(|warning| warning.code == code).collect()
}

/// The one warning of this kind. Some test must be skipped for it, and quote it.
#[track_caller]
fn warning_that_skips(project: Project, code: Code) -> Diagnostic {
    let [warning] = <[_; 1]>::try_from(warnings(&project, code)).unwrap();
    let (skipped, words) = (skipped_tests(project), warning.message.trim_end_matches('.'));
    assert!(skipped.iter().any(|test| test.ends_with(words)), "{skipped:#?}");
    warning
}

#[test]
fn a_train_that_overruns_toward_an_open_end_stays_supervised() {
    assert_eq!(skipped_tests(sample("open-end")), [""; 0]);
}

#[test]
fn a_derailer_under_the_waiting_train_is_reported_and_the_remedy_works() {
    let warning = warning_that_skips(sample("derailer-at-signal"), Code::ApproachNeededClear);
    assert_eq!(
        warning.message,
        "Route S1/E1/1 cannot be set for a train that waits at its signal: the train stands in section \
         TS-D1-E2, so derailer Dr1 in that section cannot be moved."
    );
    assert!(
        warning
            .hint
            .unwrap()
            .starts_with("Put a detector between the waiting train and derailer Dr1")
    );
    assert_eq!(skipped_tests(sample("derailer-at-signal")).len(), 1);

    let mended = edited("derailer-at-signal", |file| add(file, "D2", 704, json!("detector")));
    assert_eq!(warnings(&mended, Code::ApproachNeededClear), []);
    assert_eq!(skipped_tests(mended), [""; 0]);
}

#[test]
fn a_derailer_between_two_bounds_in_one_place_has_a_section() {
    let project = edited("derailer-at-signal", |file| {
        object(file, "Dr1")["offset_mm"] = 730_000.into();
        add(file, "D2", 730, json!("detector"));
    });
    let devices = compile(&project).control.devices(&project);
    let (_, section) = devices.iter().find(|(device, _)| device.noun() == "derailer").unwrap();
    assert!(section.is_some());
}

#[test]
fn a_train_runs_from_a_shunting_signal_at_or_just_beyond_a_main_signal() {
    for metres in [90, 76, 75] {
        let project = edited("shunt-behind-main", |file| {
            object(file, "S9")["offset_mm"] = (metres * 1000).into();
        });
        let skipped = skipped_tests(project);
        assert!(skipped.iter().all(|test| test.contains("and a stop at its end")), "{skipped:#?}");
    }
}

#[test]
fn a_train_between_a_signal_and_its_detector_in_rear_has_entered_the_route() {
    let station = station_of(sample("detector-in-rear"));
    let run = replay(&station, &station.project.scenarios[0]);
    assert_eq!(Vec::from_iter(run.findings()), [""; 0]);
    assert!(run.statistics.train_metres > 950.0);
}

#[test]
fn a_train_short_of_the_detector_loses_a_route_whose_signal_drops() {
    let mut run = Run::of(sample("detector-in-rear"), Voting::TwoOfTwo);
    run.fail(Fault::Drop(GroundLink::Rbc)).place(1, "S1", Control::Radio).set("S1/E1/1");
    run.fail(Fault::StuckOccupied("TS-D1-E1".into())).wait(20).repair(Fault::Drop(GroundLink::Rbc));
    assert_eq!(run.wait(60).lab.statistics.train_metres, 0.0);
}

#[test]
fn a_driver_on_sight_goes_on_when_the_train_itself_puts_the_signal_back() {
    let project = edited("detector-in-rear", |file| {
        object(file, "S1")["kind"]["signal"]["type"] = "shunting".into();
        object(file, "D1")["offset_mm"] = 695_000.into();
        add(file, "D2", 692, json!("detector"));
    });
    let skipped = skipped_tests(project);
    assert!(skipped.iter().all(|test| test.contains("and a stop at its end")), "{skipped:#?}");
}

#[test]
fn a_long_train_stops_in_time_where_level_track_turns_downhill() {
    for name in ["dip-buffer", "dip-overlap"] {
        assert_eq!(warnings(&sample(name), Code::GradientOverrun), []);
        assert_eq!(skipped_tests(sample(name)), [""; 0]);
    }
}

#[test]
fn a_short_train_with_a_slow_brake_overruns_there_and_the_check_gives_the_metres() {
    let project = edited("dip-overlap", |file| file["trains"][0]["length_m"] = 20.into());
    let warning = warning_that_skips(project, Code::GradientOverrun);
    assert_eq!(warning.element.as_deref(), Some("S2"));
    assert!(warning.message.contains("route S1/S2/1: 60 m are missing."), "{warning}");
}

/// The check allows for a position error, and the lab has none, so here every train stops in time.
#[test]
fn a_run_that_stops_in_time_is_no_pass_where_the_check_warns() {
    let project = edited("open-end", |file| {
        object(file, "S2")["kind"]["signal"]["release_speed"] = json!({"kmh": 5});
    });
    let skipped = skipped_tests(project);
    let warned = skipped.iter().filter(|test| test.contains("warns of release-speed-unsafe"));
    assert_eq!(warned.count(), 2, "{skipped:#?}");
}

#[test]
fn an_overrun_at_an_unsafe_release_speed_is_put_down_to_its_warning() {
    let project = edited("open-end", |file| {
        object(file, "S2")["kind"]["signal"]["release_speed"] = json!({"kmh": 160});
        file["settings"]["line_speed_kmh"] = 160.into();
    });
    let skipped = skipped_tests(project);
    assert_eq!(skipped.len(), 2);
    assert!(
        skipped.iter().all(|test| test.contains("warns of release-speed-unsafe")),
        "{skipped:#?}"
    );
}

#[test]
fn a_route_of_no_length_is_reported_and_never_clears() {
    let project = edited("open-end", |file| {
        for id in ["S2", "D2"] {
            object(file, id)["offset_mm"] = 2_040_000.into();
        }
    });
    let warning = warning_that_skips(project, Code::RouteWithoutSection);
    assert_eq!(warning.element.as_deref(), Some("S2"));
}

#[test]
fn a_route_with_no_approach_section_clears_again_after_its_section_has_failed() {
    let project = edited("detector-in-rear", |file| {
        for id in ["S1", "D1"] {
            object(file, id)["offset_mm"] = 0.into();
        }
    });
    let (mut run, fault) =
        (Run::of(project.clone(), Voting::TwoOfTwo), Fault::StuckOccupied("TS-D1-E1".into()));
    run.set("S1/E1/1").fail(fault.clone()).repair(fault).wait(300);
    assert_eq!((run.aspect("S1"), run.routes()), (Aspect::Stop, vec!["S1/E1/1 locked".into()]));
    assert_eq!(run.set("S1/E1/1").aspect("S1"), Aspect::Proceed);

    // The route's trains come from beyond the open end, where only commissioning lets one wait.
    let (train, signal) = ("passenger".into(), "S1".into());
    let placing = Placing { number: 1, train, signal, control: Control::Radio, length_m: None };
    assert_eq!(run.lab.act(Action::Place(placing)), Err("there is no room in rear of S1".into()));
    let skipped = skipped_tests(project);
    assert!(skipped.iter().all(|test| test.ends_with("it is always held")), "{skipped:#?}");
}

#[test]
fn a_route_around_a_ring_to_its_own_signal_is_freed_after_the_release_time() {
    let project = edited("detector-in-rear", |file| {
        file["nodes"] = json!([{"id": "J", "kind": "connection"}]);
        file["tracks"][0]["start"] = json!({"node": "J", "port": "a"});
        file["tracks"][0]["end"] = json!({"node": "J", "port": "b"});
        file["scenarios"] = json!([]);
    });
    let mut run = Run::of(project, Voting::TwoOfTwo);
    assert_eq!(run.set("S1/S1/1").cancel("S1").wait(115).routes(), ["S1/S1/1 releasing"]);
    assert_eq!(run.wait(5).routes(), [""; 0]);
}

#[test]
fn a_short_train_keeps_a_route_that_it_begins_to_free_between_two_telegrams() {
    for period_ms in [9000, 10_000, 11_000, 12_000] {
        let project = edited("detector-in-rear", |file| {
            file["settings"]["telegram_period_ms"] = period_ms.into();
            object(file, "D1")["offset_mm"] = 700_000.into();
            add(file, "D2", 705, json!("detector"));
            file["trains"][0]["length_m"] = 5.into();
        });
        assert_eq!(skipped_tests(project), [""; 0]);
    }
}

#[test]
fn the_curves_hold_for_a_train_that_gets_a_brake_back_and_is_the_weaker_for_it() {
    let project = edited("detector-in-rear", |file| {
        let train = &mut file["trains"][0];
        let mut without = json!({"in_use": [], "a_brake_emergency": [[0, 2.0]]});
        for key in
            ["kdry_rst", "kwet_rst", "a_brake_service", "t_brake_emergency_s", "t_brake_service_s"]
        {
            without[key] = train[key].clone();
        }
        (train["special_brakes"], train["combinations"]) =
            (json!(["eddy_current"]), json!([without]));
        let kind = json!({"brake_inhibition": "eddy_current"});
        let range =
            json!({"id": "R2", "track": "T1", "from_mm": 600_000, "to_mm": 800_000, "kind": kind});
        file["ranges"].as_array_mut().unwrap().push(range);
    });
    assert_eq!(skipped_tests(project), [""; 0]);
}

#[test]
fn a_train_route_clears_a_shunting_signal_whose_own_route_is_forbidden() {
    let project = edited("shunt-behind-main", |file| {
        file["decisions"] =
            json!({"forbidden_routes": [{"start": "S9", "end": "E5", "positions": ""}]});
    });
    let skipped = skipped_tests(project);
    assert!(skipped.iter().all(|test| test.contains("and a stop at its end")), "{skipped:#?}");
}

#[test]
fn a_train_that_waits_in_the_section_of_its_own_route_is_reported() {
    let path = format!(
        "{}/../../backend/tests/cases/balloon-signalled.railml",
        env!("CARGO_MANIFEST_DIR")
    );
    let project = read(&path);
    let warned = warnings(&project, Code::ApproachNeededClear);
    assert!(warned.iter().any(|warning| warning.element.as_deref() == Some("Mid")), "{warned:#?}");
    let skipped = skipped_tests(project);
    let is_explained = |test: &String| {
        test.contains("warns of approach-needed-clear") || test.ends_with("it is always held")
    };
    assert!(skipped.iter().all(is_explained), "{skipped:#?}");
}

#[test]
fn a_driver_on_sight_brakes_for_the_gradient_and_does_not_start_where_that_cannot_be_done() {
    let skipped_runs = |per_mille: i32| {
        let project = edited("dip-buffer", |file| {
            object(file, "S1")["kind"]["signal"]["type"] = "shunting".into();
            file["ranges"][1]["kind"]["gradient_per_mille"] = per_mille.into();
        });
        Vec::from_iter(
            skipped_tests(project).into_iter().filter(|test| test.contains("A train runs")),
        )
    };
    assert_eq!(skipped_runs(-60), [""; 0]);
    assert!(skipped_runs(-70)[0].ends_with("too steep for the service brake of the first train"));
}
