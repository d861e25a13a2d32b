//! The firmware as an interlocking. These tests play the signaller, the trackside and the trains.

use std::fs;

use pointwork_compiler::control::{Device, Entry};
use pointwork_image::container::Container;
use pointwork_image::{Content, Payload};
use pointwork_test_projects::{mark_yard, offer_overlaps};
use pointwork_vital::logic::{Label, Role};

use super::{Station, Unit};
use crate::forgery::in_section;
use crate::support::ours;

const RUNNING: &str = "running: interlocking, security counter 7";

impl Unit {
    #[track_caller]
    fn expect(&mut self, line: &str, answer: &str) {
        assert_eq!(self.ask(line), answer, "{line}");
    }

    fn run(&mut self, cycles: u32) {
        self.expect(&format!("run {cycles}"), &format!("ran: {cycles}"));
    }

    /// The lines of `outputs`, `aspects`, `indicators` or `states`.
    fn list(&mut self, name: &str) -> Vec<String> {
        let (mut lines, mut line) = (Vec::new(), self.ask(name));
        while !line.starts_with(name) {
            lines.push(line);
            line = self.line();
        }
        assert_eq!(line, format!("{name}: {}", lines.len()));
        lines
    }

    fn has_output(&mut self, output: &str) -> bool {
        self.list("outputs").iter().any(|line| line == output)
    }

    /// Shows an empty station in working order, until its sections count as clear.
    fn show_empty_station(&mut self) {
        for line in ["sections clear", "devices stop", "devices left", "devices derailing"] {
            self.ask(line);
        }
        self.run(15);
    }

    /// Lets the machines arrive, and then the lamps light, as they are driven.
    fn follow_drives(&mut self) {
        for _ in 0..2 {
            for output in self.list("outputs") {
                if let Some(setting) = output.strip_prefix("drive ") {
                    self.expect(&format!("device {setting}"), "devices: 1");
                }
            }
            self.run(2);
        }
    }

    fn show_section(&mut self, state: &str, section: &str) {
        self.expect(&format!("section {state} {section}"), "sections: 1");
        self.run(15);
    }
}

impl Station {
    fn boot_interlocking(&self) -> Unit {
        let unit = self.boot("interlocking", "out/interlocking.bin");
        assert_eq!(unit.line(), RUNNING);
        unit
    }

    /// The ids of the approach section, and then of the route's own sections.
    fn sections_along(&self, entry: &Entry) -> Vec<&str> {
        let sections = entry.approach.iter().chain(&entry.path.sections);
        sections.map(|&section| self.compilation.control.sections[section].id.as_str()).collect()
    }
}

/// Works the shortest of the train routes that lead over points from an approach section.
/// With `--nocapture`, it prints the instructions of a cycle.
pub fn sets_locks_and_frees(file: &str, route_count: usize) {
    let station = Station::new(file);
    let (routes, control) = (&station.compilation.routes, &station.compilation.control);
    let cases =
        routes.iter().zip(&control.entries).enumerate().filter_map(|(number, (route, entry))| {
            let mut settings = entry.path.locks.iter().map(|lock| lock.setting);
            let points = settings.find(|setting| matches!(setting.device, Device::Points(_)))?;
            let mut rivals = control.conflicts(number).into_iter().map(|conflict| conflict.with);
            let rival = routes.get(rivals.find(|&rival| !control.entries[rival].is_forbidden)?)?;
            let is_usual =
                !entry.is_forbidden && entry.approach.is_some() && entry.path.sections.len() > 1;
            is_usual.then_some((route, entry, points, rival))
        });
    let mut cases = Vec::from_iter(cases);
    cases.sort_by_key(|(route, ..)| route.length);

    for &(route, entry, points, rival) in &cases[..route_count] {
        let (mut unit, name) = (station.boot_interlocking(), route.id());
        let points = points.device.id(&station.project);
        let (lock, throw) = (format!("lock {points}"), format!("throw left {points}"));
        let (proceed, set_rival) =
            (format!("drive proceed {}", route.start.id), format!("set {}", rival.id()));
        unit.show_empty_station();

        unit.expect(&format!("set {name}"), "accepted");
        unit.follow_drives();
        assert_eq!(unit.list("states"), [format!("route {name} cleared")]);
        assert!(unit.has_output(&proceed) && unit.has_output(&lock));
        unit.expect(&set_rival, "refused");
        unit.expect(&throw, "refused");

        let sections = station.sections_along(entry);
        unit.show_section("occupied", sections[0]);
        for pair in sections.windows(2) {
            unit.show_section("occupied", pair[1]);
            assert_eq!(unit.list("states"), [format!("route {name} occupied")]);
            assert!(!unit.has_output(&proceed));
            unit.ask("devices stop");
            unit.show_section("clear", pair[0]);
        }

        // The end is freed only once the train has had time to stop there.
        unit.run(300);
        assert_eq!(unit.list("states"), [format!("route {name} occupied")]);
        let is_freed = (0..30).any(|_| {
            unit.run(100);
            unit.list("states").is_empty()
        });
        assert!(is_freed, "{name}");
        assert_eq!(unit.list("outputs"), [""; 0]);
        unit.show_empty_station();
        unit.expect(&throw, "accepted");
        unit.expect(&set_rival, "accepted");
        quit_after_even_cycles(unit, file);
    }
}

/// QEMU's clock counts instructions, 40 to a tick, so the host's speed plays no part here.
fn quit_after_even_cycles(mut unit: Unit, file: &str) {
    unit.quit_within_budget(file);
    let cycles = unit.line();
    let figures = Vec::from_iter(cycles.split(' ').flat_map(str::parse::<u32>));
    let [min_ticks @ 1..=u32::MAX, max_ticks] = figures[..] else { panic!("{cycles}") };
    println!("{cycles}: at most {} instructions", max_ticks * 40);
    assert!(max_ticks - min_ticks <= 1, "the work depends on the values: {cycles}");
}

fn passing_loop() -> Station {
    Station::new(&ours("examples/passing-loop.json"))
}

#[test]
#[ignore = "needs QEMU"]
fn a_route_is_set_locked_and_freed_behind_its_train() {
    sets_locks_and_frees(&ours("examples/passing-loop.json"), 4);
}

#[test]
#[ignore = "needs QEMU"]
fn every_input_starts_on_the_safe_side_and_can_put_a_signal_back() {
    let station = passing_loop();
    let platform = station.sections_along(&station.compilation.control.entries[0])[2];
    let mut unit = station.boot_interlocking();
    unit.run(20);
    unit.expect("throw left P1", "refused");
    unit.expect("sections clear", "sections: 6");
    unit.run(15);
    unit.expect("set A/N1/1", "accepted");
    unit.run(200);
    assert_eq!(unit.list("states"), ["route A/N1/1 setting"]);
    assert!(unit.has_output("failed P1") && !unit.has_output("drive right P1"));

    for fault in ["device lost P1", "devices lost", &format!("section reported {platform}")] {
        unit.show_empty_station();
        unit.expect("set A/N1/1", "accepted");
        unit.follow_drives();
        assert!(unit.has_output("drive proceed A"));
        unit.ask(fault);
        unit.run(1);
        assert!(!unit.has_output("drive proceed A"), "{fault}");
    }
}

#[test]
#[ignore = "needs QEMU"]
fn a_restart_frees_nothing() {
    let station = passing_loop();
    let approach = station.sections_along(&station.compilation.control.entries[0])[0];
    let mut unit = station.boot_interlocking();
    unit.show_empty_station();
    unit.expect("set A/N1/1", "accepted");
    unit.follow_drives();
    unit.show_section("occupied", approach);
    let mut locks = unit.list("outputs");
    assert_eq!(locks.pop().unwrap(), "drive proceed A");
    assert_eq!(unit.list("aspects"), ["caution A", "clear a"]);

    unit.expect("restart", "restarted");
    assert_eq!(unit.list("aspects"), [""; 0]);
    assert_eq!(unit.list("outputs"), locks);
    unit.run(3000);
    assert_eq!(unit.list("outputs"), locks);
    assert_eq!(unit.list("states"), ["route A/N1/1 locked"]);
    unit.expect("set A/N2/1", "refused");

    // The 120 s of a cancelling start afresh.
    unit.expect("cancel A", "accepted");
    unit.run(1100);
    unit.expect("restart", "restarted");
    unit.run(1100);
    assert_eq!(unit.list("states"), ["route A/N1/1 releasing"]);
    unit.run(200);
    assert_eq!(unit.list("states"), [""; 0]);
    unit.expect("cancel A", "refused");
    quit_after_even_cycles(unit, "restart");
}

#[test]
#[ignore = "needs QEMU"]
fn the_operator_chooses_an_overlap_and_hands_over_a_yard() {
    let mut project = pointwork_test_projects::layout(
        "T1 W P1.left 3000: A> 1000, D1 1000, N> 2850, D2 2850, D3 2920
         T2 P1.toe E 2000: D4 20
         T3 P2.toe P1.right 300: Sh1> 200, D5 200
         T4 Z1 P2.left 400: D6 330
         T5 Z2 P2.right 400: D7 330",
    );
    offer_overlaps(&mut project, "N", 40);
    mark_yard(&mut project, &["T3", "T4", "T5"]);
    let station = Station::of(project);
    let mut unit = station.boot_interlocking();
    unit.show_empty_station();
    unit.expect("overlap 3 A/N/1", "refused");
    unit.expect("overlap 2 A/N/1", "accepted");
    assert_eq!(unit.list("indicators"), ["speed 40 A"]);
    assert!(!unit.has_output("lock P1"));

    unit.expect("throw-locally right P2", "refused");
    unit.expect("hand-over P2", "accepted");
    assert!(unit.has_output("open P2") && unit.has_output("lock Sh1"));
    unit.expect("throw right P2", "refused");
    unit.expect("throw-locally right P2", "accepted");
    unit.expect("give-back P2", "accepted");
    assert!(!unit.has_output("open P2"));
}

#[test]
#[ignore = "needs QEMU"]
fn an_altered_equation_changes_what_the_unit_does() {
    let station = passing_loop();
    let entry = &station.compilation.control.entries[0];
    let image = station.sandbox.read("out/interlocking.bin");
    let (_, content) = Payload::open(Container::read(&image).unwrap().payload).unwrap();
    let Content::Interlocking(interlocking) = content else { panic!("{content:?}") };
    let logic = interlocking.logic.unwrap().equations;
    let path_clear = logic.find(Label::new(Role::PathClear, 0)).unwrap();
    let platform_clear = logic.find(Label::new(Role::Clear, entry.path.sections[1])).unwrap();
    let literals = |number| logic.terms(number).flatten();
    let place = (0..path_clear).flat_map(literals).count()
        + literals(path_clear).position(|literal| literal.variable == platform_clear).unwrap();

    let clears_into_a_train = |mut unit: Unit| {
        unit.show_empty_station();
        unit.show_section("occupied", station.sections_along(entry)[2]);
        unit.expect("set A/N1/1", "accepted");
        unit.follow_drives();
        unit.has_output("drive proceed A")
    };
    assert!(!clears_into_a_train(station.boot_interlocking()));
    // Bit 0 negates a literal.
    let altered = station.boot_miscompiled(in_section("LLIT", |bytes| bytes[4 * place] ^= 1));
    assert_eq!(altered.line(), RUNNING);
    assert!(clears_into_a_train(altered));
}

#[test]
#[ignore = "needs QEMU"]
fn logic_that_is_too_large_or_too_slow_is_refused() {
    let large = Station::new(&ours("examples/valley-line.json"));
    let refusal = large.boot("interlocking", "out/interlocking.bin").line();
    assert!(refusal.starts_with("safe state: the image needs room for "), "{refusal}");
    assert!(refusal.ends_with(" bytes of logic memory, and this unit has 6656"), "{refusal}");

    // The section begins with the cycle time in ms.
    let station = passing_loop();
    let mut hurried = station.boot_miscompiled(in_section("LOGI", |needs| needs[0] = 4));
    let refusal = hurried.line();
    assert!(refusal.starts_with("safe state: the logic needs "), "{refusal}");
    assert!(refusal.ends_with(" steps in 4 ms, and this unit can do 1250"), "{refusal}");
    hurried.expect("set A/N1/1", &refusal);
}

#[test]
#[ignore = "needs QEMU"]
fn a_malformed_line_is_explained_and_changes_nothing() {
    let station = passing_loop();
    let mut unit = station.boot_interlocking();
    unit.show_empty_station();
    for line in ["hello", "set", "section clear", "sections clear P1", "restart now", "routes"] {
        assert!(unit.ask(line).starts_with("error: say `section STATE ID`, "), "{line}");
    }
    for (line, error) in [
        ("set A/N1", "there is no route `A/N1`"),
        ("set A/N1/11", "there is no route `A/N1/11`"),
        ("cancel A B", "there is no device `A B`"),
        ("section occupied nowhere", "there is no section `nowhere`"),
        ("sections free", "a section is `clear`, `occupied` or `reported`"),
        ("device proceed P1", "the line names no device that has this state"),
        (
            "devices up",
            "a device is `left`, `right`, `passable`, `derailing`, `proceed`, `stop` or `lost`",
        ),
        ("throw proceed A", "a machine is thrown `left`, `right`, `passable` or `derailing`"),
        ("run 0", "the cycles are a number from 1 to 36000"),
        ("run 36001", "the cycles are a number from 1 to 36000"),
    ] {
        unit.expect(line, &format!("error: {error}"));
    }
    unit.expect("throw left A", "refused");
    assert_eq!(unit.list("outputs"), [""; 0]);
    unit.expect("throw right P1", "accepted");
    assert_eq!(unit.list("outputs"), ["drive right P1"]);
}

#[test]
#[ignore = "needs QEMU"]
fn an_image_of_release_1_still_serves_as_the_peer() {
    let station = Station { min_counter: 3, ..passing_loop() };
    let frozen = |name| fs::read(ours(&format!("backend/tests/frozen/release-1/{name}"))).unwrap();
    for name in ["trust.store", "interlocking.bin"] {
        station.sandbox.write(name, frozen(name));
    }
    let mut unit = station.boot("interlocking", "interlocking.bin");
    assert_eq!(unit.line(), "running: interlocking, security counter 3");
    unit.expect("routes 0", "no routes: there is no fresh telegram");
    unit.expect("run 1", "error: say `telegram MS HEX`, `routes MS` or `quit`");
    unit.quit_within_budget("release 1");
}
