//! The tool in hand, from a press to its release.

use leptos::prelude::*;
use pointwork_editor::document::Document;
use pointwork_editor::tools::{Context, Intent, Pointer, Tool};
use pointwork_layout::{Id, Vector};

use super::App;

impl App {
    pub fn use_tool(self, tool: Tool) {
        self.abandon_gesture();
        self.tool.set(tool);
    }

    pub fn abandon_gesture(self) {
        self.in_document(Document::cancel);
        self.pointer.update(|pointer| {
            *pointer = pointer.take().map(|old| Pointer { at: old.at, ..Pointer::default() })
        });
    }

    /// What releasing the pointer now would do.
    pub fn intent(self) -> Intent {
        let Some(pointer) = self.pointer.get() else { return Intent::Nothing };
        let (document, scene, selection) =
            (self.document.read(), self.scene.read(), self.selection.read());
        let (zoom, flip) = (self.viewport.zoom_untracked(), self.stamp_flip.get());
        Context { project: document.project(), scene: &scene, selection: &selection, zoom, flip }
            .intent(&self.tool.read(), &pointer)
    }

    pub fn element_at(self, point: Vector) -> Option<Id> {
        self.with_project(|project| self.scene.read().pick(project, &self.frame.read(), point))
    }

    pub fn press(self, at: Vector, shift: bool) {
        self.pointer.set(Some(Pointer {
            at,
            press: Some((at, self.element_at(at))),
            shift,
            ..Pointer::default()
        }));
    }

    pub fn move_pointer(self, to: Vector) {
        let zoom = self.viewport.zoom_untracked();
        self.with_project(|project| {
            self.pointer
                .update(|pointer| pointer.get_or_insert_default().move_to(to, zoom, project))
        });
        // An object moves for real while it is dragged, so that tables and curves follow.
        if *self.tool.read_untracked() == Tool::Select
            && let slide @ Intent::Slide(_) = self.intent()
        {
            let _ = self.in_document(|document| {
                document.try_out(|change| Ok::<_, ()>(slide.carry_out(change)))
            });
        }
    }

    pub fn release(self) {
        if self.pointer.read_untracked().as_ref().is_none_or(|pointer| pointer.press.is_none()) {
            return;
        }
        let intent = self.intent();
        if let Some(ids) = self.change(|change| intent.carry_out(change)) {
            self.select(ids);
        }
        self.abandon_gesture();
        if matches!(*self.tool.read_untracked(), Tool::Paste(_)) {
            self.use_tool(Tool::Select);
        }
    }
}
