//! Overlaps: which one a route holds, how a continuation swings it, and when it is freed. Those that
//! the operator asks for by number are in [`chosen`].
//!
//! A route holds one whole variant at a time, and changes it only in a cycle that takes an order.
//! So two routes never reach for the same track at once.

mod chosen;

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;
use pointwork_vital::index::{DeviceIndex, RouteIndex};
use pointwork_vital::logic::{Restart, Role};

use super::claims::{Claim, Claims};
use super::detection::clear;
use super::equations::{Equations, Terms, Value, all, always, any, none, of_device};
use super::locks::Locks;
use super::station::{Route, Station};
use super::{blocks, legs, machines, release, signals};
use chosen::Chosen;

/// The routes that end at one signal and have the same overlaps to choose from.
struct Family {
    signal: DeviceIndex,
    /// Places in [`Station::routes`].
    members: Vec<usize>,
    /// The overlap in use comes first.
    choices: Vec<Choice>,
    chosen: Vec<Chosen>,
    /// The routes from the signal that agree with no choice.
    strangers: Vec<RouteIndex>,
}

struct Choice {
    /// A place in [`Station::overlaps`].
    overlap: usize,
    /// The choice's number among those at its signal.
    number: usize,
    /// The routes from the signal for which this overlap is laid.
    continuations: Vec<RouteIndex>,
}

pub struct Choices {
    families: Vec<Family>,
    family_of: HashMap<RouteIndex, usize>,
    /// For each overlap, its number among those of its signal.
    numbers: Vec<usize>,
    /// For each route, what keeps it from being set because of the overlap in rear of it.
    bars: HashMap<RouteIndex, Vec<Value>>,
}

impl Family {
    fn value(&self, role: Role, choice: &Choice) -> Value {
        of_device(role, self.signal).with_detail(choice.number)
    }

    /// Every overlap that a member may come to hold.
    fn overlaps(&self) -> impl Iterator<Item = usize> {
        let chosen = self.chosen.iter().map(|chosen| chosen.overlap);
        self.choices.iter().map(|choice| choice.overlap).chain(chosen)
    }

    fn can_swing(&self) -> bool {
        self.choices.len() > 1
    }

    /// The usual overlap is wanted unless a route that waits for its train asks for another.
    fn is_wanted(&self, at: usize) -> Terms {
        let asked = |choice| self.value(Role::ChoiceAsked, choice);
        if at == 0 {
            none(self.choices[1..].iter().map(asked))
        } else {
            asked(&self.choices[at]).into()
        }
    }

    /// The orders that swing the overlap to a choice, each with that choice's place.
    fn swings(&self) -> impl Iterator<Item = (usize, Value)> {
        let ordered = self.choices.iter().map(|choice| self.value(Role::ChoiceOrdered, choice));
        ordered.enumerate().filter(|_| self.can_swing())
    }
}

impl Choices {
    pub fn new(station: &Station, locks: &Locks) -> Self {
        let mut counts = HashMap::<DeviceIndex, usize>::default();
        let numbers = station.overlaps.iter().map(|overlap| {
            *counts.entry(overlap.signal).and_modify(|count| *count += 1).or_insert(1)
        });
        let (families, family_of, bars) = Default::default();
        let mut choices = Self { families, family_of, numbers: numbers.collect(), bars };
        for (&device, signal) in &station.signals {
            let mut groups = BTreeMap::<_, Vec<_>>::new();
            for &place in &signal.arriving {
                // Claims differ between routes only where the route itself lies in another overlap.
                let key = (&station.routes[place].overlaps, &locks.claims[place].overlaps);
                groups.entry(key).or_default().push(place);
            }
            let mut count = 0;
            for ((overlaps, claims), members) in
                groups.into_iter().filter(|((all, _), _)| !all.is_empty())
            {
                let swinging =
                    overlaps.partition_point(|&at| station.overlaps[at].choice.is_none());
                let (claims, of_chosen) = claims.split_at(swinging);
                let mut along = vec![Vec::new(); swinging];
                let mut strangers = Vec::new();
                for &next in &signal.leaving {
                    let agreed =
                        claims.iter().position(|claims| agree(claims, &locks.claims[next]));
                    agreed
                        .map_or(&mut strangers, |at| &mut along[at])
                        .push(station.routes[next].entry);
                }
                let used = overlaps.iter().zip(along).enumerate();
                let used = used.filter(|(at, (_, along))| *at == 0 || !along.is_empty());
                let used = used.map(|(_, (&overlap, continuations))| {
                    count += 1;
                    Choice { overlap, number: count, continuations }
                });
                let used = used.collect();
                let chosen =
                    overlaps[swinging..].iter().zip(of_chosen).map(|(&overlap, claims)| {
                        count += 1;
                        let refused = signal
                            .leaving
                            .iter()
                            .filter(|&&next| !agree(claims, &locks.claims[next]));
                        let refused = refused.map(|&next| station.routes[next].entry).collect();
                        Chosen { overlap, number: count, refused }
                    });
                let chosen = chosen.collect();
                choices.add(
                    station,
                    Family { signal: device, members, choices: used, chosen, strangers },
                );
            }
        }
        choices
    }

    fn add(&mut self, station: &Station, family: Family) {
        for choice in family.choices.iter().filter(|_| family.can_swing()) {
            for &next in &choice.continuations {
                self.bars.entry(next).or_default().push(family.value(Role::ChoiceBarred, choice));
            }
        }
        for chosen in &family.chosen {
            for &next in &chosen.refused {
                let held = chosen.value(Role::ChoiceHeld, &family).before();
                self.bars.entry(next).or_default().push(held);
            }
        }
        for &next in &family.strangers {
            let held = of_device(Role::OverlapHeld, family.signal).before();
            self.bars.entry(next).or_default().push(held);
        }
        for route in station.routes_at(&family.members) {
            self.family_of.insert(route.entry, self.families.len());
        }
        self.families.push(family);
    }

    fn family(&self, route: &Route) -> Option<&Family> {
        self.family_of.get(&route.entry).map(|&family| &self.families[family])
    }

    fn latch(&self, route: &Route, overlap: usize) -> Value {
        route.value(Role::HoldsOverlap).with_detail(self.numbers[overlap])
    }

    /// The overlaps that a route may come to hold, each with its latch.
    pub fn held_by<'s>(&'s self, route: &'s Route) -> impl Iterator<Item = (usize, Value)> + 's {
        let overlaps = self.family(route).into_iter().flat_map(Family::overlaps);
        overlaps.map(|overlap| (overlap, self.latch(route, overlap)))
    }

    /// Those of [`held_by`](Self::held_by) among which the route's overlap may swing.
    fn swinging<'s>(&'s self, route: &'s Route) -> impl Iterator<Item = (usize, Value)> + 's {
        self.held_by(route).take(self.family(route).map_or(0, |family| family.choices.len()))
    }

    fn held_before(&self, route: &Route) -> Terms {
        any(self.held_by(route).map(|(_, latch)| latch.before()))
    }

    fn of_overlap(&self, station: &Station, role: Role, overlap: usize) -> Value {
        of_device(role, station.overlaps[overlap].signal).with_detail(self.numbers[overlap])
    }

    /// What a new route needs of its usual overlap.
    pub fn is_offered(&self, route: &Route) -> Terms {
        self.family(route).map_or(always(), |family| {
            family.value(Role::OverlapOffered, &family.choices[0])
                & !of_device(Role::OverlapHeld, family.signal).before()
        })
    }

    /// What a new route needs of the overlap that it continues.
    pub fn may_continue(&self, route: &Route) -> Terms {
        none(self.bars.get(&route.entry).into_iter().flatten().copied())
    }

    /// Whether the route may take another overlap than it holds, with no train caught short.
    fn may_change(&self, family: &Family, route: &Route) -> Terms {
        self.held_before(route) & !route.value(Role::ReliedOn)
            | !of_device(Role::OverlapHeld, family.signal).before()
    }

    /// True in a cycle in which the route's overlap may be changed over.
    pub fn is_swinging(&self, route: &Route) -> Terms {
        let family = self.family(route).filter(|family| family.overlaps().count() > 1);
        let swings = family.into_iter().flat_map(Family::swings).map(|(_, ordered)| ordered);
        any(swings.chain(family.map(|_| route.value(Role::OverlapPicked))))
    }

    /// Writes whether the route's overlap is locked and clear, if it has one.
    pub fn write_proved(
        &self,
        logic: &mut Equations,
        station: &Station,
        route: &Route,
    ) -> Option<Value> {
        let family = self.family(route)?;
        let proved = family.choices.iter().enumerate().map(|(at, choice)| {
            // Trains are supervised to the end of the usual overlap, so another serves only while
            // the route along it is set.
            let is_continued = (at > 0).then(|| family.value(Role::ChoiceSet, choice));
            self.latch(route, choice.overlap)
                & self.of_overlap(station, Role::OverlapSecure, choice.overlap)
                & all(is_continued)
        });
        let chosen = family.chosen.iter().map(|&Chosen { overlap, .. }| {
            self.latch(route, overlap) & self.of_overlap(station, Role::OverlapSecure, overlap)
        });
        Some(logic.gate(route.value(Role::OverlapProved), any(proved) | any(chosen)))
    }

    /// Writes what the routes that end at each signal share of [`write_proved`](Self::write_proved).
    pub fn write_secure(&self, logic: &mut Equations, station: &Station) {
        for number in BTreeSet::from_iter(self.families.iter().flat_map(Family::overlaps)) {
            let overlap = &station.overlaps[number];
            logic.gate(
                self.of_overlap(station, Role::OverlapSecure, number),
                all(overlap.sections.iter().copied().map(clear))
                    & blocks::none_in(&overlap.sections)
                    & legs::is_clear(overlap.beside.iter())
                    & all(overlap.needs.iter().copied().map(signals::secured)),
            );
        }
        for family in &self.families {
            for choice in &family.choices[1..] {
                let set = choice.continuations.iter().map(|&next| of_route(Role::HoldsStage, next));
                logic.gate(family.value(Role::ChoiceSet, choice), any(set));
            }
        }
    }
}

fn of_route(role: Role, route: RouteIndex) -> Value {
    Value::new(role, route.get())
}

/// Whether an overlap can be held together with a route from its signal. That route's own overlap
/// may be any of its variants as far as track goes, and is the usual one for devices.
fn agree(overlap: &[Claim], next: &Claims) -> bool {
    let spare = next.overlaps.iter().skip(1).flatten().filter(|claim| claim.is_on_track());
    let usual = next.overlaps.iter().take(1).flatten();
    let mut claims = next.staged.iter().map(|(claim, _)| claim).chain(usual).chain(spare);
    claims.all(|claim| !overlap.iter().any(|other| other.excludes(claim)))
}

/// Writes which overlaps could be taken in this cycle.
pub fn write_offers(logic: &mut Equations, station: &Station, locks: &Locks, choices: &Choices) {
    for family in &choices.families {
        let (member, claims) =
            (&station.routes[family.members[0]], &locks.claims[family.members[0]]);
        let has_room = |number: usize| {
            let (overlap, claims) = (&station.overlaps[number], claims.of_overlap(member, number));
            none(locks.against(claims, family.signal))
                & blocks::none_in(&overlap.sections)
                & all(station.areas.none_against(claims, &overlap.beside))
                & all(machines::can_be_laid(station, overlap.needs.iter().copied()))
        };
        for chosen in &family.chosen {
            logic.gate(chosen.value(Role::OverlapFree, family), has_room(chosen.overlap));
        }
        chosen::write_orders(logic, station, choices, family);
        let free = |choice| family.value(Role::OverlapFree, choice);
        for (at, choice) in family.choices.iter().enumerate() {
            logic.gate(free(choice), has_room(choice.overlap));
            if at > 0 {
                let waits = choice.continuations.iter().map(|&next| {
                    of_route(Role::HoldsStage, next).before()
                        & !of_route(Role::Entered, next).before()
                });
                logic.gate(family.value(Role::ChoiceAsked, choice), any(waits));
            }
            if family.can_swing() {
                let stays = station.routes_at(&family.members).map(|route| {
                    let others =
                        choices.swinging(route).filter(|&(held, _)| held != choice.overlap);
                    any(others.map(|(_, latch)| latch.before()))
                        & (route.value(Role::ReliedOn) | !free(choice))
                });
                logic.gate(family.value(Role::ChoiceBarred, choice), any(stays));
            }
        }
        let offers = family.choices.iter().enumerate();
        let offers = offers.map(|(at, choice)| family.is_wanted(at) & free(choice));
        logic.gate(family.value(Role::OverlapOffered, &family.choices[0]), any(offers));
    }
}

/// Writes which choice the route that is set in this cycle runs along.
pub fn write_swings(logic: &mut Equations, choices: &Choices) {
    for family in &choices.families {
        for (at, ordered) in family.swings() {
            let continuations = family.choices[at].continuations.iter();
            logic.gate(ordered, any(continuations.map(|&next| of_route(Role::NewlySet, next))));
        }
    }
}

/// Writes which overlap each route holds after this cycle.
pub fn write_holding(logic: &mut Equations, station: &Station, choices: &Choices) {
    for families in choices.families.chunk_by(|a, b| a.signal == b.signal) {
        let signal = families[0].signal;
        let leaving = station.routes_at(&station.signals[&signal].leaving);
        logic.gate(
            of_device(Role::Passed, signal),
            any(leaving.map(|next| next.value(Role::Entered))),
        );
        let mut held = Vec::new();
        for family in families {
            for route in station.routes_at(&family.members) {
                write_latches(logic, station, choices, family, route);
                held.extend(choices.held_by(route).map(|(_, latch)| latch));
            }
            chosen::write_held(logic, station, choices, family);
        }
        logic.latch(of_device(Role::OverlapHeld, signal), Restart::Kept, any(held));
    }
}

fn write_latches(
    logic: &mut Equations,
    station: &Station,
    choices: &Choices,
    family: &Family,
    route: &Route,
) {
    let is_usual = none(choices.orders(route).map(|(order, _)| order));
    let has_room = is_usual.clone()
        & family.value(Role::OverlapOffered, &family.choices[0])
        & choices.may_change(family, route);
    let picked = logic.gate(
        route.value(Role::OverlapPicked),
        route.value(Role::SetAccepted) & (has_room | choices.is_chosen(route)),
    );

    // A train that has overrun keeps the overlap. One that has gone on has the next route.
    let has_gone_on = of_device(Role::Passed, family.signal);
    let is_clear = choices.held_by(route).map(|(overlap, latch)| {
        latch.before() & all(station.overlaps[overlap].sections.iter().copied().map(clear))
    });
    let freed = logic.gate(
        route.value(Role::OverlapFreed),
        release::has_arrived(route)
            | route.value(Role::CancelDue)
            | !route.stage(route.last_stage())
                & any(route.sections.last().copied().map(clear))
                & (has_gone_on | any(is_clear)),
    );

    let may_swing = any(choices.swinging(route).map(|(_, latch)| latch.before()));
    for (at, (_, latch)) in choices.swinging(route).enumerate() {
        let (here, away): (Vec<_>, Vec<_>) = family.swings().partition(|&(to, _)| to == at);
        let [here, away] = [here, away].map(|swings| swings.into_iter().map(|(_, order)| order));
        logic.latch(
            latch,
            Restart::Kept,
            picked & is_usual.clone() & family.is_wanted(at)
                | any(here) & may_swing.clone() & !freed
                | latch.before() & !freed & !picked & none(away),
        );
    }
    for ((order, _), latch) in choices.orders(route).zip(choices.chosen_latches(route)) {
        logic.latch(latch, Restart::Kept, picked & order | latch.before() & !freed & !picked);
    }
}
