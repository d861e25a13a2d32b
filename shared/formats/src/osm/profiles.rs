//! Speeds, gradients and the state of use along a track, from the tags of its ways.

use pointwork_layout::{Direction, Gradient, Length, RangeKind, Speed, SpeedLimit};

use super::network::{Chain, Step};
use super::speeds::{self, with_unit};
use super::tags::{State, Tags};
use crate::draft::{Draft, Notes};

/// The line speeds that a chain's ways state.
#[derive(Default)]
pub struct LineSpeeds(Vec<(std::ops::Range<Length>, SpeedLimit)>);

impl LineSpeeds {
    /// The stretches on which a train in this direction may run no faster than `speed`.
    pub fn at_most(
        &self,
        speed: Speed,
        direction: Direction,
    ) -> impl Iterator<Item = &std::ops::Range<Length>> {
        let slow = self
            .0
            .iter()
            .filter(move |(_, limit)| limit.speed <= speed && limit.applies(direction));
        slow.map(|(span, _)| span)
    }
}

pub fn add(chain: &Chain<'_>, draft: &mut Draft<'_>) -> LineSpeeds {
    let same_ways = |a: &Step<'_>, b: &Step<'_>| {
        a.ways.iter().map(|way| (way.0.id, way.1)).eq(b.ways.iter().map(|way| (way.0.id, way.1)))
    };
    let (mut first, mut line_speeds) = (0, LineSpeeds::default());
    for stretch in chain.steps.chunk_by(same_ways) {
        let span = chain.offsets[first]..chain.offsets[first + stretch.len()];
        first += stretch.len();
        for &(way, direction) in &stretch[0].ways {
            for (id_ending, kind) in ranges(&way.tags, &mut draft.notes) {
                let kind = direction.pick(kind, kind.reversed());
                if let RangeKind::Speed(limit) = kind {
                    line_speeds.0.push((span.clone(), limit));
                }
                draft.add_range(&format!("w{}.{id_ending}", way.id), &chain.id, span.clone(), kind);
            }
        }
    }
    line_speeds
}

/// Says so if a track is out of use.
pub fn note_state(chain: &Chain<'_>, notes: &mut Notes) {
    let Some(closed) = chain.ways().find(|way| way.tags.state != State::InUse) else { return };
    let assumption = if chain.ways().any(|way| way.tags.state == State::InUse) {
        "A track that is closed or only planned in part is out of use as a whole"
    } else {
        "A track that is closed or only planned is out of use"
    };
    notes.assume(&closed.tags, assumption);
}

/// What holds along a way, each with the ending of its id.
fn ranges(
    tags: &Tags,
    notes: &mut Notes,
) -> impl Iterator<Item = (&'static str, RangeKind)> + use<> {
    let stated = speeds::of_way(tags, notes);
    let line = speeds::by_direction(stated.map(|speeds| speeds.line))
        .map(|(speed, direction)| ("speed", RangeKind::Speed(SpeedLimit::new(speed, direction))));
    if stated.iter().any(|speeds| speeds.conditional.is_some()) {
        notes.assume(tags, "A conditional speed became a restriction that always holds");
    }
    let conditional =
        speeds::by_direction(stated.map(|speeds| speeds.conditional)).map(|(speed, direction)| {
            ("restriction", RangeKind::SpeedRestriction(SpeedLimit::new(speed, direction)))
        });
    let slope = incline(tags, notes).map(|slope| ("gradient", RangeKind::Gradient(slope)));
    line.chain(conditional).chain(slope)
}

/// The gradient in a way's `incline` tag. It is positive where the way rises.
fn incline(tags: &Tags, notes: &mut Notes) -> Option<Gradient> {
    let text = tags.get("incline")?;
    let gradient = match with_unit(&text.replace(',', ".").replace('−', "-")) {
        Some((per_cent, unit @ ("%" | ""))) => {
            if unit.is_empty() && per_cent != 0.0 {
                notes.assume(tags, "An incline with no unit was read as per cent");
            }
            Gradient::new(per_cent * 10.0)
        }
        Some((per_mille, "‰")) => Gradient::new(per_mille),
        Some((degrees, "°")) if degrees.abs() < 90.0 => {
            Gradient::new(1000.0 * libm::tan(degrees.to_radians()))
        }
        Some((rise, rest)) => run_of_ratio(rest).and_then(|run| Gradient::new(1000.0 * rise / run)),
        None => None,
    };
    if gradient.is_none() {
        notes.assume(
            tags,
            &format!("incline={text:?} gives no gradient, and was read as not known"),
        );
    }
    gradient
}

/// The 40 of `1:40`, `1/40` or `1 in 40`, from what follows the 1.
fn run_of_ratio(rest: &str) -> Option<f64> {
    let run = [":", "/", "in"].into_iter().find_map(|mark| rest.strip_prefix(mark))?;
    run.trim().parse().ok().filter(|run: &f64| run.is_normal() && *run > 0.0)
}
