//! A new length for a track, and what that does to everything along it.

use pointwork_drawing::kilometres;
use pointwork_layout::{Change, End, Id, Identified, Length, Range, RangeKind, Track, listed};

/// Where the places on a track go when it gets a new length.
#[derive(Clone, Copy)]
struct Stretching {
    old_length: Length,
    new_length: Length,
    fixed: End,
}

impl Stretching {
    /// The offset that has the same distance from the fixed end.
    fn held(self, offset: Length) -> Length {
        offset + self.fixed.pick(Length::ZERO, self.new_length - self.old_length)
    }

    /// The new offset of a place. It keeps its distance from the fixed end, unless it is at the
    /// moving end, which it then follows.
    fn followed(self, offset: Length) -> Length {
        let moving_end = |length| self.fixed.pick(length, Length::ZERO);
        if offset == moving_end(self.old_length) && self.old_length > Length::ZERO {
            moving_end(self.new_length)
        } else {
            self.held(offset)
        }
    }

    fn range(self, old: &Range) -> Range {
        // A platform keeps its length, unless it is as long as its track.
        let is_rigid =
            matches!(old.kind, RangeKind::Platform(_)) && old.to - old.from < self.old_length;
        let mut new = old.clone();
        (new.from, new.to) = (self.followed(old.from), self.followed(old.to));
        if is_rigid || new.from >= new.to {
            (new.from, new.to) = (self.held(old.from), self.held(old.to));
        }
        // Kilometrage keeps its value on the rail that stays.
        new.kind = old.kind.advanced(new.from - self.held(old.from));
        new
    }
}

/// Sets a track's real length by moving the end that is not `fixed`. What reaches that end follows
/// it, and all else keeps its distance from the fixed end. A remark names whatever has new offsets.
pub fn resize(change: &mut Change<'_>, track: &Id, length: Length, fixed: End) {
    let Some(mut track) = change.project().tracks.get(track).cloned() else { return };
    let stretching = Stretching { old_length: track.length, new_length: length, fixed };
    (track.length, track.length_assumed) = (length, false);
    change.replace(track.clone());
    if stretching.old_length == length {
        return;
    }
    let mut moves = Moves::default();
    move_objects(change, &track, stretching, &mut moves);
    move_ranges(change, &track, stretching, &mut moves);
    move_heights(change, &track, stretching, &mut moves);

    let [fixed_node, moved_node] =
        [fixed, fixed.other()].map(|end| change.project().label(&track.at(end).node).to_owned());
    let lists = [
        (format!("Followed the end at {moved_node}"), moves.followed),
        (format!("At new offsets, as far from {fixed_node} as before"), moves.shifted),
        (format!("Now beyond the end of {}", track.label()), moves.beyond),
    ];
    for (heading, items) in lists.into_iter().filter(|(_, items)| !items.is_empty()) {
        change.remark(format!("{heading}: {}.", listed(&items)));
    }
}

/// The elements that the notice names, by what happened to them.
#[derive(Default)]
struct Moves {
    followed: Vec<String>,
    shifted: Vec<String>,
    beyond: Vec<String>,
}

impl Moves {
    /// Files an element under what happened to it. Each pair is an offset before and after.
    fn note(&mut self, name: String, stretching: Stretching, offsets: &[(Length, Length)]) {
        let on_track = Length::ZERO..=stretching.new_length;
        if offsets.iter().any(|(_, new)| !on_track.contains(new)) {
            self.beyond.push(name);
        } else if offsets.iter().any(|&(old, new)| stretching.held(old) != new) {
            self.followed.push(name);
        } else if offsets.iter().any(|(old, new)| old != new) {
            self.shifted.push(name);
        }
    }
}

fn move_objects(change: &mut Change<'_>, track: &Track, stretching: Stretching, moves: &mut Moves) {
    let objects = change.project().objects.iter().filter(|object| object.track == track.id);
    for mut object in Vec::from_iter(objects.cloned()) {
        let offset = stretching.followed(object.offset);
        moves.note(object.label().into(), stretching, &[(object.offset, offset)]);
        object.offset = offset;
        change.replace(object);
    }
}

fn move_ranges(change: &mut Change<'_>, track: &Track, stretching: Stretching, moves: &mut Moves) {
    let ranges = change.project().ranges.iter().filter(|range| range.track == track.id);
    for old in Vec::from_iter(ranges.cloned()) {
        let new = stretching.range(&old);
        let mut name = format!("{} {}", old.kind.noun(), old.label());
        // The next track's kilometrage stays, so the engineer needs these figures to see a jump.
        if let RangeKind::Kilometrage(kilometrage) = new.kind {
            let [from, to] =
                [kilometrage.start, kilometrage.after(new.to - new.from)].map(kilometres);
            name += &format!(" (km {from} to {to})");
        }
        moves.note(name, stretching, &[(old.from, new.from), (old.to, new.to)]);
        change.replace(new);
    }
}

fn move_heights(change: &mut Change<'_>, track: &Track, stretching: Stretching, moves: &mut Moves) {
    let mut alignment = change.alignment(&track.id);
    let old = Vec::from_iter(alignment.heights.iter().map(|&(offset, _)| offset));
    // The last height may not pass the one before it.
    let can_follow =
        old.windows(2).all(|pair| stretching.followed(pair[0]) < stretching.followed(pair[1]));
    for (offset, _) in &mut alignment.heights {
        *offset = if can_follow { stretching.followed(*offset) } else { stretching.held(*offset) };
    }
    let new = alignment.heights.iter().map(|&(offset, _)| offset);
    moves.note("the heights".into(), stretching, &Vec::from_iter(old.into_iter().zip(new)));
    change.set_alignment(&track.id, alignment);
}
