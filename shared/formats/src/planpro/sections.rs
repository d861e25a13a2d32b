//! The file's own train detection sections, and where they are foul, for the audit.

use std::collections::HashMap;

use pointwork_layout::{ListedSection, NodePort, Port};

use super::components::{self, Component};
use super::net::Net;
use super::state::{Item, State};
use crate::draft::{Draft, Notes, Source};

pub fn add<'x>(
    state: &State<'x>,
    net: &Net<'x>,
    components: &[Component<'x>],
    draft: &mut Draft<'x>,
) {
    let mut sections = Vec::new();
    // The numbers of the sections, by the keys of all that a plan may name them by.
    let mut by_key = HashMap::<String, Vec<usize>>::new();
    let mut on_edge = vec![Vec::new(); net.edges.len()];
    for item in state.all("FMA_Anlage").filter(|item| item.is_in_use()) {
        let Some(id) = item.source_id() else { continue };
        let track = state.follow(item, "ID_Gleis_Abschnitt", "Gleis_Abschnitt");
        let name = [track.and_then(Item::name), item.value("FMA_Kaskade_Bezeichnung")];
        for key in [Some(item), track].into_iter().flatten().map(Item::guid_key) {
            by_key.entry(key).or_default().push(sections.len());
        }
        // The faults of these stretches are reported where the detectors are named.
        for stretch in track.into_iter().flat_map(|at| net.stretches(at, &mut Notes::new(""))) {
            on_edge[stretch.edge].push((stretch.span, sections.len()));
        }
        sections.push(ListedSection::new(id, &String::from_iter(name.into_iter().flatten())));
    }
    for detector in state.all("FMA_Komponente").filter(|item| item.is_in_use()) {
        for key in detector.keys("ID_FMAgrenze") {
            for &section in by_key.get(&key).into_iter().flatten() {
                sections[section].detectors.extend(detector.source_id().map(Into::into));
            }
        }
    }
    for (element, parts) in components::by_element(components) {
        let spots = parts.iter().flat_map(|component| component.spots.first());
        let around = spots.flat_map(|spot| {
            let on_edge = on_edge[spot.edge].iter();
            on_edge.filter(|(span, _)| (span.start..=span.end).contains(&spot.offset))
        });
        by_key.entry(element).or_insert_with(|| around.map(|&(_, section)| section).collect());
    }

    for blades in components.iter().filter(|blades| !blades.is_of_slip()) {
        let Some((element, points)) = blades.element.zip(blades.node(net)) else { continue };
        for (group, port) in [("GZ_Freimeldung_L", Port::Left), ("GZ_Freimeldung_R", Port::Right)] {
            let named = element.find(group).and_then(|group| Item(group).key("ID_Element"));
            for &section in named.and_then(|key| by_key.get(&key)).into_iter().flatten() {
                let (foul_on, leg) =
                    (&mut sections[section].foul_on, NodePort::new(points.clone(), port));
                if !foul_on.contains(&leg) {
                    foul_on.push(leg);
                }
            }
        }
    }
    draft.rest.listed_tables.sections = sections;
}
