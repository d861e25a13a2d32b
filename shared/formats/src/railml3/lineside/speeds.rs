//! Speed sections, and the speeds of lines.
//!
//! A line speed replaces the project's, and a restriction can only lower it. So a speed that may
//! not hold for every train, at every time and in its direction is read as a restriction.

use pointwork_layout::{Direction, RangeKind, Speed, SpeedLimit};

use super::Reader;
use crate::draft::{Coverage, END_OF_LIMIT, Facing, LineSpeed, Trains, is_for_tilting_trains};
use crate::railml3::facing;
use crate::railml3::locations::Part;
use crate::xml::{Element, ElementExt};

impl<'x> Reader<'_, 'x> {
    pub(super) fn speeds(&mut self) {
        let mut line_speeds = Vec::new();
        for section in self.file.members("speeds") {
            let Some(speed) = self.max_speed(section) else { continue };
            let (trains, parts) = (self.trains(section, speed), self.vital_parts(section));
            let has_mixed_flags = super::ranges::has_mixed_flags(&parts);
            for part in parts {
                let limit =
                    SpeedLimit::new(speed, self.direction(section, &part, has_mixed_flags, speed));
                let Part { edge: track, span, .. } = part;
                match trains.clone() {
                    Some(trains) => {
                        line_speeds.push(LineSpeed { source: section, track, span, limit, trains });
                    }
                    None => {
                        self.add_range(section, track, span, RangeKind::SpeedRestriction(limit))
                    }
                }
            }
        }
        let coverage = Coverage::of(&line_speeds, &mut self.draft.notes);
        for speed in &line_speeds {
            for (span, kind) in coverage.ranges(speed, &mut self.draft.notes) {
                self.add_range(speed.source, speed.track, span, kind);
            }
        }
    }

    fn max_speed(&mut self, section: Element<'x>) -> Option<Speed> {
        let notes = &mut self.draft.notes;
        let speed = match section.word("maxSpeed").as_str() {
            "" => {
                notes.fault(section, "has no maxSpeed, and was left out");
                return None;
            }
            "end" => END_OF_LIMIT,
            _ => notes.speed(section, "maxSpeed")?,
        };
        if speed >= END_OF_LIMIT && !(self.file.is_ours && section.word("maxSpeed") != "end") {
            notes.assume(section, "A speed of `end` or 999 sets no limit of its own");
            return None;
        }
        Some(speed)
    }

    /// The trains whose line speed a section gives. `None` if it is a restriction.
    fn trains(&mut self, section: Element<'x>, speed: Speed) -> Option<Trains<&'x str>> {
        let named = Vec::from_iter(section.all("validForSpeedProfile"));
        let found = named.iter().filter_map(|&profile| self.file.named_by(profile, "ref"));
        let mut profiles = Vec::from_iter(found.filter(|profile| profile.tag() == "speedProfile"));
        if profiles.len() < named.len() {
            let assumption = "A speed whose profile is missing was taken as for some trains";
            self.draft.notes.assume(section, assumption);
        }
        if !self.states.is_in_use(section) {
            self.draft.notes.assume(section, "A speed that is not in use holds where it is lower");
            return None;
        }
        let lowers = |profile: &Element<'x>| {
            !matches!(profile.word("influence").as_str(), "" | "increasing")
        };
        if section.flag("isTemporary") == Some(true) || profiles.iter().any(lowers) {
            return None;
        }
        profiles.retain(|&profile| !is_for_tilting_trains(profile));
        let is_project_speed = self.draft.rest.settings.line_speed == Some(speed);
        Some(if is_project_speed && self.file.has_role(section, "line") {
            Trains::AllByDefault
        } else if named.is_empty() || profiles.iter().copied().any(is_for_all_trains) {
            Trains::All
        } else if profiles.is_empty() {
            Trains::Exceptional
        } else {
            Trains::Categories(profiles.iter().filter_map(|profile| profile.attr("id")).collect())
        })
    }

    /// The direction in which a speed holds over a part. If the file may mean the other one, that
    /// is restricted to the same speed.
    fn direction(
        &mut self,
        section: Element<'x>,
        part: &Part<'x>,
        has_mixed_flags: bool,
        speed: Speed,
    ) -> Option<Direction> {
        let facing = part.location().map_or(Facing::Unknown, facing);
        if facing == Facing::Unknown {
            self.draft.notes.assume(section, "A speed that states no direction holds both ways");
        }
        // The standard refers the direction to the net element. Some writers refer it to the
        // location, which they turn round by its flag or by the order of its ends.
        let stated = facing.direction()?;
        let heeds_flag = self.file.heeds_orientation_flag;
        let direction =
            if heeds_flag && part.is_flagged_as_turned() { stated.reversed() } else { stated };
        if (part.is_flagged_as_turned() && (heeds_flag || has_mixed_flags))
            || (part.is_descending && stated == Direction::Forward)
        {
            self.draft.notes.assume(section, "A speed whose direction is in doubt limits both");
            let other = SpeedLimit::new(speed, Some(direction.reversed()));
            self.add_range(
                section,
                part.edge,
                part.span.clone(),
                RangeKind::SpeedRestriction(other),
            );
        }
        Some(direction)
    }

    /// A line's highest speed caps the speeds of its tracks. Nothing else of a line is kept.
    pub(super) fn line(&mut self, line: Element<'x>) {
        self.draft.notes.skip(line);
        let performance = line.child("linePerformance");
        let Some(speed) =
            performance.and_then(|performance| self.draft.notes.speed(performance, "maxSpeed"))
        else {
            return;
        };
        let parts = self.net.parts_on_any_level(line, self.draft);
        if parts.is_empty() {
            self.draft.notes.skip_attribute(line, "maxSpeed");
        }
        for part in parts {
            self.add_range(
                line,
                part.edge,
                part.span,
                RangeKind::SpeedRestriction(SpeedLimit::new(speed, None)),
            );
        }
    }
}

fn is_for_all_trains(profile: Element<'_>) -> bool {
    let is_condition = |part: Element<'_>| part.tag() != "name" && part.word("type") != "all";
    let has_condition =
        profile.attr("maxCantDeficiency").is_some() || profile.elements().any(is_condition);
    profile.flag("isBasicSpeedProfile").unwrap_or(!has_condition)
}
