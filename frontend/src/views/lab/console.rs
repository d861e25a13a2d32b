//! The CTC console and the station's panel, in the inspector's place.

use leptos::prelude::*;
use pointwork_editor::lab::{
    Aspect, Catalogue, LabSnapshot, MenuItem, MenuSubject, SignalView, Viewpoint,
};
use pointwork_layout::lab::{Action, Order};

use crate::state::{App, Lab, Phase, app};
use crate::views::widgets::{button, file_button, picker, prompting_picker, switch_by};

fn snapshot_memo<T: PartialEq + Send + Sync + 'static>(
    lab: Lab,
    read: fn(&LabSnapshot) -> T,
) -> Memo<T> {
    Memo::new(move |_| read(&lab.turn_result().snapshot))
}

#[component]
pub fn Console() -> impl IntoView {
    let (app, lab) = (app(), app().lab);
    let viewpoint = Memo::new(move |_| lab.view_options().viewpoint);
    let choose_viewpoint = move |viewpoint| lab.choose_viewpoint(viewpoint);
    let (mode, is_known) = (
        snapshot_memo(lab, |snapshot| snapshot.mode.clone()),
        snapshot_memo(lab, |snapshot| snapshot.is_known),
    );
    let unconfirmed = snapshot_memo(lab, |snapshot| snapshot.unconfirmed.clone());
    let violations = snapshot_memo(lab, |snapshot| snapshot.violations.clone());
    let take_control_title = move || {
        if viewpoint.get() == Viewpoint::Centre { "Request control" } else { "Take control" }
    };
    view! {
        <aside class="console" aria-label="Console">
            {switch_by(move || viewpoint.get(), choose_viewpoint, &[(Viewpoint::Centre, "CTC console"), (Viewpoint::Station, "Station panel")])}
            {stations(app)}
            <p class="verdict" id="mode" role="status" class:warning=move || !is_known.get()>{mode}</p>
            <div class="actions">
                <button type="button" on:click=move |_| lab.order(Order::TakeControl)>{take_control_title}</button>
                {button("Hand over", move || lab.order(Order::GiveControl))}
            </div>
            {move || unconfirmed.get().map(|words| view! {
                <div class="confirming" role="alert">
                    <p>{words}"?"</p>
                    <button type="button" class="primary" on:click=move |_| lab.act(Action::Confirm)>"Confirm"</button>
                    {button("Withdraw", move || lab.act(Action::Withdraw))}
                </div>
            })}
            {move || violations.get().into_iter().map(|violation| view! { <p class="error" role="alert">{violation}</p> }).collect_view()}
            {menu(lab)}
            {held_routes_and_faults(lab)}
            <div class="actions">{file_button("open-station", "Add a station…", move |name, content| app.add_station(&name, content))}</div>
        </aside>
    }
}

fn stations(app: App) -> impl IntoView {
    let lab = app.lab;
    let at = Memo::new(move |_| lab.view_options().station);
    let row = move |(number, name): (usize, String)| {
        let mode = Memo::new(move |_| lab.turn_result().modes.get(number).cloned());
        view! {
            <li class:current=move || at.get() == number>
                <button type="button" on:click=move |_| app.show_station(number)>{name.clone()}" "<span class="quiet">{mode}</span></button>
                {(number > 0).then(|| view! {
                    <button type="button" aria-label=format!("Remove {name}") on:click=move |_| app.remove_station(number)>"×"</button>
                })}
            </li>
        }
    };
    move || {
        let names =
            Vec::from_iter(lab.stations().iter().map(|station| station.project.name.clone()));
        (names.len() > 1).then(|| view! { <ul class="stored" aria-label="Stations">{names.into_iter().enumerate().map(row).collect_view()}</ul> })
    }
}

/// What can be done to the chosen element, link or unit.
fn menu(lab: Lab) -> impl IntoView {
    let station = Memo::new(move |_| lab.view_options().station);
    let catalogue = Memo::new(move |_| match &*lab.phase() {
        Phase::Started(all) => all.get(station.get()).cloned().unwrap_or_default(),
        _ => Catalogue::default(),
    });
    let section = Memo::new(move |_| lab.turn_result().menu.as_ref()?.section.clone());
    let subjects = move || {
        let all =
            catalogue.get().subjects.into_iter().map(|(subject, title)| (Some(subject), title));
        [(None, "Choose an element, link or unit…".into())].into_iter().chain(all).collect()
    };
    // A click on a track is known only by its place, until the lab has found the section there.
    let current = move || {
        let (catalogue, section) = (catalogue.read(), section.get().map(MenuSubject::Section));
        let is_listed =
            |wanted: &MenuSubject| catalogue.subjects.iter().any(|(subject, _)| subject == wanted);
        lab.view_options().subject.clone().filter(is_listed).or(section.filter(is_listed))
    };
    let items = Memo::new(move |_| {
        let (turn_result, end) = (lab.turn_result(), lab.clicked_end());
        let all = turn_result.menu.iter().flat_map(|menu| &menu.items);
        Vec::from_iter(all.filter(|item| end.is_none() || item.end() == end.as_ref()).cloned())
    });
    let trains = move || {
        let names = move || catalogue.get().trains.into_iter().enumerate().collect();
        picker("Train", names, move || lab.view_options().train, move |at| lab.choose_train(at))
    };
    let group = move |items: &[MenuItem]| {
        let heading = if lab.clicked_end().is_some() {
            "Choose the variant".into()
        } else {
            items[0].heading.clone()
        };
        view! {
            <div class="actions" role="group" aria-label=heading.clone()>
                <h2>{heading.clone()}</h2>
                {items[0].places_train().then(trains)}
                {items.iter().map(|item| item_button(lab, item.clone())).collect_view()}
            </div>
        }
    };
    view! {
        {prompting_picker("Element, link or unit", subjects, current, move |subject| lab.choose(subject))}
        {why_button(lab)}
        {move || items.read().chunk_by(|a, b| a.heading == b.heading).map(group).collect_view()}
    }
}

/// The button stays while the signal shows proceed, so that the orders below it do not move under
/// the pointer.
fn why_button(lab: Lab) -> impl IntoView {
    let signal = Memo::new(move |_| {
        let Some(MenuSubject::Element(id)) = &lab.view_options().subject else { return None };
        lab.turn_result().snapshot.signals.iter().find(|signal| signal.id == *id).cloned()
    });
    move || {
        signal.get().map(|SignalView { id, aspect }| view! {
            <button type="button" disabled={aspect == Aspect::Proceed} on:click=move |_| lab.explain(id.clone())>
                "Why is this signal at stop?"
            </button>
        })
    }
}

fn item_button(lab: Lab, item: MenuItem) -> AnyView {
    let is_pressed = match item.action {
        Action::Repair(_) => Some("true"),
        Action::Break(_) => Some("false"),
        _ => None,
    };
    let (title, item) = (item.title.clone(), StoredValue::new(item));
    let point = move || lab.hover(item.try_get_value());
    view! {
        <button type="button" aria-pressed=is_pressed on:click=move |_| lab.choose_item(&item.get_value())
            on:pointerenter=move |_| point() on:focus=move |_| point() on:pointerleave=move |_| lab.hover(None)>{title}</button>
    }
    .into_any()
}

/// The routes that are held, and the faults that last.
fn held_routes_and_faults(lab: Lab) -> impl IntoView {
    let routes = snapshot_memo(lab, |snapshot| {
        let words =
            |route: &pointwork_editor::lab::RouteView| format!("{} is {}", route.name, route.state);
        Vec::from_iter(snapshot.routes.iter().map(|route| (route.key.start.clone(), words(route))))
    });
    let faults = snapshot_memo(lab, |snapshot| snapshot.faults.clone());
    let line = |words: String, action: AnyView| view! { <li><span>{words}</span>{action}</li> };
    view! {
        <ul class="active-items" aria-label="Routes that are held">
            {move || routes.get().into_iter().map(|(signal, words)| {
                line(words, button("Cancel", move || lab.order(Order::Cancel(signal.clone()))))
            }).collect_view()}
        </ul>
        <ul class="active-items warning" aria-label="Faults that stand">
            {move || faults.get().into_iter().map(|(fault, words)| {
                line(words, button("Repair", move || lab.act(Action::Repair(fault.clone()))))
            }).collect_view()}
        </ul>
    }
}
