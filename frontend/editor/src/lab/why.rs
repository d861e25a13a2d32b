//! Why a signal is at stop, as the page shows it. The HTML is written here, in the lab's module, to
//! keep it out of the page's first download.

use pointwork_drawing::Markup;
use pointwork_lab::view::Reason;
use pointwork_lab::{Lab, LabStation};
use pointwork_layout::{Id, Names};
use serde::{Deserialize, Serialize};

use crate::proof::Place;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Explanation {
    /// The answer in a sentence and then the tree of equations, as HTML.
    pub markup: String,
    /// The sections and devices that the tree names.
    pub concerned: Place,
}

impl Explanation {
    pub(super) fn new(station: &LabStation, lab: &Lab<'_>, signal: &Id) -> Self {
        let names = Names::new(&station.project);
        let name = names.short_by_id(&station.project, signal);
        let (mut html, mut concerned) = (Markup::default(), Place::default());
        html.open("p", &[("id", &"why-answer")]);
        let Some(why) = lab.why_at_stop(signal) else {
            html.element("strong", &[], &format!("Signal {name} shows proceed.")).close("p");
            return Self { markup: html.into_string(), concerned };
        };
        html.element("strong", &[], &format!("Signal {name} is at stop. "));
        html.element("span", &[], &why.sentence).close("p");
        write_tree(&mut html, &why.reasons);
        locate(station, &why.reasons, &mut concerned);
        Self { markup: html.into_string(), concerned }
    }
}

fn write_tree(html: &mut Markup, reasons: &[Reason]) {
    if reasons.is_empty() {
        return;
    }
    html.open("ul", &[]);
    for reason in reasons {
        let class = if reason.causes.is_empty() { "reason-step root-cause" } else { "reason-step" };
        let value = if reason.is_on { "on" } else { "off" };
        html.open("li", &[]).open("div", &[("class", &class)]);
        html.element("span", &[], &reason.sentence);
        html.element("code", &[("class", &"code")], &format!("[{}] is {value}", reason.variable));
        html.close("div");
        write_tree(html, &reason.causes);
        html.close("li");
    }
    html.close("ul");
}

fn locate(station: &LabStation, reasons: &[Reason], place: &mut Place) {
    for reason in reasons {
        let element = reason.device.and_then(|device| station.element_of(device));
        if let Some(id) = element.filter(|id| !place.elements.contains(id)) {
            place.elements.push(id.clone());
        }
        let sections = &station.compilation.control.sections;
        let section = reason.section.and_then(|section| sections.get(section.get()));
        let stretches = section.iter().flat_map(|section| &section.stretches);
        let stretches = Vec::from_iter(
            stretches
                .map(|&(track, from, to)| (station.project.tracks[track].id.clone(), from, to)),
        );
        if stretches.iter().any(|stretch| !place.stretches.contains(stretch)) {
            place.add_section(&stretches);
        }
        locate(station, &reason.causes, place);
    }
}
