//! The packets about the track ahead.

use pointwork_layout::{Direction, Gradient, Length, ReleaseSpeed, Speed};
use pointwork_vital::balise::Variable::{self, *};

use super::course::{End, Survey};
use super::steps::{self, Scale, Steps};
use crate::braking::Conditions;

/// A packet's fields, without L_PACKET.
pub type Packet = Vec<(Variable, i64)>;

/// A profile of this many steps, with one more element to end it, fits one balise.
pub const MAX_STEPS: usize = 25;
pub const MAX_LINKS: usize = 19;

const NO_LIMIT: i64 = 1023;
const COMPUTED: i64 = 126;
const NATIONAL: i64 = 127;

pub fn bits(packet: &Packet) -> usize {
    let variables = packet.iter().map(|&(variable, _)| variable).chain([L_PACKET]);
    variables.map(|variable| usize::from(variable.bits())).sum()
}

/// A list as ETCS writes it: the first element, N_ITER, and the other elements.
pub fn list<E: IntoIterator<Item = (Variable, i64)>>(
    elements: impl IntoIterator<Item = E>,
) -> Packet {
    let elements = Vec::from_iter(elements);
    let count = elements.len() as i64 - 1;
    elements
        .into_iter()
        .enumerate()
        .flat_map(|(at, element)| element.into_iter().chain((at == 0).then_some((N_ITER, count))))
        .collect()
}

pub fn speed_code(speed: Speed) -> i64 {
    (speed.units() / Speed::whole(5).units()).min(120)
}

/// The packets that order a stop: one trips the train, and the other is for a train in Staff
/// Responsible.
pub fn stop(q_dir: i64) -> [Packet; 2] {
    let head = [(NID_PACKET, 12), (Q_DIR, q_dir), (Q_SCALE, 1)];
    let trip =
        head.into_iter().chain(authority_to(0, 0)).chain([(Q_DANGERPOINT, 0), (Q_OVERLAP, 0)]);
    [trip.collect(), vec![(NID_PACKET, 137), (Q_DIR, q_dir), (Q_SRSTOP, 0)]]
}

/// An authority of one section, with no timers, that ends in a stop.
fn authority_to(speed: i64, length: i64) -> [(Variable, i64); 7] {
    [
        (V_MAIN, speed),
        (V_EMA, 0),
        (T_EMA, NO_LIMIT),
        (N_ITER, 0),
        (L_ENDSECTION, length),
        (Q_SECTIONTIMER, 0),
        (Q_ENDTIMER, 0),
    ]
}

/// A group ahead, as a train meets it.
pub struct Linked {
    pub number: u16,
    /// The train passes the group in its nominal direction.
    pub is_nominal: bool,
    /// The group may order this train to stop.
    pub may_stop: bool,
}

/// The track in one direction from a group, in a telegram's units.
pub struct Ahead<'a> {
    survey: &'a Survey,
    q_dir: i64,
    scale: Scale,
    /// Where the profiles end.
    reach: i64,
    gradients: Steps<1>,
    speeds: Steps<1>,
}

impl<'a> Ahead<'a> {
    pub fn new(survey: &'a Survey, q_dir: i64) -> Self {
        let course = &survey.course;
        // No packet is sent for reduced adhesion or for brake inhibitions.
        let Conditions { gradients, speeds, grip: _, inhibitions: _ } = &survey.conditions;
        let supervised = course.end + course.beyond - course.start;
        let scale = Scale::reaching(supervised);
        let reach = scale.up(supervised).max(1);
        let per_mille = |gradient: Gradient| gradient.units().div_euclid(Gradient::SCALE).min(254);
        let gradients = steps::along(gradients, per_mille, course.start, reach, scale);
        Self {
            survey,
            q_dir,
            scale,
            reach,
            gradients,
            speeds: steps::along(speeds, speed_code, course.start, reach, scale),
        }
    }

    fn packet(&self, number: i64, body: impl IntoIterator<Item = (Variable, i64)>) -> Packet {
        [(NID_PACKET, number), (Q_DIR, self.q_dir), (Q_SCALE, self.scale.code)]
            .into_iter()
            .chain(body)
            .collect()
    }

    /// The gradients and the static speeds, and whether steps had to be merged. Speeds that vary by
    /// route are left out, so that a train keeps those of its authority.
    pub fn profiles(&self, max_steps: usize) -> (Vec<Packet>, bool) {
        let mut is_coarse = false;
        let mut elements = |steps: &Steps<1>| {
            let mut steps = steps.clone();
            is_coarse |= steps::coarsen(&mut steps, self.reach, max_steps);
            let marks = steps
                .into_iter()
                .map(|(from, [value])| (from, Some(value)))
                .chain([(self.reach, None)]);
            Vec::from_iter(marks.scan(0, |before, (from, value)| {
                Some((from - std::mem::replace(before, from), value))
            }))
        };
        let slopes =
            elements(&self.gradients).into_iter().map(|(distance, value): (i64, Option<i64>)| {
                // 255 would end the profile, so a fall of that much is made too big to be written.
                let size =
                    value.map_or(255, |per_mille| per_mille.abs() + i64::from(per_mille == -255));
                [
                    (D_GRADIENT, distance),
                    (Q_GDIR, value.is_some_and(|per_mille| per_mille >= 0).into()),
                    (G_A, size),
                ]
            });
        let mut packets = vec![self.packet(21, list(slopes))];
        if !self.survey.speeds_vary {
            let speeds = elements(&self.speeds).into_iter().map(|(distance, value)| {
                [(D_STATIC, distance), (V_STATIC, value.unwrap_or(127)), (Q_FRONT, 0), (N_ITER, 0)]
            });
            packets.push(self.packet(27, list(speeds)));
        }
        (packets, is_coarse)
    }

    /// Packet 12. The signalled speed is the highest on the way, since the static profile does the
    /// rest.
    pub fn authority(&self, end: End) -> Packet {
        let course = &self.survey.course;
        let length = self.scale.down(course.end - course.start);
        let [danger_point, overlap] = [end.danger_point, course.beyond]
            .map(|beyond_end| self.scale.down(course.end + beyond_end - course.start) - length);
        let release = match end.release_speed {
            Some(ReleaseSpeed::Given(speed)) => speed_code(speed),
            Some(ReleaseSpeed::National) => NATIONAL,
            None => COMPUTED,
        };
        let on_route = self.speeds.iter().filter(|(from, _)| *from < length.max(1));
        let mut fields =
            Vec::from(authority_to(on_route.map(|&(_, [speed])| speed).max().unwrap_or(0), length));
        fields.extend([
            (Q_DANGERPOINT, 1),
            (D_DP, danger_point),
            (V_RELEASEDP, release),
            (Q_OVERLAP, (overlap > danger_point).into()),
        ]);
        if overlap > danger_point {
            fields.extend([
                (D_STARTOL, 0),
                (T_OL, NO_LIMIT),
                (D_OL, overlap),
                (V_RELEASEOL, release),
            ]);
        }
        self.packet(12, fields)
    }

    /// Packet 5, if there is a group ahead. `describe` is given a group's object, and the direction
    /// of travel there.
    pub fn linking(
        &self,
        accuracy: Length,
        describe: impl Fn(usize, Direction) -> Linked,
    ) -> Option<Packet> {
        // A distance is rounded down, which the accuracy must allow for.
        let accuracy = Scale::reaching(Length::ZERO).up(accuracy + self.scale.unit());
        let links = self.survey.groups.iter().take(MAX_LINKS).scan(
            0,
            |before, &(object, distance, direction)| {
                let at = self.scale.down(distance - self.survey.course.start);
                let Linked { number, is_nominal, may_stop } = describe(object, direction);
                Some([
                    (D_LINK, at - std::mem::replace(before, at)),
                    (Q_NEWCOUNTRY, 0),
                    (NID_BG, number.into()),
                    (Q_LINKORIENTATION, is_nominal.into()),
                    // Missing a group that may order a stop trips the train. Missing any other
                    // applies the service brake.
                    (Q_LINKREACTION, (!may_stop).into()),
                    (Q_LOCACC, accuracy),
                ])
            },
        );
        (!self.survey.groups.is_empty()).then(|| self.packet(5, list(links)))
    }

    pub fn has_more_links(&self) -> bool {
        self.survey.groups.len() > MAX_LINKS
    }
}
