//! What the interlocking says about stopping at a signal: its danger point and its release speed.
//!
//! railML states these for each route, and a project for each signal. So the nearest danger point
//! and the lowest release speed are kept.

use std::collections::{BTreeMap, HashSet};

use pointwork_layout::{Length, ObjectKind, ReleaseSpeed, Speed};

use super::extensions::fact;
use super::file::File;
use super::lineside::Objects;
use super::{references, routes};
use crate::draft::{Draft, Notes};
use crate::xml::{Element, ElementExt};

/// The standard's default for V_NVREL.
const USUAL_RELEASE_SPEED: Speed = Speed::whole(40);

pub fn read<'x>(file: &File<'x>, objects: &Objects<'x>, draft: &mut Draft<'x>) {
    let mut beyond = beyond_each_signal(file);
    let mut used = HashSet::new();
    for (source, numbers) in objects.iter().filter(|(source, _)| source.tag() == "signalIS") {
        let assets = source.attr("id").and_then(|id| beyond.remove(id)).unwrap_or_default();
        let danger_point = distance(file, source, &assets, &mut used, &mut draft.notes);
        let release_speed = release_speed(file, source, &assets, draft);
        let overlap_gradient = fact(source, "overlap_gradient_per_mille", draft);
        let overlap_choice = fact(source, "overlap_choice_kmh", draft);
        let passed_by = fact(source, "passed_by", draft);
        let [end_only, calls_on] =
            ["end_only", "calls_on"].map(|key| fact(source, key, draft).unwrap_or(false));
        for object in &mut draft.objects[numbers] {
            if let ObjectKind::Signal(signal) = &mut object.kind {
                (signal.danger_point, signal.release_speed) = (danger_point, release_speed);
                (signal.overlap_gradient, signal.overlap_choice) =
                    (overlap_gradient, overlap_choice);
                signal.passed_by = passed_by.filter(|_| signal.kind.bounds_routes());
                (signal.end_only, signal.calls_on) = (end_only, calls_on);
            }
        }
    }
    for &asset in file.assets("dangerPoint").iter().chain(file.assets("overlap")) {
        // Pointwork also writes a danger point that holds only a release speed.
        if !used.contains(&asset.id()) && !file.has_role(asset, "danger") {
            draft.notes.skip(asset);
        }
    }
}

/// The danger points and overlaps beyond each signal, by the id of its `<signalIS>`.
pub fn beyond_each_signal<'x>(file: &File<'x>) -> BTreeMap<&'x str, Vec<Element<'x>>> {
    if file.assets("dangerPoint").is_empty() && file.assets("overlap").is_empty() {
        return BTreeMap::new();
    }
    let mut links = Vec::new();
    let exits = file.assets("route").iter().filter_map(|route| route.child("routeExit"));
    for exit in exits.chain(file.assets("destinationPoint").iter().copied()) {
        let signal = exit.reference("refersTo").map(|id| file.physical(id));
        let assets = references(exit, "hasDangerPoint").chain(references(exit, "hasOverlap"));
        links.extend(assets.filter_map(|id| signal.zip(file.get(id))));
    }
    for &overlap in file.assets("overlap") {
        let approaches = references(overlap, "activeForApproachRoute");
        let ends = approaches.filter_map(|id| routes::ends(file, file.get(id)?)[1]);
        let related = references(overlap, "relatedToTrackAsset").map(|id| file.physical(id));
        links.extend(ends.chain(related).map(|signal| (signal, overlap)));
    }
    // Release 1 tied a danger point to a signal that ends no route by its id alone.
    for &point in file.assets("dangerPoint") {
        links.extend(file.role(point, "danger").map(|(signal, _)| (signal, point)));
    }
    let (mut beyond, mut seen) = (BTreeMap::<_, Vec<_>>::new(), HashSet::new());
    for (signal, asset) in links {
        if seen.insert((signal, asset.id())) {
            beyond.entry(signal).or_default().push(asset);
        }
    }
    beyond
}

/// The distance to a signal's nearest danger point, or else the length of its shortest overlap.
/// The assets that it accounts for are added to `used`.
fn distance<'x>(
    file: &File<'x>,
    signal: Element<'x>,
    assets: &[Element<'x>],
    used: &mut HashSet<roxmltree::NodeId>,
    notes: &mut Notes,
) -> Option<Length> {
    let mut nearest = None;
    for (tag, attribute, role) in
        [("dangerPoint", "distance", "hazard"), ("overlap", "length", "overlap")]
    {
        let mut stated = Vec::new();
        for &asset in assets.iter().filter(|asset| asset.tag() == tag) {
            let Some(length) = notes.length(asset, attribute) else { continue };
            if file.is_as_derived(asset, role, length) {
                used.insert(asset.id());
            } else if nearest.is_none() {
                used.insert(asset.id());
                stated.push(length);
            }
        }
        if stated.iter().min() != stated.iter().max() {
            let assumption =
                "Of a signal's several danger points or overlaps, the nearest was kept";
            notes.assume(signal, assumption);
        }
        nearest = nearest.or(stated.into_iter().min());
    }
    nearest
}

fn release_speed<'x>(
    file: &File<'x>,
    signal: Element<'x>,
    assets: &[Element<'x>],
    draft: &mut Draft<'x>,
) -> Option<ReleaseSpeed> {
    let stating = file.assets_of(signal).iter().chain(assets);
    let lowest = stating.filter_map(|&asset| given_speed(file, asset, &mut draft.notes)).min();
    let is_national =
        assets.iter().any(|asset| asset.word("releaseSpeedSource") == "nationalvalues");
    (lowest.map(ReleaseSpeed::Given))
        .or(is_national.then_some(ReleaseSpeed::National))
        .or_else(|| fact(signal, "release_speed", draft))
}

/// An asset's release speed, unless it is only a placeholder. Then a safe one is computed.
fn given_speed<'x>(file: &File<'x>, asset: Element<'x>, notes: &mut Notes) -> Option<Speed> {
    if file.is_ours {
        return notes.optional(asset, "releaseSpeed", Speed::new);
    }
    let speed = notes.speed(asset, "releaseSpeed")?;
    if speed > USUAL_RELEASE_SPEED && asset.loose_number("passingSpeed") == Some(speed.value()) {
        notes.assume(asset, "A release speed that only repeats the passing speed was left out");
        return None;
    }
    Some(speed)
}
