//! The examples that come with the portal.

pub use pointwork_lab::sample_trains as trains;
use pointwork_layout::{Project, Scenario};

/// The title and the file of each example. The portal opens on the first.
pub const PROJECTS: [(&str, &str); 3] = [
    ("Aldermoor Junction", include_str!("../../../examples/junction.json")),
    ("Passing loop", include_str!("../../../examples/passing-loop.json")),
    ("Figure 2 (Montigel)", include_str!("../../../examples/figure-2.json")),
];

pub fn project(number: usize) -> Project {
    Project::from_json(PROJECTS[number].1).expect("the examples are tested")
}

pub fn scenario() -> Scenario {
    Scenario::from_json(include_str!("../../../examples/scenario.json"))
        .expect("the examples are tested")
        .0
}
