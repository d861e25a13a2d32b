//! What is passed over is counted, and a clean file has no notes.

use super::{junction, line, notes, switch, track, within};
use crate::import;

#[test]
fn a_clean_file_has_no_notes() {
    let content = r#"<additionalName name="one"/><trackElements><tunnels/></trackElements>
        <ocsElements><signals><signal id="K" pos="9" dir="up"><milepost/></signal></signals></ocsElements>"#;
    assert_eq!(notes(&line(content, r#"<states><state status="operational"/></states>"#)), "");
}

#[test]
fn all_that_is_not_read_is_counted_by_kind() {
    let content = r#"<trackElements>
        <speedChanges><speedChange pos="0" dir="up" vMax="80" trainRelation="endOfTrain"/></speedChanges>
        <levelCrossings><levelCrossing pos="5"/><levelCrossing pos="8"/></levelCrossings>
        <trackConditions><trackCondition pos="5" length="9" type="nonStoppingArea"/></trackConditions>
        </trackElements>
        <ocsElements><signals xmlns:x="urn:x"><signal id="A" pos="9" dir="up" type="main" x:vMax="40">
        <speed kind="execution"/><x:aspect name="Hp2"/></signal></signals></ocsElements>
        <impairmentSections><impairmentSection id="i"/></impairmentSections>"#;
    let rest = r#"<trackGroups><line id="l"/></trackGroups>
        <routes><route id="r" entryRef="A" exitRef="t1" proceedSpeed="40"/></routes>"#;
    assert_eq!(
        notes(&line(content, rest)),
        "Not imported: 1 × extension attributes of <signal>, 1 × proceedSpeed of <route>, \
         1 × trainRelation of <speedChange>, 1 × <aspect>, 1 × <impairmentSection>, \
         2 × <levelCrossing>, 1 × <line>, 1 × <speed> of <signal>, 1 × <trackCondition>."
    );
}

#[test]
fn an_unknown_type_of_switch_is_named() {
    assert!(notes(&junction(r#"type="other:spring""#, "", "")).contains(r#"type "other:spring""#));
}

#[test]
fn flank_points_are_no_part_of_a_listed_route() {
    let tracks = track("m", 700, ["open"; 2], &switch("p", 300, "outgoing", "left", "b"), "")
        + &track("s", 50, ["b>pc", "open"], "", "");
    let legs = |is_flank: bool| {
        let route = format!(
            r#"<routes><route id="r" entryRef="A" exitRef="B">
            <switchAndPosition switchRef="p" switchPosition="left" flankProtection="{is_flank}"/></route></routes>"#
        );
        import(&(within("tracks", &tracks) + &route)).listed_routes[0].legs.len()
    };
    assert_eq!([legs(false), legs(true)], [1, 0]);
}
