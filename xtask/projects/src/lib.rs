//! Generates whole projects from a seed, for the property tests of every crate.
//!
//! [`project`] lays the track of one to three stations, equips it, and adds trains, settings, a
//! rule book, a map, decisions and scenarios. Over a few hundred seeds it sets every field of the project's
//! schema, and a test holds it to that. The layouts are not all good practice: signals lack
//! detectors, and overlaps are too short. A few have errors. [`Gestures`] edits a project as an
//! engineer might. [`throat()`] makes a station of any number of routes that all conflict,
//! [`tangle()`] one of rings and balloons, and [`layout`] a small one from a few lines of text.
//!
//! This crate serves this workspace alone, and is no interface for other programs.

mod decisions;
mod dice;
mod geometry;
mod gestures;
mod lineside;
mod listed_tables;
mod machines;
mod operation;
mod overrides;
mod ranges;
mod rule_book;
mod scenarios;
mod settings;
mod sketch;
mod state_of_use;
mod tangle;
mod throat;
mod track;
mod trains;

use pointwork_compiler::{Compilation, compile};
use pointwork_layout::{Change, Project, arrange};

use dice::Dice;
pub use gestures::{Gesture, Gestures};
pub use sketch::{layout, mark_yard, offer_overlaps};
pub use tangle::tangle;
pub use throat::throat;

/// The same seed always gives the same project.
pub fn project(seed: u64) -> Project {
    let dice = &mut Dice::new(seed);
    let mut project = settings::empty_project(dice, seed);
    let tracks = track::lay(dice, &mut project);
    lineside::equip(dice, &mut project, &tracks);
    ranges::cover(dice, &mut project, &tracks);
    if seed % 3 == 2 {
        // With dice of its own, so that a seed's layout does not depend on it.
        state_of_use::vary(&mut Dice::new(!seed), &mut project);
    }

    if seed % 4 == 1 {
        lineside::state_sighting(&mut Dice::new(seed.rotate_left(17)), &mut project);
    }

    // So far every track runs from west to east, which no reader may rely on.
    let mut change = Change::new(&mut project);
    for track in tracks.iter().filter(|_| dice.one_in(3)) {
        change.reverse(&track.id);
    }
    project.schematic = arrange(&project);
    project.trains = trains::fleet(dice).into_iter().collect();
    project.units = settings::units(dice, &project);
    geometry::survey(dice, &mut project);
    if seed.is_multiple_of(5) {
        // With dice of its own too.
        rule_book::vary(&mut Dice::new(seed ^ (1 << 63)), &mut project);
    }
    if seed % 7 == 3 {
        machines::vary(&mut Dice::new(seed ^ (1 << 60)), &mut project);
    }
    if seed % 4 == 2 {
        operation::vary(&mut Dice::new(seed ^ (1 << 59)), &mut project);
    }
    if seed % 19 == 4 {
        state_of_use::switch_off_signals(&mut Dice::new(seed ^ (1 << 57)), &mut project);
    }

    let compilation = compile(&project);
    project.scenarios = scenarios::scripts(dice, &project, &compilation);
    scenarios::add_operations(&mut Dice::new(seed ^ (1 << 61)), &mut project, &compilation);
    decisions::add_import_records(dice, &mut project, &compilation);
    decisions::decide(dice, &mut project, &compilation);
    overrides::add(dice, &mut project);
    project
}

/// The projects without errors, from the given seed on. Each is named after its seed.
pub fn sound_projects(first_seed: u64) -> impl Iterator<Item = (Project, Compilation)> {
    (first_seed..).map(project).filter_map(|project| {
        let compilation = compile(&project);
        let is_sound = compilation.errors().next().is_none();
        is_sound.then_some((project, compilation))
    })
}

/// Most of the model's types can be made only from their JSON, outside their own crate.
fn from_json<T: serde::de::DeserializeOwned>(value: serde_json::Value) -> T {
    serde_json::from_value(value).expect("the generator follows the schema")
}
