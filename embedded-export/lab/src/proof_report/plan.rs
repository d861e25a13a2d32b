//! The plan, with a mark at each place where a property is not proved.

use std::collections::BTreeMap;

use pointwork_drawing::{Markup, Overlay, STYLE, Scene, Window, open_figure};
use pointwork_layout::{Project, Vector};
use pointwork_prover::rails::Rails;
use pointwork_prover::{Place, Property, Verdict};

pub const LEGEND: &str = "A solid red mark shows where a property is violated, and a dashed amber one where it is undecided.";

/// Room around the track for labels.
const SURROUND: Vector = Vector::new(170.0, 120.0);

const MARK_STYLE: &str = "
.violated { color: #c62828; opacity: 0.45; }
.undecided { color: #b36b00; opacity: 0.45; stroke-dasharray: 5 4; }
.halo { stroke: currentColor; stroke-width: 13; }
.figure .undecided .solid { fill: none; stroke: currentColor; stroke-width: 5; }
";

/// The plan as SVG, to go into a page.
pub fn marked(project: &Project, rails: &Rails, properties: &[Property]) -> String {
    let mut project = project.clone();
    project.complete_drawing();
    let scene = Scene::new(&project);
    let window = Window { area: scene.bounds().unwrap_or_default().grown(SURROUND), zoom: 1.0 };
    let frame = scene.plan(&project, window);

    let sections = BTreeMap::from_iter(rails.sections.iter().map(|section| (&section.id, section)));
    let paths = BTreeMap::from_iter(rails.paths.iter().map(|path| (&path.key, path)));
    let mut layers = Markup::default();
    for (class, result) in [("undecided", Verdict::Undecided), ("violated", Verdict::Violated)] {
        let (mut marked_sections, mut elements) = (Vec::new(), Vec::new());
        for property in properties.iter().filter(|property| property.result == result) {
            match &property.place {
                Place::Section(id) => marked_sections.extend(sections.get(id).copied()),
                Place::Element(id) => elements.push(id),
                Place::Route(key) => {
                    let way = paths.get(key).into_iter().flat_map(|path| &path.way.sections);
                    marked_sections.extend(way.map(|&section| &rails[section]));
                    elements.push(&key.start);
                }
            }
        }
        if marked_sections.is_empty() && elements.is_empty() {
            continue;
        }
        let stretches = marked_sections.iter().flat_map(|section| &section.stretches);
        let mut marks = Overlay::new(&scene, &project, &frame);
        marks.named_stretches("halo", &Vec::from_iter(stretches.cloned()));
        marks.elements("elements", elements);
        layers.open("g", &[("class", &class)]).embed(&marks.into_markup()).close("g");
    }

    let size = window.area.size();
    let mut svg = open_figure(Vector::new(size.x.ceil(), size.y.ceil()), &project.name);
    svg.end_line();
    svg.open("style", &[]).literal(STYLE).literal(MARK_STYLE).close("style").end_line();
    svg.embed(layers.as_str()).embed(&frame.markup).close("svg").end_line();
    svg.into_string()
}
