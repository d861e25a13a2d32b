//! Speeds and gradients, from the tags of ways.

use pointwork_layout::{Direction, Gradient, RangeKind, Speed, SpeedLimit};

use super::extract::Tags;
use super::network::{Chain, Step};
use crate::draft::{Draft, Notes};

const KMH_PER_MPH: f64 = 1.609_344;

pub fn add(chain: &Chain<'_>, draft: &mut Draft<'_>) {
    let same_ways = |a: &Step<'_>, b: &Step<'_>| {
        a.ways.iter().map(|way| (way.0.id, way.1)).eq(b.ways.iter().map(|way| (way.0.id, way.1)))
    };
    let mut first = 0;
    for stretch in chain.steps.chunk_by(same_ways) {
        let span = chain.offsets[first]..chain.offsets[first + stretch.len()];
        first += stretch.len();
        for &(way, direction) in &stretch[0].ways {
            let id = way.id.to_string();
            let (source, notes) = (("way", &*id), &mut draft.notes);
            let limits = Direction::BOTH.map(|travel| {
                let directed = travel.pick("maxspeed:forward", "maxspeed:backward");
                let key = if way.tags.get(directed).is_some() { directed } else { "maxspeed" };
                let speed = speed(source, &way.tags, key, notes)?;
                Some(("speed", RangeKind::Speed(SpeedLimit::new(speed, Some(travel)))))
            });
            let slope = incline(source, &way.tags, notes);
            let slope = slope.map(|slope| ("gradient", RangeKind::Gradient(slope)));
            for (id_ending, kind) in limits.into_iter().chain([slope]).flatten() {
                let kind = direction.pick(kind, kind.reversed());
                draft.add_range(&format!("w{id}.{id_ending}"), &chain.id, span.clone(), kind);
            }
        }
    }
}

pub fn speed(source: (&str, &str), tags: &Tags, key: &str, notes: &mut Notes) -> Option<Speed> {
    let text = tags.get(key)?.to_ascii_lowercase();
    let speeds: Option<Vec<Speed>> = text.split(';').map(one_speed).collect();
    match &speeds {
        None => {
            notes.assume(source, &format!("{key}={text:?} is no speed, and was read as not known"))
        }
        Some(list) if list.len() > 1 => {
            notes.assume(source, "Of a list of speeds, the lowest was kept")
        }
        Some(_) => {}
    }
    speeds?.into_iter().min()
}

fn one_speed(text: &str) -> Option<Speed> {
    let kmh = match with_unit(text)? {
        (kmh, "" | "km/h" | "kmh" | "kph") => kmh,
        (mph, "mph") => mph * KMH_PER_MPH,
        _ => return None,
    };
    Speed::new(kmh).filter(|&speed| speed > Speed::ZERO)
}

/// The gradient in a way's `incline` tag. It is positive where the way rises.
fn incline(source: (&str, &str), tags: &Tags, notes: &mut Notes) -> Option<Gradient> {
    let text = tags.get("incline")?;
    let gradient = match with_unit(&text.replace(',', ".").replace('−', "-")) {
        Some((per_cent, unit @ ("%" | ""))) => {
            if unit.is_empty() && per_cent != 0.0 {
                notes.assume(source, "An incline with no unit was read as per cent");
            }
            Gradient::new(per_cent * 10.0)
        }
        Some((per_mille, "‰")) => Gradient::new(per_mille),
        Some((degrees, "°")) if degrees.abs() < 90.0 => {
            Gradient::new(1000.0 * libm::tan(degrees.to_radians()))
        }
        _ => None,
    };
    if gradient.is_none() {
        notes.assume(
            source,
            &format!("incline={text:?} gives no gradient, and was read as not known"),
        );
    }
    gradient
}

fn with_unit(text: &str) -> Option<(f64, &str)> {
    let text = text.trim();
    let unit = text.trim_start_matches(|c: char| c.is_ascii_digit() || "+-.".contains(c));
    Some((text[..text.len() - unit.len()].parse().ok()?, unit.trim()))
}
