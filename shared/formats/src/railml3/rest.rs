//! The part of a project that railML has no place for, in a file that Pointwork wrote.

use super::extensions::{fact, facts};
use super::file::File;
use crate::draft::Draft;
use crate::xml::ElementExt;

/// What the designators of single elements hold, for the engineer who must enter it again.
const DESIGNATED: &str = "key locks, couplings and self-restoring; \
                          the springs of points; turnout types; fouling points beyond a further \
                          junction; national release speeds; overlap gradients; which signals call \
                          on, or start no route; which sides and lengths are only assumed; which \
                          NID_BG are derived; and which detectors name a section";

pub fn read<'x>(file: &File<'x>, draft: &mut Draft<'x>) {
    if !file.is_ours {
        return;
    }
    let holders = file.assets("assetsForInterlocking");
    let rest = holders.iter().find_map(|&holder| fact(holder, "project", draft));
    let also_lost = format!(
        "So are kilometrage that changes within a track, and heights without a plan. If the other \
         `_pointwork:` designators are gone, so are any of these: {DESIGNATED}"
    );
    draft.restore_rest(rest, file.infrastructure, &also_lost);

    let designated = holders.iter().find_map(|&holder| fact(holder, "designated", draft));
    let designated: Vec<String> = designated.unwrap_or_default();
    for element in designated.iter().filter_map(|id| file.get(id)) {
        if facts(element).next().is_none() {
            let problem =
                format!("has lost its `_pointwork:` designators, with any of these: {DESIGNATED}");
            draft.notes.stripped(element, &problem);
        }
    }

    // XML cannot hold every name exactly, so only a title that differs visibly is an edit.
    let visible = |text: &str| {
        String::from_iter(
            text.chars().filter(|&c| !c.is_whitespace() && (' '..'\u{fffd}').contains(&c)),
        )
    };
    let title = file.root.child("metadata").and_then(|metadata| metadata.child("title")?.text());
    if let Some(title) = title.filter(|title| visible(title) != visible(&draft.rest.name)) {
        draft.rest.name = title.trim().into();
    }
}

/// Takes the drawing as it stands, since Pointwork wrote it in the schematic's own coordinates.
pub fn read_schematic(draft: &mut Draft<'_>) {
    let schematic = &mut draft.rest.schematic;
    for track in &draft.tracks {
        let Some([start, bends @ .., end]) = draft.drawing.get(&track.id).map(Vec::as_slice) else {
            continue;
        };
        schematic.nodes.insert(track.start.node.clone(), start.rounded());
        schematic.nodes.insert(track.end.node.clone(), end.rounded());
        schematic.bends.remove(&track.id);
        if !bends.is_empty() {
            let bends = bends.iter().map(|bend| bend.rounded());
            schematic.bends.insert(track.id.clone(), bends.collect());
        }
    }
}
