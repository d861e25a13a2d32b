//! Signals, balise groups, derailers and detectors, from the tags of nodes.

use std::collections::BTreeSet;

use foldhash::HashMap;
use pointwork_layout::{Direction, End, Id, Length, Object, ObjectKind, SignalKind};

use super::boards::SpeedBoards;
use super::extract::Extract;
use super::network::OsmNetwork;
use super::signals::{Post, marks_fouling_point};
use super::speeds::{self, SpeedSignal};
use super::tags::{State, Tags};
use super::{balises, omissions, working};
use crate::draft::{Draft, Role};

/// One end of one step of a way.
struct Visit<'e> {
    chain: usize,
    offset: Length,
    way: &'e Tags,
    /// The direction in which the way runs along the track.
    direction: Direction,
    end: End,
}

/// A tagged node on the track.
struct Site<'a, 'e> {
    tags: &'e Tags,
    /// There is at least one.
    visits: &'a [Visit<'e>],
    network: &'a OsmNetwork<'e>,
    draft: &'a mut Draft<'e>,
}

/// Where a node's signals stand and face.
struct Facings {
    /// Each with its chain and its offset.
    places: BTreeSet<(usize, Length, Direction)>,
    /// Why only some of the places are real.
    doubt: Option<&'static str>,
}

/// Adds the objects, and returns the speed boards.
pub fn add<'e>(
    extract: &'e Extract,
    network: &OsmNetwork<'e>,
    draft: &mut Draft<'e>,
) -> SpeedBoards<'e> {
    let (visits, mut boards) = (visits(extract, network), SpeedBoards::default());
    for (node, tags) in &extract.nodes {
        let Some(visits) = visits.get(node) else {
            let kind = match &*tags.railway {
                "platform" | "milestone" => format!("node with railway={}", tags.listed_as()),
                _ if Post::at(tags).is_some() => "signal on no imported track".into(),
                _ => "railway node on no imported track".into(),
            };
            draft.notes.skip_many(kind, 1);
            continue;
        };
        omissions::count_node(tags, &mut draft.notes);
        let mut site = Site { tags, visits, network, draft };
        site.add_post();
        site.add_speed_signal(&mut boards);
        site.add_device();
    }
    boards
}

/// Whether the node's id goes to an object, since routes are named after their signals.
pub fn claims_id(tags: &Tags) -> bool {
    marks_fouling_point(tags) || Post::at(tags).is_some_and(|post| post.role.kind.bounds_routes())
}

fn visits<'e>(extract: &Extract, network: &OsmNetwork<'e>) -> HashMap<i64, Vec<Visit<'e>>> {
    let mut visits = HashMap::<i64, Vec<Visit<'e>>>::default();
    for (chain, run) in network.chains.iter().enumerate() {
        for (step, offsets) in run.steps.iter().zip(run.offsets.windows(2)) {
            for ((node, &offset), end) in step.nodes.into_iter().zip(offsets).zip(End::BOTH) {
                if extract.nodes.contains_key(&node) {
                    let way_visits = step.ways.iter().map(|&(way, direction)| Visit {
                        chain,
                        offset,
                        way: &way.tags,
                        direction,
                        end,
                    });
                    visits.entry(node).or_default().extend(way_visits);
                }
            }
        }
    }
    visits
}

impl<'e> Site<'_, 'e> {
    fn add_post(&mut self) {
        let tags = self.tags;
        let post = Post::at(tags);
        if marks_fouling_point(tags)
            && post.as_ref().is_none_or(|post| post.role.kind == SignalKind::Sign)
        {
            let Visit { chain, offset, .. } = self.visits[0];
            let track = &self.network.chains[chain].id;
            let place = (track.clone(), offset);
            return self.draft.add_fouling_point(tags, tags.get("ref"), vec![place], None);
        }
        if tags.affirms("railway:signal:fouling_point") {
            self.draft.notes.skip_attribute(tags, "railway:signal:fouling_point");
        }
        let Some(post) = post else { return };
        post.explain(tags, &mut self.draft.notes);
        if post.role.kind != SignalKind::Distant && tags.affirms("railway:signal:distant") {
            self.draft.notes.skip_attribute(tags, "railway:signal:distant");
        }
        self.add_signal(post.role);
    }

    fn add_signal(&mut self, mut role: Role) {
        let Facings { places, doubt } = self.facings(Placing::InRear);
        if role.kind == SignalKind::Shunting && doubt.is_some() {
            let assumption = "A shunting signal whose direction is open became a sign";
            self.draft.notes.assume(self.tags, assumption);
            role = Role::plain(SignalKind::Sign);
        }
        role.explain(self.tags, &mut self.draft.notes);
        let ids = Vec::from_iter(places.into_iter().map(|(chain, offset, direction)| {
            self.add_object(chain, offset, role.facing(direction))
        }));
        let (noun, node) = (role.kind.noun(), self.tags.id());
        match doubt {
            Some(doubt) if role.kind.bounds_routes() => self.draft.notes.doubt(
                &ids[0],
                format!("The {noun} at node {node} {doubt}."),
                "Delete the one that does not exist: routes end at it, and flanks rely on it.",
            ),
            Some(doubt) => self.draft.notes.assume(self.tags, &format!("A {noun} {doubt}")),
            None => {}
        }
    }

    fn add_speed_signal(&mut self, boards: &mut SpeedBoards<'e>) {
        match speeds::of_signal(self.tags, &mut self.draft.notes) {
            Some(SpeedSignal::Board(speed)) => {
                for place in self.facings(Placing::Beyond).places {
                    boards.insert(place, speed, self.tags);
                }
            }
            Some(SpeedSignal::Other) => {
                self.draft.notes.skip_many("speed signal with no fixed speed".into(), 1);
            }
            None => {}
        }
    }

    fn add_device(&mut self) {
        let (tags, notes) = (self.tags, &mut self.draft.notes);
        let is_junction = self.visits.len() > 2;
        if !is_junction && tags.get("maxspeed").is_some() {
            notes.skip_attribute(tags, "maxspeed");
        }
        let kind = match &*tags.railway {
            "" | "signal" => None,
            "switch" | "railway_crossing" if is_junction => None,
            "buffer_stop" if tags.state == State::InUse => None,
            other if tags.state != State::InUse => {
                notes.skip_many(format!("closed or planned node with railway={other}"), 1);
                None
            }
            "switch" | "railway_crossing" => {
                let assumption = "A switch or crossing with fewer than three imported tracks was not made a junction";
                notes.assume(tags, assumption);
                None
            }
            "balise_group" | "balise" => {
                balises::group(tags, self.visits.iter().map(|visit| visit.way), notes)
            }
            "derail" => Some(self.derailer()),
            "vacancy_detection" | "axle_counter" => self.detector(),
            other => {
                notes.skip_many(format!("node with railway={other}"), 1);
                None
            }
        };
        if let Some(kind) = kind {
            self.add_object(self.visits[0].chain, self.visits[0].offset, kind);
        }
    }

    fn derailer(&mut self) -> ObjectKind {
        let assumption = "No tag gives a derailer's direction, so it was taken to act both ways";
        self.draft.notes.assume(self.tags, assumption);
        let mut kind = ObjectKind::derailer(None, None);
        if let ObjectKind::Derailer(derailer) = &mut kind {
            derailer.worked = working::working(self.tags, &mut self.draft.notes);
        }
        kind
    }

    fn detector(&mut self) -> Option<ObjectKind> {
        const KEY: &str = "railway:vacancy_detection";
        let value = self.tags.word(KEY);
        let parts_sections = |kind: &str| {
            matches!(kind.trim(), "" | "yes" | "axle_counter" | "insulated_rail_joint")
        };
        if value.split(';').any(parts_sections) {
            return Some(ObjectKind::Detector);
        }
        self.draft.notes.unknown_value(self.tags, (KEY, &value), "was left out");
        None
    }

    fn facings(&self, placing: Placing) -> Facings {
        let stated = self.tags.word("railway:signal:direction").replace(' ', "");
        let (along_way, is_stated): (&[Direction], _) = match &*stated {
            "forward" => (&[Direction::Forward], true),
            "backward" => (&[Direction::Backward], true),
            "both" | "forward;backward" | "backward;forward" => (&Direction::BOTH, true),
            _ => (&Direction::BOTH, false),
        };
        let mut places = BTreeSet::new();
        for &facing in along_way {
            let travel =
                |visit: &Visit<'_>| facing.pick(visit.direction, visit.direction.reversed());
            let is_wanted = |visit: &Visit<'_>| {
                let arrives = travel(visit) != visit.end.inward();
                arrives == (placing == Placing::InRear)
            };
            let has_wanted = self.visits.iter().any(is_wanted);
            let chosen = self.visits.iter().filter(|visit| is_wanted(visit) == has_wanted);
            places.extend(chosen.map(|visit| (visit.chain, visit.offset, travel(visit))));
        }
        let doubt = if is_stated {
            (places.len() > along_way.len()).then_some(
                "stands where ways meet that leave its direction open, and became one for each",
            )
        } else {
            Some("has no direction, and became one for each")
        };
        Facings { places, doubt }
    }

    fn add_object(&mut self, chain: usize, offset: Length, kind: ObjectKind) -> Id {
        let (id, track) = (self.draft.derived_id(self.tags.id()), &self.network.chains[chain].id);
        let mut object = Object::new(id.clone(), track.clone(), offset, kind);
        object.name = self.tags.get("ref").unwrap_or_default().into();
        self.draft.objects.push(object);
        id
    }
}

/// Which of a node's tracks a signal is put on, if there is a track on that side.
#[derive(Clone, Copy, PartialEq)]
enum Placing {
    InRear,
    Beyond,
}
