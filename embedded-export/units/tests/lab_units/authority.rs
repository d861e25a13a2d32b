//! The telegram between a train and the RBC or a track circuit, written and read apart from the
//! units' codec.

use crc::{CRC_32_ISCSI, Crc};

use crate::station::{endpoint, endpoint_id, payload};

const SAFETY_CODE: Crc<u32> = Crc::<u32>::new(&CRC_32_ISCSI);

#[derive(Clone, Copy)]
pub struct Authority {
    /// The signal at which the authority starts, and then the end of each route.
    pub endpoints: &'static [&'static str],
    /// How many of the routes, from the first, have a train in them.
    pub entered: usize,
    pub speed_code: u32,
    pub is_signal_free: bool,
    pub fingerprint: &'static [u8; 32],
}

impl Authority {
    pub fn along(endpoints: &'static [&'static str]) -> Self {
        let fingerprint = payload().layout_fingerprint;
        Self { endpoints, entered: 0, speed_code: 0, is_signal_free: false, fingerprint }
    }

    pub fn bytes(self) -> Vec<u8> {
        let mut words =
            vec![endpoint(self.endpoints[0]), self.speed_code, self.is_signal_free.into()];
        for (at, end) in self.endpoints[1..].iter().enumerate() {
            words.extend([endpoint(end), 1, (at < self.entered).into()]);
        }
        let mut bytes = self.fingerprint[..8].to_vec();
        bytes.extend(words.into_iter().flat_map(u32::to_be_bytes));
        bytes.extend(SAFETY_CODE.checksum(&bytes).to_be_bytes());
        bytes
    }
}

/// A telegram in words, such as `B to A (entered) to N`, `B to A at 80 km/h` or `B is free`.
pub fn describe(telegram: Option<Vec<u8>>) -> String {
    let Some(telegram) = telegram else { return "silence".into() };
    let (covered, code) = telegram.split_last_chunk().unwrap();
    assert_eq!(SAFETY_CODE.checksum(covered), u32::from_be_bytes(*code));
    let body = covered.strip_prefix(&payload().layout_fingerprint[..8]).unwrap();
    let words = Vec::from_iter(body.as_chunks().0.iter().copied().map(u32::from_be_bytes));
    let (&[from, speed_code, is_signal_free], routes) = words.split_first_chunk().unwrap();

    let mut text = String::from(endpoint_id(from));
    for &[end, index, is_entered] in routes.as_chunks().0 {
        assert_eq!(index, 1, "no route of the station has a variant");
        text += &format!(" to {}", endpoint_id(end));
        text += if is_entered == 1 { " (entered)" } else { "" };
    }
    if speed_code > 0 {
        text += &format!(" at {speed_code} km/h");
    }
    text + if is_signal_free == 1 { " is free" } else { "" }
}
