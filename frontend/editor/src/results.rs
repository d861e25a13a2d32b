//! What the page shows at all times, and gets from the worker after every edit.

use pointwork_compiler::Compilation;
use pointwork_layout::{
    Diagnostic, Id, Identified, Length, Names, Project, RouteKey, natural_order,
};
use pointwork_vital::telegram::route_state::Layout;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Results {
    /// Each start and end of a route, with its name, in the order in which people sort names.
    pub endpoints: Vec<(Id, String)>,
    pub routes: Vec<RouteRow>,
    pub trains: Vec<String>,
    pub diagnostics: Vec<Diagnostic>,
    pub points: usize,
    pub main_signals: usize,
    pub length: Length,
    telegram: (u64, [u32; 4]),
}

/// One route. There may be tens of thousands, hence the short serialised keys.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RouteRow {
    /// The route's start, as a position in [`Results::endpoints`].
    #[serde(rename = "s")]
    pub start: usize,
    #[serde(rename = "e")]
    pub end: usize,
    #[serde(rename = "i")]
    pub index: u32,
    #[serde(rename = "p")]
    pub positions: String,
    #[serde(rename = "l")]
    pub length: Length,
    #[serde(rename = "f")]
    pub forbidden: bool,
    /// Why no decision can allow the route, as a clause.
    #[serde(rename = "c", default, skip_serializing_if = "Option::is_none")]
    pub closure: Option<String>,
    /// The position in `trains` of the train with the longest braking distance, and that distance.
    #[serde(rename = "g")]
    pub governing: Option<(usize, Length)>,
}

impl Results {
    pub fn key(&self, route: &RouteRow) -> RouteKey {
        let [start, end] = [route.start, route.end].map(|at| self.endpoints[at].0.clone());
        RouteKey { start, end, positions: route.positions.clone() }
    }

    /// The route that a newly opened project shows. It can be set, and passes facing points if any
    /// such route does.
    pub fn initial_route(&self) -> Option<RouteKey> {
        let settable =
            self.routes.iter().filter(|route| !route.forbidden && route.closure.is_none());
        settable.min_by_key(|route| route.positions.is_empty()).map(|route| self.key(route))
    }

    pub fn telegram(&self) -> Layout {
        let (fingerprint, [highest_start, highest_end, highest_index, slots]) = self.telegram;
        Layout { fingerprint, highest_start, highest_end, highest_index, slots }
    }

    pub fn errors(&self) -> usize {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count()
    }

    pub fn open_warnings(&self) -> usize {
        self.diagnostics
            .iter()
            .filter(|diagnostic| !diagnostic.is_error() && diagnostic.waived.is_none())
            .count()
    }

    pub(crate) fn of(project: &Project, compilation: &Compilation) -> Self {
        let governing = |route| {
            compilation
                .governing_train(route)
                .and_then(|(id, distance)| Some((project.trains.position(id)?, distance)))
        };
        let governing = Vec::from_iter((0..compilation.routes.len()).map(governing));
        let Compilation { graph, routes, diagnostics, summary, telegram, .. } = compilation;
        let names = Names::new(project);
        let mut endpoints = Vec::from_iter(
            graph.endpoints().iter().map(|endpoint| (endpoint, names.by_id(project, &endpoint.id))),
        );
        endpoints.sort_by(|a, b| natural_order(&a.1, &b.1));
        let mut places = vec![0; endpoints.len() + 1];
        for (place, (endpoint, _)) in endpoints.iter().enumerate() {
            places[endpoint.number as usize] = place;
        }

        let mut rows =
            Vec::from_iter(routes.iter().zip(governing).map(|(route, governing)| RouteRow {
                start: places[route.start.number as usize],
                end: places[route.end.number as usize],
                index: route.index as u32,
                positions: route.positions.clone(),
                length: route.length,
                forbidden: route.forbidden,
                closure: route.closure.map(|closure| closure.cause(project)),
                governing,
            }));
        rows.sort_by_key(|row| (row.start, row.end));
        Self {
            endpoints: endpoints
                .into_iter()
                .map(|(endpoint, name)| (endpoint.id.clone(), name))
                .collect(),
            routes: rows,
            trains: project.trains.iter().map(|train| train.label().into()).collect(),
            diagnostics: diagnostics.clone(),
            points: summary.points,
            main_signals: summary.main_signals,
            length: summary.length,
            telegram: (
                telegram.fingerprint,
                [
                    telegram.highest_start,
                    telegram.highest_end,
                    telegram.highest_index,
                    telegram.slots,
                ],
            ),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_initial_route_can_be_set() {
        let initial_end = |file: &str| {
            let project = Project::from_json(file).unwrap();
            let results = Results::of(&project, &pointwork_compiler::compile(&project));
            results.initial_route().unwrap().end.to_string()
        };
        let file = include_str!("../../../examples/passing-loop.json");
        assert_eq!(initial_end(file), "N1");
        let closed = file.replace(r#""id": "T2","#, r#""id": "T2", "out_of_use": true,"#);
        assert_eq!(initial_end(&closed), "N2");
    }
}
