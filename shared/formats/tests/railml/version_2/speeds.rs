//! Speeds from every source.

use pointwork_layout::{Direction, Project, RangeKind};

use super::{junction, line, notes, track, version_2, within};
use crate::{errors, import, saved};

fn changes(list: &[&str]) -> String {
    let list = list.iter().map(|attributes| format!(r#"<speedChange dir="up" {attributes}/>"#));
    within("trackElements/speedChanges", &String::from_iter(list))
}

/// The speeds of a train that runs up. A restriction is marked with `≤`.
fn speeds(project: &Project) -> String {
    let mut found = Vec::new();
    for range in project.ranges.iter() {
        let (mark, limit) = match range.kind {
            RangeKind::Speed(limit) => ("", limit),
            RangeKind::SpeedRestriction(limit) => ("≤", limit),
            _ => continue,
        };
        if limit.applies(Direction::Forward) {
            found.push((&range.track, range.from.metres() as u32, mark, range.to, limit.speed));
        }
    }
    found.sort();
    let texts = found.iter().map(|(track, from, mark, to, speed)| {
        format!("{track} {from}..{}: {mark}{}", to.metres(), speed.value())
    });
    Vec::from_iter(texts).join(", ")
}

#[test]
fn one_categorys_speed_does_not_cancel_anothers() {
    for name in ["etcsTrainCategory", "trainCategory"] {
        let list = [(0, 80, 9), (0, 160, 1), (1000, 200, 1)].map(|(pos, speed, category)| {
            format!(r#"pos="{pos}" vMax="{speed}" {name}="{category}""#)
        });
        let project = line(&changes(&list.each_ref().map(String::as_str)), "");
        assert_eq!(speeds(&project), "t 0..2000: 80");
    }
}

#[test]
fn a_speed_for_some_trains_is_no_line_speed_for_the_others() {
    let list = [r#"pos="0" vMax="160" profileRef="p""#, r#"pos="500" vMax="80""#];
    for profile in [
        r#"<speedProfile id="p" influence="increasing"><tilting actuation="active"/></speedProfile>"#,
        r#"<speedProfile id="p" influence="increasing" etcsTrainCategory="1"/>"#,
        r#"<speedProfile id="p" influence="increasing" operatingPeriodRef="summer"/>"#,
        r#"<speedProfile id="p" influence="other:new"/>"#,
        r#"<speedProfile id="another" influence="increasing"/>"#,
    ] {
        let project = line(&changes(&list), &within("speedProfiles", profile));
        let end = if profile.contains("other:new") { 2000 } else { 500 };
        assert_eq!(speeds(&project), format!("t 0..{end}: ≤160, t 500..2000: 80"), "{profile}");
    }
}

#[test]
fn the_lowest_category_stands_for_all_with_a_note_but_tilting_trains_never_do() {
    let list = changes(&[r#"pos="0" vMax="200" profileRef="p""#]);
    let read = |profile: &str| line(&list, &within("speedProfiles", profile));
    let freight = read(r#"<speedProfile id="p" maxAxleLoad="22"/>"#);
    assert_eq!(speeds(&freight), "t 0..2000: 200");
    assert!(notes(&freight).contains("lowest category stand for all"));
    for profile in [
        r#"<speedProfile id="p"><tilting actuation="active"/></speedProfile>"#,
        r#"<speedProfile id="p" basicSpeedProfile="true"><tilting/></speedProfile>"#,
        r#"<speedProfile id="p" trainCategory="tilting"/>"#,
        r#"<speedProfile id="p" operatingPeriodRef="summer"/>"#,
        r#"<speedProfile id="another"/>"#,
    ] {
        assert_eq!(speeds(&read(profile)), "t 0..2000: ≤200", "{profile}");
    }
    let group = r#"<infraAttrGroups><infraAttributes id="p"><speeds>
        <speed vMax="200" trainCategory="tilting"/></speeds></infraAttributes></infraAttrGroups>"#;
    assert_eq!(speeds(&line(&list, group)), "t 0..2000: ≤200");
}

#[test]
fn a_speed_of_999_is_an_end() {
    for end in ["end", "999", "999.9"] {
        let end = format!(r#"pos="800" vMax="{end}""#);
        let project = line(&changes(&[r#"pos="0" vMax="80""#, r#"pos="500" vMax="40""#, &end]), "");
        assert_eq!(speeds(&project), "t 0..500: 80, t 500..800: 40, t 800..2000: ≤80");
    }
}

#[test]
fn where_a_change_states_no_speed_the_earlier_one_is_not_exceeded() {
    let after = |list: &[&str]| {
        speeds(&version_2(&[
            track("a", 400, ["open", "ae>bb"], "", &changes(&[r#"pos="0" vMax="30""#])),
            track("b", 400, ["bb>ae", "open"], "", &changes(list)),
        ]))
    };
    assert_eq!(
        after(&[r#"pos="0" vMax="10""#, r#"pos="100" vMax="end""#]),
        "a 0..400: 30, b 0..100: 10, b 100..400: ≤30"
    );
    assert_eq!(after(&[r#"pos="0" vMax="0""#]), "a 0..400: 30, b 0..400: ≤30");
}

#[test]
fn a_restriction_that_comes_from_elsewhere_is_reported() {
    let profile = within("speedProfiles", r#"<speedProfile id="p" influence="decreasing"/>"#);
    let list = [r#"pos="0" vMax="20" profileRef="p""#, r#"pos="90" vMax="end" profileRef="p""#];
    assert_eq!(notes(&line(&changes(&list), &profile)), "");
    assert!(
        notes(&line(&changes(&list[1..]), &profile)).contains("did not begin on the same road")
    );
}

#[test]
fn a_speed_runs_once_round_a_ring() {
    let ring = track("r", 400, ["b>e", "e>b"], "", &changes(&[r#"pos="100" vMax="30""#]));
    assert_eq!(speeds(&version_2(&[ring])), "r 0..400: 30");
}

#[test]
fn a_speed_that_is_not_always_in_use_only_lowers() {
    for state in [r#"status="planned""#, r#"disabled="true""#, r#"operatingPeriodRef="nights""#] {
        let state = format!("<states><state {state}/></states>");
        let list = format!(
            r#"<speedChange pos="0" dir="up" vMax="60"/>
            <speedChange pos="500" dir="up" vMax="160">{state}</speedChange>
            <speedChange pos="700" dir="up" vMax="20">{state}</speedChange>
            <speedChange pos="900" dir="up" vMax="100"/>"#
        );
        assert_eq!(
            speeds(&line(&within("trackElements/speedChanges", &list), "")),
            "t 0..900: 60, t 500..700: ≤160, t 700..900: ≤20, t 900..2000: 100"
        );
    }
}

#[test]
fn a_tracks_attribute_group_holds_beside_its_changes() {
    let group = r#"<infraAttrGroups><infraAttributes id="g"><speeds><speed vMax="30"/>
        <speed vMax="60" etcsTrainCategory="1"/></speeds></infraAttributes></infraAttrGroups>"#;
    let lower = changes(&[r#"pos="500" vMax="20""#]);
    let named = within("infraAttrGroupRefs", r#"<infraAttrGroupRef ref="g"/>"#) + &lower;
    let expected = "t 0..500: 30, t 500..2000: 20";
    assert_eq!(speeds(&line(&named, group)), expected);
    assert!(notes(&line(&named, "")).contains("is missing, with its speeds"));

    let older = track("t", 2000, ["open"; 2], "", &lower);
    let older = older.replace("<track id", r#"<track infraAttrGroupRef="g" id"#);
    assert_eq!(speeds(&import(&(within("tracks", &older) + group))), expected);
}

#[test]
fn the_contact_lines_speed_is_a_restriction() {
    let list = r#"<electrificationChange pos="100" vMax="90"/><electrificationChange pos="900"/>"#;
    let project = line(&within("trackElements/electrificationChanges", list), "");
    assert_eq!(speeds(&project), "t 100..900: ≤90");
}

#[test]
fn the_straight_connection_of_a_switch_gives_its_speed() {
    let roads = r#"<connection id="a" orientation="outgoing" course="straight"/>
        <connection id="b" orientation="incoming" course="straight" maxSpeed="70"/>"#;
    assert!(saved(&junction("", roads, ""), "points").contains("left_speed_kmh: 70"));
}

#[test]
fn a_mandatory_stop_and_an_unknown_direction_are_reported() {
    let stop = |flag| changes(&[&format!(r#"pos="9" vMax="100" mandatoryStop="{flag}""#)]);
    assert!(notes(&line(&stop(true), "")).contains("A mandatory stop"));
    assert_eq!(notes(&line(&stop(false), "")), "");
    let unknown = stop(false).replace(r#""up""#, r#""unknown""#);
    assert!(errors(&line(&unknown, "")).contains("a direction that is not known"));
}
