//! One table, as spreadsheets save it.

use std::io::Write;

use pointwork_layout::{Length, Limit, Object, ObjectKind};
use pointwork_tables::{DecimalMark, Options, is_table};

use crate::workbook::{self, text};
use crate::{assert_refused, import, import_with, passing_loop, profile};

const CLEAN: &str = "Track,From (m),To (m),Gradient (‰)\nT1,0,1200.5,2.5\n";
const EXPECTED: &str = "0..1200.5 2.5‰, 1200.5..1600 -4‰";

/// A workbook with titles and one row. Its style 1 is per cent, and its style 2 a time.
fn workbook(row: &str, after: &str) -> Vec<u8> {
    let titles = ["Track", "From", "To", "Gradient (‰)"].map(text).concat();
    let sheet = format!(
        r#"<worksheet><sheetData><row r="3">{titles}</row><row>{row}</row></sheetData>{after}</worksheet>"#
    );
    workbook::packed(
        &sheet,
        r#"<cellXfs><xf numFmtId="0"/><xf numFmtId="10"/><xf numFmtId="20"/></cellXfs>"#,
    )
}

fn with_gradient(cell: &str) -> Vec<u8> {
    workbook(
        &format!("{}<c><v>0</v></c><c><f>B4+1200.5</f><v>1200.5</v></c>{cell}", text("T1")),
        "",
    )
}

#[test]
fn every_way_of_saving_gives_the_same() {
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(CLEAN.as_bytes()).unwrap();
    let texts = [
        CLEAN,
        "\u{FEFF}sep=;\r\nLine 7, gradients;;\r\n;;\r\n;TRACK;;FROM_M;TO_M;SLOPE\r\n\r\n;t1;;0;1.200,5;2,5\r\n",
        "Track\tStart\tEnd\tGrade\n\tm\tm\t%\nT1\t0\t1 200.5\t0.25\nChecked by A. B.\n",
        "trackId, startKm, endKm, gradient\nT1, 10+000, 11+200.5, 1 in 400\n",
        "Track,Offset,Length,Gradient\n=\"T1\",0,\"1,200.5\",2.5E+00\n",
    ];
    let others = [
        packed.finish().unwrap(),
        format!("\u{FEFF}{CLEAN}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        encoding_rs::WINDOWS_1252.encode(CLEAN).0.into(),
        with_gradient("<c><v>2.5</v></c>"),
        with_gradient(r#"<c s="1"><v>2.5E-3</v></c>"#),
        with_gradient(&text("2,5")),
    ];
    for (number, bytes) in texts.map(Vec::from).into_iter().chain(others).enumerate() {
        assert!(is_table(&bytes), "{number}");
        assert_eq!(profile(&import(&passing_loop(), bytes).0, "T1"), EXPECTED, "{number}");
    }
}

#[test]
fn other_files_are_no_tables() {
    for text in ["", "a,b\n1,2", "{\nkm,speed\n", "<a>\nkm,speed\n</a>", "PK\u{3}\u{4}km,speed"] {
        assert!(!is_table(text.as_bytes()), "{text}");
    }
}

#[test]
fn a_workbook_s_unusable_cells_are_named() {
    for (cell, what) in [
        (r#"<c s="2"><v>0.18</v></c>"#, "a date or a time"),
        (r#"<c t="e"><v>#DIV/0!</v></c>"#, "the error #DIV/0!"),
        ("<c><f>1+1</f></c>", "a formula with no stored result"),
    ] {
        assert_refused(
            &passing_loop(),
            with_gradient(cell),
            &format!("sheet “Up”, cell D4: this cell holds {what}"),
        );
    }
}

#[test]
fn a_merged_cell_holds_for_each_of_its_rows() {
    let [first, second] =
        [["T1", "0", "1", "5"], ["", "1", "2", "6"]].map(|row| row.map(text).concat());
    let merge = r#"<mergeCells><mergeCell ref="A4:A5"/></mergeCells>"#;
    let project =
        import(&passing_loop(), workbook(&format!("{first}</row><row>{second}"), merge)).0;
    assert!(profile(&project, "T1").starts_with("0..1 5‰, 1..2 6‰"));
}

#[test]
fn options_settle_doubts() {
    let table = "Track;From;To;Speed\nT1;0;1.200;50\n";
    assert_refused(&passing_loop(), table, "cell C2: “1.200” could mean 1200 or 1.200");
    for (mark, end) in [(DecimalMark::Comma, "0..1200 50"), (DecimalMark::Point, "0..1.2 50")] {
        let options = Options { decimal_mark: Some(mark), encoding: None };
        let project = import_with(&passing_loop(), table.as_bytes(), &options).unwrap().0;
        assert!(profile(&project, "T1").ends_with(end));
    }

    let table = b"Signal;km;Direction\n\xA31;10,5;forward";
    assert_refused(
        &passing_loop(),
        table,
        "cell A2: this cell holds “£1”, which may be in another",
    );
    let western = import(&passing_loop(), b"Signal;km;Direction\nS\xFCd;10,5;forward");
    assert!(western.0.objects.get("Süd").is_some() && western.1.assumed[0].contains("1252"));
    let options = Options { encoding: Some("windows-1250".into()), decimal_mark: None };
    assert!(import_with(&passing_loop(), table, &options).unwrap().0.objects.get("Ł1").is_some());
}

#[test]
fn a_refusal_names_its_limit() {
    let refusal = |project, bytes: &[u8]| {
        import_with(&project, bytes, &Options::default()).map(drop).unwrap_err()
    };
    let wide = format!("{CLEAN}{}", ",".repeat(5_000_000));
    assert_eq!(
        refusal(passing_loop(), wide.as_bytes()),
        "t: it is beyond the limit of 5000000 cells in a table"
    );

    let mut megabyte = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    megabyte.write_all(&vec![b' '; 1 << 20]).unwrap();
    let packed = megabyte.finish().unwrap().repeat((Limit::UnpackedBytes.most() >> 20) + 1);
    assert_eq!(
        refusal(passing_loop(), &packed),
        format!("t: it is beyond {}", Limit::UnpackedBytes)
    );

    let mut full = passing_loop();
    let room = Limit::Elements.most() - full.nodes.len() - full.tracks.len() - full.ranges.len();
    let detector = |at| Object::new(format!("D{at:07}"), "T1", Length::ZERO, ObjectKind::Detector);
    full.objects = (0..room).map(detector).collect();
    assert_eq!(
        refusal(full, b"Track,From,To,Speed\nT1,0,10,50"),
        format!("t: it is beyond {}", Limit::Elements)
    );
}
