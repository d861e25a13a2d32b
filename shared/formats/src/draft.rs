//! A project while it is being imported.

mod categories;
mod drawing;
mod fouling;
mod notes;
mod role;
mod source;
mod speeds;
mod states;
mod turnout_type;

use std::collections::{BTreeMap, HashMap, HashSet};

use pointwork_compiler::ends_touching_in_drawing;
use pointwork_layout::{
    Code, Direction, Geometry, Id, Length, ListedRoute, Node, NodeKind, NodePort, Object,
    ObjectKind, Port, Project, Range, RangeKind, ReadError, Track, Vector,
};

pub use categories::{Coverage, END_OF_LIMIT, LineSpeed, Trains, is_for_tilting_trains};
use fouling::FoulingMark;
pub use fouling::MAX_FOULING_DISTANCE;
pub use notes::Notes;
pub use role::Role;
pub use source::Source;
use states::ClosedJunctions;
pub use states::State;
pub use turnout_type::turnout_type;

pub struct Draft<'x> {
    pub nodes: Vec<Node>,
    pub tracks: Vec<Track>,
    pub objects: Vec<Object>,
    pub geometry: Geometry,
    pub listed_routes: Vec<ListedRoute>,
    /// The source's own drawing of each track, from its start to its end.
    pub drawing: BTreeMap<Id, Vec<Vector>>,
    pub notes: Notes,
    /// In a file that Pointwork wrote: the part of the project that the format has no place for.
    /// The ranges and alignments in it are added to the file's. Its other layout is replaced.
    pub rest: Project,
    /// Until the import ends, a range bears the id of its source element, which may cover many
    /// tracks.
    ranges: Vec<Range>,
    closed_junctions: ClosedJunctions,
    fouling_marks: Vec<FoulingMark>,
    source_ids: HashSet<&'x str>,
    given_ids: HashSet<Id>,
    last_suffix: HashMap<String, usize>,
}

/// The direction of travel that the source says an element applies to.
#[derive(Clone, Copy, PartialEq)]
pub enum Facing {
    One(Direction),
    Both,
    Unknown,
}

impl Facing {
    pub fn direction(self) -> Option<Direction> {
        match self {
            Self::One(direction) => Some(direction),
            Self::Both | Self::Unknown => None,
        }
    }
}

impl<'x> Draft<'x> {
    /// `text` is for line numbers, and may be empty. No id of the source is given to anything else.
    pub fn new(text: &str, source_ids: impl IntoIterator<Item = &'x str>) -> Self {
        Self {
            nodes: Vec::new(),
            tracks: Vec::new(),
            objects: Vec::new(),
            geometry: Geometry::default(),
            listed_routes: Vec::new(),
            drawing: BTreeMap::new(),
            notes: Notes::new(text),
            rest: Project::default(),
            ranges: Vec::new(),
            closed_junctions: ClosedJunctions::default(),
            fouling_marks: Vec::new(),
            source_ids: source_ids.into_iter().collect(),
            given_ids: HashSet::new(),
            last_suffix: HashMap::new(),
        }
    }

    /// The element's own id, or a new one if it has none or shares it.
    pub fn id_of(&mut self, element: impl Source<'x>) -> Id {
        let Some(source_id) = element.source_id() else {
            self.notes.assume(element, "An element has no id, and was given one");
            return self.derived_id(element.noun());
        };
        if self.given_ids.insert(source_id.into()) {
            return source_id.into();
        }
        let new = self.derived_id(source_id);
        let problem = format!("has the id of an earlier element, and was renamed {new}");
        self.notes.error(Code::DuplicateId, element, Some(&new), &problem);
        new
    }

    /// `base` if it is free, and otherwise `base.2`, `base.3` and so on.
    pub fn derived_id(&mut self, base: &str) -> Id {
        let suffix = self.last_suffix.entry(base.to_owned()).or_insert(1);
        let mut id = Id::from(base);
        while self.source_ids.contains(&*id) || !self.given_ids.insert(id.clone()) {
            *suffix += 1;
            id = format!("{base}.{suffix}").into();
        }
        id
    }

    pub fn add_node(&mut self, id: &Id, name: Option<&str>, kind: NodeKind) -> &mut Node {
        let mut node = Node::new(id.clone(), kind);
        node.name = name.unwrap_or_default().to_owned();
        self.nodes.push_mut(node)
    }

    /// Takes the [`Self::rest`] from a file that Pointwork wrote. If it is missing, that is a fault
    /// of `holder`, the element that should have held it. `also_lost` is a sentence without its
    /// full stop, on what the format loses of the layout.
    pub fn restore_rest(
        &mut self,
        rest: Option<Project>,
        holder: impl Source<'x>,
        also_lost: &str,
    ) {
        match rest {
            Some(rest) => self.rest = rest,
            None => self.notes.stripped(
                holder,
                &format!(
                    "is from Pointwork, but the rest of its project is gone. So its decisions are \
                     lost, such as forbidden routes, and its settings, national values, trains, \
                     units, pinned codes, scenarios and import notes too. {also_lost}"
                ),
            ),
        }
    }

    /// Ends a track that leads nowhere known.
    pub fn open_end(&mut self, base: &str) -> NodePort {
        let id = self.derived_id(&format!("{base}.end"));
        self.add_node(&id, None, NodeKind::OpenEnd);
        NodePort::new(id, Port::A)
    }

    /// Joins two nodes that touch with a track of no length.
    pub fn link(&mut self, start: NodePort, end: NodePort) {
        let id = self.derived_id(&format!("{}.link", start.node));
        self.tracks.push(Track::new(id, start, end, Length::ZERO));
    }

    /// What a source's signal stands for: one signal for each direction that it governs.
    pub fn signals(
        &mut self,
        element: impl Source<'x>,
        role: Role,
        facing: Facing,
    ) -> Vec<ObjectKind> {
        let directions = match facing {
            Facing::One(direction) => vec![direction],
            Facing::Unknown if role.kind.bounds_routes() => {
                let problem = "has no direction, and was taken to face forward";
                self.notes.fault(element, problem);
                vec![Direction::Forward]
            }
            Facing::Both | Facing::Unknown => {
                self.notes.assume(element, "A signal for no one direction became one for each");
                Direction::BOTH.into()
            }
        };
        directions.into_iter().map(|direction| role.facing(direction)).collect()
    }

    /// Adds the objects that one element stands for. `locate` gives each its track and offset.
    pub fn add_objects(
        &mut self,
        element: impl Source<'x>,
        name: Option<&str>,
        kinds: Vec<ObjectKind>,
        locate: impl Fn(&ObjectKind) -> (Id, Length),
    ) -> Id {
        let first_id = self.id_of(element);
        for (number, kind) in kinds.into_iter().enumerate() {
            let id = if number == 0 { first_id.clone() } else { self.derived_id(&first_id) };
            let (track, offset) = locate(&kind);
            let mut object = Object::new(id, track, offset, kind);
            object.name = name.unwrap_or_default().to_owned();
            self.objects.push(object);
        }
        first_id
    }

    pub fn add_range(
        &mut self,
        source: &str,
        track: &Id,
        span: std::ops::Range<Length>,
        kind: RangeKind,
    ) {
        self.add_named_range(source, None, track, span, kind);
    }

    pub fn add_named_range(
        &mut self,
        source: &str,
        name: Option<&str>,
        track: &Id,
        span: std::ops::Range<Length>,
        kind: RangeKind,
    ) {
        if span.start < span.end {
            let range = self.ranges.push_mut(Range::new(source, track.clone(), span, kind));
            range.name = name.unwrap_or_default().to_owned();
        }
    }

    pub fn ranges_mut(&mut self) -> &mut [Range] {
        &mut self.ranges
    }

    /// Adds a route of the source's own table. `legs` has `None` for a position that is not
    /// understood.
    pub fn add_listed_route(
        &mut self,
        element: impl Source<'x>,
        name: Option<&str>,
        ends: [Option<&str>; 2],
        legs: Vec<Option<NodePort>>,
    ) -> Option<&mut ListedRoute> {
        let [Some(start), Some(end)] = ends else {
            self.notes.assume(element, "A route that lacks an entry or an exit is not audited");
            return None;
        };
        if legs.contains(&None) {
            self.notes
                .assume(element, "A position in a route names no known leg, and is not audited");
        }
        let mut route = ListedRoute::new(element.source_id().unwrap_or(element.noun()), start, end);
        route.name = name.unwrap_or_default().into();
        route.legs = legs.into_iter().flatten().collect();
        Some(self.listed_routes.push_mut(route))
    }

    pub fn finish(mut self, name: &str) -> Result<Project, ReadError> {
        self.settle_fouling_marks();
        self.settle_closed_junctions();
        let mut project = std::mem::take(&mut self.rest);
        if project.name.is_empty() {
            project.name = name.into();
        }
        project.nodes = std::mem::take(&mut self.nodes).into_iter().collect();
        project.tracks = std::mem::take(&mut self.tracks).into_iter().collect();
        project.objects = std::mem::take(&mut self.objects).into_iter().collect();

        project.ranges = self.settled_ranges(&project).into_iter().collect();
        project.check_size()?;

        let kept = std::mem::replace(&mut project.geometry, self.geometry).alignments;
        for (track, alignment) in kept {
            if project.tracks.get(&track).is_some() {
                project.geometry.alignments.entry(track).or_insert(alignment);
            }
        }
        project.listed_routes = self.listed_routes;
        let drawing = drawing::draw(&mut project, self.drawing, &mut self.notes);
        let mut notes = self.notes.into_diagnostics();
        notes.retain(|note| !project.import_notes.contains(note));
        project.import_notes.extend(notes);
        project.import_notes.extend(ends_touching_in_drawing(&project, &drawing));
        Ok(project)
    }

    /// The source's ranges and those that came with `project`, each with an id of its own.
    fn settled_ranges(&mut self, project: &Project) -> Vec<Range> {
        let mut ranges = speeds::lowest_wins(std::mem::take(&mut self.ranges), &mut self.notes);
        let kept = project.ranges.iter().filter(|range| project.tracks.get(&range.track).is_some());
        ranges.extend(kept.cloned());
        for range in &mut ranges {
            if !self.given_ids.insert(range.id.clone()) {
                range.id = self.derived_id(&range.id);
            }
        }
        ranges
    }
}

/// Rounding to millimetres may put what stands at the end of a track just beyond it.
pub fn snapped(offset: Length, length: Length) -> Length {
    let within = offset.clamp(Length::ZERO, length.max(Length::ZERO));
    if (within - offset).abs() <= Length::from_mm(1) { within } else { offset }
}
