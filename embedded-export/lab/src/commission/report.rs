//! The results of commissioning, to print and for a build server.

use std::fmt::Write;

use pointwork_compiler::{VERSION, project_fingerprint};
use pointwork_drawing::Escaped;
use pointwork_layout::Project;
use pointwork_reports::ColumnSpec::Text;
use pointwork_reports::{Labels, Page, Sheet, hex};

use super::{Case, Totals, Verdict};
use crate::LabStation;

pub fn sheet<'c>(title: &str, cases: impl IntoIterator<Item = &'c Case>) -> Sheet {
    let rows = cases.into_iter().map(|Case { subject, test, verdict }| {
        let (result, cause) = match verdict {
            Verdict::Passed => ("passed", ""),
            Verdict::Failed(cause) => ("FAILED", &**cause),
            Verdict::Skipped(cause) => ("skipped", &**cause),
        };
        [subject.clone(), test.clone(), result.into(), cause.into()].into()
    });
    Sheet::new(title, &[Text("Subject"), Text("Test"), Text("Result"), Text("Cause")], rows)
}

/// The printable report, as HTML. `source` is the project before the lab added units and trains.
pub fn page(station: &LabStation, source: &Project, cases: &[Case]) -> String {
    let totals = Totals::of(cases);
    let mut page =
        Page::new(&Labels::new(&station.project, &station.compilation), "commissioning in the lab");
    page.text(&format!(
        "{}: {totals}\n\
         Project fingerprint: {}\nLayout fingerprint: {}\n\
         Pointwork {VERSION} made the tests from the project, and ran them against its images in an emulated \
         railway. They do not show that the project is the station on the ground, or that the table's rules are yours.\n\
         Tested by: ____________________   Checked by: ____________________   Date: ____________",
        if totals.failed == 0 { "PASSED" } else { "FAILED" },
        hex(&project_fingerprint(source)),
        hex(&station.compilation.graph.fingerprint()),
    ));
    page.sheet(&sheet(
        "Failed and skipped",
        cases.iter().filter(|case| case.verdict != Verdict::Passed),
    ));
    page.sheet(&sheet("All tests", cases));
    page.finish()
}

/// JUnit XML, with a suite for each route and train.
pub fn junit(project: &Project, cases: &[Case]) -> String {
    let quoted = |text: &str| Escaped(text).to_string().replace('"', "&quot;");
    let counts = |cases: &[Case]| {
        let Totals { failed, skipped, .. } = Totals::of(cases);
        format!(r#"tests="{}" failures="{failed}" errors="0" skipped="{skipped}""#, cases.len())
    };
    let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    // Writing to a string cannot fail.
    let _ = writeln!(xml, r#"<testsuites name="{}" {}>"#, quoted(&project.name), counts(cases));
    for suite in cases.chunk_by(|a, b| a.subject == b.subject) {
        let subject = quoted(&suite[0].subject);
        let _ = writeln!(xml, r#"  <testsuite name="{subject}" {}>"#, counts(suite));
        for Case { test, verdict, .. } in suite {
            let content = match verdict {
                Verdict::Passed => String::new(),
                Verdict::Failed(cause) => format!(r#"<failure message="{}"/>"#, quoted(cause)),
                Verdict::Skipped(cause) => format!(r#"<skipped message="{}"/>"#, quoted(cause)),
            };
            let _ = writeln!(
                xml,
                r#"    <testcase classname="{subject}" name="{}">{content}</testcase>"#,
                quoted(test)
            );
        }
        xml += "  </testsuite>\n";
    }
    xml + "</testsuites>\n"
}
