//! The properties of the selection, or of the project if nothing is selected.

use leptos::prelude::*;
use pointwork_editor::entry::{self, optional};
use pointwork_editor::fields::{self, Field, Property};
use pointwork_editor::resize::resize;
use pointwork_layout::{Change, Edit, Element, End, Id, Identified, NodeKind, Project};

use super::command_button;
use super::map::forms;
use super::widgets::{Control, button, entry, entry_with, fact, page_entry};
use crate::commands::{self, Command};
use crate::state::{App, Tab, app};

#[component]
pub fn Inspector() -> impl IntoView {
    let app = app();
    let is_empty = Memo::new(move |_| app.selection.is_empty());
    view! {
        <aside id="inspector" aria-label="Inspector">
            {move || if is_empty.get() { project_view(app) } else { selection_view(app) }}
        </aside>
    }
}

fn project_view(app: App) -> AnyView {
    let compiling = app.compiling;
    let line_speed = move |text: &str| {
        optional(text, entry::speed)
            .map(|speed| app.edit_settings(|settings| settings.line_speed = speed))
    };
    let rename = move |text: &str| {
        app.apply(Edit::Name(text.trim().into()));
        Ok(())
    };
    let speed_text = |project: &Project| {
        project.settings.line_speed.map(|speed| format!("{speed:#}")).unwrap_or_default()
    };
    view! {
        <h2>"Project"</h2>
        {entry("Name", "", &[], move || app.with_project(|project| project.name.clone()), rename)}
        {entry("Line speed", "km/h", &[], move || app.with_project(speed_text), line_speed)}
        {fact("Track", move || format!("{} km", pointwork_drawing::kilometres(compiling.results().length)))}
        {fact("Points", move || compiling.results().points.to_string())}
        {fact("Main signals", move || compiling.results().main_signals.to_string())}
        {fact("Routes", move || compiling.results().routes.len().to_string())}
        <div class="actions">
            {button("Redraw automatically", move || {
                app.change(|change| change.redraw());
                app.plan.fit_all();
            })}
        </div>
        {move || app.map.is_shown().then(|| forms::project_form(app))}
        <p class="quiet">"Select something on the plan to see its properties. Pointwork is not certified for safety use."</p>
    }
    .into_any()
}

fn selection_view(app: App) -> AnyView {
    let elements = Memo::new(move |_| {
        app.with_project(|project| {
            Vec::from_iter(app.selection.ids().iter().filter_map(|id| project.element(id)))
        })
    });
    // The form is built anew only for another selection, so that its fields keep the focus.
    let form = Memo::new(move |_| {
        let elements = elements.read();
        let category = elements
            .first()
            .map(Element::category)
            .filter(|&first| elements.iter().all(|element| element.category() == first));
        (app.selection.to_set(), category)
    });
    let is_common = move |field: &Field| {
        let elements = elements.read();
        (elements.len() == 1 || (field.is_editable() && field.property != Property::Name))
            && app.with_project(|project| {
                elements.iter().all(|element| field.value(project, element).is_some())
            })
    };
    let turnout_types = Memo::new(move |_| {
        app.with_project(|project| fields::turnout_type_choices(project, &elements.read()))
    });
    let field_view = move |field: &'static Field| {
        let common = move |text: &dyn Fn(&Project, &Element) -> String| {
            let (elements, document) = (elements.read(), app.project.document());
            let mut texts = elements.iter().map(|element| text(document.project(), element));
            texts.next().filter(|first| texts.all(|other| other == *first)).unwrap_or_default()
        };
        let value =
            move || common(&|project, element| field.value(project, element).unwrap_or_default());
        let enter = move |text: &str| {
            let ids = app.selection.to_set_untracked();
            let work = |change: &mut Change<'_>| {
                ids.iter().try_for_each(|id| field.enter(change, id, text))
            };
            if field.choices.is_empty() {
                app.try_change(work)
            } else {
                app.choose_for_selection(field.property, &work)
            }
        };
        let control = match field.property {
            Property::Length => return length_fields(app, field, value),
            _ if !field.is_editable() => return fact(field.title, value),
            Property::TurnoutType => Control::List(turnout_types.get()),
            _ if field.choices.is_empty() => Control::Text(Box::new(move || {
                common(&|project, element| field.placeholder(project, element))
            })),
            _ => Control::of(field.choices),
        };
        entry_with(field.title, field.unit, control, value, enter)
    };
    let field_if_common = move |field: &'static Field| {
        let is_shown = Memo::new(move |_| is_common(field));
        move || is_shown.get().then(|| field_view(field))
    };
    // While the map is on show and tracks are selected: the track, if it is only one.
    let aligned = Memo::new(move |_| {
        let elements = elements.read();
        let has_tracks = app.map.is_shown()
            && elements.iter().any(|element| matches!(element, Element::Track(_)));
        has_tracks.then(|| if let [only] = &elements[..] { Some(only.id().clone()) } else { None })
    });
    let heading = move || match &elements.read()[..] {
        [only] => only.noun().to_owned(),
        all => format!("{} elements", all.len()),
    };
    view! {
        <h2>{heading}</h2>
        {move || form.get().1.map_or(&[][..], fields::of).iter().map(field_if_common).collect_view()}
        <div class="actions">{move || commands_for(&elements.read()).into_iter().map(command_button).collect_view()}</div>
        {move || aligned.get().map(|only| view! {
            {only.map(|track| forms::track_form(app, track))}
            {forms::operations(app, move || app.selection.to_set())}
        })}
        {move || if let [Element::Track(track)] = &elements.read()[..] { Some(track_contents(app, &track.id)) } else { None }}
    }
    .into_any()
}

/// A track's length, and which of its ends stays when that changes.
fn length_fields(
    app: App,
    field: &'static Field,
    length: impl Fn() -> String + Send + Sync + 'static,
) -> AnyView {
    let fixed = RwSignal::new(End::Start);
    let choose = move |text: &str| {
        fixed.set(if text == "start" { End::Start } else { End::End });
        Ok(())
    };
    let enter = move |text: &str| {
        let (ids, length) = (app.selection.to_set_untracked(), entry::length(text)?);
        app.change(|change| {
            for id in &ids {
                resize(change, id, length, fixed.get());
            }
        });
        Ok(())
    };
    view! {
        {page_entry("Fixed at", "", &["start", "end"], move || fixed.get().pick("start", "end").into(), choose)}
        {entry(field.title, field.unit, &[], length, enter)}
    }
    .into_any()
}

fn commands_for(elements: &[Element]) -> Vec<&'static Command> {
    let tracks = elements.iter().filter(|element| matches!(element, Element::Track(_))).count();
    let node = if let [Element::Node(node)] = elements { Some(node.kind) } else { None };
    let offered = [
        (&commands::JOIN, tracks > 1 || node == Some(NodeKind::Connection)),
        (
            &commands::SWAP_SIDES,
            node.is_some_and(|kind| kind.is_junction() && kind != NodeKind::Crossing),
        ),
        (&commands::MOVE_CURVE, matches!(node, Some(NodeKind::SingleSlip(_)))),
        (&commands::REFERENCE_POINTS, matches!(node, Some(NodeKind::Points(_)))),
        (&commands::CUT_OUT, tracks > 1),
        (&commands::REVERSE, tracks > 0),
        (&commands::DUPLICATE, tracks > 0),
        (&commands::MIRROR_ACROSS, tracks > 1),
        (&commands::MIRROR_DOWN, tracks > 1),
        (&commands::DELETE, true),
    ];
    offered.into_iter().filter_map(|(command, applies)| applies.then_some(command)).collect()
}

/// What lies on a track, as links.
fn track_contents(app: App, track: &Id) -> AnyView {
    let mut items = app.with_project(|project| {
        let objects = project.objects.iter().filter(|object| object.track == *track);
        let objects = objects.map(|object| {
            (object.offset, object.id.clone(), format!("{} {}", object.kind.noun(), object.label()))
        });
        let ranges = project.ranges.iter().filter(|range| range.track == *track);
        Vec::from_iter(objects.chain(ranges.map(|range| {
            (range.from, range.id.clone(), format!("{} to {}", range.kind.noun(), range.to))
        })))
    });
    items.sort();
    let item = move |(offset, id, text): (pointwork_layout::Length, Id, String)| {
        view! { <li><span class="number">{format!("{:.0} m", offset.metres())}</span>{button(text, move || app.go_to(&id))}</li> }
    };
    view! {
        <div class="actions">{button("Gradients and speeds…", move || app.panels.open_tab(Tab::Profile))}</div>
        <ul class="track-contents">{items.into_iter().map(item).collect_view()}</ul>
    }
    .into_any()
}
