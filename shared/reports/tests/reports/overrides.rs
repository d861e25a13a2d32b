//! The marks of overridden cells, and the overrides that a form offers.

use insta::assert_snapshot;
use pointwork_compiler::compile;
use pointwork_layout::lab::Machine;
use pointwork_layout::*;
use pointwork_reports::compare::Flag;
use pointwork_reports::{Labels, ReportTable};

use crate::support::{compare, layout, sheet};

/// A/B/1 runs over P1, past L and Sh1, and is protected by M.
fn station() -> Project {
    layout(
        "T1 W P1.toe 2100: D0 1500, A> 2000, D1 2000, D7 2030, D8 2060
         T2 P1.left Z1 2000: D2 100, L< 100, Sh1> 400, D3 400, B> 1000, D4 1000, D5 1300
         T3 P1.right Z2 1000: D6 100, M< 100, Sh2> 500, D9 500, D10 700",
    )
}

fn key(route: &str) -> RouteKey {
    compile(&station()).all_routes().find(|found| found.id() == route).expect(route).key()
}

fn overridden(route: &str, cell: Cell) -> Project {
    let mut project = station();
    let mut change = Change::new(&mut project);
    change.override_cell(Override::new(key(route), cell, "Agreed"));
    change.finish();
    project
}

fn device(id: &str) -> Machine {
    Machine { id: id.into(), blades: None }
}

/// Each cell with a star, in all tables of routes.
fn marked(project: &Project) -> Vec<String> {
    use ReportTable::{Aspects, Conflicts, Flanks, Overlaps, Routes, Shunting};
    let mut marked = Vec::new();
    for sheet in
        [Routes, Shunting, Overlaps, Flanks, Aspects, Conflicts].map(|at| sheet(project, at))
    {
        for row in &sheet.rows {
            let starred =
                sheet.columns.iter().zip(&row.cells).filter(|(_, cell)| cell.contains('*'));
            marked.extend(starred.map(|(column, cell)| {
                format!("{} {}, {}: {cell}", sheet.title, row.cells[0], column.title)
            }));
        }
    }
    marked
}

#[test]
fn the_overridden_cell_is_marked() {
    let metres = Length::from_whole_metres;
    let cells = [
        Cell::Speed(Speed::whole(70)),
        Cell::HoldTime(Seconds::whole(200)),
        Cell::OverlapLength(metres(280)),
        Cell::OverlapDelay(Seconds::whole(300)),
        Cell::DangerPoint(metres(50)),
        Cell::NotClear("TS-D2-D3".into()),
        Cell::NotClear("TS-D4-D5".into()),
        Cell::MayBeOccupied(false),
        Cell::NotLocked(device("P1")),
        Cell::NotAtStop("L".into()),
        Cell::NotAtStop("M".into()),
        Cell::AlsoCleared("Sh2".into()),
        Cell::NotCleared("Sh1".into()),
        Cell::FreedWith(device("P1"), "TS-D3-D4".into()),
        Cell::NotApproach("TS-D0-D1".into()),
        Cell::AlwaysApproached(true),
        Cell::AlsoExcludes(key("Sh2/Z2/1")),
        Cell::NotExcludes(key("Sh1/B/1")),
        Cell::Aspect(ProceedAspect::Caution),
        Cell::ShowsDirection(false),
    ];
    assert_eq!(marked(&station()), [""; 0]);
    let marks = cells.into_iter().map(|cell| marked(&overridden("A/B/1", cell)).join("\n  "));
    assert_snapshot!(Vec::from_iter(marks).join("\n"), @r"
    Routes A/B/1, Speed (km/h): 70*
      Aspects A/B/1, Speed (km/h): 70*
    Routes A/B/1, Held for (s): 200*
    Routes A/B/1, Overlap: 280 m* | TS-D4-D5
      Overlaps A/B/1, Length (m): 280*
    Overlaps A/B/1, Freed after (s): 300*
      Overlaps A/B/1, Longer train: freed after (s): 360*
    Overlaps A/B/1, Distance (m): 50*
    Routes A/B/1, Sections: TS-D1-D7, TS-D7-D8, TS-P1, TS-D2-D3 (need not be clear)*, TS-D3-D4
    Routes A/B/1, Overlap: 200 m | not TS-D4-D5*
      Overlaps A/B/1, Sections: not TS-D4-D5*
    Routes A/B/1, May be occupied: none*
    Routes A/B/1, Facing points: not P1*
    Routes A/B/1, Signals at stop: not L*
    Routes A/B/1, Flank protection: not M*
      Flanks A/B/1, Protected by: not M*
    Routes A/B/1, Signals cleared: Sh1, Sh2*
    Routes A/B/1, Signals cleared: not Sh1*
    Routes A/B/1, Release: TS-P1: L, M | TS-D2-D3: Sh1 | TS-D3-D4: P1*
    Routes A/B/1, Approach locked by: TS-D0-W, not TS-D0-D1*
    Routes A/B/1, Approach locked by: always*
    Routes A/B/1, Conflicts: head-on: L/W/1, M/W/1 | points: A/Z2/1 | track: Sh1/B/1 | flank: Sh2/Z2/1*
      Shunting Sh2/Z2/1, Conflicts: track: A/Z2/1 | flank: A/B/1*
      Conflicts A/B/1, At: A*
      Conflicts Sh2/Z2/1, At: A*
    Routes A/B/1, Conflicts: head-on: L/W/1, M/W/1 | points: A/Z2/1 | not Sh1/B/1*
      Shunting Sh1/B/1, Conflicts: not A/B/1*
    Aspects A/B/1, Next at stop: caution*
      Aspects A/B/1, Next at proceed: caution*
    Aspects A/B/1, Direction: none*
    ");
}

#[test]
fn every_override_on_offer_holds_is_marked_and_is_flagged_in_a_comparison() {
    let project = station();
    let compilation = compile(&project);
    let labels = Labels::new(&project, &compilation);
    for (number, route) in compilation.all_routes().enumerate() {
        let possible = labels.possible_overrides(number);
        assert!(possible.len() > 10);
        for (cell, words) in possible {
            let new = overridden(&route.id(), cell);
            assert_ne!(marked(&new), [""; 0], "{}: {words}", route.id());
            let changes = compare(&project, &new).changes;
            assert!(changes.len() == 1 && changes[0].flags == [Flag::Override], "{words}");
        }
    }
}
