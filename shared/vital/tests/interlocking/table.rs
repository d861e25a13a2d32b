//! The control table of this station. `>` and `<` are signals, and `|` is a section's end.
//!
//! ```text
//!                                    Siding                  Branch
//!                                  +-|--D------]           +-|--------
//!          B>            A>       /    S>          N>     /
//! ---------|-------------|------P1---|-------------|----P2---|--------
//!    Far      Approach      West    <L  Platform     East   <F  Line
//! ```
//!
//! `P1` and `P2` are points, whose straight leg is the right one. `D` is a derailer, and `S` a
//! shunting signal.

use pointwork_vital::interlocking::State::{Derailing, Left, Passable, Proceed, Right, Stop};
use pointwork_vital::interlocking::{Entry, Lock, Part, State, Table};

pub use self::Device::*;
pub use self::RouteName::*;
pub use self::Section::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Section {
    Far,
    Approach,
    West,
    Siding,
    Platform,
    East,
    Branch,
    Line,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Device {
    B,
    A,
    S,
    N,
    F,
    L,
    P1,
    P2,
    D,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RouteName {
    BToA,
    AToN,
    AToSiding,
    NToLine,
    NToBranch,
    FToL,
    /// A forbidden route.
    LToFar,
    /// A shunting route with no approach section.
    SToN,
}

// Each of these lists is in the order of the numbers that the interlocking uses.
pub const SECTIONS: [Section; 8] = [Far, Approach, West, Siding, Platform, East, Branch, Line];
pub const DEVICES: [Device; 9] = [B, A, S, N, F, L, P1, P2, D];
pub const ROUTES: [RouteName; 8] = [BToA, AToN, AToSiding, NToLine, NToBranch, FToL, LToFar, SToN];

pub const SIGNALS: [Device; 6] = [B, A, S, N, F, L];
pub const MACHINES: [Device; 3] = [P1, P2, D];

pub const CONFLICTS: [(RouteName, RouteName); 12] = [
    (BToA, FToL),
    (BToA, LToFar),
    (AToN, AToSiding),
    (AToN, FToL),
    (AToN, LToFar),
    (AToN, SToN),
    (AToSiding, FToL),
    (AToSiding, LToFar),
    (NToLine, NToBranch),
    (NToLine, FToL),
    (NToBranch, FToL),
    (FToL, SToN),
];

/// What the path, the flanks or the overlap of a route needs.
#[derive(Clone, Copy, Default)]
pub struct Needs {
    pub sections: &'static [Section],
    /// Each device, its state, and the place in the path of the section that frees it.
    pub locks: &'static [(Device, State, usize)],
}

#[derive(Clone, Copy)]
pub struct Row {
    pub entry: Entry,
    pub path: Needs,
    pub flank: Needs,
    pub overlap: Needs,
}

impl Row {
    fn new(signal: Device, end_signal: Option<Device>, approach: Option<Section>) -> Self {
        let entry = Entry {
            signal: signal as usize,
            end_signal: end_signal.map(|signal| signal as usize),
            approach: approach.map(|section| section as usize),
            speed_m_per_h: 80_000,
            is_shunting: signal == S,
            is_forbidden: signal == L,
        };
        Self { entry, path: Needs::default(), flank: Needs::default(), overlap: Needs::default() }
    }
}

fn row(route: RouteName) -> Row {
    let needs = |sections: &'static [_], locks: &'static [_]| Needs { sections, locks };
    match route {
        BToA => Row {
            path: needs(&[Approach], &[(B, Proceed, 0)]),
            overlap: needs(&[West], &[(P1, Right, 0)]),
            ..Row::new(B, Some(A), Some(Far))
        },
        AToN => Row {
            path: needs(&[West, Platform], &[(A, Proceed, 0), (P1, Right, 0), (S, Proceed, 1)]),
            flank: needs(&[Siding], &[(D, Derailing, 0)]),
            overlap: needs(&[East], &[(P2, Right, 0), (F, Stop, 0)]),
            ..Row::new(A, Some(N), Some(Approach))
        },
        AToSiding => Row {
            path: needs(&[West, Siding], &[(A, Proceed, 0), (P1, Left, 0), (D, Passable, 1)]),
            flank: needs(&[], &[(L, Stop, 0)]),
            ..Row::new(A, None, Some(Approach))
        },
        NToLine => Row {
            path: needs(&[East, Line], &[(N, Proceed, 0), (P2, Right, 0), (F, Stop, 1)]),
            ..Row::new(N, None, Some(Platform))
        },
        NToBranch => Row {
            path: needs(&[East, Branch], &[(N, Proceed, 0), (P2, Left, 0)]),
            flank: needs(&[], &[(F, Stop, 0)]),
            ..Row::new(N, None, Some(Platform))
        },
        FToL => Row {
            path: needs(&[East, Platform], &[(F, Proceed, 0), (P2, Right, 0), (N, Stop, 1)]),
            overlap: needs(&[West], &[(P1, Right, 0), (A, Stop, 0)]),
            ..Row::new(F, Some(L), Some(Line))
        },
        LToFar => Row {
            path: needs(&[West, Approach, Far], &[(L, Proceed, 0), (P1, Right, 0)]),
            ..Row::new(L, None, Some(Platform))
        },
        SToN => Row { path: needs(&[Platform], &[(S, Proceed, 0)]), ..Row::new(S, Some(N), None) },
    }
}

#[derive(Clone)]
pub struct ControlTable {
    rows: [Row; 8],
    pub conflicts: &'static [(RouteName, RouteName)],
}

impl ControlTable {
    pub fn new() -> Self {
        Self { rows: ROUTES.map(row), conflicts: &CONFLICTS }
    }

    pub fn row_mut(&mut self, route: RouteName) -> &mut Row {
        &mut self.rows[route as usize]
    }

    pub fn needs(&self, entry: usize, part: Part) -> Needs {
        let row = &self.rows[entry];
        match part {
            Part::Path => row.path,
            Part::Flank => row.flank,
            Part::Overlap => row.overlap,
        }
    }
}

impl Table for ControlTable {
    fn entry(&self, entry: usize) -> Option<Entry> {
        self.rows.get(entry).map(|row| row.entry)
    }

    fn sections(&self, entry: usize, part: Part) -> impl Iterator<Item = usize> + Clone {
        self.needs(entry, part).sections.iter().map(|&section| section as usize)
    }

    fn locks(&self, entry: usize, part: Part) -> impl Iterator<Item = Lock> + Clone {
        let locks = self.needs(entry, part).locks.iter();
        locks.map(|&(device, state, stage)| Lock { device: device as usize, state, stage })
    }

    fn are_compatible(&self, first: usize, second: usize) -> bool {
        let (first, second) = (ROUTES[first], ROUTES[second]);
        first != second
            && !self.conflicts.contains(&(first, second))
            && !self.conflicts.contains(&(second, first))
    }

    fn section_of(&self, device: usize) -> Option<usize> {
        match DEVICES.get(device)? {
            P1 => Some(West as usize),
            P2 => Some(East as usize),
            D => Some(Siding as usize),
            B | A | S | N | F | L => None,
        }
    }

    fn section_length_mm(&self, section: usize) -> u64 {
        if SECTIONS[section] == Platform { 500_000 } else { 100_000 }
    }
}
