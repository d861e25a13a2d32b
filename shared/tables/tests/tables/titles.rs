//! Titles in other languages, and skipped columns that limit where a value holds.

use crate::{assert_refused, import, passing_loop, profile};

#[test]
fn a_german_table_is_read_as_the_english_one() {
    for (german, english) in [
        ("Gleis;Von;Bis;Neigung\nT1;0;400;-1,5 %", "Track;From;To;Gradient\nT1;0;400;-15"),
        (
            "Gleis;von [m];Länge;Geschwindigkeit;Richtung\nT1;0;400;160;steigend\nT1;9;9;50;fallend",
            "Track;From;To;Speed;Direction\nT1;0;400;160;forward\nT1;9;18;50;backward",
        ),
        ("km von;km bis;VzG\n10,1;10,4;160", "From;To;Speed\n10,1;10,4;160"),
        (
            "Signal;Gleis;Offset;Wirkrichtung;Typ\nZ;T1;50;rückwärts;Vorsignal",
            "Signal;Track;Offset;Direction;Type\nZ;T1;50;backward;distant",
        ),
    ] {
        let (project, report) = import(&passing_loop(), german);
        assert!(project == import(&passing_loop(), english).0, "{german}");
        assert!(!report.skipped.concat().contains("the column"), "{report}");
    }
    let table = "Gleis;Von;Bis;Speed;Richtung\nT1;0;400;160;gegen";
    assert_refused(&passing_loop(), table, "cell E2: “gegen” does not tell");
}

#[test]
fn a_skipped_column_that_would_limit_a_value_is_refused() {
    for (table, cell, holds) in [
        ("Track;From;Fin;Speed\nT1;0;400,5;160", "C1: the column “Fin”", "where"),
        ("Track;From;Do;Gradient\nT1;0;1.050;5\nT1;1100;;2", "C1: the column “Do”", "where"),
        ("Track;From;Tot (km);Speed\nT1;100;0,4;160", "C1: the column “Tot (km)”", "where"),
        ("km;Hasta;Speed\n10+100;10+400;160", "B1: the column “Hasta”", "where"),
        ("Track;From;;Speed\nT1;0;400;160", "C1: this column without a title", "where"),
        ("Track;From;To;Speed;Way\nT1;0;400;160;Up", "E1: the column “Way”", "directions"),
        ("Track;From;To;Speed;Sens\nT1;0;400;160;1", "E1: the column “Sens”", "directions"),
        ("Track;From;To;Slope;Way\nT1;0;400;5;falling", "E1: the column “Way”", "directions"),
        ("Gleis;Von;Bis;Neigung;Art\nT1;0;400;5;Gefälle", "E1: the column “Art”", "directions"),
        ("Voie;From;To;Speed\nT1;10,1;10,4;160", "A1: the column “Voie”", "tracks"),
    ] {
        let opening = format!("cell {cell} would be skipped, but seems to give {holds}");
        assert_refused(&passing_loop(), table, &opening);
    }
}

#[test]
fn other_skipped_columns_are_harmless() {
    let plain = profile(&import(&passing_loop(), "Track;From;Speed\nT1;0;60\nT1;500;80").0, "T1");
    for (title, first, second) in [
        ("Remark", "400", "900"),
        ("Motif", "up to the bridge", ""),
        ("Status", "new", "checked"),
        ("Year", "2019", "2021"),
        ("No.", "1", "2"),
        ("Height", "612", "615"),
    ] {
        let table = format!("Track;From;Speed;{title}\nT1;0;60;{first}\nT1;500;80;{second}");
        assert_eq!(profile(&import(&passing_loop(), table).0, "T1"), plain);
    }
}
