//! The plan as a sheet to print, with a title block.

use pointwork_compiler::Compilation;
use pointwork_layout::{Length, Project, Vector};

use crate::plan::fouling;
use crate::scene::{Rect, Scene, Window};
use crate::svg::text_width;

const MARGIN: f64 = 24.0;
const ROW: f64 = 24.0;
/// Room around the track for labels.
const SURROUND: Vector = Vector::new(170.0, 120.0);
const NOTICE: &str = "Drawn with Pointwork, which is not certified for safety use. Not to scale.";

/// A length in kilometres, such as `12.345`, as on a kilometre post.
pub fn kilometres(value: Length) -> String {
    format!("{:.3}", value.metres() / 1000.0)
}

/// Draws the plan as an SVG file. The date and the signatures are left to be filled in, so one
/// project always gives the same file.
pub fn plan_sheet(project: &Project, compilation: &Compilation) -> String {
    let scene = Scene::new(project);
    let block = Vector::new((text_width(&project.name) * 1.5 + 24.0).max(520.0), 4.0 * ROW + 8.0);
    let Rect { min, max } = scene.bounds().unwrap_or_default().grown(SURROUND);
    let max = Vector::new(max.x.max(min.x + block.x + 2.0 * MARGIN), max.y + block.y);
    let window = Window { area: Rect { min, max }, zoom: 1.0 };

    let mut canvas = scene.draw_plan(project, window);
    let size = window.area.size();
    let corner = size - Vector::new(MARGIN, MARGIN);
    let origin = corner - block;
    canvas.labels.block(origin, corner);
    if project.nodes.iter().any(|node| node.kind.is_junction()) {
        fouling::legend(Vector::new(MARGIN + 10.0, MARGIN + 14.0), &mut canvas);
    }
    canvas.labels.place(84, &mut canvas.svg);

    let (summary, errors) = (compilation.summary, compilation.errors().count());
    let state = match errors {
        0 => "no errors".into(),
        1 => "DRAFT with 1 error".into(),
        _ => format!("DRAFT with {errors} errors"),
    };
    let facts = format!(
        "{} km of track, {} points, {} main signals, {} routes, {state}",
        kilometres(summary.length),
        summary.points,
        summary.main_signals,
        compilation.routes.len()
    );
    let svg = &mut canvas.svg;
    let at = |x: f64, row: f64| origin + Vector::new(x, 8.0 + row * ROW);
    svg.rectangle("line", Vector::new(MARGIN, MARGIN), corner);
    svg.rectangle("line", origin, corner);
    svg.lines("hair", [1.0, 2.0, 3.0].map(|row| [at(0.0, row), at(block.x, row)]));
    svg.text("title start", at(10.0, 0.35), &project.name);
    svg.text("start", at(10.0, 1.5), &facts);
    for (x, field) in [(0.0, "Designed"), (190.0, "Checked"), (380.0, "Date")] {
        svg.line("hair", [at(x, 2.0), at(x, 3.0)]);
        svg.text("minor start", at(x + 10.0, 2.5), field);
    }
    svg.text("minor start", at(10.0, 3.5), NOTICE);
    svg.text(
        "minor end",
        at(block.x - 10.0, 3.5),
        &format!("{:016x}", compilation.telegram.fingerprint),
    );
    canvas.svg.into_document(size, &project.name)
}
