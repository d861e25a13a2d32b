//! OpenStreetMap PBF. It is read twice, so that of a whole region only the railway's nodes are
//! kept.

mod messages;

use std::borrow::Cow;
use std::collections::HashSet;
use std::io::Read;

use flate2::read::ZlibDecoder;
use pointwork_layout::Limit;
use pointwork_layout::map::Degrees;
use prost::Message;

use super::extract::Extract;
use messages::{Blob, BlobHeader, Block, DenseNodes, Group, HeaderBlock, Node, Relation, Way};

/// The format's limit on the unpacked size of a block.
const MAX_BLOCK_MB: u64 = 32;
/// This and [`MAX_TAGS`] are far above what OpenStreetMap has. They are needed because a few bytes
/// can name one long text over and over.
const MAX_TEXT_BYTES: usize = 4096;
const MAX_TAGS: usize = 5000;
const KNOWN_FEATURES: [&str; 3] = ["OsmSchema-V0.6", "DenseNodes", "LocationsOnWays"];

pub fn is_pbf(bytes: &[u8]) -> bool {
    matches!(bytes, [0, 0, _, _, header @ ..] if header.starts_with(b"\x0A\x09OSMHeader"))
}

pub fn read(bytes: &[u8], extract: &mut Extract, progress: &dyn Fn(f64)) -> Result<(), String> {
    each_group(bytes, &|share| progress(share / 2.0), |block, group| {
        ways(block, group, extract)?;
        relations(block, group, extract)
    })?;
    let wanted = HashSet::from_iter(extract.ways.values().flat_map(|way| &way.nodes).copied());
    each_group(bytes, &|share| progress(0.5 + share / 2.0), |block, group| {
        nodes(block, group, &wanted, extract)
    })
}

fn ways(block: &Block, group: &Group, extract: &mut Extract) -> Result<(), String> {
    for way in &group.ways {
        let way: Way = decode(way)?;
        let nodes = Vec::from_iter(sums(&way.nodes));
        extract.add_way(way.id, &nodes, &block.tags(way.keys.iter().zip(&way.values))?)?;
        if extract.ways.contains_key(&way.id) {
            let places = sums(&way.latitudes).zip(sums(&way.longitudes));
            let places = places.map(|(north, east)| block.place(north, east));
            // A node that the writer lacked is given a place beyond the poles.
            for (&node, place) in
                nodes.iter().zip(places).filter(|(_, place)| place.latitude <= 90.0)
            {
                extract.place(node, place)?;
            }
        }
    }
    Ok(())
}

fn relations(block: &Block, group: &Group, extract: &mut Extract) -> Result<(), String> {
    for relation in &group.relations {
        let relation: Relation = decode(relation)?;
        extract.add_relation(&block.tags(relation.keys.iter().zip(&relation.values))?);
    }
    Ok(())
}

fn nodes(
    block: &Block,
    group: &Group,
    wanted: &HashSet<i64>,
    extract: &mut Extract,
) -> Result<(), String> {
    let mut add = |id, place, tags: Vec<_>| {
        extract.tag_node(id, &tags)?;
        if wanted.contains(&id) { extract.place(id, place) } else { Ok(()) }
    };
    for node in &group.nodes {
        let node: Node = decode(node)?;
        let tags = block.tags(node.keys.iter().zip(&node.values))?;
        add(node.id, block.place(node.latitude, node.longitude), tags)?;
    }
    let dense: DenseNodes = decode(&group.dense)?;
    if [dense.latitudes.len(), dense.longitudes.len()] != [dense.ids.len(); 2] {
        return Err("its nodes and their coordinates differ in number".into());
    }
    let mut words = dense.tags.iter();
    for ((id, north), east) in
        sums(&dense.ids).zip(sums(&dense.latitudes)).zip(sums(&dense.longitudes))
    {
        let pairs =
            std::iter::from_fn(|| Some((words.next().filter(|&&key| key != 0)?, words.next()?)));
        add(id, block.place(north, east), block.tags(pairs)?)?;
    }
    Ok(())
}

fn each_group(
    bytes: &[u8],
    progress: &dyn Fn(f64),
    mut visit: impl FnMut(&Block, &Group) -> Result<(), String>,
) -> Result<(), String> {
    let (mut rest, mut unpacked) = (bytes, 0usize);
    while !rest.is_empty() {
        let at = bytes.len() - rest.len();
        progress(at as f64 / bytes.len() as f64);
        unpacked += next_block(&mut rest, &mut visit)
            .map_err(|cause| format!("the PBF block at byte {at} cannot be read: {cause}"))?;
        Limit::UnpackedPbfBytes.check(unpacked)?;
    }
    Ok(())
}

/// Visits the groups of the next block, and returns the block's unpacked size.
fn next_block(
    rest: &mut &[u8],
    visit: &mut impl FnMut(&Block, &Group) -> Result<(), String>,
) -> Result<usize, String> {
    let mut take = |size: u32| rest.split_off(..size as usize).ok_or("the file is cut short");
    let size = take(4)?.iter().fold(0, |size, &byte| size << 8 | u32::from(byte));
    let header: BlobHeader = decode(take(size)?)?;
    let blob = take(header.size)?;
    match &*header.kind {
        "OSMHeader" => {
            let content = unpack(blob)?;
            let features = decode::<HeaderBlock>(&content)?.required_features;
            match features.iter().find(|feature| !KNOWN_FEATURES.contains(&feature.as_str())) {
                Some(feature) => Err(format!("it needs the feature {feature:?}")),
                None => Ok(content.len()),
            }
        }
        "OSMData" => {
            let content = unpack(blob)?;
            let block: Block = decode(&content)?;
            block.groups.iter().try_for_each(|group| visit(&block, &decode(group)?))?;
            Ok(content.len())
        }
        // The format lets readers pass over these, but a damaged name would lose track in silence.
        other => Err(format!("it is of the unknown kind {other:?}")),
    }
}

fn unpack(blob: &[u8]) -> Result<Vec<u8>, String> {
    let blob: Blob = decode(blob)?;
    let Some(packed) = blob.zlib else {
        return blob
            .raw
            .ok_or_else(|| "it is not packed with zlib; save the file with that".into());
    };
    let (limit, mut unpacked) = (MAX_BLOCK_MB << 20, Vec::new());
    match ZlibDecoder::new(&packed[..]).take(limit + 1).read_to_end(&mut unpacked) {
        Ok(size) if size as u64 <= limit => Ok(unpacked),
        Ok(_) => Err(format!("it unpacks to more than the limit of {MAX_BLOCK_MB} MB")),
        Err(error) => Err(format!("it is damaged ({error})")),
    }
}

fn decode<M: Message + Default>(bytes: &[u8]) -> Result<M, String> {
    M::decode(bytes).map_err(|error| format!("it is damaged ({error})"))
}

fn sums(differences: &[i64]) -> impl Iterator<Item = i64> {
    differences.iter().scan(0i64, |sum, &difference| {
        *sum = sum.wrapping_add(difference);
        Some(*sum)
    })
}

type Tag<'b> = (Cow<'b, str>, Cow<'b, str>);

impl Block {
    fn place(&self, north: i64, east: i64) -> Degrees {
        let degrees = |offset: i64, steps: i64| {
            (offset as f64 + f64::from(self.granularity()) * steps as f64) / 1e9
        };
        Degrees {
            latitude: degrees(self.latitude_offset, north),
            longitude: degrees(self.longitude_offset, east),
        }
    }

    fn tags<'n>(
        &self,
        pairs: impl Iterator<Item = (&'n u32, &'n u32)>,
    ) -> Result<Vec<Tag<'_>>, String> {
        let word = |&number: &u32| {
            let bytes =
                self.table.strings.get(number as usize).filter(|text| text.len() <= MAX_TEXT_BYTES);
            bytes
                .map(|text| String::from_utf8_lossy(text))
                .ok_or("a tag's text is missing or too long")
        };
        let tags = pairs.enumerate().map(|(number, (key, value))| match number {
            MAX_TAGS => Err(format!("an element has more than the limit of {MAX_TAGS} tags")),
            _ => Ok((word(key)?, word(value)?)),
        });
        tags.collect()
    }
}
