//! Endpoints, codes and balise telegrams as sheets.

use pointwork_compiler::balises::{Aspect, Group, Message};
use pointwork_compiler::codes::List;
use pointwork_layout::{Code, Diagnostic, Identified, ObjectKind};
use pointwork_vital::balise::{Item, UserData, Variable};

use super::Hex;
use crate::ColumnSpec::{Number, Text};
use crate::labels::{list, yes_if};
use crate::{Labels, Row, Sheet};

/// Every list, with the stem of its file's name.
pub fn all(labels: &Labels<'_>) -> Result<Vec<(&'static str, Sheet)>, Diagnostic> {
    let mut lists = vec![("endpoints", endpoints(labels))];
    for list in List::ALL {
        let stem = match list {
            List::Type1 => "type-1-codes",
            List::Indications => "type-2-indications",
            List::Commands => "type-2-commands",
        };
        lists.push((stem, code_sheet(labels, list)?));
    }
    lists.push(("balise-telegrams", balise_sheet(labels, true)));
    Ok(lists)
}

pub fn endpoints(labels: &Labels<'_>) -> Sheet {
    let graph = &labels.compilation.graph;
    let rows = graph.endpoints().iter().map(|endpoint| {
        let kind = labels.project.element(&endpoint.id).map_or("", |element| element.noun());
        Row::from([
            endpoint.number.to_string(),
            endpoint.id.to_string(),
            labels.element(&endpoint.id).into(),
            kind.into(),
        ])
    });
    Sheet::new("Endpoints", &[Number("Number"), Text("Id"), Text("Name"), Text("Kind")], rows)
}

pub fn code_sheet(labels: &Labels<'_>, list: List) -> Result<Sheet, Diagnostic> {
    let rows = list.codes(labels.project, labels.compilation)?.into_iter().map(|link_code| {
        let function = link_code.function;
        let [code, title, sender, states] =
            [function.code, function.title, function.sender, function.states].map(String::from);
        let cells = [
            link_code.mnemonic,
            link_code.number.to_string(),
            code,
            link_code.subject,
            title,
            states,
            sender,
            link_code.detail,
            yes_if(link_code.is_pinned),
        ];
        Row { key: link_code.key, elements: link_code.elements, ..cells.into() }
    });
    let columns = [
        Text("Mnemonic"),
        Number("Code"),
        Text("Function"),
        Text("Subject"),
        Text("Meaning"),
        Text("States"),
        Text("Sender"),
        Text("Detail"),
        Text("Pinned"),
    ];
    Ok(Sheet::new(list.title(), &columns, rows))
}

/// A warning, if some numbers are not yet stored in the project.
pub fn unpinned(labels: &Labels<'_>) -> Option<Diagnostic> {
    let Labels { project, compilation, .. } = *labels;
    let codes = List::ALL.into_iter().flat_map(|list| list.codes(project, compilation)).flatten();
    let groups = project.objects.iter().filter(
        |object| matches!(object.kind, ObjectKind::BaliseGroup(group) if group.number.is_none()),
    );
    let count = codes.filter(|code| !code.is_pinned).count() + groups.count();
    let message = format!(
        "{count} numbers are not pinned in the project. A later edit could, rarely, move one."
    );
    (count > 0).then(|| {
        Diagnostic::warning(Code::NumbersNotPinned, message)
            .hint("Pin them before they go to a supplier.")
    })
}

pub const USER_DATA_COLUMN: usize = 6;

/// A row for each telegram. Shaping takes a moment for each.
pub fn balise_sheet(labels: &Labels<'_>, with_shaped: bool) -> Sheet {
    let row = |group: &Group, message: &Message, place: usize, data: &UserData| {
        let (aspect, route) = match message.aspect {
            Aspect::Fixed => ("fixed", None),
            Aspect::Stop => ("stop", None),
            Aspect::Default => ("default", None),
            Aspect::Route(at) => (labels.route(at), Some(labels.compilation.route(at).key())),
        };
        let packets = data.fields().filter_map(|item| match item {
            Item::Field(field) if field.variable == Variable::NID_PACKET => Some(field),
            _ => None,
        });
        let packets = Vec::from_iter(packets);
        let used = packets.last().map_or(0, |packet| packet.first_bit + 8);
        let shaped = with_shaped.then(|| {
            data.shape().map_or_else(|error| error.to_string(), |shaped| Hex::spell(shaped.bytes()))
        });
        let id = labels.project.objects[group.object].id();
        let cells = [
            labels.element(id).into(),
            aspect.into(),
            format!("{} of {}", place + 1, message.telegrams.len()),
            list(packets.iter().map(|packet| packet.value)),
            used.to_string(),
            group.number.to_string(),
            Hex::spell(data.bytes()),
            shaped.unwrap_or_default(),
        ];
        let signal = group.signal.map(|signal| labels.project.objects[signal].id.clone());
        let key = format!("{id} {} {place}", if route.is_some() { "" } else { aspect });
        Row {
            key,
            route,
            elements: [id.clone()].into_iter().chain(signal).collect(),
            ..cells.into()
        }
    };
    let mut groups = Vec::from_iter(&labels.compilation.balises);
    groups.sort_by(|a, b| {
        let [a, b] = [a, b].map(|group| labels.project.objects[group.object].label());
        pointwork_layout::natural_order(a, b)
    });
    let messages = groups
        .into_iter()
        .flat_map(|group| group.messages.iter().map(move |message| (group, message)));
    let rows = messages.flat_map(|(group, message)| {
        message
            .telegrams
            .iter()
            .enumerate()
            .map(move |(place, data)| row(group, message, place, data))
    });
    let columns = [
        Text("Group"),
        Text("Message"),
        Text("Balise"),
        Text("Packets"),
        Number("Used (bits)"),
        Number("NID_BG"),
        Text("User data"),
        Text("Shaped"),
    ];
    Sheet::new("Balise telegrams", &columns, rows)
}
