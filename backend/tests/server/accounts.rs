//! Who is let in.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::office::{Office, saving, station};
use crate::support::{Store, password};

crate::on_both_engines! {
    one_engineer_needs_no_login_until_there_is_an_account,
    another_address_needs_a_login_from_the_start,
    a_cookie_alone_changes_nothing,
    tokens_and_sessions_end,
    logins_are_throttled_across_processes,
}

const NONE: &Value = &Value::Null;

fn one_engineer_needs_no_login_until_there_is_an_account(store: &Store) {
    let server = store.serve(&[]);
    let local = server.stranger();
    let saved = local.ok("POST", "projects", &json!({"message": "First", "content": station()}));
    assert_eq!(saved["revision"]["author"], "(local)");
    local.with("host", "localhost:1").with("origin", "http://localhost:1").get("projects");
    for (name, value, refusal) in [
        ("host", "station.example", "403 foreign-host"),
        ("host", "127.0.0.1.example", "403 foreign-host"),
        ("x-forwarded-for", "192.0.2.1", "403 foreign-host"),
        ("origin", "http://station.example", "403 foreign-origin"),
        ("origin", "http://127.0.0.1:1", "403 foreign-origin"),
        ("origin", "null", "403 foreign-origin"),
    ] {
        assert_eq!(local.with(name, value).refusal("GET", "projects", NONE), refusal, "{value}");
    }

    assert_eq!(
        local.refusal("POST", "accounts", &json!({"name": "a", "password": "short"})),
        "422 invalid"
    );
    local.add_account("first");
    assert_eq!(local.refusal("GET", "projects", NONE), "401 login-required");
    let first = server.log_in("first").with("host", "station.example");
    assert_eq!(first.get("projects/1")["role"], "administrator");
    assert_eq!(
        first.refusal("PATCH", "accounts/first", &json!({"standing": "member"})),
        "409 last-administrator"
    );
}

fn another_address_needs_a_login_from_the_start(store: &Store) {
    let server = store.serve(&["--host", "0.0.0.0"]);
    let account = json!({"name": "first", "password": password("first")});
    assert_eq!(server.stranger().refusal("POST", "accounts", &account), "401 login-required");
    assert_eq!(
        store.run(&["account", "add", "First"], &(password("first") + "\r\n")).1["standing"],
        "administrator"
    );
    assert_eq!(store.run(&["account", "add", "first"], &password("first")).0, 1);
    assert_eq!(server.log_in("first").get("session")["account"], "first");
}

fn a_cookie_alone_changes_nothing(store: &Store) {
    let office = Office::new(store);
    let login = json!({"name": "Designer", "password": password("designer")});
    let behind_proxy = office.server.stranger().with("x-forwarded-proto", "https");
    let headers = behind_proxy.call("POST", "session", &login).headers;
    assert!(
        headers["set-cookie"].to_str().unwrap().ends_with("; HttpOnly; SameSite=Strict; Secure")
    );
    assert!(!headers["content-security-policy"].to_str().unwrap().contains("unsafe-inline"));

    let (save, others) =
        (saving(1, &station()), office.checker.get("session")["csrf_token"].take());
    for token in ["", others.as_str().unwrap()] {
        assert_eq!(
            office.designer.with("x-csrf-token", token).refusal(
                "POST",
                "projects/1/revisions",
                &save
            ),
            "403 csrf"
        );
    }
    let from_elsewhere = office.designer.with("origin", "https://station.example");
    assert_eq!(from_elsewhere.refusal("POST", "projects/1/revisions", &save), "403 foreign-origin");
}

fn tokens_and_sessions_end(store: &Store) {
    let Office { server, root, designer, checker } = Office::new(store);
    let make = || {
        let token = designer.ok("POST", "tokens", &json!({"label": "CI"}));
        let bearer = format!("Bearer {}", token["secret"].as_str().unwrap());
        (server.stranger().with("authorization", &bearer), format!("tokens/{}", token["number"]))
    };
    let ((first, path), (second, _)) = (make(), make());
    first.ok("POST", "projects/1/revisions", &saving(1, &station()));
    assert!(!designer.get("tokens").to_string().contains("secret"));
    assert_eq!(checker.refusal("DELETE", &path, NONE), "404 not-found");
    designer.ok("DELETE", &path, NONE);
    assert_eq!(first.refusal("GET", "projects", NONE), "401 login-required");
    second.get("projects");

    assert_eq!(
        designer.refusal("PUT", "password", &json!({"old": "a guess", "new": "something longer"})),
        "401 wrong-password"
    );
    designer.ok(
        "PUT",
        "password",
        &json!({"old": password("designer"), "new": "something longer"}),
    );
    root.ok("PATCH", "accounts/checker", &json!({"standing": "disabled"}));
    root.ok("DELETE", "session", NONE);
    for ended in [second, designer, checker, root] {
        assert_eq!(ended.refusal("GET", "projects", NONE), "401 login-required");
    }
    let disabled = json!({"name": "checker", "password": password("checker")});
    assert_eq!(server.stranger().refusal("POST", "session", &disabled), "401 wrong-password");
}

fn logins_are_throttled_across_processes(store: &Store) {
    let servers = [store.serve(&[]), store.serve(&[])];
    servers[0].stranger().add_account("first");
    for name in ["first", "nobody"] {
        let attempt = |at: usize, password: &str| {
            servers[at % 2].stranger().refusal(
                "POST",
                "session",
                &json!({"name": name, "password": password}),
            )
        };
        assert_eq!([0, 1, 2, 3, 4].map(|at| attempt(at, "a guess")), ["401 wrong-password"; 5]);
        assert_eq!(attempt(5, &password(name)), "429 throttled");
    }
    assert_eq!(store.run(&["account", "password", "first"], &password("first")).0, 0);
    servers[1].log_in("first");
    assert!(!std::fs::read_to_string(store.folder.path().join("log")).unwrap().contains("a guess"));
}

#[test]
fn two_servers_on_one_host_keep_a_browsers_logins_apart() {
    let stores = [Store::sqlite(), Store::sqlite()];
    let servers = stores.each_ref().map(|store| store.serve(&[]));
    // As in a browser, one jar serves all ports, and a cookie replaces another of its name.
    let mut jar = BTreeMap::new();
    for (server, name) in servers.iter().zip(["first", "second"]) {
        server.stranger().add_account(name);
        let page = server.stranger().with("origin", server.address.trim_end_matches('/'));
        let answer =
            page.call("POST", "session", &json!({"name": name, "password": password(name)}));
        let cookie = answer.headers["set-cookie"].to_str().unwrap().split(';').next().unwrap();
        jar.insert(cookie.split('=').next().unwrap().to_owned(), cookie.to_owned());
    }
    let cookies = Vec::from_iter(jar.into_values()).join("; ");
    let accounts = servers
        .each_ref()
        .map(|server| server.stranger().with("cookie", &cookies).get("session")["account"].take());
    assert_eq!(accounts, ["first", "second"]);

    let login = json!({"name": "first", "password": password("first")});
    let for_script = servers[0].stranger().call("POST", "session", &login).headers;
    assert!(for_script["set-cookie"].to_str().unwrap().starts_with("pointwork_session="));
}
