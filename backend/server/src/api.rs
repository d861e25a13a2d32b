//! The routes under `/api`. Each is listed with its access rule, which both guards the route and
//! appears in the OpenAPI description.

mod accounts;
mod comments;
mod health;
mod logs;
mod paging;
mod projects;
mod proofs;
mod releases;
mod reviews;
mod revisions;
mod sessions;
mod shape;
mod units;

use std::sync::LazyLock;

use axum::extract::DefaultBodyLimit;
use axum::middleware::from_fn_with_state;
use axum::{Json, Router};
use pointwork_team::api::{Failure, Role};
use serde_json::{Value, json};
use utoipa::OpenApi;
use utoipa_axum::router::{OpenApiRouter, UtoipaMethodRouter, UtoipaMethodRouterExt};
use utoipa_axum::routes;

use crate::caller::COOKIE;
use crate::guard::{Rule, by_rule};
use crate::intake::{MAX_BODY_BYTES, MAX_PUBLIC_BODY_BYTES, with_whole_body};
use crate::state::Server;
pub use health::without_database;
pub use shape::with_one_error_shape;

fn routes_with_rules() -> Vec<(Rule, UtoipaMethodRouter<Server>)> {
    use Rule::{Account, Public, Roles, ServerAdministrator};
    let [reading, designing, checking, contributing, administering] =
        [&Role::ALL, Role::DESIGNING, Role::CHECKING, Role::CONTRIBUTING, &[Role::Administrator]]
            .map(Roles);
    vec![
        (Public, routes!(health::health)),
        (Public, routes!(describe)),
        (Public, routes!(sessions::show_session, sessions::log_in)),
        (Account, routes!(sessions::log_out)),
        (Account, routes!(sessions::change_password)),
        (Account, routes!(sessions::list_tokens, sessions::add_token)),
        (Account, routes!(sessions::revoke_token)),
        (ServerAdministrator, routes!(accounts::list_accounts, accounts::add_account)),
        (ServerAdministrator, routes!(accounts::change_account)),
        (ServerAdministrator, routes!(logs::list_audit_log)),
        (Account, routes!(projects::list_projects, projects::add_project)),
        (reading, routes!(projects::show_project)),
        (administering, routes!(projects::set_policy)),
        (administering, routes!(proofs::set_proof_gate)),
        (reading, routes!(projects::list_members)),
        (administering, routes!(projects::put_member, projects::remove_member)),
        (reading, routes!(logs::list_project_audit_log)),
        (reading, routes!(revisions::list_revisions)),
        (designing, routes!(revisions::save)),
        (reading, routes!(revisions::show_revision)),
        (reading, routes!(revisions::show_content)),
        (reading, routes!(revisions::compare)),
        (designing, routes!(revisions::restore)),
        (reading, routes!(revisions::list_merges)),
        (reading, routes!(revisions::show_sent_content)),
        (reading, routes!(proofs::show_proof)),
        (designing, routes!(reviews::propose)),
        (checking, routes!(reviews::approve)),
        (checking, routes!(reviews::reject)),
        (reading, routes!(comments::list_comments)),
        (contributing, routes!(comments::comment)),
        (reading, routes!(releases::list_releases)),
        (contributing, routes!(releases::sign)),
        (contributing, routes!(releases::add_signatures)),
        (reading, routes!(releases::show_release)),
        (reading, routes!(releases::download)),
        (reading, routes!(releases::show_contents)),
        (reading, routes!(releases::show_candidates)),
        (reading, routes!(units::show_impact)),
        (reading, routes!(units::list_flashings)),
        (contributing, routes!(units::record_flashing)),
        (contributing, routes!(units::correct_flashing)),
    ]
}

pub fn router(server: &Server) -> Router {
    let guarded = routes_with_rules().into_iter().map(|(rule, route)| {
        let max_bytes =
            if matches!(rule, Rule::Public) { MAX_PUBLIC_BODY_BYTES } else { MAX_BODY_BYTES };
        route.layer((
            from_fn_with_state((server.clone(), rule), by_rule),
            from_fn_with_state(max_bytes, with_whole_body),
            DefaultBodyLimit::disable(),
        ))
    });
    guarded.fold(OpenApiRouter::new(), OpenApiRouter::routes).with_state(server.clone()).into()
}

#[derive(OpenApi)]
#[openapi(components(schemas(Failure)))]
struct BaseDescription;

fn description() -> Value {
    let (mut router, mut ruled) =
        (OpenApiRouter::with_openapi(BaseDescription::openapi()), Vec::new());
    for (rule, route) in routes_with_rules() {
        ruled.push((rule, json!(route.1)));
        router = router.routes(route);
    }
    let mut document = json!(router.into_openapi());
    for (rule, paths) in ruled {
        for (path, methods) in paths.as_object().into_iter().flatten() {
            for method in methods.as_object().into_iter().flat_map(|operations| operations.keys()) {
                complete(&mut document["paths"][path][method], path, rule);
            }
        }
    }
    let about = "Each operation's x-rule says who may call it: anyone, any account, the server's \
                 administrators, or these roles in the project.";
    document["info"] =
        json!({"title": "Pointwork", "version": env!("CARGO_PKG_VERSION"), "description": about});
    document["components"]["securitySchemes"] = json!({
        "token": {"type": "http", "scheme": "bearer"},
        "session": {"type": "apiKey", "in": "cookie", "name": COOKIE},
    });
    document
}

/// Adds what all operations have in common: path parameters, the error response and the rule.
fn complete(operation: &mut Value, path: &str, rule: Rule) {
    let in_path = path
        .split('/')
        .filter_map(|segment| segment.strip_prefix('{')?.strip_suffix('}'))
        .map(|name| {
            let kind = if name == "name" { "string" } else { "integer" };
            json!({"name": name, "in": "path", "required": true, "schema": {"type": kind}})
        });
    let in_query = operation["parameters"].as_array().cloned().unwrap_or_default();
    operation["parameters"] = in_path.chain(in_query).collect();
    operation["responses"]["default"] = json!({
        "description": "It has failed.",
        "content": {"application/json": {"schema": {"$ref": "#/components/schemas/Failure"}}},
    });
    operation["x-rule"] = rule.stated();
    operation["security"] = match rule {
        Rule::Public => json!([]),
        _ => json!([{"token": []}, {"session": []}]),
    };
}

/// Get this description of the API
#[utoipa::path(get, path = "/api/openapi.json", responses((status = OK, body = Object)))]
async fn describe() -> Json<&'static Value> {
    static DESCRIPTION: LazyLock<Value> = LazyLock::new(description);
    Json(&DESCRIPTION)
}
