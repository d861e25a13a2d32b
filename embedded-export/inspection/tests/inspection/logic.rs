//! What an inspection shows of an interlocking's logic.

use std::collections::BTreeMap;

use pointwork_builder::Release;
use pointwork_compiler::compile;
use pointwork_inspection::Inspection;
use pointwork_layout::Project;

/// The first and the last column of one of the sheets.
fn shown(image: &[u8], title: &str) -> BTreeMap<String, String> {
    let sheets = Inspection::new(image, &[]).unwrap().sheets();
    let sheet = sheets.iter().find(|sheet| sheet.title == title).unwrap();
    let cells = sheet.rows.iter().map(|row| &row.cells);
    cells.map(|cells| (cells[0].to_string(), cells[cells.len() - 1].to_string())).collect()
}

#[test]
fn the_figures_of_the_logic_agree_with_its_sections() {
    let project = Project::from_json(include_str!("../../../../examples/figure-2.json")).unwrap();
    let release = Release::build(&project, &compile(&project)).unwrap();
    let image = release.images[0].bytes();
    let (logic, sections) = (shown(image, "Logic"), shown(image, "Sections"));
    let number = |text: &str| text.parse::<usize>().unwrap();
    let (variables, literals) = (number(&sections["LVAR"]) / 20, number(&sections["LLIT"]) / 4);
    assert_eq!(
        ["Variables", "Literals", "Bytes", "Steps in a cycle"].map(|item| number(&logic[item])),
        [variables, literals, variables * 20 + literals * 4, variables + literals]
    );
    let memory_bytes = variables + 4 * number(&logic["Timers"]);
    assert_eq!(logic["Memory for one channel"], format!("{memory_bytes} bytes"));
    assert_eq!(logic["Cycle time"], "100 ms");
    assert_eq!(shown(image, "Image")["Format version"], "2");
}

#[test]
fn an_image_of_release_1_is_shown_to_have_no_logic() {
    let image = include_bytes!("../../../../backend/tests/frozen/interlocking-1.bin");
    assert_eq!(shown(image, "Logic"), BTreeMap::new());
    assert_eq!(shown(image, "Image")["Format version"], "1");
}
