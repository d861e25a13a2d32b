//! What can be told of a figure without a browser.

use pointwork_compiler::{Graph, Profile, compile};
use pointwork_drawing::{Chart, Escaped, Frame, Markup, Rect, Scene, Window};
use pointwork_layout::{Edit, Length, Project, Spot, Vector};
use pointwork_vital::braking::CurveError;

fn junction() -> Project {
    Project::from_json(include_str!("../../../examples/junction.json")).unwrap()
}

fn passing_loop() -> Project {
    Project::from_json(include_str!("../../../examples/passing-loop.json")).unwrap()
}

/// The middle of a label, on the drawing.
fn label(frame: &Frame, text: &str) -> Vector {
    let (before, _) = frame.markup.split_once(&format!("\">{text}</text>")).unwrap();
    let (x, y) = before.rsplit_once(" x=\"").unwrap().1.split_once("\" y=\"").unwrap();
    frame.window.point(Vector::new(x.parse().unwrap(), y.parse::<f64>().unwrap() - 4.0))
}

fn profiles(project: &Project) -> Vec<Profile> {
    let (graph, train) = (Graph::new(project), &project.trains[0]);
    let profile = |route| Profile::new(project, &graph, route, train, &project.national).unwrap();
    compile(project).routes.iter().map(profile).collect()
}

#[test]
fn a_name_stands_for_its_element() {
    let project = passing_loop();
    let scene = Scene::new(&project);
    let area = scene.bounds().unwrap().grown(Vector::new(200.0, 200.0));
    for zoom in [0.4, 1.0, 3.0] {
        let window = Window { area, zoom };
        for frame in
            [scene.plan(&project, window), scene.graph(&project, &Graph::new(&project), window)]
        {
            for name in ["A", "N2", "P1", "East"] {
                let picked = scene.pick(&project, &frame, label(&frame, name));
                assert_eq!(picked, Some(name.into()), "at {zoom}");
            }
            assert_eq!(scene.pick(&project, &frame, Vector::new(100.0, 80.0)), Some("T1".into()));
        }
    }
}

#[test]
fn a_platform_on_a_track_to_a_stray_coordinate_is_drawn() {
    let mut project = passing_loop();
    project.schematic.nodes.insert("P2".into(), Spot { x: 1_000_000_000, y: 1_000_000_000 });
    let area = Rect { min: Vector::default(), max: Vector::new(1000.0, 1000.0) };
    let frame = Scene::new(&project).plan(&project, Window { area, zoom: 1.0 });
    assert!(frame.markup.contains("solid faint"));
}

#[test]
fn the_permitted_speed_falls_to_nothing_on_every_route() {
    for profile in profiles(&junction()) {
        let end = profile.targets.last().unwrap().location.metres();
        let chart = Chart::of_braking(&profile, None, 0.0..end).unwrap();
        let permitted = chart.series.iter().find(|series| series.name == "P").unwrap();
        assert_eq!(permitted.speed_at(end), Some(0.0));
    }
}

#[test]
fn a_target_without_curves_gives_no_chart() {
    let sound = profiles(&junction()).remove(0);
    let mut broken = sound.clone();
    broken.targets[0].location = Length::from_whole_metres(-2_000_000_000);
    for (profile, compared) in [(&broken, None), (&sound, Some(&broken))] {
        assert_eq!(
            Chart::of_braking(profile, compared, 0.0..100.0),
            Err(CurveError::TargetOutside)
        );
    }
}

#[test]
fn text_stays_text() {
    assert_eq!(Escaped("<a>&\tb\n\0").to_string(), "&lt;a&gt;&amp;\tb\n\u{FFFD}");
}

#[test]
fn markup_escapes_text_and_the_values_of_attributes() {
    let (mut markup, name) = (Markup::default(), "é<\"&\u{FFFF}>ß");
    markup.element("text", &[("class", &name)], name);
    assert_eq!(
        markup.as_str(),
        "<text class=\"é&lt;&quot;&amp;\u{FFFD}&gt;ß\">é&lt;\"&amp;\u{FFFD}&gt;ß</text>"
    );
}

#[test]
fn closed_track_and_fixed_and_hand_worked_points_differ_in_shape() {
    let count = |[old, new]: [&str; 2], class: &str| {
        let project = Project::from_json(&passing_loop().to_json().replace(old, new)).unwrap();
        let scene = Scene::new(&project);
        let window = Window { area: scene.bounds().unwrap(), zoom: 1.0 };
        scene.plan(&project, window).markup.matches(&format!("<path class=\"{class}\"")).count()
    };
    let hand = r#""diverging": "left""#;
    for (replacement, class) in [
        ([r#""id": "T3","#, r#""id": "T3", "out_of_use": true,"#], "line dashed"),
        ([hand, r#""fixed": "right""#], "band"),
        ([hand, r#""worked": "hand""#], "line"),
    ] {
        assert_eq!(count(replacement, class), count([hand, hand], class) + 1, "{class}");
    }
}

#[test]
fn a_fouling_point_is_marked_on_both_legs_and_is_hollow_while_it_is_assumed() {
    let mut project = passing_loop();
    let mut points = project.nodes.get("P1").unwrap().clone();
    points.fouling_point = Some(Length::from_whole_metres(90));
    project.apply(Edit::Replace(points.into()));
    let area = Rect { min: Vector::new(0.0, -100.0), max: Vector::new(1300.0, 200.0) };
    let plan = Scene::new(&project).plan(&project, Window { area, zoom: 1.0 }).markup;
    let marks = ["fouling solid", "fouling hair"].map(|class| plan.matches(class).count());
    assert_eq!(marks, [2, 2]);
    // A tenth of the way along the 640 pixels of track 1, and on the side toward track 2.
    assert!(plan.contains(r#"class="fouling solid" d="M384 178.5L"#), "{plan}");
}
