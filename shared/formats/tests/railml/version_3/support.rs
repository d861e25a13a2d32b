//! Builds small railML 3 files, and shows what was read from them.

use pointwork_formats::{RailmlVersion, read_project, write_railml_as};
use pointwork_layout::{ObjectKind, Project, RangeKind, Signal};

pub const VERSIONS: [RailmlVersion; 2] = [RailmlVersion::V3_2, RailmlVersion::V3_3];

/// Edge `a` leads to points `p`, whose legs are `b` on the left and `c`. Each edge is 1,000 m long.
/// The measure in the system `km` runs from 5,000 to 6,000 along `a`, and on to 7,000 along `b`.
#[derive(Default)]
pub struct Fork<'a> {
    /// Empty means 3.2.
    pub version: &'a str,
    pub common: &'a str,
    pub functional: &'a str,
    /// What follows `<functionalInfrastructure>`.
    pub infrastructure: &'a str,
    pub assets: &'a str,
}

impl Fork<'_> {
    pub fn text(&self) -> String {
        let Self { common, functional, infrastructure, assets, .. } = self;
        let version = if self.version.is_empty() { "3.2" } else { self.version };
        let edge = |id, start: u32| {
            let marks = [(0, start), (1, start + 1000)].map(|(share, measure)| {
                format!(
                    r#"<intrinsicCoordinate intrinsicCoord="{share}"><linearCoordinate measure="{measure}"/></intrinsicCoordinate>"#
                )
            });
            format!(
                r#"<netElement id="{id}" length="1000"><associatedPositioningSystem positioningSystemRef="km">{}</associatedPositioningSystem></netElement>"#,
                marks.concat()
            )
        };
        let relations = ["b", "c"].map(|leg| {
            format!(
                r#"<netRelation id="a{leg}" positionOnA="1" positionOnB="0" navigability="Both"><elementA ref="a"/><elementB ref="{leg}"/></netRelation>"#
            )
        });
        format!(
            r#"<railML version="{version}"><common><positioning><linearPositioningSystems>
            <linearPositioningSystem id="km" units="metres"></linearPositioningSystem></linearPositioningSystems></positioning>{common}</common>
            <infrastructure><topology><netElements>{}{}{}<netElement id="meso"><elementCollectionOrdered>
            <elementPart ref="a"/><elementPart ref="b"/></elementCollectionOrdered></netElement></netElements>
            <netRelations>{}</netRelations></topology><functionalInfrastructure><switchesIS><switchIS id="p">
            <leftBranch netRelationRef="ab"/><rightBranch netRelationRef="ac"/></switchIS></switchesIS>{functional}
            </functionalInfrastructure>{infrastructure}</infrastructure><interlocking><assetsForInterlockings>
            <assetsForInterlocking>{assets}</assetsForInterlocking></assetsForInterlockings></interlocking></railML>"#,
            edge("a", 5000),
            edge("b", 6000),
            edge("c", 6000),
            relations.concat()
        )
    }

    pub fn read(&self) -> Project {
        read(&self.text())
    }
}

pub fn read(text: &str) -> Project {
    read_project(text.as_bytes(), "test").unwrap()
}

/// An element at a place on an edge, facing forward, in a group of its own.
pub fn at(
    tag: &str,
    id: &str,
    (edge, pos): (&str, u32),
    attributes: &str,
    children: &str,
) -> String {
    let group = match tag {
        "baliseGroup" | "balise" | "bufferStop" => format!("{tag}s"),
        "signalIS" => "signalsIS".into(),
        _ => "group".into(),
    };
    format!(
        r#"<{group}><{tag} id="{id}" {attributes}><spotLocation netElementRef="{edge}" pos="{pos}" applicationDirection="normal"/>{children}</{tag}></{group}>"#
    )
}

pub fn main_signal(id: &str, place: (&str, u32)) -> String {
    at("signalIS", id, place, "", r#"<isTrainMovementSignal type="main"/>"#)
}

/// A linear location. Each part is the attributes of an `<associatedNetElement>`.
pub fn over(direction: &str, parts: &[&str]) -> String {
    let parts =
        String::from_iter(parts.iter().map(|part| format!("<associatedNetElement {part}/>")));
    format!(r#"<linearLocation applicationDirection="{direction}">{parts}</linearLocation>"#)
}

pub fn signal(project: &Project, id: &str) -> Signal {
    match project.objects.get(id).unwrap().kind {
        ObjectKind::Signal(signal) => signal,
        other => panic!("{id} is a {}", other.noun()),
    }
}

/// The speeds and gradients, in order along the tracks.
pub fn profile(project: &Project) -> String {
    let mut ranges = Vec::from_iter(&project.ranges);
    ranges.sort_by_key(|range| (&range.track, range.from, range.kind.noun()));
    let lines = ranges.into_iter().filter_map(|range| {
        let value = match range.kind {
            RangeKind::Speed(limit) | RangeKind::SpeedRestriction(limit) => {
                let direction = limit.direction.map_or("", |way| way.pick(" forward", " backward"));
                format!("{} {}{direction}", range.kind.noun(), limit.speed.value())
            }
            RangeKind::Gradient(gradient) => gradient.to_string(),
            _ => return None,
        };
        Some(format!("{} {}..{}: {value}", range.track, range.from.metres(), range.to.metres()))
    });
    Vec::from_iter(lines).join("\n")
}

pub fn has_note(project: &Project, words: &str) -> bool {
    project.import_notes.iter().any(|note| note.message.contains(words))
}

/// A small project with one of nearly everything.
pub fn sample_project() -> Project {
    Project::from_json(include_str!("samples/fork.json")).unwrap()
}

pub fn written(project: &Project, version: RailmlVersion) -> String {
    let exported = write_railml_as(project, version).unwrap();
    assert_eq!(exported.warnings, []);
    exported.content
}

/// Replaces `old`, which must occur in the text.
#[track_caller]
pub fn replaced(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "the text lacks {old}");
    text.replace(old, new)
}
