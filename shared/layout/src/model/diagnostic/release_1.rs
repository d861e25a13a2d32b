//! Recognises the warnings that release 1's waivers were made for.
//!
//! Such a waiver has no key, only the message as it was worded then. These patterns are those
//! words, so they never change, whatever the warnings say today.

use super::{Code, WarningKey};

/// `*` stands for any text, such as a name. `{name}` stands for the key's fact of that name.
#[expect(clippy::wildcard_enum_match_arm, reason = "release 1 will never have another code")]
fn patterns(code: Code) -> &'static [&'static str] {
    match code {
        Code::SidesAssumed
        | Code::TurnoutSpeedMissing
        | Code::SignalsCoincide
        | Code::AlignmentMissing
        | Code::SidesContradicted
        | Code::NoRouteFromSignal
        | Code::DetectorMissing
        | Code::TooManyOverlaps
        | Code::FlankContested
        | Code::BaliseGroupMissing => &["*"],
        Code::ApproachNeededClear => &["Route * needs {needs} * clear, *"],
        Code::LengthAssumed => &["The length of track *, {length_m} m, comes from *"],
        Code::GradientAssumed => &["Track * has no gradient over {length_m} m, *"],
        Code::SpeedAssumed => &["Track * has no line speed over {length_m} m, *"],
        Code::AlignmentLength => &["Track * is {length_m} m long, and its alignment {drawn_m} m."],
        Code::AlignmentGap => &["* at {at_m} m, a gap of {gap_m} m.", "At * end {gap_m} m apart."],
        Code::AlignmentKink => {
            &["* at {at_m} m, a kink of {kink_deg}°.", "At * meet at a kink of {kink_deg}°."]
        }
        Code::GradientContradicted => {
            &["* is {stated_per_mille} ‰, and the heights there give {measured_per_mille} ‰."]
        }
        Code::RadiusTooTight => {
            &["* at {at_m} m, {speed_kmh} km/h is too fast for a radius of {radius_m} m, *"]
        }
        Code::SignalSpacingShort => {
            &["Train * cannot stop from {speed_kmh} km/h within route {ends}*, \
             which is {length_m} m long: {missing_m} m are missing."]
        }
        Code::ReleaseSpeedLow => &[
            "* release speed of {speed_kmh} km/h at signal *, below {least_kmh} km/h.",
            "* release speed of {speed_kmh} km/h at signal *, below {least_kmh} km/h: {missing_m} m *",
        ],
        Code::OverlapShort => {
            &["The overlap beyond signal * is {length_m} m*, and {speed_kmh} km/h \
             needs {required_m} m. *"]
        }
        Code::FlankUnprotected => &["The flank of route * is unprotected at leg {leg} of *"],
        Code::AuditRouteLacking => &["The source's table lacks route {ends}*"],
        Code::AuditRouteImpossible => &["The source's route {listed} *cannot exist: *"],
        Code::AuditPositionDiffers => &["The source's route {listed} *differs from route {ends}*"],
        Code::BaliseGroupTooSmall => &[
            "Balise group * has {balises} balise, so *",
            "Balise group * has no room for {lacking}.",
            "Balise group * has no room for {lacking} on route {ends}*",
        ],
        Code::SafetyTargetMissed => &[
            "Hardware section {section} of unit “{unit}” * λ is {rate_per_h} per hour, and must be \
             below {limit_per_h}.",
            "The system fails RM3: its dangerous error rate is {rate_per_h} per hour, *",
        ],
        _ => &[],
    }
}

/// Whether `message` is what release 1 said of a warning with this code and key, but for names.
pub fn recognises(message: &str, code: Code, key: &WarningKey) -> bool {
    patterns(code).iter().any(|pattern| matches(message, pattern, key).unwrap_or(false))
}

/// `None` if the pattern asks for a fact that the key lacks.
fn matches(message: &str, pattern: &str, key: &WarningKey) -> Option<bool> {
    let mut literals = pattern.split('*').map(|literal| filled(literal, key));
    let Some(mut rest) = message.strip_prefix(&literals.next()??) else { return Some(false) };
    let Some(last) = literals.next_back() else { return Some(rest.is_empty()) };
    for literal in literals {
        let Some((_, after)) = rest.split_once(&literal?) else { return Some(false) };
        rest = after;
    }
    Some(rest.ends_with(&last?))
}

fn filled(literal: &str, key: &WarningKey) -> Option<String> {
    let (mut text, mut rest) = (String::new(), literal);
    while let Some((before, placeholder)) = rest.split_once('{') {
        let (name, after) = placeholder.split_once('}')?;
        text += before;
        text += &match name {
            "leg" => key.leg?.to_string(),
            "ends" => key.route.as_ref().map(|route| format!("{}/{}/", route.start, route.end))?,
            _ => key.facts.get(name)?.clone(),
        };
        rest = after;
    }
    Some(text + rest)
}
