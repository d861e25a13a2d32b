use pointwork_layout::Project;
use serde_json::Value;

/// The example junction, with a unit of each kind, after an edit of its file.
pub fn junction(edit: impl FnOnce(&mut Value)) -> Project {
    let mut file: Value = include_str!("../../../../examples/junction.json").parse().unwrap();
    let remote = serde_json::json!({"id": "remote", "kind": "remote_station"});
    file["units"].as_array_mut().unwrap().push(remote);
    edit(&mut file);
    Project::from_json(&file.to_string()).unwrap()
}

pub fn element<'a>(file: &'a mut Value, list: &str, id: &str) -> &'a mut Value {
    file[list].as_array_mut().unwrap().iter_mut().find(|element| element["id"] == id).unwrap()
}
