//! The double vertex graph and its path rule (Montigel, "Time-triggered exchange of train route
//! data between train control systems").
//!
//! Vertices come in joined pairs. A train at a vertex first moves to the joined vertex, and only
//! then takes an edge. It can therefore never turn back at trailing points.

/// One half of a pair, which is a place and a direction of travel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Vertex(pub u32);

impl Vertex {
    /// The other half of the pair: the same place, facing the other way.
    pub const fn joined(self) -> Self {
        Self(self.0 ^ 1)
    }

    pub const fn pair(self) -> usize {
        (self.0 / 2) as usize
    }
}

/// The leg taken at facing points, as the driver sees it. `Left` sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Position {
    Left,
    Right,
}

impl Position {
    pub const fn letter(self) -> char {
        match self {
            Self::Left => 'L',
            Self::Right => 'R',
        }
    }
}

/// A move along one edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    pub edge: u32,
    pub to: Vertex,
}

/// The moves that the path rule allows from a vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Onward {
    Nowhere,
    Only(Step),
    Choice { left: Step, right: Step },
}

/// A double vertex graph, wherever it is stored.
pub trait Topology {
    fn pair_count(&self) -> usize;

    /// The edges at the vertex joined to `at`.
    fn onward(&self, at: Vertex) -> Onward;

    /// Whether a train arriving here meets a main signal, a buffer stop or an open end.
    fn ends_route(&self, at: Vertex) -> bool;
}
