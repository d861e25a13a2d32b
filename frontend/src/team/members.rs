//! Who has which role in a project, and which key.

use gloo_net::http::Method;
use leptos::prelude::*;
use pointwork_frontend::widgets::{button, file_button, picker};
use pointwork_team::api::{Member, Membership, Policy, Role, api_name};

use crate::client::encoded;
use crate::forms::{action, form, row, text};
use crate::proof::gate_setting;
use crate::state::{Outcome, Team};

pub fn members(team: Team, project: i64) -> AnyView {
    let (name, role) = (RwSignal::new(String::new()), RwSignal::new(Role::Designer));
    let path = move |name: &str| format!("projects/{project}/members/{}", encoded(name));
    let is_administrator = Memo::new(move |_| team.has_role(&[Role::Administrator]));
    let member = move |member: Member| {
        let (has_key, member_role) = (member.key_id.is_some(), member.role);
        let cells =
            [member.name.clone(), api_name(member_role), member.key_id.unwrap_or("none".into())];
        let account = StoredValue::new(member.name);
        let edit = move || {
            name.set(account.get_value());
            role.set(member_role);
        };
        let remove = move || {
            let path = path(&account.read_value());
            async move {
                team.bytes(Method::DELETE, &path, None).await?;
                Ok("The member is removed.".into())
            }
        };
        let revoke =
            move || revoke_key(team, path(&account.read_value()), account.get_value(), member_role);
        let actions = is_administrator.get().then(|| {
            let revoking = has_key.then(|| action(team, "Revoke the key", revoke));
            (button("Edit", edit), revoking, action(team, "Remove", remove))
        });
        row(cells, actions)
    };
    let threshold =
        Memo::new(move |_| team.project().as_ref().map_or(0, |project| project.threshold));
    let set_threshold = move |threshold| {
        team.run(async move {
            team.send(Method::PUT, &format!("projects/{project}/policy"), &Policy { threshold })
                .await?;
            Ok(String::new())
        })
    };
    let thresholds = move || {
        (1..=threshold.get().clamp(4, 20))
            .map(|count| (count, format!("{count} must sign a release")))
            .collect()
    };
    view! {
        {move || is_administrator.get().then(|| view! {
            <div class="bar">
                {editor(team, name, role, path)}
                <span class="downloads">{picker("Threshold", thresholds, move || threshold.get(), set_threshold)}</span>
            </div>
        })}
        {gate_setting(team, project)}
        {team.list(move || team.path("members")).table("Members", &["Account", "Role", "Key", "To do"], member)}
    }
    .into_any()
}

async fn revoke_key(team: Team, path: String, account: String, role: Role) -> Outcome<String> {
    let question = format!("Revoke the key of {account}? Its signatures then no longer count.");
    if !window().confirm_with_message(&question).unwrap_or(false) {
        return Ok(String::new());
    }
    team.send(Method::PUT, &path, &Membership { role, public_key: Some(String::new()) }).await?;
    Ok(format!(
        "The key of {account} is revoked here. Units trust it until their trust stores revoke it too."
    ))
}

fn editor(
    team: Team,
    name: RwSignal<String>,
    role: RwSignal<Role>,
    path: impl Fn(&str) -> String + Copy + 'static,
) -> AnyView {
    // A file's name and its text.
    let key = RwSignal::new(None::<(String, String)>);
    let load = move |file: String, content: Result<Vec<u8>, String>| {
        // UTF-16 is ASCII with zeros between, and the server looks for the PEM's own lines.
        let pem = content.ok().map(|bytes| String::from_utf8_lossy(&bytes).replace('\0', ""));
        let pem =
            pem.filter(|text| text.contains("BEGIN PUBLIC KEY") && !text.contains("PRIVATE KEY"));
        if pem.is_none() {
            team.show_failure(format!("{file} is no public key, and is not sent."));
        }
        // The last key goes either way, so that it is not sent in the belief that it is this one.
        key.set(pem.map(|pem| (file, pem)));
    };
    let put = move || {
        let (path, public_key) =
            (path(&name.get_untracked()), key.get_untracked().map(|(_, pem)| pem));
        let membership = Membership { role: role.get_untracked(), public_key };
        async move {
            team.send(Method::PUT, &path, &membership).await?;
            name.try_set(String::new());
            key.try_set(None);
            Ok("The member is set.".into())
        }
    };
    let roles = || Role::ALL.map(|role| (role, api_name(role))).into();
    let fields = vec![
        text("Account", name),
        picker("Role", roles, move || role.get(), move |chosen| role.set(chosen)),
        file_button("open-public-key", "Public key…", load),
        view! { <span class="quiet">{move || key.get().map(|(file_name, _)| file_name)}</span> }
            .into_any(),
    ];
    form(team, "Set the member", fields, put)
}
