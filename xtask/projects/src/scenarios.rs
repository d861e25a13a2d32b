//! Writes scenarios with every kind of step. They name real routes and elements, but make no sense
//! as a run.

use pointwork_compiler::Compilation;
use pointwork_compiler::control::Device;
use pointwork_layout::lab::{
    Action, Arrival, Control, Driving, Fault, GroundLink, GroundUnit, Lie, Machine, Operation,
    Order, Outcome, Placing, Script, Splitting, Step, Voting, Worksite,
};
use pointwork_layout::{Metres, Project, Speed};

use crate::Dice;

pub fn scripts(dice: &mut Dice, project: &Project, compilation: &Compilation) -> Vec<Script> {
    let count = dice.pick(&[0, 0, 1, 2]);
    let script = |number| {
        let mut script = Script::default();
        script.name = format!("Run {number}");
        script.voting = dice.pick(&[Voting::TwoOfTwo, Voting::TwoOfThree]);
        for second in 0..12 {
            let action = action(dice, project, compilation);
            script.steps.extend(action.map(|action| Step { at_ms: 1000 * second, action }));
        }
        script.until_ms = dice.pick(&[0, 30_000]);
        script.outcome = dice.maybe(2, |dice| {
            let (mut outcome, route) = (Outcome::default(), dice.any_of(compilation.all_routes()));
            outcome.cleared.extend(route.map(|route| route.key()));
            outcome.passed.extend(route.map(|route| route.start.id.clone()));
            outcome
        });
        script
    };
    (1..=count).map(script).collect()
}

/// Ends each scenario with an order that only the panel has.
pub fn add_operations(dice: &mut Dice, project: &mut Project, compilation: &Compilation) {
    for at in 0..project.scenarios.len() {
        let usual = operation(dice, project, compilation);
        let operations = usual.into_iter().chain(rare_operations(dice, project, compilation));
        let steps = &mut project.scenarios[at].steps;
        let at_ms = steps.last().map_or(0, |step| step.at_ms);
        steps
            .extend(operations.map(|operation| Step { at_ms, action: Action::Operate(operation) }));
    }
}

/// A random action. `None` if the project lacks what the action would be about.
fn action(dice: &mut Dice, project: &Project, compilation: &Compilation) -> Option<Action> {
    Some(match dice.number(0..=14) {
        0..=2 => Action::Centre(order(dice, project, compilation)?),
        3 => Action::Local(order(dice, project, compilation)?),
        4 => dice.pick(&[Action::Confirm, Action::Withdraw]),
        5 => Action::Place(Placing {
            number: dice.pick(&[1, 2]),
            train: dice.any_of(&project.trains)?.id.clone(),
            signal: dice.any_of(compilation.all_routes())?.start.id.clone(),
            control: dice.pick(&[
                Control::Radio,
                Control::SpeedCodes,
                Control::Balises,
                Control::OnSight,
            ]),
            length_m: dice.maybe(2, |dice| Metres::whole(dice.number(10..=25))),
        }),
        6 => Action::Remove(dice.pick(&[1, 2])),
        7..=9 => Action::Break(fault(dice, project, compilation)?),
        10 | 11 => Action::Repair(fault(dice, project, compilation)?),
        12 => Action::Arrive(arrival(dice, project, compilation)?),
        _ => {
            let id = &dice.any_of(&compilation.control.sections)?.id;
            let section = || id.clone();
            let driving = [
                Driving::Halt,
                Driving::Into(section()),
                Driving::OutOf(section()),
                Driving::Resume,
                Driving::OnSight,
            ];
            let drive = Action::Drive(dice.pick(&[1, 2]), dice.pick(&driving));
            // The dice are not asked, so that each seed keeps its layout.
            let splitting = match compilation.routes.len() % 2 {
                0 => Splitting::new(1, Metres::whole(5), 2),
                _ => Splitting::new(2, Metres::whole(12), 3),
            };
            dice.pick(&[
                drive,
                Action::LeaveWagon(section()),
                Action::TakeWagon(section()),
                Action::Join(1),
                Action::Split(splitting),
                Action::ChangeEnds(2),
            ])
        }
    })
}

fn arrival(dice: &mut Dice, project: &Project, compilation: &Compilation) -> Option<Arrival> {
    let train = dice.any_of(&project.trains)?.id.clone();
    let signal = dice.any_of(compilation.all_routes())?.start.id.clone();
    let mut arrival = Arrival::new(dice.pick(&[1, 2]), train, signal);
    arrival.length_m = dice.maybe(2, |dice| Metres::whole(dice.number(10..=25)));
    arrival.max_kmh = dice.maybe(2, |dice| Speed::whole(dice.number(0..=80)));
    Some(arrival)
}

fn order(dice: &mut Dice, project: &Project, compilation: &Compilation) -> Option<Order> {
    let route = dice.any_of(compilation.all_routes())?;
    Some(match dice.number(0..=7) {
        0..=3 => Order::Set(route.key()),
        4 => Order::Cancel(route.start.id.clone()),
        5 | 6 => {
            let (machine, lies) = machine(dice, project, compilation)?;
            Order::Throw(machine, dice.pick(&lies))
        }
        _ => dice.pick(&[Order::TakeControl, Order::GiveControl]),
    })
}

fn operation(dice: &mut Dice, project: &Project, compilation: &Compilation) -> Option<Operation> {
    let route = dice.any_of(compilation.all_routes())?;
    let site = match dice.number(0..=2) {
        0 => Worksite::Section(dice.any_of(&compilation.control.sections)?.id.clone()),
        1 => Worksite::Signal(route.start.id.clone()),
        _ => Worksite::Machine(machine(dice, project, compilation)?.0),
    };
    Some(match dice.number(0..=4) {
        0 => {
            let onward = compilation.all_routes().filter(|next| next.start.id == route.end.id);
            let routes = [route].into_iter().chain(dice.any_of(onward));
            Operation::SetThrough(routes.map(|route| route.key()).collect())
        }
        1 => Operation::Block(site),
        2 => Operation::Unblock(site),
        3 => Operation::Free(route.key()),
        _ => {
            let (machine, lies) = machine(dice, project, compilation)?;
            Operation::Force(machine, dice.pick(&lies))
        }
    })
}

/// The orders for a choice of overlaps or for local shunting. Few projects have either.
fn rare_operations(
    dice: &mut Dice,
    project: &Project,
    compilation: &Compilation,
) -> Vec<Operation> {
    let control = &compilation.control;
    let rows = compilation.all_routes().zip(&control.entries);
    let choices =
        rows.flat_map(|(route, entry)| entry.choices().iter().map(move |choice| (route, choice)));
    let chosen = choices.map(|(route, choice)| {
        Operation::SetWithOverlap(route.key(), control.choice_key(project, choice))
    });
    let of_points =
        control.local_areas.iter().filter(|area| matches!(area.subject, Device::Points(_)));
    let local = of_points.flat_map(|area| {
        let machine = Machine { id: area.subject.id(project).clone(), blades: None };
        [
            Operation::HandOver(machine.clone()),
            Operation::ThrowLocally(machine.clone(), Lie::Left),
            Operation::Return(machine),
        ]
    });
    dice.any_of(chosen).into_iter().chain(local).collect()
}

fn fault(dice: &mut Dice, project: &Project, compilation: &Compilation) -> Option<Fault> {
    let (link, unit) = (dice.pick(&GroundLink::ALL), dice.pick(&GroundUnit::ALL));
    let section = dice.any_of(&compilation.control.sections)?.id.clone();
    let with_lamps = project.objects.iter().filter(|object| {
        matches!(object.kind, pointwork_layout::ObjectKind::Signal(signal) if signal.has_lamps())
    });
    Some(match dice.number(0..=14) {
        0 => Fault::Jam(machine(dice, project, compilation)?.0),
        1 => Fault::NoDetection(machine(dice, project, compilation)?.0),
        2 => Fault::Lamp(dice.any_of(compilation.all_routes())?.start.id.clone()),
        3 => Fault::StuckOccupied(section),
        4 => Fault::StuckClear(section),
        5 => Fault::Drop(link),
        6 => Fault::Delay(link, dice.pick(&[300, 5000])),
        7 => Fault::Repeat(link),
        8 => Fault::Corrupt(link),
        9 => Fault::MemoryFlip(dice.pick(&[1, 2])),
        10 => Fault::Restart(unit),
        11 => Fault::OtherRelease(unit),
        12 => Fault::ClearLamp(dice.any_of(with_lamps)?.id.clone()),
        13 => Fault::CautionLamp(dice.any_of(with_lamps)?.id.clone()),
        _ => Fault::IgnoreLimits(dice.pick(&[1, 2])),
    })
}

/// Points, blades or a derailer, with the two ways that it can lie.
fn machine(
    dice: &mut Dice,
    project: &Project,
    compilation: &Compilation,
) -> Option<(Machine, [Lie; 2])> {
    let machines = compilation.control.devices(project).into_iter().filter_map(|(device, _)| {
        let lies = match device {
            Device::Points(_) | Device::SlipA(_) | Device::SlipB(_) => [Lie::Left, Lie::Right],
            Device::Derailer(_) => [Lie::Passable, Lie::Derailing],
            Device::Signal(_) => return None,
        };
        Some((Machine { id: device.id(project).clone(), blades: device.slip_end() }, lies))
    });
    dice.any_of(machines)
}
