//! Loads the script into Debian's servers.
#![cfg(unix)]

use pointwork_database::sql;
use pointwork_test_databases::Server;

use crate::samples::{awkward, awkward_texts, examples};

/// Loads the samples and reads them back. `hex_name` is the dialect's way to spell a name's bytes.
fn check(server: &Server, first_database: &str, hex_name: &str) {
    let load = |database: &str, project| {
        server.send(first_database, &format!("CREATE DATABASE {database};")).unwrap();
        server.send(database, &sql(project).content).unwrap();
    };
    let projects = examples();
    for (number, project) in projects.iter().enumerate() {
        let database = format!("example{number}");
        load(&database, project);
        let length: i64 = project.tracks.iter().map(|track| track.length.mm()).sum();
        let found = server.send(&database, "SELECT sum(length_mm) FROM top_link;").unwrap();
        assert_eq!(found.trim(), length.to_string(), "{}", project.name);
    }

    let project = awkward();
    load("awkward", &project);
    let ask = |query: &str| server.send("awkward", query);
    let names = ask(&format!(
        "SELECT {hex_name} FROM top_ref_pt WHERE name = element_id ORDER BY ref_pt_id;"
    ));
    let hex = |text: &String| String::from_iter(text.bytes().map(|byte| format!("{byte:02x}")));
    let texts = awkward_texts();
    assert_eq!(Vec::from_iter(names.unwrap().lines()), Vec::from_iter(texts.iter().map(hex)));
    let different = ask("SELECT count(DISTINCT element_id) FROM top_ref_pt;").unwrap();
    assert_eq!(different.trim(), texts.len().to_string());

    for (statement, refusal) in [
        ("UPDATE top_link SET ends_on = 999 WHERE link_id = 1;", "foreign key"),
        ("UPDATE geo_link SET top_link_id = 999 WHERE link_id = 6;", "foreign key"),
        ("DELETE FROM top_node WHERE node_id = 1;", "foreign key"),
        ("UPDATE top_link SET length_mm = -1;", "constraint"),
        ("UPDATE top_port SET port = 'b' WHERE kind = 'track_end';", "constraint"),
    ] {
        let error = ask(statement).unwrap_err();
        assert!(error.to_lowercase().contains(refusal), "{statement}: {error}");
    }
}

#[test]
#[ignore = "needs MariaDB"]
fn the_script_loads_into_mariadb() {
    check(&Server::mariadb(), "mysql", "lower(hex(name))");
}

#[test]
#[ignore = "needs PostgreSQL"]
fn the_script_loads_into_postgresql() {
    check(&Server::postgresql(), "postgres", "encode(convert_to(name, 'UTF8'), 'hex')");
}
