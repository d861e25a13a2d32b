//! The tags of a node or way, and what they say of its state of use.

use crate::draft::Source;
pub use crate::draft::State;

pub struct Tags {
    noun: &'static str,
    id: String,
    pairs: Pairs,
    /// What the element is, was or will be, such as `rail` or `switch`. It is in lower case.
    pub railway: String,
    /// The lifecycle stage that stands in place of a `railway` value, such as `disused`.
    pub stage: Option<&'static str>,
    pub state: State,
}

/// Keys and values in one text, since a city has hundreds of thousands of them.
struct Pairs {
    text: String,
    /// Where each key starts, where its value starts, and where that ends.
    bounds: Vec<[usize; 3]>,
}

/// Each stage can be a value (`railway=disused`), a key (`disused=yes`) or the prefix of a key
/// (`disused:railway=rail`).
const STAGES: [(&str, State); 10] = [
    ("proposed", State::Planned),
    ("planned", State::Planned),
    ("construction", State::Planned),
    ("disused", State::Closed),
    ("abandoned", State::Closed),
    ("razed", State::Closed),
    ("dismantled", State::Closed),
    ("demolished", State::Closed),
    ("removed", State::Closed),
    ("was", State::Closed),
];

impl Tags {
    /// An element with a lifecycle prefix on its `railway` key loses that prefix on all its keys.
    pub fn new(noun: &'static str, id: i64, tags: &[(impl AsRef<str>, impl AsRef<str>)]) -> Self {
        let pairs = tags.iter().map(|(key, value)| (key.as_ref().trim(), value.as_ref().trim()));
        let pairs = pairs.filter(|(_, value)| !value.is_empty());
        let mut tags = Self {
            noun,
            id: id.to_string(),
            pairs: Pairs::of(pairs),
            railway: String::new(),
            stage: None,
            state: State::InUse,
        };
        tags.railway = tags.word("railway");
        match tags.stage_in_place_of_value() {
            Some((stage, state)) => {
                let kind = tags.get(&format!("{stage}:railway")).or(tags.get(stage));
                tags.railway =
                    kind.filter(|&kind| kind != "yes").unwrap_or_default().to_lowercase();
                tags.stage = Some(stage);
                tags.state = state.max(tags.state_as(&tags.railway));
                let prefix = format!("{stage}:");
                let pairs = tags
                    .iter()
                    .map(|(key, value)| (key.strip_prefix(&prefix).unwrap_or(key), value));
                tags.pairs = Pairs::of(pairs);
            }
            None => tags.state = tags.state_as(&tags.railway),
        }
        tags
    }

    pub fn untagged(node: i64) -> Self {
        Self::new("node", node, &[] as &[(&str, &str)])
    }

    /// Takes a planned element as built.
    pub fn build(&mut self) {
        let is_planning = |key: &str| stage(key).is_some_and(|(_, state)| state == State::Planned);
        let kept = self
            .iter()
            .filter(|(key, _)| !is_planning(key.strip_suffix(":railway").unwrap_or(key)));
        self.pairs = Pairs::of(kept);
        self.state = State::InUse;
    }

    pub fn id(&self) -> &str {
        &self.id
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        let Pairs { text, bounds } = &self.pairs;
        let is_key = |&&[start, value, _]: &&[usize; 3]| {
            value - start == key.len() && text[start..value] == *key
        };
        bounds.iter().find(is_key).map(|&[_, value, end]| &text[value..end])
    }

    /// A value from a set of words, in lower case. Empty if it is absent.
    pub fn word(&self, key: &str) -> String {
        self.get(key).unwrap_or_default().to_lowercase()
    }

    /// Whether the tag is there with any value but `no`.
    pub fn affirms(&self, key: &str) -> bool {
        self.get(key).is_some_and(|value| !value.eq_ignore_ascii_case("no"))
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        let Pairs { text, bounds } = &self.pairs;
        bounds.iter().map(|&[start, value, end]| (&text[start..value], &text[value..end]))
    }

    /// Whether the element is of this kind, and in use.
    pub fn is_working(&self, railway: &str) -> bool {
        self.railway == railway && self.state == State::InUse
    }

    /// Whether the element is a turntable, or a traverser, which ends tracks in the same way.
    pub fn is_turntable(&self) -> bool {
        matches!(&*self.railway, "turntable" | "traverser")
    }

    /// The `railway` value by which the element is chosen and counted.
    pub fn listed_as(&self) -> &str {
        self.stage.unwrap_or(&self.railway)
    }

    /// The state of use that the tags give to one kind of thing. A tramway that was once a railway
    /// is in use as `tram`, and closed as `rail`.
    pub fn state_as(&self, railway: &str) -> State {
        let state_in = |(key, value): (&str, &str)| {
            let is = |word: &str| value.eq_ignore_ascii_case(word);
            let is_closed = match key.split_once(':') {
                Some((prefix, "railway")) if is(railway) => return Some(stage(prefix)?.1),
                Some(("railway", rest)) => {
                    rest.strip_prefix(railway) == Some(":deactivated") && !is("no")
                }
                Some(_) => false,
                None if key == "operational_status" => {
                    !["operational", "operating", "open", "active"].into_iter().any(is)
                }
                None if is("yes") || is(railway) => return Some(stage(key)?.1),
                None => false,
            };
            is_closed.then_some(State::Closed)
        };
        self.iter().filter_map(state_in).max().unwrap_or(State::InUse)
    }

    fn stage_in_place_of_value(&self) -> Option<(&'static str, State)> {
        if !self.railway.is_empty() {
            return stage(&self.railway);
        }
        let stages = self.iter().filter_map(|(key, _)| stage(key.strip_suffix(":railway")?));
        stages.max_by_key(|&(_, state)| state)
    }
}

impl Pairs {
    fn of<'t>(pairs: impl Iterator<Item = (&'t str, &'t str)>) -> Self {
        let mut text = String::new();
        let bounds = pairs.map(|(key, value)| {
            let start = text.len();
            text.extend([key, value]);
            [start, start + key.len(), text.len()]
        });
        let bounds = bounds.collect();
        text.shrink_to_fit();
        Self { text, bounds }
    }
}

/// Whether a key is `railway` or begins with it, with or without a lifecycle prefix.
pub fn is_railway_key(key: &str) -> bool {
    let key = key.trim();
    unprefixed(key).unwrap_or(key).starts_with("railway")
}

/// The rest of a key that has a lifecycle prefix.
pub fn unprefixed(key: &str) -> Option<&str> {
    let (prefix, rest) = key.split_once(':')?;
    stage(prefix).map(|_| rest)
}

fn stage(word: &str) -> Option<(&'static str, State)> {
    STAGES.into_iter().find(|&(name, _)| name == word)
}

impl<'x> Source<'x> for &'x Tags {
    fn noun(self) -> &'x str {
        self.noun
    }

    fn source_id(self) -> Option<&'x str> {
        Some(&self.id)
    }
}
