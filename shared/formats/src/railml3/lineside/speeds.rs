//! Speed sections, and the speeds of lines.
//!
//! A line speed replaces the project's, and a restriction can only lower it. So a speed that may
//! not hold for every train, at every time and in its direction is read as a restriction.

use std::collections::HashMap;

use pointwork_layout::{Direction, Range, RangeKind, Speed, SpeedLimit, gaps};

use super::Reader;
use crate::draft::Facing;
use crate::railml3::locations::Part;
use crate::railml3::{facing, references};
use crate::xml::{Element, ElementExt};

/// Before `end` could be written, this speed stood for it.
const END_OF_LIMIT: Speed = Speed::whole(999);

/// For whom and when a speed section holds.
#[derive(Clone, Copy, PartialEq)]
enum Scope {
    AllTrains,
    /// Only trains of some category, such as tilting trains.
    Category,
    /// The project's own line speed, which Pointwork spells out for other programs.
    ProjectLineSpeed,
    Restriction,
}

impl<'x> Reader<'_, 'x> {
    pub(super) fn speeds(&mut self) {
        // The line speeds for all trains on each edge, and the sections that depend on those.
        let (mut general, mut dependent) = (HashMap::<usize, Vec<Range>>::new(), Vec::new());
        for section in self.file.members("speeds") {
            let Some(speed) = self.max_speed(section) else { continue };
            let (scope, parts) = (self.scope(section, speed), self.vital_parts(section));
            let has_mixed_flags = super::ranges::has_mixed_flags(&parts);
            for part in parts {
                let limit =
                    SpeedLimit::new(speed, self.direction(section, &part, has_mixed_flags, speed));
                let kind = match scope {
                    Scope::AllTrains => RangeKind::Speed(limit),
                    Scope::Restriction => RangeKind::SpeedRestriction(limit),
                    Scope::Category | Scope::ProjectLineSpeed => {
                        dependent.push((section, scope, part, limit));
                        continue;
                    }
                };
                self.add_range(section, part.edge, part.span.clone(), kind);
                general.entry(part.edge).or_default().push(Range::new("", "", part.span, kind));
            }
        }
        let is_line_speed = |range: &Range| matches!(range.kind, RangeKind::Speed(_));
        let has_general_speeds = general.values().flatten().any(is_line_speed);
        for (section, scope, part, limit) in dependent {
            if scope == Scope::Category && !has_general_speeds {
                self.add_range(section, part.edge, part.span, RangeKind::Speed(limit));
            } else {
                let general = general.get(&part.edge).map_or(&[][..], Vec::as_slice);
                self.dependent_speed(section, scope, &part, limit, general);
            }
        }
    }

    /// Adds a speed that competes with the line speeds for all trains, but cannot stand in for them.
    fn dependent_speed(
        &mut self,
        section: Element<'x>,
        scope: Scope,
        part: &Part<'x>,
        limit: SpeedLimit,
        general: &[Range],
    ) {
        for direction in Direction::BOTH.into_iter().filter(|&direction| limit.applies(direction)) {
            let limit = SpeedLimit::new(limit.speed, Some(direction));
            let stated = general.iter().filter(|range| range.kind.is_line_speed(direction));
            let mut covered_from = part.span.start;
            for gap in gaps(stated, part.span.clone()) {
                self.add_range(
                    section,
                    part.edge,
                    covered_from..gap.start,
                    RangeKind::Speed(limit),
                );
                covered_from = gap.end;
                if scope == Scope::Category {
                    let assumption =
                        "Where only some trains have a speed, it can only lower the line speed";
                    self.draft.notes.assume(section, assumption);
                    self.add_range(section, part.edge, gap, RangeKind::SpeedRestriction(limit));
                }
            }
            self.add_range(
                section,
                part.edge,
                covered_from..part.span.end,
                RangeKind::Speed(limit),
            );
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

    fn scope(&mut self, section: Element<'x>, speed: Speed) -> Scope {
        let profiles = references(section, "validForSpeedProfile");
        let profiles = Vec::from_iter(profiles.filter_map(|id| self.file.get(id)));
        let lowers = |profile: &Element<'x>| {
            !matches!(profile.word("influence").as_str(), "" | "increasing")
        };
        let is_for_all = |profile: &Element<'x>| {
            let is_condition =
                |part: Element<'x>| part.tag() != "name" && part.word("type") != "all";
            profile.flag("isBasicSpeedProfile").unwrap_or(!profile.elements().any(is_condition))
        };
        if !self.states.is_in_use(section) {
            self.draft.notes.assume(section, "A speed that is not in use holds where it is lower");
            Scope::Restriction
        } else if section.flag("isTemporary") == Some(true) || profiles.iter().any(lowers) {
            Scope::Restriction
        } else if self.file.has_role(section, "line")
            && self.draft.rest.settings.line_speed == Some(speed)
        {
            Scope::ProjectLineSpeed
        } else if profiles.is_empty() || profiles.iter().any(is_for_all) {
            Scope::AllTrains
        } else {
            Scope::Category
        }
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
