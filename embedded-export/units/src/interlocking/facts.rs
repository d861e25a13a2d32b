//! What the interlocking's codes stand for.

use std::collections::BTreeMap;

use pointwork_vital::index::{DeviceIndex, RouteIndex, SectionIndex};
use pointwork_vital::interlocking::{Command, Drive, Inputs, Occupancy, State};

use super::channels::Store;
use super::{Mode, Request};
use crate::Subject;
use crate::codes::Codes;
use crate::control_table::NamedControlTable;
use crate::indications::Indications;

#[derive(Clone, Copy, Debug)]
pub enum Fact {
    IsLocal,
    IsIn(Mode),
    Shows(DeviceIndex, State),
    MovesTo(DeviceIndex, State),
    Section(SectionIndex),
    Route(RouteIndex),
}

pub fn for_atc(named: &NamedControlTable<'_>, codes: &Codes<'_>) -> Indications<Fact> {
    signals_and_routes(named, codes).collect()
}

pub fn for_ctc(named: &NamedControlTable<'_>, codes: &Codes<'_>) -> Indications<Fact> {
    let modes = [
        ("LOC", Fact::IsLocal),
        ("CTC", Fact::IsIn(Mode::Centre)),
        ("CMR", Fact::IsIn(Mode::Requested)),
    ];
    let modes = (modes.into_iter()).filter_map(|(function, fact)| {
        Some((codes.find(function, Subject::Station)?.number, fact))
    });
    type Make = fn(DeviceIndex, State) -> Fact;
    let lies: [(_, Make, _); 4] = [
        ("SNI", Fact::Shows, 0),
        ("SRI", Fact::Shows, 1),
        ("SRN", Fact::MovesTo, 0),
        ("SNR", Fact::MovesTo, 1),
    ];
    let machines = lies.into_iter().flat_map(|(function, fact, end)| {
        let codes = codes.of_each(function, named.devices());
        codes.map(move |(code, machine)| (code.number, fact(machine, code.states()[end])))
    });
    let sections = codes
        .of_each("TC", named.sections())
        .map(|(code, section)| (code.number, Fact::Section(section)));
    modes.chain(machines).chain(sections).chain(signals_and_routes(named, codes)).collect()
}

fn signals_and_routes(
    named: &NamedControlTable<'_>,
    codes: &Codes<'_>,
) -> impl Iterator<Item = (u16, Fact)> {
    let signals = (codes.of_each("SIG", named.devices()))
        .map(|(code, signal)| (code.number, Fact::Shows(signal, State::Proceed)));
    signals.chain(
        codes.of_each("RTE", named.routes()).map(|(code, route)| (code.number, Fact::Route(route))),
    )
}

/// The requests that the CTC can send, by their codes.
pub fn requests(named: &NamedControlTable<'_>, codes: &Codes<'_>) -> BTreeMap<u16, Request> {
    let modes = [("CMC", Request::Take), ("LMC", Request::Give)].into_iter();
    let modes = modes
        .filter_map(|(function, request)| Some((codes.find(function, Subject::Station)?, request)));
    let throws = ["SNC", "SRC"].into_iter().enumerate().flat_map(|(end, function)| {
        let codes = codes.of_each(function, named.devices());
        codes.map(move |(code, machine)| (code, Command::Throw(machine.get(), code.states()[end])))
    });
    let commands = throws
        .chain(
            codes
                .of_each("RSC", named.routes())
                .map(|(code, route)| (code, Command::Set(route.get()))),
        )
        .chain(
            codes
                .of_each("RCC", named.devices())
                .map(|(code, signal)| (code, Command::Cancel(signal.get()))),
        );
    let all = modes.chain(commands.map(|(code, command)| (code, Request::Work(command))));
    all.map(|(code, request)| (code.number, request)).collect()
}

/// The interlocking at the end of a cycle.
pub struct Snapshot<'a> {
    mode: Mode,
    inputs: Inputs<'a>,
    drives: &'a [Drive],
    route_states: Vec<u8>,
}

impl<'a> Snapshot<'a> {
    pub fn new(mode: Mode, inputs: Inputs<'a>, store: &'a Store, entries: usize) -> Self {
        let mut route_states = vec![0; entries];
        for route in store.routes() {
            route_states[route.entry()] = route.state() as u8;
        }
        Self { mode, inputs, drives: &store.drives, route_states }
    }

    pub fn state(&self, fact: &Fact) -> u8 {
        match *fact {
            Fact::IsLocal => (self.mode != Mode::Centre).into(),
            Fact::IsIn(mode) => (self.mode == mode).into(),
            Fact::Shows(device, state) => {
                (self.inputs.detected[device.get()] == Some(state)).into()
            }
            Fact::MovesTo(device, state) => (self.drives[device.get()].order == Some(state)).into(),
            Fact::Section(section) => {
                (self.inputs.sections[section.get()] != Occupancy::Clear).into()
            }
            Fact::Route(route) => self.route_states[route.get()],
        }
    }
}
