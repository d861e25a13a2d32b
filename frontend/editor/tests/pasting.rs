//! Pasted cells give what the same text gives as a file.

use pointwork_editor::samples;
use pointwork_editor::table::ElementTable;
use pointwork_layout::{Change, Direction, Id, Length, ObjectKind, Project, SignalKind};
use pointwork_tables::{Options, apply};

fn pasted(table: ElementTable, cells: &str) -> Result<Project, String> {
    let mut project = samples::project(1);
    table.paste(&mut Change::new(&mut project), cells, &[Id::from("A")], 0)?;
    Ok(project)
}

#[test]
fn a_whole_table_is_applied_as_its_file_is() {
    use ElementTable::{Ranges, Signals};
    for (table, cells) in [
        (Signals, "Signal\tTrack\tOffset (m)\nA\tT1\t1.050\na\tT1\t412,5\n"),
        (Signals, "Signal;km;Direction;Type\r\n=\"007\";10,345;nominal;shunt\r\n"),
        (Signals, "Name,Kind,Track,Offset,Direction\n\"Z, 1\",main,T1,\"1,200.5\",reverse\n"),
        (Signals, "Id\tName\tKind\tTrack\tOffset (ft)\tRemark\n'-Z\t\t\tT1\t100\tmoved\n"),
        (
            Ranges,
            "Line 7\n\nTrack\tStart\tEnd\tGrade\n\tm\tm\t%\nT1\t0\t1 200,5\t0,25\nTotal\t\t\t1",
        ),
        (Ranges, "sep=;\nFrom;To;Speed (mph)\n10+000;10+500;50\n"),
    ] {
        // A new signal needs a direction, so the fourth table is refused both ways.
        let mut project = samples::project(1);
        let applied =
            apply(&mut Change::new(&mut project), cells.as_bytes(), "", &Options::default());
        match (applied, pasted(table, cells)) {
            (Ok(_), Ok(found)) => {
                assert!(found == project && found != samples::project(1), "{cells}")
            }
            (Err(error), Err(found)) if cells.contains("-Z") => {
                assert_eq!(found, "In cell A2: signal -Z needs a direction: forward or backward.");
                assert!(found.contains(&error.cause));
            }
            (applied, found) => panic!("{cells}: {applied:?} and {:?}", found.err()),
        }
    }
}

#[test]
fn the_table_s_own_columns_are_read_by_the_rules_of_a_file() {
    for cells in [
        "Signal;Type;Facing;Offset (km);Danger point (yd)\nA;marker;reverse;1,050;100",
        "Name\tKind\tDirection\tOffset\tDanger point\n\t\t\tm\tft\nA\tmarker\tbwd\t1.050\t300,0\nChecked",
        "Id,Kind,Direction,Offset,Danger point\n=\"A\",marker board,backward,\"1,050.0\",91.44",
    ] {
        let project = pasted(ElementTable::Signals, cells).unwrap();
        let object = project.objects.get("A").unwrap();
        let ObjectKind::Signal(signal) = object.kind else { panic!("{cells}") };
        assert_eq!(
            (object.offset, signal.kind, signal.direction, signal.danger_point),
            (
                Length::from_whole_metres(1050),
                SignalKind::MarkerBoard,
                Direction::Backward,
                Some(Length::from_mm(91_440))
            ),
            "{cells}"
        );
    }
}

#[test]
fn what_a_file_would_read_otherwise_is_refused() {
    for (cells, refusal) in [
        ("Name\tPosition\tDanger point\nA\t10\t5", "no column “Position”"),
        ("Name\tOffset (100 m)\tDanger point\nA\t10\t5", "no column “Offset (100 m)”"),
        ("Name\tDirection\nA\tup", "Row 2, Direction: “up” does not tell"),
        ("Id\tName\nA\t\"Entry\nF\tExit\n", "In cell B2: this quotation mark is never closed"),
        ("Signal\tTrack\tOffset\nA\tT1\t1.050", "In cell C2: The mark in “1.050” could set off"),
    ] {
        let found = pasted(ElementTable::Signals, cells).map(drop).unwrap_err();
        assert!(found.contains(refusal), "{found}");
    }
}

#[test]
fn a_table_with_no_known_titles_is_refused_as_its_file_is() {
    for cells in ["Voie\tDe\tFin\tPente\nT1\t0\t400\t5", "Voie;De;Fin;Pente\nT1;0;400;5"] {
        for rows in [&["A", "F"].map(Id::from)[..], &[]] {
            let mut project = samples::project(1);
            let refusal =
                ElementTable::Signals.paste(&mut Change::new(&mut project), cells, rows, 2);
            assert!(refusal.unwrap_err().contains("no row has the column titles"), "{cells}");
        }
    }
}
