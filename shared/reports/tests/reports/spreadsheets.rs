use std::io::{Cursor, Read};

use pointwork_compiler::compile;
use pointwork_layout::Project;
use pointwork_reports::{Labels, ReportTable, spreadsheet, write_report};

use crate::support::*;

const NAMES: [&str; 7] = ["=1+1", "+1", "-5", "-inf", "@SUM(A1)", "<img src=x>", "_x0041_"];

/// The passing loop, with points P1 under another name.
fn named(name: &str) -> Project {
    let json = passing_loop()
        .to_json()
        .replace(r#"{"id": "P1","#, &format!(r#"{{"id": "P1", "name": "{name}","#));
    Project::from_json(&json).unwrap()
}

#[test]
fn a_name_stays_text_in_csv() {
    for name in &NAMES[..5] {
        let csv = spreadsheet::csv(&sheet(&named(name), ReportTable::Flanks));
        assert_eq!(csv.lines().nth(1).unwrap(), format!("A/N1/1,'{name},left,L2 stop,,"));
    }
}

#[test]
fn a_name_stays_text_in_a_workbook_and_a_length_is_a_number() {
    for name in NAMES {
        let sheets =
            [ReportTable::Flanks, ReportTable::Routes].map(|table| sheet(&named(name), table));
        let bytes = spreadsheet::xlsx(&sheets).unwrap();
        assert_eq!(spreadsheet::xlsx(&sheets).unwrap(), bytes);
        let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
        let mut part = |name: &str| {
            let mut text = String::new();
            archive.by_name(name).unwrap().read_to_string(&mut text).unwrap();
            text
        };
        let flanks = part("xl/worksheets/sheet1.xml");
        let escaped = name.replace('<', "&lt;").replace('>', "&gt;").replace("_x", "_x005F_x");
        let cell =
            format!(r#"<c r="B2" s="2" t="inlineStr"><is><t xml:space="preserve">{escaped}</t>"#);
        assert!(flanks.contains(&cell) && !flanks.contains("<f>"), "{flanks}");
        assert!(part("xl/worksheets/sheet2.xml").contains("<v>1070</v>"));
    }
}

#[test]
fn the_report_has_the_plan_the_tables_the_problems_and_the_fingerprint() {
    let mut project = named(NAMES[5]);
    project.settings.line_speed = None;
    let warning = compile(&project).diagnostics.remove(0);
    pointwork_layout::Change::new(&mut project).waive(&[warning], Some("Agreed <on site>"));
    let mut page = Vec::new();
    write_report(&Labels::new(&project, &compile(&project)), &mut page).unwrap();
    let page = String::from_utf8(page).unwrap();

    let fingerprint = pointwork_reports::hex(&pointwork_compiler::project_fingerprint(&project));
    let (open, waived) = page.split_once("<h2>Waived problems</h2>").unwrap();
    for part in [
        "<svg",
        &fingerprint,
        "<td>&lt;img src=x&gt; right</td>",
        "<h2>Overlaps</h2>",
        "speed-assumed",
    ] {
        assert!(open.contains(part), "{part}");
    }
    assert!(waived.contains("Agreed &lt;on site&gt;") && !page.contains("<img"));
}
