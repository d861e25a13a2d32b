//! Turnout speeds over their whole length, and the speed that an overlap is for.

use insta::assert_snapshot;
use pointwork_compiler::balises::Aspect;
use pointwork_compiler::{Graph, Profile, Route, compile};
use pointwork_layout::*;
use pointwork_reports::ReportTable;
use pointwork_vital::balise::{Item, UserData, Variable};

use crate::support::{case, cells, edited};

fn metres(metres: i32) -> Length {
    Length::from_whole_metres(metres)
}

/// The MRSP of the 150 m passenger unit along the first routes between these ends.
fn mrsp(project: &Project, ends: &[&str]) -> String {
    let graph = Graph::new(project);
    let routes = ends.windows(2).map(|pair| Route::find(&graph, pair[0], pair[1], 1).unwrap());
    let chain = routes.reduce(|chain, next| chain.followed_by(&next).unwrap()).unwrap();
    let train = project.trains.get("passenger").unwrap();
    let profile = Profile::new(project, &graph, &chain, train, &project.national).unwrap();
    let steps = profile.mrsp.iter();
    Vec::from_iter(
        steps.map(|step| format!("{:#}: {:#}", Length::from_mm(step.from_mm), step.value)),
    )
    .join(", ")
}

/// The static speeds that a group sends forward: for its route to `end`, or else in its fixed message.
fn sent(project: &Project, group: &str, end: &str) -> String {
    let compiled = compile(project);
    let group = compiled.balises.iter().find(|known| &*project.objects[known.object].id == group);
    let message = group.unwrap().messages.iter().find(|message| match message.aspect {
        Aspect::Route(route) => &*compiled.routes[route].end.id == end,
        aspect => aspect == Aspect::Fixed,
    });
    let (mut steps, mut at, mut is_forward) = (Vec::new(), 0, false);
    for item in message.unwrap().telegrams.iter().flat_map(UserData::fields) {
        let Item::Field(field) = item else { panic!("{item:?}") };
        match field.variable {
            Variable::Q_DIR => is_forward = field.value == 1,
            Variable::D_STATIC if is_forward => at += field.value,
            Variable::V_STATIC if is_forward && field.value != 127 => {
                steps.push(format!("{at}: {}", field.value * 5))
            }
            _ => {}
        }
    }
    steps.join(", ")
}

fn with(project: &Project, id: &str, track: &str, offset: i32, kind: ObjectKind) -> Project {
    let mut project = project.clone();
    let added = Object::new(id, track, metres(offset), kind);
    project.objects = project.objects.iter().cloned().chain([added]).collect();
    project
}

const SIGNAL: ObjectKind = ObjectKind::signal(SignalKind::Main, Direction::Forward);
const GROUP: ObjectKind = ObjectKind::balise_group(Some(Direction::Forward), None);

#[test]
fn a_trailing_turnout_s_speed_holds_from_its_far_end() {
    // The toe lies 1,000 m beyond S2, and the turnout is 64.818 m long.
    let project = case("turnout");
    assert_eq!(mrsp(&project, &["S2", "E"]), "0: 160, 935.182: 100, 1150: 160");
    assert_eq!(sent(&project, "bgS2", "E"), "0: 160, 955: 100, 1021: 160");
    assert_eq!(sent(&project, "bgS1", "E"), "0: 160");
}

#[test]
fn a_turnout_that_begins_before_the_end_signal_counts() {
    let project = with(&case("turnout"), "X", "B", 1480, SIGNAL);
    assert_eq!(mrsp(&project, &["S2", "X"]), "0: 160, 935.182: 100");
    assert!(sent(&project, "bgS2", "X").starts_with("0: 160, 955: 100"));

    // An overlap that stops short of the toe changes nothing.
    let mut signal = project.objects.get("X").unwrap().clone();
    let ObjectKind::Signal(data) = &mut signal.kind else { unreachable!() };
    data.danger_point = Some(Length::ZERO);
    let project = edited(&project, |change| change.replace(signal));
    assert_eq!(mrsp(&project, &["S2", "X"]), "0: 160, 935.182: 100");
    assert_eq!(sent(&project, "bgS2", "X"), "0: 160, 955: 100");
}

#[test]
fn a_facing_turnout_that_ends_beyond_the_start_signal_counts() {
    // A 40 km/h turnout is 27.138 m long.
    let project = with(&with(&case("overlap"), "X", "T2", 20, SIGNAL), "bgX", "T2", 15, GROUP);
    assert_eq!(mrsp(&project, &["X", "N"]), "0: 40, 157.138: 160");
    assert_eq!(sent(&project, "bgX", "N"), "0: 40, 13: 160");

    // Here only the train's rear is still on the turnout, and the toe lies behind it.
    let project = with(&case("overlap"), "X", "T2", 170, SIGNAL);
    assert_eq!(mrsp(&project, &["X", "N"]), "0: 40, 7.138: 160");
}

#[test]
fn the_speed_that_an_overlap_is_for_holds_up_to_the_signal() {
    let project = case("overlap");
    assert_eq!(mrsp(&project, &["A", "N"]), "0: 160, 1000: 40");
    assert_eq!(sent(&project, "bgA", "N"), "0: 160, 1019: 40, 2010: 160");
    assert_eq!(mrsp(&project, &["A", "N", "E2"]), "0: 160, 1000: 40, 2140: 160");
    let columns = ["Required (m)", "Enforced (km/h)", "Enforced from (m before signal)"];
    assert_snapshot!(cells(&project, ReportTable::Overlaps, &columns), @"A/N/1; 50; 40; 990");
}

#[test]
fn no_lower_speed_is_enforced_than_the_overlap_needs() {
    let with_turnout = |kmh| {
        let mut node = case("overlap").nodes.get("P").unwrap().clone();
        let NodeKind::Points(points) = &mut node.kind else { unreachable!() };
        (points.left_speed, points.extent) = (Some(Speed::whole(kmh)), Some(metres(30)));
        edited(&case("overlap"), |change| change.replace(node))
    };
    assert_eq!(mrsp(&with_turnout(50), &["A", "N"]), "0: 160, 1000: 50, 1180: 60");
    assert_eq!(mrsp(&with_turnout(80), &["A", "N"]), "0: 160, 1000: 80, 1180: 160");

    // Two steps of one length are one step.
    let mut project = with_turnout(40);
    project.settings.overlap_rules.steps[1].length = metres(50);
    assert_eq!(mrsp(&project, &["A", "N"]), "0: 160, 1000: 40, 1180: 60");
    project.settings.overlap_rules.otherwise = metres(50);
    assert_eq!(mrsp(&project, &["A", "N"]), "0: 160, 1000: 40, 1180: 160");
}

#[test]
fn a_fixed_group_does_not_lift_the_enforced_speed() {
    let project = with(&case("overlap"), "bg", "T2", 500, GROUP);
    assert_eq!(sent(&project, "bg", ""), "0: 40, 490: 160");

    // Trains come to X at 160 km/h from S1, and are held to 100 km/h from S2.
    let mut project = with(&with(&case("turnout"), "X", "O", 800, SIGNAL), "bg", "O", 400, GROUP);
    assert_eq!(sent(&project, "bg", ""), "0: 160");
    project.settings.overlap_rules.steps[1].up_to = Speed::whole(100);
    assert_eq!(sent(&project, "bg", ""), "");
}
