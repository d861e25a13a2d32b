//! The part of a file that is about the railway, whatever its encoding.

use std::collections::{BTreeMap, HashMap};

use pointwork_layout::Limit;
use pointwork_layout::map::Degrees;

pub struct Extract {
    railways: Vec<String>,
    /// What has been kept, in items of about the size of a node's place.
    items: usize,
    pub places: HashMap<i64, Degrees>,
    /// The tags of each node that has a railway tag.
    pub nodes: BTreeMap<i64, Tags>,
    pub ways: BTreeMap<i64, Way>,
    /// How many ways have each `railway=` value that was not asked for.
    pub other_ways: BTreeMap<String, usize>,
}

pub struct Way {
    pub id: i64,
    pub nodes: Vec<i64>,
    pub tags: Tags,
}

#[derive(Default)]
pub struct Tags(Vec<(String, String)>);

impl Tags {
    pub fn get(&self, key: &str) -> Option<&str> {
        let (_, value) = self.0.iter().find(|(stored_key, _)| stored_key == key)?;
        (!value.is_empty()).then_some(value.as_str())
    }

    /// A value from a set of words, in lower case. Empty if it is absent.
    pub fn word(&self, key: &str) -> String {
        self.get(key).unwrap_or_default().to_ascii_lowercase()
    }

    fn of(tags: &[(impl AsRef<str>, impl AsRef<str>)]) -> Self {
        let owned = |text: &str| text.trim().to_owned();
        Self(tags.iter().map(|(key, value)| (owned(key.as_ref()), owned(value.as_ref()))).collect())
    }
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
            places: HashMap::new(),
            nodes: BTreeMap::new(),
            ways: BTreeMap::new(),
            other_ways: BTreeMap::new(),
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
        if tags.iter().any(|(key, _)| key.as_ref().trim().starts_with("railway")) {
            self.keep(1, tags)?;
            self.nodes.insert(node, Tags::of(tags));
        }
        Ok(())
    }

    pub fn add_way(
        &mut self,
        id: i64,
        nodes: &[i64],
        tags: &[(impl AsRef<str>, impl AsRef<str>)],
    ) -> Result<(), String> {
        let Some((_, value)) = tags.iter().find(|(key, _)| key.as_ref().trim() == "railway") else {
            return Ok(());
        };
        let value = value.as_ref().trim().to_lowercase();
        if !self.railways.contains(&value) {
            *self.other_ways.entry(value).or_default() += 1;
            return Ok(());
        }
        self.keep(1 + nodes.len(), tags)?;
        match self.ways.insert(id, Way { id, nodes: nodes.into(), tags: Tags::of(tags) }) {
            Some(earlier) if earlier.nodes != nodes => {
                Err(format!("way {id} is given twice, with different nodes"))
            }
            _ => Ok(()),
        }
    }

    /// Why there is nothing to import.
    pub fn lack_of_track(&self) -> String {
        let asked = self.railways.join(" or ");
        let others = self.other_ways.iter().map(|(value, count)| format!("{count} × {value}"));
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
