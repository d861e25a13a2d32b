//! What the server's administrators do to accounts. No account is ever deleted, since the history
//! names them.

use axum::extract::{Path, Query, State};
use axum::http::StatusCode;
use axum::{Extension, Json};
use pointwork_team::api::{Account, AccountChange, NewAccount, Page};

use super::paging::{Paged, Paging};
use crate::accounts;
use crate::caller::Caller;
use crate::database::sql;
use crate::error::Result;
use crate::state::Server;

/// List all accounts
#[utoipa::path(get, path = "/api/accounts", params(Paging), responses((status = OK, body = Page<Account>)))]
pub async fn list_accounts(
    State(server): State<Server>,
    Query(paging): Query<Paging>,
) -> Paged<Account> {
    let accounts = sql!(
        "SELECT number, name, standing FROM accounts WHERE number <= $1 ORDER BY number DESC LIMIT $2",
        paging.latest(),
        paging.rows()
    );
    paging.read::<Account>(&server, accounts, |account| account.number).await
}

/// Add an account. Once there is an account, every caller must log in
#[utoipa::path(post, path = "/api/accounts", request_body = NewAccount, responses((status = CREATED, body = Account)))]
pub async fn add_account(
    State(server): State<Server>,
    Extension(caller): Extension<Caller>,
    Json(new): Json<NewAccount>,
) -> Result<(StatusCode, Json<Account>)> {
    Ok((StatusCode::CREATED, Json(accounts::add(&server.database, &caller.name, new).await?)))
}

/// Set an account's password or its status, `standing`
#[utoipa::path(patch, path = "/api/accounts/{name}", request_body = AccountChange, responses((status = OK, body = Account)))]
pub async fn change_account(
    State(server): State<Server>,
    Extension(caller): Extension<Caller>,
    Path(name): Path<String>,
    Json(change): Json<AccountChange>,
) -> Result<Json<Account>> {
    accounts::change(&server.database, &caller.name, &name, change).await.map(Json)
}
