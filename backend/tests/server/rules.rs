//! Every route of the OpenAPI description, tried by everyone.

use serde_json::{Value, json};

use crate::office::{Office, ROLES};
use crate::support::Store;

crate::on_both_engines!(every_route_keeps_its_stated_rule);

/// The status that turns this caller away, if one should.
fn barrier(operation: &Value, caller: &str) -> Option<u16> {
    match (&operation["x-rule"], caller) {
        (rule, _) if rule == "public" => None,
        (Value::Array(_) | Value::String(_), "stranger") => Some(401),
        (rule, _) if rule == "account" => None,
        (rule, _) if rule == "server-administrator" => (caller != "root").then_some(403),
        (Value::Array(_), "root") => None,
        (Value::Array(_), "outsider") => Some(404),
        (Value::Array(roles), _) => (!roles.contains(&caller.into())).then_some(403),
        _ => panic!("{} states no rule", operation["operationId"]),
    }
}

fn every_route_keeps_its_stated_rule(store: &Store) {
    let Office { server, root, .. } = Office::new(store);
    root.add_account("outsider");
    let description = server.stranger().get("openapi.json");
    for caller in ["stranger", "outsider", "root"].into_iter().chain(ROLES) {
        // A token outlasts the route that logs out.
        let client = match caller {
            "stranger" => server.stranger(),
            _ => {
                let token = server.log_in(caller).ok("POST", "tokens", &json!({"label": "Test"}));
                server
                    .stranger()
                    .with("authorization", &format!("Bearer {}", token["secret"].as_str().unwrap()))
            }
        };
        for (template, methods) in description["paths"].as_object().unwrap() {
            let parts = template.split('/').skip(2).map(|segment| match segment {
                "{name}" => "outsider",
                _ if segment.starts_with('{') => "1",
                _ => segment,
            });
            let path = Vec::from_iter(parts).join("/");
            for (method, operation) in methods.as_object().unwrap() {
                // No route takes this body, so nothing changes.
                let body = if operation["requestBody"].is_null() { Value::Null } else { json!(0) };
                let answer = client.call(&method.to_uppercase(), &path, &body);
                let words = answer.json["error"]["message"].as_str().unwrap_or_default();
                let is_hidden = words == "There is no project 1 for you.";
                let met =
                    Some(answer.status).filter(|status| [401, 403].contains(status) || is_hidden);
                assert_eq!(met, barrier(operation, caller), "{caller}: {method} {path}: {words}");
                assert!(
                    answer.status < 500 && answer.status != 405 && !words.contains("such route"),
                    "{method} {path}"
                );
            }
        }
    }
}

#[test]
#[should_panic = "states no rule"]
fn a_route_with_no_rule_fails() {
    barrier(&json!({"operationId": "forgotten"}), "stranger");
}

/// The description holds the access rules, so no rule changes unseen.
#[test]
fn the_description_is_as_it_was_published() {
    let store = Store::sqlite();
    let mut description = store.serve(&[]).stranger().get("openapi.json");
    description["info"]["version"].take();
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/openapi.json");
    let mut published: Value = std::fs::read_to_string(path).unwrap().parse().unwrap();
    published["info"]["version"].take();
    assert!(
        description == published,
        "only add to the API, and then save /api/openapi.json as docs/openapi.json"
    );

    let text = description.to_string();
    for name in
        text.split("#/components/schemas/").skip(1).filter_map(|rest| rest.split('"').next())
    {
        assert!(description["components"]["schemas"][name].is_object(), "{name}");
    }
}

#[test]
fn a_refusal_reaches_a_client_that_is_still_sending() {
    let store = Store::sqlite();
    let office = Office::new(&store);
    let answer = office.server.stranger().send("POST", "projects", &vec![b' '; 20 << 20]);
    assert_eq!(answer.unwrap().status, 401);
}
