//! Small OpenStreetMap files of our own, each with one trap.

mod devices;
mod signals;
mod speeds;
mod states;
#[path = "../support/mod.rs"]
mod support;

use std::cell::RefCell;

use insta::assert_snapshot;
use pointwork_formats::{Options, import, read_project};
use pointwork_layout::{NodeKind, Project, Side};
use support::{has_note, junctions, objects, ranges, refusal};

/// A node, in metres east and north of a place at 60° north, with its `key=value` tags.
type Node<'a> = (i64, [i32; 2], &'a str);
/// The nodes of a way and its tags. Ways are numbered from 1, and are `railway=rail` by default.
type Way<'a> = (&'a [i64], &'a str);

fn file(nodes: &[Node<'_>], ways: &[Way<'_>]) -> String {
    let tags = |tags: &str| -> String {
        let pairs = tags.split('|').filter_map(|pair| pair.split_once('='));
        pairs.map(|(key, value)| format!(r#"<tag k="{key}" v="{value}"/>"#)).collect()
    };
    let nodes = nodes.iter().map(|&(id, [east, north], node_tags)| {
        // The lengths of a degree there.
        let (lon, lat) = (9.0 + f64::from(east) / 55_800.0, 60.0 + f64::from(north) / 111_412.0);
        format!("<node id='{id}' lat='{lat}' lon='{lon}'>{}</node>\n", tags(node_tags))
    });
    let ways = ways.iter().zip(1..).map(|(&(nodes, way_tags), id)| {
        let nodes: String = nodes.iter().map(|node| format!("<nd ref='{node}'/>")).collect();
        let rail = if way_tags.contains("railway=") { "" } else { "railway=rail" };
        format!("<way id='{id}'>{nodes}{}{}</way>\n", tags(way_tags), tags(rail))
    });
    format!("<osm>\n{}</osm>", String::from_iter(nodes.chain(ways)))
}

fn open(nodes: &[Node<'_>], ways: &[Way<'_>]) -> Project {
    read_project(file(nodes, ways).as_bytes(), "test").unwrap()
}

/// Node 0, with way n leading from it to the nth place.
fn star(tags: &str, places: &[[i32; 2]]) -> Project {
    let nodes = places.iter().zip(1..).map(|(&place, id)| (id, place, ""));
    let ways = Vec::from_iter((1..=places.len() as i64).map(|id| [0, id]));
    open(
        &Vec::from_iter(nodes.chain([(0, [0, 0], tags)])),
        &Vec::from_iter(ways.iter().map(|way| (&way[..], ""))),
    )
}

/// A line of 300 m, with these tags on its way and on its node at 100 m.
fn line(node_tags: &str, way_tags: &str) -> Project {
    open(&[LINE[0], (2, [100, 0], node_tags), LINE[2]], &[(&[1, 2, 3], way_tags)])
}

/// The places for [`star`] that make points whose left leg diverges.
const TURNOUT: [[i32; 2]; 3] = [[100, 0], [-100, 0], [100, 10]];
const LINE: [Node<'_>; 3] = [(1, [0, 0], ""), (2, [100, 0], ""), (3, [300, 0], "")];
const DIAMOND: [[i32; 2]; 4] = [[-100, 10], [100, 10], [-100, -10], [100, -10]];

#[test]
fn toe_and_sides_come_from_bearings_however_the_points_lie() {
    let mut places = [[100, 0], [-100, 0], [100, 10]];
    for _ in 0..4 {
        let project = star("", &places);
        assert_eq!(junctions(&project), "points 0: toe=w2 left=w3 right=w1");
        let kind = project.nodes.get("0").unwrap().kind;
        assert!(matches!(kind, NodeKind::Points(points) if points.diverging == Some(Side::Left)));
        places = places.map(|[east, north]| [-north, east]);
    }
    assert!(junctions(&star("", &[[100, 0], [-100, 0], [50, 0]])).ends_with("(assumed)"));
}

#[test]
fn tags_choose_among_crossings_and_slips() {
    let tags = ["", "railway=switch", "railway:switch=double_slip", "railway:switch=single_slip"];
    assert_snapshot!(tags.map(|node_tags| junctions(&star(node_tags, &DIAMOND))).join("\n"), @"
    crossing 0: a_left=w3 a_right=w1 b_left=w2 b_right=w4
    double slip 0: a_left=w3 a_right=w1 b_left=w2 b_right=w4
    double slip 0: a_left=w3 a_right=w1 b_left=w2 b_right=w4
    single slip 0: a_left=w3 a_right=w1 b_left=w2 b_right=w4 (assumed)
    ");
    assert!(has_note(&star("", &DIAMOND), false, "read as a crossing (node 0)"));
    assert!(has_note(&star(tags[3], &DIAMOND), false, "which curve single slip 0 has"));
}

#[test]
fn a_three_way_is_two_points() {
    assert_snapshot!(junctions(&star("", &[[100, -10], [100, 0], [-100, 0], [100, 10]])), @"
    points 0: toe=w3 left=w4 right=0.link
    points 0.2: toe=0.link left=w2 right=w1
    ");
}

#[test]
fn a_speed_for_the_straight_road_is_kept_or_named() {
    let straight = "railway:maxspeed:straight=60";
    let speeds = |project: Project, node| {
        let NodeKind::Points(points) = project.nodes.get(node).unwrap().kind else { panic!() };
        [points.left_speed, points.right_speed].map(|limit| limit.map(|speed| speed.value()))
    };
    assert_eq!(speeds(star(straight, &[[100, 0], [-100, 0], [100, 10]]), "0"), [None, Some(60.0)]);
    let three_way = star(straight, &[[100, -10], [100, 0], [-100, 0], [100, 10]]);
    assert_eq!(speeds(three_way, "0.2"), [Some(60.0), None]);
    let wye = star(straight, &[[100, -10], [-100, 0], [100, 10]]);
    assert!(has_note(&wye, false, "neither leg is straight"));
    assert!(has_note(&star(straight, &DIAMOND), false, "speed over a plain crossing"));
}

#[test]
fn no_road_is_made_where_no_train_can_run() {
    let clipped_toe = star("railway=switch", &[[100, 0], [100, 10]]);
    assert_eq!((clipped_toe.tracks.len(), clipped_toe.nodes.len()), (2, 4));
    assert_eq!(junctions(&star("", &[[100, 0], [-100, 0], [0, 100]])), "");
    assert_eq!(junctions(&star("railway=railway_crossing", &DIAMOND[..3])), "");
    assert!(has_note(
        &star("", &[&DIAMOND[..], &[[100, 0]]].concat()),
        true,
        "node 0 has 5 tracks"
    ));

    let over = [(4, [100, -50], ""), (5, [100, 0], ""), (6, [100, 50], "")];
    let bridge = open(&[LINE, over].concat(), &[(&[1, 2, 3], ""), (&[4, 5, 6], "bridge=yes")]);
    assert_eq!((bridge.tracks.len(), junctions(&bridge)), (2, String::new()));
}

#[test]
fn clipped_doubled_and_closed_ways_open() {
    let project = open(&LINE, &[(&[9, 1, 2, 2, 8, 3], ""), (&[2, 1], "")]);
    assert_eq!(Vec::from_iter(project.tracks.iter().map(|track| track.length.mm())), [100_000]);
    assert!(
        has_note(&project, false, "nodes that the file lacks")
            && has_note(&project, false, "became one track")
    );
    assert_eq!(project.geometry.coordinate_system.as_deref(), Some("EPSG:32632"));
    // On its central meridian, UTM's scale is 0.9996.
    assert!((project.course("w1").unwrap().length() - 99.96).abs() < 0.002);

    let ring = open(
        &[LINE[0], LINE[1], (3, [100, 100], ""), (4, [0, 100], "")],
        &[(&[1, 2, 3, 4, 1], "")],
    );
    assert_eq!((ring.tracks.len(), ring.nodes[0].kind), (1, NodeKind::Connection));
}

#[test]
fn signals_face_as_their_own_way_runs() {
    let nodes = [
        (1, [0, 0], "railway=buffer_stop"),
        (2, [100, 0], "railway:signal:combined=DE-ESO:ks|railway:signal:direction=forward"),
        (3, [200, 0], "railway:signal:main=DE-ESO:hp|railway:signal:direction=forward"),
        (4, [300, 0], "railway:signal:minor=DE-ESO:sh|railway:signal:direction=forward"),
        (5, [400, 0], "railway=signal|railway:signal:main=no|railway:signal:direction=backward"),
        (6, [500, 0], "railway=balise_group"),
        (7, [600, 0], "railway=derail"),
    ];
    let project = open(&nodes, &[(&[1, 2, 3], ""), (&[7, 6, 5, 4, 3], "")]);
    assert_snapshot!(objects(&project), @"
    main signal 2 on w1 at 100 forward
    main signal 3 on w1 at 200 forward
    main signal 3.2 on w1 at 200 backward
    shunting signal 4 on w1 at 300 backward
    sign 5 on w1 at 400 forward
    balise group 6 on w1 at 500
    derailer 7.2 on w1 at 600
    ");
    assert!(has_note(&project, false, "signal at node 3 stands where ways meet"));
    assert_eq!(project.nodes.get("1").unwrap().kind, NodeKind::BufferStop);
}

#[test]
fn speeds_and_inclines_follow_their_way() {
    let ways: [Way<'_>; 2] = [
        (&[1, 2], "maxspeed=50 mph|incline=up"),
        (&[3, 2], "maxspeed=120;100|maxspeed:forward=60|incline=1.5%"),
    ];
    let project = open(&LINE, &ways);
    assert_snapshot!(ranges(&project), @"
    w1 0..100: 80.467 km/h
    w1 100..300: -15 ‰
    w1 100..300: 100 km/h forward
    w1 100..300: 60 km/h backward
    ");
    assert!(has_note(&project, false, r#"incline="up" gives no gradient"#));
}

#[test]
fn options_choose_the_railway_and_hear_of_progress() {
    let text = file(&LINE, &[(&[1, 2, 3], "railway=tram")]);
    assert!(refusal(&text).ends_with("no way has railway=rail, but there are 1 × tram"));
    let shares = RefCell::new(Vec::new());
    let (mut options, listener) = (Options::default(), |share| shares.borrow_mut().push(share));
    options.railways = vec!["Tram".into()];
    options.progress = Some(&listener);
    assert_eq!(import(text.as_bytes(), "test", &options).unwrap().tracks.len(), 1);
    let shares = shares.take();
    assert!(shares.is_sorted_by(|a, b| a < b) && matches!(shares[..], [0.0, _, .., 1.0]));
}

#[test]
fn what_an_editor_deleted_stays_out() {
    let text = file(&LINE, &[(&[1, 2], ""), (&[2, 3], "")])
        .replace("<way id='2'", "<way action='delete' id='2'");
    assert_eq!(read_project(text.as_bytes(), "test").unwrap().tracks[0].length.mm(), 100_000);
}

#[test]
fn bad_xml_is_refused_at_its_place() {
    let text = file(&LINE, &[(&[1, 2], "")]);
    let changed = |from, to| refusal(text.replacen(from, to, 1));
    let timed_out = "<remark> runtime error: Query timed out </remark></osm>";
    let refusals = [
        changed("'60'", "'60,1'"),
        changed("'60'", "'NaN'"),
        changed("</osm>", ""),
        changed("</osm>", timed_out),
    ];
    assert_snapshot!(refusals.join("\n"), @r#"
    line 2, column 1: <node> has lat="60,1", which is not a usable number
    line 2, column 1: node 1 is at latitude NaN and longitude 9, which is not on earth
    line 6, column 1: the file ends in the middle of its XML
    line 6, column 9: the download is incomplete: Query timed out
    "#);
}

/// One way over two dense nodes at the equator, which are 0.000 005° of longitude apart.
fn pbf() -> Vec<u8> {
    let field = |number: u8, bytes: &[u8]| [&[number << 3 | 2, bytes.len() as u8], bytes].concat();
    let block = |kind: &[u8], content: &[u8]| {
        let blob = field(1, content);
        let header = [field(1, kind), vec![3 << 3, blob.len() as u8]].concat();
        [vec![0, 0, 0, header.len() as u8], header, blob].concat()
    };
    let strings = ["", "railway", "rail"].map(|text| field(1, text.as_bytes())).concat();
    let nodes = [field(1, &[2, 2]), field(8, &[0, 0]), field(9, &[0, 100])].concat();
    let way = [vec![1 << 3, 7], field(2, &[1]), field(3, &[2]), field(8, &[2, 2])].concat();
    let data =
        [field(1, &strings), field(2, &field(2, &nodes)), field(2, &field(3, &way))].concat();
    [block(b"OSMHeader", &field(4, b"DenseNodes")), block(b"OSMData", &data)].concat()
}

#[test]
fn pbf_is_read_and_no_damage_to_it_panics() {
    let bytes = pbf();
    let project = read_project(&bytes, "yard.osm.pbf").unwrap();
    assert_eq!((&*project.name, project.tracks.get("w7").unwrap().length.mm()), ("yard", 557));
    assert!(
        refusal(&bytes[..bytes.len() - 1])
            .ends_with("at byte 31 cannot be read: the file is cut short")
    );
    for (at, flipped) in (0..bytes.len()).flat_map(|at| [1, 8, 128, 255].map(|bits| (at, bits))) {
        let mut damaged = bytes.clone();
        damaged[at] ^= flipped;
        assert!(
            read_project(&damaged, "test").ok().is_none_or(|project| project.tracks.len() == 1)
        );
    }
}

mod reference {
    use super::read_project;
    use super::support::{check_entries, reference};

    #[test]
    #[ignore = "needs POINTWORK_REFERENCE"]
    fn every_entry_holds() {
        assert_eq!(check_entries("osm/", 0.01), 6);
    }

    #[test]
    #[ignore = "needs POINTWORK_REFERENCE"]
    fn pbf_gives_what_its_xml_gives() {
        let [xml, pbf] = ["osm/osrd-switches.osm", "osm/osrd-switches.osm.pbf"]
            .map(|file| read_project(&reference(file), file).unwrap().to_json());
        assert_eq!(xml, pbf);
    }
}
