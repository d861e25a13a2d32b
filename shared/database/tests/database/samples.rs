//! The projects that every database is tried on.

use std::path::Path;

use pointwork_layout::map::{Curve, Pose};
use pointwork_layout::{Alignment, Length, Object, ObjectKind, Plan, Project, Vector};

pub fn examples() -> Vec<Project> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples");
    let texts = folder
        .read_dir()
        .unwrap()
        .filter_map(|entry| std::fs::read_to_string(entry.ok()?.path()).ok());
    let projects = texts.filter(|text| text.contains("\"pointwork-project\""));
    projects
        .map(|text| Project::from_json(&text).unwrap())
        .chain([aligned_junction(), turnout()])
        .collect()
}

/// Each track is a straight, an arc and a clothoid between its nodes' places in the schematic.
pub fn aligned_junction() -> Project {
    let mut project =
        Project::from_json(include_str!("../../../../examples/junction.json")).unwrap();
    project.geometry.coordinate_system = Some("EPSG:25832".into());
    for track in &project.tracks {
        let [from, to] = [&track.start, &track.end].map(|end| {
            Vector::from(project.schematic.nodes[&end.node]) + Vector::new(456_000.0, 5_420_000.0)
        });
        let straight = Curve::straight(from, from + (to - from) * 0.05);
        let arc = Curve { start: straight.end(), length: straight.length, curvatures: [1e-3; 2] };
        let clothoid = Curve::between(arc.end(), Pose { point: to, ..straight.start }).unwrap();
        let plan = Plan::of_curves(&[straight, arc, clothoid]);
        project
            .geometry
            .alignments
            .insert(track.id.clone(), Alignment::new(Some(plan), Vec::new()));
    }
    project
}

/// Sprung points of 30 m at 500,000 east. The left leg is 20 m of clothoid and then an arc.
pub fn turnout() -> Project {
    Project::from_json(
        r#"{"format": "pointwork-project", "version": 1, "name": "Turnout",
        "nodes": [{"id": "P", "kind": {"points": {"sprung": "right", "extent_mm": 30000}}},
            {"id": "W", "kind": "open_end"}, {"id": "L", "kind": "buffer_stop"}, {"id": "R", "kind": "open_end"}],
        "tracks": [
            {"id": "left", "start": {"node": "P", "port": "left"}, "end": {"node": "L", "port": "a"}, "length_mm": 100000},
            {"id": "right", "start": {"node": "R", "port": "a"}, "end": {"node": "P", "port": "right"}, "length_mm": 100000},
            {"id": "toe", "start": {"node": "W", "port": "a"}, "end": {"node": "P", "port": "toe"}, "length_mm": 100000}],
        "objects": [{"id": "frog", "track": "right", "offset_mm": 75000, "kind": {"reference_point": "frog"}},
            {"id": "B", "track": "left", "offset_mm": 50000, "kind": {"balise_group": {"balises": 2, "number": 7}}}],
        "geometry": {"coordinate_system": "EPSG:25832", "alignments": {
            "toe": {"plan": {"polyline_mm": [[499900000, 0], [500000000, 0]]}, "heights_mm": [[0, 5000], [100000, 6000]]},
            "right": {"plan": {"polyline_mm": [[500100000, 0], [500000000, 0]]}},
            "left": {"plan": {"links": [
                {"start_mm": [500000000, 0], "bearing_deg": 90, "length_mm": 20000, "radii_mm": [0, -200000]},
                {"start_mm": [500019995, 333], "bearing_deg": 87.13521, "length_mm": 80000, "radii_mm": [-200000, -200000]}]}}}}}"#,
    )
    .unwrap()
}

/// Texts that a quoting rule, a client or a collation might change, in the order of ids.
pub fn awkward_texts() -> Vec<String> {
    let short = [
        "x",
        "X",
        "x ",
        "é",
        "e",
        "e\u{301}",
        "O'Neil's \"box\" `1`",
        "''",
        "back\\slash\\",
        "\\'; SELECT 1; --",
        "\\n\\0\\N\\Z",
        "one;\ntwo;\n",
        "dos\r\nlines\r\r\n",
        "cr\r",
        "\n\\echo hello\n\\q\n",
        "\n.print hello\ngo\n/\n",
        "\ndelimiter //\nquit\n",
        "\n-- dashes\n# hash\n/* open",
        "*/ /*! 1 */",
        ":name :'name' $$ ? %s",
        "tab\t\u{1}\u{1A}\u{7F}",
        "🚂 Köln 東京",
        "🚃 Köln 東京",
        "NULL",
        " TEXT",
        "\n\n \n",
    ];
    let mut texts =
        Vec::from_iter(short.map(String::from).into_iter().chain(["long ü".repeat(12_000)]));
    texts.sort();
    texts
}

/// A project whose objects have the [`awkward_texts`] as their ids and names.
pub fn awkward() -> Project {
    let mut project = turnout();
    let object = |text: String| {
        let mut object = Object::new(&*text, "toe", Length::ZERO, ObjectKind::Detector);
        object.name = text;
        object
    };
    project.objects = awkward_texts().into_iter().map(object).collect();
    project
}
