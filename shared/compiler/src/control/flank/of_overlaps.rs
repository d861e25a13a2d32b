//! Flank protection for overlaps. It gives way to every demand of the route, and of the routes that
//! one train may hold with it.

use foldhash::HashMap;

use super::{Flank, Search};
use crate::control::{Entry, Overlap, Overlaps, Setting, State};

pub(super) fn protect(search: &mut Search<'_>, entries: &mut [Entry]) {
    let (mut leaving, mut arriving) = (HashMap::default(), HashMap::default());
    for (at, entry) in entries.iter().enumerate() {
        if !entry.is_shunting && !entry.is_forbidden {
            leaving.entry(Some(entry.signal)).or_insert_with(Vec::new).push(at);
            arriving.entry(entry.end_signal).or_insert_with(Vec::new).push(at);
        }
    }
    for at in 0..entries.len() {
        let entry = &entries[at];
        let [onward, in_rear] = [leaving.get(&entry.end_signal), arriving.get(&Some(entry.signal))]
            .map(|joined| joined.into_iter().flatten().map(|&other| &entries[other]));
        let variants = entry.overlaps.iter().flat_map(Overlaps::all);
        let flanks = Vec::from_iter(variants.map(|overlap| {
            let along = onward.clone().filter(|next| runs_along(next, overlap));
            let of_routes = along.chain(in_rear.clone()).chain([entry]).flat_map(settings);
            let passed =
                overlap.signals.iter().map(|&device| Setting { device, state: State::Proceed });
            let needed = overlap.path.locks.iter().map(|lock| lock.setting).chain(passed);
            let needed = search.context.couplings.with_partners(needed.chain(of_routes));
            let barred = Vec::from_iter(needed.map(Setting::opposite));
            let mut chosen = Vec::new();
            search.choose(&overlap.path, &barred, &mut chosen);
            search.flanks(&overlap.path, chosen, |section| {
                entry.path.sections.contains(&section) || overlap.path.sections.contains(&section)
            })
        }));
        let variants = entries[at].overlaps.iter_mut().flat_map(Overlaps::all_mut);
        for (overlap, flanks) in variants.zip(flanks) {
            overlap.flanks = flanks;
        }
    }
}

fn runs_along(next: &Entry, overlap: &Overlap) -> bool {
    let is_against =
        |setting: Setting| next.path.locks.iter().any(|lock| lock.setting == setting.opposite());
    !overlap.path.points().any(|lock| is_against(lock.setting))
}

fn settings(entry: &Entry) -> impl Iterator<Item = Setting> {
    let on_flanks = entry.flanks.iter().flat_map(Flank::settings).map(|(setting, _)| setting);
    entry.path.locks.iter().map(|lock| lock.setting).chain(on_flanks)
}
