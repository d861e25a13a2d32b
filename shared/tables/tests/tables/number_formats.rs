//! A workbook's cell means what its number format shows.

use pointwork_tables::Options;

use crate::workbook::{packed, text};
use crate::{import, import_with, passing_loop, profile};

/// A workbook with one row under its titles. The cell `*` holds `value` in this format, which is a
/// code or the id of a built-in format.
fn workbook(titles: &str, row: &str, value: &str, format: &str) -> Vec<u8> {
    let formatted = match value.parse::<f64>() {
        Ok(_) => format!(r#"<c s="1"><v>{value}</v></c>"#),
        Err(_) => text(value).replace("<c ", r#"<c s="1" "#),
    };
    let cell = |cell| if cell == "*" { formatted.clone() } else { text(cell) };
    let [titles, row] = [titles, row].map(|cells| String::from_iter(cells.split('|').map(cell)));
    let (id, code) = (format.strip_prefix("id ").unwrap_or("164"), format.replace('<', "&lt;"));
    packed(
        &format!(
            "<worksheet><sheetData><row>{titles}</row><row>{row}</row></sheetData></worksheet>"
        ),
        &format!(
            r#"<numFmts><numFmt numFmtId="164" formatCode='{code}'/></numFmts>
            <cellXfs><xf numFmtId="0"/><xf numFmtId="{id}"/></cellXfs>"#
        ),
    )
}

/// Track T1's profile after its first 500 m got this value, or the refusal.
fn with_value(title: &str, value: &str, format: &str) -> Result<String, String> {
    let table = workbook(&format!("Track|From (m)|To (m)|{title}"), "T1|0|500|*", value, format);
    Ok(profile(&import_with(&passing_loop(), &table, &Options::default())?.0, "T1"))
}

fn with_place(title: &str, value: &str, format: &str) -> Result<String, String> {
    let table = workbook(&format!("Signal|Track|{title}"), "A|T1|*", value, format);
    let project = import_with(&passing_loop(), &table, &Options::default())?.0;
    Ok(format!("{:#}", project.objects.get("A").unwrap().offset))
}

#[test]
fn a_unit_in_the_format_counts() {
    for (title, value, format, expected) in [
        ("Gradient", "-1.5", r#"0.0"%""#, "-15‰"),
        ("Gradient", "-1.5", r"0.0\ \%", "-15‰"),
        ("Gradient (%)", "-1.5", r#"+0.0" %";-0.0" %";"level""#, "-15‰"),
        ("Gradient", "0", r#"+0.0" %";-0.0" %";"level""#, "0‰"),
        ("Gradient", "-1.5", r#"0.0"%";[Red]0.0"%""#, "-15‰"),
        ("Gradient", "-1.54", "0.0‰", "-1.54‰"),
        ("Gradient", "-0.015", "0.0%", "-15‰"),
        ("Gradient", "-0.015", "id 68", "-15‰"),
        ("Gradient", "-1.5", "0.0_%", "-1.5‰"),
        ("Gradient", "-1.5", "id 39", "-1.5‰"),
        ("Gradient", "0", "id 43", "0‰"),
        ("Gradient", "-200", r#""1 in "0"#, "-5‰"),
        ("Speed", "50", r#"0" mph""#, "80.467"),
        ("Speed", "20", r#"General" m/s""#, "72"),
        ("Speed", "50", "0 [$mph-409]", "80.467"),
        ("Speed (km/h)", "50", r"0\ \k\m\/\h", "50"),
        ("Speed", "50", r#"[>60]0" km/h";0" mph""#, "80.467"),
        ("Speed", "70", r#"[>60]0" km/h";0" mph""#, "70"),
    ] {
        let found = with_value(title, value, format).unwrap();
        let has_range = found.split(", ").any(|range| range == format!("0..500 {expected}"));
        assert!(has_range, "{format}: {found}");
    }
}

#[test]
fn a_place_is_where_its_format_shows_it() {
    // Track T1 begins at km 10.
    for (title, value, format) in [
        ("Offset", "0.3455", r#"0.000" km""#),
        ("Offset (m)", "345.5", r#"0.000," km""#),
        ("Offset (m)", "345.5", r"#\ ##0"),
        ("km", "10345.5", "0+000"),
        ("Position", "10345.5", r#""km "0\+000.0"#),
        ("km", "10345.5", "0.000,"),
        ("Chainage", "10345.5", r#"#,##0" m""#),
        ("Position", "10.3455", r#"0.0"+"00"#),
    ] {
        assert_eq!(with_place(title, value, format).as_deref(), Ok("345.5"), "{format}");
    }
}

#[test]
fn a_format_that_contradicts_its_title_is_refused() {
    for refusal in [
        with_value("Gradient (‰)", "-1.5", r#"0.0"%""#),
        with_value("Speed (km/h)", "50", r#"0" mph""#),
        with_place("Offset (m)", "1", r#"0" km""#),
        with_place("Offset (ft)", "345", "0+000"),
    ] {
        let refusal = refusal.unwrap_err();
        assert!(refusal.contains("2: this cell shows") && refusal.contains("its title says"));
    }
}

#[test]
fn a_format_that_leaves_the_value_in_doubt_is_refused() {
    for refusal in [
        with_value("Gradient", "-5", "0;0"),
        with_value("Gradient", "5", r"\-0"),
        with_value("Gradient", "5", r#"0" falling""#),
        with_value("Gradient", "-5", r#"0"%";-0"#),
        with_value("Gradient", "0.005", "?/???"),
        with_value("Gradient", "0.005", "0%%"),
        with_value("Speed", "99", r#"[=99]"none";0"#),
        with_value("Speed", "50", "id 5"),
        with_place("Offset (m)", "345", "0.000,"),
        with_place("Offset (m)", "345", r#"0"."000"#),
        with_place("Offset (m)", "345", "0+00"),
    ] {
        assert!(refusal.unwrap_err().contains("leaves the value in doubt"));
    }
}

#[test]
fn a_name_is_what_its_cell_shows() {
    for (value, format, name) in [
        ("7", "000", "007"),
        ("1234", "000", "1234"),
        ("7", r#""S"00"#, "S07"),
        ("1.1", "0.00", "1.10"),
        ("1.25", "0.0", "1.3"),
        ("7", "# ?/2", "7"),
        ("1.1", "0.0#", "1.1"),
        ("1207", r"00\-00", "12-07"),
        ("7", "id 49", "7"),
        ("X", r#""S"@"#, "SX"),
    ] {
        let table = workbook("Signal|km|Direction", "*|10.5|forward", value, format);
        assert!(import(&passing_loop(), table).0.objects.get(name).is_some(), "{format}");
    }
}
