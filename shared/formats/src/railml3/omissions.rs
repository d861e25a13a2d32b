//! Counts what the file states, and no other step reads.

use super::file::File;
use crate::draft::Notes;
use crate::xml::{Element, ElementExt};

/// The groups of the interlocking's assets that are read, or that only name other things.
const READ_ASSETS: [&str; 10] = [
    "tracksIL",
    "endOfTracks",
    "tvdSections",
    "switchesIL",
    "derailersIL",
    "signalsIL",
    "routes",
    "overlaps",
    "dangerPoints",
    "destinationPoints",
];

pub fn report(file: &File<'_>, notes: &mut Notes) {
    let older_holders = file.root.path("interlocking/assetsForIL");
    for &holder in file.assets("assetsForInterlocking").iter().chain(&older_holders) {
        notes.skip_other_groups(holder, &READ_ASSETS);
    }
    for (tag, attribute) in [
        ("aspectRelation", "passingSpeed"),
        ("aspectRelation", "expectingSpeed"),
        ("signalIL", "malfunctionSpeed"),
        ("overlap", "overlapSpeed"),
    ] {
        for &asset in file.assets(tag) {
            if asset.loose_number(attribute).is_some_and(|speed| speed > 0.0) {
                notes.skip_attribute(asset, attribute);
            }
        }
    }
    for &switch in file.assets("switchIL") {
        for tag in ["hasPositionRestriction", "hasFoulingTrainDetectors"] {
            if switch.child(tag).is_some() {
                notes.skip_attribute(switch, tag);
            }
        }
    }
    for relation in file.infrastructure.path("topology/netConnectorRelations/netConnectorRelation")
    {
        notes.skip(relation);
    }

    let views = file.infrastructure.all("functionalInfrastructure");
    for element in views.flat_map(ElementExt::elements).flat_map(ElementExt::elements) {
        let is_dated = |validity: Element<'_>| validity.attributes().next().is_some();
        if element.all("isValid").any(is_dated) {
            notes.skip_attribute(element, "dates of validity");
        }
        let unread = match element.tag() {
            "track" => matches!(element.word("mainDirection").as_str(), "normal" | "reverse")
                .then_some("mainDirection"),
            "switchIS" => element.child("locationReference").map(|_| "locationReference"),
            "speedSection" => element
                .attr("refersToTrain")
                .map(|_| "refersToTrain")
                .or((element.word("endPointValidity") == "notrainlengthdelay")
                    .then_some("endPointValidity")),
            _ => None,
        };
        if let Some(attribute) = unread {
            notes.skip_attribute(element, attribute);
        }
    }
}
