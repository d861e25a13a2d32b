//! What is in use. An import has no date, so a state that holds at any time counts.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use pointwork_layout::Length;

use super::SourceTrack;
use crate::draft::{Draft, Notes, State};
use crate::xml::{Element, ElementExt};

/// The attributes that tie a state or a speed profile to a time.
pub const TIMES: [&str; 7] = [
    "operatingPeriodRef",
    "startTime",
    "endTime",
    "startDateTime",
    "endDateTime",
    "startDate",
    "endDate",
];

#[derive(Clone, Copy)]
pub struct States {
    /// The state of the infrastructure, which an element has unless it gives its own.
    inherited: State,
    /// The whole file is a plan, so what is planned counts as in use.
    is_plan: bool,
}

impl States {
    pub fn read(infrastructure: Element<'_>, notes: &mut Notes) -> Self {
        let inherited = state(infrastructure).unwrap_or(State::InUse);
        let is_planned = |track| state(track) == Some(State::Planned);
        let is_plan = inherited == State::Planned
            || infrastructure.path("tracks/track").into_iter().all(is_planned);
        if is_plan {
            notes.file_is_plan();
        }
        Self { inherited, is_plan }
    }

    pub fn in_use(self, element: Element<'_>) -> bool {
        self.allows(state(element).unwrap_or(self.inherited))
    }

    /// Whether the element is in use, and not only at certain times.
    pub fn always_in_use(self, element: Element<'_>) -> bool {
        self.in_use(element) && !statements(element).any(is_timed)
    }

    /// Whether the element is in use. If it is not, a note says that it was left out.
    pub fn admit(self, element: Element<'_>, notes: &mut Notes) -> bool {
        let in_use = self.in_use(element);
        if !in_use {
            notes
                .assume(element, &format!("A <{}> that is not in use was left out", element.tag()));
        }
        in_use
    }

    fn allows(self, state: State) -> bool {
        state.is_in_use(self.is_plan)
    }

    /// Finds the stretches of each track that are closed, by its own state or by that of its line.
    pub fn find_closures<'x>(self, infrastructure: Element<'x>, tracks: &mut [SourceTrack<'x>]) {
        let of_lines = line_states(infrastructure);
        for track in tracks {
            let whole = Length::ZERO..=track.length;
            let mut inherited = of_lines.get(&*track.id).copied().or(Some(self.inherited));
            for statement in statements(track.element) {
                let Some(state) = stated(statement) else { continue };
                let span = span(track, statement);
                if span == whole && !is_timed(statement) {
                    inherited = None;
                }
                if !self.allows(state) {
                    track.closures.push(span);
                }
            }
            if inherited.is_some_and(|state| !self.allows(state)) {
                track.closures.push(whole);
            }
        }
    }
}

/// Whether a closure touches the piece from `from` to `to`, other than at one of its ends only.
pub fn closes_piece<'x>(
    track: &SourceTrack<'x>,
    (from, to): (Length, Length),
    draft: &mut Draft<'x>,
) -> bool {
    let touches = |closure: &&RangeInclusive<Length>| {
        let (start, end) = (from.max(*closure.start()), to.min(*closure.end()));
        start < end || start == end && (from == to || closure.start() == closure.end())
    };
    let mut closures = track.closures.iter().filter(touches).peekable();
    if closures.peek().is_none() {
        return false;
    }
    let assumption = if closures.any(|closure| closure.contains(&from) && closure.contains(&to)) {
        "Track that is closed, disabled or only planned is out of use"
    } else {
        "Track that is closed in part is out of use as a whole, up to its next switches"
    };
    draft.notes.assume(track.element, assumption);
    true
}

/// Notes the words of `statement` that say nothing certain about its state.
pub fn note_unclear(statement: Element<'_>, notes: &mut Notes) {
    if let Some(status) = status(statement) {
        notes.check_status(statement, "status", status);
    } else if statement.attr("status").is_some() {
        notes.assume(statement, "A status of \"unknown\" was read as if none were given");
    }
    if let (Some(disabled), None) = (statement.attr("disabled"), statement.flag("disabled")) {
        notes.unknown_value(statement, ("disabled", disabled), "was taken as not in use");
    }
}

/// The elements whose attributes may give the state of `element`.
fn statements(element: Element<'_>) -> impl Iterator<Item = Element<'_>> {
    let lists = element.elements().filter(|child| matches!(child.tag(), "states" | "state"));
    let listed = lists.flat_map(|list| list.descendants().filter(|part| part.tag() == "state"));
    listed.chain([element])
}

fn state(element: Element<'_>) -> Option<State> {
    statements(element).filter_map(stated).max()
}

fn stated(statement: Element<'_>) -> Option<State> {
    let status = status(statement).map(State::of_railml);
    let disabled = statement.attr("disabled").map(|_| match statement.flag("disabled") {
        Some(false) => State::InUse,
        Some(true) | None => State::Closed,
    });
    // What is planned is often marked as disabled too, which says nothing more.
    if status == Some(State::Planned) { status } else { status.max(disabled) }
}

/// railML 2 defines the status `unknown`, which says no more than none does. railML 3 does not.
fn status(statement: Element<'_>) -> Option<&str> {
    statement.attr("status").filter(|status| !status.eq_ignore_ascii_case("unknown"))
}

fn is_timed(statement: Element<'_>) -> bool {
    TIMES.iter().any(|time| statement.attr(time).is_some())
}

/// The stretch of a track that a state covers. It is all of it, unless both ends lie on the track.
fn span(track: &SourceTrack<'_>, statement: Element<'_>) -> RangeInclusive<Length> {
    let whole = Length::ZERO..=track.length;
    let [from, to] = ["from", "to"].map(|tag| {
        track.loose_offset(statement.child(tag)?).filter(|offset| whole.contains(offset))
    });
    from.zip(to).map_or(whole, |(from, to)| from.min(to)..=from.max(to))
}

/// For each track's id, the most restrictive state of the lines that it belongs to.
fn line_states(infrastructure: Element<'_>) -> HashMap<&str, State> {
    /// Ends the search where lines name each other as parents.
    const MAX_DEPTH: usize = 16;
    let groups = infrastructure.all("trackGroups").flat_map(ElementExt::elements);
    let lines =
        Vec::from_iter(groups.filter(|group| matches!(group.tag(), "line" | "lineSection")));
    let by_id = super::by_id(lines.iter().copied());
    let mut states = HashMap::new();
    for &line in &lines {
        let parent = |line: &Element<'_>| by_id.get(line.attr("belongsToParent")?).copied();
        let mut lineage = std::iter::successors(Some(line), parent).take(MAX_DEPTH);
        let Some(state) = lineage.find_map(state) else { continue };
        for track in line.all("trackRef").filter_map(|track| track.attr("ref")) {
            let so_far = states.entry(track).or_insert(state);
            *so_far = state.max(*so_far);
        }
    }
    states
}
