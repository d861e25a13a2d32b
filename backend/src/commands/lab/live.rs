//! Runs the lab in real time, with real equipment on some of its links.

use std::io::{self, Write};
use std::time::{Duration, Instant, SystemTime};

use pointwork_lab::{End, Lab, LabStation, STEP_MS};
use pointwork_layout::lab::{GroundLink, Script};
use pointwork_layout::{Diagnostic, Project};

use super::equipment::{EquipmentPort, Serial, Socket};
use super::{as_error, figures};
use crate::arguments::Wiring;
use crate::report::{Outcome, Report, failed, printable, sheet};

type Ports = Vec<(GroundLink, Box<dyn EquipmentPort>)>;

pub fn run(wiring: &Wiring, station: &LabStation, scripts: &[Script], as_json: bool) -> Outcome {
    let mut lab = match scripts {
        [] => Lab::playing(station, &Script::default()),
        [script] => Lab::playing(station, script),
        _ => return Err(failed("Only one scenario can run beside real equipment. Name it.")),
    };
    // Standard output is kept for the one JSON value. A log that nobody reads is no failure.
    let say = |line: String| {
        let out: &mut dyn Write = if as_json { &mut io::stderr() } else { &mut io::stdout() };
        let _ = writeln!(out, "{}", printable(&line));
    };
    let mut ports = open(wiring, &station.project)?;
    for (link, port) in &ports {
        lab.unplug(*link, if wiring.real_interlocking { End::Interlocking } else { End::Far });
        say(format!("The link to the {} {port}", link.far_end().noun()));
    }
    let (start, mut seen) = (Instant::now(), 0);
    lab.set_epoch(SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_millis() as u64);
    while lab.now_ms() < wiring.seconds.map_or(u32::MAX, |seconds| seconds * 1000) {
        let due = start + Duration::from_millis(u64::from(lab.now_ms()) + u64::from(STEP_MS));
        std::thread::sleep(due.saturating_duration_since(Instant::now()));
        let broken = |link: GroundLink, error| {
            failed(format!("The link to the {} has failed: {error}", link.far_end().noun()))
        };
        for (link, port) in &mut ports {
            lab.receive_from_equipment(
                *link,
                &port.receive().map_err(|error| broken(*link, error))?,
            );
        }
        lab.step();
        for (link, port) in &mut ports {
            port.send(&lab.take_bytes_for_equipment(*link))
                .map_err(|error| broken(*link, error))?;
        }
        for line in lab.new_log_lines(&mut seen) {
            say(line);
        }
    }
    let text = format!("{}{}\n", sheet(&lab.counters()), lab.statistics);
    let errors = lab.violations().iter().map(as_error).collect();
    Ok(Report::new(text, figures(&lab.statistics, lab.violations()), errors))
}

fn open(wiring: &Wiring, project: &Project) -> Result<Ports, Diagnostic> {
    let (links, mut ports) = (&project.settings.links, Ports::new());
    if let Some(device) = &wiring.serial {
        let port = Serial::open(device, links.type_1.rate_bps.get());
        let port = port.map_err(|error| failed(format!("{device}: cannot be opened: {error}")))?;
        ports.push((GroundLink::Atc, Box::new(port)));
    }
    let sockets = [
        (GroundLink::Ctc, wiring.ctc, links.type_2.interlocking_listens),
        (GroundLink::Rbc, wiring.rbc, true),
    ];
    for (link, address, interlocking_listens) in sockets {
        let socket = match address {
            None => continue,
            Some(address) if interlocking_listens == wiring.real_interlocking => {
                Socket::calling(address)
            }
            Some(address) => Socket::listening(address)
                .map_err(|error| failed(format!("Cannot listen on {address}: {error}")))?,
        };
        ports.push((link, Box::new(socket)));
    }
    Ok(ports)
}
