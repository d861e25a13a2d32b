//! Open ends that lie at one place, in every format, and the fix that joins them.

use pointwork_compiler::{Route, compile};
use pointwork_formats::read_project;
use pointwork_layout::{Change, Code, Diagnostic, Edit, NodeKind, Project, arrange};
use serde_json::json;

/// A track from one place to another. A place is metres east, north and up.
type Line = [[f64; 3]; 2];

const CENTRE: [f64; 3] = [0.0; 3];
const TOE: Line = [[-400.0, 0.0, 0.0], CENTRE];
const STRAIGHT: Line = [CENTRE, [400.0, 0.0, 0.0]];
const TO_THE_LEFT: Line = [[400.0, 40.0, 0.0], CENTRE];
const FROM_THE_RIGHT: Line = [[-400.0, -40.0, 0.0], CENTRE];

fn length([from, to]: &Line) -> f64 {
    (to[0] - from[0]).hypot(to[1] - from[1])
}

fn degrees([east, north, _]: [f64; 3]) -> [f64; 2] {
    [9.0 + east / 55_800.0, 60.0 + north / 111_412.0]
}

/// The text of each track, which is given its number and its line.
fn each(lines: &[Line], text: impl Fn(usize, &Line) -> String) -> String {
    lines.iter().enumerate().map(|(number, line)| text(number, line)).collect()
}

/// Track n is way n, from node n1 to node n2. The height is the layer.
fn osm(lines: &[Line]) -> String {
    let ways = each(lines, |n, line| {
        let [from, to] = line.map(degrees).map(|[lon, lat]| format!("lat='{lat}' lon='{lon}'"));
        format!(
            "<node id='{n}1' {from}/><node id='{n}2' {to}/><way id='{n}'><nd ref='{n}1'/>
            <nd ref='{n}2'/><tag k='railway' v='rail'/><tag k='layer' v='{}'/></way>",
            line[0][2]
        )
    });
    format!("<osm>{ways}</osm>")
}

fn railjson(lines: &[Line]) -> String {
    let sections = lines.iter().enumerate().map(|(n, line)| {
        let geo = json!({"type": "LineString", "coordinates": line.map(degrees)});
        json!({"id": format!("w{n}"), "length": length(line), "geo": geo, "slopes": [], "curves": []})
    });
    json!({"version": "3.4.12", "track_sections": Vec::from_iter(sections), "switches": []})
        .to_string()
}

fn planpro(lines: &[Line]) -> String {
    let value = |name: &str, value: &dyn ToString| {
        format!("<{name}><Wert>{}</Wert></{name}>", value.to_string())
    };
    let item = |kind: &str, id: &str, fields: &[String]| {
        format!("<{kind}>{}{}</{kind}>", value("Identitaet", &id), fields.concat())
    };
    let items = each(lines, |n, line| {
        let ends = [("A", line[0]), ("B", line[1])].map(|(end, [east, north, _])| {
            let geo = value("ID_GEO_Knoten", &format!("g{n}{end}"));
            let place = [value("GK_X", &(east + 4.5e6)), value("GK_Y", &(north + 5.6e6))];
            item("TOP_Knoten", &format!("n{n}{end}"), std::slice::from_ref(&geo))
                + &item("GEO_Knoten", &format!("g{n}{end}"), &[])
                + &item("GEO_Punkt", &format!("p{n}{end}"), &[geo, place.concat()])
        });
        let edge = ["A", "B"].map(|end| {
            value(&format!("ID_TOP_Knoten_{end}"), &format!("n{n}{end}"))
                + &value(&format!("TOP_Anschluss_{end}"), &"Ende")
        });
        let link =
            ["A", "B"].map(|end| value(&format!("ID_GEO_Knoten_{end}"), &format!("g{n}{end}")));
        let link = [
            link.concat(),
            value("ID_GEO_Art", &format!("w{n}")),
            value("GEO_Form", &"Gerade"),
            value("GEO_Laenge", &length(line)),
        ];
        ends.concat()
            + &item(
                "TOP_Kante",
                &format!("w{n}"),
                &[edge.concat(), value("TOP_Laenge", &length(line))],
            )
            + &item("GEO_Kante", &format!("k{n}"), &link)
    });
    format!(
        "<PlanPro_Schnittstelle><LST_Zustand><Container>{items}</Container></LST_Zustand></PlanPro_Schnittstelle>"
    )
}

fn railml_2_with(lines: &[Line], place: impl Fn([f64; 3]) -> String, rest: &str) -> String {
    let tracks = each(lines, |n, line| {
        let ([from, to], length) = (line.map(&place), length(line));
        format!(
            "<track id='w{n}'><trackTopology>
            <trackBegin id='b{n}' pos='0'>{from}<openEnd id='o{n}b'/></trackBegin>
            <trackEnd id='e{n}' pos='{length}'>{to}<openEnd id='o{n}e'/></trackEnd>
            </trackTopology></track>"
        )
    });
    format!("<railml><infrastructure><tracks>{tracks}</tracks></infrastructure>{rest}</railml>")
}

fn railml_2(lines: &[Line]) -> String {
    let in_degrees = |place: [f64; 3]| {
        let [lon, lat] = degrees(place);
        format!("<geoCoord coord='{lat} {lon} {}'/>", place[2])
    };
    railml_2_with(lines, in_degrees, "")
}

fn railml_2_drawn(lines: &[Line]) -> String {
    let tracks = each(lines, |n, line| {
        let ends = [("b", line[0]), ("e", line[1])].map(|(end, [x, y, _])| {
            format!(
                "<trackElementVis ref='{end}{n}'><position x='{x}' y='{}'/></trackElementVis>",
                -y
            )
        });
        format!("<trackVis ref='w{n}'>{}</trackVis>", ends.concat())
    });
    let drawing = format!(
        "<infrastructureVisualizations><visualization><lineVis>{tracks}</lineVis></visualization></infrastructureVisualizations>"
    );
    railml_2_with(lines, |_| String::new(), &drawing)
}

fn railml_3(lines: &[Line]) -> String {
    let elements = each(lines, |n, line| {
        let marks = [0, 1].map(|share| {
            let [x, y, z] = line[share];
            format!(
                "<intrinsicCoordinate id='i{n}{share}' intrinsicCoord='{share}'>
                <geometricCoordinate x='{x}' y='{y}' z='{z}'/></intrinsicCoordinate>"
            )
        });
        format!(
            "<netElement id='w{n}' length='{}'><associatedPositioningSystem id='a{n}'>{}
            </associatedPositioningSystem></netElement>",
            length(line),
            marks.concat()
        )
    });
    format!(
        "<railML><infrastructure><topology><netElements>{elements}</netElements></topology></infrastructure></railML>"
    )
}

type Format = fn(&[Line]) -> String;

/// The formats that give alignments, and so tell left from right.
const ALIGNED: [Format; 3] = [osm, railjson, planpro];
const UNALIGNED: [Format; 3] = [railml_2, railml_2_drawn, railml_3];

fn all_formats() -> impl Iterator<Item = Format> {
    ALIGNED.into_iter().chain(UNALIGNED)
}

fn open(text: &str) -> Project {
    read_project(text.as_bytes(), "test").unwrap()
}

fn warnings(project: &Project) -> Vec<Diagnostic> {
    let mut diagnostics = compile(project).diagnostics;
    diagnostics.retain(|warning| warning.code == Code::EndsTouch);
    diagnostics
}

/// Applies the fix of the file's one warning. Returns the new node, and the track at each port.
#[track_caller]
fn joined(text: &str) -> (NodeKind, bool, Vec<String>) {
    let before = open(text);
    let [warning] = &warnings(&before)[..] else { panic!("{:?} in {text}", warnings(&before)) };
    assert_eq!(warning.fix_title(), Some("Join the ends"), "{text}");
    let mut project = before.clone();
    let mut change = Change::new(&mut project);
    change.fix(warning);
    change.fix(warning);
    let inverses = change.finish().inverses;
    assert!(warnings(&project).is_empty() && compile(&project).errors().next().is_none(), "{text}");

    let node = project.nodes.iter().find(|node| node.kind != NodeKind::OpenEnd).unwrap().clone();
    let track_at = |&port| {
        let mut ends = project.tracks_at(&node.id);
        ends.find(|(track, end)| track.at(*end).port == port).unwrap().0.id.to_string()
    };
    let tracks = node.kind.ports().iter().map(track_at).collect();
    project.apply(Edit::Sequence(inverses));
    assert_eq!(project, before);
    (node.kind, node.sides_assumed, tracks)
}

#[test]
fn two_ends_become_a_connection() {
    for format in all_formats() {
        assert_eq!(joined(&format(&[TOE, STRAIGHT])).0, NodeKind::Connection);
    }
}

#[test]
fn three_ends_become_points() {
    let lines = [STRAIGHT, TOE, TO_THE_LEFT];
    for format in ALIGNED {
        let (kind, sides_assumed, tracks) = joined(&format(&lines));
        assert!(matches!(kind, NodeKind::Points(_)) && !sides_assumed);
        assert_eq!(tracks, ["w1", "w2", "w0"]);
    }
    for format in UNALIGNED {
        let (kind, sides_assumed, tracks) = joined(&format(&lines));
        assert!(matches!(kind, NodeKind::Points(_)) && sides_assumed);
        assert_eq!(tracks[0], "w1");
    }
}

#[test]
fn four_ends_become_a_crossing_of_the_tracks_in_line() {
    for format in all_formats() {
        let (kind, _, tracks) = joined(&format(&[TOE, TO_THE_LEFT, STRAIGHT, FROM_THE_RIGHT]));
        let mut roads = [[&*tracks[0], &*tracks[2]], [&*tracks[1], &*tracks[3]]];
        roads.iter_mut().for_each(|road| road.sort());
        roads.sort();
        assert_eq!((kind, roads), (NodeKind::Crossing, [["w0", "w2"], ["w1", "w3"]]));
    }
}

#[test]
fn ends_that_lie_apart_or_lead_the_same_way_get_no_warning() {
    let beside = STRAIGHT.map(|[east, north, up]| [east, north + 3.0, up]);
    for format in all_formats() {
        for lines in [[TOE, beside], [STRAIGHT, beside], [STRAIGHT, TO_THE_LEFT]] {
            assert_eq!(warnings(&open(&format(&lines))), [], "{}", format(&lines));
        }
    }
    let near = [[0.3, 0.0, 0.0], STRAIGHT[1]];
    assert_eq!(warnings(&open(&osm(&[TOE, near]))).len(), 1);
}

#[test]
fn ends_at_different_heights_are_not_joined() {
    let raised = |line: Line| line.map(|[east, north, _]| [east, north, 6.0]);
    for format in [railml_2, railml_3] {
        assert_eq!(warnings(&open(&format(&[TOE, raised(STRAIGHT)]))), []);
    }
    let flyover = [TOE, STRAIGHT, raised(TO_THE_LEFT), raised(FROM_THE_RIGHT)];
    assert_eq!(warnings(&open(&railml_3(&flyover))).len(), 2);
    assert_eq!(warnings(&open(&osm(&flyover))), []);
}

#[test]
fn ends_that_form_no_junction_get_a_warning_with_no_fix() {
    let square_on = [[0.0, 400.0, 0.0], CENTRE];
    for lines in [&[TOE, STRAIGHT, square_on][..], &[TOE, TOE, STRAIGHT, STRAIGHT]] {
        let warnings = warnings(&open(&railml_3(lines)));
        assert_eq!(Vec::from_iter(warnings.iter().map(Diagnostic::fix_title)), [None]);
    }
}

#[test]
fn with_no_directions_only_an_end_and_a_start_are_joined() {
    let fix_title = |lines: &[Line]| {
        let only_centre = |place| if place == CENTRE { "<geoCoord coord='60 9'/>" } else { "" };
        warnings(&open(&railml_2_with(lines, |place| only_centre(place).into(), "")))[0].fix_title()
    };
    assert_eq!(fix_title(&[TOE, STRAIGHT]), Some("Join the ends"));
    assert_eq!(fix_title(&[TOE, TO_THE_LEFT]), None);
}

#[test]
fn ends_that_the_reader_left_open_get_no_second_warning() {
    let shared = |text: String| {
        let others = ["11", "22", "32", "42"].iter();
        others.fold(text, |text, end| text.replace(&format!("ref='{end}'"), "ref='02'"))
    };
    let turntable = "<node id='02'><tag k='railway' v='turntable'/></node></osm>";
    let turntable = open(&shared(osm(&[TOE, STRAIGHT])).replace("</osm>", turntable));
    assert_eq!((turntable.nodes.len(), warnings(&turntable)), (4, vec![]));

    let refused = open(&shared(osm(&[TOE, STRAIGHT, TO_THE_LEFT, FROM_THE_RIGHT, TOE])));
    assert_eq!((refused.nodes.len(), warnings(&refused)), (10, vec![]));

    let to_missing_track = "<connection id='c' ref='missing'/>";
    let broken = railml_2_drawn(&[TOE, STRAIGHT]).replace("<openEnd id='o0e'/>", to_missing_track);
    assert_eq!(warnings(&open(&broken)), []);
}

#[test]
fn tracks_that_are_cut_at_a_junction_outside_the_area_are_not_joined() {
    let places = [[-400, 0], [-200, 0], [0, 0], [200, 0], [400, 0], [-400, -20], [400, -20]];
    let places = places.iter().zip(1..).map(|(&[east, north], id)| {
        let [lon, lat] = degrees([east.into(), north.into(), 0.0]);
        format!("<node id='{id}' lat='{lat}' lon='{lon}'/>")
    });
    let ways = [[1, 2], [2, 3], [3, 4], [4, 5], [6, 2], [4, 7], [3, 9]].map(|[from, to]| {
        format!("<way id='{from}{to}'><nd ref='{from}'/><nd ref='{to}'/><tag k='railway' v='rail'/></way>")
    });
    let branch = "<node id='9' lat='60.0005' lon='9.01'/>";
    let whole = open(&format!("<osm>{}{branch}{}</osm>", String::from_iter(places), ways.concat()));
    let part = whole.cut_out(&["w12".into(), "w45".into()].into());
    assert!(part.import_notes.iter().any(|note| note.message.contains("leaves out points 3")));
    assert_eq!(warnings(&part), []);
}

#[test]
fn the_warning_can_be_waived() {
    for format in [osm, railml_2_drawn] {
        let mut project = open(&format(&[TOE, STRAIGHT]));
        let warning = warnings(&project).remove(0);
        Change::new(&mut project).waive(&[warning], Some("A gap in the rails"));
        assert!(warnings(&project)[0].waived.is_some());
    }
}

#[test]
fn a_drawing_of_the_engineers_own_only_has_the_ends_moved_together() {
    let mut project = open(&osm(&[TOE, STRAIGHT]));
    let nodes = [("1", [0, 0]), ("2", [100, 0]), ("11", [140, 40]), ("12", [300, 40])];
    project.schematic.nodes = nodes.map(|(id, spot)| (id.into(), spot.into())).into();
    let warning = warnings(&project).remove(0);
    Change::new(&mut project).fix(&warning);
    let spots = ["1", "12"].map(|node| project.schematic.nodes[node]);
    assert_eq!(spots, [[0, 0].into(), [300, 40].into()]);
}

#[test]
fn decisions_follow_the_join_and_the_plan_is_drawn_again() {
    // The toe's track has points of its own, with a signal before them.
    let more = "<node id='7' lat='60' lon='8.98'/><node id='9' lat='60.001' lon='9'/>
        <node id='8' lat='60' lon='8.985'><tag k='railway:signal:main' v='DE-ESO:hp'/>
        <tag k='railway:signal:direction' v='forward'/></node>
        <way id='7'><nd ref='7'/><nd ref='8'/><nd ref='01'/><nd ref='9'/><tag k='railway' v='rail'/></way></osm>";
    let mut project = open(&osm(&[TOE, STRAIGHT, TO_THE_LEFT]).replace("</osm>", more));
    let routes = compile(&project).routes;
    project.decisions.forbidden_routes.extend(routes.iter().map(Route::key));

    let warning = warnings(&project).remove(0);
    let mut change = Change::new(&mut project);
    change.fix(&warning);
    change.finish();
    assert_eq!(project.schematic, arrange(&project));
    // The route to the open end is no more. That is an error, and the other ban still holds.
    let compiled = compile(&project);
    assert_eq!(
        Vec::from_iter(compiled.errors().map(|error| error.code)),
        [Code::ForbiddenRouteGone]
    );
    let forbidden = compiled.routes.iter().filter(|route| route.forbidden);
    assert_eq!(Vec::from_iter(forbidden.map(|route| &*route.end.id)), ["9"]);
}
