//! Editing the rule book, and the fields that go with it.

use pointwork_editor::document::Document;
use pointwork_editor::fields::{self, Field, Property};
use pointwork_editor::{rule_book, samples};
use pointwork_layout::{Category, Change, Length, Project, RULE_GROUPS};

fn field(category: Category, property: Property) -> &'static Field {
    fields::of(category).iter().find(|field| field.property == property).unwrap()
}

fn passing_loop() -> Project {
    Project::from_json(include_str!("../../../examples/passing-loop.json")).unwrap()
}

fn enter_rule(
    project: &mut Project,
    [group, title]: [&str; 2],
    row: usize,
    text: &str,
) -> Result<(), String> {
    let group = RULE_GROUPS.iter().find(|known| known.title == group).unwrap();
    let mut fields = group.table.iter().flat_map(|table| table.columns).chain(group.fields);
    let field = fields.find(|field| field.title == title).unwrap();
    rule_book::enter(&mut Change::new(project), field, row, text)
}

#[test]
fn a_sound_book_stays_sound_and_a_faulty_one_can_be_repaired() {
    let (mut project, hold) = (samples::project(0), ["Release", "Least hold after cancelling"]);
    assert!(enter_rule(&mut project, hold, 0, "-1").unwrap_err().contains("may not be negative"));
    assert_eq!(project, samples::project(0));

    project.settings.rules.fouling.overhang = Length::from_mm(-1);
    enter_rule(&mut project, hold, 0, "1.5 min").unwrap();
    assert_eq!(project.settings.rules.release.min_hold.value(), 90.0);
}

#[test]
fn points_follow_their_type_when_it_is_renamed_or_moves_in_the_list() {
    let mut project = passing_loop();
    let [turnout_type, fouling_point] = [Property::TurnoutType, Property::FoulingPoint]
        .map(|property| field(Category::Node, property));
    let derived =
        |project: &Project| fouling_point.placeholder(project, &project.element("P1").unwrap());
    assert_eq!(derived(&project), "63 (assumed)");
    let refusal = turnout_type.enter(&mut Change::new(&mut project), "P1", "760").unwrap_err();
    assert!(refusal.contains("760-1:14"), "{refusal}");
    turnout_type.enter(&mut Change::new(&mut project), "P1", "760-1:14").unwrap();

    enter_rule(&mut project, ["Turnout types", "Type"], 3, "EW 760").unwrap();
    enter_rule(&mut project, ["Turnout types", "Speed"], 3, "55").unwrap();
    assert_eq!(project.settings.rules.turnout_types[2].name, "EW 760");
    assert_eq!(derived(&project), "77 (by type)");

    assert!(fouling_point.enter(&mut Change::new(&mut project), "P1", "0").is_err());
    fouling_point.enter(&mut Change::new(&mut project), "P1", "70").unwrap();
    assert_eq!(derived(&project), "");
}

#[test]
fn a_signal_that_is_no_longer_a_shunting_signal_stops_calling_on() {
    let (mut document, ids) = (Document::new(passing_loop()), ["a".into()].into());
    let mut choose = |property, text| {
        let field = field(Category::Object, property);
        document.choose(property, &ids, &|change| field.enter(change, "a", text)).unwrap()
    };
    assert_eq!(choose(Property::Kind, "shunting signal"), [""; 0]);
    choose(Property::CallsOn, "yes");
    assert!(choose(Property::Kind, "distant signal")[0].starts_with("a has lost"));
    assert_eq!(*document.project(), passing_loop());
}
