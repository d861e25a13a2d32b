//! Those who write a reader know the roles only from the manual.

use pointwork_vital::logic::{Detail, Role};

#[test]
fn the_manual_lists_exactly_the_roles() {
    let manual = include_str!("../../../../docs/images.md");
    let from_header = manual.lines().skip_while(|line| !line.starts_with("| Role |"));
    let listed = Vec::from_iter(from_header.skip(2).take_while(|line| line.starts_with('|')));
    let rows = (0..=u8::MAX).filter_map(|code| {
        let role = Role::from_code(code)?;
        let subject = format!("{:?}", role.subject()).to_lowercase();
        let detail = match role.detail() {
            Detail::None => "",
            Detail::State => "state",
            Detail::Stage => "stage",
            Detail::Number => "number",
            Detail::StateAndNumber => "state and number",
            other => panic!("the manual has no word for {other:?}"),
        };
        Some(format!("| {code} | {subject} | {} | {detail} |", role.words()))
    });
    assert_eq!(listed, Vec::from_iter(rows));
}
