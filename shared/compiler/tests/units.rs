//! The units of a project, and their safety figures.

use pointwork_compiler::safety::Assessment;
use pointwork_compiler::{compile, units};
use pointwork_layout::Project;

/// The passing loop, which has two trains.
fn with_units(units: &str) -> Project {
    let file = include_str!("../../../examples/passing-loop.json");
    Project::from_json(&file.replacen('{', &format!(r#"{{"units": [{units}],"#), 1)).unwrap()
}

fn diagnostics(project: &Project) -> String {
    Vec::from_iter(compile(project).diagnostics.iter().map(ToString::to_string)).join("\n")
}

/// The interlocking and both trains, with κ = 0.36 s, which is 10⁻⁴ h.
fn assessed(rates: [&str; 3]) -> Project {
    let kinds = [
        r#""interlocking""#,
        r#""onboard", "serves": "freight""#,
        r#""onboard", "serves": "passenger""#,
    ];
    let unit = |at: usize| {
        format!(
            r#"{{"id": "u{at}", "kind": {}, "monitoring_period_ms": 520, "reaction_time_ms": 100, "error_rates_fit": [{}]}}"#,
            kinds[at], rates[at]
        )
    };
    with_units(&[0, 1, 2].map(unit).join(","))
}

#[test]
fn what_no_listed_unit_serves_still_gets_one() {
    let mut project = with_units(
        r#"{"id": "north", "kind": "rbc", "security_counter": 9}, {"id": "loco 7", "kind": "onboard", "serves": "freight", "security_counter": 2}"#,
    );
    project.settings.security_counter = 5;
    let all = units::all(&project);
    let named = Vec::from_iter(all.iter().map(|unit| (&*unit.id, unit.security_counter)));
    assert_eq!(
        named[..4],
        [("north", 9), ("loco 7", 5), ("interlocking", 5), ("onboard/passenger", 5)]
    );
    assert!(named[4..].iter().all(|(id, _)| id.starts_with("balise/")));
}

#[test]
fn a_unit_that_cannot_be_flashed_is_an_error() {
    let project = with_units(
        r#"{"id": "a", "kind": "onboard"}, {"id": "a", "kind": "onboard", "serves": "tram"},
        {"id": "interlocking", "kind": "ctc", "serves": "freight"}, {"id": "manifest", "kind": "balise_group", "serves": "A"},
        {"id": "", "kind": "atc", "flash_address": "0xFFFF_F000", "slot_bytes": 4097},
        {"id": "b ", "kind": "rbc", "flash_address": "0xfffff000", "slot_bytes": 4096, "error_rates_fit": [0]}"#,
    );
    insta::assert_snapshot!(diagnostics(&project), @"
    error[invalid-unit]: Unit “a”: it must name the train that it serves.
    error[invalid-unit]: Unit “a”: another unit has its id.
    error[invalid-unit]: Unit “a”: there is no train tram.
    error[invalid-unit]: Unit “interlocking”: another unit has its id.
    error[invalid-unit]: Unit “interlocking”: as CTC it cannot serve freight.
    error[invalid-unit]: Unit “manifest”: its id is reserved.
    error[invalid-unit]: Unit “manifest”: there is no balise group A.
    error[invalid-unit]: Unit “”: its id must have 1 to 64 bytes.
    error[invalid-unit]: Unit “”: its slot ends beyond the last 32-bit address.
    error[invalid-unit]: Unit “b ”: its id must hold no control character, and no space at either end.
    error[invalid-unit]: Unit “b ”: an error rate must be above zero.
    ");
}

#[test]
fn the_figures_are_those_worked_out_by_formula() {
    let assessment = Assessment::of(&assessed(["10000, 20000", "30000", "40000"]));
    let is_near = |found: f64, expected: f64| (found / expected - 1.0).abs() < 1e-12;
    let first = &assessment.sections[0];
    assert_eq!((assessment.sections.len(), first.detection_ms), (4, 360.0));
    assert!(is_near(first.most_error_rate(), 1e-4) && is_near(first.second_error(), 1e-9));
    assert!(is_near(assessment.dangerous_rate(), (1.0 + 4.0 + 9.0 + 16.0) * 1e-14));
    assert_eq!(assessment.passes(), Some(true));
}

#[test]
fn a_rate_on_the_limit_fails() {
    assert_eq!(diagnostics(&assessed(["99999.999", "1", "1"])), "");
    insta::assert_snapshot!(diagnostics(&assessed(["1, 100000", "1", "1"])), @"warning[safety-target-missed]: Hardware section 2 of unit “u0” fails RS3 and RM2: λ is 1.00e-4 per hour, and must be below 1.00e-4.");
}

/// Once in 10⁵ years is 1.14 × 10⁻⁹ per hour, which λ²κ reaches at 3.378 × 10⁻³.
#[test]
fn the_system_passes_only_with_all_its_figures() {
    let verdict = |rates| Assessment::of(&assessed(rates)).passes();
    assert_eq!(verdict(["3370000", "1", "1"]), Some(true));
    assert_eq!(verdict(["3380000", "1", "1"]), Some(false));
    assert_eq!(verdict(["1", "", "1"]), None);
    assert_eq!(verdict(["3380000", "", "1"]), Some(false));
    assert!(diagnostics(&assessed(["3380000", "1", "1"])).contains("The system fails RM3"));
}
