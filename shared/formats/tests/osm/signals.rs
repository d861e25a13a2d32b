//! Which signals end routes and protect flanks.

use pointwork_compiler::compile;
use pointwork_layout::{Code, ObjectKind, SignalKind};

use super::support::{has_note, objects};
use super::{line, open};

/// A signal's tags, from pairs whose keys lack `railway:signal:`.
fn post(pairs: &str) -> String {
    let pairs = pairs.split('|').chain(["direction=forward"]);
    String::from_iter(pairs.map(|pair| format!("railway:signal:{pair}|"))) + "railway=signal"
}

#[track_caller]
fn assert_all(expected: SignalKind, posts: &[&str]) {
    for pairs in posts {
        assert_eq!(read(pairs), (expected, false), "{pairs}");
    }
}

/// A post's kind, and whether it cannot show stop.
fn read(pairs: &str) -> (SignalKind, bool) {
    let ObjectKind::Signal(signal) = line(&post(pairs), "").objects[0].kind else { panic!() };
    (signal.kind, signal.cannot_show_stop)
}

#[test]
fn a_stop_board_keeps_its_kind_but_cannot_show_stop() {
    for pairs in ["main=DE-ESO:ne1", "main=DE-ESO:hp|main:form=sign"] {
        assert_eq!(read(pairs), (SignalKind::Main, true), "{pairs}");
    }
    for pairs in [
        "minor=DE-ESO:sh0",
        "minor=DE-ESO:sh|minor:form=sign",
        "minor=PL-PKP:z",
        "shunting=DE-ESO:ra11|shunting:form=sign",
    ] {
        assert_eq!(read(pairs), (SignalKind::Shunting, true), "{pairs}");
    }
}

#[test]
fn a_stop_marker_of_any_country_under_any_key_is_a_marker_board() {
    assert_all(
        SignalKind::MarkerBoard,
        &[
            "train_protection=DE-ESO:ne14|train_protection:form=sign",
            "train_protection=ETCS:marker|train_protection:main=ETCS:stop_marker",
            "train_protection=FR:marker|train_protection:main=stop_marker",
            "train_protection=GB-NR:ETCS",
            "train_protection=NL:227b",
            "train_protection=PL-PKP:wetcs10",
            "train_protection=BE:PRA",
            "train_protection=FR:REP_ETCS;FR:REP_TVM",
            "train_protection=FR:repère_arrêt_ETCS",
            "train_protection=XX:etcs_haltetafel",
            "main=ETCS:stop_marker|main:form=sign",
            "minor=DE-ESO:ne14|minor:form=sign",
            "stop=GB-NR:ETCS",
            "main=DE-ESO:ks|main:deactivated=yes|train_protection=DE-ESO:ne14",
        ],
    );
}

#[test]
fn other_boards_of_train_protection_are_signs() {
    assert_all(
        SignalKind::Sign,
        &[
            "train_protection=ETCS:marker|train_protection:main=ETCS:location_marker",
            "train_protection=ETCS:marker|train_protection:system_change=ETCS:level_transition",
            "train_protection=DE-ESO:blockkennzeichen|train_protection:type=block_marker",
            "train_protection=PL-PKP:wetcs1",
            "train_protection=PL-PKP:wetcs11",
            "train_protection=GB-NR:shunt-entry|train_protection:type=block_marker",
            "train_protection:main=ETCS:stop_marker|train_protection:deactivated=yes",
            "train_protection_distant=ETCS:stop_marker",
            "coupling=FR:stop_marker",
        ],
    );
}

#[test]
fn what_is_no_stopping_place_is_a_sign() {
    assert_all(
        SignalKind::Sign,
        &[
            "main=FI:Po|main:form=balise",
            "main=GB-NR:SPAD|main:form=light",
            "main=DE-ESO:ks|main:states=DE-ESO:ks1;DE-ESO:ks2;off",
            "minor=DE-ESO:sh|minor:states=DE-ESO:sh1",
            "minor=DE-ESO:sh1|minor:form=light",
            "minor=NZ:low_speed|minor:form=light",
            "shunting=FR:G|shunting:form=light",
            "shunting=CZ-D1:seradovaci_navestidlo|shunting:repeated=yes",
            "distant=DE-ESO:ne3|distant:form=sign",
            "main=DE-ESO:ks|main:deactivated=yes|minor=DE-ESO:sh",
        ],
    );
}

#[test]
fn what_can_show_stop_keeps_its_kind() {
    assert_all(
        SignalKind::Main,
        &[
            "main=FR:CARRE",
            "combined=PL-PKP:s|combined:states=PL-PKP:s1;PL-PKP:s2",
            "main=DE-ESO:hp|main:states=?|main:deactivated=no",
            "main=XX:hovedsignal|main:form=light",
            "main=DE-ESO:ks|train_protection=DE-ESO:ne14",
        ],
    );
    assert_all(
        SignalKind::Shunting,
        &["minor=DE-ESO:sh|minor:form=semaphore", "shunting=DE-ESO:ra11|shunting:form=light"],
    );
}

#[test]
fn an_unknown_value_is_a_sign_and_is_named() {
    let unknown = [
        "main=XX:new",
        "main=XX:new|main:form=sign",
        "minor=XX:new|minor:form=light",
        "main=DE-ESO:hp|main:form=hologram",
        "main=DE-ESO:hp|main:deactivated=soon",
    ];
    assert_all(SignalKind::Sign, &unknown);
    assert!(has_note(&line(&post(unknown[0]), ""), false, r#"railway:signal:main="XX:new""#));
}

#[test]
fn a_shunting_signal_with_no_direction_is_a_sign() {
    let project = line("railway:signal:minor=DE-ESO:sh", "");
    assert_eq!(objects(&project), "sign 2 on w1 at 100 forward\nsign 2.2 on w1 at 100 backward");
}

#[test]
fn the_disc_of_a_derailer_is_no_signal() {
    let tags = format!("railway=derail|{}", post("minor=DE-ESO:sh|minor:form=semaphore"));
    assert_eq!(objects(&line(&tags, "")), "derailer 2 on w1 at 100");
}

#[test]
fn a_location_board_protects_no_flank() {
    let unprotected = |pairs: &str| {
        let (main, on_branch) = (post("main=DE-ESO:ks"), post(pairs));
        let nodes = [
            (1, [0, 0], ""),
            (2, [200, 0], &*main),
            (3, [500, 0], ""),
            (4, [1000, 0], &*main),
            (5, [1400, 0], ""),
            (6, [700, 15], &*on_branch),
            (7, [1400, 60], ""),
        ];
        let compiled = compile(&open(&nodes, &[(&[1, 2, 3, 4, 5], ""), (&[7, 6, 3], "")]));
        compiled.diagnostics.iter().filter(|warning| warning.code == Code::FlankUnprotected).count()
    };
    assert_eq!(
        unprotected("minor=AU:MNWSW:location|minor:form=sign"),
        unprotected("minor=DE-ESO:sh") + 1
    );
}

#[test]
fn a_fouling_mark_keeps_its_place() {
    let project = line(&post("fouling_point=PL-PKP:w17"), "");
    assert_eq!(objects(&project), "reference point 2 on w1 at 100");
}
