//! railML 2.

mod account;
mod lineside;
mod speeds;
mod states;

use pointwork_layout::Project;

use crate::{errors, import, ports, saved};

/// A railML 2 track. An end is `open`, or `id>ref` for a connection.
fn track(id: &str, length: u32, [begin, end]: [&str; 2], junctions: &str, rest: &str) -> String {
    let lead = |lead: &str, side| match lead.split_once('>') {
        Some((connection_id, other)) => {
            format!(r#"<connection id="{connection_id}" ref="{other}"/>"#)
        }
        None => format!(r#"<openEnd id="{id}{side}"/>"#),
    };
    format!(
        r#"<track id="{id}"><trackTopology><trackBegin pos="0">{}</trackBegin><trackEnd pos="{length}">{}</trackEnd>
        <connections>{junctions}</connections></trackTopology>{rest}</track>"#,
        lead(begin, 0),
        lead(end, 1)
    )
}

fn version_2(tracks: &[String]) -> Project {
    import(&format!("<tracks>{}</tracks>", tracks.concat()))
}

fn switch(id: &str, pos: u32, orientation: &str, course: &str, to: &str) -> String {
    format!(
        r#"<switch id="{id}" pos="{pos}"><connection id="{id}c" ref="{to}" orientation="{orientation}" course="{course}"/></switch>"#
    )
}

/// One open track, `t`, of 2,000 m with `content`. `rest` follows the tracks.
fn line(content: &str, rest: &str) -> Project {
    import(&format!("<tracks>{}</tracks>{rest}", track("t", 2000, ["open"; 2], "", content)))
}

/// A main track `m` that the siding `s` joins at `p`. The texts go into the switch's tag, into the
/// switch and into the siding.
fn junction(attributes: &str, children: &str, siding: &str) -> Project {
    let switch = format!(
        r#"<switch id="p" pos="600" {attributes}>{children}
        <connection id="pc" ref="e" orientation="incoming" course="left"/></switch>"#
    );
    version_2(&[
        track("m", 700, ["open"; 2], &switch, ""),
        track("s", 500, ["open", "e>pc"], "", siding),
    ])
}

/// Wraps `content` in the elements of a path.
fn within(path: &str, content: &str) -> String {
    path.rsplit('/').fold(content.to_owned(), |inner, tag| format!("<{tag}>{inner}</{tag}>"))
}

fn notes(project: &Project) -> String {
    Vec::from_iter(project.import_notes.iter().map(|note| &*note.message)).join("\n")
}

/// Each object's id and kind.
fn objects(project: &Project) -> String {
    let objects = project.objects.iter();
    Vec::from_iter(objects.map(|object| format!("{} {}", object.kind.noun(), object.id))).join(", ")
}

#[test]
fn a_loop_lies_on_one_side_however_its_course_is_meant() {
    for course in ["left", "right"] {
        let switches =
            switch("p", 100, "outgoing", "left", "b") + &switch("q", 600, "incoming", course, "e");
        let project = version_2(&[
            track("m", 700, ["open"; 2], &switches, ""),
            track("l", 500, ["b>pc", "e>qc"], "", ""),
        ]);
        assert_eq!(ports(&project, "p"), "points: toe=m left=l right=m.2");
        assert_eq!(ports(&project, "q"), "points: toe=m.3 left=m.2 right=l");
    }
}

#[test]
fn without_evidence_the_standard_decides_and_says_so() {
    let main = track("m", 700, ["open"; 2], &switch("q", 600, "incoming", "left", "e"), "");
    let project = version_2(&[main, track("s", 500, ["open", "e>qc"], "", "")]);
    assert_eq!(ports(&project, "q"), "points: toe=m.2 left=m right=s");
    assert!(
        project.import_notes[0].message.ends_with("going by the standard alone; check the plan.")
    );
}

#[test]
fn a_switch_at_a_track_end_makes_no_empty_track_unless_a_signal_needs_it() {
    let with = |rest| {
        let switched =
            track("m", 700, ["mb>we", "open"], &switch("p", 0, "outgoing", "right", "b"), rest);
        version_2(&[
            track("w", 100, ["open", "we>mb"], "", ""),
            switched,
            track("s", 50, ["b>pc", "open"], "", ""),
        ])
    };
    assert_eq!(ports(&with(""), "p"), "points: toe=w left=m right=s");
    let signalled = with(
        r#"<ocsElements><signals><signal id="A" pos="0" dir="up" type="main"/></signals></ocsElements>"#,
    );
    assert_eq!(ports(&signalled, "p"), "points: toe=m left=m.2 right=s");
    assert_eq!(&*signalled.objects[0].track, "m");
}

#[test]
fn crossings_and_slips_keep_their_roads() {
    let with = |kind, passable_in| {
        let crossing = format!(
            r#"<crossing id="x" pos="50" type="{kind}">
            <connection id="xi" ref="ie" orientation="incoming" course="left" passable="{passable_in}"/>
            <connection id="xo" ref="ob" orientation="outgoing" course="right"/></crossing>"#
        );
        let others =
            track("in", 9, ["open", "ie>xi"], "", "") + &track("out", 9, ["ob>xo", "open"], "", "");
        version_2(&[track("m", 100, ["open"; 2], &crossing, ""), others])
    };
    assert_eq!(
        ports(&with("simpleCrossing", true), "x"),
        "crossing: a_left=m a_right=in b_left=m.2 b_right=out"
    );
    assert_eq!(
        ports(&with("doubleSwitchCrossing", true), "x"),
        "double slip: a_left=m a_right=in b_left=m.2 b_right=out"
    );
    assert_eq!(
        ports(&with("simpleSwitchCrossing", false), "x"),
        "single slip: a_left=m a_right=in b_left=m.2 b_right=out"
    );
    assert!(
        errors(&with("simpleSwitchCrossing", true))
            .contains("does not say on which side its one curve lies")
    );
}

#[test]
fn changes_become_ranges_in_their_own_direction() {
    let changes = r#"<trackElements>
        <gradientChanges><gradientChange id="g" pos="100" slope="-2.5"/></gradientChanges>
        <speedChanges><speedChange id="u" pos="50" dir="up" vMax="80"/><speedChange id="u2" pos="50" dir="up" vMax="120"/>
        <speedChange id="d" pos="300" dir="down" vMax="60"/><speedChange id="d2" pos="200" dir="down" vMax="end"/></speedChanges>
        </trackElements>"#;
    let project = version_2(&[
        track("a", 400, ["open", "ae>be"], "", changes),
        track("b", 100, ["open", "be>ae"], "", ""),
    ]);
    insta::assert_snapshot!(saved(&project, "from_mm"), @"
    {id: d, track: a, from_mm: 200000, to_mm: 300000, kind: {speed: {kmh: 60, direction: backward}}}
    {id: g, track: a, from_mm: 100000, to_mm: 400000, kind: {gradient_per_mille: -2.5}}
    {id: u, track: a, from_mm: 50000, to_mm: 400000, kind: {speed: {kmh: 80, direction: forward}}}
    {id: u.2, track: b, from_mm: 0, to_mm: 100000, kind: {speed: {kmh: 80, direction: backward}}}
    ");
}

#[test]
fn faults_name_their_line_and_the_rest_is_kept() {
    let objects = r#"<ocsElements><signals>
        <signal id="A" pos="1,5" dir="up" type="main"/>
        <signal id="B" pos="2" type="combined"/>
        <signal id="B" pos="3" dir="down" type="distant"/></signals></ocsElements>"#;
    let project = version_2(&[track("a", 400, ["open", "ae>nowhere"], "", objects)]);
    insta::assert_snapshot!(errors(&project), @r#"
    Line 1: <connection> ae names "nowhere", which is not another connection; the track was left open there.
    Line 3: <signal> A has pos="1,5", which is not a usable number.
    Line 4: <signal> B has no direction, and was taken to face forward.
    Line 5: <signal> B has the id of an earlier element, and was renamed B.2.
    "#);
    assert_eq!((project.objects.len(), project.nodes.len()), (2, 2));
}

#[test]
fn a_three_way_has_its_legs_in_order_however_they_are_listed() {
    let legs = |courses: [&str; 2]| {
        let connections = courses.map(|course| {
            format!(
                r#"<connection id="{course}c" ref="{course}b" orientation="outgoing" course="{course}"/>"#
            )
        });
        let main = track(
            "m",
            200,
            ["open"; 2],
            &format!(r#"<switch id="p" pos="50">{}</switch>"#, connections.concat()),
            "",
        );
        let branches = courses
            .map(|course| track(course, 9, [&format!("{course}b>{course}c"), "open"], "", ""));
        let project = version_2(&[main, branches.concat()]);
        [ports(&project, "p"), ports(&project, "p.2")].join("; ")
    };
    for ([a, b], expected) in [
        (
            ["left", "right"],
            "points: toe=m left=left right=m.2; points: toe=m.2 left=m.3 right=right",
        ),
        (
            ["left", "straight"],
            "points: toe=m left=left right=m.2; points: toe=m.2 left=straight right=m.3",
        ),
        (
            ["straight", "right"],
            "points: toe=m left=m.2 right=right; points: toe=m.2 left=m.3 right=straight",
        ),
    ] {
        assert_eq!([legs([a, b]), legs([b, a])], [expected; 2]);
    }
}

#[test]
fn a_gradient_for_trains_running_down_never_turns_a_fall_into_a_rise() {
    let with = |changes: &str| {
        version_2(&[track(
            "a",
            400,
            ["open"; 2],
            "",
            &format!("<trackElements><gradientChanges>{changes}</gradientChanges></trackElements>"),
        )])
    };
    let (up, down) = (
        r#"<gradientChange pos="0" dir="up" slope="-20"/>"#,
        r#"<gradientChange pos="0" dir="down" slope="20"/>"#,
    );
    assert!(saved(&with(&[up, down].concat()), "from_mm").ends_with("{gradient_per_mille: -20}}"));
    assert!(errors(&with(down)).contains("its sign is not known"));
    assert!(
        errors(&with(&[up, &up.replace("-20", "3")].concat()))
            .contains("another slope for the same place")
    );
}

#[test]
fn a_speed_for_both_directions_outlasts_a_change_for_one() {
    let changes = r#"<trackElements><speedChanges><speedChange id="b" pos="0" vMax="30"/>
        <speedChange id="u" pos="100" dir="up" vMax="20"/></speedChanges></trackElements>"#;
    let project = version_2(&[track("a", 400, ["open"; 2], "", changes)]);
    assert!(
        saved(&project, "backward").contains("from_mm: 0, to_mm: 400000, kind: {speed: {kmh: 30")
    );
}
