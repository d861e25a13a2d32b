//! What a merge keeps, and what it records.

use pointwork_layout::Project;
use pointwork_reports::hex;
use serde_json::{Value, json};

use crate::office::{Office, column, moved, object, saving, station};
use crate::support::Store;

crate::on_both_engines! {
    a_conflict_names_the_colleague_and_the_losing_version_is_kept,
    a_merge_that_is_sent_again_adds_nothing,
    an_edit_that_was_saved_unseen_can_be_taken_back,
}

const REVISIONS: &str = "projects/1/revisions";

fn a_conflict_names_the_colleague_and_the_losing_version_is_kept(store: &Store) {
    let office = Office::new(store);
    let Office { root, designer, .. } = &office;
    let mut named = station();
    object(&mut named, "A")["name"] = "Home".into();
    root.ok("POST", REVISIONS, &saving(1, &named));
    let administrator = office.server.log_in("administrator");
    let both = administrator.ok("POST", REVISIONS, &saving(1, &moved(station(), "A", 1200)));
    assert_eq!(designer.get("projects/1/revisions/3/content"), moved(named.clone(), "A", 1200));
    assert_eq!((&both["merge"], &both["revision"]["merges"]), (&json!(1), &json!(1)));

    let mine = moved(station(), "A", 1250);
    let clash = designer.call("POST", REVISIONS, &saving(1, &mine)).json["error"]["clash"].take();
    let conflict = &clash["conflicts"][0];
    let value = &conflict["values"][0];
    assert_eq!(conflict["colleagues"], json!(["administrator"]));
    assert_eq!(
        json!([value["property"], value["mine"], value["theirs"]]),
        json!(["Offset", "1250 m", "1200 m"])
    );

    let choosing = |side: &str| {
        let mut save = saving(1, &mine);
        save["choices"] = json!({"head": 3, "keep": {conflict["id"].as_str().unwrap(): side}});
        designer.call("POST", REVISIONS, &save)
    };
    let given_up = choosing("theirs");
    assert_eq!((given_up.status, &given_up.json["revision"]["number"]), (200, &json!(3)));
    assert_eq!(designer.get("projects/1/merges/2/content"), mine);

    assert_eq!(choosing("mine").status, 201);
    assert_eq!(designer.get("projects/1/revisions/4/content"), moved(named, "A", 1250));
    assert_eq!(column(&designer.get(REVISIONS), "decided_conflicts"), json!([1, 1, 0, 0]));
    let merge = &designer.get("projects/1/revisions/4/merges")["items"][0];
    let decided = &merge["conflicts"][0];
    assert_eq!(
        json!([merge["author"], merge["head"], decided["kept"], decided["colleagues"]]),
        json!(["designer", 3, "mine", ["administrator"]])
    );
    let entry = &designer.get("projects/1/audit")["items"][0];
    let detail: Value = entry["detail"].as_str().unwrap().parse().unwrap();
    assert_eq!(detail["decided"][0]["overruled"], json!(["administrator"]));
    assert_eq!(store.run(&["audit"], "").0, 0);
}

fn a_merge_that_is_sent_again_adds_nothing(store: &Store) {
    let Office { root, designer, server: _serving, .. } = &Office::new(store);
    let with_detector = |metres: u32| {
        let mut project = station();
        let mut detector = object(&mut project, "D1").clone();
        (detector["id"], detector["offset_mm"]) = ("D7".into(), (metres * 1000).into());
        project["objects"].as_array_mut().unwrap().push(detector);
        saving(1, &project)
    };
    root.ok("POST", REVISIONS, &with_detector(10));
    let [first, again] = [(); 2].map(|()| designer.call("POST", REVISIONS, &with_detector(20)));
    assert_eq!([first.status, again.status], [201, 200]);
    assert_eq!(first.json["notes"].as_array().unwrap().len(), 1);
    assert_eq!(again.json, first.json);
}

fn an_edit_that_was_saved_unseen_can_be_taken_back(store: &Store) {
    let Office { root, designer, server: _serving, .. } = &Office::new(store);
    let mut kept = station();
    for (offset, has_company) in [(200, false), (210, true)] {
        let base = root.get("projects/1")["head"].as_i64().unwrap();
        let (hasty, corrected) = (moved(kept.clone(), "A", 1250), moved(kept.clone(), "a", offset));
        kept = corrected.clone();
        if has_company {
            let before = root.get(&format!("{REVISIONS}/{base}/content"));
            root.ok("POST", REVISIONS, &saving(base, &moved(before, "f", 1200)));
            kept = moved(kept, "f", 1200);
        }
        designer.ok("POST", REVISIONS, &saving(base, &hasty));

        let (hasty, mut save) =
            (Project::from_json(&hasty.to_string()).unwrap(), saving(base, &corrected));
        save["sent_since"] = json!([hex(&pointwork_compiler::project_fingerprint(&hasty))]);
        let saved = designer.ok("POST", REVISIONS, &save);
        assert_eq!(saved["is_merged"], has_company);
        assert_eq!(root.get(&format!("{REVISIONS}/{}/content", saved["revision"]["number"])), kept);
    }
}
