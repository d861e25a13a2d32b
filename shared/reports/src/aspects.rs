//! What each route's signal shows, as a table and as a sequence chart.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

use pointwork_compiler::Site;
use pointwork_compiler::aspects::{Announcement, Aspect, RouteAspects, required_sighting};
use pointwork_compiler::control::Entry;
use pointwork_drawing::{AspectSequence, SequenceRoute};
use pointwork_layout::{Cell, Naming, NodeKind, ObjectKind};

use crate::ColumnSpec::{self, Number, Text};
use crate::labels::list;
use crate::marks::Marks;
use crate::{Labels, Page, Row};

/// The one column that depends on the route alone.
pub const SPEED_COLUMN: usize = 1;

pub const COLUMNS: [ColumnSpec; 13] = [
    Text("Route"),
    Number("Speed (km/h)"),
    Text("Direction"),
    Text("Next signal"),
    Text("Next at stop"),
    Text("Next at proceed"),
    Text("Next speed (km/h)"),
    Text("Announced by"),
    Number("Sighting required (m)"),
    Number("Sighting (m)"),
    Text("Speed shown as"),
    Text("Next speed shown as"),
    Text("With a shorter overlap"),
];

/// The row of an entry of the control table. A route that must never be set has none.
pub fn row(labels: &Labels<'_>, number: usize) -> Option<Row> {
    let Labels { project, compilation, .. } = *labels;
    let (entry, route) = (&compilation.control.entries[number], compilation.route(number));
    let aspects = compilation.aspects.of_route(project, entry)?;
    let marks = Marks::new(labels, number);
    let shows = |next: Aspect| {
        let step = aspects.steps.iter().find(|step| step.next.is_none_or(|other| other == next));
        let name = step.map(|step| step.shows.name(&project.settings.rules.aspect_names).into());
        name.map(|name| marks.figure(name, |cell| matches!(cell, Cell::Aspect(_))))
            .unwrap_or_default()
    };
    let signal = &project.objects[entry.signal];
    let required = required_sighting(project, &compilation.graph, signal);
    let stated = if let ObjectKind::Signal(signal) = signal.kind { signal.sighting } else { None };
    let announcements = compilation.aspects.announcements(entry.signal);
    // The generic names would only repeat the speeds.
    let (naming, generic) = (&project.settings.rules.naming, Naming::default());
    let shown = (naming.speed != generic.speed && !entry.is_shunting)
        .then(|| naming.speed_name(aspects.speed));
    let announced = (naming.next_speed != generic.next_speed).then(|| announced(labels, &aspects));
    let cells = [
        labels.route(number).into(),
        marks.figure(format!("{:#}", aspects.speed), |cell| matches!(cell, Cell::Speed(_))),
        marks.figure(direction(labels, number, &aspects).unwrap_or_default(), |cell| {
            matches!(cell, Cell::ShowsDirection(_))
        }),
        next_signal(labels, number),
        shows(Aspect::Stop),
        shows(Aspect::Caution),
        next_speeds(&aspects),
        list(announcements.iter().map(|announcement| distant(labels, announcement))),
        required.map(|(distance, _)| format!("{distance:#}")).unwrap_or_default(),
        stated.map(|distance| format!("{distance:#}")).unwrap_or_default(),
        shown.unwrap_or_default(),
        announced.unwrap_or_default(),
        lower_speeds(labels, entry),
    ];
    let distants = announcements.iter().map(|found| &project.objects[found.distant].id);
    let elements = [&route.start.id, &route.end.id].into_iter().chain(distants).cloned().collect();
    Some(Row { route: Some(route.key()), elements, ..cells.into() })
}

/// The indications that the route's signal gives for the overlaps that may be chosen, fastest first.
fn lower_speeds(labels: &Labels<'_>, entry: &Entry) -> String {
    let lower =
        entry.choices().iter().map(|choice| choice.speed).filter(|&speed| speed < entry.speed);
    let naming = &labels.project.settings.rules.naming;
    list(BTreeSet::from_iter(lower).into_iter().rev().map(|speed| naming.speed_name(speed)))
}

fn direction(labels: &Labels<'_>, number: usize, aspects: &RouteAspects<'_>) -> Option<String> {
    let end = labels.element(&labels.compilation.route(number).end.id);
    aspects.shows_direction.then(|| labels.project.settings.rules.naming.direction_name(end))
}

/// The indications by which the next signal's speeds are announced.
fn announced(labels: &Labels<'_>, aspects: &RouteAspects<'_>) -> String {
    let naming = &labels.project.settings.rules.naming;
    list(aspects.next_speeds.iter().map(|&speed| naming.next_speed_name(speed)))
}

fn next_speeds(aspects: &RouteAspects<'_>) -> String {
    list(aspects.next_speeds.iter().map(|speed| format!("{speed:#}")))
}

fn next_signal(labels: &Labels<'_>, number: usize) -> String {
    let Labels { project, compilation, .. } = *labels;
    let (entry, end) = (&compilation.control.entries[number], &compilation.route(number).end);
    let graph = if entry.is_shunting { &compilation.shunting.graph } else { &compilation.graph };
    match graph.sites()[end.vertex.pair()] {
        Site::Node(node) if project.nodes[node].kind == NodeKind::OpenEnd => {
            "beyond the plan".into()
        }
        Site::Node(_) => "buffer stop".into(),
        _ => labels.element(&end.id).into(),
    }
}

fn distant(labels: &Labels<'_>, announcement: &Announcement) -> String {
    let name = labels.element(&labels.project.objects[announcement.distant].id);
    let kind = if announcement.is_repeater { "repeater, " } else { "" };
    format!("{name} ({kind}{})", announcement.distance)
}

/// Adds the chart of each signal. The page so far goes to `out` after each.
pub fn add_charts(labels: &Labels<'_>, page: &mut Page, out: &mut dyn Write) -> io::Result<()> {
    let Labels { project, compilation, .. } = *labels;
    page.heading("Aspect sequences");
    page.text(
        "Trains run to the right. A line joins each aspect to the one that it gives in rear.",
    );
    page.style_figures();
    let (mut signals, mut entries_of) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
    for number in labels.entries() {
        let signal = compilation.control.entries[number].signal;
        let entries = entries_of.entry(signal).or_default();
        signals.extend(entries.is_empty().then_some(signal));
        entries.push(number);
    }
    for signal in signals {
        let routes = entries_of[&signal].iter().filter_map(|&number| in_chart(labels, number));
        let announcements = compilation.aspects.announcements(signal).iter();
        let chart = AspectSequence {
            names: &project.settings.rules.aspect_names,
            signal: labels.element(&project.objects[signal].id).into(),
            distants: announcements.map(|announcement| distant(labels, announcement)).collect(),
            routes: routes.collect(),
        };
        page.framed_figure(&chart.figure());
        page.flush(out)?;
    }
    Ok(())
}

fn in_chart(labels: &Labels<'_>, number: usize) -> Option<SequenceRoute> {
    let Labels { project, compilation, .. } = *labels;
    let entry = &compilation.control.entries[number];
    let aspects = compilation.aspects.of_route(project, entry)?;
    let speed = match entry.is_shunting {
        true => aspects.speed.to_string(),
        false => project.settings.rules.naming.speed_name(aspects.speed),
    };
    let mut title = format!("{}: {speed}", labels.route(number));
    let lower = lower_speeds(labels, entry);
    if !lower.is_empty() {
        title += &format!(" (or {lower})");
    }
    if let Some(direction) = direction(labels, number, &aspects) {
        title += &format!(", to {direction}");
    }
    let mut next = next_signal(labels, number);
    if !aspects.next_speeds.is_empty() {
        next += &format!(": {}", announced(labels, &aspects));
    }
    Some(SequenceRoute { title, next, steps: aspects.steps })
}

/// Writes the charts alone, as an HTML page.
pub fn write_aspect_charts(labels: &Labels<'_>, out: &mut dyn Write) -> io::Result<()> {
    let mut page = Page::new(labels, "aspects");
    add_charts(labels, &mut page, out)?;
    out.write_all(page.finish().as_bytes())
}
