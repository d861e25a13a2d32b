use std::collections::BTreeMap;
use std::num::NonZeroU32;

use insta::assert_snapshot;
use pointwork_compiler::codes::{List, pin_numbers};
use pointwork_compiler::compile;
use pointwork_layout::*;
use pointwork_reports::Labels;
use pointwork_reports::interfaces::{Dissection, Hex, Interface, USER_DATA_COLUMN, balise_sheet};
use pointwork_vital::link::{self, Frame, INDICATIONS, Kind};

use crate::support::*;

fn numbers(project: &Project) -> BTreeMap<String, u16> {
    let compiled = compile(project);
    let codes = List::ALL.into_iter().flat_map(|list| {
        list.codes(project, &compiled)
            .unwrap()
            .into_iter()
            .map(move |code| (format!("{list:?} {}", code.key), code.number))
    });
    codes.collect()
}

#[test]
fn the_lists_have_a_code_for_everything() {
    let project = layout(
        "T1 W P1.toe 1000: D0 300, A> 800, D1 800\n T2 P1.left E 900: D2 60\n T3 P1.right Z 50",
    );
    let compiled = compile(&project);
    let lists = List::ALL.map(|list| {
        Vec::from_iter(
            list.codes(&project, &compiled).unwrap().into_iter().map(|code| code.mnemonic),
        )
        .join(" ")
    });
    assert_snapshot!(lists.join("\n"), @"
    TC_D0_D1 TC_D0_W TC_D2_E TC_P1 TTC_A_E_1 TTC_A_Z_1 IZC_D1_W IZC_D2_E SIG_A RTE_A_E_1 RTE_A_Z_1
    LOC CTC CMR SNI_P1 SRN_P1 SNR_P1 SRI_P1 TC_D0_D1 TC_D0_W TC_D2_E TC_P1 SIG_A RTE_A_E_1 RTE_A_Z_1
    CMC LMC SNC_P1 SRC_P1 RSC_A_E_1 RSC_A_Z_1 RCC_A
    ");
}

#[test]
fn a_number_stays_with_its_route_when_the_index_moves() {
    let two_ways = "T1 W P1.toe 500: A> 100\n T2 P1.left P2.right 600\n T3 P1.right P2.left 600\n T4 P2.toe E 900: B> 400";
    let more = two_ways.replace("T2 P1.left P2.right 600", "T2 P1.left P3.toe 100\n T5 P3.left P4.right 400\n T6 P3.right P4.left 410\n T7 P4.toe P2.right 100");
    let [before, after] = [two_ways, &more].map(|lines| {
        let project = layout(lines);
        let codes = List::Commands.codes(&project, &compile(&project)).unwrap();
        BTreeMap::from_iter(codes.into_iter().map(|code| (code.mnemonic, code.number)))
    });
    assert_eq!(
        [before["RSC_A_B_2"], before["RSC_B_E_1"], before["SNC_P2"]],
        [after["RSC_A_B_3"], after["RSC_B_E_1"], after["SNC_P2"]]
    );
}

#[test]
fn a_pin_stays_with_its_route_and_never_changes_its_meaning() {
    let commands = |project: &Project| {
        let codes = List::Commands.codes(project, &compile(project)).unwrap();
        BTreeMap::from_iter(codes.into_iter().map(|code| (code.mnemonic, code.number)))
    };
    let approach = "T1 W P1.toe 500: A> 100\n";
    let mut stub = layout(&format!("{approach} T2 P1.left E 900\n T3 P1.right Z 300"));
    stub.apply(pin_numbers(&stub, &compile(&stub)).unwrap());
    let before = commands(&stub);

    let with_loop = "T2 P1.left P2.right 600\n T3 P1.right P2.left 600\n T4 P2.toe E 300";
    let with_siding =
        "T2 P1.left P2.toe 600\n T3 P1.right Z 300\n T4 P2.left E 300\n T5 P2.right Y 90";
    for lines in [with_loop, with_siding] {
        let mut grown = layout(&format!("{approach} {lines}"));
        grown.pinned_codes = stub.pinned_codes.clone();
        let after = commands(&grown);
        assert_eq!(after["RSC_A_E_1"], before["RSC_A_E_1"]);
        let mut new = after.iter().filter(|(name, _)| !before.contains_key(*name));
        assert!(new.all(|(_, number)| before.values().all(|old_number| old_number != number)));

        grown.apply(pin_numbers(&grown, &compile(&grown)).unwrap());
        assert_eq!((commands(&grown), messages(&grown, Code::InvalidValue)), (after, "".into()));
    }

    // "Throw to normal" now moves the blades the other way.
    let mut points = stub.nodes.iter().find(|node| node.id == "P1".into()).unwrap().clone();
    let NodeKind::Points(turnout) = &mut points.kind else { panic!("P1 is points") };
    turnout.diverging = Some(Side::Left);
    Change::new(&mut stub).replace(points);
    let after = commands(&stub);
    assert!(before.values().all(|&number| number != after["SNC_P1"]));
    assert_eq!(after["RSC_A_E_1"], before["RSC_A_E_1"]);
}

#[test]
fn no_pinned_number_moves_or_is_given_out_again() {
    // So many that hashes do meet.
    let line = |signals: std::ops::Range<i32>| {
        layout(&format!(
            "T W E 900000: {}",
            Vec::from_iter(signals.map(|at| format!("S{at}> {}", 400 * at + 1))).join(", ")
        ))
    };
    let (mut old, mut new) = (line(0..700), line(100..1400));
    let (before, unpinned) = (numbers(&old), numbers(&new));
    assert!(before.iter().any(|(key, old)| unpinned.get(key).is_some_and(|new| new != old)));

    old.apply(pin_numbers(&old, &compile(&old)).unwrap());
    new.pinned_codes = old.pinned_codes.clone();
    let mut all = before.clone();
    for (key, number) in numbers(&new) {
        assert_eq!(*all.entry(key).or_insert(number), number);
    }
    let given = std::collections::BTreeSet::from_iter(
        all.iter().map(|(key, number)| (key.split(' ').next(), number)),
    );
    assert_eq!(given.len(), all.len());
}

#[test]
fn too_slow_a_link_is_an_error() {
    // Two routes at once, one over each points: 2 × (196 + 2 × 11) bits a second.
    let mut project = passing_loop();
    assert_eq!(compile(&project).telegram.slots, 2);
    project.settings.links.route_state.rate_bps = NonZeroU32::new(432);
    assert_eq!(messages(&project, Code::LinkTooSlow), "");
    project.settings.links.route_state.rate_bps = NonZeroU32::new(431);
    project.settings.links.type_1.rate_bps = NonZeroU32::new(7200).unwrap();
    assert_snapshot!(messages(&project, Code::LinkTooSlow), @"
    The route state link has 431 bit/s, and needs 432. At that rate the period must be 502 ms or more.
    At 7200 bit/s, the Type I sender timer must be 564 ms or more, and it is 500.
    ");
}

fn with_groups() -> Project {
    let mut project = passing_loop();
    assert_eq!(
        messages(&project, Code::BaliseGroupMissing),
        "",
        "a layout without balises is not asked for any"
    );
    Change::new(&mut project).add_object(
        &"T1".into(),
        Length::from_whole_metres(100),
        ObjectKind::balise_group(None, None),
    );
    let missing = diagnostics(&project, Code::BaliseGroupMissing);
    assert_eq!(missing.len(), 6);
    let mut change = Change::new(&mut project);
    for warning in &missing {
        change.fix(warning);
    }
    project
}

/// The meanings of some fields, over all telegrams of a message.
fn read(project: &Project, group: &str, message: &str, names: &[&str]) -> String {
    let rows = balise_sheet(&Labels::new(project, &compile(project)), false).rows;
    let rows = rows.iter().filter(|row| row.cells[..2] == [group, message]);
    let fields = rows.flat_map(|row| {
        Dissection::of_balise(&row.cells[USER_DATA_COLUMN].parse::<Hex>().unwrap()).fields
    });
    Vec::from_iter(fields.filter(|field| names.contains(&&*field.name)).map(|field| field.meaning))
        .join(", ")
}

#[test]
fn a_signals_group_sends_each_route_as_worked_out_from_the_plan() {
    // B2 lies 10 m in rear of A, 310 m from P1. The loop's signal is 775 m further, with an overlap
    // of 100 m. P2 is 130 m beyond that signal, and its fouling point 63 m before that.
    let project = with_groups();
    assert_eq!(compile(&project).diagnostics, []);
    let of_loop = |names: &[&str]| read(&project, "B2", "A/N2/1", names);
    assert_eq!(
        of_loop(&["V_MAIN", "L_ENDSECTION", "D_DP", "V_RELEASEDP", "D_OL"]),
        "100 km/h, 1085 m, 67 m, computed on board, 100 m"
    );
    assert_eq!(
        of_loop(&["D_STATIC", "V_STATIC"]),
        "0 m, 100 km/h, 309 m, 60 km/h, 876 m, end of the profile"
    );
    assert_eq!(
        of_loop(&["D_GRADIENT", "Q_GDIR", "G_A"]),
        "0 m, downhill, 4 ‰, 310 m, uphill, 0 ‰, 875 m, downhill, end of the profile"
    );
    assert_eq!(
        of_loop(&["D_LINK", "Q_LINKORIENTATION", "Q_LINKREACTION"]),
        "450 m, reverse, service brake, 625 m, nominal, trip"
    );
    assert_eq!(
        read(&project, "B2", "A/N1/1", &["L_ENDSECTION", "D_DP", "D_OL"]),
        "1080 m, 67 m, 200 m"
    );
    assert_eq!(read(&project, "B2", "stop", &["V_MAIN", "Q_SRSTOP"]), "trip, stop");
    assert!(read(&project, "B2", "default", &["NID_PACKET"]).contains("default telegram"));
    assert_eq!(
        read(&project, "B1", "fixed", &["D_LINK", "V_NVREL", "Q_NVKINT"]),
        "40 km/h, no, 1190 m"
    );
}

#[test]
fn national_values_are_rounded_toward_longer_braking() {
    let national = r#""national": {"kt_int": 1.12, "v_nvrel_kmh": 19, "q_nvlocacc_m": 4.2, "a_nvmaxredadh": [0.99, null, 0.7],
        "kv_int_freight": [[0, 0.71], [82, 0.65], [103, 0.8]], "kr_int": [[0, 0.93], [260, 0.8]]}, "trains""#;
    let project =
        Project::from_json(&with_groups().to_json().replace(r#""trains""#, national)).unwrap();
    let sent = |names: &[&str]| read(&project, "B1", "fixed", names);
    assert_eq!(
        sent(&["V_NVREL", "A_NVMAXREDADH1", "A_NVMAXREDADH2", "Q_NVLOCACC", "M_NVKTINT"]),
        "15 km/h, 0.95 m/s², no cap, 5 m, 1.15"
    );
    assert!(
        sent(&["V_NVKVINT", "M_NVKVINT"]).starts_with("0 km/h, 0.7, 80 km/h, 0.64, 105 km/h, 0.8")
    );
    assert_eq!(sent(&["L_NVKRINT", "M_NVKRINT"]), "0 m, 0.9, 200 m, 0.8");
}

#[test]
fn what_does_not_fit_is_reported() {
    let mut project = with_groups();
    let mut change = Change::new(&mut project);
    for step in 0..30 {
        let [from, to] = [step, step + 1].map(|edge| Length::from_whole_metres(20 * edge));
        change.set_range(&"T2".into(), from..to, RangeKind::Gradient(Gradient::whole(step % 2)));
    }
    change.replace(Object::new(
        "B2",
        "T1",
        Length::from_whole_metres(1290),
        ObjectKind::balise_group(None, Some(1)),
    ));
    let reported = messages(&project, Code::BaliseGroupTooSmall);
    assert!(reported.contains("Balise group B2 has one balise"), "{reported}");
    assert!(reported.contains("B2 has no room for the national values, or for every step of its profiles, which are merged toward the restrictive side on route A/N1/1."));

    Change::new(&mut project).set_range(
        &"T1".into(),
        Length::ZERO..Length::from_whole_metres(500),
        RangeKind::Gradient(Gradient::whole(-255)),
    );
    assert!(
        messages(&project, Code::BadTelegram)
            .contains("group B1 cannot be made: G_A has 8 bits, which cannot hold 256.")
    );
}

#[test]
fn a_decoded_state_has_the_word_that_its_list_gives_it() {
    let project = passing_loop();
    let compilation = compile(&project);
    let codes = List::Indications.codes(&project, &compilation).unwrap();
    let signal = codes.iter().find(|code| code.function.code == "SIG").unwrap();
    assert_eq!(signal.function.states, "1 proceed, 0 stop");

    let framing = pointwork_compiler::telegram::framing(&project.settings, Kind::Type2);
    let changes = [0, 1, 2].map(|state| link::Change { code: signal.number, state });
    let data = framing.split(&changes).next().unwrap();
    let frame = framing.encode(Frame { sequence: 1, op_code: INDICATIONS, data: &data }).unwrap();
    let hex = Hex::spell(&frame).parse().unwrap();
    let fields = Interface::Type2.decode(&Labels::new(&project, &compilation), &hex).fields;
    let states = fields.iter().filter(|field| field.name == "state");
    assert_eq!(Vec::from_iter(states.map(|field| &*field.meaning)), ["stop", "proceed", ""]);
}
