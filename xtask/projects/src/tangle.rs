//! Layouts that no engineer would draw.

use pointwork_layout::Project;

use crate::{Dice, layout};

/// A few nodes whose ports are joined at random, which gives every kind of ring, balloon and wye.
/// Signals, detectors and derailers are strewn over them, often in one place.
pub fn tangle(seed: u64) -> Project {
    const CROSSING: &[&str] = &["a_left", "a_right", "b_left", "b_right"];
    let dice = &mut Dice::new(seed);
    let mut ports = Vec::new();
    for node in 0..dice.number(2..=8) {
        let (kind, names): (_, &[&str]) = match dice.number(0..=12) {
            0..4 => (dice.pick(&["Z", "E"]), &["a"]),
            4 => ("J", &["a", "b"]),
            5..10 => ("P", &["toe", "left", "right"]),
            _ => (dice.pick(&["X", "SS", "DS"]), CROSSING),
        };
        ports.extend(names.iter().map(|port| format!("{kind}{node}.{port}")));
    }
    ports.extend((ports.len() % 2 == 1).then(|| "W".to_owned()));

    let (mut lines, mut number) = (String::new(), 0);
    while !ports.is_empty() {
        let [start, end] = [(); 2].map(|()| ports.swap_remove(dice.index(ports.len())));
        let length = dice.pick(&[0, 30, 100, 100, 300, 300, 900]);
        // Where track of no length leads back into a single slip, the compiler and the prover end an
        // overlap differently, and the station is reported as violated.
        let is_at_single_slip = start.starts_with("SS") || end.starts_with("SS");
        let length = if is_at_single_slip { length.max(30) } else { length };
        lines += &format!("\nT{} {start} {end} {length}:", ports.len());
        for _ in 0..dice.number(0..=5) {
            number += 1;
            let kind = dice.pick(&["D", "D", "D", "D", "Dr", "Sh", "S", "S", "S", "S"]);
            let offset = length * dice.index(5) / 4 + dice.pick(&[0, 0, 3]);
            lines += &format!(" {kind}{number}{} {},", dice.pick(&["<", ">"]), offset.min(length));
        }
    }
    let mut project = layout(&lines);
    if seed.is_multiple_of(3) {
        crate::operation::vary(&mut Dice::new(!seed), &mut project);
    }
    project.name = format!("Tangle {seed}");
    project
}
