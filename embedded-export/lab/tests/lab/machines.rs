//! Self-restoring, coupled and key-locked machines.

use pointwork_compiler::compile;
use pointwork_compiler::control::{Device, Setting, State};
use pointwork_lab::soak;
use pointwork_lab::view::Aspect;
use pointwork_layout::lab::{Control, Fault, GroundUnit, Lie, Order, Voting};
use pointwork_layout::{Change, Code, NodeKind, ObjectKind, Points, Project, Side, Working};

use crate::support::{Run, example, skipped_tests, station_of};

fn with_points(mut project: Project, id: &str, edit: impl Fn(&mut Points)) -> Project {
    let mut node = project.nodes.get(id).unwrap().clone();
    let NodeKind::Points(points) = &mut node.kind else { panic!("{id} are points") };
    edit(points);
    Change::new(&mut project).replace(node);
    project
}

/// P1 and P2 form a crossover, which both lead onto at left.
fn crossover() -> Project {
    with_points(example("junction"), "P1", |points| points.coupled_by = Some(Side::Left))
}

/// P7 leads at right into a siding, whose derailer Dr1 restores.
fn siding() -> Project {
    let mut project =
        with_points(example("junction"), "P7", |points| points.coupled_by = Some(Side::Right));
    let mut object = project.objects.get("Dr1").unwrap().clone();
    let ObjectKind::Derailer(derailer) = &mut object.kind else { panic!("it is a derailer") };
    derailer.restores = true;
    Change::new(&mut project).replace(object);
    project
}

fn restoring_loop() -> Project {
    with_points(example("passing-loop"), "P1", |points| points.restores_to = Some(Side::Right))
}

fn worked(working: Working) -> Project {
    with_points(example("junction"), "P1", |points| points.worked = working)
}

fn section_of(project: &Project, points: &str) -> String {
    let mut sections = compile(project).control.sections.into_iter();
    sections.find(|section| section.junctions.contains(&points.into())).unwrap().id
}

fn errors(project: &Project) -> Vec<String> {
    compile(project).errors().map(|error| error.message.clone()).collect()
}

#[test]
fn points_restore_behind_a_train() {
    let mut run = Run::of(restoring_loop(), Voting::TwoOfTwo);
    run.place(1, "A", Control::OnSight).set("A/N2/1");
    assert_eq!(run.lie("P1"), Some(Lie::Left));
    run.run_out(1);
    assert_eq!(run.wait(10).lie("P1"), Some(Lie::Right));
    run.assert_safe();
}

#[test]
fn points_that_the_operator_has_thrown_stay_until_a_route_has_used_them() {
    let mut run = Run::of(restoring_loop(), Voting::TwoOfTwo);
    run.throw("P1", Lie::Left).fail(Fault::Restart(GroundUnit::Interlocking));
    assert_eq!(run.wait(60).lie("P1"), Some(Lie::Left));
    run.set("A/N2/1").cancel("A").until(|run| run.routes().is_empty());
    assert_eq!(run.wait(10).lie("P1"), Some(Lie::Right));
}

#[test]
fn coupled_points_are_thrown_together_or_not_at_all() {
    let mut run = Run::of(crossover(), Voting::TwoOfTwo);
    let lies = |run: &Run| ["P1", "P2"].map(|points| run.lie(points).unwrap());
    assert_eq!(lies(run.throw("P2", Lie::Right)), [Lie::Right; 2]);
    let fault = Fault::StuckOccupied(section_of(&crossover(), "P2"));
    assert_eq!(lies(run.fail(fault.clone()).throw("P1", Lie::Left)), [Lie::Right; 2]);
    run.assert_logged("Throw P1 to left: refused, as the section of P2 is occupied.");
    assert_eq!(lies(run.repair(fault).wait(2).throw("P1", Lie::Left)), [Lie::Left; 2]);
}

#[test]
fn every_row_that_needs_a_coupled_machine_holds_its_partner() {
    let lacking = |project: Project, like: &Project| {
        let coupled = compile(like).control;
        let lacks = |needs: Vec<Setting>| {
            let mut partners = needs.iter().filter_map(|&need| coupled.coupled_with(need));
            partners.any(|partner| !needs.contains(&partner))
        };
        let entries = compile(&project).control.entries;
        let needs = entries.iter().flat_map(|entry| {
            let beside = entry.flank_locks().map(|(setting, _)| setting);
            let own = entry.path.locks.iter().map(|lock| lock.setting).chain(beside).collect();
            [Some(own), entry.overlap().map(|overlap| overlap.settings().collect())]
        });
        needs.flatten().map(lacks).filter(|&lacks| lacks).count()
    };
    let coupled_loop =
        with_points(example("passing-loop"), "P1", |points| points.coupled_by = Some(Side::Left));
    assert!(lacking(example("passing-loop"), &coupled_loop) > 0);
    for project in [crossover(), siding(), coupled_loop] {
        assert_eq!(lacking(project.clone(), &project), 0);
    }
}

#[test]
fn points_restore_with_the_derailer_that_they_are_coupled_with() {
    let mut run = Run::of(siding(), Voting::TwoOfTwo);
    let station = station_of(siding());
    let mut rows = station.compilation.all_routes().zip(&station.compilation.control.entries);
    let (route, _) =
        rows.find(|(_, entry)| entry.path.holding(State::Passable).count() > 0).unwrap();
    run.set(&route.id());
    assert_eq!([run.lie("P7"), run.lie("Dr1")], [Some(Lie::Right), Some(Lie::Passable)]);
    run.cancel(&route.start.id).until(|run| run.routes().is_empty()).wait(10);
    assert_eq!([run.lie("P7"), run.lie("Dr1")], [Some(Lie::Left), Some(Lie::Derailing)]);
}

#[test]
fn a_coupling_or_a_normal_position_that_cannot_work_is_an_error() {
    let coupled =
        |id, side| with_points(crossover(), id, move |points| points.coupled_by = Some(side));
    let cases = [
        (
            coupled("P2", Side::Right),
            "Points P2 are coupled by their right leg, but it leads to no derailer, and to no leg of other points.",
        ),
        (
            with_points(crossover(), "P2", |points| points.worked = Working::Hand),
            "Points P1 are coupled by their left leg, but the interlocking does not work P2.",
        ),
        (
            with_points(siding(), "P7", |points| points.restores_to = Some(Side::Right)),
            "Points P7 are coupled by their right leg, but the two restore to positions that do not go together.",
        ),
        (
            with_points(siding(), "P8", |points| points.coupled_by = Some(Side::Left)),
            "Points P8 are coupled by their left leg, but P7 has another coupling.",
        ),
        (
            with_points(restoring_loop(), "P1", |points| points.worked = Working::KeyLocked),
            "The interlocking does not work points P1, so it cannot restore the normal position.",
        ),
    ];
    for (project, message) in cases {
        assert_eq!(errors(&project), [message]);
    }
    assert_eq!(errors(&coupled("P2", Side::Left)), [""; 0]);
}

#[test]
fn key_locked_points_protect_a_flank_and_get_no_warning() {
    for (working, is_held) in [(Working::Hand, false), (Working::KeyLocked, true)] {
        let project = worked(working);
        let (compilation, p1) = (compile(&project), project.nodes.position("P1").unwrap());
        let mut guards = compilation.control.entries.iter().flat_map(|entry| entry.flank_locks());
        assert_eq!(guards.any(|(guard, _)| guard.device == Device::Points(p1)), is_held);
        let is_warned =
            compilation.diagnostics.iter().any(|warning| warning.code == Code::HandWorked);
        assert_eq!(is_warned, !is_held);
    }
}

#[test]
fn key_locked_points_are_laid_on_site_and_held_by_the_route() {
    let mut run = Run::of(worked(Working::KeyLocked), Voting::TwoOfTwo);
    run.fail(Fault::Jam(crate::support::machine("P1"))).set("A/N1/1");
    run.assert_logged("Set route A/N1/1: refused, as P1 must first be laid on site.");
    run.repair(Fault::Jam(crate::support::machine("P1"))).set("A/N1/1");
    assert_eq!((run.aspect("A"), run.lie("P1")), (Aspect::Proceed, Some(Lie::Right)));
    run.order(Order::Set(run.key("B/N1/1"))).wait(5);
    assert_eq!((run.aspect("A"), run.lie("P1")), (Aspect::Proceed, Some(Lie::Right)));
    run.assert_safe();
}

#[test]
fn each_such_station_commissions_and_soaks() {
    let key_locked =
        with_points(example("passing-loop"), "P2", |points| points.worked = Working::KeyLocked);
    let coupled =
        with_points(restoring_loop(), "P1", |points| points.coupled_by = Some(Side::Left));
    for project in [restoring_loop(), key_locked, coupled] {
        assert_eq!(skipped_tests(project.clone()), [""; 0]);
        assert_eq!(soak(&station_of(project), 20_000, 1, &drop).violations, []);
    }
}
