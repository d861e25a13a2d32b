//! The file's own overlaps, for the audit, and the gradient that governs them.

use std::collections::HashMap;

use pointwork_layout::{Gradient, Id, ListedOverlap, ObjectKind, Seconds};

use super::net::Net;
use super::paths;
use super::posts::Posts;
use super::routes::endpoint;
use super::state::State;
use crate::draft::{Draft, Source};

pub fn add<'x>(state: &State<'x>, net: &Net<'x>, posts: &Posts, draft: &mut Draft<'x>) {
    let mut gradients = HashMap::<Id, Gradient>::new();
    for item in state.all("Fstr_DWeg") {
        let notes = &mut draft.notes;
        let path = state.follow(item, "ID_Fstr_Fahrweg", "Fstr_Fahrweg");
        let start = path.and_then(|path| endpoint(state, path, "ID_Start"));
        let (Some(path), Some(signal)) = (path, start.and_then(Source::source_id)) else {
            notes.assume(item, "An overlap that starts at no known signal is not audited");
            continue;
        };
        let signal = posts.end(signal.into());
        // A fall toward the signal is negative, as in the project.
        if let Some(gradient) = item.number("Massgebende_Neigung", Gradient::new, notes) {
            let lowest = gradients.entry(signal.clone()).or_insert(gradient);
            if *lowest != gradient {
                notes.assume(item, "Of a signal's overlap gradients, the steepest fall was kept");
            }
            *lowest = gradient.min(*lowest);
        }

        let mut overlap = ListedOverlap::new(item.source_id().unwrap_or(item.noun()), signal);
        let name = [start.and_then(|start| start.name()), item.value("Bezeichnung_Fstr_DWeg")];
        overlap.name = Vec::from_iter(name.into_iter().flatten()).join(" ");
        overlap.speed = item.speed("DWeg_V", notes);
        overlap.required = item.length("Laenge_Soll", notes);
        overlap.release_delay = item.number("Aufloesung_Verzoegerung", Seconds::new, notes);
        let way = paths::way(path, start, net, notes);
        (overlap.length, overlap.legs) = (Some(way.length), way.legs);
        let sections = state.follow_all(item, "ID_FMA_Anlage_Freimeldung", "FMA_Anlage");
        overlap.sections = sections.filter_map(Source::source_id).map(Id::from).collect();
        draft.rest.listed_tables.overlaps.push(overlap);
    }
    for object in &mut draft.objects {
        if let ObjectKind::Signal(signal) = &mut object.kind {
            signal.overlap_gradient = gradients.get(&object.id).copied();
            let listed = draft.rest.listed_tables.overlaps.iter();
            let speeds =
                listed.filter(|overlap| overlap.signal == object.id).map(|overlap| overlap.speed);
            // Where the planners give a signal several overlaps, the operator chooses among them.
            let has_several = speeds.clone().nth(1).is_some();
            signal.overlap_choice = speeds.flatten().min().filter(|_| has_several);
        }
    }
}
