//! The rule books that come with Pointwork. Neither is a railway's approved code.
//!
//! The defaults are the generic rule book. Projects leave it out of their files, so its figures
//! must never change.

use super::{
    AspectNames, FlankRules, FoulingRules, Naming, OverlapChoices, OverlapDelay, ReleaseRules,
    RouteEndRules, RuleBook, Rules, ShuntingRules, SignalRules, TurnoutType,
};
use crate::{Factor, Length, Seconds, Speed};

const fn metres(metres: i32) -> Length {
    Length::from_whole_metres(metres)
}

impl RuleBook {
    /// Every rule book that comes with Pointwork. The generic one is first.
    pub fn built_in() -> Vec<Self> {
        vec![Self::default(), Self { rules: db(), ..Self::default() }]
    }

    /// The built-in rule book of this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::built_in().into_iter().find(|book| book.rules.name.eq_ignore_ascii_case(name))
    }

    /// The book's name. One that has the name of a built-in book but other rules is marked as edited.
    #[doc(hidden)]
    pub fn title(&self) -> String {
        let name = &self.rules.name;
        let is_edited = Self::named(name.trim()).is_some_and(|built_in| built_in != *self);
        if is_edited { format!("{name}, edited") } else { name.clone() }
    }
}

/// German practice, as far as the sample station P-Hausen and Eclipse SET's tables for it show it.
fn db() -> Rules {
    let delays = [(300, 32), (400, 41), (500, 50), (600, 58), (700, 68), (800, 78)];
    let delay = |(length, delay)| OverlapDelay::new(metres(length), Seconds::whole(delay));
    Rules {
        name: "db".into(),
        overlaps: OverlapChoices {
            percent_per_fall: Factor::whole(10),
            percent_per_rise: Factor::whole(5),
            ..Default::default()
        },
        flanks: FlankRules { marker_boards_protect: false, ..Default::default() },
        release: ReleaseRules { overlap_delays: delays.map(delay).into(), ..Default::default() },
        aspect_names: AspectNames::new(["Hp 0", "Ks 2", "Ks 1", "Sh 1", "Zs 7"]),
        naming: Naming {
            speed: "Zs 3 ({tens})".into(),
            next_speed: "Zs 3v ({tens})".into(),
            direction: "Zs 2 ({end})".into(),
            ..Default::default()
        },
        shunting: ShuntingRules { calling_on_speed: Speed::whole(40), ..Default::default() },
        route_ends: RouteEndRules { shunting_signals: true, ..Default::default() },
        ..Rules::default()
    }
}

impl Default for Rules {
    fn default() -> Self {
        // The German standard turnouts: name, km/h, length and spread in mm, and tenths of 1:n.
        let turnouts = [
            ("190-1:9", 40, 27_138, 1_838, 90),
            ("300-1:9", 50, 33_231, 1_838, 90),
            ("500-1:12", 60, 41_595, 1_729, 120),
            ("760-1:14", 80, 54_217, 1_933, 140),
            ("1200-1:18.5", 100, 64_818, 1_750, 185),
            ("2500-1:26.5", 130, 94_306, 1_778, 265),
        ];
        let turnout = |(name, kmh, length, spread, tenths): (_, _, _, _, i64)| {
            let [length, spread] = [length, spread].map(Length::from_mm);
            let one_in = Factor::from_units(tenths * Factor::SCALE / 10);
            TurnoutType::new(name, Speed::whole(kmh), length, spread, one_in)
        };
        Self {
            name: "generic".into(),
            overlaps: OverlapChoices::default(),
            flanks: FlankRules::default(),
            fouling: FoulingRules::default(),
            turnout_types: turnouts.map(turnout).into(),
            release: ReleaseRules::default(),
            signals: SignalRules::default(),
            aspect_names: AspectNames::default(),
            naming: Naming::default(),
            shunting: ShuntingRules::default(),
            route_ends: RouteEndRules::default(),
        }
    }
}

impl Default for OverlapChoices {
    fn default() -> Self {
        Self {
            percent_per_fall: Factor::ZERO,
            max_length: metres(300),
            percent_per_rise: Factor::ZERO,
            max_percent_for_rise: Factor::whole(50),
            gradient_reach: metres(1000),
            max_undetected: metres(10),
        }
    }
}

impl Default for FlankRules {
    fn default() -> Self {
        Self { marker_boards_protect: true, for_overlaps: false }
    }
}

impl Default for FoulingRules {
    fn default() -> Self {
        Self {
            track_centres: Length::from_mm(3_500),
            overhang: metres(5),
            assumed_for_points: metres(49),
            assumed_for_crossings: metres(32),
        }
    }
}

impl Default for ReleaseRules {
    fn default() -> Self {
        Self {
            reaction: Seconds::whole(5),
            min_hold: Seconds::whole(120),
            arrival_speed: Speed::whole(36),
            min_standing: Seconds::whole(60),
            overlap_delays: Vec::new(),
        }
    }
}

impl Default for SignalRules {
    fn default() -> Self {
        Self { sighting_time: Seconds::whole(7), min_sighting: metres(100) }
    }
}

impl AspectNames {
    fn new(names: [&str; 5]) -> Self {
        let [stop, caution, clear, shunt, calling_on] = names.map(String::from);
        Self { stop, caution, clear, shunt, calling_on }
    }
}

impl Default for AspectNames {
    fn default() -> Self {
        Self::new(["stop", "caution", "clear", "shunt", "calling-on"])
    }
}

impl Default for ShuntingRules {
    fn default() -> Self {
        Self {
            speed: Speed::whole(25),
            calling_on_speed: Speed::whole(25),
            into_occupied_track: true,
        }
    }
}

impl Default for RouteEndRules {
    fn default() -> Self {
        Self { stop_boards: true, limits_of_shunt: true, shunting_signals: false }
    }
}
