//! Locks on sections and devices.
//!
//! A route *claims* what it needs. Claims on one resource that exclude the same others share one
//! latch, their *lock*, and a new route reads only locks. So no equation lists conflicting routes.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;
use pointwork_vital::index::{DeviceIndex, SectionIndex};
use pointwork_vital::logic::{Restart, Role};

use super::claims::{Claim, Claims, Class, Purpose, Resource};
use super::equations::{Equations, Value, any, of_device, of_section, of_setting};
use super::overlaps::Choices;
use super::station::{Station, Stub};

pub struct Locks {
    /// In the order of the station's routes.
    pub claims: Vec<Claims>,
    latches: BTreeMap<Resource, BTreeMap<Class, Value>>,
}

impl Locks {
    pub fn new(station: &Station) -> Self {
        let mut claims = Claims::of_routes(station);
        let mut classes = BTreeMap::<_, BTreeSet<_>>::new();
        for claim in claims.iter_mut().flat_map(Claims::all) {
            if !classes.entry(claim.resource).or_default().contains(&claim.class) {
                classes.entry(claim.resource).or_default().insert(claim.class.clone());
            }
        }
        let mut counts = HashMap::default();
        let latches = classes.into_iter().map(|(resource, classes)| {
            let named = classes.into_iter().map(|class| {
                let latch = name_lock(resource, class.purpose, &mut counts);
                (class, latch)
            });
            (resource, named.collect())
        });
        Self { claims, latches: latches.collect() }
    }

    /// The locks that kept these claims out in the previous cycle. The overlaps beyond one signal
    /// may be left out, since they can swing.
    pub fn against<'c>(
        &self,
        claims: impl IntoIterator<Item = &'c Claim>,
        but_beyond: DeviceIndex,
    ) -> BTreeSet<Value> {
        let of_claim = |claim: &'c Claim| {
            let locks = self.latches[&claim.resource].iter();
            locks.filter(|(class, _)| {
                class.beyond != Some(but_beyond) && class.excludes(&claim.class)
            })
        };
        claims.into_iter().flat_map(of_claim).map(|(_, latch)| latch.before()).collect()
    }

    /// All the locks on a section and its stubs, as the previous cycle left them.
    pub fn on_section(&self, section: SectionIndex) -> impl Iterator<Item = Value> {
        let stub = |piece| Resource::Stub(Stub { section, piece });
        let on_stubs = self.latches.range(stub(0)..=stub(usize::MAX)).map(|(_, locks)| locks);
        let locks = self.latches.get(&Resource::Section(section)).into_iter().chain(on_stubs);
        locks.flat_map(BTreeMap::values).map(|latch| latch.before())
    }

    pub fn write(&self, logic: &mut Equations, station: &Station, choices: &Choices) {
        let latches = self.latches.values().flat_map(BTreeMap::values);
        let mut holders = BTreeMap::from_iter(latches.map(|&latch| (latch, BTreeSet::new())));
        for (route, claims) in station.routes.iter().zip(&self.claims) {
            let staged = claims.staged.iter().map(|(claim, stage)| (claim, route.stage(*stage)));
            let overlaps = choices.held_by(route).flat_map(|(overlap, latch)| {
                claims.of_overlap(route, overlap).iter().map(move |claim| (claim, latch))
            });
            for (claim, holder) in staged.chain(overlaps) {
                holders
                    .entry(self.latches[&claim.resource][&claim.class])
                    .or_default()
                    .insert(holder);
            }
        }
        for (latch, holders) in holders {
            logic.latch(latch, Restart::Kept, any(holders));
        }
        for (device, equipment) in station.devices() {
            let locked_as = equipment.states.map(|state| {
                let locks = self.latches.get(&Resource::Device(device)).into_iter().flatten();
                let locks = locks.filter(|(class, _)| class.purpose == Purpose::Hold(state));
                let name = of_setting(Role::LockedAs, (device, state));
                let holders = locks.map(|(_, &latch)| latch);
                logic.latch(
                    name,
                    Restart::Kept,
                    any(holders.chain(station.areas.holding((device, state)))),
                )
            });
            logic.latch(of_device(Role::Locked, device), Restart::Kept, any(locked_as));
        }
    }
}

fn name_lock(resource: Resource, purpose: Purpose, counts: &mut HashMap<Value, usize>) -> Value {
    let name = match (resource, purpose) {
        (Resource::Device(device), Purpose::Hold(state)) => {
            of_setting(Role::DeviceLock, (device, state))
        }
        (Resource::Device(_), _) => unreachable!("a device is claimed in a state"),
        (Resource::Section(section), Purpose::Flank) => of_section(Role::FlankLock, section),
        (Resource::Section(section), _) => of_section(Role::SectionLock, section),
        (Resource::Stub(stub), _) => of_section(Role::StubLock, stub.section),
    };
    let count = counts.entry(name).or_default();
    *count += 1;
    if matches!(purpose, Purpose::Hold(_)) {
        name.with_number(*count)
    } else {
        name.with_detail(*count)
    }
}
