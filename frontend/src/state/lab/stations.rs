//! The stations of a run, and clicks on the one that is drawn.

use std::sync::Arc;

use leptos::prelude::*;
use pointwork_drawing::Scene;
use pointwork_editor::lab::{MenuItem, MenuSubject, TurnResult};
use pointwork_layout::{Id, Project, Vector};

use super::Phase;
use crate::state::App;

/// A project as it was when the run started.
pub struct Station {
    pub project: Project,
    pub scene: Scene,
}

impl Station {
    pub(super) fn new(project: Project) -> Arc<Self> {
        Arc::new(Self { scene: Scene::new(&project), project })
    }
}

impl App {
    pub fn add_station(self, name: &str, content: Result<Vec<u8>, String>) {
        self.read_file(name, content, None, move |mut project, _| {
            project.complete_drawing();
            self.lab.stations.write().push(Station::new(project));
            self.start_lab(None);
            let last = self.lab.stations.read_untracked().len() - 1;
            self.show_station(last);
        });
    }

    pub fn remove_station(self, at: usize) {
        self.show_station(0);
        self.lab.stations.write().remove(at);
        self.start_lab(None);
    }

    pub fn show_station(self, at: usize) {
        let lab = self.lab;
        if lab.view_options.read_untracked().station != at {
            lab.turn_result.set(TurnResult::default());
            lab.choose(None);
            lab.view_options.update(|options| {
                (options.station, options.train, options.explained) = (at, 0, None)
            });
            self.plan.fit_all();
        }
    }

    /// A click on the end of a route from the chosen signal sets it, or asks which variant.
    pub fn click_in_lab(self, point: Vector) {
        let (lab, Some(station)) = (self.lab, self.lab.shown_station.get()) else { return };
        let (Station { project, scene }, frame) = (&*station, self.plan.frame());
        let hit = scene.pick(project, &frame, point).filter(|id| project.tracks.get(id).is_none());
        let items = lab
            .turn_result
            .read()
            .menu
            .iter()
            .flat_map(|menu| menu.items.clone())
            .collect::<Vec<_>>();
        let is_current =
            lab.turn_result.read().view_options.subject == lab.view_options.read().subject;
        let ends_there =
            |item: &&MenuItem| is_current && hit.is_some() && item.end() == hit.as_ref();
        let has_menu = |id: &Id| match &*lab.phase.read() {
            Phase::Started(all) => {
                all.get(lab.view_options.read().station).is_some_and(|catalogue| {
                    catalogue
                        .subjects
                        .iter()
                        .any(|(subject, _)| *subject == MenuSubject::Element(id.clone()))
                })
            }
            _ => false,
        };
        let refusal = (hit.as_ref().filter(|_| is_current))
            .and_then(|end| lab.turn_result.read().menu.as_ref()?.refusal(end));
        if let Some(refusal) = refusal {
            self.notices.fail(refusal);
        }
        match Vec::from_iter(items.iter().filter(ends_there))[..] {
            [only] => lab.choose_item(only),
            [_, ..] => lab.clicked_end.set(hit),
            [] => lab.choose(hit.filter(has_menu).map(MenuSubject::Element).or_else(|| {
                let (track, offset) = scene.pick_place(project, &frame, point)?;
                Some(MenuSubject::Place(track, offset))
            })),
        }
    }
}
