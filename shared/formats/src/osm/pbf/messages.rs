//! The fields that are read of the messages in `fileformat.proto` and `osmformat.proto`.

use prost::Message;

#[derive(Message)]
pub struct BlobHeader {
    #[prost(string, tag = "1")]
    pub kind: String,
    #[prost(uint32, tag = "3")]
    pub size: u32,
}

#[derive(Message)]
pub struct Blob {
    #[prost(bytes = "vec", optional, tag = "1")]
    pub raw: Option<Vec<u8>>,
    #[prost(bytes = "vec", optional, tag = "3")]
    pub zlib: Option<Vec<u8>>,
}

#[derive(Message)]
pub struct HeaderBlock {
    #[prost(string, repeated, tag = "4")]
    pub required_features: Vec<String>,
}

#[derive(Message)]
pub struct Block {
    #[prost(message, required, tag = "1")]
    pub table: StringTable,
    /// Encoded [`Group`] messages. Each is decoded only when its turn comes.
    #[prost(bytes = "vec", repeated, tag = "2")]
    pub groups: Vec<Vec<u8>>,
    /// The unit of coordinates, in nanodegrees. The two offsets are in nanodegrees too.
    #[prost(int32, optional, tag = "17", default = "100")]
    pub granularity: Option<i32>,
    #[prost(int64, tag = "19")]
    pub latitude_offset: i64,
    #[prost(int64, tag = "20")]
    pub longitude_offset: i64,
}

#[derive(Message)]
pub struct StringTable {
    #[prost(bytes = "vec", repeated, tag = "1")]
    pub strings: Vec<Vec<u8>>,
}

/// A group of nodes, ways or relations. Its members stay encoded, since each pass reads only one kind.
#[derive(Message)]
pub struct Group {
    #[prost(bytes = "vec", repeated, tag = "1")]
    pub nodes: Vec<Vec<u8>>,
    #[prost(bytes = "vec", tag = "2")]
    pub dense: Vec<u8>,
    #[prost(bytes = "vec", repeated, tag = "3")]
    pub ways: Vec<Vec<u8>>,
    #[prost(bytes = "vec", repeated, tag = "4")]
    pub relations: Vec<Vec<u8>>,
}

#[derive(Message)]
pub struct Node {
    #[prost(sint64, tag = "1")]
    pub id: i64,
    #[prost(uint32, repeated, tag = "2")]
    pub keys: Vec<u32>,
    #[prost(uint32, repeated, tag = "3")]
    pub values: Vec<u32>,
    #[prost(sint64, tag = "8")]
    pub latitude: i64,
    #[prost(sint64, tag = "9")]
    pub longitude: i64,
}

/// Many nodes in one message. Each id and coordinate is the difference from the one before.
#[derive(Message)]
pub struct DenseNodes {
    #[prost(sint64, repeated, tag = "1")]
    pub ids: Vec<i64>,
    #[prost(sint64, repeated, tag = "8")]
    pub latitudes: Vec<i64>,
    #[prost(sint64, repeated, tag = "9")]
    pub longitudes: Vec<i64>,
    /// Keys and values in turn, with a 0 after each node's.
    #[prost(uint32, repeated, tag = "10")]
    pub tags: Vec<u32>,
}

/// A way. Each node id, and each coordinate if there are any, is the difference from the one
/// before.
#[derive(Message)]
pub struct Way {
    #[prost(int64, tag = "1")]
    pub id: i64,
    #[prost(uint32, repeated, tag = "2")]
    pub keys: Vec<u32>,
    #[prost(uint32, repeated, tag = "3")]
    pub values: Vec<u32>,
    #[prost(sint64, repeated, tag = "8")]
    pub nodes: Vec<i64>,
    #[prost(sint64, repeated, tag = "9")]
    pub latitudes: Vec<i64>,
    #[prost(sint64, repeated, tag = "10")]
    pub longitudes: Vec<i64>,
}

#[derive(Message)]
pub struct Relation {
    #[prost(uint32, repeated, tag = "2")]
    pub keys: Vec<u32>,
    #[prost(uint32, repeated, tag = "3")]
    pub values: Vec<u32>,
}
