//! Layouts in and out, tables, cutting and locating.

use serde_json::json;

use crate::support::{Sandbox, items, ours, read_json};

/// A line from west to east with a branch to the north, and a tramway.
const OSM: &str = r#"<osm version="0.6">
<node id="1" lat="50" lon="9"/><node id="2" lat="50" lon="9.01"/><node id="3" lat="50" lon="9.02"/>
<node id="4" lat="50.001" lon="9.02"/><node id="5" lat="50.01" lon="9"/><node id="6" lat="50.01" lon="9.01"/>
<way id="10"><nd ref="1"/><nd ref="2"/><nd ref="3"/><tag k="railway" v="rail"/></way>
<way id="11"><nd ref="2"/><nd ref="4"/><tag k="railway" v="rail"/></way>
<way id="12"><nd ref="5"/><nd ref="6"/><tag k="railway" v="tram"/></way></osm>"#;

#[test]
fn an_import_takes_the_railways_asked_for_and_reports_what_it_read() {
    let sandbox = Sandbox::new();
    sandbox.write("map.dat", OSM);
    let tracks = |more: &[&str]| {
        let answer = sandbox.ok(&[&["import", "map.dat", "-o", "out.json"], more].concat());
        (answer["report"].clone(), items(&read_json(sandbox.path("out.json"))["tracks"]).len())
    };
    let (report, count) = tracks(&[]);
    assert!(
        report["read"][0].as_str().unwrap().starts_with("3 × track (2.2 km), 3 × alignment"),
        "{report}"
    );
    assert!(report["skipped"][0].as_str().unwrap().contains("tram"), "{report}");
    assert_eq!((count, tracks(&["--railway", "rail,tram"]).1), (3, 4));
    assert_eq!(tracks(&["--railway", "rail,tram", "--area", "8.99,50.005,9.03,50.02"]).1, 1);

    tracks(&["--fit", "0.1"]);
    let alignments = read_json(sandbox.path("out.json"))["geometry"]["alignments"].take();
    assert!(
        alignments
            .as_object()
            .unwrap()
            .values()
            .all(|alignment| alignment["plan"]["links"].is_array())
    );
    let nowhere = sandbox.refusal(&["import", "map.dat", "-o", "x.json", "--area", "1,1,2,2"]);
    assert_eq!(nowhere, "No track with an alignment lies wholly in that area.");
}

#[test]
fn a_station_is_cut_out_by_one_of_its_elements() {
    let (sandbox, file) = (Sandbox::new(), ours("examples/valley-line.json"));
    let cut = ["import", &file, "--around", "Dene-N2", "-o", "dene.json"];
    assert_eq!(sandbox.ok(&cut)["summary"]["points"], 7);
    // The points of the first siding are more than 800 m off.
    assert_eq!(sandbox.ok(&[&cut[..], &["--within", "800"]].concat())["summary"]["points"], 6);
    let unknown = sandbox.refusal(&["import", &file, "--around", "Nowhere", "-o", "x.json"]);
    assert_eq!(unknown, "No element has the id or the name \"Nowhere\".");
}

#[test]
fn tables_apply_to_a_layout_and_a_doubtful_cell_is_named() {
    let (sandbox, file) = (Sandbox::new(), ours("examples/passing-loop.json"));
    let survey = ours("examples/tables/survey.csv");
    let applied = sandbox.ok(&[
        "import",
        &file,
        "--table",
        &survey,
        "--gradients-from-heights",
        "-o",
        "out.json",
    ]);
    assert_eq!(items(&applied["report"]["read"]).len(), 2);
    let place =
        sandbox.ok(&["locate", "out.json", "--track", "T1", "--offset", "700"])["places"][0].take();
    assert_eq!([&place["easting_m"], &place["height_m"]], [&json!(456_700.0), &json!(120.0)]);

    sandbox.write("speeds.csv", "Track;From (m);To (m);Speed (km/h)\r\nT1;0;1,200;60\r\n");
    let import = ["import", &file, "--table", "speeds.csv", "-o", "speeds.json"];
    assert!(sandbox.refusal(&import).starts_with("speeds.csv, cell C2: "));
    assert!(!sandbox.path("speeds.json").exists());
    sandbox.ok(&[&import[..], &["--decimal", "point"]].concat());
    assert!(
        sandbox
            .text("speeds.json")
            .contains(r#""from_mm": 0, "to_mm": 1200000, "kind": {"speed": {"kmh": 60}}"#)
    );
    assert_eq!(
        sandbox.refusal(&["import", "speeds.csv", "-o", "x.json"]),
        "speeds.csv: it is a table, and holds no track"
    );
}

#[test]
fn a_place_is_found_from_its_coordinates_in_metres_or_degrees() {
    let (sandbox, file) = (Sandbox::new(), ours("examples/valley-line.json"));
    let place =
        sandbox.ok(&["locate", &file, "--track", "T3", "--offset", "123.4"])["places"][0].take();
    for [x, y] in [["easting_m", "northing_m"], ["longitude", "latitude"]] {
        let found =
            sandbox.ok(&["locate", &file, "--at", &format!("{},{}", place[x], place[y])])["places"]
                .take();
        let figure = |at: usize, key: &str| found[at][key].as_f64().unwrap();
        assert_eq!(found[0]["track"], "T3");
        assert!((figure(0, "offset_m") - 123.4).abs() < 0.002 && figure(0, "distance_m") < 0.002);
        // The loops lie five metres off.
        assert!((figure(1, "distance_m") - 5.0).abs() < 0.005);
    }
    assert_eq!(
        sandbox.refusal(&["locate", &file, "--track", "T3", "--offset", "681"]),
        "Track T3 runs from 0 to 680 m."
    );
    assert_eq!(
        sandbox.refusal(&["locate", &ours("examples/junction.json"), "--at", "0,0"]),
        "No track has an alignment."
    );
}

#[test]
fn each_format_is_written_by_its_extension() {
    let (sandbox, file) = (Sandbox::new(), ours("examples/valley-line.json"));
    let routes = sandbox.ok(&["routes", &file])["routes"].take();
    let brief = |routes: &serde_json::Value| {
        Vec::from_iter(
            items(routes)
                .iter()
                .map(|route| ["id", "positions", "length_m"].map(|key| route[key].clone())),
        )
    };
    for name in ["line.railml", "line.XML", "line.railjson"] {
        sandbox.ok(&["convert", &file, "-o", name]);
        assert_eq!(brief(&sandbox.ok(&["routes", name])["routes"]), brief(&routes), "{name}");
    }
    sandbox.ok(&["convert", &file, "-o", "new.railml", "--railml-version", "3.3"]);
    assert!(sandbox.text("line.railml").contains(r#"version="3.2""#));
    assert!(sandbox.text("new.railml").contains(r#"version="3.3""#));
    assert_eq!(
        sandbox.refusal(&["convert", &file, "-o", "line.sql", "--railml-version", "3.3"]),
        "--railml-version is given, but the output is not railML."
    );
    for name in ["line.geojson", "line.sql", "line.db"] {
        sandbox.ok(&["convert", &file, "-o", name]);
    }
    assert_eq!(read_json(sandbox.path("line.geojson"))["type"], "FeatureCollection");
    assert!(
        sandbox.text("line.sql").contains("CREATE TABLE")
            && sandbox.read("line.db").starts_with(b"SQLite format 3")
    );
    assert_eq!(
        sandbox.refusal(&["convert", &file, "-o", "line.json"]),
        "line.json: its extension names no format."
    );
    sandbox.ok(&["convert", &file, "-o", "line.json", "--format", "railjson"]);
}
