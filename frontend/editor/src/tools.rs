//! The tools. Each turns the pointer into an [`Intent`], which is shown while the pointer moves and
//! carried out when it is released, so a preview cannot differ from its result.

use std::collections::BTreeSet;
use std::sync::Arc;

use pointwork_drawing::{Overlay, Rect, Scene};
use pointwork_layout::{
    Change, Direction, GRID, Id, Identified, Length, NodeKind, Object, ObjectKind, Platform,
    Project, RangeKind, Side, SignalKind, Spot, Stamp, Vector,
};

use crate::derailer::toward_running_line;
use crate::{clipboard, moving};

/// A press that moves fewer pixels than this is a click.
const MAX_CLICK_PIXELS: f64 = 4.0;
/// A dragged object passes to a track beside its present one once that track is nearer by this many
/// pixels.
const TRACK_CHANGE_PIXELS: f64 = 12.0;

#[derive(Clone, Debug, PartialEq)]
pub enum Tool {
    Select,
    Track,
    Signal(SignalKind),
    Detector,
    BaliseGroup,
    Derailer,
    BufferStop,
    Platform,
    Split,
    Stamp(Stamp),
    Paste(Arc<Project>),
}

impl Tool {
    /// Whether the tool needs a start and an end.
    pub fn is_dragged(&self) -> bool {
        matches!(self, Self::Track | Self::Platform)
    }
}

/// The pointer or the keyboard's cursor, on the drawing.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Pointer {
    pub at: Vector,
    /// Where the pointer was pressed, and on which element.
    pub press: Option<(Vector, Option<Id>)>,
    /// Whether the pointer has left the place of the press.
    pub dragged: bool,
    pub shift: bool,
    /// The pressed object, as it was when the drag began. The object in the project moves with the
    /// pointer.
    pub grabbed: Option<Object>,
}

impl Pointer {
    pub fn move_to(&mut self, at: Vector, zoom: f64, project: &Project) {
        self.at = at;
        self.dragged = self.press.as_ref().is_some_and(|(from, _)| {
            self.dragged || (at - *from).length() * zoom >= MAX_CLICK_PIXELS
        });
        if self.dragged
            && self.grabbed.is_none()
            && let Some((_, Some(pressed))) = &self.press
        {
            self.grabbed = project.objects.get(pressed).cloned();
        }
    }
}

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub project: &'a Project,
    pub scene: &'a Scene,
    pub selection: &'a BTreeSet<Id>,
    pub zoom: f64,
    /// 1 or -1 for each axis of a stamp.
    pub flip: Vector,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Intent {
    Nothing,
    /// A stroke would start here.
    Start(Spot),
    Select(BTreeSet<Id>, Option<Rect>),
    Draw(Vec<Vec<Spot>>),
    Shift(BTreeSet<Id>, Vector),
    Slide(Object),
    Place(usize, Length, ObjectKind),
    Platform(usize, std::ops::Range<Length>, Side),
    ToggleBufferStop(Id),
    Split(usize, Length),
    Paste(Arc<Project>, Vector),
}

impl Context<'_> {
    pub fn intent(&self, tool: &Tool, pointer: &Pointer) -> Intent {
        let place = |kind: &dyn Fn(Direction) -> ObjectKind| {
            let (track, offset, side) = self.place_near(pointer.at)?;
            Some(Intent::Place(
                track,
                self.whole_metres(track, offset),
                kind(side.pick(Direction::Backward, Direction::Forward)),
            ))
        };
        let intent = match (tool, &pointer.press) {
            (Tool::Select, None) => None,
            (Tool::Select, Some((from, hit))) => self.select(pointer, *from, hit.as_ref()),
            (Tool::Track, Some((from, _))) if self.snap(*from) != self.snap(pointer.at) => {
                Some(Intent::Draw(vec![
                    self.project.stroke(self.snap(*from), self.snap(pointer.at)),
                ]))
            }
            (Tool::Track, _) => Some(Intent::Start(self.snap(pointer.at))),
            (Tool::Signal(kind), _) => place(&|direction| ObjectKind::signal(*kind, direction)),
            (Tool::Detector, _) => place(&|_| ObjectKind::Detector),
            (Tool::BaliseGroup, _) => {
                place(&|direction| ObjectKind::balise_group(Some(direction), Some(2)))
            }
            (Tool::Derailer, _) => self.derailer(pointer.at),
            (Tool::BufferStop, _) => {
                let is_end = |id: &Id| {
                    self.project.nodes.get(id).is_some_and(|node| node.kind.ports().len() == 1)
                };
                self.node_near(pointer.at, 2.0 * f64::from(GRID), is_end)
                    .map(|(id, _)| Intent::ToggleBufferStop(id.clone()))
            }
            (Tool::Platform, _) => self.platform(pointer),
            (Tool::Split, _) => self
                .place_near(pointer.at)
                .map(|(track, offset, _)| Intent::Split(track, self.whole_metres(track, offset))),
            (Tool::Stamp(stamp), _) => {
                Some(Intent::Draw(stamp.strokes(self.snap(pointer.at), self.flip)))
            }
            (Tool::Paste(part), _) => {
                let handle = part.schematic.nodes.values().min().copied().unwrap_or_default();
                Some(Intent::Paste(
                    part.clone(),
                    Vector::from(self.snap(pointer.at)) - handle.into(),
                ))
            }
        };
        intent.unwrap_or(Intent::Nothing)
    }

    /// The track that a tool at this point means, with the offset on it and the side.
    fn place_near(&self, at: Vector) -> Option<(usize, Length, Side)> {
        self.scene.place_near(self.project, at, (1.6 * f64::from(GRID)).max(20.0 / self.zoom))
    }

    /// A platform as long as the drag, or else reaching 100 m to either side of the pointer.
    fn platform(&self, pointer: &Pointer) -> Option<Intent> {
        let pressed = pointer.press.as_ref().map_or(pointer.at, |press| press.0);
        let (number, offset, side) = self.place_near(pressed)?;
        let (track, reach) = (&self.project.tracks[number], Length::from_whole_metres(100));
        let ends = match self.project.schematic.line(track).filter(|_| pointer.dragged) {
            Some(line) => [offset, line.offset_at(line.nearest(pointer.at).0, track.length)],
            None => [offset - reach, offset + reach],
        };
        let [from, to] = ends.map(|end| self.whole_metres(number, end));
        Some(Intent::Platform(number, from.min(to)..from.max(to), side))
    }

    fn select(&self, pointer: &Pointer, from: Vector, hit: Option<&Id>) -> Option<Intent> {
        let kept = if pointer.shift { self.selection.clone() } else { BTreeSet::new() };
        let Some(hit) = hit.filter(|_| pointer.dragged) else {
            let area = Rect::around([from, pointer.at]).filter(|_| pointer.dragged);
            return Some(Intent::Select(
                match area {
                    Some(area) => &kept | &self.scene.within(self.project, area),
                    None => &kept ^ &hit.cloned().into_iter().collect(),
                },
                area,
            ));
        };
        let moved = if self.selection.contains(hit) {
            self.selection.clone()
        } else {
            BTreeSet::from([hit.clone()])
        };
        match &pointer.grabbed {
            Some(object) if !moved.contains(&object.track) => self.slide(object, pointer.at - from),
            _ => Some(Intent::Shift(moved, (pointer.at - from).on_grid().into())),
        }
    }

    /// A derailer that throws vehicles to the clicked side, and acts on those that could foul a
    /// running line.
    fn derailer(&self, at: Vector) -> Option<Intent> {
        let (number, offset, side) = self.place_near(at)?;
        let offset = self.whole_metres(number, offset);
        let direction = toward_running_line(self.project, &self.project.tracks[number], offset)
            .map_or(side.pick(Direction::Backward, Direction::Forward), |(direction, _)| direction);
        Some(Intent::Place(number, offset, ObjectKind::derailer(Some(direction), Some(side))))
    }

    /// Moves an object as far as the pointer went, wherever on its symbol or name it was taken. It
    /// may pass to another track, and keeps the way that it faces on the drawing.
    fn slide(&self, object: &Object, by: Vector) -> Option<Intent> {
        let track = self.project.tracks.get(&object.track)?;
        let line = self.project.schematic.line(track)?;
        let start = line.distance_to(object.offset, track.length);
        let (place, heading) = line.at(start);
        let target = place + by;
        let (along, gap) = line.nearest(target);

        // Past the end of its track, the next one takes over at once.
        let overshoot = (target - line.at(along).0).dot(line.at(along).1);
        let is_past_end = (along < 1e-6 || along > line.length() - 1e-6) && overshoot.abs() > 1e-6;
        let margin = if is_past_end { 0.0 } else { TRACK_CHANGE_PIXELS / self.zoom };
        let reach = (gap - margin).min(3.0 * f64::from(GRID));
        let nearer = (reach > 0.0).then(|| self.scene.place_near(self.project, target, reach));

        let mut moved = object.clone();
        match nearer.flatten().filter(|&(number, ..)| self.project.tracks[number].id != track.id) {
            Some((number, offset, _)) => {
                let other = &self.project.tracks[number];
                let other_line = self.project.schematic.line(other)?;
                (moved.track, moved.offset) = (other.id.clone(), self.whole_metres(number, offset));
                if heading.dot(other_line.at(other_line.nearest(target).0).1) < 0.0 {
                    moved.kind = moved.kind.reversed();
                    moved.sections = moved.sections.reversed();
                }
            }
            None => {
                // Whole metres are added, so that a surveyed offset keeps its decimals.
                let run = line.offset_at(along, track.length) - line.offset_at(start, track.length);
                let run = Length::from_whole_metres(run.metres().round() as i32);
                if run != Length::ZERO {
                    let from = object.offset.min(track.length).max(Length::ZERO);
                    moved.offset = (from + run).min(track.length).max(Length::ZERO);
                }
            }
        }
        Some(Intent::Slide(moved))
    }

    fn whole_metres(&self, track: usize, offset: Length) -> Length {
        Length::from_whole_metres(offset.metres().round() as i32)
            .min(self.project.tracks[track].length)
            .max(Length::ZERO)
    }

    fn node_near(
        &self,
        at: Vector,
        reach: f64,
        accept: impl Fn(&Id) -> bool,
    ) -> Option<(&Id, Spot)> {
        let gaps = self
            .project
            .schematic
            .nodes
            .iter()
            .map(|(id, &spot)| (id, spot, (Vector::from(spot) - at).length()));
        let near = gaps.filter(|&(id, _, gap)| gap <= reach && accept(id));
        near.min_by(|a, b| a.2.total_cmp(&b.2)).map(|(id, spot, _)| (id, spot))
    }

    /// Snaps a point to a node, or else to the grid. An imported track that lies off the grid is
    /// met where it is.
    fn snap(&self, at: Vector) -> Spot {
        let (reach, on_grid) = (0.45 * f64::from(GRID), at.on_grid());
        let on_track = || {
            let (track, ..) = self.scene.place_near(self.project, at, reach)?;
            let line = self.project.schematic.line(&self.project.tracks[track])?;
            let along = line.nearest(on_grid.into()).0;
            // Along a diagonal, the nearest point may lie between two of the grid's.
            let mut steps = [0.0, -1.0, 1.0]
                .map(|way| line.at(along + way * 0.7 * f64::from(GRID)).0.on_grid());
            steps.sort_by(|&a, &b| {
                (Vector::from(a) - at).length().total_cmp(&(Vector::from(b) - at).length())
            });
            Some(
                steps
                    .into_iter()
                    .find(|&spot| line.touches(spot.into()))
                    .unwrap_or(line.at(along).0.rounded()),
            )
        };
        self.node_near(at, reach, |_| true)
            .map(|(_, spot)| spot)
            .or_else(on_track)
            .unwrap_or(on_grid)
    }
}

impl Intent {
    pub fn show(&self, project: &Project, overlay: &mut Overlay<'_>) {
        match self {
            Self::Nothing | Self::Slide(_) => {}
            Self::Start(spot) => overlay.ring("ghost solid", (*spot).into(), 4.0),
            Self::Select(ids, area) => {
                overlay.elements("hovered", ids);
                if let Some(area) = area {
                    overlay.rectangle(*area);
                }
            }
            Self::Draw(paths) => overlay.paths(paths),
            Self::Shift(ids, by) => {
                overlay.paths(project.shifted_paths(ids, *by).iter().map(|(_, path)| path))
            }
            Self::Place(track, offset, kind) => overlay.object(*track, *offset, kind),
            Self::Split(track, offset) => overlay.object(*track, *offset, &ObjectKind::Detector),
            Self::Platform(track, span, _) => {
                overlay.stretches("hovered halo", [(*track, span.start, span.end)])
            }
            Self::ToggleBufferStop(node) => overlay.elements("hovered", [node]),
            Self::Paste(part, by) => {
                let tracks = part.tracks.iter().map(|track| track.id.clone()).collect();
                overlay.paths(part.shifted_paths(&tracks, *by).iter().map(|(_, path)| path));
            }
        }
    }

    /// Makes the change. Returns the new selection, or `None` if the selection stays.
    pub fn carry_out(self, change: &mut Change<'_>) -> Option<BTreeSet<Id>> {
        let track = |change: &Change<'_>, number: usize| change.project().tracks[number].id.clone();
        let only = |id| Some(BTreeSet::from([id]));
        match self {
            Self::Nothing | Self::Start(_) => None,
            Self::Select(ids, _) => Some(ids),
            Self::Draw(paths) => {
                for path in &paths {
                    change.draw(path);
                }
                Some(BTreeSet::new())
            }
            Self::Shift(ids, by) => {
                moving::shift(change, &ids, by);
                Some(ids)
            }
            Self::Slide(object) => {
                change.replace(object.clone());
                only(object.id)
            }
            Self::Place(number, offset, kind) => {
                let id = change.add_object(&track(change, number), offset, kind);
                if let ObjectKind::Derailer(_) = kind {
                    tell_of_derailer(change, &id, number, offset);
                }
                only(id)
            }
            Self::Platform(_, span, _) if span.is_empty() => None,
            Self::Platform(number, span, side) => only(change.set_range(
                &track(change, number),
                span,
                RangeKind::Platform(Platform::on(Some(side))),
            )),
            Self::ToggleBufferStop(id) => {
                let mut node = change.project().nodes.get(&id)?.clone();
                node.kind = if node.kind == NodeKind::OpenEnd {
                    NodeKind::BufferStop
                } else {
                    NodeKind::OpenEnd
                };
                change.replace(node);
                only(id)
            }
            Self::Split(number, offset) => only(change.split(&track(change, number), offset)?),
            Self::Paste(part, by) => Some(clipboard::paste(change, &part, by)),
        }
    }
}

/// The click gives a derailer's side only, so the engineer is told which way it acts.
fn tell_of_derailer(change: &mut Change<'_>, id: &Id, track: usize, offset: Length) {
    let project = change.project();
    change.remark(match toward_running_line(project, &project.tracks[track], offset) {
        Some((_, node)) => format!("{id} derails vehicles that run toward {}.", node.label()),
        None => format!("The layout does not show which way {id} must act. Check its direction."),
    });
}

/// Moves the selection one step by key: nodes and tracks by a cell, loose objects by 10 m.
pub fn nudge(change: &mut Change<'_>, ids: &BTreeSet<Id>, way: Vector) {
    moving::nudge(change, ids, way);
    for id in ids {
        let project = change.project();
        let Some(mut object) =
            project.objects.get(id).filter(|object| !ids.contains(&object.track)).cloned()
        else {
            continue;
        };
        let Some((track, line)) = project
            .tracks
            .get(&object.track)
            .and_then(|track| Some((track, project.schematic.line(track)?)))
        else {
            continue;
        };
        let along = line.at(line.distance_to(object.offset, track.length)).1.dot(way);
        let step = Length::from_whole_metres(10).scaled(along.round());
        if step != Length::ZERO {
            object.offset = (object.offset + step).min(track.length).max(Length::ZERO);
            change.replace(object);
        }
    }
}
