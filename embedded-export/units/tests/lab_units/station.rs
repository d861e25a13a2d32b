//! The images of `station.json`, and the numbers that they give to its parts.
//!
//! ```text
//!                                     +-|--Derailer--] Siding
//!             B>           A>        /              N>
//! West -------|------------|-------P1---|-----------|------------- East
//!       REAR     APPROACH     POINTS      PLATFORM
//! ```
//!
//! The routes from `B` to `A` and from `A` to `N` are each 1,000 m long. The route from `A` to the
//! siding has 700 m, and that from `N` to the east 1,300 m.

use std::slice;
use std::sync::LazyLock;

use pointwork_builder::{PrivateKey, Release, export};
use pointwork_compiler::compile;
use pointwork_image::{Content, ControlTable, Interlocking, Payload, Trust};
use pointwork_layout::Project;
use pointwork_units::{Flash, TelegramRoute};

pub const CYCLE_MS: u64 = 100;

pub const REAR: &str = "TS-D1-West";
pub const APPROACH: &str = "TS-D1-D2";
pub const POINTS: &str = "TS-P1";
pub const PLATFORM: &str = "TS-D3-D4";

static KEY: LazyLock<PrivateKey> = LazyLock::new(|| PrivateKey::from_seed(&[1; 32]));
static TRUSTED: LazyLock<[u8; 32]> = LazyLock::new(|| KEY.public().to_bytes());
static RELEASE: LazyLock<Release> = LazyLock::new(|| release_with(|_| {}));
static TABLES: LazyLock<(Payload<'static>, Interlocking<'static>)> = LazyLock::new(|| {
    let image = RELEASE.images.iter().find(|image| image.unit_id() == "interlocking").unwrap();
    match Payload::open(image.container().payload).unwrap() {
        (payload, Content::Interlocking(tables)) => (payload, tables),
        _ => panic!("the interlocking's image is of another kind"),
    }
});

/// A signed release of the station, after a change to its project.
pub fn release_with(change: impl FnOnce(&mut Project)) -> Release {
    let mut project = Project::from_json(include_str!("station.json")).unwrap();
    change(&mut project);
    export(&project, &compile(&project), slice::from_ref(&*KEY)).unwrap()
}

pub fn flash_from<'a>(release: &'a Release, unit_id: &'a str) -> Flash<'a> {
    let image = release.images.iter().find(|image| image.unit_id() == unit_id).unwrap();
    Flash {
        unit_id,
        trust: Trust::new(slice::from_ref(&*TRUSTED), 1),
        manifest: release.manifest.bytes(),
        image: image.bytes(),
    }
}

pub fn flash(unit_id: &'static str) -> Flash<'static> {
    flash_from(&RELEASE, unit_id)
}

pub fn payload() -> Payload<'static> {
    TABLES.0
}

/// The interlocking's tables, which have the settings and codes of all three links.
pub fn tables() -> Interlocking<'static> {
    TABLES.1
}

pub fn control_table() -> ControlTable<'static> {
    tables().control.unwrap()
}

#[track_caller]
fn position_of<'a>(wanted: &str, names: impl Iterator<Item = Option<&'a str>>) -> usize {
    let names = Vec::from_iter(names.map(Option::unwrap));
    let position = names.iter().position(|&name| name == wanted);
    position.unwrap_or_else(|| panic!("{wanted} is not among {names:?}"))
}

pub fn section(name: &str) -> usize {
    position_of(name, control_table().sections.iter().map(|section| payload().text(section.name)))
}

pub fn section_id(name: &str) -> &'static str {
    payload().text(control_table().sections[section(name)].id).unwrap()
}

/// For each section, whether it is one of these.
pub fn occupying(names: &[&str]) -> Vec<bool> {
    let occupied = Vec::from_iter(names.iter().copied().map(section));
    (0..control_table().sections.len()).map(|section| occupied.contains(&section)).collect()
}

pub fn device(id: &str) -> usize {
    position_of(id, control_table().devices.iter().map(|device| payload().text(device.id)))
}

pub fn endpoint(id: &str) -> u32 {
    1 + position_of(id, payload().endpoints.iter().map(|endpoint| payload().text(endpoint.id)))
        as u32
}

pub fn endpoint_id(number: u32) -> &'static str {
    payload().text(payload().endpoint(number).unwrap().id).unwrap()
}

/// The first route between two endpoints.
pub fn route(start: &str, end: &str) -> TelegramRoute {
    TelegramRoute { start: endpoint(start), end: endpoint(end), index: 1 }
}

/// The control table's entry for the first route between two endpoints.
pub fn entry(start: &str, end: &str) -> usize {
    payload().route_position(endpoint(start), endpoint(end), 1).unwrap()
}

/// The bytes with one bit flipped, in a place that only a checksum guards.
pub fn damaged(bytes: &[u8]) -> Vec<u8> {
    let mut damaged = bytes.to_vec();
    damaged[bytes.len() - 2] ^= 1;
    damaged
}
