//! Public files, which are not ours to keep in the project.

mod telegrams;

use pointwork_builder::PublicKey;
use pointwork_image::container::Container;
use pointwork_image::{Payload, Refusal, Trust, verify};
use serde_json::{Value, json};

use crate::support::{Sandbox, items, ours, read_json, reference, routes_between_signals};

#[test]
#[ignore = "needs POINTWORK_REFERENCE"]
fn every_railml_entry_holds() {
    let (sandbox, entries) = (Sandbox::new(), read_json(reference("layouts/expected.json")));
    let entries = items(&entries)
        .iter()
        .filter(|entry| entry["file"].as_str().unwrap().starts_with("railml"));
    assert_eq!(entries.clone().count(), 14);
    for entry in entries {
        let file = reference(&format!("layouts/{}", entry["file"].as_str().unwrap()));
        let checked = sandbox.run(&["check", &file]);
        assert!(checked.json["summary"]["length_m"].as_f64().unwrap() > 0.0, "{file} opens");
        let has_faults =
            entry["broken"] == true || entry["condition"].as_str().unwrap().starts_with("broken (");
        assert_eq!(checked.status, i32::from(has_faults), "{file}");
        for (key, expected) in entry["summary"].as_object().unwrap() {
            let (found, expected) =
                (checked.json["summary"][key].as_f64().unwrap(), expected.as_f64().unwrap());
            let tolerance = if key == "length_m" { expected * 0.001 } else { 0.0 };
            assert!((found - expected).abs() <= tolerance, "{file}: {key} is {found}");
        }

        let mut ours = routes_between_signals(&sandbox, &file);
        for theirs in items(&entry["routes"]["list"]) {
            let found = ours.iter().position(|route| {
                (&route[0], &route[1]) == (&theirs["start"], &theirs["end"])
                    && (theirs["positions"].is_null() || route[3] == theirs["positions"])
            });
            ours.remove(found.unwrap_or_else(|| panic!("{file} lacks {theirs}")));
        }
        assert!(
            entry["routes"]["table"] != "complete" || ours.is_empty(),
            "{file} also has {ours:?}"
        );
    }
}

#[test]
#[ignore = "needs POINTWORK_REFERENCE"]
fn one_station_gives_one_table_in_both_versions() {
    let sandbox = Sandbox::new();
    let table = |file| {
        let routes = sandbox.ok(&["routes", &reference(file)])["routes"].take();
        let mut rows = Vec::from_iter(items(&routes).iter().map(|route| {
            format!("{} {} {}", route["index"], route["positions"], route["length_m"])
        }));
        rows.sort();
        rows
    };
    assert_eq!(
        table("layouts/railml2/nor-simple-rtc.xml"),
        table("layouts/railml3/nor-simple-rtc-32.xml")
    );
}

#[test]
#[ignore = "needs POINTWORK_REFERENCE"]
fn the_course_of_incoming_switches_is_read_as_each_writer_meant_it() {
    let sandbox = Sandbox::new();
    for (file, reading) in [
        ("arna.railml", "from the toe, going by its coordinates"),
        ("asker.railml", "from the toe, going by its coordinates"),
        ("twotrack.railml", "from the toe, going by its passing loops"),
        ("nor-simple-rtc.xml", "in the direction of the track, going by its drawing"),
    ] {
        let notes = sandbox
            .run(&["check", &reference(&format!("layouts/railml2/{file}"))])
            .json
            .to_string();
        assert!(notes.contains(reading), "{file}");
    }
}

#[test]
#[ignore = "needs POINTWORK_REFERENCE"]
fn containers_that_imgtool_wrote_verify() {
    let read = |name| std::fs::read(reference(&format!("images/{name}"))).unwrap();
    let text = |name| String::from_utf8(read(name)).unwrap();
    let keys = ["public.pem", "second-public.pem"]
        .map(|name| PublicKey::from_pem(&text(name)).unwrap().to_bytes());
    let (one, two) = (read("signed.bin"), read("two-signatures.bin"));
    let verified = verify(&one, Trust::new(&keys, 1)).unwrap();
    assert_eq!(
        (verified.label.unit_id, verified.label.security_counter, verified.payload.len()),
        ("IXL-A", 7, 32)
    );
    assert_eq!(
        verify(&one, Trust::new(&keys, 2)).err(),
        Some(Refusal::TooFewSignatures { found: 1, needed: 2 })
    );
    assert_eq!(verify(&two, Trust::new(&keys, 2)).unwrap().trusted_signers, 2);
    assert_eq!(pointwork_builder::flashed(read("signed.hex")).unwrap().1, one);

    let shown = Sandbox::new().ok(&["inspect", &reference("images/two-signatures.bin")]);
    assert_eq!((&shown["unit"], items(&shown["signers"]).len()), (&"IXL-A".into(), 2));
}

#[test]
#[ignore = "needs POINTWORK_REFERENCE and imgtool"]
fn imgtool_accepts_a_real_station() {
    crate::imgtool::accepts_export_of(&reference("layouts/railml2/arna.railml"), 5);
}

#[test]
#[ignore = "needs POINTWORK_REFERENCE and QEMU"]
fn the_firmware_runs_real_stations() {
    for station in ["arna", "asker"] {
        let file = reference(&format!("layouts/railml2/{station}.railml"));
        crate::firmware::gives_the_portals_routes_and_arcs(&file, "interlocking");
        crate::firmware::interlocking::sets_locks_and_frees(&file, 1);
    }
}

/// With `--nocapture`, it prints the worst deviation in each group.
#[test]
#[ignore = "needs POINTWORK_REFERENCE"]
fn every_braking_case_holds() {
    let (sandbox, cases) = (Sandbox::new(), read_json(reference("etcs/braking-cases.json")));
    let mut worst = std::collections::BTreeMap::<&str, (f64, usize)>::new();
    assert_eq!(items(&cases["cases"]).len(), 51);
    for case in items(&cases["cases"]) {
        let expected = case["expected_m"].as_object().unwrap();
        let speeds =
            Vec::from_iter(expected.values().flat_map(items).map(|row| row[0].to_string()));
        let curves = crate::curve::curves(&sandbox, case, &speeds.join(","));
        for (name, row) in
            expected.iter().flat_map(|(name, rows)| items(rows).iter().map(move |row| (name, row)))
        {
            let (speed, mut distance) = (row[0].as_f64().unwrap(), row[1].as_f64().unwrap());
            if name == "I" && case["t_indication_rule"] == "before_3.6.0" {
                distance += 4.0 * speed / 3.6;
            }
            let found = items(&curves[name])
                .iter()
                .find(|point| point[0] == speed)
                .map(|point| point[1].as_f64().unwrap());
            let deviation = (found.unwrap_or(f64::INFINITY) - distance).abs();
            assert!(
                deviation <= case["tolerance_m"].as_f64().unwrap(),
                "{}: {name} at {speed} is {found:?}, not {distance}",
                case["id"]
            );
            let (metres, values) = worst.entry(case["group"].as_str().unwrap()).or_default();
            (*metres, *values) = (metres.max(deviation), *values + 1);
        }
    }
    println!("{worst:?}");
}

#[test]
#[ignore = "needs POINTWORK_REFERENCE"]
fn real_stations_compile_to_full_tables_and_export() {
    let (sandbox, mut joined_in_conflict) = (Sandbox::new(), Vec::new());
    for file in ["railml2/arna.railml", "railml2/asker.railml", "railml3/gicsafe-3.railml"] {
        let file = reference(&format!("layouts/{file}"));
        let table = sandbox.ok(&["table", &file]);
        let routes = items(&table["routes"]);
        let starts = Vec::from_iter(routes.iter().map(|route| &route["start"]));
        assert!(routes.len() > 40);
        for route in routes {
            let has = |key: &str| !items(&route[key]).is_empty();
            assert!(has("sections"), "{route}");
            assert!(has("overlaps") || !starts.contains(&&route["end"]), "{route}");
            assert_eq!(has("flank"), has("points") || has("crossings"), "{route}");
            for other in routes {
                let excludes = |a: &Value, b: &Value| items(&a["conflicts"]).contains(&b["id"]);
                assert_eq!(excludes(route, other), excludes(other, route));
                if route["end"] == other["start"] && excludes(route, other) {
                    joined_in_conflict.push([route["id"].clone(), other["id"].clone()]);
                }
            }
        }
        sandbox.ok(&["export", &file, "--key", "key.pem", "-o", "out"]);
    }
    // Both routes of each pair run through one section.
    let sharing_a_section = [
        ["t16F6CAD/t16DA34C/1", "t16DA34C/t16DA446/1"],
        ["sig286/sig325/1", "sig325/sig284/1"],
        ["sig287/sig325/1", "sig325/sig284/1"],
    ];
    assert_eq!(joined_in_conflict, sharing_a_section);
}

fn audit(sandbox: &Sandbox, text: &str) -> Vec<String> {
    sandbox.write("copy.xml", text);
    let findings = sandbox.ok(&["table", "copy.xml"])["audit"].take();
    findings
        .as_array()
        .unwrap()
        .iter()
        .map(|finding| finding["code"].as_str().unwrap().into())
        .collect()
}

#[test]
#[ignore = "needs POINTWORK_REFERENCE"]
fn the_audit_finds_each_planted_difference_and_no_other() {
    let sandbox = Sandbox::new();
    for name in ["gicsafe-1", "gicsafe-3"] {
        let text =
            std::fs::read_to_string(reference(&format!("layouts/railml3/{name}.railml"))).unwrap();
        assert_eq!(audit(&sandbox, &text), [""; 0]);
        let planted = |span: std::ops::Range<usize>, new: &str| {
            audit(&sandbox, &[&text[..span.start], new, &text[span.end..]].concat())
        };
        for (side, other) in [("left", "right"), ("right", "left")] {
            for (at, found) in text.match_indices(&format!("inPosition=\"{side}\"")) {
                assert_eq!(
                    planted(at..at + found.len(), &format!("inPosition=\"{other}\"")),
                    ["audit-position-differs"]
                );
            }
        }
        for (start, _) in text.match_indices("<route ") {
            let end = start + text[start..].find("</route>").unwrap() + "</route>".len();
            assert_eq!(planted(start..end, ""), ["audit-route-lacking"]);
            let backward = text[start..end]
                .replace("routeEntry", "swap")
                .replace("routeExit", "routeEntry")
                .replace("swap", "routeExit");
            assert_eq!(planted(end..end, &backward), ["audit-route-impossible"]);
        }
    }
}

#[test]
#[ignore = "needs POINTWORK_REFERENCE"]
fn a_route_table_in_railml_2_is_audited_as_its_twin_is() {
    let sandbox = Sandbox::new();
    let [old, new] = ["railml2/nor-simple-rtc.xml", "railml3/nor-simple-rtc-32.xml"]
        .map(|file| std::fs::read_to_string(reference(&format!("layouts/{file}"))).unwrap());
    // Both leave out the route from 71C to 73.
    assert_eq!([audit(&sandbox, &old), audit(&sandbox, &new)], [["audit-route-lacking"]; 2]);
    let planted = old.replacen(r#"switchPosition="straight""#, r#"switchPosition="right""#, 1);
    assert_eq!(audit(&sandbox, &planted), ["audit-position-differs", "audit-route-lacking"]);
}

#[test]
#[ignore = "needs POINTWORK_REFERENCE"]
fn arna_with_release_speeds_and_a_danger_point_is_signed_twice_and_verified() {
    let sandbox = Sandbox::with_keys(&["checker"]);
    sandbox.ok(&["import", &reference("layouts/railml2/arna.railml"), "-o", "arna.json"]);
    let mut project = read_json(sandbox.path("arna.json"));
    project["trains"] = json!([read_json(ours("examples/trains/freight.json"))]);
    project["national"] = json!({"v_nvrel_kmh": 15});
    for (name, key, value) in [
        ("Hs.11005", "release_speed", json!({"kmh": 12})),
        ("Hs.11006", "release_speed", json!("national")),
        ("Hs.11026", "danger_point_mm", json!(43_000)),
    ] {
        let mut objects = project["objects"].as_array_mut().unwrap().iter_mut();
        objects.find(|object| object["name"] == name).unwrap()["kind"]["signal"][key] = value;
    }
    sandbox.write("arna.json", project.to_string());

    sandbox.ok(&["export", "arna.json", "--key", "key.pem", "-o", "out"]);
    let verify = ["verify", "out", "--key", "key.pub.pem", "checker.pub.pem", "--threshold", "2"];
    assert_eq!(sandbox.reason(&verify), "too-few-signatures");
    sandbox.ok(&["sign", "out", "--project", "arna.json", "--key", "checker.pem"]);
    assert_eq!(sandbox.ok(&verify)["manifest"]["signers"], 2);

    let image = sandbox.read("out/onboard-freight.bin");
    let payload = Container::read(&image).unwrap().payload;
    let (payload, _) = Payload::open(payload).unwrap();
    let section = |tag: &[u8; 4]| {
        let section = payload.sections.iter().find(|section| section.tag == *tag).unwrap();
        &image[32 + section.offset.get() as usize..][..section.size.get() as usize]
    };
    for m_per_h in [12_000u32, 15_000] {
        assert!(section(b"PROF").chunks(84).any(|profile| profile[80..] == m_per_h.to_le_bytes()));
    }
    assert!(section(b"TARG").chunks(20).any(|target| {
        let [location, supervised] =
            [0, 12].map(|at| i64::from_le_bytes(target[at..at + 8].try_into().unwrap()));
        supervised == location + 43_000
    }));
}
