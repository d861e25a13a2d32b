//! Nodes. A switch's kind follows from the roads of its type, and its sides from the geometry.

use std::collections::HashMap;
use std::mem::discriminant;

use pointwork_layout::{
    End, Id, Identified, Length, Node, NodeKind, NodePort, Points, Port, Side, Slip, Track,
};

use super::Ids;
use super::file::{BUFFER_STOP, Endpoint, Infra, SECTION, SWITCH, Switch, SwitchType};
use super::sections::{Sections, Tip};
use crate::draft::Draft;

/// How far from the end of its section a buffer stop may stand and still be that end.
const END_REACH: Length = Length::from_whole_metres(1);

/// The group that sets a road, and the names of its two ports.
type Road<'x> = (&'x str, &'x str, &'x str);

#[derive(Default)]
pub struct PortMap<'x> {
    pub ports: HashMap<Tip, NodePort>,
    /// Where a train that arrives at a tip can go.
    pub onward: HashMap<Tip, Vec<Onward<'x>>>,
    /// The node of each buffer stop, by its id in the file.
    pub stops: HashMap<&'x str, (Tip, Id)>,
}

pub struct Onward<'x> {
    pub switch: &'x str,
    pub group: &'x str,
    pub to: Tip,
    pub is_movable: bool,
}

struct Builder<'a, 'x> {
    sections: &'a Sections<'x>,
    draft: &'a mut Draft<'x>,
    port_map: PortMap<'x>,
    /// The nodes that Pointwork's export describes in full.
    known: HashMap<&'a str, &'a Node>,
}

pub fn read<'x>(
    infra: &'x Infra,
    ids: &Ids<'x>,
    sections: &Sections<'x>,
    draft: &mut Draft<'x>,
) -> PortMap<'x> {
    let known = sections.all.iter().flat_map(|section| &section.supplement.nodes);
    let known = known.map(|node| (&*node.id, node)).collect();
    let mut builder = Builder { sections, draft, port_map: PortMap::default(), known };
    let types = HashMap::<_, _>::from_iter(infra.switch_types());
    let switches = infra.switches.iter().map(|switch| (&*switch.id, switch));
    for (id, switch) in ids.of(SWITCH, switches, builder.draft) {
        builder.switch(id, switch, types.get(switch.switch_type.id()).copied());
    }
    builder.links(infra);
    builder.buffer_stops(infra, ids);
    builder.tracks();
    builder.port_map
}

impl<'a, 'x> Builder<'a, 'x> {
    fn switch(&mut self, id: Id, switch: &'x Switch, declared: Option<&'x SwitchType>) {
        let source = (SWITCH, &*switch.id);
        let old = [("base", &switch.base), ("left", &switch.left), ("right", &switch.right)];
        let old = old.into_iter().filter_map(|(name, at)| Some((name, at.as_ref()?)));
        let ports: Vec<(&str, &Endpoint)> =
            switch.ports.iter().map(|(name, at)| (&**name, at)).chain(old).collect();
        let names = Vec::from_iter(ports.iter().map(|port| port.0));
        let roads = declared.map_or_else(|| built_in(switch.switch_type.id(), &names), roads_of);
        let Some((kind, order)) = classify(&names, &roads) else {
            return self
                .draft
                .notes
                .fault(source, "is no known kind of junction, and was left out");
        };
        let tips = ports.iter().map(|port| self.sections.tip(source, port.1, self.draft));
        let Some(tips) = tips.collect::<Option<Vec<Tip>>>() else { return };
        if !self.are_free(source, &tips) {
            return;
        }
        if declared.is_some_and(SwitchType::has_one_way_road) {
            let assumption = "A one-way road through a switch was read as passable both ways";
            self.draft.notes.assume(source, assumption);
        }
        let tip_of = |name| Some(tips[names.iter().position(|&candidate| candidate == name)?]);
        let is_movable = kind.is_junction() && kind != NodeKind::Crossing;
        for &(group, a, b) in &roads {
            let Some((a, b)) = tip_of(a).zip(tip_of(b)) else { continue };
            self.join([a, b], &switch.id, group, is_movable);
        }

        let mut tips = Vec::from_iter(order.into_iter().map(|at| tips[at]));
        let known = self.known.get(&*id).copied();
        let restored = known.filter(|node| discriminant(&node.kind) == discriminant(&kind));
        let mut node = restored.cloned().unwrap_or_else(|| Node::new(id, kind));
        if restored.is_none() || switch.details.text("label") != Some(node.label()) {
            node.name = switch.details.name("label", &switch.id).into();
        }
        let written = Vec::from_iter(tips.iter().map(|&tip| self.written_at(tip)));
        let mut now_and_then = kind.ports().iter().zip(&written);
        let is_rejoined = now_and_then
            .any(|(&port, at)| at.is_some_and(|at| (&at.node, at.port) != (&node.id, port)));
        if restored.is_none() || is_rejoined {
            node.sides_assumed = !self.put_left_first(kind, &mut tips);
        }
        let was_written = known.is_some() || written.iter().flatten().any(|at| at.node == node.id);
        if was_written && restored.is_none() && kind.is_junction() {
            let problem = "has another type or has lost Pointwork's data, with its speeds and how \
                           it is worked";
            self.draft.notes.fault(source, problem);
        } else if was_written && is_rejoined && kind.is_junction() {
            let assumption = format!("Another program joined other tracks to {}.", node.label());
            self.draft.notes.doubt(&node.id, assumption, "Check its sides and speeds.");
        }
        self.add(node, &tips);
    }

    /// What this tip was joined to when Pointwork wrote the file.
    fn written_at(&self, tip: Tip) -> Option<&'a NodePort> {
        Some(self.sections.all[tip.section].supplement.track.as_ref()?.at(tip.end))
    }

    /// Orders the tips by the geometry, as far as the roads allow. Returns false if the sides stay
    /// in doubt.
    fn put_left_first(&self, kind: NodeKind, tips: &mut [Tip]) -> bool {
        let course =
            |tip: Tip| Some(self.sections.all[tip.section].course.as_ref()?.from_end(tip.end));
        let side = |pair: &[Tip]| course(pair[0])?.side_from(&course(pair[1])?);
        let put_in_order = |pair: &mut [Tip]| {
            let side = side(pair);
            if side == Some(Side::Right) {
                pair.reverse();
            }
            side.is_some()
        };
        match kind {
            NodeKind::Points(_) => put_in_order(&mut tips[1..]),
            NodeKind::DoubleSlip(_) => put_in_order(&mut tips[..2]) & put_in_order(&mut tips[2..]),
            NodeKind::Crossing | NodeKind::SingleSlip(_) => {
                let (a, b) = (side(&tips[..2]), side(&tips[2..]));
                // Seen from its other end, a single slip still has its curve from left to right.
                if a.or(b) == Some(Side::Right) {
                    tips.reverse();
                }
                kind == NodeKind::Crossing || (a.or(b).is_some() && a.or(b) == b.or(a))
            }
            _ => true,
        }
    }

    /// Adds the plain joints. Versions before 3.4 list them apart from the switches, and some files
    /// list each road of a switch there again.
    fn links(&mut self, infra: &'x Infra) {
        for link in infra.track_section_links.iter() {
            let source = ("track section link", link.id.as_deref().unwrap_or_default());
            let [a, b] = [&link.src, &link.dst].map(|at| self.sections.tip(source, at, self.draft));
            let Some((a, b)) = a.zip(b) else { continue };
            if link.navigability.is_some_and(|way| way.direction().is_some()) {
                self.draft.notes.assume(source, "A one-way link was read as passable both ways");
            }
            let repeats =
                self.port_map.onward.get(&a).into_iter().flatten().any(|onward| onward.to == b);
            if repeats || !self.are_free(source, &[a, b]) {
                continue;
            }
            let id = self.draft.derived_id(if source.1.is_empty() { "link" } else { source.1 });
            self.join([a, b], source.1, "", false);
            self.add(Node::new(id, NodeKind::Connection), &[a, b]);
        }
    }

    fn buffer_stops(&mut self, infra: &'x Infra, ids: &Ids<'x>) {
        let stops = infra.buffer_stops.iter().map(|stop| (&*stop.id, stop));
        for (id, stop) in ids.of(BUFFER_STOP, stops, self.draft) {
            let Some((section, offset)) = self.sections.place(BUFFER_STOP, stop, self.draft) else {
                continue;
            };
            let length = self.sections.all[section].length;
            let distance = |tip: &Tip| tip.end.pick(offset, length - offset).abs();
            let tips = End::BOTH.map(|end| Tip { section, end }).into_iter();
            let nearest =
                tips.filter(|tip| !self.port_map.ports.contains_key(tip)).min_by_key(distance);
            if nearest.is_none_or(|tip| distance(&tip) > END_REACH) {
                let problem = "does not stand at the end of a track, so routes run past its place";
                self.draft.notes.fault((BUFFER_STOP, &*stop.id), problem);
            }
            let Some(tip) = nearest else { continue };
            self.port_map.stops.insert(&stop.id, (tip, id.clone()));
            let known = self.known.get(&*id).filter(|node| node.kind.ports().len() == 1);
            if known.is_none() {
                let assumption = "A buffer stop was taken as real, though OSRD asks for one even \
                                  where the line goes on";
                self.draft.notes.assume((BUFFER_STOP, &*stop.id), assumption);
            }
            let node = known.map_or(Node::new(id, NodeKind::BufferStop), |&node| node.clone());
            self.add(node, &[tip]);
        }
    }

    fn tracks(&mut self) {
        for (section, track_section) in self.sections.all.iter().enumerate() {
            let [start, end] = End::BOTH.map(|end| {
                self.port_map.ports.get(&Tip { section, end }).cloned().unwrap_or_else(|| {
                    let assumption = "A track end that leads to nothing became an open end";
                    self.draft.notes.assume((SECTION, &*track_section.source.id), assumption);
                    self.draft.open_end(&track_section.id)
                })
            });
            let mut track = Track::new(track_section.id.clone(), start, end, track_section.length);
            let (source, supplement) = (track_section.source, &track_section.supplement);
            track.name = source.details.name("track_name", &source.id).into();
            track.length_assumed = supplement.length_assumed;
            if let Some(written) = &supplement.track {
                track.length_assumed = written.length_assumed && written.length == track.length;
                track.out_of_use = written.out_of_use;
                track.local_area.clone_from(&written.local_area);
            }
            self.draft.tracks.push(track);
        }
    }

    fn are_free(&mut self, source: (&'x str, &'x str), tips: &[Tip]) -> bool {
        let is_taken = |&(at, tip): &(usize, &Tip)| {
            self.port_map.ports.contains_key(tip) || tips[..at].contains(tip)
        };
        let Some((_, tip)) = tips.iter().enumerate().find(is_taken) else { return true };
        let problem = format!(
            "needs the {} of track section {}, which is joined already, and was left out",
            tip.end.pick("start", "end"),
            self.sections.all[tip.section].source.id
        );
        self.draft.notes.fault(source, &problem);
        false
    }

    fn join(&mut self, [a, b]: [Tip; 2], switch: &'x str, group: &'x str, is_movable: bool) {
        for (from, to) in [(a, b), (b, a)] {
            let onward = Onward { switch, group, to, is_movable };
            self.port_map.onward.entry(from).or_default().push(onward);
        }
    }

    fn add(&mut self, node: Node, tips: &[Tip]) {
        let at = |&port: &Port| NodePort::new(node.id.clone(), port);
        self.port_map.ports.extend(tips.iter().copied().zip(node.kind.ports().iter().map(at)));
        self.draft.nodes.push(node);
    }
}

fn roads_of(switch_type: &SwitchType) -> Vec<Road<'_>> {
    let roads = switch_type.groups.iter().flat_map(|(group, roads)| {
        roads.iter().map(move |road| (&**group, &*road.src, &*road.dst))
    });
    roads.collect()
}

fn built_in<'x>(switch_type: &str, ports: &[&'x str]) -> Vec<Road<'x>> {
    let straight = [("STATIC", "A1", "B1"), ("STATIC", "A2", "B2")];
    match (switch_type, ports) {
        (_, &[base, left, right]) if base.eq_ignore_ascii_case("base") => {
            vec![("LEFT", base, left), ("RIGHT", base, right)]
        }
        ("link", _) => vec![("STATIC", "A", "B")],
        ("point_switch", _) => vec![("A_B1", "A", "B1"), ("A_B2", "A", "B2")],
        ("crossing", _) => straight.into(),
        ("single_slip_switch", _) => [&straight[..], &[("A1_B2", "A1", "B2")]].concat(),
        ("double_slip_switch", _) => vec![
            ("A1_B1", "A1", "B1"),
            ("A1_B2", "A1", "B2"),
            ("A2_B1", "A2", "B1"),
            ("A2_B2", "A2", "B2"),
        ],
        _ => Vec::new(),
    }
}

/// The kind of node that has just these roads, and the number of the name at each of its ports.
/// Of the orders that fit, it is the one nearest to that of the names.
fn classify(names: &[&str], roads: &[Road<'_>]) -> Option<(NodeKind, Vec<usize>)> {
    let count = names.len();
    let kinds = [
        NodeKind::Connection,
        NodeKind::Points(Points::default()),
        NodeKind::Crossing,
        NodeKind::SingleSlip(Slip::default()),
        NodeKind::DoubleSlip(Slip::default()),
    ];
    let are_joined = |a: usize, b: usize| {
        let (a, b) = (names[a], names[b]);
        roads.iter().any(|road| [(a, b), (b, a)].contains(&(road.1, road.2)))
    };
    kinds.into_iter().filter(|kind| kind.ports().len() == count).find_map(|kind| {
        let digits = |number: usize| {
            Vec::from_iter((0..count as u32).rev().map(|place| number / count.pow(place) % count))
        };
        let fits = |order: &Vec<usize>| {
            let mut pairs = (0..count).flat_map(|a| (0..a).map(move |b| (a, b)));
            pairs.all(|(a, b)| {
                order[a] != order[b]
                    && are_joined(order[a], order[b])
                        == kind.joins(kind.ports()[a], kind.ports()[b])
            })
        };
        Some((kind, (0..count.pow(count as u32)).map(digits).find(fits)?))
    })
}
