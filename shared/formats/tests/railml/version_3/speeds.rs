//! Speeds from every source, and the trains and directions that they hold for.

use super::support::{Fork, has_note, main_signal, over, profile};

fn section(id: &str, speed: &str, children: &str) -> String {
    format!(
        r#"<speeds><speedSection id="{id}" maxSpeed="{speed}">{children}</speedSection></speeds>"#
    )
}

fn speeds(version: &str, functional: &str) -> String {
    profile(&Fork { version, functional, ..Fork::default() }.read())
}

#[test]
fn a_direction_refers_to_the_net_element() {
    let descending = over("reverse", &[r#"netElementRef="a" posBegin="900" posEnd="500""#]);
    assert_eq!(speeds("3.1", &section("v", "40", &descending)), "a 500..900: speed 40 backward");
    let flagged = over("normal", &[r#"netElementRef="a" keepsOrientation="false""#]);
    assert_eq!(speeds("3.2", &section("v", "40", &flagged)), "a 0..1000: speed 40 forward");
}

#[test]
fn a_direction_in_doubt_restricts_the_other_too() {
    let flagged = over("normal", &[r#"netElementRef="a" keepsOrientation="false""#]);
    insta::assert_snapshot!(speeds("3.1", &section("v", "40", &flagged)), @"
    a 0..1000: speed 40 backward
    a 0..1000: speed restriction 40 forward
    ");
    let descending = over("normal", &[r#"netElementRef="a" posBegin="900" posEnd="500""#]);
    insta::assert_snapshot!(speeds("3.2", &section("v", "40", &descending)), @"
    a 500..900: speed 40 forward
    a 500..900: speed restriction 40 backward
    ");
}

#[test]
fn a_category_s_speed_never_raises_that_of_other_trains() {
    let common = r#"<speedProfiles><speedProfile id="tilting" influence="increasing"><tilting/></speedProfile></speedProfiles>"#;
    let all =
        section("all", "100", &over("normal", &[r#"netElementRef="a" posBegin="0" posEnd="600""#]));
    let location = over("normal", &[r#"netElementRef="a""#]);
    let tilting = section("fast", "160", &(location + r#"<validForSpeedProfile ref="tilting"/>"#));
    let project = Fork { common, functional: &(tilting + &all), ..Fork::default() }.read();
    insta::assert_snapshot!(profile(&project), @"
    a 0..600: speed 100 forward
    a 600..1000: speed restriction 160 forward
    ");
}

#[test]
fn end_and_999_are_no_speeds() {
    for end in ["end", "999", "999.9"] {
        let functional = section("v", end, &over("both", &[r#"netElementRef="a""#]));
        let project = Fork { functional: &functional, ..Fork::default() }.read();
        assert_eq!((profile(&project), crate::errors(&project)), Default::default());
    }
}

#[test]
fn a_line_s_speed_caps_its_tracks() {
    let location = over("both", &[r#"netElementRef="meso""#]);
    let line =
        format!(r#"<lines><line id="L">{location}<linePerformance maxSpeed="80"/></line></lines>"#);
    assert_eq!(
        speeds("3.2", &line),
        "a 0..1000: speed restriction 80\nb 0..1000: speed restriction 80"
    );
}

#[test]
fn a_signal_s_speeds_hold_as_far_as_the_next_main_signal() {
    let functional = main_signal("A", ("a", 700)) + &main_signal("B", ("b", 400));
    let assets = r#"<signalsIL><signalIL id="a_il" passingSpeed="60" malfunctionSpeed="20"><refersTo ref="A"/></signalIL>
        <signalIL id="b_il" approachSpeed="30"><refersTo ref="B"/></signalIL></signalsIL>"#;
    let project = Fork { functional: &functional, assets, ..Fork::default() }.read();
    insta::assert_snapshot!(profile(&project), @"
    a 700..1000: speed restriction 60 forward
    a 700..1000: speed restriction 30 forward
    b 0..400: speed restriction 60 forward
    b 0..400: speed restriction 30 forward
    c 0..1000: speed restriction 60 forward
    ");
    assert!(has_note(&project, "1 × malfunctionSpeed of <signalIL>"));
}

/// Reads sections that are each a speed, an edge and the id of a profile.
fn by_profile(sections: &[(&str, &str, &str)]) -> pointwork_layout::Project {
    let common = r#"<speedProfiles><speedProfile id="tilting"><tilting/></speedProfile>
        <speedProfile id="cant" maxCantDeficiency="275"/>
        <speedProfile id="freight"><trainType type="freight"/></speedProfile>
        <speedProfile id="passenger"><trainType type="passenger"/></speedProfile></speedProfiles>"#;
    let sections = sections.iter().map(|(speed, edge, profile)| {
        let location = over("both", &[&format!(r#"netElementRef="{edge}""#)]);
        let children = format!(r#"{location}<validForSpeedProfile ref="{profile}"/>"#);
        section(&format!("{edge}-{profile}"), speed, &children)
    });
    Fork { common, functional: &String::from_iter(sections), ..Fork::default() }.read()
}

#[test]
fn tilting_trains_and_a_missing_profile_never_stand_for_all() {
    for name in ["tilting", "cant", "missing"] {
        let project = by_profile(&[("200", "a", name)]);
        assert_eq!(profile(&project), "a 0..1000: speed restriction 200");
        assert_eq!(has_note(&project, "profile is missing"), name == "missing");
    }
}

#[test]
fn only_the_lowest_category_stands_for_all() {
    let mut sections = vec![
        ("80", "a", "freight"),
        ("160", "a", "passenger"),
        ("160", "b", "passenger"),
        ("30", "c", "passenger"),
    ];
    let expected = "a 0..1000: speed 80\nb 0..1000: speed restriction 160\nc 0..1000: speed";
    let project = by_profile(&sections);
    assert_eq!(profile(&project), format!("{expected} restriction 30"));
    assert!(has_note(&project, "lowest category stand for all"));

    sections.push(("60", "c", "freight"));
    let project = by_profile(&sections);
    assert_eq!(profile(&project), format!("{expected} 30"));
    assert!(has_note(&project, "where every category has one"));
}

#[test]
fn measures_that_cannot_be_placed_are_an_error() {
    let measure = |end, at| {
        format!(r#"<linearCoordinate{end} positioningSystemRef="other" measure="{at}"/>"#)
    };
    let (of_part, of_location) =
        (measure("Begin", 0) + &measure("End", 300), measure("", 0) + &measure("", 300));
    for (edge, of_part, of_location) in
        [("meso", &*of_part, ""), ("meso", "", &*of_location), ("a", "", &*of_location)]
    {
        let location = format!(
            r#"<linearLocation><associatedNetElement netElementRef="{edge}">{of_part}</associatedNetElement>{of_location}</linearLocation>"#
        );
        let project =
            Fork { functional: &section("v", "160", &location), ..Fork::default() }.read();
        assert!(crate::errors(&project).contains("was taken to"), "{location}");
        let line =
            format!(r#"<lines><line>{location}<linePerformance maxSpeed="80"/></line></lines>"#);
        assert_eq!(crate::errors(&Fork { functional: &line, ..Fork::default() }.read()), "");
    }
}
