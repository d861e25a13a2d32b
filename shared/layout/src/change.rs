//! What an engineer does to a layout, each built from plain [`Edit`]s.
//!
//! No operation is refused. One that names a missing element does nothing, and whatever an
//! operation leaves wrong becomes a diagnostic.

mod delete;
mod draw;
mod junction;
mod lineside;
mod shift;
mod tracks;

pub use junction::Junction;

use crate::{Category, Edit, Element, End, Id, Node, NodeKind, NodePort, Port, Project, Spot};

/// One gesture's edits. They apply at once, and undo as one step.
#[derive(Debug)]
pub struct Change<'p> {
    project: &'p mut Project,
    inverses: Vec<Edit>,
    remarks: Vec<String>,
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
        Self { project, inverses: Vec::new(), remarks: Vec::new() }
    }

    /// The project as it stands after the edits so far.
    pub fn project(&self) -> &Project {
        self.project
    }

    pub fn apply(&mut self, edit: Edit) {
        let inverse = self.project.apply(edit.clone());
        if inverse != edit && inverse != Edit::NOTHING {
            self.inverses.push(inverse);
        }
    }

    pub fn insert(&mut self, element: impl Into<Element>) {
        self.apply(Edit::Insert(element.into()));
    }

    pub fn replace(&mut self, element: impl Into<Element>) {
        self.apply(Edit::Replace(element.into()));
    }

    /// The edit that undoes all this, if anything changed, and what the engineer should be told.
    pub fn finish(mut self) -> (Option<Edit>, Vec<String>) {
        self.inverses.reverse();
        ((!self.inverses.is_empty()).then_some(Edit::Sequence(self.inverses)), self.remarks)
    }

    fn remark(&mut self, remark: String) {
        self.remarks.push(remark);
    }

    fn arms(&self, node: &str) -> Vec<Arm> {
        let ends = self.project.tracks_at(node);
        ends.map(|(track, end)| Arm { track: track.id.clone(), end, port: track.at(end).port })
            .collect()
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
        let id = self.project.fresh_id(match kind {
            NodeKind::BufferStop | NodeKind::OpenEnd => "E",
            NodeKind::Connection => "J",
            NodeKind::Points(_) => "P",
            NodeKind::Crossing | NodeKind::SingleSlip(_) | NodeKind::DoubleSlip(_) => "X",
        });
        self.insert(Node::new(id.clone(), kind));
        self.apply(Edit::Place(id.clone(), spot));
        id
    }

    /// Removes one element with its place in the drawing and the survey, and nothing else.
    fn remove(&mut self, category: Category, id: &Id) {
        self.apply(Edit::Remove(category, id.clone()));
        self.apply(Edit::Survey(id.clone(), None));
        match category {
            Category::Node => self.apply(Edit::Place(id.clone(), None)),
            Category::Track => self.apply(Edit::Bend(id.clone(), None)),
            Category::Object | Category::Range | Category::Train => {}
        }
    }

    fn set_bends(&mut self, track: &Id, bends: Vec<Spot>) {
        self.apply(Edit::Bend(track.clone(), (!bends.is_empty()).then_some(bends)));
    }
}
