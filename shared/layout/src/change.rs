//! What an engineer does to a layout, each built from plain [`Edit`]s.
//!
//! No operation is refused. One that names a missing element does nothing, and whatever an
//! operation leaves wrong becomes a diagnostic.

mod clipboard;
mod copy;
mod decide;
mod delete;
mod detectors;
mod draw;
mod fix;
mod junction;
mod lineside;
mod records;
mod shift;
mod stamp;
mod survey;
mod touching;
mod tracks;

pub use copy::Axis;
pub use junction::Junction;
pub use stamp::Stamp;
pub use touching::Joining;

use crate::{
    Alignment, Category, Edit, Element, End, Id, Node, NodeKind, NodePort, Plan, Port, Project,
    Spot, Train,
};

/// One gesture's edits. They apply at once, and undo as one step.
#[derive(Debug)]
pub struct Change<'p> {
    project: &'p mut Project,
    done: Done,
    /// How many of the edits only gave the project's keys their anchors. `None` until that is done.
    anchoring_edits: Option<usize>,
}

/// What a change did.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Done {
    /// The edits in order. Those that changed nothing are left out.
    pub edits: Vec<Edit>,
    /// The inverses of the edits, in the order that undoes them.
    pub inverses: Vec<Edit>,
    /// Side effects that the engineer should be told of.
    pub remarks: Vec<String>,
}

/// A track end at a node.
#[derive(Clone, Debug, PartialEq)]
struct Arm {
    track: Id,
    end: End,
    port: Port,
}

impl<'p> Change<'p> {
    pub fn new(project: &'p mut Project) -> Self {
        Self { project, done: Done::default(), anchoring_edits: None }
    }

    /// The project as it stands after the edits so far.
    pub fn project(&self) -> &Project {
        self.project
    }

    /// Applies an edit as a part of this change, and returns its inverse.
    pub fn apply(&mut self, edit: Edit) -> Edit {
        if edit.touches_rails() {
            self.anchor_records();
        }
        let inverse = self.project.apply(edit.clone());
        if inverse != edit && inverse != Edit::NOTHING {
            self.done.edits.push(edit);
            self.done.inverses.push(inverse.clone());
        }
        inverse
    }

    pub fn insert(&mut self, element: impl Into<Element>) {
        self.apply(Edit::Insert(element.into()));
    }

    pub fn replace(&mut self, element: impl Into<Element>) {
        self.apply(Edit::Replace(element.into()));
    }

    /// Adds a train, in place of one with the same id.
    pub fn put_train(&mut self, train: Train) {
        if self.project.trains.get(&train.id).is_some() {
            self.replace(train)
        } else {
            self.insert(train)
        }
    }

    /// Ends the change. This also rewrites the stored keys of routes whose position strings the
    /// edits have changed.
    pub fn finish(mut self) -> Done {
        self.settle_records();
        self.done.inverses.reverse();
        self.done
    }

    /// Tells the engineer of a side effect.
    #[doc(hidden)]
    pub fn remark(&mut self, remark: String) {
        self.done.remarks.push(remark);
    }

    fn arms(&self, node: &str) -> Vec<Arm> {
        let ends = self.project.tracks_at(node);
        ends.map(|(track, end)| Arm { track: track.id.clone(), end, port: track.at(end).port })
            .collect()
    }

    fn has_free_port(&self, node: &str) -> bool {
        let (arms, ports) =
            (self.arms(node), self.project.nodes.get(node).map(|node| node.kind.ports()));
        ports.into_iter().flatten().any(|&port| arms.iter().all(|arm| arm.port != port))
    }

    fn attach(&mut self, arm: &Arm, node: &Id, port: Port) {
        if let Some(mut track) = self.project.tracks.get(&arm.track).cloned() {
            *track.at_mut(arm.end) = NodePort::new(node.clone(), port);
            self.replace(track);
        }
    }

    fn spot(&self, node: &str) -> Option<Spot> {
        self.project.schematic.nodes.get(node).copied()
    }

    fn add_node(&mut self, kind: NodeKind, spot: Option<Spot>) -> Id {
        let id = self.project.fresh_id(kind.id_prefix());
        self.insert(Node::new(id.clone(), kind));
        self.apply(Edit::Place(id.clone(), spot));
        id
    }

    /// Removes one element with its place in the drawing and the survey, and nothing else.
    fn remove(&mut self, category: Category, id: &Id) {
        self.apply(Edit::Remove(category, id.clone()));
        self.apply(Edit::Survey(id.clone(), None));
        if category == Category::Node {
            self.apply(Edit::Place(id.clone(), None));
        } else if category == Category::Track {
            self.apply(Edit::Bend(id.clone(), None));
            self.apply(Edit::Align(id.clone(), None));
        }
    }

    /// A track's alignment, or an empty one if it has none.
    pub fn alignment(&self, track: &str) -> Alignment {
        self.project.geometry.alignments.get(track).cloned().unwrap_or_default()
    }

    pub fn set_alignment(&mut self, track: &Id, alignment: Alignment) {
        self.apply(Edit::Align(
            track.clone(),
            Some(alignment).filter(|alignment| *alignment != Alignment::default()),
        ));
    }

    /// Sets a track's plan, and keeps its heights.
    pub fn set_plan(&mut self, track: &Id, plan: Option<Plan>) {
        self.set_alignment(track, Alignment::new(plan, self.alignment(track).heights));
    }

    fn set_bends(&mut self, track: &Id, bends: Vec<Spot>) {
        self.apply(Edit::Bend(track.clone(), (!bends.is_empty()).then_some(bends)));
    }
}
