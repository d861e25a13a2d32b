//! What the proof takes for granted, in an engineer's words.

use pointwork_layout::Project;

use crate::model::LONGEST_LOSS_MS;
use crate::rails::Rails;

pub fn assumptions(project: &Project, rails: &Rails, cycle_ms: u32) -> Vec<String> {
    let seconds = |ms: u32| f64::from(ms) / 1000.0;
    let stopping = rails
        .signals
        .iter()
        .filter(|signal| !signal.leaving.is_empty())
        .map(|signal| signal.stopping);
    let longest_s =
        stopping.clone().map(|stopping| stopping.time_ms.div_ceil(1000)).max().unwrap_or(0);
    let furthest_m = stopping.map(|stopping| stopping.distance.metres().ceil()).fold(0.0, f64::max);
    let trains = match project.trains.is_empty() {
        true => "The project has no trains, so one that brakes at 0.5 m/s² after 5 s stands in.",
        false => "No train brakes worse than the project's trains.",
    };
    let (cycle_s, loss_s) = (seconds(cycle_ms), seconds(LONGEST_LOSS_MS));
    let rules = &project.settings.rules;
    let (reaction_s, arrival_kmh) =
        (rules.release.reaction.value(), rules.release.arrival_speed.value());
    let fixed_delay = match rules.release.overlap_delays.is_empty() {
        true => "",
        false => {
            " Where the rule book has a fixed delay for the destination track, the train stands within that time of entering it, or within its braking time if that is longer."
        }
    };
    let mut assumptions = vec![
        "Drivers obey signals, take a dark signal as stop, and stop within the overlap. They keep to the speed that the overlap is for, from that limit up to the signal. A shunting move stops at its signal, and so does a train from the line at its first: no overlap is held for them. A train on a train route ignores shunting signals.".into(),
        format!(
            "A driver brakes within {reaction_s} s of a signal going back to stop. The train has then passed that signal or stands within {longest_s} s and {furthest_m} m at most, by the speeds and gradients in rear of each signal. Reduced adhesion and brake inhibitions are not counted. {trains}"
        ),
        format!("A train stands before its overlap times out: it runs up to the end of its route at {arrival_kmh} km/h or more, or at the route's speed if that is lower.{fixed_delay} Once it has stood, it moves on only at a proceed aspect."),
        format!(
            "A move that a shunting signal permits runs on sight, at {} km/h at most, or at {} km/h if it is called on. It stops short of what stands at its destination, or couples to it. What it finds there does not move toward it.",
            rules.shunting.speed.value(),
            rules.shunting.calling_on_speed.value()
        ),
        "A train starts from rest only at a signal, with the points under it lying for it. Vehicles do not run away, and none is left in the way of a train that can no longer stop, or foul of that way.".into(),
        "A flank is proved shut while the route's signal shows proceed. Once a train has passed that signal, only moves that a signal permits are followed, so a flank that is freed too soon is not found.".into(),
        "No vehicle stands between a signal and its detector, apart from the train at that signal. This is not assumed where that track is foul of a junction.".into(),
        "While a route that has been cleared holds the section of points that it runs over, no vehicle gets onto their other leg within that section, unless a signal lets it.".into(),
        format!(
            "The shortest vehicle is seen in every section for at least one cycle of {cycle_s} s, and in the next section before it leaves the last. At 160 km/h that takes {:.1} m of vehicle and section together.",
            cycle_s * 160.0 / 3.6
        ),
        format!("A section sees every vehicle arrive, and loses one for less than {loss_s} s at a time. It then sees the vehicle for at least one cycle."),
        "Sections may fail occupied at any time. But while a train approaches a signal that it cannot stop at, the first section beyond does not fail together with the section before or after it, which would look like that train passing. One faulty detector or rail joint between them could cause that.".into(),
        "Machines may jam or lose detection, and lamps may go dark. No machine is detected where it does not lie or moves unless it is driven, and no signal shows proceed unless it is driven to. Fixed and sprung points may leave their position, but not while they are shown as locked or their section is occupied. A key-locked machine is detected only with its key in the lock, which holds that key while the machine is shown as locked or the unit is off. Nobody moves it while its section is occupied.".into(),
        format!(
            "The interlocking reacts within one cycle of {cycle_s} s, and evaluates its logic as the image says. It keeps its locks through a restart, and starts cold only when no train is moving and every section sees its vehicles. Its links give only orders and reports of occupation, so losing one is the same as receiving nothing."
        ),
        "The operator gives the emergency order to free a route only while no train runs on that route, and no vehicle stands in it short of its last section.".into(),
        "The operator gives the emergency order to force points or a derailer only while no vehicle is in their section. No train passes a signal at stop on the operator's word.".into(),
        "The line beyond an open end sends a train only onto empty track, and no train is sent against one that is arriving, or overruns toward it. This logic has no line block.".into(),
        format!(
            "Trains meet only where they share a section, or where one passes a junction and the other is foul of it. The fouling points are where the project has them, and no vehicle overhangs its last axle by more than {}. Track beyond the next junction's leg is not foul.",
            rules.fouling.overhang
        ),
    ];
    if rails.paths.iter().any(|path| path.paces.len() > 1) {
        assumptions.push("Where the operator may choose an overlap, a driver keeps to the speed that was shown when the train took the signal, up to the next signal. If that is below the arrival speed, the train runs no slower.".into());
    }
    if !rails.local_areas.is_empty() {
        assumptions.extend([
            "Moves in a local shunting area begin only once it is open, and may go on until it is returned. They run on sight, stay on the area's track, obey its bounds, and look to how the points lie and to what stands foul of them. While the area is open, no vehicle gets onto the other leg of its held points within their section, unless a signal lets it.".into(),
            "The shunter returns a local area only when all movement in it has stopped, and no vehicle is foul of its bounds.".into(),
        ]);
    }
    assumptions
}
