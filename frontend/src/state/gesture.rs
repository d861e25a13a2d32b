//! The tool in hand, from a press to its release.

use std::ops::Deref;

use leptos::prelude::*;
use pointwork_editor::tools::{Context, Intent, Pointer, Tool};
use pointwork_layout::{Axis, Id, Vector};

use super::App;

#[derive(Clone, Copy)]
pub struct Gesture {
    tool: RwSignal<Tool>,
    pointer: RwSignal<Option<Pointer>>,
    is_steered_by_keys: RwSignal<bool>,
    /// The factor, 1 or -1, by which a stamp is scaled in each direction.
    stamp_flip: RwSignal<Vector>,
}

impl Gesture {
    pub(super) fn new() -> Self {
        Self {
            tool: RwSignal::new(Tool::Select),
            pointer: RwSignal::default(),
            is_steered_by_keys: RwSignal::default(),
            stamp_flip: RwSignal::new(Vector::new(1.0, 1.0)),
        }
    }

    pub fn tool(self) -> impl Deref<Target = Tool> {
        self.tool.read()
    }

    /// The pointer, while it is on the plan.
    pub fn pointer(self) -> Option<Pointer> {
        self.pointer.get()
    }

    pub fn is_pressed(self) -> bool {
        self.pointer().is_some_and(|pointer| pointer.press.is_some())
    }

    /// Whether the pointer was last moved by the arrow keys.
    pub fn is_steered_by_keys(self) -> bool {
        self.is_steered_by_keys.get()
    }

    pub fn steer_by_keys(self) {
        self.is_steered_by_keys.set(true);
    }

    pub fn stop_steering_by_keys(self) {
        self.is_steered_by_keys.set(false);
    }

    pub fn mirror_stamp(self, axis: Axis) {
        self.stamp_flip.update(|flip| match axis {
            Axis::Vertical => flip.x *= -1.0,
            Axis::Horizontal => flip.y *= -1.0,
        });
    }

    /// Forgets a pointer that has left the plan, unless it is pressed.
    pub fn leave_plan(self) {
        self.pointer.update(|pointer| drop(pointer.take_if(|pointer| pointer.press.is_none())));
    }
}

impl App {
    pub fn use_tool(self, tool: Tool) {
        self.abandon_gesture();
        self.gesture.tool.set(tool);
    }

    pub fn abandon_gesture(self) {
        self.cancel_try_out();
        self.gesture.pointer.update(|pointer| {
            *pointer = pointer.take().map(|old| Pointer { at: old.at, ..Pointer::default() })
        });
    }

    /// Ends any drag of an object. A drag that went on after an edit would put its object back as
    /// it was before that edit.
    pub fn end_drag(self) {
        let pointer = self.gesture.pointer;
        if pointer.read_untracked().as_ref().is_some_and(|pointer| pointer.grabbed.is_some()) {
            self.abandon_gesture();
        }
    }

    /// What releasing the pointer now would do.
    pub fn intent(self) -> Intent {
        let Some(pointer) = self.gesture.pointer() else { return Intent::Nothing };
        let (document, scene, selection) =
            (self.project.document(), self.project.scene(), self.selection.ids());
        let (zoom, flip) = (self.plan.viewport().zoom_untracked(), self.gesture.stamp_flip.get());
        Context { project: document.project(), scene: &scene, selection: &selection, zoom, flip }
            .intent(&self.gesture.tool(), &pointer)
    }

    pub fn element_at(self, point: Vector) -> Option<Id> {
        self.with_project(|project| self.project.scene().pick(project, &self.plan.frame(), point))
    }

    pub fn press(self, at: Vector, shift: bool) {
        self.gesture.pointer.set(Some(Pointer {
            at,
            press: Some((at, self.element_at(at))),
            shift,
            ..Pointer::default()
        }));
    }

    pub fn move_pointer(self, to: Vector) {
        let Gesture { tool, pointer, .. } = self.gesture;
        let zoom = self.plan.viewport().zoom_untracked();
        self.with_project(|project| {
            pointer.update(|pointer| pointer.get_or_insert_default().move_to(to, zoom, project))
        });
        // An object moves for real while it is dragged, so that tables and curves follow.
        if *tool.read_untracked() == Tool::Select
            && let slide @ Intent::Slide(_) = self.intent()
        {
            self.try_out(|change| Ok::<_, ()>(slide.carry_out(change)));
        }
    }

    pub fn release(self) {
        let Gesture { tool, pointer, .. } = self.gesture;
        if pointer.read_untracked().as_ref().is_none_or(|pointer| pointer.press.is_none()) {
            return;
        }
        let intent = self.intent();
        if let Some(ids) = self.change(|change| intent.carry_out(change)) {
            self.selection.select(ids);
        }
        self.abandon_gesture();
        if matches!(*tool.read_untracked(), Tool::Paste(_)) {
            self.use_tool(Tool::Select);
        }
    }
}
