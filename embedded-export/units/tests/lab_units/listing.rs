//! The equations, printed with their names.

use std::collections::BTreeSet;

use pointwork_units::Listing;
use serde_json::json;

use crate::station::release_with;

fn listing_of(unit_id: &str) -> Option<Listing> {
    let release = release_with(|_| {});
    let image = release.images.iter().find(|image| image.unit_id() == unit_id).unwrap();
    Listing::read(image.container().payload).unwrap()
}

#[test]
fn each_kind_of_variable_is_printed_with_its_equation() {
    let text = listing_of("interlocking").unwrap().to_string();
    let expected = "\
input [TS-P1 is detected clear]
input [TS-P1 is reported occupied by the ATC]
timer [TS-P1 has stayed clear], on after 1.2 s
     = [TS-P1 is detected clear]
       and previous [TS-P1 was lately occupied]
latch [TS-P1 was lately occupied], off at a cold start, on at a restart
     = not [TS-P1 is detected clear]
    or previous [TS-P1 was lately occupied]
       and not [TS-P1 has stayed clear]
gate  [TS-P1 is clear]
";
    for part in [expected, "order [P1 is ordered left]\n", "gate  [never]\n     = false\n"] {
        assert!(text.contains(part), "{part}\nis not in\n{text}");
    }
}

#[test]
fn every_variable_has_a_name_of_its_own() {
    let variables = listing_of("interlocking").unwrap().variables;
    let names = BTreeSet::from_iter(variables.iter().map(|variable| variable.name.as_str()));
    assert_eq!(names.len(), variables.len());
    for name in ["A/N/1 holds TS-D3-D4", "A/N/1 holds overlap 1", "P1 has lock left 1"] {
        assert!(names.contains(name), "{name}");
    }
}

#[test]
fn the_data_names_each_kind_and_refers_to_variables_by_their_places() {
    let variables = listing_of("interlocking").unwrap().variables;
    let place = |name| variables.iter().position(|variable| variable.name == name).unwrap();
    let open =
        json!({"variable": place("N/East/1 is cleared"), "negated": false, "previous": false});
    let name = "N is driven to proceed";
    assert_eq!(
        json!(variables[place(name)]),
        json!({"name": name, "kind": "latch", "cold": false, "restart": "off", "terms": [[open]]})
    );
}

#[test]
fn another_unit_has_no_equations() {
    assert_eq!(listing_of("atc"), None);
}
