//! The rule book's patterns for derived names.

use insta::assert_snapshot;
use pointwork_compiler::{codes, compile};
use pointwork_layout::*;
use pointwork_reports::ReportTable::{Aspects, Routes, Sections, Shunting};

use crate::support::{cells, compare, edited, layout, messages, titles};

/// The flank toward E2 is open, and Sh1 has no detector.
fn station() -> Project {
    layout(
        "T1 W P1.toe 2000: A> 1900, D1 1900
         T2 P1.left Z 2000: D2 100, Sh1> 400, B> 1000, D4 1000
         T3 P1.right E2 1000: D5 100",
    )
}

fn renamed(mut project: Project) -> Project {
    let naming = &mut project.settings.rules.naming;
    naming.junction_section = "W{junction}".into();
    naming.plain_section = "G {from}+{to}".into();
    naming.train_route = "{start} to {end} ({index})".into();
    naming.shunting_route = "R{index} {start}-{end}".into();
    naming.speed = "Zs 3 ({tens})".into();
    naming.next_speed = "{kmh} ahead".into();
    naming.direction = "for {end}".into();
    project
}

#[test]
fn sections_routes_and_indications_follow_their_patterns() {
    let mut project = renamed(station());
    project.settings.line_speed = Some(Speed::whole(65));
    assert_snapshot!(cells(&project, Routes, &["Sections"]), @r"
    A to B (1); WP1, G D2+Sh1, G D4+Sh1
    A to E2 (1); WP1, G D5+E2
    B to Z (1); G D4+Z
    ");
    assert_eq!(cells(&project, Shunting, &[]), "R1 Sh1-B");
    let columns = ["Direction", "Speed shown as", "Next speed shown as"];
    assert_snapshot!(cells(&project, Aspects, &columns), @r"
    A to B (1); for B; Zs 3 (6); 65 ahead
    A to E2 (1); for E2; Zs 3 (6); -
    B to Z (1); -; Zs 3 (6); -
    R1 Sh1-B; -; -; -
    ");
}

#[test]
fn the_generic_patterns_spell_names_like_ids() {
    let project = station();
    let compiled = compile(&project);
    assert!(compiled.control.sections.iter().all(|section| section.name == section.id));
    let ids = Vec::from_iter(compiled.routes.iter().map(|route| route.id()));
    assert_eq!(cells(&project, Routes, &[]), ids.join("\n"));
}

#[test]
fn ids_pins_waivers_and_overrides_outlast_a_change_of_naming() {
    let (plain, compiled) = (station(), compile(&station()));
    let old = edited(&plain, |change| {
        change.waive(&compiled.diagnostics, Some("Agreed"));
        let cell = Cell::AlsoClear("TS-D5-E2".into());
        change.override_cell(Override::new(compiled.routes[0].key(), cell, "Agreed"));
        change.apply(codes::pin_numbers(&plain, &compiled).unwrap());
    });
    let new = renamed(old.clone());
    let facts = |project: &Project| {
        let compiled = compile(project);
        let ids = Vec::from_iter(compiled.control.sections.iter().map(|at| at.id.clone()));
        let problems = compiled.diagnostics.iter().map(|at| (at.code, at.waived.is_some()));
        (ids, compiled.graph.fingerprint(), Vec::from_iter(problems))
    };
    assert!(facts(&old).2.contains(&(Code::FlankUnprotected, true)));
    assert_eq!(facts(&old), facts(&new));
    let comparison = compare(&old, &new);
    assert_eq!(titles(&comparison).len(), 1);
    let mut consequences = comparison.changes[0].consequences.iter();
    assert!(consequences.all(|found| found.difference.subject.starts_with("Aspects")));
}

#[test]
fn sections_that_a_pattern_names_alike_are_told_apart() {
    let mut project = layout("T W E 3000: D1 1000, D11 1500, D2 2000, D12 2500");
    project.settings.rules.naming.plain_section = "{from}{to}".into();
    for (id, name) in [("D1", "1"), ("D11", "12"), ("D2", "11"), ("D12", "2")] {
        let mut detector = project.objects.get(id).unwrap().clone();
        detector.name = name.into();
        Change::new(&mut project).replace(detector);
    }
    assert!(cells(&project, Sections, &[]).contains("112 (TS-D1-D11)\n112 (TS-D2-D12)"));
    assert!(messages(&project, Code::NameShared).starts_with("“112” is the name of several"));
}

#[test]
fn a_pattern_must_tell_its_subjects_apart() {
    let fault = |edit: fn(&mut Naming)| {
        let mut rules = Rules::default();
        edit(&mut rules.naming);
        rules.fault().unwrap_or_default()
    };
    assert!(fault(|naming| naming.train_route = "{start}-{end}".into()).contains("{index}"));
    assert!(fault(|naming| naming.speed = "{kmh} {mph}".into()).contains("no other braces"));
    assert_eq!(fault(|naming| naming.speed = "{tens}".into()), "");
    assert_eq!(Naming::default().route_name(false, ["{end}", "B"], 2), "{end}/B/2");
}
