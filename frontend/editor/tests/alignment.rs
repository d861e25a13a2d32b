//! Typing and dragging an alignment.

use pointwork_editor::alignment::*;
use pointwork_layout::{GeoLink, Length, MapPoint, Plan, Vector};

fn typed(texts: &[&str]) -> Vec<GeoLink> {
    let add = |links: Vec<GeoLink>, text: &&str| {
        with_link(&links, links.len(), text).unwrap().unwrap().links()
    };
    with_start(&texts.iter().fold(Vec::new(), add), "-10; 20,5; 90").unwrap().links()
}

fn end(plan: &Plan) -> [f64; 2] {
    let end = *joints(plan).last().unwrap();
    [end.x, end.y].map(|metres| (metres * 100.0).round() / 100.0)
}

#[test]
fn links_follow_each_other_and_read_back_as_typed() {
    let texts = ["100", "157.08; -100", "40; -100; 0"];
    let links = typed(&texts);
    assert_eq!(Vec::from_iter(links.iter().map(link_text)), texts);
    assert_eq!(start_text(&links), "-10; 20.5; 90");
    // East, and then a quarter circle to the left.
    assert_eq!(end(&with_link(&links, 2, "").unwrap().unwrap()), [190.0, 120.5]);
    assert_eq!(end(&with_link(&links[..2], 0, "50").unwrap().unwrap()), [140.0, 120.5]);
    assert_eq!(with_link(&links[..1], 0, " "), Ok(None));
    assert!(
        ["0", "-5", "1; 2; 3; 4", "x", "40; ; 300", "; 300"]
            .iter()
            .all(|text| with_link(&links, 0, text).is_err())
    );
}

#[test]
fn a_dragged_joint_leaves_the_ends_where_they_were() {
    let plan = Plan::Links(typed(&["100", "100"]));
    let moved = with_joint_at(&plan, 1, Vector::new(90.0, 24.0)).unwrap();
    let links = moved.links();
    assert_eq!(links[1].start, MapPoint(Length::from_mm(90_000), Length::from_mm(24_000)));
    assert_eq!((start_text(&links), end(&moved)), (start_text(&plan.links()), end(&plan)));
}

#[test]
fn heights_may_lie_below_the_sea_and_must_be_in_order() {
    assert_eq!(heights("0: -4,2; 1 km: 3").unwrap()[0].1, Length::from_mm(-4200));
    assert_eq!(heights("5: 1; 5: 2"), Err("The offsets must rise.".into()));
}
