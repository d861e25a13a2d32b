//! The net elements, with their lengths and drawing.

use std::collections::{HashMap, HashSet};

use pointwork_layout::{Code, Coordinate, Id, Length, Ordinate, Polyline, Vector};

use super::file::File;
use super::measures::{Measures, system_of};
use super::{extensions, name, references};
use crate::draft::Draft;
use crate::xml::{Element, ElementExt};

/// The length of an edge for which the file gives no hint of one. An error reports its use.
const UNKNOWN_LENGTH: Length = Length::from_whole_metres(100);

pub struct Net<'x> {
    pub edges: Vec<Edge<'x>>,
    numbers: HashMap<&'x str, usize>,
    pub measures: Measures<'x>,
    /// See [`File::heeds_orientation_flag`].
    pub heeds_orientation_flag: bool,
    /// Net elements of the meso and macro levels, and net connectors.
    coarse: HashMap<&'x str, Element<'x>>,
    /// Positioning systems of drawings, whose coordinates are not on the earth.
    screens: HashSet<&'x str>,
}

/// A net element of the micro level.
pub struct Edge<'x> {
    pub element: Element<'x>,
    pub id: Id,
    pub name: Option<&'x str>,
    pub length: Length,
    pub length_assumed: bool,
    /// Whether only measures give the length.
    pub length_measured: bool,
    pub out_of_use: bool,
    pub local_area: String,
    /// See [`sorted_marks`].
    pub marks: Vec<(f64, Element<'x>)>,
}

/// The `<intrinsicCoordinate>` elements of some positioning systems, each with its share of the
/// edge's length, in rising order.
pub fn sorted_marks<'x>(systems: impl IntoIterator<Item = Element<'x>>) -> Vec<(f64, Element<'x>)> {
    let marks = systems.into_iter().flat_map(|system| system.all("intrinsicCoordinate"));
    let mut marks: Vec<_> =
        marks.filter_map(|mark| Some((mark.loose_number("intrinsicCoord")?, mark))).collect();
    marks.sort_by(|a, b| a.0.total_cmp(&b.0));
    marks
}

impl<'x> Net<'x> {
    pub fn read(file: &File<'x>, draft: &mut Draft<'x>) -> Self {
        let infrastructure = file.infrastructure;
        let levels = infrastructure.path("topology/networks/network/level").into_iter();
        let (micro, coarse): (Vec<_>, Vec<_>) =
            levels.partition(|level| level.word("descriptionLevel") == "micro");
        let [micro, coarse] = [micro, coarse].map(|levels| -> HashSet<&str> {
            let resources = levels.into_iter().flat_map(|level| level.all("networkResource"));
            resources.filter_map(|resource| resource.attr("ref")).collect()
        });

        let mut net = Self {
            edges: Vec::new(),
            numbers: HashMap::new(),
            measures: Measures::read(file),
            heeds_orientation_flag: file.heeds_orientation_flag,
            coarse: (infrastructure.path("topology/netConnectors/netConnector").into_iter())
                .filter_map(|connector| Some((connector.attr("id")?, connector)))
                .collect(),
            screens: HashSet::new(),
        };
        let mut lengths = Vec::new();
        for element in infrastructure.path("topology/netElements/netElement") {
            let source_id = element.attr("id").unwrap_or_default();
            let is_collection =
                element.elements().any(|part| part.tag().starts_with("elementCollection"));
            if !micro.contains(source_id) && (is_collection || coarse.contains(source_id)) {
                net.coarse.insert(source_id, element);
                continue;
            }
            net.numbers.entry(source_id).or_insert(net.edges.len());
            lengths.push(draft.notes.optional(element, "length", |metres| {
                Length::from_metres(metres).filter(|_| metres >= 0.0)
            }));
            let id = file.restored(draft.id_of(element), draft);
            let systems = element.all("associatedPositioningSystem");
            net.edges.push(Edge {
                element,
                id,
                name: name(element),
                length: Length::ZERO,
                length_assumed: false,
                length_measured: false,
                out_of_use: false,
                local_area: String::new(),
                marks: sorted_marks(systems.filter(|&system| !file.has_role(system, "plan"))),
            });
        }
        net.read_drawing(infrastructure, draft);
        net.read_tracks(file, &mut lengths, draft);
        for (edge, length) in net.edges.iter_mut().zip(lengths) {
            if let Some(length) = length {
                edge.length = length;
            } else if let Some(length) = net.measures.length(edge) {
                (edge.length, edge.length_measured) = (length, true);
                draft.notes.doubt(
                    &edge.id,
                    format!("The length of track {}, {length}, comes from its measures.", edge.id),
                    "Measures may jump without saying so. Check the real length.",
                );
            } else {
                (edge.length, edge.length_assumed) = (UNKNOWN_LENGTH, true);
                let problem = format!("has no length, and was given {UNKNOWN_LENGTH}");
                draft.notes.fault(edge.element, &problem);
            }
        }
        net
    }

    pub fn number(&self, id: &str) -> Option<usize> {
        self.numbers.get(id).copied()
    }

    /// The edge that `element` names. A name that is no net element of any level is a fault.
    pub fn named_by(
        &self,
        element: Element<'x>,
        attribute: &str,
        draft: &mut Draft<'x>,
    ) -> Option<usize> {
        let id = element.attr(attribute).unwrap_or_default();
        if !self.numbers.contains_key(id) && !self.coarse.contains_key(id) {
            let owner = element.ancestors().find(|ancestor| {
                ancestor.attr("id").is_some() && !ancestor.tag().ends_with("Location")
            });
            let problem = format!("names net element {id:?}, which does not exist");
            draft.notes.error(Code::DanglingReference, owner.unwrap_or(element), None, &problem);
        }
        self.number(id)
    }

    /// The edges that a net element of the meso or macro level is made of.
    pub fn edges_within(&self, id: &'x str) -> Vec<usize> {
        let (mut edges, mut open, mut seen) = (Vec::new(), vec![id], HashSet::from([id]));
        while let Some(id) = open.pop() {
            edges.extend(self.number(id));
            let members = self.coarse.get(id).into_iter().flat_map(|&all| collected(all));
            open.extend(members.filter(|&member| seen.insert(member)));
        }
        edges
    }

    /// Keeps the `<geometricCoordinate>` in `parent` for the project's element `id`.
    pub fn survey(&self, id: &Id, parent: Element<'x>, draft: &mut Draft<'x>) {
        let on_earth =
            |&at: &Element<'x>| system_of(at).is_none_or(|system| !self.screens.contains(system));
        let Some(at) = parent.all("geometricCoordinate").find(on_earth) else { return };
        let [x, y, z] = ["x", "y", "z"].map(|axis| at.loose_number(axis).and_then(Ordinate::new));
        if let (Some(x), Some(y)) = (x, y) {
            draft.geometry.coordinates.insert(id.clone(), Coordinate(x, y, z));
        }
    }

    fn read_drawing(&mut self, infrastructure: Element<'x>, draft: &mut Draft<'x>) {
        let root = infrastructure.document().root_element();
        let mut drawings = infrastructure.path("infrastructureVisualizations/visualization");
        drawings.extend(
            root.path("visualizations/infrastructureVisualizations/infrastructureVisualization"),
        );
        self.screens
            .extend(drawings.iter().filter_map(|drawing| drawing.attr("positioningSystemRef")));
        let systems =
            root.path("common/positioning/geometricPositioningSystems/geometricPositioningSystem");
        draft.geometry.coordinate_system =
            systems.iter().find_map(|system| system.attr("crsDefinition")).map(Into::into);

        let point =
            |at: Element<'_>| Some(Vector::new(at.loose_number("x")?, at.loose_number("y")?));
        let projections = drawings.into_iter().take(1).flat_map(ElementExt::elements);
        let projected: HashMap<&str, Vec<Vector>> = projections
            .filter_map(|projection| {
                Some((
                    projection.attr("refersToElement")?,
                    projection.all("coordinate").filter_map(point).collect(),
                ))
            })
            .collect();
        let points_of = |element: Element<'_>| projected.get(element.attr("id")?).cloned();
        for edge in &self.edges {
            let by_marks =
                || edge.marks.iter().filter_map(|&(_, mark)| points_of(mark)).flatten().collect();
            let points = points_of(edge.element).unwrap_or_else(by_marks);
            if points.len() > 1 {
                draft.drawing.insert(edge.id.clone(), points);
            }
        }
    }

    /// A `<track>` names its edges. It also gives a length to those without one, shared out by
    /// their measures or their drawing if there are several.
    fn read_tracks(
        &mut self,
        file: &File<'x>,
        lengths: &mut [Option<Length>],
        draft: &mut Draft<'x>,
    ) {
        for track in file.members("tracks") {
            let parts = track.path("linearLocation/associatedNetElement").into_iter();
            let parts: Vec<_> = parts
                .filter_map(|part| Some((self.number(part.attr("netElementRef")?)?, part)))
                .collect();
            for &(number, _) in &parts {
                self.edges[number].name = self.edges[number].name.or(name(track));
                self.edges[number].length_assumed |=
                    extensions::fact(track, "length_assumed", draft).unwrap_or(false);
                if let Some(area) = extensions::fact(track, "local_area", draft) {
                    self.edges[number].local_area = area;
                }
            }
            let is_partial = |part: Element<'_>| {
                let mut shares = ["intrinsicCoordBegin", "intrinsicCoordEnd"]
                    .into_iter()
                    .filter_map(|end| part.loose_number(end));
                part.attr("posEnd").is_some() || shares.any(|share| share != 0.0 && share != 1.0)
            };
            let unknown: Vec<usize> = parts
                .iter()
                .map(|part| part.0)
                .filter(|&number| lengths[number].is_none())
                .collect();
            // An operational length, such as a track's usable one, is not that of its rails.
            let stated = track.all("length").min_by_key(|length| length.word("type") != "physical");
            let total = stated.filter(|_| !unknown.is_empty());
            let Some(total) = total.and_then(|length| draft.notes.length(length, "value")) else {
                continue;
            };
            let rest = total - parts.iter().filter_map(|part| lengths[part.0]).sum();
            if rest < Length::ZERO {
                continue;
            }

            let drawn = |number: &usize| {
                let points = draft.drawing.get(&self.edges[*number].id)?;
                Some(Polyline::through(points.iter().copied())?.length())
                    .filter(|&length| length > 0.0)
            };
            let measured =
                |&number: &usize| Some(self.measures.length(&self.edges[number])?.metres());
            let weights = (unknown.iter().map(measured).collect::<Option<_>>())
                .or_else(|| unknown.iter().map(drawn).collect())
                .unwrap_or_else(|| vec![1.0; unknown.len()]);
            let (mut rest, mut weight_left) = (rest, weights.iter().sum::<f64>());
            for (&number, weight) in unknown.iter().zip(weights) {
                let length = rest.scaled((weight / weight_left).min(1.0));
                (rest, weight_left) = (rest - length, weight_left - weight);
                lengths[number] = Some(length);
                self.edges[number].length_assumed = unknown.len() > 1
                    || stated.is_some_and(|length| length.word("type") == "operational")
                    || parts.iter().any(|part| is_partial(part.1));
            }
        }
    }
}

/// The ids of the net elements that a collection is made of.
fn collected<'x>(element: Element<'x>) -> impl Iterator<Item = &'x str> {
    let collections = element.elements().filter(|part| part.tag().starts_with("elementCollection"));
    collections.flat_map(|collection| references(collection, "elementPart"))
}
