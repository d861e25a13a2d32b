//! The model's content, read back from SQLite.

use pointwork_database::{sql, sqlite};
use pointwork_layout::{Category, Edit, Length, NodeKind, Points, Project, Side};
use rusqlite::Connection;
use rusqlite::types::ValueRef;

use crate::samples::{aligned_junction, awkward, awkward_texts, examples, turnout};

/// Opens the exported file, and gives each row as its values with spaces between.
fn query(project: &Project, query: &str) -> Vec<String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, sqlite(project).unwrap().content).unwrap();
    let database = Connection::open(&file).unwrap();
    let mut statement = database.prepare(query).unwrap();
    let columns = statement.column_count();
    let rows = statement.query_map([], |row| {
        let values = (0..columns).map(|column| match row.get_ref_unwrap(column) {
            ValueRef::Integer(number) => number.to_string(),
            ValueRef::Null => "-".into(),
            text => text.as_str().unwrap().into(),
        });
        Ok(Vec::from_iter(values).join(" "))
    });
    rows.unwrap().map(Result::unwrap).collect()
}

fn warnings(project: &Project) -> Vec<String> {
    sql(project).warnings.into_iter().map(|warning| warning.message).collect()
}

/// Nodes with the wrong number of links, and turnout links that do not end in a connection node.
const FAULTS: &str = "
    SELECT node_id FROM top_node LEFT JOIN top_port USING (node_id, kind) GROUP BY node_id
    HAVING count(port) <> CASE kind WHEN 'turnout' THEN 3 WHEN 'connection' THEN 2 ELSE 1 END
    UNION ALL SELECT link_id FROM top_link l WHERE kind <> 'track' AND NOT EXISTS
    (SELECT 1 FROM top_connection_node WHERE node_id IN (l.starts_from, l.ends_on))";

#[test]
fn a_turnout_has_two_links_of_its_extent() {
    let project = turnout();
    assert_eq!(warnings(&project), [""; 0]);
    assert_eq!(
        query(&project, "SELECT element_id, kind, element_offset_mm, length_mm FROM top_link"),
        [
            "left turnout_le 0 30000",
            "left track 30000 70000",
            "right track 0 70000",
            "right turnout_ri 70000 30000",
            "toe track 0 100000"
        ]
    );
    assert_eq!(
        query(&project, "SELECT top_link_id, kind, length_mm FROM geo_link"),
        [
            "1 transition 20000",
            "1 curved 10000",
            "2 curved 70000",
            "3 straight 70000",
            "4 straight 30000",
            "5 straight 100000"
        ]
    );
    let arcs =
        "SELECT radius_mm FROM geo_curved_track JOIN geo_curved_track_turnout_le USING (link_id)";
    assert_eq!(query(&project, arcs), ["-200000"]);
    let sprung = "SELECT sprung, easting_mm, height_mm FROM geo_spring_turnout JOIN geo_node USING (node_id)";
    assert_eq!(query(&project, sprung), ["right 500000000 6000"]);
}

#[test]
fn reference_points_belong_to_links_of_both_levels() {
    let points = "SELECT t.kind, t.belongs_to, t.offset_mm, g.belongs_to, g.offset_mm, nid_bg
        FROM top_ref_pt t JOIN geo_ref_pt g USING (ref_pt_id) LEFT JOIN top_balise USING (ref_pt_id)";
    assert_eq!(query(&turnout(), points), ["balise 2 20000 3 20000 7", "frog 4 5000 5 5000 -"]);
}

#[test]
fn a_missing_extent_is_assumed_and_cut_to_the_track() {
    let mut project = turnout();
    let (mut points, mut track) = (project.nodes[1].clone(), project.tracks[0].clone());
    (points.kind, track.length) =
        (NodeKind::Points(Points::default()), Length::from_whole_metres(20));
    project.apply(Edit::Sequence(vec![Edit::Replace(points.into()), Edit::Replace(track.into())]));
    let legs = "SELECT length_mm FROM top_link WHERE kind <> 'track'";
    assert_eq!(query(&project, legs), ["20000", "33000"]);
    assert_eq!(
        warnings(&project),
        [
            "track left is 20 m long, so its turnout links are cut from 33 m to fit",
            "B is on no track, and is left out",
            "points with no extent are taken to reach 33 m: P"
        ]
    );
}

#[test]
fn slips_keep_their_roads_and_sides() {
    let project = aligned_junction();
    // From the track at a turnout's toe, over a leg and the middle, to the track beyond.
    let roads = "SELECT n.element_id, near.element_id, leg.port, coalesce(far.element_id, onward.element_id)
        FROM top_node n
        JOIN top_port toe ON toe.node_id = n.node_id AND toe.port = 'toe'
        JOIN top_link near ON near.link_id = toe.link_id
        JOIN top_port leg ON leg.node_id = n.node_id AND leg.port <> 'toe'
        JOIN top_link inside ON inside.link_id = leg.link_id
        JOIN top_port middle ON middle.node_id = inside.ends_on AND middle.link_id <> inside.link_id
        JOIN top_link far ON far.link_id = middle.link_id
        LEFT JOIN top_port other ON other.node_id = far.starts_from AND other.port = 'toe'
        LEFT JOIN top_link onward ON onward.link_id = other.link_id
        WHERE n.element_kind LIKE '%slip'";
    let mut expected = Vec::new();
    for node in project.nodes.iter().filter(|node| node.kind.noun().ends_with("slip")) {
        let arms =
            || project.tracks_at(&node.id).map(|(track, end)| (&track.id, track.at(end).port));
        for (near, port) in arms().filter(|&(_, port)| node.kind.exits(port).count() == 2) {
            for (far, exit) in arms().filter(|&(_, exit)| node.kind.joins(port, exit)) {
                let side = if exit.side() == Some(Side::Left) { "left" } else { "right" };
                expected.push(format!("{} {near} {side} {far}", node.id));
            }
        }
    }
    let mut found = query(&project, roads);
    found.sort();
    expected.sort();
    assert_eq!((found.len(), found), (12, expected));
}

#[test]
fn every_example_is_consistent_and_keeps_its_length() {
    for project in examples() {
        assert_eq!(query(&project, FAULTS), [""; 0], "{}", project.name);
        let length: Length = project.tracks.iter().map(|track| track.length).sum();
        assert_eq!(
            query(&project, "SELECT sum(length_mm) FROM top_link"),
            [length.mm().to_string()]
        );
        if project.geometry.alignments.len() == project.tracks.len() {
            let bare = "SELECT link_id FROM top_link EXCEPT SELECT top_link_id FROM geo_link";
            assert_eq!(query(&project, bare), [""; 0], "{}", project.name);
            assert!(!warnings(&project).concat().contains("gaps"), "{}", project.name);
        }
    }
}

#[test]
fn a_broken_project_gives_a_sound_map_and_warnings() {
    for (category, id, warning) in [
        (Category::Track, "left", "port left of P has no track, and gets an open end"),
        (Category::Node, "P", "track left gets an open end, since P has no free port left"),
    ] {
        let mut project = turnout();
        project.apply(Edit::Remove(category, id.into()));
        assert_eq!(query(&project, FAULTS), [""; 0]);
        assert!(warnings(&project).contains(&warning.into()), "{warning}");
    }
    assert_eq!(query(&Project::default(), "SELECT count(*) FROM top_node"), ["0"]);
}

#[test]
fn names_stay_text() {
    let names = "SELECT name FROM top_ref_pt WHERE name = element_id ORDER BY ref_pt_id";
    assert_eq!(query(&awkward(), names), awkward_texts());

    let project = Project::named("a\0b");
    assert_eq!(query(&project, "SELECT name FROM digital_map"), ["a\u{FFFD}b"]);
    assert!(warnings(&project)[0].contains("U+0000"));
}
