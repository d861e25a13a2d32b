//! Counts routes, and so maps an index to its route and back without listing the others.
//!
//! A route runs from a signal to the first vertex that ends routes, and passes no pair twice.
//! Routes with the same ends are numbered from 1 in the order of their position strings, which is
//! the order in which a left-first walk finds them. The routes that come before a right turn are
//! thus exactly those through the left leg.
//!
//! The walk remembers the count beyond each vertex, which makes it linear. Around a cycle a count
//! depends on the pairs already passed, so it is reused only where that cannot matter:
//!
//! - It is stored only if no pair in rear of the vertex blocked the walk.
//! - It is used only if it passed no pair of the present path. A pair is ranked when the walk first
//!   backs out of it, and a count keeps the highest rank that it passed.

use thiserror::Error;

use crate::graph::{Onward, Position, Step, Topology, Vertex};

/// Moves allowed for one count beyond the linear share. Only cycles of track can use them up.
const CYCLE_ALLOWANCE: u64 = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum SearchError {
    #[error("the search needs one cell for each vertex pair of the graph")]
    TooFewCells,
    #[error("the graph has no vertex {}", .0.0)]
    UnknownVertex(Vertex),
    #[error("there is no such route")]
    NoSuchRoute,
    #[error("the track has too many cycles without a signal for its routes to be counted")]
    TooTangled,
}

type Result<T> = core::result::Result<T, SearchError>;

/// Working memory for one vertex pair.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cell {
    visit: Option<Visit>,
    rank: Time,
    counts: [StoredCount; 2],
}

/// The search's own clock. A time before the present query began means "not yet".
type Time = u64;

/// A pair on the present path.
#[derive(Clone, Copy, Debug)]
struct Visit {
    previous: Option<Vertex>,
    entered: Time,
    /// The last move tried from here. The only move of plain track counts as left.
    tried: Option<Position>,
    lowest_rank_on_path: Time,
    counts: SearchCounts,
}

#[derive(Clone, Copy, Debug, Default)]
struct StoredCount {
    routes: u128,
    highest_rank: Time,
}

#[derive(Clone, Copy, Debug)]
struct SearchCounts {
    routes: u128,
    highest_rank: Time,
    /// When the rearmost pair that blocked the walk was entered.
    blocker_entered: Time,
}

impl SearchCounts {
    const fn of(routes: u128) -> Self {
        Self { routes, highest_rank: 0, blocker_entered: Time::MAX }
    }

    fn add(&mut self, other: Self) {
        self.routes = self.routes.saturating_add(other.routes);
        self.highest_rank = self.highest_rank.max(other.highest_rank);
        self.blocker_entered = self.blocker_entered.min(other.blocker_entered);
    }
}

/// The moves of one route, each with its position if the train had a choice.
#[derive(Debug)]
pub struct Moves<'s, G> {
    graph: &'s G,
    cells: &'s [Cell],
    at: Option<Vertex>,
}

impl<G: Topology> Iterator for Moves<'_, G> {
    type Item = (Step, Option<Position>);

    fn next(&mut self) -> Option<Self::Item> {
        let at = self.at.take()?;
        let tried = self.cells.get(at.pair())?.visit?.tried?;
        let (step, position) = match (self.graph.onward(at), tried) {
            (Onward::Nowhere, _) => return None,
            (Onward::Only(step), _) => (step, None),
            (Onward::Choice { left, .. }, Position::Left) => (left, Some(tried)),
            (Onward::Choice { right, .. }, Position::Right) => (right, Some(tried)),
        };
        self.at = (!self.graph.ends_route(step.to)).then_some(step.to);
        Some((step, position))
    }
}

type Listener<'l, G> = &'l mut dyn FnMut(Moves<'_, G>);

/// Answers route queries on one graph.
#[derive(Debug)]
pub struct Search<'a, G> {
    graph: &'a G,
    cells: &'a mut [Cell],
    /// The only end that counts, or `None` for every end.
    goal: Option<Vertex>,
    /// The front of the present path.
    front: Option<Vertex>,
    began: Time,
    now: Time,
}

impl<'a, G: Topology> Search<'a, G> {
    pub fn new(graph: &'a G, cells: &'a mut [Cell]) -> Result<Self> {
        let cells = cells.get_mut(..graph.pair_count()).ok_or(SearchError::TooFewCells)?;
        cells.fill(Cell::default());
        Ok(Self { graph, cells, goal: None, front: None, began: 0, now: 0 })
    }

    /// The number of routes from `start` to `end`, or to any end. It saturates at `u128::MAX`.
    pub fn count(&mut self, start: Vertex, end: Option<Vertex>) -> Result<u128> {
        self.begin(end)?;
        self.walk(start, None)
    }

    /// Gives `visit` every route from `start`, in the order of their position strings.
    /// Call [`count`](Self::count) first if there may be too many.
    pub fn list(&mut self, start: Vertex, mut visit: impl FnMut(Moves<'_, G>)) -> Result<()> {
        self.begin(None)?;
        self.walk(start, Some(&mut visit)).map(drop)
    }

    /// The route that `<start, end, index>` denotes.
    pub fn find(&mut self, start: Vertex, end: Vertex, index: u128) -> Result<Moves<'_, G>> {
        let mut to_skip = index.checked_sub(1).ok_or(SearchError::NoSuchRoute)?;
        self.follow(start, end, |routes_on_left| {
            Some(match to_skip.checked_sub(routes_on_left) {
                None => Position::Left,
                Some(rest) => {
                    to_skip = rest;
                    Position::Right
                }
            })
        })?;
        if to_skip > 0 {
            return Err(SearchError::NoSuchRoute);
        }
        Ok(self.moves(start))
    }

    /// The index of the route from `start` to `end` with this position string.
    pub fn index_of(
        &mut self,
        start: Vertex,
        end: Vertex,
        positions: impl IntoIterator<Item = Position>,
    ) -> Result<u128> {
        let mut positions = positions.into_iter();
        let mut index = 1u128;
        self.follow(start, end, |routes_on_left| {
            let position = positions.next()?;
            if position == Position::Right {
                index = index.checked_add(routes_on_left)?;
            }
            Some(position)
        })?;
        positions.next().map_or(Ok(index), |_| Err(SearchError::NoSuchRoute))
    }

    /// Lays a path from `start` to `end`. At each choice, `choose` learns how many routes lie left.
    fn follow(
        &mut self,
        start: Vertex,
        end: Vertex,
        mut choose: impl FnMut(u128) -> Option<Position>,
    ) -> Result<()> {
        self.begin(Some(end))?;
        let mut at = start;
        // Each turn enters a pair that was not on the path, which bounds the loop.
        while self.cell(at)?.visit.is_none() {
            self.enter(at)?;
            let (step, position) = match self.graph.onward(at) {
                Onward::Nowhere => break,
                Onward::Only(step) => (step, Position::Left),
                Onward::Choice { left, right } => {
                    let routes_on_left = match self.settled(left.to)? {
                        Some(counts) => counts.routes,
                        None => self.walk(left.to, None)?,
                    };
                    match choose(routes_on_left).ok_or(SearchError::NoSuchRoute)? {
                        Position::Left => (left, Position::Left),
                        Position::Right => (right, Position::Right),
                    }
                }
            };
            self.visit(at)?.tried = Some(position);
            at = step.to;
            if self.graph.ends_route(at) {
                return if at == end { Ok(()) } else { Err(SearchError::NoSuchRoute) };
            }
        }
        Err(SearchError::NoSuchRoute)
    }

    /// Counts the routes that continue the present path through `root`.
    fn walk(&mut self, root: Vertex, mut listener: Option<Listener<'_, G>>) -> Result<u128> {
        let allowance = (self.cells.len() as u64).saturating_mul(6).saturating_add(CYCLE_ALLOWANCE);
        let mut moves_left = allowance;
        self.enter(root)?;
        while let Some(at) = self.front {
            moves_left = moves_left.checked_sub(1).ok_or(SearchError::TooTangled)?;
            let counts = match self.next_step(at)? {
                None if at == root => return Ok(self.leave(at)?.routes),
                None => self.leave(at)?,
                Some(step) => match (self.settled(step.to)?, &mut listener) {
                    (Some(counts), Some(listener)) if self.graph.ends_route(step.to) => {
                        listener(self.moves(root));
                        moves_left = allowance;
                        counts
                    }
                    // A listing must walk a counted stretch again, unless no route lies in it.
                    (Some(counts), listener) if listener.is_none() || counts.routes == 0 => counts,
                    _ => {
                        self.enter(step.to)?;
                        continue;
                    }
                },
            };
            if let Some(front) = self.front {
                self.visit(front)?.counts.add(counts);
            }
        }
        Err(SearchError::UnknownVertex(root))
    }

    /// The routes through `vertex`, if they are known without walking on.
    fn settled(&mut self, vertex: Vertex) -> Result<Option<SearchCounts>> {
        if self.graph.ends_route(vertex) {
            return Ok(Some(SearchCounts::of(self.goal.is_none_or(|goal| goal == vertex).into())));
        }
        if let Some(visit) = &self.cell(vertex)?.visit {
            return Ok(Some(SearchCounts {
                blocker_entered: visit.entered,
                ..SearchCounts::of(0)
            }));
        }
        let StoredCount { routes, highest_rank } = *self.stored_count(vertex)?;
        let clear_of_path = (self.began..self.lowest_rank_on_path()?).contains(&highest_rank);
        Ok(clear_of_path.then_some(SearchCounts { highest_rank, ..SearchCounts::of(routes) }))
    }

    fn next_step(&mut self, at: Vertex) -> Result<Option<Step>> {
        let onward = self.graph.onward(at);
        let visit = self.visit(at)?;
        let (step, position) = match (onward, visit.tried) {
            (Onward::Only(left) | Onward::Choice { left, .. }, None) => (left, Position::Left),
            (Onward::Choice { right, .. }, Some(Position::Left)) => (right, Position::Right),
            _ => return Ok(None),
        };
        visit.tried = Some(position);
        Ok(Some(step))
    }

    fn enter(&mut self, vertex: Vertex) -> Result<()> {
        let rank = self.rank(vertex)?.unwrap_or(Time::MAX);
        let visit = Visit {
            previous: self.front,
            entered: self.tick(),
            tried: None,
            lowest_rank_on_path: self.lowest_rank_on_path()?.min(rank),
            counts: SearchCounts::of(0),
        };
        self.cell(vertex)?.visit = Some(visit);
        self.front = Some(vertex);
        Ok(())
    }

    fn leave(&mut self, vertex: Vertex) -> Result<SearchCounts> {
        let Visit { previous, entered, mut counts, .. } = *self.visit(vertex)?;
        let rank = self.rank(vertex)?.unwrap_or_else(|| self.tick());
        let cell = self.cell(vertex)?;
        (cell.visit, cell.rank) = (None, rank);
        self.front = previous;

        counts.highest_rank = counts.highest_rank.max(rank);
        if counts.blocker_entered >= entered {
            let SearchCounts { routes, highest_rank, .. } = counts;
            *self.stored_count(vertex)? = StoredCount { routes, highest_rank };
        }
        Ok(counts)
    }

    /// Drops the last query's path, and outdates all that it stored.
    fn begin(&mut self, goal: Option<Vertex>) -> Result<()> {
        while let Some(front) = self.front {
            self.front = self.cell(front)?.visit.take().and_then(|visit| visit.previous);
        }
        self.goal = goal;
        self.began = self.tick();
        Ok(())
    }

    fn tick(&mut self) -> Time {
        self.now = self.now.saturating_add(1);
        self.now
    }

    fn moves(&self, start: Vertex) -> Moves<'_, G> {
        Moves { graph: self.graph, cells: self.cells, at: Some(start) }
    }

    fn rank(&mut self, vertex: Vertex) -> Result<Option<Time>> {
        let rank = self.cell(vertex)?.rank;
        Ok((rank >= self.began).then_some(rank))
    }

    fn lowest_rank_on_path(&mut self) -> Result<Time> {
        self.front.map_or(Ok(Time::MAX), |front| Ok(self.visit(front)?.lowest_rank_on_path))
    }

    fn cell(&mut self, vertex: Vertex) -> Result<&mut Cell> {
        self.cells.get_mut(vertex.pair()).ok_or(SearchError::UnknownVertex(vertex))
    }

    fn visit(&mut self, vertex: Vertex) -> Result<&mut Visit> {
        self.cell(vertex)?.visit.as_mut().ok_or(SearchError::UnknownVertex(vertex))
    }

    fn stored_count(&mut self, vertex: Vertex) -> Result<&mut StoredCount> {
        let [even, odd] = &mut self.cell(vertex)?.counts;
        Ok(if vertex.0.is_multiple_of(2) { even } else { odd })
    }
}
