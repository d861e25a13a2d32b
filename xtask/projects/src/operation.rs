//! Offers a choice of overlaps, and marks a local shunting area.

use pointwork_compiler::compile;
use pointwork_layout::{
    Change, Code, End, Id, Length, NodeKind, ObjectKind, Project, SignalKind, Speed,
};

use crate::Dice;

/// Many guesses at an area lie open to the line.
const GUESSES: usize = 8;

pub fn vary(dice: &mut Dice, project: &mut Project) {
    let objects = project.objects.clone();
    let mut change = Change::new(project);
    for mut object in objects.iter().cloned() {
        if let ObjectKind::Signal(signal) = &mut object.kind
            && signal.kind.bounds_routes()
        {
            signal.overlap_choice = dice.maybe(2, |dice| Speed::whole(dice.pick(&[40, 40, 60])));
            change.replace(object);
        }
    }
    let is_usable = |marked: &Project| {
        compile(marked).errors().all(|error| error.code != Code::LocalAreaUnusable)
    };
    if let Some(marked) = (0..GUESSES).filter_map(|_| with_area(dice, project)).find(is_usable) {
        *project = marked;
    }
}

/// Marks all the tracks at one junction, and at some of the nodes next to it. Most ways out of them
/// get a signal.
fn with_area(dice: &mut Dice, project: &Project) -> Option<Project> {
    let first = dice.any_of(project.nodes.iter().filter(|node| node.kind.is_junction()))?;
    let tracks_at =
        |node: &Id| Vec::from_iter(project.tracks_at(node).map(|(track, _)| track.clone()));
    let mut tracks = tracks_at(&first.id);
    for _ in 0..dice.number(0..=4) {
        let track = dice.pick(&tracks);
        let onward = tracks_at(&dice.pick(&[track.start, track.end]).node);
        tracks.extend(onward.into_iter().filter(|_| !dice.one_in(3)));
    }
    let (mut marked, name) = (project.clone(), dice.name());
    let mut change = Change::new(&mut marked);
    tracks.sort_by(|a, b| a.id.cmp(&b.id));
    tracks.dedup();
    for track in &tracks {
        for end in End::BOTH {
            let node = &track.at(end).node;
            let leads_on =
                project.tracks_at(node).any(|(other, _)| other != track && tracks.contains(other));
            let is_stop = project.nodes.get(node)?.kind == NodeKind::BufferStop;
            if !leads_on && !is_stop && !dice.one_in(8) {
                let run = Length::from_mm(track.length.mm() / 2).min(dice.metres(60..=90));
                let (offset, outward) =
                    (end.pick(run, track.length - run), end.inward().reversed());
                change.add_object(
                    &track.id,
                    offset,
                    ObjectKind::signal(SignalKind::Shunting, outward),
                );
                change.add_object(&track.id, offset, ObjectKind::Detector);
            }
        }
    }
    for mut track in tracks {
        track.local_area = name.trim().into();
        change.replace(track);
    }
    Some(marked)
}
