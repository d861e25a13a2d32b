//! Fouling points and turnout types.

use pointwork_layout::Project;

use super::support::{has_note, objects};
use super::{at, edge, fork, object, open, signal};

fn fouling_point(project: &Project, node: &str) -> Option<f64> {
    project.nodes.get(node).unwrap().fouling_point.map(|distance| distance.metres())
}

fn board(id: &str, places: &[(&str, u32)]) -> String {
    let places = places.iter().map(|&(edge, offset)| at(edge, offset, "in"));
    signal(id, "", &String::from_iter(places), "Ra_12")
}

#[test]
fn a_board_between_two_legs_gives_the_further_of_its_places() {
    let project = fork(&[board("G", &[("l", 40), ("r", 259)])]);
    assert_eq!((fouling_point(&project, "P"), &*objects(&project)), (Some(41.0), ""));
}

/// The left leg of P leads to Q, by the given joint. The edge between them is 40 m long.
fn two_points(joint: &str, rest: &[String]) -> Project {
    let others = if joint == "Spitze" { ["Links", "Rechts"] } else { ["Spitze", "Rechts"] };
    let edges = [
        edge("t", 100, ["W", "P:Spitze"]),
        edge("l", 40, ["P:Links", &format!("Q:{joint}")]),
        edge("r", 300, ["P:Rechts", "S"]),
        edge("m", 300, [&format!("Q:{}", others[0]), "M"]),
        edge("n", 300, [&format!("Q:{}", others[1]), "N"]),
    ];
    open(&[&edges, rest].concat())
}

#[test]
fn a_board_beyond_further_points_is_not_theirs() {
    let project = two_points("Spitze", &[board("G", &[("m", 12), ("n", 12), ("r", 52)])]);
    assert_eq!(["P", "Q"].map(|node| fouling_point(&project, node)), [Some(52.0), None]);
}

#[test]
fn a_board_on_one_track_between_two_junctions_needs_points_that_name_it() {
    let doubtful = two_points("Links", &[board("G", &[("l", 25)])]);
    assert_eq!(["P", "Q"].map(|node| fouling_point(&doubtful, node)), [None; 2]);
    assert_eq!(objects(&doubtful), "reference point G on l at 25");
    assert!(has_note(&doubtful, false, "whose junction is not certain"));

    let named = two_points(
        "Links",
        &[
            signal("G", "", &at("l", 25, ""), ""),
            object("W_Kr_Gsp_Element", "E", "ID_Grenzzeichen=G", ""),
            object("W_Kr_Gsp_Komponente", "K", "ID_W_Kr_Gsp_Element=E", &at("t", 100, "in")),
        ],
    );
    assert_eq!(["P", "Q"].map(|node| fouling_point(&named, node)), [Some(25.0), None]);
}

#[test]
fn a_basic_form_gives_the_turnout_type_with_its_radius_and_angle() {
    for (form, expected) in [
        ("EW 54-500-1:12 ", "500-1:12"),
        ("EW 60 - 1200 - 1:18,5 - fb", "1200-1:18.5"),
        ("EW 54-190-1:7,5", ""),
    ] {
        let form = format!("<W_Kr_Grundform><Wert>{form}</Wert></W_Kr_Grundform>");
        let project = fork(&[
            object("W_Kr_Anlage", "X", "W_Kr_Art=EW", &form),
            object("W_Kr_Gsp_Element", "E", "ID_W_Kr_Anlage=X", ""),
            object("W_Kr_Gsp_Komponente", "K", "ID_W_Kr_Gsp_Element=E", &at("t", 100, "in")),
        ]);
        assert_eq!(project.nodes.get("P").unwrap().turnout_type, expected);
    }
}
