//! The examples that come with the portal.

use pointwork_layout::{Project, Scenario, Train};

/// Each as its title and its file. The portal opens on the first.
pub const PROJECTS: [(&str, &str); 3] = [
    ("Aldermoor Junction", include_str!("../../../examples/junction.json")),
    ("Passing loop", include_str!("../../../examples/passing-loop.json")),
    ("Figure 2 (Montigel)", include_str!("../../../examples/figure-2.json")),
];

const TRAINS: [&str; 3] = [
    include_str!("../../../examples/trains/passenger.json"),
    include_str!("../../../examples/trains/freight.json"),
    include_str!("../../../examples/trains/lambda-freight.json"),
];

pub fn project(number: usize) -> Project {
    Project::from_json(PROJECTS[number].1).expect("the examples are tested")
}

pub fn trains() -> Vec<Train> {
    TRAINS.iter().map(|text| Train::from_json(text).expect("the examples are tested")).collect()
}

pub fn scenario() -> Scenario {
    Scenario::from_json(include_str!("../../../examples/scenario.json"))
        .expect("the examples are tested")
        .0
}
