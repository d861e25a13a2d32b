//! railML 3.

mod edited;
mod interlocking;
mod listings;
mod locations;
mod schema;
mod speeds;
mod states;
mod support;

use pointwork_formats::read_project;
use pointwork_layout::Project;

use crate::{errors, import, ports, saved};

/// Edges `a` and `c` end where `b` and `d` start. Each road is two letters, and is also its id.
fn version_3(roads: &[&str], functional: &str, geometry: &str) -> Project {
    let edges =
        ["a", "b", "c", "d"].map(|id| format!(r#"<netElement id="{id}" length="100"/>"#)).concat();
    let relation = |road: &&str| {
        let (from, to) = road.split_at(1);
        format!(
            r#"<netRelation id="{road}" positionOnA="1" positionOnB="0" navigability="Both"><elementA ref="{from}"/><elementB ref="{to}"/></netRelation>"#
        )
    };
    import(&format!(
        "<topology><netElements>{edges}</netElements><netRelations>{}</netRelations></topology>
        <functionalInfrastructure>{functional}</functionalInfrastructure><geometry>{geometry}</geometry>",
        String::from_iter(roads.iter().map(relation))
    ))
}

fn switch_is(id: &str, kind: &str, branches: &[(&str, &str)]) -> String {
    let branches =
        branches.iter().map(|(tag, road)| format!(r#"<{tag}Branch netRelationRef="{road}"/>"#));
    format!(
        r#"<switchesIS><switchIS id="{id}" type="{kind}">{}</switchIS></switchesIS>"#,
        String::from_iter(branches)
    )
}

#[test]
fn sides_come_from_the_branches_or_are_marked_as_assumed() {
    let stated = version_3(
        &["ab", "ad"],
        &switch_is("p", "ordinarySwitch", &[("left", "ad"), ("right", "ab")]),
        "",
    );
    assert_eq!(ports(&stated, "p"), "points: toe=a left=d right=b");
    assert_eq!(saved(&stated, "sides_assumed"), "");
    assert_eq!(
        saved(&version_3(&["ab", "ad"], "", ""), "sides_assumed"),
        "{id: a.end, kind: {points: {}}, sides_assumed: true}"
    );
}

#[test]
fn a_slip_takes_its_sides_from_one_half() {
    let slip = |kind| switch_is("x", kind, &[("straight", "ab"), ("straight", "cd")]);
    let half =
        |left, right| switch_is("half", "switchCrossingPart", &[("left", left), ("right", right)]);
    let double = version_3(
        &["ad", "ab", "cd", "cb"],
        &(slip("doubleSwitchCrossing") + &half("ab", "ad")),
        "",
    );
    assert_eq!(ports(&double, "x"), "double slip: a_left=a a_right=c b_left=b b_right=d");
    let single = |half: String| {
        ports(&version_3(&["ab", "cd", "ad"], &(slip("singleSwitchCrossing") + &half), ""), "x")
    };
    assert_eq!(single(half("ab", "ad")), "single slip: a_left=a a_right=c b_left=b b_right=d");
    assert_eq!(single(half("ad", "ab")), "single slip: a_left=d a_right=b b_left=c b_right=a");
}

#[test]
fn a_gradient_follows_the_orientation_of_each_part() {
    let curve = r#"<gradientCurves><gradientCurve id="g" gradient="5"><linearLocation>
        <associatedNetElement netElementRef="a" keepsOrientation="true" intrinsicCoordBegin="0.25" intrinsicCoordEnd="1"/>
        <associatedNetElement netElementRef="b" keepsOrientation="false"/>
        <associatedNetElement netElementRef="c" keepsOrientation="true" posBegin="80" posEnd="20"/>
        </linearLocation></gradientCurve></gradientCurves>"#;
    insta::assert_snapshot!(saved(&version_3(&[], "", curve), "from_mm"), @"
    {id: g, track: a, from_mm: 25000, to_mm: 100000, kind: {gradient_per_mille: 5}}
    {id: g.2, track: b, from_mm: 0, to_mm: 100000, kind: {gradient_per_mille: -5}}
    {id: g.3, track: c, from_mm: 20000, to_mm: 80000, kind: {gradient_per_mille: -5}}
    ");
}

fn one_edge(functional: &str, interlocking: &str) -> Project {
    let mark = |share, measure| {
        format!(
            r#"<intrinsicCoordinate intrinsicCoord="{share}"><linearCoordinate positioningSystemRef="km" measure="{measure}"/></intrinsicCoordinate>"#
        )
    };
    let text = format!(
        r#"<railML><infrastructure><topology><netElements><netElement id="a" length="1000"><associatedPositioningSystem>{}{}
        </associatedPositioningSystem></netElement></netElements></topology><functionalInfrastructure>{functional}
        </functionalInfrastructure></infrastructure><interlocking>{interlocking}</interlocking></railML>"#,
        mark(0, 5000),
        mark(1, 6000)
    );
    read_project(text.as_bytes(), "test").unwrap()
}

#[test]
fn a_signal_with_several_functions_is_main_if_any_is() {
    let signal = |places: &[u32]| {
        let places = places.iter().map(|pos| {
            format!(
                r#"<spotLocation netElementRef="a" pos="{pos}" applicationDirection="normal"/>"#
            )
        });
        format!(
            r#"<signalsIS><signalIS id="A">{}</signalIS></signalsIS>"#,
            String::from_iter(places)
        )
    };
    for functions in [["main", "distant"], ["distant", "main"]] {
        let interlocking = functions.map(|function| {
            format!(r#"<signalIL function="{function}"><refersTo ref="A"/></signalIL>"#)
        });
        assert_eq!(
            one_edge(&signal(&[5, 5]), &interlocking.concat()).objects[0].kind.noun(),
            "main signal"
        );
    }
    assert!(errors(&one_edge(&signal(&[5, 500]), "")).contains("stands in several places"));
}

#[test]
fn a_range_may_be_located_by_kilometrage_alone() {
    let section = |system| {
        let section = format!(
            r#"<speeds><speedSection id="v" maxSpeed="160"><linearLocation><associatedNetElement netElementRef="a">
            <linearCoordinateBegin positioningSystemRef="{system}" measure="5100"/><linearCoordinateEnd positioningSystemRef="{system}" measure="5300"/>
            </associatedNetElement></linearLocation></speedSection></speeds>"#
        );
        one_edge(&section, "")
    };
    assert!(saved(&section("km"), "kmh").contains("from_mm: 100000, to_mm: 300000"));
    assert!(errors(&section("other")).contains("cannot be placed on its net element"));
}

#[test]
fn a_three_way_whose_order_is_half_stated_is_marked_as_assumed() {
    let is_assumed = |pairs: [[&str; 2]; 2]| {
        let switches = pairs.map(|[left, right]| {
            switch_is(
                &format!("{left}{right}"),
                "ordinarySwitch",
                &[("left", left), ("right", right)],
            )
        });
        !saved(&version_3(&["ab", "ac", "ad"], &switches.concat(), ""), "sides_assumed").is_empty()
    };
    assert!(!is_assumed([["ab", "ac"], ["ac", "ad"]]));
    assert!(is_assumed([["ab", "ac"], ["ab", "ad"]]));
}

#[test]
fn what_cannot_be_taken_as_it_stands_is_named() {
    let curve = r#"<gradientCurves><gradientCurve id="g" gradient="5"><linearLocation applicationDirection="reverse">
        <associatedNetElement netElementRef="a"/></linearLocation></gradientCurve></gradientCurves>"#;
    assert!(errors(&version_3(&[], "", curve)).contains("its sign is in doubt"));

    let group = r#"<baliseGroups><baliseGroup id="B" numberOfBalisesInGroup="two">
        <spotLocation netElementRef="a" pos="5"/></baliseGroup></baliseGroups>"#;
    assert!(errors(&one_edge(group, "")).contains("not a usable number"));

    let crossing = r#"<crossings><crossing id="x"><straightBranch netRelationRef="ab" branchingSpeed="40"/>
        <straightBranch netRelationRef="cd"/></crossing></crossings>"#;
    assert_ne!(saved(&version_3(&["ab", "cd"], crossing, ""), "speed over a plain crossing"), "");
}
