//! The shape of one `GEO_Kante`.

use std::f64::consts::TAU;

use pointwork_layout::map::{Curve, Pose};
use pointwork_layout::{Length, Vector};

use super::state::Item;
use crate::draft::Notes;

/// A project has no transition curve but the clothoid, so any other is laid as this many of them.
const CLOTHOIDS: u32 = 16;
/// The largest share by which a map's scale can change a length.
const MAX_SCALE_ERROR: f64 = 0.002;

/// How the curvature goes from its first value to its last.
#[derive(Clone, Copy)]
enum Ramp {
    Linear,
    Bloss,
    /// Two parabolas, after Schramm.
    SForm,
}

/// A link's curves from its node A to its node B. `between` has the inner points of a polyline.
pub fn of_link(
    link: Item<'_>,
    [from, to]: [Vector; 2],
    between: &[Vector],
    notes: &mut Notes,
) -> Option<Vec<Curve>> {
    let form = link.word("GEO_Form");
    if matches!(&*form, "gerade" | "km_sprung" | "richtgerade_knick_am_ende_200_gon" | "polylinie")
    {
        return Some(polyline(from, between, to));
    }
    // PlanPro's radius is positive in a curve to the right.
    let [first, last] = ["GEO_Radius_A", "GEO_Radius_B"].map(|attribute| {
        let radius = link.length(attribute, notes).filter(|&radius| radius != Length::ZERO);
        radius.map(|radius| -1.0 / radius.metres())
    });
    let Some(either) = first.or(last) else {
        notes.assume(link, "A GEO_Kante with no radius was read as a straight");
        return Some(polyline(from, between, to));
    };
    let stated = [first, last].map(Option::unwrap_or_default);
    let (ramp, curvatures) = match &*form {
        "bogen" | "kreisbogen" => (Ramp::Linear, [either; 2]),
        "klothoide" => (Ramp::Linear, stated),
        "blosskurve" => (Ramp::Bloss, stated),
        "uebergangsbogen_s_form" => (Ramp::SForm, stated),
        "" if !link.has("GEO_Radius_B") => {
            notes.assume(link, "A GEO_Kante with one radius and no form was read as an arc");
            (Ramp::Linear, [either; 2])
        }
        _ => {
            let form = link.value("GEO_Form").unwrap_or("that is not stated");
            notes.assume(link, &format!("A GEO_Kante of the form {form} was read as a clothoid"));
            (Ramp::Linear, stated)
        }
    };
    let length = link.length("GEO_Laenge", notes)?.metres();
    let is_usable =
        length >= 0.0 && curvatures.iter().all(|curvature| (curvature * length).abs() <= TAU);
    is_usable.then(|| fitted(ramp, curvatures, length, [from, to]))
}

/// A file gives the inner points in no stated order, so they are taken in order along the chord.
fn polyline(from: Vector, between: &[Vector], to: Vector) -> Vec<Curve> {
    let along = |point: &Vector| (*point - from).dot(to - from);
    let mut inner = between.to_vec();
    inner.sort_by(|a, b| along(a).total_cmp(&along(b)));
    let points = [&[from][..], &inner, &[to]].concat();
    points.array_windows().map(|&[a, b]| Curve::straight(a, b)).collect()
}

/// Lays a curve between two points. Its direction comes from those points, since
/// `GEO_Richtungswinkel` is optional.
fn fitted(ramp: Ramp, curvatures: [f64; 2], length: f64, [from, to]: [Vector; 2]) -> Vec<Curve> {
    let chord_of = |length| {
        let curves = ramp.lay(Pose::default(), curvatures, length);
        Curve::straight(Vector::default(), curves[curves.len() - 1].end().point)
    };
    let chord = Curve::straight(from, to);
    // The stated length is that of the rails, and the points are on the map.
    let scale = chord.length / chord_of(length).length;
    let length = if (scale - 1.0).abs() <= MAX_SCALE_ERROR { length * scale } else { length };
    let heading = chord.start.heading - chord_of(length).start.heading;
    ramp.lay(Pose { point: from, heading }, curvatures, length)
}

impl Ramp {
    fn lay(self, mut start: Pose, [first, last]: [f64; 2], length: f64) -> Vec<Curve> {
        let count = match self {
            Self::Linear => 1,
            Self::Bloss | Self::SForm => CLOTHOIDS,
        };
        let curvature = |at| first + (last - first) * self.share(f64::from(at) / f64::from(count));
        let curves = (0..count).map(|at| {
            let curvatures = [curvature(at), curvature(at + 1)];
            let curve = Curve { start, length: length / f64::from(count), curvatures };
            start = curve.end();
            curve
        });
        curves.collect()
    }

    /// The share of the change in curvature that is reached after a share of the length.
    fn share(self, t: f64) -> f64 {
        match self {
            Self::Linear => t,
            Self::Bloss => t * t * (3.0 - 2.0 * t),
            Self::SForm if t < 0.5 => 2.0 * t * t,
            Self::SForm => 1.0 - 2.0 * (1.0 - t) * (1.0 - t),
        }
    }
}
