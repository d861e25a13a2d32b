//! Every tool and command, with its key. The keyboard, the buttons and the shortcut sheet all read
//! these tables.

mod focus;

use std::collections::BTreeSet;
use std::sync::Arc;

use pointwork_drawing::Rect;
use pointwork_editor::fields::Property;
use pointwork_editor::tools::{Tool, nudge};
use pointwork_editor::{clipboard, moving};
use pointwork_frontend::widgets::{commit_focused_field, has_refused_entry};
use pointwork_layout::{
    Axis, Change, GRID, Id, Junction, NodeKind, Project, SignalKind, Stamp, Vector,
};
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, KeyboardEvent};

use crate::browser::{download, file_stem, focus, focus_is_in, with_element};
use crate::state::{App, Dialog};
pub use focus::{plan_has_keys, watch_focus};

pub struct ToolButton {
    pub key: &'static str,
    pub title: &'static str,
    pub tool: Tool,
    /// An SVG path in a square of 24.
    pub icon: &'static str,
    pub hint: &'static str,
}

const PLACING: &str =
    "Click beside a track. The side gives the direction: it stands on the driver's right.";
const STAMPING: &str = "Click to place it. Shift+H and Shift+V turn it over.";

macro_rules! tools {
    ($($key:literal $title:literal $tool:expr, $hint:expr, $icon:literal;)*) => {
        &[$(ToolButton { key: $key, title: $title, tool: $tool, icon: $icon, hint: $hint }),*]
    };
}

pub static TOOLS: &[ToolButton] = tools! {
    "V" "Select" Tool::Select, "Click or drag a box to select; drag to move. Space and drag pans.", "M6 3L18 13L12 14L9 20Z";
    "T" "Track" Tool::Track, "Drag to lay track. Points appear where it meets another.", "M2 17H22M7 17L16 8H22";
    "S" "Main signal" Tool::Signal(SignalKind::Main), PLACING, "M3 7V17M3 12H13M13 12a4 4 0 1 0 8 0a4 4 0 1 0-8 0M16 12h2";
    "W" "Distant signal" Tool::Signal(SignalKind::Distant), PLACING, "M3 7V17M3 12H13M13 7L22 12L13 17Z";
    "H" "Shunting signal" Tool::Signal(SignalKind::Shunting), PLACING, "M3 7V17M3 12H12M12 7H21V16H12ZM12 7L21 16";
    "M" "ETCS marker board" Tool::Signal(SignalKind::MarkerBoard), PLACING, "M3 7V17M3 12H10M10 6H22V18H10ZM13 15L16 9L19 15";
    "D" "Detector" Tool::Detector, "Click on a track.", "M2 12H22M12 6V18";
    "B" "Balise group" Tool::BaliseGroup, PLACING, "M2 12H8M17 12H22M8 6L17 12L8 18Z";
    "R" "Derailer" Tool::Derailer, "Click beside a track, on the side to which vehicles are thrown. It acts toward the running line.", "M2 11H22M9 5V19H17L9 11";
    "U" "Buffer stop" Tool::BufferStop, "Click a track end to close it, or to open it again.", "M2 12H16M20 5H16V19H20";
    "P" "Platform" Tool::Platform, "Drag along one side of a track.", "M2 17H22M5 7H19V13H5Z";
    "X" "Split" Tool::Split, "Click a track to cut it in two.", "M2 12H9M15 12H22M14 5L10 19";
    "1" "Crossover" Tool::Stamp(Stamp::Crossover), STAMPING, "M2 7H22M2 17H22M7 7L17 17";
    "2" "Passing loop" Tool::Stamp(Stamp::PassingLoop), STAMPING, "M1 9H23M3 9L9 16H15L21 9";
    "3" "Ladder" Tool::Stamp(Stamp::Ladder), STAMPING, "M1 5H23M3 5L17 19H23M10 12H23";
};

pub struct Command {
    pub key: &'static str,
    pub title: &'static str,
    pub run: fn(App),
}

macro_rules! commands {
    ($($name:ident = $key:literal $title:literal $run:expr;)*) => {
        $(pub const $name: Command = Command { key: $key, title: $title, run: $run };)*
        pub static COMMANDS: &[Command] = &[$($name),*];
    };
}

commands! {
    UNDO = "Ctrl+Z" "Undo" App::undo;
    REDO = "Ctrl+Y" "Redo" App::redo;
    OPEN = "Ctrl+O" "Open" |_| with_element("open-file", |input| input.click());
    SAVE = "Ctrl+S" "Save" save;
    SEARCH = "/" "Search" |app| app.panels.open_dialog(Dialog::Search);
    SHORTCUTS = "?" "Shortcuts" |app| app.panels.open_dialog(Dialog::Shortcuts);
    SELECT_ALL = "Ctrl+A" "Select all" select_all;
    DELETE = "Delete" "Delete" |app| on_selection(app, |change, ids| change.delete(ids));
    DUPLICATE = "Ctrl+D" "Duplicate" duplicate;
    MIRROR_ACROSS = "Shift+H" "Mirror ↔" |app| mirror(app, Axis::Vertical);
    MIRROR_DOWN = "Shift+V" "Mirror ↕" |app| mirror(app, Axis::Horizontal);
    JOIN = "J" "Join" |app| on_selection(app, join);
    REVERSE = "Shift+R" "Reverse" |app| on_each_selected(app, |change, id| change.reverse(id));
    SWAP_SIDES = "Shift+L" "Swap left and right" |app| on_each_selected(app, |change, id| change.swap_sides(id));
    NEXT_JUNCTION = "K" "Crossing or slip" next_junction;
    MOVE_CURVE = "Shift+K" "Move the curve" |app| on_each_selected(app, |change, id| change.swap_ends(id));
    INSPECT = "I" "Go to the inspector" |_| with_element("inspector", focus_first_field);
    FIT = "F" "Fit all" |app| app.plan.fit_all();
    FIT_SELECTION = "Shift+F" "Fit the selection" fit_selection;
    ZOOM_IN = "+" "Zoom in" |app| app.plan.viewport().zoom_at_centre(1.25);
    ZOOM_OUT = "-" "Zoom out" |app| app.plan.viewport().zoom_at_centre(0.8);
    GRAPH = "G" "Graph view" |app| app.plan.toggle_graph();
    MAP = "Shift+G" "Map" |app| app.map.toggle();
    CUT_OUT = "Shift+X" "Cut out" cut_out;
    REFERENCE_POINTS = "Shift+P" "Add blades and frog" |app| on_each_selected(app, |change, id| change.place_reference_points(id));
    CANCEL = "Escape" "Cancel, or go to the plan" cancel;
}

/// The commands that work in the lab, whose plan is not edited and has no selection.
const IN_LAB: [Command; 8] = [UNDO, REDO, OPEN, SAVE, SHORTCUTS, FIT, ZOOM_IN, ZOOM_OUT];

/// Keys that are not in the tables above.
pub const OTHER_KEYS: [(&str, &str); 6] = [
    ("Ctrl+C, X, V", "Copy, cut, paste"),
    ("Arrows", "Move the selection, or else the cursor"),
    ("Shift+Arrows", "Always move the selection"),
    ("Ctrl+Arrows", "Move the cursor four cells"),
    ("Enter", "Click at the cursor; twice for a stroke"),
    ("Space+Drag", "Pan; so does the middle or right button"),
];

pub fn on_key(app: App, event: &KeyboardEvent) {
    let (key, control) = (event.key(), event.ctrl_key() || event.meta_key());
    if event.default_prevented() || event.alt_key() || focus_is_in("dialog") {
        return;
    }
    let is_letter = key.len() == 1 && key.bytes().all(|byte| byte.is_ascii_alphabetic());
    let name = if is_letter { key.to_uppercase() } else { key.clone() };
    let shift = if is_letter && event.shift_key() { "Shift+" } else { "" };
    let chord = format!("{}{shift}{name}", if control { "Ctrl+" } else { "" });
    let chord = match chord.as_str() {
        "Ctrl+Shift+Z" => REDO.key,
        "Backspace" => DELETE.key,
        "=" => ZOOM_IN.key,
        other => other,
    };
    if !focus::lets_through(chord) {
        return;
    }
    if chord == SAVE.key || chord == OPEN.key {
        commit_focused_field();
    }
    if chord == SAVE.key && has_refused_entry(".of-project:focus-within") {
        event.prevent_default();
        return app.notices.fail(
            "Nothing was saved, since this field's value is refused. Correct it, or press Escape.",
        );
    }

    if app.lab.is_shown() && chord == CANCEL.key {
        app.lab.choose(None);
    } else if app.lab.is_shown() && IN_LAB.iter().all(|command| command.key != chord) {
        return;
    } else if let Some(button) = TOOLS.iter().find(|button| button.key == chord) {
        app.use_tool(button.tool.clone());
        focus("plan");
    } else if let Some(command) = COMMANDS.iter().find(|command| command.key == chord) {
        (command.run)(app);
    } else if focus_is_in("#map") || !steer(app, &key, control, event.shift_key()) {
        return;
    }
    event.prevent_default();
}

/// The arrow keys and Enter stand in for the mouse. Returns whether the key was one of them.
fn steer(app: App, key: &str, far: bool, shift: bool) -> bool {
    let centre = app.plan.viewport().visible().area.centre();
    let cursor = Vector::from(app.gesture.pointer().map_or(centre, |pointer| pointer.at).on_grid());
    let way = match key {
        "ArrowLeft" => Vector::new(-1.0, 0.0),
        "ArrowRight" => Vector::new(1.0, 0.0),
        "ArrowUp" => Vector::new(0.0, -1.0),
        "ArrowDown" => Vector::new(0.0, 1.0),
        "Enter" => {
            let is_pressed = app.gesture.is_pressed();
            if !is_pressed {
                app.press(cursor, shift);
            }
            if is_pressed || !app.gesture.tool().is_dragged() {
                app.release();
            }
            return true;
        }
        _ => return false,
    };
    let is_selecting =
        *app.gesture.tool() == Tool::Select && !app.gesture.is_steered_by_keys() && !far;
    if !app.selection.is_empty() && (shift || is_selecting) {
        on_selection(app, |change, ids| nudge(change, ids, way));
    } else {
        let to = cursor + way * f64::from(if far { 4 * GRID } else { GRID });
        app.gesture.steer_by_keys();
        app.move_pointer(to);
        app.plan.viewport().reveal(Rect { min: to, max: to });
    }
    true
}

/// Whether copying and pasting act on the plan. They never do in the lab.
fn clipboard_is_for_plan(app: App) -> bool {
    plan_has_keys() && !app.lab.is_shown()
}

pub fn on_copy(app: App, event: &ClipboardEvent, cut: bool) {
    if !clipboard_is_for_plan(app) || app.selection.is_empty() {
        return;
    }
    if let Some((part, clipboard)) = selected_part(app).zip(event.clipboard_data()) {
        event.prevent_default();
        if clipboard.set_data("text/plain", &part.to_json()).is_ok() && cut {
            on_selection(app, clipboard::cut);
        }
    }
}

pub fn on_paste(app: App, event: &ClipboardEvent) {
    if !clipboard_is_for_plan(app) {
        return;
    }
    let text = event.clipboard_data().and_then(|clipboard| clipboard.get_data("text/plain").ok());
    match Project::from_json(&text.unwrap_or_default()) {
        Ok(mut part) => {
            part.complete_drawing();
            app.use_tool(Tool::Paste(Arc::new(part)));
            focus("plan");
        }
        Err(_) => app.notices.remark("The clipboard holds no track. Cells from a spreadsheet go into a table under Elements."),
    }
}

fn selected_part(app: App) -> Option<Project> {
    let part = Some(app.with_project(|project| project.clip(&app.selection.ids())))
        .filter(|part| !part.tracks.is_empty());
    if part.is_none() {
        app.notices.remark("Select some track to copy. Whatever stands on it comes along.");
    }
    part
}

fn on_selection(app: App, work: impl FnOnce(&mut Change<'_>, &BTreeSet<Id>)) {
    app.end_drag();
    let ids = app.selection.to_set_untracked();
    app.change(|change| work(change, &ids));
}

fn on_each_selected(app: App, work: impl Fn(&mut Change<'_>, &Id)) {
    on_selection(app, |change, ids| {
        for id in ids {
            work(change, id);
        }
    });
}

fn save(app: App) {
    app.with_project(|project| {
        download(&format!("{}.json", file_stem(&project.name)), project.to_json().as_bytes())
    });
    if has_refused_entry(".of-project") {
        app.notices.fail("The file was saved without the value that is marked as refused.");
    } else if focus_is_in("#stretch input") {
        app.notices
            .remark("The file was saved. A value typed in the profile is in it only after Apply.");
    }
}

fn select_all(app: App) {
    let all = app.with_project(|project| {
        let (nodes, tracks) = (
            project.nodes.iter().map(|node| &node.id),
            project.tracks.iter().map(|track| &track.id),
        );
        nodes
            .chain(tracks)
            .chain(project.objects.iter().map(|object| &object.id))
            .cloned()
            .collect()
    });
    app.selection.select(all);
}

/// Copies the selected tracks to a place below the whole drawing.
fn duplicate(app: App) {
    let Some(part) = selected_part(app) else { return };
    let (Some(selected), Some(all)) = (selection_bounds(app), app.project.scene().bounds()) else {
        return;
    };
    let by = Vector::new(0.0, all.max.y - selected.min.y + 4.0 * f64::from(GRID)).on_grid();
    app.selection.select(app.change(|change| clipboard::paste(change, &part, by.into())));
    app.plan
        .viewport()
        .reveal(Rect { min: selected.min + by.into(), max: selected.max + by.into() });
}

fn mirror(app: App, axis: Axis) {
    if matches!(*app.gesture.tool(), Tool::Stamp(_)) {
        app.gesture.mirror_stamp(axis);
    } else {
        on_selection(app, |change, ids| moving::mirror(change, ids, axis));
    }
}

/// Joins at each selected connection, and wherever two selected tracks meet at one.
fn join(change: &mut Change<'_>, ids: &BTreeSet<Id>) {
    let project = change.project();
    let connections = project
        .nodes
        .iter()
        .filter(|node| node.kind == NodeKind::Connection)
        .map(|node| node.id.clone());
    let is_chosen = |node: &Id| {
        ids.contains(node) || project.tracks_at(node).all(|(track, _)| ids.contains(&track.id))
    };
    for node in Vec::from_iter(connections.filter(is_chosen)) {
        change.join(&node);
    }
}

fn next_junction(app: App) {
    let next = |id: &Id| match app.with_project(|project| Some(project.nodes.get(id)?.kind)) {
        Some(NodeKind::Crossing) => Junction::SingleSlip,
        Some(NodeKind::SingleSlip(_)) => Junction::DoubleSlip,
        _ => Junction::Crossing,
    };
    let junctions = Vec::from_iter(app.selection.ids().iter().map(|id| (id.clone(), next(id))));
    let _ = app.choose_for_selection(Property::Junction, &|change| {
        for (id, junction) in &junctions {
            change.set_junction(id, *junction);
        }
        Ok(())
    });
}

fn selection_bounds(app: App) -> Option<Rect> {
    app.with_project(|project| app.project.scene().bounds_of(project, &*app.selection.ids()))
}

fn fit_selection(app: App) {
    if let Some(area) = selection_bounds(app) {
        app.plan.viewport().fit(Some(area));
    }
}

fn focus_first_field(panel: web_sys::HtmlElement) {
    if let Ok(Some(field)) = panel.query_selector("input, select") {
        let _ = field.unchecked_into::<web_sys::HtmlElement>().focus();
    }
}

/// Handles Escape, which steps back one level at a time: focus, gesture, tool, selection, route.
fn cancel(app: App) {
    if !plan_has_keys() {
        focus("plan");
    } else if app.gesture.is_pressed() {
        app.abandon_gesture();
    } else if *app.gesture.tool() != Tool::Select {
        app.use_tool(Tool::Select);
    } else if !app.selection.is_empty() {
        app.selection.clear();
    } else {
        app.route.choose_none();
        app.notices.dismiss();
    }
}

/// Opens the selected tracks as a new project. The old one stays under Projects.
fn cut_out(app: App) {
    let mut part = app.with_project(|project| project.cut_out(&app.selection.ids()));
    part.name += ", in part";
    if part.tracks.is_empty() {
        app.notices.fail("Select the tracks to cut out first.");
    } else if app.open(part, None) {
        app.store.note_edit();
    }
}
