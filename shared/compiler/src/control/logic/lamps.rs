//! Which proceed aspect each main signal shows, and what distant signals show.
//!
//! A signal's equipment reports a lamp that has failed. If such a report is lost, the signal goes
//! dark, which [`Role::Lit`] catches.

use std::collections::BTreeSet;

use pointwork_layout::{ObjectKind, ProceedAspect, Project};
use pointwork_vital::index::DeviceIndex;
use pointwork_vital::interlocking::State;
use pointwork_vital::logic::{Restart, Role};

use super::equations::{Equations, Value, all, any, of_device, of_setting};
use super::signals::secured;
use super::station::{Need, Station};
use crate::aspects::{DistantWays, distant_ways};
use crate::control::{Device, Setting};
use crate::{Graph, Passage};

pub struct Distant {
    /// Its place among all the project's signals, as in the image.
    pub number: usize,
    /// The main signal on whose post it is.
    post: Option<DeviceIndex>,
    /// Each way's main signal, and the facing blades that lead there.
    pub ways: Vec<(DeviceIndex, Vec<Need>)>,
}

/// `device` gives the number that a device has in the image.
pub fn distants(
    project: &Project,
    graph: &Graph,
    device: impl Fn(Device) -> DeviceIndex,
) -> Vec<Distant> {
    let is_signal = |&object: &usize| matches!(project.objects[object].kind, ObjectKind::Signal(_));
    let signals = Vec::from_iter((0..project.objects.len()).filter(is_signal));
    let facing = |passage: Passage| {
        let has_choice = project.nodes[passage.node].kind.exits(passage.from).count() > 1;
        let setting = has_choice.then(|| Setting::toward(passage.node_index(), passage.to))?;
        Some((device(setting.device), setting.state))
    };
    let way = |(main, edges): (usize, Vec<u32>)| {
        (device(Device::Signal(main)), graph.passages(project, &edges).filter_map(facing).collect())
    };
    let distant = |DistantWays { object, post, ways }| Distant {
        number: signals.partition_point(|&signal| signal < object),
        post: post.map(|main| device(Device::Signal(main))),
        ways: ways.into_iter().map(way).collect(),
    };
    let mut distants = Vec::new();
    distant_ways(project, graph, |found| distants.push(distant(found)));
    distants
}

pub fn write_inputs(logic: &mut Equations, station: &Station) {
    for signal in with_lamps(station) {
        logic.input(of_device(Role::CautionLampFailed, signal));
        logic.input(of_device(Role::ClearLampFailed, signal));
    }
    for distant in &station.distants {
        logic.input(Value::new(Role::DistantLampFailed, distant.number));
    }
}

/// The signals must have been driven already.
pub fn write(logic: &mut Equations, station: &Station) {
    let routes_from = |signal| {
        let leaving = station.signals.get(&signal).map_or(&[][..], |signal| &signal.leaving);
        station.routes_at(leaving)
    };
    let next_signals =
        with_lamps(station).flat_map(routes_from).filter_map(|route| route.end_signal);
    let of_distants = station
        .distants
        .iter()
        .flat_map(|distant| distant.ways.iter().map(|&(main, _)| main).chain(distant.post));
    // The drive falls first, and the detection comes last, so a signal in rear is never ahead.
    for signal in BTreeSet::from_iter(next_signals.chain(of_distants)) {
        let proceed = (signal, State::Proceed);
        let shows = of_setting(Role::Driven, proceed) & of_setting(Role::Detected, proceed);
        logic.gate(proceeds(signal), shows);
    }
    for signal in with_lamps(station) {
        let onward = routes_from(signal).filter_map(|route| {
            let open = route.value(Role::Open);
            match route.overrides.aspect {
                Some(aspect) => (aspect == ProceedAspect::Clear).then(|| open.into()),
                None => Some(open & proceeds(route.end_signal?)),
            }
        });
        let is_whole = !of_device(Role::ClearLampFailed, signal);
        let clear =
            logic.latch(of_device(Role::ShowsClear, signal), Restart::Off, any(onward) & is_whole);
        let driven = of_setting(Role::Driven, (signal, State::Proceed));
        logic.latch(of_device(Role::ShowsCaution, signal), Restart::Off, driven & !clear);
    }
    for Distant { number, post, ways } in &station.distants {
        let onward = ways
            .iter()
            .map(|(main, blades)| all(blades.iter().copied().map(secured)) & proceeds(*main));
        let is_whole = !Value::new(Role::DistantLampFailed, *number);
        let shows = any(onward) & all(post.map(proceeds)) & is_whole;
        logic.latch(Value::new(Role::DistantShowsClear, *number), Restart::Off, shows);
    }
}

fn proceeds(signal: DeviceIndex) -> Value {
    of_device(Role::ShowsProceed, signal)
}

fn with_lamps(station: &Station) -> impl Iterator<Item = DeviceIndex> {
    station.devices().filter(|(_, equipment)| equipment.has_lamps).map(|(signal, _)| signal)
}
