//! The part of a file that is about the railway, whatever its encoding.

use std::collections::BTreeMap;

use foldhash::HashMap;
use pointwork_layout::Limit;
use pointwork_layout::map::Degrees;

use super::tags::{State, Tags, is_railway_key};
use crate::draft::Notes;

/// The `railway` values of track, as against platforms and buildings.
const TRACK: [&str; 8] =
    ["rail", "light_rail", "narrow_gauge", "subway", "tram", "monorail", "funicular", "miniature"];

pub struct Extract {
    railways: Vec<String>,
    /// What has been kept, in items of about the size of a node's place.
    items: usize,
    pub places: HashMap<i64, Degrees>,
    /// The tags of each node that has a railway tag.
    pub nodes: BTreeMap<i64, Tags>,
    pub ways: BTreeMap<i64, Way>,
    /// How many ways and relations were passed over, by their noun and their `railway` value.
    pub passed_over: BTreeMap<(&'static str, String), usize>,
}

pub struct Way {
    pub id: i64,
    pub nodes: Vec<i64>,
    pub tags: Tags,
    /// False for planned track that is kept in case the file has no other.
    is_asked_for: bool,
}

impl Extract {
    pub fn new(railways: &[String]) -> Self {
        let mut railways =
            Vec::from_iter(railways.iter().map(|railway| railway.trim().to_lowercase()));
        if railways.is_empty() {
            railways.push("rail".into());
        }
        Self {
            railways,
            items: 0,
            places: HashMap::default(),
            nodes: BTreeMap::new(),
            ways: BTreeMap::new(),
            passed_over: BTreeMap::new(),
        }
    }

    /// Counts an element against the limit on items. A few bytes of PBF can stand for a great deal.
    fn keep(
        &mut self,
        nodes: usize,
        tags: &[(impl AsRef<str>, impl AsRef<str>)],
    ) -> Result<(), String> {
        let sizes =
            tags.iter().map(|(key, value)| 2 + (key.as_ref().len() + value.as_ref().len()) / 64);
        self.items += nodes + sizes.sum::<usize>();
        Limit::Items.check(self.items)
    }

    pub fn place(&mut self, node: i64, place: Degrees) -> Result<(), String> {
        let Degrees { longitude, latitude } = place;
        if !(longitude.abs() <= 180.0 && latitude.abs() <= 90.0) {
            return Err(format!(
                "node {node} is at latitude {latitude} and longitude {longitude}, which is not on earth"
            ));
        }
        match self.places.insert(node, place) {
            Some(earlier) if earlier != place => Err(format!("node {node} is given two places")),
            _ => Ok(()),
        }
    }

    /// Keeps a node's tags if any is a railway tag. Overpass may list a node again without its
    /// tags, and the earlier tags then stay.
    pub fn tag_node(
        &mut self,
        node: i64,
        tags: &[(impl AsRef<str>, impl AsRef<str>)],
    ) -> Result<(), String> {
        if tags.iter().any(|(key, _)| is_railway_key(key.as_ref())) {
            self.keep(1, tags)?;
            self.nodes.insert(node, Tags::new("node", node, tags));
        }
        Ok(())
    }

    pub fn add_way(
        &mut self,
        id: i64,
        nodes: &[i64],
        tags: &[(impl AsRef<str>, impl AsRef<str>)],
    ) -> Result<(), String> {
        if !tags.iter().any(|(key, _)| is_railway_key(key.as_ref())) {
            return Ok(());
        }
        let own_tags = Tags::new("way", id, tags);
        let is_wanted = |value: &str| self.railways.iter().any(|railway| railway == value);
        let kind = if own_tags.railway.is_empty() { "rail" } else { &own_tags.railway };
        let is_asked_for =
            is_wanted(own_tags.listed_as()) && (own_tags.stage.is_none() || TRACK.contains(&kind));
        let may_be_plan = own_tags.stage.is_some() && own_tags.state == State::Planned;
        if !(is_asked_for || may_be_plan && is_wanted(kind)) {
            self.pass_over("way", &own_tags);
            return Ok(());
        }
        self.keep(1 + nodes.len(), tags)?;
        match self.ways.insert(id, Way { id, nodes: nodes.into(), tags: own_tags, is_asked_for }) {
            Some(earlier) if earlier.nodes != nodes => {
                Err(format!("way {id} is given twice, with different nodes"))
            }
            _ => Ok(()),
        }
    }

    pub fn add_relation(&mut self, tags: &[(impl AsRef<str>, impl AsRef<str>)]) {
        if tags.iter().any(|(key, _)| is_railway_key(key.as_ref())) {
            self.pass_over("relation", &Tags::new("relation", 0, tags));
        }
    }

    fn pass_over(&mut self, noun: &'static str, tags: &Tags) {
        if !tags.listed_as().is_empty() {
            *self.passed_over.entry((noun, tags.listed_as().into())).or_default() += 1;
        }
    }

    /// Decides what becomes of planned track, once the whole file has been read.
    pub fn settle(&mut self, notes: &mut Notes) {
        if self.ways.values().any(|way| way.is_asked_for) {
            for (_, way) in Vec::from_iter(self.ways.extract_if(.., |_, way| !way.is_asked_for)) {
                self.pass_over("way", &way.tags);
            }
        }
        if self.ways.values().all(|way| way.tags.state == State::Planned) {
            notes.file_is_plan();
            let all =
                self.ways.values_mut().map(|way| &mut way.tags).chain(self.nodes.values_mut());
            for tags in all.filter(|tags| tags.state == State::Planned) {
                tags.build();
            }
        }
    }

    /// Why there is nothing to import.
    pub fn lack_of_track(&self) -> String {
        let asked = self.railways.join(" or ");
        let others = self.passed_over.iter().filter(|((noun, _), _)| *noun == "way");
        let others = others.map(|((_, value), count)| format!("{count} × {value}"));
        let others = Vec::from_iter(others).join(", ");
        let cause = if !self.ways.is_empty() {
            format!("the nodes of its ways with railway={asked} are missing")
        } else if others.is_empty() {
            format!("no way has railway={asked}")
        } else {
            format!("no way has railway={asked}, but there are {others}")
        };
        format!("this OpenStreetMap data holds no usable track: {cause}")
    }
}
