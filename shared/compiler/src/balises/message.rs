//! Spreads a message's packets over the balises of its group.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use pointwork_layout::{Direction, Project};
use pointwork_vital::balise::Variable::*;
use pointwork_vital::balise::{Fault, Format, HEADER_BITS, UserData, encode_telegram};
use pointwork_vital::index::RouteIndex;

use super::course::{End, Survey};
use super::omission::Omission;
use super::packets::{self, Ahead, Linked, MAX_STEPS, Packet};
use super::{Aspect, Group, Message, national_packet};

/// The bits that a telegram has between the header and packet 255.
const ROOM: usize = Format::Long.user_bits() - HEADER_BITS - 8;
const MAX_BALISES: usize = 8;
const MATCHES_ALL: i64 = 255;

#[derive(Clone, Copy)]
pub struct Identity {
    pub country: u16,
    pub number: u16,
    pub nominal: Direction,
    /// The stated number of balises. Without one, the group gets as many as it needs, and at least
    /// two.
    pub balises: Option<u8>,
}

pub enum Content {
    /// A survey for each direction in which the way ahead is known.
    Fixed(Vec<Survey>),
    Stop(Direction),
    Default(Direction),
    Authority(RouteIndex, Survey, End),
}

#[derive(Clone, Copy)]
struct DetailLevel {
    has_national_values: bool,
    max_steps: usize,
    has_linking: bool,
}

/// What is given up, and in which order, when a message does not fit. The last level fits one
/// balise.
const DETAIL_LEVELS: [DetailLevel; 7] = {
    const fn with(has_national_values: bool, max_steps: usize, has_linking: bool) -> DetailLevel {
        DetailLevel { has_national_values, max_steps, has_linking }
    }
    [
        with(true, MAX_STEPS, true),
        with(false, MAX_STEPS, true),
        with(false, 12, true),
        with(false, 6, true),
        with(false, 3, true),
        with(false, 3, false),
        with(false, 1, false),
    ]
};

/// Each message, with what it has no room for.
pub fn compose(
    project: &Project,
    identity: Identity,
    contents: &[Content],
    groups: &BTreeMap<usize, Group>,
) -> Result<Vec<(Message, Vec<Omission>)>, Fault> {
    let composer = Composer { project, identity, groups };
    let needed = |content| {
        let (packets, _) = composer.packets(content, DETAIL_LEVELS[0]);
        (2..MAX_BALISES).find(|&count| spread(&packets, count).is_some()).unwrap_or(MAX_BALISES)
    };
    let count = identity
        .balises
        .map_or_else(|| contents.iter().map(needed).max().unwrap_or(2), usize::from);
    let message = |(at, content): (usize, &Content)| {
        // The counter lets a train see that the message changed while it was passing the group.
        let (aspect, counter) = match *content {
            Content::Fixed(_) => (Aspect::Fixed, MATCHES_ALL),
            Content::Stop(_) => (Aspect::Stop, 0),
            Content::Default(_) => (Aspect::Default, 1),
            Content::Authority(route, ..) => {
                (Aspect::Route(route.get()), 2 + (at as i64 - 2) % 252)
            }
        };
        let fitting = DETAIL_LEVELS.iter().find_map(|&detail| {
            let (packets, lost) = composer.packets(content, detail);
            Some((spread(&packets, count)?, lost))
        });
        let (balises, lost) = fitting.ok_or(Fault::NoRoom(NID_PACKET))?;
        let telegrams = balises
            .into_iter()
            .enumerate()
            .map(|(place, packets)| composer.telegram(place, count, counter, packets));
        Ok((Message { aspect, telegrams: telegrams.collect::<Result<_, _>>()? }, lost))
    };
    contents.iter().enumerate().map(message).collect()
}

/// Puts each packet into the first balise with room, the largest packet first. `None` if a packet
/// is left over.
fn spread(packets: &[Packet], count: usize) -> Option<Vec<Packet>> {
    let mut packets = Vec::from_iter(packets.iter().map(|packet| (packets::bits(packet), packet)));
    packets.sort_by_key(|&(bits, _)| Reverse(bits));
    let mut balises = vec![(ROOM, Vec::new()); count];
    for (bits, packet) in packets {
        let (room, fields) = balises.iter_mut().find(|(room, _)| *room >= bits)?;
        *room -= bits;
        fields.extend(packet);
    }
    Some(balises.into_iter().map(|(_, fields)| fields).collect())
}

struct Composer<'a> {
    project: &'a Project,
    identity: Identity,
    groups: &'a BTreeMap<usize, Group>,
}

impl Composer<'_> {
    fn q_dir(&self, direction: Direction) -> i64 {
        (direction == self.identity.nominal).into()
    }

    fn packets(&self, content: &Content, detail: DetailLevel) -> (Vec<Packet>, Vec<Omission>) {
        let (surveys, end) = match content {
            &Content::Stop(direction) => {
                return (packets::stop(self.q_dir(direction)).into(), Vec::new());
            }
            &Content::Default(direction) => {
                let fault = vec![(NID_PACKET, 254), (Q_DIR, self.q_dir(direction))];
                return (
                    packets::stop(self.q_dir(direction)).into_iter().chain([fault]).collect(),
                    Vec::new(),
                );
            }
            Content::Fixed(surveys) => (&surveys[..], None),
            Content::Authority(_, survey, end) => (std::slice::from_ref(survey), Some(*end)),
        };
        let (mut packets, mut is_coarse, mut lacks_links) = (Vec::new(), false, false);
        for ahead in
            surveys.iter().map(|survey| Ahead::new(survey, self.q_dir(survey.course.direction)))
        {
            let (profiles, was_merged) = ahead.profiles(detail.max_steps);
            let linking = ahead
                .linking(self.project.national.q_nvlocacc_m.into(), |object, direction| {
                    self.describe(object, direction)
                });
            is_coarse |= was_merged;
            lacks_links |= ahead.has_more_links() || (linking.is_some() && !detail.has_linking);
            packets.extend(
                end.map(|end| ahead.authority(end))
                    .into_iter()
                    .chain(profiles)
                    .chain(linking.filter(|_| detail.has_linking)),
            );
        }
        if detail.has_national_values {
            packets.push(national_packet(&self.project.national, self.identity.country));
        }
        let losses = [
            (!detail.has_national_values, Omission::NationalValues),
            (is_coarse, Omission::ProfileSteps),
            (lacks_links, Omission::Linking),
        ];
        (
            packets,
            losses.into_iter().filter_map(|(is_lost, what)| is_lost.then_some(what)).collect(),
        )
    }

    fn describe(&self, object: usize, direction: Direction) -> Linked {
        let (group, nominal) =
            (&self.groups[&object], self.project.objects[object].kind.direction());
        let signal = group.signal.map(|signal| &self.project.objects[signal]);
        // Across a joint the two tracks may run opposite ways, so there the graver reaction holds.
        let may_stop = signal.is_some_and(|signal| {
            signal.track != self.project.objects[object].track
                || signal.route_direction() == Some(direction)
        });
        let is_nominal = nominal.unwrap_or(Direction::Forward) == direction;
        Linked { number: group.number, is_nominal, may_stop }
    }

    fn telegram(
        &self,
        place: usize,
        count: usize,
        counter: i64,
        packets: Packet,
    ) -> Result<UserData, Fault> {
        let header = [
            (Q_UPDOWN, 1),
            (M_VERSION, 32),
            (Q_MEDIA, 0),
            (N_PIG, place as i64),
            (N_TOTAL, count as i64 - 1),
            (M_DUP, 0),
            (M_MCOUNT, counter),
            (NID_C, self.identity.country.into()),
            (NID_BG, self.identity.number.into()),
            (Q_LINK, 1),
        ];
        // A negative value comes of a project with errors. It is refused as too big.
        let fields = header
            .into_iter()
            .chain(packets)
            .chain([(NID_PACKET, 255)])
            .map(|(name, value)| (name, value.cast_unsigned()));
        encode_telegram(fields, Format::Long)
    }
}
