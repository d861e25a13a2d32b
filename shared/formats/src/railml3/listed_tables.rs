//! The file's own overlaps and sections, for the audit.

use std::collections::HashSet;

use pointwork_layout::{Id, Length, ListedOverlap, ListedSection, Seconds};

use super::danger_points::beyond_each_signal;
use super::file::File;
use super::lineside::Objects;
use super::references;
use super::routes::{Legs, name};
use crate::draft::Draft;
use crate::xml::{Element, ElementExt};

pub fn read<'x>(file: &File<'x>, objects: &Objects<'x>, draft: &mut Draft<'x>) {
    for &section in file.assets("tvdSection") {
        let Some(id) = section.attr("id") else { continue };
        let mut listed = ListedSection::new(id, name(section).unwrap_or_default());
        let detectors = references(section, "hasDemarcatingTraindetector");
        let detectors = detectors.flat_map(|id| objects.made_from(id));
        listed.detectors = detectors.map(|number| draft.objects[number].id.clone()).collect();
        if !listed.detectors.is_empty() {
            draft.rest.listed_tables.sections.push(listed);
        }
    }

    let (legs, mut kept) = (Legs::new(file, draft), HashSet::new());
    for (signal, assets) in beyond_each_signal(file) {
        let Some(signal) = objects.made_from(signal).next() else { continue };
        for overlap in assets.into_iter().filter(|asset| asset.tag() == "overlap") {
            let Some(id) = overlap.attr("id").filter(|&id| kept.insert(id)) else { continue };
            let mut listed = ListedOverlap::new(id, draft.objects[signal].id.clone());
            listed.name = name(overlap).unwrap_or_default().into();
            // A length that is no number is reported where the danger points are read.
            listed.length = overlap.loose_number("length").and_then(Length::from_metres);
            let positions = overlap.path("requiresSwitchInPosition/relatedSwitchAndPosition");
            listed.legs = positions.into_iter().filter_map(|leg| legs.named_by(leg)).collect();
            listed.sections = references(overlap, "hasTvdSection").map(Id::from).collect();
            listed.release_delay = release_delay(overlap);
            draft.rest.listed_tables.overlaps.push(listed);
        }
    }
}

/// The time on the timer that starts when the destination track becomes occupied.
fn release_delay(overlap: Element<'_>) -> Option<Seconds> {
    let mut timers = overlap.path("overlapRelease/overlapReleaseTimer").into_iter();
    let timer =
        timers.find(|at| at.word("overlapReleaseCondition") == "starttimeruponoccupation")?;
    duration(timer.attr("timerValue")?)
}

/// A duration of XML Schema that has only hours, minutes and seconds, such as `PT1M30S`.
fn duration(text: &str) -> Option<Seconds> {
    let (mut rest, mut seconds) = (text.strip_prefix("PT")?, 0.0);
    for (unit, scale) in [('H', 3600.0), ('M', 60.0), ('S', 1.0)] {
        if let Some((number, after)) = rest.split_once(unit) {
            (rest, seconds) = (after, seconds + scale * number.parse::<f64>().ok()?);
        }
    }
    Seconds::new(seconds).filter(|_| rest.is_empty())
}
