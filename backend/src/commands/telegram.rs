use std::path::Path;

use pointwork_compiler::compile;
use pointwork_layout::{Code, Diagnostic, Project};
use pointwork_reports::Labels;
use pointwork_reports::interfaces::{Dissection, Hex, Interface};
use pointwork_vital::balise::{Format, Variable, encode_packet, encode_telegram};
use serde_json::json;

use crate::arguments::Telegram;
use crate::files;
use crate::report::{Outcome, Report, in_file, sheet};

pub fn telegram(command: &Telegram) -> Outcome {
    match command {
        Telegram::Shape { hex, sb, esb } => {
            let data = parse(hex)?.user_data().map_err(bad_telegram)?;
            let shaped =
                sb.zip(*esb).map_or_else(|| data.shape(), |(sb, esb)| data.shape_with(sb, esb));
            let shaped = shaped
                .map_err(|error| bad_telegram(format!("It cannot be shaped so: {error}.")))?;
            let hex = Hex::spell(shaped.bytes());
            Ok(Report::new(
                format!("{hex}\n"),
                json!({"shaped_hex": hex, "sb": shaped.sb(), "esb": shaped.esb()}),
                Vec::new(),
            ))
        }
        Telegram::Unshape { hex } => {
            let (shaped, data) = parse(hex)?.unshaped().map_err(bad_telegram)?;
            let hex = Hex::spell(data.bytes());
            Ok(Report::new(
                format!("{hex}\n"),
                json!({"user_hex": hex, "sb": shaped.sb(), "esb": shaped.esb()}),
                Vec::new(),
            ))
        }
        Telegram::Decode { hex, packet: true, .. } => {
            Ok(decoded(Dissection::of_packet(&parse(hex)?), Vec::new()))
        }
        Telegram::Decode { hex, link, project, .. } => {
            decode(&parse(hex)?, *link, project.as_deref())
        }
        Telegram::Encode { fields, packet, short } => {
            encode(fields, *packet, if *short { Format::Short } else { Format::Long })
        }
    }
}

/// Decodes a telegram. The project's errors are reported, since its codes and routes may be wrong.
fn decode(hex: &Hex, link: Interface, file: Option<&Path>) -> Outcome {
    if link == Interface::RouteState && file.is_none() {
        let cause = "A route state telegram can be read only with its layout. Give --project.";
        return Err(bad_telegram(cause.into()));
    }
    let project = file.map_or_else(|| Ok(Project::default()), files::read_project)?;
    let compilation = compile(&project);
    let errors =
        file.iter().flat_map(|file| compilation.errors().map(|error| in_file(file, error.clone())));
    Ok(decoded(link.decode(&Labels::new(&project, &compilation), hex), errors.collect()))
}

fn decoded(dissection: Dissection, mut diagnostics: Vec<Diagnostic>) -> Report {
    let read = || dissection.fields.iter().filter(|field| field.value.is_some());
    let data = json!({
        "fields": Vec::from_iter(read().map(|field| (&field.name, field.value))),
        "meanings": Vec::from_iter(read().map(|field| &field.meaning)),
    });
    let text =
        if dissection.fields.is_empty() { String::new() } else { sheet(&dissection.sheet()) };
    let doubts = dissection
        .doubts
        .into_iter()
        .map(|doubt| Diagnostic::warning(Code::TelegramNotRead, doubt));
    diagnostics.extend(dissection.faults.into_iter().map(bad_telegram).chain(doubts));
    Report::new(text, data, diagnostics)
}

fn encode(words: &[String], is_packet: bool, format: Format) -> Outcome {
    let field = |word: &str| {
        let (name, value) =
            word.split_once('=').ok_or_else(|| format!("{word:?} is not NAME=VALUE."))?;
        let variable =
            Variable::named(name).ok_or_else(|| format!("No variable is called {name:?}."))?;
        Ok((
            variable,
            value
                .parse()
                .map_err(|_| format!("{name} is {value:?}, which is not a whole number from 0."))?,
        ))
    };
    let fields = words
        .iter()
        .flat_map(|word| word.split_whitespace())
        .map(field)
        .collect::<Result<Vec<_>, String>>()
        .map_err(bad_telegram)?;
    let mut buffer = [0; 1024];
    let bytes = if is_packet {
        encode_packet(fields, &mut buffer).map(|bits| buffer[..bits.div_ceil(8)].to_vec())
    } else {
        encode_telegram(fields, format).map(|data| data.bytes().to_vec())
    };
    let hex = Hex::spell(
        &bytes.map_err(|fault| bad_telegram(format!("It cannot be encoded: {fault}.")))?,
    );
    Ok(Report::new(format!("{hex}\n"), json!({"user_hex": hex}), Vec::new()))
}

/// Parses hex, which may come as several arguments if it has spaces in it.
fn parse(words: &[String]) -> Result<Hex, Diagnostic> {
    words.join(" ").parse().map_err(bad_telegram)
}

fn bad_telegram(message: String) -> Diagnostic {
    Diagnostic::error(Code::BadTelegram, message)
}
