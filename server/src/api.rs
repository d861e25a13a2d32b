//! The routes under `/api`. Each stands here with its rule, which both guards and describes it.

mod accounts;
mod logs;
mod paging;
mod projects;
mod releases;
mod reviews;
mod revisions;
mod sessions;
mod shape;
mod units;

use std::sync::LazyLock;

use axum::extract::{DefaultBodyLimit, State};
use axum::middleware::from_fn_with_state;
use axum::{Json, Router};
use pointwork_team::api::{Failure, Role};
use serde_json::{Value, json};
use utoipa::OpenApi;
use utoipa_axum::router::{OpenApiRouter, UtoipaMethodRouter, UtoipaMethodRouterExt};
use utoipa_axum::routes;

use crate::Server;
use crate::caller::COOKIE;
use crate::database::sql;
use crate::error::Result;
use crate::guard::{Rule, by_rule};
pub use shape::with_one_error_shape;

pub const BODY_LIMIT_MB: usize = 64;
/// A stranger gets no more than a login needs.
const PUBLIC_BODY_LIMIT: usize = 16 << 10;

fn table() -> Vec<(Rule, UtoipaMethodRouter<Server>)> {
    use Rule::{Account, Public, Roles, ServerAdministrator};
    let [reading, designing, checking, working, administering] =
        [&Role::ALL, Role::DESIGNING, Role::CHECKING, Role::WORKING, &[Role::Administrator]]
            .map(Roles);
    vec![
        (Public, routes!(health)),
        (Public, routes!(describe)),
        (Public, routes!(sessions::show_session, sessions::log_in)),
        (Account, routes!(sessions::log_out)),
        (Account, routes!(sessions::change_password)),
        (Account, routes!(sessions::list_tokens, sessions::add_token)),
        (Account, routes!(sessions::revoke_token)),
        (ServerAdministrator, routes!(accounts::list_accounts, accounts::add_account)),
        (ServerAdministrator, routes!(accounts::change_account)),
        (ServerAdministrator, routes!(logs::list_all_deeds)),
        (Account, routes!(projects::list_projects, projects::add_project)),
        (reading, routes!(projects::show_project)),
        (administering, routes!(projects::set_policy)),
        (reading, routes!(projects::list_members)),
        (administering, routes!(projects::put_member, projects::remove_member)),
        (reading, routes!(logs::list_deeds)),
        (reading, routes!(revisions::list_revisions)),
        (designing, routes!(revisions::save)),
        (reading, routes!(revisions::show_revision)),
        (reading, routes!(revisions::show_content)),
        (reading, routes!(revisions::compare)),
        (designing, routes!(revisions::restore)),
        (designing, routes!(reviews::propose)),
        (checking, routes!(reviews::approve)),
        (checking, routes!(reviews::reject)),
        (reading, routes!(reviews::list_comments)),
        (working, routes!(reviews::comment)),
        (reading, routes!(releases::list_releases)),
        (working, routes!(releases::sign)),
        (reading, routes!(releases::show_release)),
        (reading, routes!(releases::download)),
        (reading, routes!(releases::show_contents)),
        (reading, routes!(releases::show_candidates)),
        (reading, routes!(units::show_impact)),
        (reading, routes!(units::list_flashings)),
        (working, routes!(units::record_flashing)),
    ]
}

pub fn router(server: &Server) -> Router {
    let guarded = table().into_iter().map(|(rule, route)| {
        let limit =
            if matches!(rule, Rule::Public) { PUBLIC_BODY_LIMIT } else { BODY_LIMIT_MB << 20 };
        route.layer((
            from_fn_with_state((server.clone(), rule), by_rule),
            DefaultBodyLimit::max(limit),
        ))
    });
    guarded.fold(OpenApiRouter::new(), OpenApiRouter::routes).with_state(server.clone()).into()
}

#[derive(OpenApi)]
#[openapi(components(schemas(Failure)))]
struct Bare;

fn description() -> Value {
    let (mut router, mut ruled) = (OpenApiRouter::with_openapi(Bare::openapi()), Vec::new());
    for (rule, route) in table() {
        ruled.push((rule, json!(route.1)));
        router = router.routes(route);
    }
    let mut all = json!(router.into_openapi());
    for (rule, paths) in ruled {
        for (path, item) in paths.as_object().into_iter().flatten() {
            for method in item.as_object().into_iter().flat_map(|own| own.keys()) {
                complete(&mut all["paths"][path][method], path, rule);
            }
        }
    }
    let about = "Each operation's x-rule says who may call it: anyone, any account, the server's \
                 administrators, or these roles in the project.";
    all["info"] =
        json!({"title": "Pointwork", "version": env!("CARGO_PKG_VERSION"), "description": about});
    all["components"]["securitySchemes"] = json!({
        "token": {"type": "http", "scheme": "bearer"},
        "session": {"type": "apiKey", "in": "cookie", "name": COOKIE},
    });
    all
}

/// Adds what all operations have in common.
fn complete(operation: &mut Value, path: &str, rule: Rule) {
    let in_path =
        path.split('/').filter_map(|own| own.strip_prefix('{')?.strip_suffix('}')).map(|name| {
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

/// Whether the server can reach its database
#[utoipa::path(get, path = "/api/health", responses((status = OK, body = Object)))]
async fn health(State(server): State<Server>) -> Result<Json<Value>> {
    sql!("SELECT turn FROM pen").first::<i64>(&mut *server.database.reader().await?).await?;
    Ok(Json(json!({"status": "ok", "version": env!("CARGO_PKG_VERSION")})))
}

/// This description
#[utoipa::path(get, path = "/api/openapi.json", responses((status = OK, body = Object)))]
async fn describe() -> Json<&'static Value> {
    static DESCRIPTION: LazyLock<Value> = LazyLock::new(description);
    Json(&DESCRIPTION)
}
