//! Decisions through any edits of generated projects.
//!
//! The tests know a route by the markers that it passes. A marker is a reference point, which edits
//! carry along with its rails, and which the code under test never looks at.

use std::collections::{BTreeMap, BTreeSet};

use pointwork_compiler::codes::{List, pin_numbers};
use pointwork_compiler::{Compilation, Route, compile};
use pointwork_layout::lab::{Action, Order, Script, Step};
use pointwork_layout::{
    Code, Diagnostic, Feature, Id, Length, ObjectKind, Project, RouteKey, follow,
};
use pointwork_test_projects::{Gesture, Gestures, sound_projects};

use crate::edit;

const PROJECTS: usize = 40;

/// A route's ends, the markers between them, and its length.
type Identity = (Id, Id, BTreeSet<Id>, Length);

fn identity(project: &Project, compilation: &Compilation, route: &Route) -> Identity {
    let is_shunting = project.objects.get(&route.start.id).unwrap().route_direction().is_none();
    let graph = if is_shunting { &compilation.shunting.graph } else { &compilation.graph };
    let markers = route.spans(graph).flat_map(|(_, span)| {
        graph.objects(project, span.track).filter(move |object| {
            object.name == "marker" && span.from < object.offset && object.offset < span.to
        })
    });
    let markers = markers.map(|marker| marker.id.clone()).collect();
    (route.start.id.clone(), route.end.id.clone(), markers, route.length)
}

/// Gives every track a length and a marker. Then it forbids every other route, and orders each route
/// once in a scenario.
fn prepared(mut project: Project) -> Project {
    (project.decisions, project.pinned_codes) = Default::default();
    edit(&mut project, |change| {
        let tracks = change.project().tracks.clone();
        for (track, number) in tracks.iter().zip(1..) {
            // No two ways are then equally long by chance.
            let length = track.length + Length::from_mm(1000 + number * number);
            change.resize(&track.id, length);
            let id = change.add_object(
                &track.id,
                length.scaled(0.517),
                ObjectKind::ReferencePoint(Feature::Other),
            );
            let mut marker = change.project().objects.get(&id).unwrap().clone();
            marker.name = "marker".into();
            change.replace(marker);
        }
    });
    let keys = Vec::from_iter(compile(&project).all_routes().map(Route::key));
    edit(&mut project, |change| {
        for key in keys.iter().step_by(2) {
            change.forbid(key, true);
        }
    });
    let mut script = Script::default();
    script.steps = keys
        .into_iter()
        .map(|key| Step { at_ms: 0, action: Action::Centre(Order::Set(key)) })
        .collect();
    project.scenarios = vec![script];
    project.apply(pin_numbers(&project, &compile(&project)).unwrap());
    project
}

/// The route that each ban, each pinned command and each step means, under a name for that record.
fn meanings(project: &Project) -> (BTreeMap<String, Identity>, BTreeSet<Identity>, Compilation) {
    let compilation = compile(project);
    let find = |key: &RouteKey| compilation.all_routes().find(|route| route.has_key(key));
    let mut records = BTreeMap::new();
    for (number, step) in
        follow::script(project, project.scenarios[0].clone()).steps.iter().enumerate()
    {
        let Action::Centre(Order::Set(key)) = &step.action else { panic!() };
        records.extend(
            find(key)
                .map(|route| (format!("step {number}"), identity(project, &compilation, route))),
        );
    }
    // A closed route has no code. It must have its pinned number again once it is open.
    let mut reopened = project.clone();
    reopened.tracks = (project.tracks.iter().cloned())
        .map(|mut track| {
            track.out_of_use = false;
            track
        })
        .collect();
    let codes = List::Commands.codes(&reopened, &compile(&reopened)).unwrap();
    for code in codes.iter().filter(|code| code.is_pinned && code.function.code == "RSC") {
        let is_its_route = |route: &&Route| {
            code.elements == [route.start.id.clone(), route.end.id.clone()]
                && code.subject.ends_with(&format!("/{}", route.index))
        };
        let route = compilation.all_routes().find(is_its_route).unwrap();
        records.insert(format!("pin {}", code.number), identity(project, &compilation, route));
    }
    let stored = &compilation.graph.decisions().forbidden_routes;
    let is_banned = |route: &Route| route.closure.is_none() || stored.contains(&route.key());
    let forbidden = compilation.all_routes().filter(|route| route.forbidden && is_banned(route));
    let bans = forbidden.map(|route| identity(project, &compilation, route)).collect();
    (records, bans, compilation)
}

#[test]
fn edits_that_leave_the_rails_where_they_are_lose_nothing() {
    for ((project, _), seed) in sound_projects(0).take(PROJECTS).zip(0..) {
        let (mut project, mut editor) = (prepared(project), Gestures::new(seed));
        let (records, bans, _) = meanings(&project);
        for _ in 0..12 {
            // A marker must keep its name.
            let gesture = editor.any_of(&Gesture::HARMLESS[..5]);
            editor.edit(&mut project, gesture);
        }
        let (records_now, bans_now, _) = meanings(&project);
        let differs =
            |(record, route): &(&String, &Identity)| records_now.get(*record) != Some(route);
        assert_eq!(records.iter().find(differs), None, "{}", project.name);
        assert_eq!(bans_now, bans, "{}", project.name);
    }
}

#[test]
fn no_edit_moves_a_record_to_another_route_or_drops_a_ban_in_silence() {
    let gestures = Vec::from_iter(Gesture::ALL.into_iter().filter(|gesture| {
        // These move or copy markers.
        ![Gesture::Rename, Gesture::MoveObject, Gesture::Resize, Gesture::Paste].contains(gesture)
    }));
    let (mut kept, mut lost) = (0, 0);
    for ((project, _), seed) in sound_projects(100).take(PROJECTS).zip(0..) {
        let (mut project, mut editor) = (prepared(project), Gestures::new(seed));
        let mut before = meanings(&project);
        for _ in 0..6 {
            let gesture = editor.any_of(&gestures);
            editor.edit(&mut project, gesture);
            let after = meanings(&project);
            let ((records, bans, _), (records_now, bans_now, compilation)) = (&before, &after);
            let place = format!("{}, {gesture:?}", project.name);

            let routes = Vec::from_iter(
                compilation.all_routes().map(|route| identity(&project, compilation, route)),
            );
            let still_exists =
                |old: &Identity| routes.iter().filter(|&route| route == old).count() == 1;
            for (record, old) in records {
                match records_now.get(record) {
                    Some(new) => assert_eq!(new, old, "{place}: {record} has moved"),
                    None => assert!(
                        !still_exists(old),
                        "{place}: {record} is lost, and {old:?} is there"
                    ),
                }
            }
            assert!(bans.iter().all(|ban| bans_now.contains(ban) || !still_exists(ban)), "{place}");
            let errors =
                compilation.errors().filter(|error| error.code == Code::ForbiddenRouteGone);
            assert!(bans_now.len() + errors.count() >= bans.len(), "{place}");
            kept += bans.intersection(bans_now).count();
            lost += bans.difference(bans_now).count();
            before = after;
        }
    }
    assert!(kept > 100 && lost > 10, "{kept} bans were kept, and {lost} lost");
}

#[test]
fn a_waiver_outlasts_any_rewording_of_its_warning() {
    let mut codes = BTreeSet::new();
    for (mut project, _) in sound_projects(200).take(PROJECTS) {
        project.decisions.waivers.clear();
        project.import_notes.clear();
        let warnings = compile(&project).diagnostics;
        edit(&mut project, |change| change.waive(&warnings, Some("Agreed")));
        for waiver in &mut project.decisions.waivers {
            waiver.message = "The words of an earlier release.".into();
            codes.insert(waiver.code);
        }
        let open =
            compile(&project).diagnostics.into_iter().find(|warning| warning.waived.is_none());
        assert_eq!(open, None, "{}", project.name);
    }
    assert!(codes.len() >= 15, "{codes:?}");
}

#[test]
fn every_warning_has_a_key_and_its_waiver_outlasts_names_and_sides() {
    for ((mut project, compilation), seed) in sound_projects(200).take(PROJECTS).zip(0..) {
        let is_derived =
            |warning: &&Diagnostic| !warning.is_from_import && warning.code != Code::WaiverUnused;
        let warnings = Vec::from_iter(compilation.diagnostics.iter().filter(is_derived).cloned());
        assert_eq!(warnings.iter().find(|warning| warning.key.is_none()), None);
        project.decisions.waivers.clear();
        edit(&mut project, |change| change.waive(&warnings, Some("Agreed")));

        let mut editor = Gestures::new(seed);
        for gesture in [Gesture::Rename, Gesture::SwapSides].repeat(5) {
            editor.edit(&mut project, gesture);
        }
        // These rest on the sides themselves.
        let of_sides = [
            Code::SidesContradicted,
            Code::PinnedCodeRetired,
            Code::AuditPositionDiffers,
            Code::AuditRouteLacking,
            Code::AuditOverlapDiffers,
            Code::AuditFlankDiffers,
            Code::AuditSectionDiffers,
        ];
        let is_open =
            |warning: &&Diagnostic| warning.waived.is_none() && !of_sides.contains(&warning.code);
        let after = compile(&project);
        assert_eq!(
            after.diagnostics.iter().filter(is_derived).find(is_open),
            None,
            "{}",
            project.name
        );
    }
}
