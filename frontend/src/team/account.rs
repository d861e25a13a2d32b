//! Logging in, one's password and tokens, and the server's accounts.

use gloo_net::http::Method;
use leptos::prelude::*;
use pointwork_editor::bridge::PageRequest;
use pointwork_frontend::widgets::picker;
use pointwork_team::api::{
    Account, AccountChange, AccountStatus, Login, NewAccount, NewToken, PasswordChange, Token,
    api_name,
};

use crate::client::encoded;
use crate::forms::{action, form, password, row, text, time};
use crate::state::Team;

fn fields<const N: usize>() -> [RwSignal<String>; N] {
    std::array::from_fn(|_| RwSignal::default())
}

/// Gives what was typed, and empties the field.
fn taken(field: RwSignal<String>) -> String {
    std::mem::take(&mut field.write())
}

pub fn login(team: Team) -> AnyView {
    let [name, secret] = fields();
    let log_in = move || {
        let login = Login { name: name.get_untracked(), password: taken(secret) };
        async move {
            team.log_in(&login).await?;
            Ok(String::new())
        }
    };
    let fields = vec![text("Account", name), password("Password", "current-password", secret)];
    view! { <div class="empty">{form(team, "Log in", fields, log_in)}</div> }.into_any()
}

pub fn account(team: Team) -> AnyView {
    let access = Memo::new(move |_| {
        team.session().as_ref().map(|session| (session.needs_login, session.is_administrator))
    });
    let alone = "This server has no accounts, so it serves this computer alone. From the first account on, \
                 everyone must log in. That one administers the server.";
    let parts = move || {
        let (needs_login, is_administrator) = access.get()?;
        Some(view! {
            {if needs_login { personal_account(team) } else { view! { <p class="detail">{alone}</p> }.into_any() }}
            {is_administrator.then(|| accounts(team))}
        })
    };
    view! { <div class="panel">{parts}</div> }.into_any()
}

fn personal_account(team: Team) -> AnyView {
    let [old, new, label] = fields();
    let log_out = move || async move {
        // The key goes even if the server is away.
        let had_key = team.ask(&PageRequest::State)?.has_key;
        team.ask(&PageRequest::ForgetKey)?;
        team.bytes(Method::DELETE, "session", None).await?;
        Ok(if had_key { "You are logged out, and your key is forgotten." } else { "" }.into())
    };
    let change = move || {
        let change = PasswordChange { old: taken(old), new: taken(new) };
        async move {
            team.send(Method::PUT, "password", &change)
                .await
                .map(|_| "Log in with the new password.".into())
        }
    };
    let make = move || {
        let new = NewToken { label: taken(label) };
        async move {
            let secret = team.post::<Token>("tokens", &new).await?.secret.unwrap_or_default();
            Ok(format!("Copy the token now. It is not shown again: {secret}"))
        }
    };
    let token = move |Token { number, label, at_ms, .. }| {
        let revoke = move || async move {
            team.bytes(Method::DELETE, &format!("tokens/{number}"), None)
                .await
                .map(|_| "The token is revoked.".into())
        };
        row([label, time(at_ms)], action(team, "Revoke", revoke))
    };
    let passwords = vec![
        password("Old password", "current-password", old),
        password("New password", "new-password", new),
    ];
    view! {
        <div class="detail wide">
            <div class="actions"><h2 class="name">{move || team.account()}</h2>{action(team, "Log out", log_out)}</div>
            {form(team, "Change the password", passwords, change)}
            {form(team, "Make an API token", vec![text("What it is for", label)], make)}
            {team.list(|| Some("tokens".into())).table("Tokens", &["Token", "Made", "To do"], token)}
        </div>
    }
    .into_any()
}

fn accounts(team: Team) -> AnyView {
    let [name, secret] = fields();
    let change = move |name: &str, change: AccountChange| {
        let path = format!("accounts/{}", encoded(name));
        async move {
            team.send(Method::PATCH, &path, &change).await.map(|_| "The account is changed.".into())
        }
    };
    let add = move || {
        let new =
            NewAccount { name: name.get_untracked(), password: taken(secret), standing: None };
        async move {
            Ok(format!(
                "The account {} is added.",
                team.post::<Account>("accounts", &new).await?.name
            ))
        }
    };
    let reset = move || {
        change(
            &name.get_untracked(),
            AccountChange { password: Some(taken(secret)), standing: None },
        )
    };
    let account = move |Account { name, standing, .. }| {
        let all = || {
            [AccountStatus::Member, AccountStatus::Administrator, AccountStatus::Disabled]
                .map(|status| (status, api_name(status)))
                .into()
        };
        let cells = [name.clone()];
        let choose = move |status| {
            team.run(change(&name, AccountChange { password: None, standing: Some(status) }))
        };
        row(cells, picker("Standing", all, move || standing, choose))
    };
    let fields =
        vec![text("Account's name", name), password("Its password", "new-password", secret)];
    view! {
        <div class="detail wide">
            {form(team, "Add the account", fields, add)}
            <div class="actions">{action(team, "Give that account this password", reset)}</div>
            {team.list(|| Some("accounts".into())).table("Accounts", &["Account", "Standing"], account)}
        </div>
    }
    .into_any()
}
