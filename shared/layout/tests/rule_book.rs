//! The rule book: its figures, its file and its description.

use std::collections::BTreeSet;

use pointwork_layout::*;
use serde_json::{Value, json};

fn db() -> RuleBook {
    RuleBook::named("DB").unwrap()
}

fn on_gradient(book: &RuleBook, level: f64, per_mille: f64) -> f64 {
    let (level, gradient) =
        (Length::from_metres(level).unwrap(), Gradient::new(per_mille).unwrap());
    book.rules.overlaps.on_gradient(level, gradient).metres()
}

#[test]
fn a_fall_lengthens_an_overlap_and_a_rise_shortens_it() {
    let cases = [
        (200.0, 0.0, 200.0),
        (200.0, -2.0, 240.0),
        (50.0, -0.31, 52.0),
        (200.0, -12.0, 300.0),
        (350.0, -1.0, 350.0),
        (200.0, 0.3, 197.0),
        (50.0, 0.3, 50.0),
        (100.0, 25.0, 50.0),
        (50.5, 0.001, 50.5),
    ];
    for (level, per_mille, required) in cases {
        assert_eq!(on_gradient(&db(), level, per_mille), required, "{level} m, {per_mille} ‰");
        assert_eq!(on_gradient(&RuleBook::default(), level, per_mille), level);
    }
}

#[test]
fn the_delay_follows_the_destination_track() {
    let delay = |metres| db().rules.release.overlap_delay(Length::from_whole_metres(metres));
    let delays = [58, 267, 405, 492, 561, 668, 713].map(|metres| delay(metres).unwrap().value());
    assert_eq!(delays, [32.0, 32.0, 50.0, 50.0, 58.0, 68.0, 78.0]);
    assert_eq!(delay(801), None);
}

#[test]
fn a_book_comes_back_from_its_file_and_a_project_leaves_the_generic_one_out() {
    for book in RuleBook::built_in() {
        assert_eq!(book.fault(), None);
        assert_eq!(RuleBook::from_json(&book.to_json()).as_ref(), Ok(&book));
        let mut project = Project::default();
        project.settings.set_rule_book(book.clone());
        assert_eq!(project.to_json().contains("rules"), book != RuleBook::default());
        assert_eq!(Project::from_json(&project.to_json()).unwrap().settings.rule_book(), book);
    }
}

#[test]
fn another_file_or_a_misspelt_key_is_refused() {
    let refusal = |text: &str| RuleBook::from_json(text).unwrap_err().cause;
    assert!(refusal(&Project::default().to_json()).starts_with("this JSON is not a rule book"));
    let misspelt = refusal(&db().to_json().replace("overhang_mm", "overhang_m"));
    assert!(misspelt.starts_with("rules.fouling.overhang_m: unknown field"), "{misspelt}");
}

#[test]
fn an_edited_book_does_not_pass_for_the_built_in_one() {
    let mut book = db();
    assert_eq!(book.title(), "db");
    book.rules.flanks.for_overlaps ^= true;
    assert_eq!(book.title(), "db, edited");
    book.rules.name = "Ours".into();
    assert_eq!(book.title(), "Ours");
}

/// Each value of the file with its path. Only the first item of a list counts.
fn leaves(path: String, value: &Value) -> BTreeSet<(String, String)> {
    match value {
        Value::Object(members) => members
            .iter()
            .flat_map(|(key, member)| leaves(format!("{path}/{key}"), member))
            .collect(),
        Value::Array(items) => leaves(path, &items[0]),
        _ => [(path, value.to_string())].into(),
    }
}

#[test]
fn every_key_of_the_file_has_one_field_in_its_unit() {
    let before = leaves(String::new(), &json!(db()));
    let mut described = vec!["/format".to_owned()];
    for group in RULE_GROUPS {
        for field in group.table.iter().flat_map(|table| table.columns).chain(group.fields) {
            let mut book = db();
            let other_choice =
                field.choices(&book).iter().find(|&&text| text != field.text(&book, 0));
            let text = other_choice.copied().unwrap_or("17.5");
            field.enter(&mut book, 0, text).unwrap();
            assert_eq!(field.text(&book, 0), text);
            for (path, _) in &leaves(String::new(), &json!(book)) - &before {
                let units = [("_mm", "m"), ("_kmh", "km/h"), ("_s", "s")];
                let unit = units.into_iter().find(|(ending, _)| path.ends_with(ending));
                let plain = if path.contains("percent") { "%" } else { "" };
                assert_eq!(field.unit, unit.map_or(plain, |(_, unit)| unit), "{path}");
                described.push(path);
            }
        }
    }
    described.sort();
    assert_eq!(described, Vec::from_iter(before.into_iter().map(|(path, _)| path)));
}

#[test]
fn a_table_stays_usable_as_its_rows_come_and_go() {
    for table in RULE_GROUPS.iter().filter_map(|group| group.table.as_ref()) {
        let mut book = db();
        for _ in 0..=table.row_count(&book) {
            (table.remove_row)(&mut book, 0);
        }
        for count in 0..3 {
            assert_eq!((table.row_count(&book), book.fault()), (count, None));
            (table.add_row)(&mut book);
        }
    }
}
