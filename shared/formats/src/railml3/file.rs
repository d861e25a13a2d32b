//! A railML 3 file, indexed once.

use std::collections::HashMap;

use super::{extensions, references};
use crate::xml::{Element, ElementExt};

/// The interlocking's elements that are looked up by their tag. Their place in the tree differs
/// between versions.
const INDEXED_ASSETS: [&str; 13] = [
    "aspectRelation",
    "assetsForInterlocking",
    "controlsTrackAsset",
    "dangerPoint",
    "derailerIL",
    "destinationPoint",
    "keyLockIL",
    "overlap",
    "route",
    "signalIL",
    "switchIL",
    "trackIL",
    "tvdSection",
];

pub struct File<'x> {
    pub root: Element<'x>,
    pub infrastructure: Element<'x>,
    /// Whether Pointwork wrote the file. Another program may have edited it since.
    pub is_ours: bool,
    /// Whether `keepsOrientation` turns a location round. railML 3.2 made it obsolete.
    pub heeds_orientation_flag: bool,
    /// The functional, geometrical and interlocking elements, and the speed profiles.
    by_id: HashMap<&'x str, Element<'x>>,
    assets: HashMap<&'x str, Vec<Element<'x>>>,
    /// The indexed assets, by the id of the element that each stands for.
    assets_of: HashMap<&'x str, Vec<Element<'x>>>,
}

impl<'x> File<'x> {
    pub fn new(infrastructure: Element<'x>) -> Self {
        let root = infrastructure.document().root_element();
        let version = root.attr("version").or(root.tag_name().namespace()).unwrap_or_default();
        let minor = version.rsplit_once("3.").and_then(|(_, minor)| minor.chars().next());
        let mut file = Self {
            root,
            infrastructure,
            is_ours: extensions::has_trace_of_pointwork(root),
            heeds_orientation_flag: minor.is_none_or(|minor| minor < '2'),
            by_id: HashMap::new(),
            assets: HashMap::new(),
            assets_of: HashMap::new(),
        };
        let views = ["functionalInfrastructure", "geometry"].map(|tag| infrastructure.all(tag));
        let groups = views.into_iter().flatten().flat_map(ElementExt::elements);
        let members = groups.flat_map(ElementExt::elements);
        for element in members.chain(root.path("common/speedProfiles/speedProfile")) {
            file.by_id.extend(element.attr("id").map(|id| (id, element)));
        }
        let within = root.all("interlocking").flat_map(|all| all.descendants());
        for asset in within.filter(Element::is_element) {
            if INDEXED_ASSETS.contains(&asset.tag()) {
                file.assets.entry(asset.tag()).or_default().push(asset);
                for physical in references(asset, "refersTo") {
                    file.assets_of.entry(physical).or_default().push(asset);
                }
            }
            file.by_id.extend(asset.attr("id").map(|id| (id, asset)));
        }
        file
    }

    pub fn get(&self, id: &str) -> Option<Element<'x>> {
        self.by_id.get(id).copied()
    }

    /// The members of a group of `<functionalInfrastructure>`, whatever their tag.
    pub fn members(&self, group: &str) -> Vec<Element<'x>> {
        let views = self.infrastructure.all("functionalInfrastructure");
        views.flat_map(|view| view.all(group)).flat_map(ElementExt::elements).collect()
    }

    /// The interlocking's elements with one of the [`INDEXED_ASSETS`] tags.
    pub fn assets(&self, tag: &str) -> &[Element<'x>] {
        self.assets.get(tag).map_or(&[], Vec::as_slice)
    }

    /// The interlocking's elements that stand for an element of the infrastructure.
    pub fn assets_of(&self, physical: Element<'x>) -> &[Element<'x>] {
        physical.attr("id").and_then(|id| self.assets_of.get(id)).map_or(&[], Vec::as_slice)
    }

    /// The id of what an element of the interlocking stands for. Any other id stays as it is.
    pub fn physical(&self, id: &'x str) -> &'x str {
        self.get(id).and_then(|asset| asset.reference("refersTo")).unwrap_or(id)
    }

    /// The element that an attribute names.
    pub fn named_by(&self, element: Element<'x>, attribute: &str) -> Option<Element<'x>> {
        self.get(element.attr(attribute)?)
    }
}
