//! Kilometrage. Each object states its own, rounded to a metre, and each edge is fitted to these.

use std::collections::{BTreeMap, HashMap};

use pointwork_layout::{Direction, End, Kilometrage, Length, RangeKind};

use super::net::{Net, Spot};
use super::state::{Item, State};
use crate::draft::{Draft, Notes};
use crate::xml::ElementExt;

/// Marks agree if they differ by no more than this from the distance between them.
const AGREEMENT: Length = Length::from_whole_metres(3);
/// A track is longer or shorter than its line's axis in a curve. A larger step than this is a jump.
const MAX_DRIFT: Length = Length::from_whole_metres(10);

/// An object's offset on its edge, and its kilometrage.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Mark {
    offset: Length,
    value: Length,
}

/// Neighbouring marks that agree.
struct Run {
    from: Length,
    to: Length,
    /// The kilometrage that they give the edge's node A.
    kilometrage: Kilometrage,
}

/// The kilometrage on the two sides of a `Km_Sprung`.
type Jump = [Length; 2];

pub fn add<'x>(state: &State<'x>, net: &Net<'x>, draft: &mut Draft<'x>) {
    let jumps = jumps(state, &mut draft.notes);
    for (edge, lines) in marks(state, net, &mut draft.notes).into_iter().enumerate() {
        // Where lines run side by side, an object may state its place on each.
        let Some((line, mut marks)) = lines.into_iter().max_by_key(|(_, marks)| marks.len()) else {
            continue;
        };
        marks.sort_unstable();
        marks.dedup();
        let (item, jumps) = (net.edges[edge].item, jumps.get(&line).map_or(&[][..], Vec::as_slice));
        let runs = fit(&marks, net.edges[edge].length, jumps);
        let covered: Length = runs.iter().map(|run| run.to - run.from).sum();
        if runs.is_empty() {
            draft
                .notes
                .skip_many("kilometrage of an edge whose objects do not settle it".into(), 1);
        } else if covered < net.edges[edge].length {
            let assumption = "Part of an edge has no kilometrage, since its objects disagree there";
            draft.notes.assume(item, assumption);
        }
        for run in runs {
            let kind = RangeKind::Kilometrage(run.kilometrage).advanced(run.from);
            for (piece, span) in net.pieces(edge, run.from..run.to) {
                let kind = kind.advanced(piece.span.start + span.start - run.from);
                draft.add_range(&format!("{}.kilometrage", piece.id), &piece.id, span, kind);
            }
        }
    }
}

/// For each edge, its marks by the key of their line.
fn marks<'x>(
    state: &State<'x>,
    net: &Net<'x>,
    notes: &mut Notes,
) -> Vec<BTreeMap<String, Vec<Mark>>> {
    let mut marks = vec![BTreeMap::<_, Vec<_>>::new(); net.edges.len()];
    for item in state.objects() {
        for place in item.0.all("Punkt_Objekt_Strecke").map(Item) {
            let Some(text) = place.value("Strecke_Km") else { continue };
            let Some(value) = parse(text) else {
                notes.assume(item, "A Strecke_Km that is no kilometrage was left out");
                continue;
            };
            for (edge, offset) in net.sound_spots(item).flat_map(|spot| same_place(spot, net)) {
                let line = place.word("ID_Strecke");
                marks[edge].entry(line).or_default().push(Mark { offset, value });
            }
        }
    }
    marks
}

/// The spot's edge and offset. A spot at a node is on the node's other edges too.
fn same_place(spot: Spot, net: &Net<'_>) -> Vec<(usize, Length)> {
    let ends = End::BOTH.into_iter().filter(|&end| net.distance(spot, end) == Length::ZERO);
    let others = ends.flat_map(|end| net.beside((spot.edge, end)));
    let others = others.map(|(edge, end)| (edge, end.pick(Length::ZERO, net.edges[edge].length)));
    others.chain([(spot.edge, spot.offset)]).collect()
}

/// Reads `12,345`, or `12,3+145` for a place in the extra length before a jump back.
fn parse(text: &str) -> Option<Length> {
    let sign = text.rfind(['+', '-']).filter(|&at| at > 0);
    let (kilometres, metres) = sign.map_or((text, "0"), |at| text.split_at(at));
    let kilometres: f64 = kilometres.replace(',', ".").parse().ok()?;
    Length::from_metres(1000.0 * kilometres + metres.parse::<f64>().ok()?)
}

/// The jumps of each line, by its key.
fn jumps(state: &State<'_>, notes: &mut Notes) -> HashMap<String, Vec<Jump>> {
    let mut jumps = HashMap::<_, Vec<_>>::new();
    let at_nodes = HashMap::<_, _>::from_iter(state.all("Strecke_Punkt").filter_map(|point| {
        Some((point.key("ID_GEO_Knoten")?, point.length("Strecke_Meter", notes)?))
    }));
    if at_nodes.is_empty() {
        return jumps;
    }
    for link in state.all("GEO_Kante").filter(|link| link.word("GEO_Form") == "km_sprung") {
        let sides = ["ID_GEO_Knoten_A", "ID_GEO_Knoten_B"].map(|end| at_nodes.get(&link.word(end)));
        if let [Some(&a), Some(&b)] = sides {
            jumps.entry(link.word("ID_GEO_Art")).or_default().extend([[a, b], [b, a]]);
        }
    }
    jumps
}

/// The stretches of an edge whose kilometrage the marks establish. A mark that agrees with no
/// neighbour is taken for a slip.
fn fit(marks: &[Mark], length: Length, jumps: &[Jump]) -> Vec<Run> {
    let Some(rising) = rising(marks) else { return Vec::new() };
    let start = |mark: &Mark| mark.value - rising.pick(mark.offset, -mark.offset);
    let agree = |a: &Mark, b: &Mark| (start(a) - start(b)).abs() <= AGREEMENT;
    let confirmed = marks.iter().enumerate().filter(|&(at, mark)| {
        let mut near = marks[at.saturating_sub(2)..].iter().take(5);
        near.any(|other| other.offset != mark.offset && agree(mark, other))
    });
    let confirmed = Vec::from_iter(confirmed.map(|(_, mark)| *mark));

    let (mut runs, mut rest) = (Vec::new(), &confirmed[..]);
    while let Some(first) = rest.first() {
        let run;
        (run, rest) = rest.split_at(rest.iter().take_while(|mark| agree(first, mark)).count());
        let mut starts = Vec::from_iter(run.iter().map(start));
        starts.sort_unstable();
        let kilometrage = Kilometrage::new(starts[starts.len() / 2], rising);
        runs.push(Run { from: first.offset, to: run[run.len() - 1].offset, kilometrage });
    }
    for next in 1..runs.len() {
        if let Some(offset) = meeting(&runs[next - 1], &runs[next], jumps) {
            (runs[next - 1].to, runs[next].from) = (offset, offset);
        }
    }
    // A lone mark beyond the outermost run may stand behind a jump.
    if let Some(run) = runs.first_mut().filter(|run| run.from == marks[0].offset) {
        run.from = Length::ZERO;
    }
    if let Some(run) = runs.last_mut().filter(|run| run.to == marks[marks.len() - 1].offset) {
        run.to = length;
    }
    runs
}

/// The direction in which most neighbouring marks rise by the distance between them.
fn rising(marks: &[Mark]) -> Option<Direction> {
    let votes = |direction: Direction| {
        let agreeing = marks.array_windows().filter(|[a, b]| {
            let (distance, rise) = (b.offset - a.offset, b.value - a.value);
            distance > AGREEMENT && (direction.pick(rise, -rise) - distance).abs() <= AGREEMENT
        });
        agreeing.count()
    };
    let [forward, backward] = Direction::BOTH.map(votes);
    (forward != backward).then_some(if forward > backward {
        Direction::Forward
    } else {
        Direction::Backward
    })
}

/// Where one run gives way to the next. `None` if a jump lies between them at no stated place.
fn meeting(before: &Run, after: &Run, jumps: &[Jump]) -> Option<Length> {
    let Kilometrage { start, rising, .. } = before.kilometrage;
    let stated = jumps.iter().find_map(|&[reached, resumed]| {
        let offset = rising.pick(reached - start, start - reached);
        let fits = (after.kilometrage.after(offset) - resumed).abs() <= MAX_DRIFT
            && (before.to - MAX_DRIFT..=after.from + MAX_DRIFT).contains(&offset);
        fits.then(|| offset.clamp(before.to, after.from))
    });
    let is_drift = (after.kilometrage.start - start).abs() <= MAX_DRIFT;
    stated.or(is_drift.then(|| (before.to + after.from).scaled(0.5)))
}
