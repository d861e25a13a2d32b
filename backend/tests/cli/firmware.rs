//! The reference firmware under QEMU, with images from the command line. What it answers is held
//! against the compilation that the portal shows.

pub mod interlocking;

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;
use std::{env, fs, thread};

use pointwork_compiler::telegram::route_state_link;
use pointwork_compiler::{Compilation, Route, compile};
use pointwork_firmware::QEMU_ARGUMENTS;
use pointwork_firmware::flash::{BASE, IDENTITY, SLOTS, TRUST_STORE};
use pointwork_layout::Project;
use pointwork_reports::hex;
use pointwork_vital::telegram::route_state::{Header, RouteState, State};

use crate::forgery::{in_section, miscompiled, trade_indexes};
use crate::support::{Sandbox, ours};

/// How long to wait for a line. It only makes the test of a silent unit fail.
const MAX_WAIT: Duration = Duration::from_secs(60);

/// A project, exported to `out` with the counter 7 and both signatures that `trust.store` needs.
struct Station {
    sandbox: Sandbox,
    project: Project,
    compilation: Compilation,
    min_counter: u32,
}

impl Station {
    fn new(file: &str) -> Self {
        Self::of(pointwork_formats::read_project(&fs::read(file).unwrap(), file).unwrap())
    }

    fn of(mut project: Project) -> Self {
        let sandbox = Sandbox::with_keys(&["checker"]);
        project.trains = example("junction").trains;
        sandbox.write("station.json", project.to_json());
        for line in [
            "trust create -o trust.store --key key.pub.pem checker.pub.pem --threshold 2",
            "sign trust.store --key key.pem checker.pem",
            "export station.json --counter 7 --key key.pem -o out",
            "sign out --project station.json --counter 7 --key checker.pem",
        ] {
            sandbox.ok(&Vec::from_iter(line.split(' ')));
        }
        Self { sandbox, compilation: compile(&project), project, min_counter: 7 }
    }

    fn boot(&self, unit: &str, image: &str) -> Unit {
        self.sandbox.write("identity", format!("{} {unit}\n", self.min_counter));
        let mut qemu = self.sandbox.outside(env::var("QEMU").expect("QEMU is set"));
        qemu.args(QEMU_ARGUMENTS.split(' ')).arg("-kernel");
        qemu.arg(env::var("FIRMWARE").expect("FIRMWARE is set"));
        qemu.args(["-gdb", "unix:debugger,server=on,wait=off"]);
        for (file, offset) in [
            ("identity", IDENTITY as u32),
            ("trust.store", TRUST_STORE as u32),
            (image, SLOTS.images[0]),
        ] {
            qemu.args([
                "-device",
                &format!("loader,file={file},addr={},force-raw=on", BASE + offset),
            ]);
        }
        let mut child = qemu.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (output, (sender, lines)) = (BufReader::new(child.stdout.take().unwrap()), channel());
        thread::spawn(move || {
            output.lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
        });
        Unit { child, lines }
    }

    /// Boots the interlocking with an image that was altered before it was signed. From now on, the
    /// station's units need only that one signature.
    fn boot_miscompiled(&self, change: impl FnOnce(&mut [u8])) -> Unit {
        let sandbox = &self.sandbox;
        fs::remove_file(sandbox.path("trust.store")).unwrap();
        for line in [
            "export station.json --counter 7 --key key.pem -o out",
            "trust create -o trust.store --key key.pub.pem --threshold 1",
            "sign trust.store --key key.pem",
        ] {
            sandbox.ok(&Vec::from_iter(line.split(' ')));
        }
        let planted = miscompiled(sandbox, &sandbox.read("out/interlocking.bin"), change);
        sandbox.write("planted.bin", planted);
        self.boot("interlocking", "planted.bin")
    }

    /// The console's line for the telegram of a period.
    fn telegram(&self, period: u32, routes: &[&Route]) -> String {
        let (link, layout) = (route_state_link(&self.project.settings), self.compilation.telegram);
        let now = period * link.period_ms.get();
        let header = Header {
            sender: link.sender,
            receiver: link.receiver,
            sequence: period,
            time_stamp_ms: now,
        };
        let slot = |route: &&Route| RouteState {
            start: route.start.number,
            end: route.end.number,
            index: route.index as u32,
            state: State::Cleared,
        };
        let mut bytes = vec![0; layout.bytes()];
        layout.encode(header, &Vec::from_iter(routes.iter().map(slot)), &mut bytes).unwrap();
        format!("telegram {now} {}", hex(&bytes))
    }
}

fn example(name: &str) -> Project {
    Project::from_json(&fs::read_to_string(ours(&format!("examples/{name}.json"))).unwrap())
        .unwrap()
}

struct Unit {
    child: Child,
    lines: Receiver<String>,
}

impl Unit {
    fn line(&self) -> String {
        self.lines.recv_timeout(MAX_WAIT).unwrap()
    }

    /// Sends a line, and gives the first line of the answer.
    fn ask(&mut self, line: &str) -> String {
        writeln!(self.child.stdin.as_ref().unwrap(), "{line}").unwrap();
        self.line()
    }

    /// Quits, and checks what the unit has used. With `--nocapture`, it prints the figures.
    fn quit_within_budget(&mut self, role: &str) {
        let used = self.ask("quit");
        println!("{role} {used}");
        let figures = Vec::from_iter(used.split(' ').flat_map(str::parse::<u32>));
        assert!(matches!(figures[..], [10_000..=128_000, 10_000..32_000]), "{used}");
    }
}

impl Drop for Unit {
    fn drop(&mut self) {
        let _ = (self.child.kill(), self.child.wait());
    }
}

fn route_line(route: &Route) -> String {
    format!("route {} cleared [{}] {} mm", route.id(), route.positions, route.length.mm())
}

pub fn gives_the_portals_routes_and_arcs(file: &str, peer: &str) {
    let station = Station::new(file);
    let routes = &station.compilation.routes;
    let mut unit = station.boot(peer, &format!("out/{peer}.bin"));
    assert_eq!(unit.line(), format!("running: {peer}, security counter 7"));
    assert!(routes.len() >= 5);
    for (route, period) in routes.iter().zip(1..) {
        assert_eq!(
            [unit.ask(&station.telegram(period, &[route])), unit.line()],
            [route_line(route), "routes: 1".into()]
        );
    }
    unit.quit_within_budget(peer);

    let mut unit = station.boot("onboard/freight", "out/onboard-freight.bin");
    assert_eq!(unit.line(), "running: onboard/freight, security counter 7");
    for (route, profile) in routes.iter().zip(&station.compilation.braking[0].profiles) {
        let (profile, mut expected) = (profile.as_ref().unwrap(), Vec::new());
        for &target in &profile.targets {
            expected.push(format!("target at {} mm", target.location.mm()));
            // Each number is printed with all its digits, so these are equal to the last bit.
            expected.extend(
                profile.curves(target, &mut profile.buffer()).unwrap().ebd.arcs().iter().map(
                    |arc| {
                        let (from, to) = (arc.from, arc.to);
                        format!(
                            "arc {} m {} m/s to {} m {} m/s at {} m/s2",
                            from.location, from.speed, to.location, to.speed, arc.deceleration
                        )
                    },
                ),
            );
        }
        expected.push(format!("curves: {}", profile.targets.len()));
        let mut answer = vec![
            unit.ask(&format!("ebd {} {} {}", route.start.number, route.end.number, route.index)),
        ];
        answer.resize_with(expected.len(), || unit.line());
        assert_eq!(answer, expected);
    }
    assert_eq!(unit.ask("ebd 1 1 99"), "no curves: there is no such route");
    unit.quit_within_budget("on-board");
}

#[test]
#[ignore = "needs QEMU"]
fn an_exported_image_gives_the_portals_routes_and_arcs() {
    gives_the_portals_routes_and_arcs(&ours("examples/junction.json"), "rbc");
    gives_the_portals_routes_and_arcs(&ours("examples/figure-2.json"), "interlocking");
}

#[test]
#[ignore = "needs QEMU"]
fn a_tampered_foreign_older_or_under_signed_image_is_refused() {
    let station = Station::new(&ours("examples/junction.json"));
    let sandbox = &station.sandbox;
    let mut tampered = sandbox.read("out/rbc.bin");
    tampered[1000] ^= 0x10;
    sandbox.write("tampered.bin", tampered);
    for key in ["x.pem", "y.pem"] {
        sandbox.ok(&["key", "generate", "-o", key]);
    }
    for (folder, counter, keys) in [
        ("older", "6", ["key.pem", "checker.pem"]),
        ("once", "7", ["key.pem"; 2]),
        ("theirs", "7", ["x.pem", "y.pem"]),
    ] {
        sandbox.ok(&[
            "export",
            "station.json",
            "-o",
            folder,
            "--counter",
            counter,
            "--key",
            keys[0],
            keys[1],
        ]);
    }
    let telegram = station.telegram(1, &[&station.compilation.routes[0]]);
    for (id, image, why) in [
        ("rbc", "tampered.bin", "is refused: its content does not match its digest"),
        ("rbc", "out/interlocking.bin", "is refused: it is for another unit"),
        ("rbc", "theirs/rbc.bin", "is refused: it is signed by 0 of the trusted keys, and needs 2"),
        ("rbc", "older/rbc.bin", "is refused: its security counter is 6, and must be at least 7"),
        ("rbc", "once/rbc.bin", "is refused: it is signed by 1 of the trusted keys, and needs 2"),
        ("ctc", "out/ctc.bin", "is for neither an interlocking, an RBC nor a train"),
    ] {
        let (mut unit, safe) = (station.boot(id, image), format!("safe state: the image {why}"));
        assert_eq!([unit.line(), unit.ask(&telegram)], [safe.clone(), safe]);
    }
}

#[test]
#[ignore = "needs QEMU"]
fn a_bad_or_late_telegram_gives_no_routes() {
    let station = Station::new(&ours("examples/junction.json"));
    let routes = &station.compilation.routes;
    let (mut unit, pair) = (station.boot("rbc", "out/rbc.bin"), [&routes[0], &routes[38]]);
    unit.line();
    let none = "no routes: there is no fresh telegram";
    let telegram = station.telegram(1, &pair);
    assert_eq!(
        unit.ask(&telegram.replace(" 0001", " 0003")),
        "rejected: the safety code does not match"
    );
    assert_eq!(unit.line(), none);
    assert_eq!(
        [unit.ask(&telegram), unit.line(), unit.line()],
        [route_line(pair[0]), route_line(pair[1]), "routes: 2".into()]
    );
    assert_eq!(unit.ask("routes 2000"), none);

    let mut unknown = routes[0].clone();
    unknown.end = unknown.start.clone();
    let refusal = unit.ask(&station.telegram(9, &[&unknown, pair[1]]));
    assert_eq!(refusal, "no routes: the telegram names one that is unknown or forbidden");
    assert_eq!(unit.ask(&"9".repeat(600)), "error: the line is too long, or is not text");
}

#[test]
#[ignore = "needs QEMU"]
fn a_table_that_its_graph_contradicts_latches_the_safe_state() {
    let station = Station::new(&ours("examples/figure-2.json"));
    let mut unit = station.boot_miscompiled(in_section("ROUT", trade_indexes));
    assert!(unit.line().starts_with("running"));
    // The third route is as it should be.
    for (period, route) in [(1, 0), (2, 2)] {
        let answer = unit.ask(&station.telegram(period, &[&station.compilation.routes[route]]));
        assert_eq!(answer, "safe state: the graph and the route table disagree");
    }
}

#[cfg(unix)]
#[test]
#[ignore = "needs QEMU"]
fn a_byte_that_changes_in_service_is_found() {
    let station = Station::new(&ours("examples/junction.json"));
    let unit = station.boot("rbc", "out/rbc.bin");
    assert!(unit.line().starts_with("running"));
    // In the debugger's protocol: write one byte, and go on.
    let (at, byte) =
        (BASE + SLOTS.images[0] + 32 + 500, station.sandbox.read("out/rbc.bin")[32 + 500]);
    let mut debugger =
        std::os::unix::net::UnixStream::connect(station.sandbox.path("debugger")).unwrap();
    for packet in [format!("M{at:x},1:{:02x}", byte ^ 1), "c".into()] {
        write!(debugger, "+${packet}#{:02x}", packet.bytes().fold(0, u8::wrapping_add)).unwrap();
    }
    assert_eq!(
        unit.line(),
        "safe state: the image has changed: its tables and their inverted copy differ at byte 500"
    );
}
