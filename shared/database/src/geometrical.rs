//! The rows of the geometrical level: each track's plan, cut at the topological nodes.

use pointwork_layout::map::Curve;
use pointwork_layout::{Diagnostic, GeoLink, Id, Length, MapPoint, ObjectKind, Project, Shape};

use crate::loss_of_all;
use crate::network::{Role, TopLink, TopologicalNetwork, key};
use crate::script::{Script, row};
use crate::sites::{Site, Sites};

/// The widest gap in a plan that gives no warning, in metres. The ends of links are stored as
/// nodes, which hides a gap between them.
const MAX_GAP: f64 = 0.05;
/// In metres. A curve shorter than this rounds to no length, and is left out.
const SLIVER: f64 = 0.0005;

/// A geometrical link's key, and how far along its track's course it begins.
type Placed = (usize, f64);

struct Level<'w, 'p> {
    sites: &'w Sites<'p>,
    script: &'w mut Script,
    /// The site of each topological node. Its geometrical node has the same key.
    nodes: Vec<Option<Site>>,
    last_node: usize,
    last_link: usize,
    with_gaps: Vec<&'p Id>,
}

pub fn write<'p>(
    project: &'p Project,
    network: &TopologicalNetwork<'p>,
    script: &mut Script,
    warnings: &mut Vec<Diagnostic>,
) {
    let sites = Sites::new(project);
    let nodes = locate(network, &sites);
    let mut level = Level {
        sites: &sites,
        script,
        last_node: nodes.len(),
        nodes,
        last_link: 0,
        with_gaps: Vec::new(),
    };
    for (index, node) in network.nodes.iter().enumerate() {
        if let Some(site) = level.nodes[index] {
            level.node(key(index), node.role, Some(key(index)), site);
        }
    }
    let links = network.links.iter().enumerate();
    let placed = Vec::from_iter(links.map(|(index, link)| level.links(key(index), link)));

    for (index, &(object, link)) in network.objects.iter().enumerate() {
        let (Some(track), parts) = (network.links[link].track, &placed[link]) else { continue };
        let along = sites.course(track).map_or(0.0, |course| course.along(object.offset, track));
        let next = parts.partition_point(|&(_, start)| start <= along);
        let part = parts.get(next.saturating_sub(1));
        let Some((&(geo_link, start), site)) = part.zip(sites.on(track, object.offset)) else {
            continue;
        };
        let offset = Length::from_metres((along - start).max(0.0)).unwrap_or_default();
        let MapPoint(east, north) = site.point.into();
        row!(level.script, "geo_ref_pt", key(index), geo_link, offset, east, north, site.height);
        if matches!(object.kind, ObjectKind::BaliseGroup(_)) {
            row!(level.script, "geo_balise", key(index));
        }
    }

    level.with_gaps.dedup();
    let what = "tracks with no plan have no geometrical links";
    warnings.extend(loss_of_all(project, &sites.unplanned(), what));
    let what = "the plans of these tracks have gaps, so some links do not end on their nodes";
    warnings.extend(loss_of_all(project, &level.with_gaps, what));
}

fn locate(network: &TopologicalNetwork<'_>, sites: &Sites<'_>) -> Vec<Option<Site>> {
    let mut nodes =
        Vec::from_iter(network.nodes.iter().map(|node| sites.of_node(node.source_id()?)));
    for link in &network.links {
        for (end, offset) in link.ends.into_iter().zip([link.offsets.start, link.offsets.end]) {
            nodes[end.0] = nodes[end.0].or_else(|| sites.on(link.track?, offset));
        }
    }
    nodes
}

impl<'p> Level<'_, 'p> {
    fn node(&mut self, id: usize, role: Role, top_node: Option<usize>, site: Site) {
        let (MapPoint(east, north), kind) = (site.point.into(), role.word());
        row!(self.script, "geo_node", id, kind, top_node, east, north, site.height);
        match role {
            Role::Turnout(points) => {
                row!(self.script, "geo_turnout", id, kind);
                if let Some(side) = points.sprung {
                    row!(self.script, "geo_spring_turnout", id, side);
                }
            }
            Role::Connection => row!(self.script, "geo_connection_node", id, kind),
            Role::TrackEnd => row!(self.script, "geo_track_end", id, kind),
        }
    }

    /// Writes the geometrical links of one topological link.
    fn links(&mut self, top_link: usize, link: &TopLink<'p>) -> Vec<Placed> {
        let [Some(first), Some(last)] = link.ends.map(|socket| self.nodes[socket.0]) else {
            return Vec::new();
        };
        let [mut start, final_node] = link.ends.map(|socket| key(socket.0));
        let planned = link.track.and_then(|track| Some((track, self.sites.course(track)?)));
        let [from, to] = [link.offsets.start, link.offsets.end]
            .map(|offset| planned.map_or(0.0, |(track, course)| course.along(offset, track)));
        let part = planned.and_then(|(_, course)| course.part(from, to));
        let curves = part
            .iter()
            .flat_map(|stretch| stretch.placed())
            .filter(|(_, curve)| curve.length >= SLIVER);
        let curves = Vec::from_iter(curves);
        let Some((track, course)) = planned.filter(|_| !curves.is_empty()) else {
            // A link of no length keeps the level in one piece, as inside a slip.
            let is_point = planned.is_some() || link.length() == Length::ZERO;
            if !is_point {
                return Vec::new();
            }
            return vec![(self.link(top_link, link, 0, [start, final_node], None), from)];
        };

        let (mut placed, mut start_point) = (Vec::new(), first.point);
        for (place, &(along, curve)) in curves.iter().enumerate() {
            let (end, end_point) = match curves.get(place + 1) {
                None => (final_node, last.point),
                Some(&(next_along, next)) => {
                    let height = self.sites.height(track, course.offset(from + next_along, track));
                    self.last_node += 1;
                    self.node(
                        self.last_node,
                        Role::Connection,
                        None,
                        Site { point: next.start.point, height },
                    );
                    (self.last_node, next.start.point)
                }
            };
            let gaps = [curve.start.point - start_point, curve.end().point - end_point];
            if gaps.iter().any(|gap| gap.length() > MAX_GAP) {
                self.with_gaps.push(&track.id);
            }
            placed
                .push((self.link(top_link, link, place, [start, end], Some(curve)), from + along));
            (start, start_point) = (end, end_point);
        }
        placed
    }

    /// Writes one geometrical link, and returns its key.
    fn link(
        &mut self,
        top_link: usize,
        link: &TopLink<'_>,
        place: usize,
        [start, end]: [usize; 2],
        curve: Option<&Curve>,
    ) -> usize {
        self.last_link += 1;
        let (id, stored) = (self.last_link, curve.map(GeoLink::from));
        let shape = stored.map_or(Shape::Straight, |geo_link| geo_link.shape());
        let (kind, table) = match shape {
            Shape::Straight => ("straight", "geo_track"),
            Shape::Arc => ("curved", "geo_curved_track"),
            Shape::Clothoid => ("transition", "geo_transition_curved"),
        };
        let bearing = stored.map(|geo_link| geo_link.bearing);
        let (length, radii) =
            stored.map(|geo_link| (geo_link.length, geo_link.radii)).unwrap_or_default();
        row!(self.script, "geo_link", id, kind, top_link, key(place), start, end, bearing, length);
        let radii = radii.map(|radius| (radius != Length::ZERO).then_some(radius));
        match (shape, radii) {
            (Shape::Straight, _) => row!(self.script, table, id, kind),
            (Shape::Arc, [radius, _]) => row!(self.script, table, id, kind, radius),
            (Shape::Clothoid, [first, last]) => row!(self.script, table, id, kind, first, last),
        }
        if let Some((_, side)) = link.leg() {
            row!(self.script, &format!("{table}_turnout_{}", side.pick("le", "ri")), id, top_link);
        }
        id
    }
}
