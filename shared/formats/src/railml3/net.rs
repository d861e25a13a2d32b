//! The net elements, their lengths and drawing, and places on them.

use std::collections::{HashMap, HashSet};

use pointwork_layout::{Code, Coordinate, Id, Length, Ordinate, Polyline, Vector};

use super::{extensions, members, name};
use crate::draft::{Draft, snapped};
use crate::xml::{Element, ElementExt};

/// The length of an edge for which the file gives no hint of one. An error reports its use.
const UNKNOWN_LENGTH: Length = Length::from_whole_metres(100);

pub struct Net<'x> {
    pub edges: Vec<Edge<'x>>,
    numbers: HashMap<&'x str, usize>,
    /// Net elements of the meso and macro levels.
    coarse: HashSet<&'x str>,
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
}

impl<'x> Edge<'x> {
    /// The edge's `<intrinsicCoordinate>` elements, each with its share of the length, from 0 to 1.
    pub fn marks(&self) -> Vec<(f64, Element<'x>)> {
        let systems = self.element.all("associatedPositioningSystem");
        let systems = systems.filter(|&system| !extensions::has_role(system, "plan"));
        let marks = systems.flat_map(|system| system.all("intrinsicCoordinate"));
        let mut marks: Vec<_> =
            marks.filter_map(|mark| Some((mark.loose_number("intrinsicCoord")?, mark))).collect();
        marks.sort_by(|a, b| a.0.total_cmp(&b.0));
        marks
    }

    /// An offset given in metres or as a share. Metres win, unless the length itself is a guess.
    pub fn offset(
        &self,
        location: Element<'x>,
        names: [&str; 2],
        draft: &mut Draft<'x>,
    ) -> Option<Length> {
        let metres = draft.notes.length(location, names[0]);
        let share = draft.notes.optional(location, names[1], |share| {
            Length::from_metres(self.length.metres() * share)
        });
        let tolerance = self.length.scaled(0.01) + Length::from_whole_metres(1);
        if !self.length_assumed && metres.zip(share).is_some_and(|(a, b)| (a - b).abs() > tolerance)
        {
            draft.notes.fault(
                location,
                &format!(
                    "has a {} and an {} that disagree; the first was taken",
                    names[0], names[1]
                ),
            );
        }
        let offset = if self.length_assumed { share.or(metres) } else { metres.or(share) };
        offset.map(|offset| snapped(offset, self.length))
    }

    /// The offset of a linear coordinate, found from the edge's coordinates in the same system.
    pub fn offset_of_measure(
        &self,
        coordinate: Element<'x>,
        draft: &mut Draft<'x>,
    ) -> Option<Length> {
        let in_system = |candidate: &Element<'x>| {
            candidate.attr("positioningSystemRef") == coordinate.attr("positioningSystemRef")
        };
        let measured = |(share, mark): (f64, Element<'x>)| {
            Some((share, mark.all("linearCoordinate").find(in_system)?.loose_number("measure")?))
        };
        let known = Vec::from_iter(self.marks().into_iter().filter_map(measured));
        let offset = known
            .first()
            .zip(known.last())
            .zip(coordinate.loose_number("measure"))
            .and_then(|((first, last), measure)| {
                let share = first.0 + (last.0 - first.0) * (measure - first.1) / (last.1 - first.1);
                Length::from_metres(self.length.metres() * share)
            });
        if offset.is_none() {
            draft.notes.fault(
                coordinate,
                "cannot be placed on its net element, so the range was taken to reach its end",
            );
        }
        offset.map(|offset| snapped(offset, self.length))
    }
}

impl<'x> Net<'x> {
    pub fn read(infrastructure: Element<'x>, draft: &mut Draft<'x>) -> Self {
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
            coarse: HashSet::new(),
            screens: HashSet::new(),
        };
        let mut lengths = Vec::new();
        for element in infrastructure.path("topology/netElements/netElement") {
            let source_id = element.attr("id").unwrap_or_default();
            let is_collection =
                element.elements().any(|part| part.tag().starts_with("elementCollection"));
            if !micro.contains(source_id) && (is_collection || coarse.contains(source_id)) {
                net.coarse.insert(source_id);
                continue;
            }
            net.numbers.entry(source_id).or_insert(net.edges.len());
            lengths.push(draft.notes.optional(element, "length", |metres| {
                Length::from_metres(metres).filter(|_| metres >= 0.0)
            }));
            let id = extensions::restored(draft.id_of(element), element, draft);
            net.edges.push(Edge {
                element,
                id,
                name: name(element),
                length: Length::ZERO,
                length_assumed: false,
            });
        }
        net.read_drawing(infrastructure, draft);
        net.read_tracks(infrastructure, &mut lengths, draft);
        for (edge, length) in net.edges.iter_mut().zip(lengths) {
            edge.length = length.unwrap_or(UNKNOWN_LENGTH);
            if length.is_none() {
                edge.length_assumed = true;
                draft
                    .notes
                    .fault(edge.element, &format!("has no length, and was given {UNKNOWN_LENGTH}"));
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
        if !self.numbers.contains_key(id) && !self.coarse.contains(id) {
            let owner = element.ancestors().find(|ancestor| {
                ancestor.attr("id").is_some() && !ancestor.tag().ends_with("Location")
            });
            let problem = format!("names net element {id:?}, which does not exist");
            draft.notes.error(Code::DanglingReference, owner.unwrap_or(element), None, &problem);
        }
        self.number(id)
    }

    /// An element's first `<spotLocation>` on the micro level, with its edge and offset.
    pub fn spot(
        &self,
        element: Element<'x>,
        draft: &mut Draft<'x>,
    ) -> Option<(Element<'x>, usize, Length)> {
        let found = element
            .all("spotLocation")
            .find_map(|at| Some((at, self.named_by(at, "netElementRef", draft)?)));
        let (location, number) = found?;
        Some((
            location,
            number,
            self.edges[number].offset(location, ["pos", "intrinsicCoord"], draft)?,
        ))
    }

    /// Whether an element has a further `<spotLocation>` away from `first`. Where two edges meet,
    /// one place may be stated on each.
    pub fn has_other_place(
        &self,
        element: Element<'x>,
        first: (usize, Length),
        draft: &mut Draft<'x>,
    ) -> bool {
        let is_at_end = |(edge, offset): (usize, Length)| {
            offset == Length::ZERO || offset == self.edges[edge].length
        };
        let located = element
            .all("spotLocation")
            .filter_map(|at| Some((self.number(at.attr("netElementRef")?)?, at)));
        let mut others = located.skip(1).filter_map(|(edge, at)| {
            Some((edge, self.edges[edge].offset(at, ["pos", "intrinsicCoord"], draft)?))
        });
        others.any(|other| {
            if other.0 == first.0 {
                (other.1 - first.1).abs() > Length::from_whole_metres(1)
            } else {
                !(is_at_end(first) && is_at_end(other))
            }
        })
    }

    /// Keeps the `<geometricCoordinate>` in `parent` for the project's element `id`.
    pub fn survey(&self, id: &Id, parent: Element<'x>, draft: &mut Draft<'x>) {
        let on_earth = |at: &Element<'x>| {
            at.attr("positioningSystemRef").is_none_or(|system| !self.screens.contains(system))
        };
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
            let by_marks = || {
                edge.marks().into_iter().filter_map(|(_, mark)| points_of(mark)).flatten().collect()
            };
            let points = points_of(edge.element).unwrap_or_else(by_marks);
            if points.len() > 1 {
                draft.drawing.insert(edge.id.clone(), points);
            }
        }
    }

    /// A `<track>` names its edges. It also gives a length to those without one, shared out by
    /// their drawing if there are several.
    fn read_tracks(
        &mut self,
        infrastructure: Element<'x>,
        lengths: &mut [Option<Length>],
        draft: &mut Draft<'x>,
    ) {
        for track in members(infrastructure, "tracks") {
            let parts = track.path("linearLocation/associatedNetElement").into_iter();
            let parts: Vec<_> = parts
                .filter_map(|part| Some((self.number(part.attr("netElementRef")?)?, part)))
                .collect();
            for &(number, _) in &parts {
                self.edges[number].name = self.edges[number].name.or(name(track));
                self.edges[number].length_assumed |=
                    extensions::fact(track, "length_assumed", draft).unwrap_or(false);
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
            let total = track.child("length").filter(|_| !unknown.is_empty());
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
            let weights = unknown
                .iter()
                .map(drawn)
                .collect::<Option<_>>()
                .unwrap_or_else(|| vec![1.0; unknown.len()]);
            let (mut rest, mut weight_left) = (rest, weights.iter().sum::<f64>());
            for (&number, weight) in unknown.iter().zip(weights) {
                let length = rest.scaled((weight / weight_left).min(1.0));
                (rest, weight_left) = (rest - length, weight_left - weight);
                lengths[number] = Some(length);
                self.edges[number].length_assumed =
                    unknown.len() > 1 || parts.iter().any(|part| is_partial(part.1));
            }
        }
    }
}
