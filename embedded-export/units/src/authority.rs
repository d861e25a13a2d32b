//! The telegram between a train and the RBC or a track circuit. It stands in for Euroradio and for
//! a maker's track code, which the project does not define.

use crc::{CRC_32_ISCSI, Crc, Table};
use pointwork_vital::telegram::route_state::State;

use crate::TelegramRoute;

/// Each train has these telegrams in every step of the lab, so the large, fast table pays.
static SAFETY_CODE: Crc<u32, Table<16>> = Crc::<u32, Table<16>>::new(&CRC_32_ISCSI);
const MAX_ROUTES: usize = 6;

/// The routes that follow each other from a signal. A train's request is an authority with no
/// routes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Authority {
    /// The endpoint number of the signal at which the authority starts.
    pub from: u32,
    /// The highest speed at the signal `from`, in km/h. Only the ATC sets it; otherwise it is 0.
    pub speed_code: u32,
    /// Whether no route from the signal `from` is held whole, in any state. Only the RBC sets it.
    pub is_signal_free: bool,
    /// The routes, each with whether a train is in it already.
    pub routes: Vec<(TelegramRoute, bool)>,
}

impl Authority {
    /// Follows the usable routes from a signal. `route_from` gives the route that is held from a
    /// signal.
    pub(crate) fn from_signal(
        from: u32,
        route_from: impl Fn(u32) -> Option<(TelegramRoute, State)>,
    ) -> Self {
        let usable = |signal| match route_from(signal)? {
            (route, State::Cleared) => Some((route, false)),
            (route, State::Occupied) => Some((route, true)),
            (_, State::Setting | State::Locked | State::Releasing) => None,
        };
        let routes = std::iter::successors(usable(from), |(last, _)| usable(last.end));
        Self { from, routes: routes.take(MAX_ROUTES).collect(), ..Self::default() }
    }

    /// Encodes the authority as eight bytes of the layout's fingerprint, and then words of 32 bits.
    /// The last word is a CRC-32C.
    pub(crate) fn encode(&self, fingerprint: &[u8; 32]) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(8 + 4 * (3 + 3 * self.routes.len() + 1));
        bytes.extend_from_slice(&fingerprint[..8]);
        let mut write = |words: [u32; 3]| {
            bytes.extend_from_slice(words.map(u32::to_be_bytes).as_flattened());
        };
        write([self.from, self.speed_code, self.is_signal_free.into()]);
        for &(route, is_entered) in &self.routes {
            write([route.end, route.index, is_entered.into()]);
        }
        bytes.extend(SAFETY_CODE.checksum(&bytes).to_be_bytes());
        bytes
    }

    /// Decodes a telegram. `None` if it is damaged, or of another layout.
    pub fn decode(bytes: &[u8], fingerprint: &[u8; 32]) -> Option<Self> {
        let (body, code) = bytes.split_last_chunk()?;
        if SAFETY_CODE.checksum(body) != u32::from_be_bytes(*code) {
            return None;
        }
        let (words, []) = body.strip_prefix(&fingerprint[..8])?.as_chunks() else { return None };
        let ([head, routes @ ..], []) = words.as_chunks() else { return None };
        let [from, speed_code, is_signal_free] = head.map(u32::from_be_bytes);
        let routes = routes.iter().scan(from, |start, words| {
            let [end, index, is_entered] = words.map(u32::from_be_bytes);
            Some((
                TelegramRoute { start: std::mem::replace(start, end), end, index },
                is_entered != 0,
            ))
        });
        Some(Self {
            from,
            speed_code,
            is_signal_free: is_signal_free != 0,
            routes: routes.collect(),
        })
    }
}
