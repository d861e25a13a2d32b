//! An image that no reader would open is refused.

use pointwork_builder::Release;
use pointwork_compiler::compile;
use pointwork_layout::Project;
use serde_json::{Value, json};

/// Three signals lead into one line of twelve loops, so 12,288 routes all conflict.
fn crowded_throat() -> Project {
    let port = |node: &str, port: &str| json!({"node": node, "port": port});
    let mut nodes =
        Vec::from_iter(["W1", "W2", "W3", "E"].map(|id| json!({"id": id, "kind": "open_end"})));
    let mut points = Vec::from(["J1", "J2"].map(String::from));
    let mut tracks = Vec::new();
    let mut lay = |id: &str, start: Value, end: Value| {
        tracks.push(json!({"id": id, "start": start, "end": end, "length_mm": 100_000}));
    };
    lay("T1", port("W1", "a"), port("J1", "left"));
    lay("T2", port("W2", "a"), port("J1", "right"));
    lay("T3", port("W3", "a"), port("J2", "left"));
    lay("T4", port("J1", "toe"), port("J2", "right"));
    let mut rear = port("J2", "toe");
    for number in 0..12 {
        let [west, east] = ["A", "B"].map(|side| format!("{side}{number}"));
        lay(&format!("M{number}"), rear, port(&west, "toe"));
        lay(&format!("L{number}"), port(&west, "left"), port(&east, "right"));
        lay(&format!("R{number}"), port(&west, "right"), port(&east, "left"));
        rear = port(&east, "toe");
        points.extend([west, east]);
    }
    lay("Exit", rear, port("E", "a"));
    nodes.extend(points.iter().map(|id| json!({"id": id, "kind": {"points": {}}})));
    let signals = [1, 2, 3].map(|number| {
        json!({"id": format!("S{number}"), "track": format!("T{number}"), "offset_mm": 50_000,
               "kind": {"signal": {"type": "main", "direction": "forward"}}})
    });
    let file = json!({"format": "pointwork-project", "version": 1, "settings": {"line_speed_kmh": 40},
                      "nodes": nodes, "tracks": tracks, "objects": signals});
    Project::from_json(&file.to_string()).unwrap()
}

#[test]
fn an_image_beyond_the_limit_is_refused() {
    let project = crowded_throat();
    assert_eq!(
        Release::build(&project, &compile(&project)).err().unwrap().to_string(),
        "the image for interlocking is beyond the limit of 512 MB for a file's size"
    );
}
