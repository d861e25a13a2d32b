//! Rule books on the command line.

use serde_json::json;

use crate::support::{Sandbox, ours};

fn import(sandbox: &Sandbox, rules: &str) -> (i32, serde_json::Value) {
    let file = ours("examples/passing-loop.json");
    let answer = sandbox.run(&["import", &file, "--rules", rules, "-o", "project.json"]);
    (answer.status, answer.json)
}

#[test]
fn the_built_in_books_are_listed_and_printed() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.printed(&["rules"]), "generic\ndb\n");
    assert_eq!(sandbox.ok(&["rules"])["rule_books"], json!([{"name": "generic"}, {"name": "db"}]));
    assert_eq!(sandbox.ok(&["rules", "db"])["rules"]["overlaps"]["percent_per_fall"], 10);
}

#[test]
fn a_book_gives_the_same_project_by_name_and_from_its_file_however_that_is_saved() {
    let sandbox = Sandbox::new();
    assert_eq!(import(&sandbox, "db").1["rule_book"], "db");
    let (by_name, text) = (sandbox.text("project.json"), sandbox.printed(&["rules", "db"]));
    assert!(sandbox.printed(&["table", "project.json", "--sheet", "rules"]).contains("Hp 0"));
    let windows = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    let utf_16 = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for saved in [text.into_bytes(), windows.into_bytes(), utf_16] {
        assert_eq!(import(&sandbox, "generic").0, 0);
        assert_ne!(sandbox.text("project.json"), by_name);
        sandbox.write("ours.json", saved);
        assert_eq!(import(&sandbox, "ours.json").0, 0);
        assert_eq!(sandbox.text("project.json"), by_name);
    }
}

#[test]
fn a_book_that_is_missing_or_faulty_makes_no_project() {
    let sandbox = Sandbox::new();
    let generic = sandbox.printed(&["rules", "generic"]);
    sandbox.write("faulty.json", generic.replace("200000", "20000"));
    for (rules, cause) in [
        ("sncf", "sncf: no rule book and no file has this name."),
        ("faulty.json", "in its table of overlap lengths, no length may be"),
        (&ours("examples/junction.json"), "this JSON is not a rule book"),
    ] {
        let (status, answer) = import(&sandbox, rules);
        let message = answer["diagnostics"][0]["message"].as_str().unwrap();
        assert!(status == 1 && message.contains(cause), "{message}");
        assert!(!sandbox.path("project.json").exists());
    }
}

#[test]
fn the_report_holds_the_book_and_the_fouling_points() {
    let sandbox = Sandbox::new();
    import(&sandbox, "db");
    sandbox.ok(&["table", "project.json", "-o", "report.html"]);
    let report = sandbox.text("report.html");
    for words in ["Added for each ‰ of fall", "Fouling point (m)", "assumed fouling point"] {
        assert!(report.contains(words), "{words}");
    }
}
