//! What a route claims of the sections and devices that it needs, and which claims exclude each other.

use std::collections::BTreeSet;

use foldhash::HashMap;
use pointwork_vital::index::{DeviceIndex, RouteIndex, SectionIndex};
use pointwork_vital::interlocking::State;

use super::station::{Beside, Need, Overlap, Route, Station, Stub};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Resource {
    Section(SectionIndex),
    Stub(Stub),
    Device(DeviceIndex),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Purpose {
    Path,
    Overlap,
    Flank,
    Hold(State),
}

/// Something true of a claim, for which another claim makes way.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Mark {
    StartsAt(DeviceIndex),
    EndsAt(DeviceIndex),
    /// The route has come from a signal through the very sections of an overlap. It is a place in
    /// [`Trails`].
    Follows(usize),
    /// The claim is this route's. Only an override makes way for that.
    Of(RouteIndex),
}

/// The manner of a claim.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Class {
    pub purpose: Purpose,
    /// The end signal, if the claim lasts as long as an overlap is held there.
    pub beyond: Option<DeviceIndex>,
    marks: Vec<Mark>,
    tolerates: Vec<Mark>,
}

impl Class {
    pub fn excludes(&self, other: &Self) -> bool {
        let tolerates =
            |one: &Self, other: &Self| one.tolerates.iter().any(|mark| other.marks.contains(mark));
        match (self.purpose, other.purpose) {
            (Purpose::Hold(state), Purpose::Hold(other)) => state != other,
            (Purpose::Hold(_), _) | (_, Purpose::Hold(_)) => false,
            // Only a train occupies a section, and an overlap or a flank holds none.
            (Purpose::Flank, Purpose::Flank | Purpose::Overlap)
            | (Purpose::Overlap, Purpose::Flank) => false,
            (Purpose::Path | Purpose::Overlap | Purpose::Flank, _) => {
                !tolerates(self, other) && !tolerates(other, self)
            }
        }
    }
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Claim {
    pub resource: Resource,
    pub class: Class,
}

impl Claim {
    pub fn is_on_track(&self) -> bool {
        !matches!(self.resource, Resource::Device(_))
    }

    pub fn excludes(&self, other: &Self) -> bool {
        self.resource == other.resource && self.class.excludes(&other.class)
    }
}

/// What one route claims.
pub struct Claims {
    /// For the path and the flanks, each with its stage.
    pub staged: Vec<(Claim, usize)>,
    /// For each of the route's overlaps.
    pub overlaps: Vec<Vec<Claim>>,
}

impl Claims {
    /// The claims of each of the station's routes.
    pub fn of_routes(station: &Station) -> Vec<Self> {
        let trails = Trails::new(station);
        let mut claims =
            Vec::from_iter(station.routes.iter().map(|route| claims_of(station, &trails, route)));
        drop_idle_marks(&mut claims);
        claims
    }

    /// The claims of one of the overlaps of `route`, whose claims these are.
    pub fn of_overlap(&self, route: &Route, overlap: usize) -> &[Claim] {
        let place = route.overlaps.iter().position(|&listed| listed == overlap);
        &self.overlaps[place.expect("the route has the overlap")]
    }

    pub fn all(&mut self) -> impl Iterator<Item = &mut Claim> {
        self.staged.iter_mut().map(|(claim, _)| claim).chain(self.overlaps.iter_mut().flatten())
    }
}

/// Most marks matter to no other claim on their resource. Without them, far fewer classes remain.
fn drop_idle_marks(claims: &mut [Claims]) {
    let mut tolerated = BTreeSet::new();
    for Claim { resource, class } in claims.iter_mut().flat_map(Claims::all) {
        tolerated.extend(class.tolerates.iter().map(|&mark| (*resource, mark)));
    }
    let mut carried = BTreeSet::new();
    for Claim { resource, class } in claims.iter_mut().flat_map(Claims::all) {
        class.marks.retain(|&mark| tolerated.contains(&(*resource, mark)));
        carried.extend(class.marks.iter().map(|&mark| (*resource, mark)));
    }
    for Claim { resource, class } in claims.iter_mut().flat_map(Claims::all) {
        class.tolerates.retain(|&mark| carried.contains(&(*resource, mark)));
    }
}

/// The number of claims that [`Locks::new`] makes.
pub fn count_claims(station: &Station) -> usize {
    let of_overlap = |&number: &usize| {
        let Overlap { sections, needs, beside, stubs, .. } = &station.overlaps[number];
        sections.len() + needs.len() + beside.len() + stubs.len()
    };
    let of_route = |Route { sections, needs, beside, stubs, overlaps, .. }: &Route| {
        let staged = sections.len() + needs.len() + beside.len() + stubs.len();
        overlaps.iter().map(of_overlap).fold(staged, usize::saturating_add)
    };
    station.routes.iter().map(of_route).fold(0, usize::saturating_add)
}

fn claims_of(station: &Station, trails: &Trails, route: &Route) -> Claims {
    let claim = |resource, purpose, beyond, marks, tolerates| Claim {
        resource,
        class: Class { purpose, beyond, marks, tolerates },
    };
    let hold = |(device, state): Need, beyond| {
        claim(Resource::Device(device), Purpose::Hold(state), beyond, Vec::new(), Vec::new())
    };
    let start = Mark::StartsAt(route.signal);
    let ends = [start].into_iter().chain(route.end_signal.map(Mark::EndsAt));

    let mut staged = Vec::new();
    let mut trail = trails.from(route.signal);
    for (stage, &section) in route.sections.iter().enumerate() {
        trail = trails.onward(trail, section);
        let marks = ends.clone().chain(trail.map(Mark::Follows)).collect();
        staged.push((
            claim(Resource::Section(section), Purpose::Path, None, marks, Vec::new()),
            stage,
        ));
    }
    for &(stub, stage) in &route.stubs {
        staged.push((
            claim(Resource::Stub(stub), Purpose::Path, None, vec![start], Vec::new()),
            stage,
        ));
    }
    // One train holds both of two routes that join end to start.
    let joined =
        route.end_signal.map(Mark::StartsAt).into_iter().chain([Mark::EndsAt(route.signal)]);
    let keep_clear = |beside: Beside, beyond: Option<DeviceIndex>| {
        let (resource, tolerates) = match beside {
            Beside::Flank(section) if beyond.is_none() => {
                (Resource::Section(section), joined.clone().collect())
            }
            Beside::Flank(section) | Beside::Foul(section) => {
                (Resource::Section(section), Vec::new())
            }
            Beside::Leg { leg, is_open, .. } => {
                (Resource::Stub(is_open.then_some(leg)?), Vec::new())
            }
        };
        Some(claim(resource, Purpose::Flank, beyond, Vec::new(), tolerates))
    };
    for &(beside, stage) in &route.beside {
        staged.extend(keep_clear(beside, None).map(|claim| (claim, stage)));
    }
    staged.extend(route.needs.iter().map(|&(need, stage)| (hold(need, None), stage)));

    let of_overlap = |&number: &usize| {
        let (overlap, mut trail) = (&station.overlaps[number], trail);
        let beyond = Some(overlap.signal);
        let purpose = if overlap.is_threshold { Purpose::Path } else { Purpose::Overlap };
        let mut claims = Vec::from_iter(overlap.needs.iter().map(|&need| hold(need, beyond)));
        for (&section, tolerates) in overlap.sections.iter().zip(&trails.tolerated[number]) {
            trail = trails.onward(trail, section);
            let ends = ends.clone().filter(|_| overlap.is_threshold);
            let marks = ends.chain(trail.map(Mark::Follows)).collect();
            claims.push(claim(
                Resource::Section(section),
                purpose,
                beyond,
                marks,
                tolerates.clone(),
            ));
        }
        claims.extend(overlap.beside.iter().filter_map(|&beside| keep_clear(beside, beyond)));
        for &stub in &overlap.stubs {
            let tolerates = sharing_signals(overlap).map(Mark::StartsAt).collect();
            claims.push(claim(Resource::Stub(stub), purpose, beyond, vec![start], tolerates));
        }
        claims
    };
    let mut claims = Claims { staged, overlaps: route.overlaps.iter().map(of_overlap).collect() };
    for other in &route.overrides.tolerated {
        for Claim { class, .. } in claims.all().filter(|claim| claim.is_on_track()) {
            class.marks.push(Mark::Of(route.entry));
            class.tolerates.push(Mark::Of(*other));
        }
    }
    claims
}

/// The signals whose routes may share an overlap: its end signal, and those that it runs past.
fn sharing_signals(overlap: &Overlap) -> impl Iterator<Item = DeviceIndex> {
    [overlap.signal].into_iter().chain(overlap.passed.iter().copied())
}

/// The runs of sections that start at a signal and stay within an overlap.
///
/// A route may share an overlap's section only by such a run. A train ahead on that route is then
/// itself in the overlap, and holds the signal in rear at stop.
struct Trails {
    starts: HashMap<DeviceIndex, usize>,
    steps: HashMap<(usize, SectionIndex), usize>,
    /// For each overlap and each of its sections, the trails that end there.
    tolerated: Vec<Vec<Vec<Mark>>>,
}

impl Trails {
    fn new(station: &Station) -> Self {
        let (starts, steps, tolerated) = Default::default();
        let mut trails = Self { starts, steps, tolerated };
        for overlap in &station.overlaps {
            let mut marks = vec![Vec::new(); overlap.sections.len()];
            for signal in sharing_signals(overlap) {
                let leaving = station.signals.get(&signal).map_or(&[][..], |at| &at.leaving);
                let first = station.routes_at(leaving).find_map(|route| route.sections.first());
                let Some(first) =
                    overlap.sections.iter().position(|section| Some(section) == first)
                else {
                    continue;
                };
                let next = trails.starts.len() + trails.steps.len();
                let mut trail = *trails.starts.entry(signal).or_insert(next);
                for &section in &overlap.sections[first..] {
                    let next = trails.starts.len() + trails.steps.len();
                    trail = *trails.steps.entry((trail, section)).or_insert(next);
                    // An overlap may run through a section twice, and claims it each time.
                    let visits = overlap.sections.iter().zip(&mut marks);
                    for (_, marks) in visits.filter(|&(&visited, _)| visited == section) {
                        marks.push(Mark::Follows(trail));
                    }
                }
            }
            trails.tolerated.push(marks);
        }
        trails
    }

    fn from(&self, signal: DeviceIndex) -> Option<usize> {
        self.starts.get(&signal).copied()
    }

    fn onward(&self, trail: Option<usize>, section: SectionIndex) -> Option<usize> {
        self.steps.get(&(trail?, section)).copied()
    }
}
