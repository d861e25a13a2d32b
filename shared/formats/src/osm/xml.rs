//! OpenStreetMap XML, read as a stream: a tree of a city would take many times its size.

use std::str::FromStr;

use pointwork_layout::map::Degrees;
use pointwork_layout::{Place, ReadError};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::extract::Extract;

pub fn is_xml(text: &str) -> bool {
    let mut reader = Reader::from_str(text);
    loop {
        match reader.read_event() {
            Ok(Event::Start(root) | Event::Empty(root)) => {
                return root.local_name().as_ref().eq_ignore_ascii_case("osm");
            }
            Ok(Event::Eof) | Err(_) => return false,
            Ok(_) => {}
        }
    }
}

pub fn read(text: &str, extract: &mut Extract, progress: &dyn Fn(f64)) -> Result<(), ReadError> {
    let mut reader = Reader::from_str(text);
    let (mut depth, mut open) = (0usize, Open::default());
    loop {
        let at = text.floor_char_boundary(reader.buffer_position() as usize);
        progress(at as f64 / text.len() as f64);
        let step = match reader.read_event() {
            Ok(Event::Start(element)) => {
                depth += 1;
                open.enter(&element, depth - 1, extract)
            }
            Ok(Event::Empty(element)) => {
                open.enter(&element, depth, extract).and_then(|()| open.leave(depth, extract))
            }
            Ok(Event::End(_)) => {
                depth = depth.saturating_sub(1);
                open.leave(depth, extract)
            }
            // This is all that tells of an Overpass query that ran out of time or memory.
            Ok(Event::Text(remark)) if matches!(open.kind, Kind::Remark) => {
                match remark.trim().split_once("runtime error:") {
                    Some((_, cause)) => Err(format!("the download is incomplete:{cause}")),
                    None => Ok(()),
                }
            }
            Ok(Event::Eof) if depth == 0 => return Ok(()),
            Ok(Event::Eof) => Err("the file ends in the middle of its XML".into()),
            Ok(_) => Ok(()),
            Err(error) => Err(malformed(error)),
        };
        step.map_err(|cause| ReadError::new(Place::after(&text[..at]), cause))?;
    }
}

/// The child of the root that is being read.
#[derive(Default)]
struct Open {
    kind: Kind,
    nodes: Vec<i64>,
    tags: Vec<(String, String)>,
}

#[derive(Clone, Copy, Default)]
enum Kind {
    Node(i64),
    Way(i64),
    Relation,
    Remark,
    #[default]
    Other,
}

impl Open {
    fn enter(
        &mut self,
        element: &BytesStart<'_>,
        depth: usize,
        extract: &mut Extract,
    ) -> Result<(), String> {
        match (depth, element.local_name().as_ref(), self.kind) {
            (1, tag @ ("node" | "way"), _) => {
                let [id, latitude, longitude, action, visible] =
                    attributes(element, ["id", "lat", "lon", "action", "visible"])?;
                // Editors keep what was deleted in their files.
                if action.as_deref() == Some("delete") || visible.as_deref() == Some("false") {
                    return Ok(());
                }
                let id = number(tag, "id", id)?;
                self.kind = if tag == "node" { Kind::Node(id) } else { Kind::Way(id) };
                place(
                    id,
                    [latitude, longitude].map(|coordinate| coordinate.filter(|_| tag == "node")),
                    extract,
                )?;
            }
            (1, "relation", _) => self.kind = Kind::Relation,
            (1, "remark", _) => self.kind = Kind::Remark,
            (2, "nd", Kind::Way(_)) => {
                let [node, latitude, longitude] = attributes(element, ["ref", "lat", "lon"])?;
                let node = number("nd", "ref", node)?;
                self.nodes.push(node);
                place(node, [latitude, longitude], extract)?;
            }
            (2, "tag", Kind::Node(_) | Kind::Way(_) | Kind::Relation) => {
                let [key, value] = attributes(element, ["k", "v"])?;
                self.tags
                    .push((key.ok_or("<tag> has no k")?.into(), value.unwrap_or_default().into()));
            }
            _ => {}
        }
        Ok(())
    }

    fn leave(&mut self, depth: usize, extract: &mut Extract) -> Result<(), String> {
        if depth == 1 {
            match std::mem::take(&mut self.kind) {
                Kind::Node(id) => extract.tag_node(id, &self.tags)?,
                Kind::Way(id) => extract.add_way(id, &self.nodes, &self.tags)?,
                Kind::Relation => extract.add_relation(&self.tags),
                Kind::Remark | Kind::Other => {}
            }
            self.nodes.clear();
            self.tags.clear();
        }
        Ok(())
    }
}

type Value<'e> = Option<std::borrow::Cow<'e, str>>;

fn attributes<'e, const N: usize>(
    element: &'e BytesStart<'_>,
    names: [&str; N],
) -> Result<[Value<'e>; N], String> {
    let mut values = [const { None }; N];
    for attribute in element.attributes() {
        let attribute = attribute.map_err(malformed)?;
        if let Some(at) = names.iter().position(|&name| name == attribute.key.as_ref()) {
            values[at] =
                Some(attribute.normalized_value(XmlVersion::Implicit1_0).map_err(malformed)?);
        }
    }
    Ok(values)
}

/// Records a node's place. A node with no coordinates at all counts as missing from the file.
fn place(node: i64, coordinates: [Value<'_>; 2], extract: &mut Extract) -> Result<(), String> {
    match coordinates {
        [None, None] => Ok(()),
        [latitude, longitude] => {
            let latitude = number("node", "lat", latitude)?;
            extract.place(node, Degrees { latitude, longitude: number("node", "lon", longitude)? })
        }
    }
}

fn number<T: FromStr>(tag: &str, name: &str, value: Value<'_>) -> Result<T, String> {
    let text = value.ok_or_else(|| format!("<{tag}> has no {name}"))?;
    text.trim()
        .parse()
        .map_err(|_| format!("<{tag}> has {name}={text:?}, which is not a usable number"))
}

fn malformed(error: impl std::fmt::Display) -> String {
    format!("the XML is malformed: {error}")
}
