//! Whether a path's flanks are shut, as the points really lie.

use crate::Excuses;
use crate::circuit::{Bit, Circuit};
use crate::rails::{Beyond, Flanks, Guard, SectionId, Turnaway};

/// What a flank is judged by.
pub trait Judge {
    fn circuit(&mut self) -> &mut Circuit;
    fn holds(&mut self, guard: Guard) -> Bit;
    fn are_free(&mut self, sections: &[SectionId]) -> Bit;
    fn is_leg_free(&mut self, blades: Turnaway) -> Bit;
}

/// At a leg that is excused, an open end counts as shut. Its other branches must still be guarded.
pub fn are_shut(judge: &mut impl Judge, flanks: &Flanks, excuses: &Excuses) -> Bit {
    let legs = [false, true].map(|is_excused| {
        let legs = flanks.legs.iter().filter(|leg| excuses.is_open(leg) == is_excused);
        let roots = Vec::from_iter(legs.map(|leg| leg.link));
        let shut = judge_links(judge, flanks, &roots, is_excused);
        judge.circuit().all(roots.iter().map(|&link| shut[link]))
    });
    judge.circuit().all(legs)
}

fn judge_links(
    judge: &mut impl Judge,
    flanks: &Flanks,
    roots: &[usize],
    is_excused: bool,
) -> Vec<Bit> {
    let (order, ring_count) = furthest_first(flanks, roots);
    let mut shut = vec![Bit::TRUE; flanks.links.len()];
    // Each round carries a danger once more around a ring.
    for _ in 0..=ring_count {
        for &number in &order {
            let link = &flanks.links[number];
            let beyond = match &link.beyond {
                Beyond::Links(links) => judge.circuit().all(links.iter().map(|&next| shut[next])),
                Beyond::OpenEnd => is_excused.into(),
                Beyond::Unexplored => Bit::FALSE,
            };
            let guard = link.guard.map_or(Bit::FALSE, |guard| judge.holds(guard));
            let is_leg_free = link.own_leg.map_or(Bit::TRUE, |blades| judge.is_leg_free(blades));
            let guard = judge.circuit().all([guard, is_leg_free]);
            let ways =
                [(guard, &link.before_guard), (beyond, &link.sections)].map(|(end, sections)| {
                    let are_free = judge.are_free(sections);
                    judge.circuit().all([end, are_free])
                });
            shut[number] = judge.circuit().any(ways);
        }
    }
    shut
}

/// The links that can be reached, each after those beyond it, and how many steps close a ring.
fn furthest_first(flanks: &Flanks, roots: &[usize]) -> (Vec<usize>, usize) {
    #[derive(Clone, Copy)]
    enum Visit {
        NotYet,
        Begun,
        Done,
    }
    let (mut visits, mut order, mut ring_count) =
        (vec![Visit::NotYet; flanks.links.len()], Vec::new(), 0);
    let mut open = Vec::from_iter(roots.iter().map(|&link| (link, false)));
    while let Some((link, is_finished)) = open.pop() {
        match (visits[link], is_finished) {
            (_, true) => {
                visits[link] = Visit::Done;
                order.push(link);
            }
            (Visit::NotYet, false) => {
                visits[link] = Visit::Begun;
                open.push((link, true));
                if let Beyond::Links(links) = &flanks.links[link].beyond {
                    open.extend(links.iter().map(|&next| (next, false)));
                }
            }
            (Visit::Begun, false) => ring_count += 1,
            (Visit::Done, false) => {}
        }
    }
    (order, ring_count)
}
