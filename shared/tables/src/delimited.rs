//! CSV and its relatives, in whatever encoding and with whatever separator.

use encoding_rs::{Encoding, WINDOWS_1252};
use pointwork_layout::input::{self, opening};

use crate::header::Header;
use crate::report::Notes;
use crate::sheet::{Cell, MAX_ROWS_ABOVE, Row, Sheet, check_cells};
use crate::{Options, TableError};

const SEPARATORS: [u8; 4] = *b",|;\t";
/// The titles stand within this many bytes of the start.
const OPENING: usize = 1 << 16;

/// Counts the known titles of a sheet, if it has a row of them.
type CountTitles<'a> = &'a dyn Fn(&Sheet) -> Option<usize>;

pub fn has_header(bytes: &[u8]) -> bool {
    let Ok(bytes) = opening(bytes, OPENING) else { return false };
    let Ok((text, _)) = decode(&bytes, None) else { return false };
    let is_markup = text.trim_start().starts_with(['{', '[', '<']);
    !is_markup && separator(without_hint(&text).1, &count_titles).is_some()
}

pub fn read(bytes: &[u8], options: &Options, notes: &mut Notes) -> Result<Sheet, TableError> {
    let (text, is_guessed) = decode(bytes, options.encoding.as_deref())?;
    let mut sheet = read_text(&text, b',', &count_titles)?;
    if is_guessed {
        notes.assume("the file", "it is not UTF-8, and is read as Windows-1252");
        let cells = sheet.rows.iter_mut().flat_map(|row| &mut row.cells).map(|(_, cell)| cell);
        for cell in cells.filter(|cell| !looks_western(&cell.text)) {
            let what = format!("“{}”, which may be in another code page; name it", cell.text);
            *cell = Cell::unusable(what);
        }
    }
    Ok(sheet)
}

/// Splits text by the separator that shows the most titles, or else by the `usual` one.
pub fn read_text(
    text: &str,
    usual: u8,
    count_titles: CountTitles<'_>,
) -> Result<Sheet, TableError> {
    let (hint, text) = without_hint(text);
    let separator = hint.or_else(|| separator(text, count_titles)).unwrap_or(usual);
    match split(text, separator)? {
        (sheet, None) => Ok(sheet),
        (sheet, Some((row, column))) => {
            Err(sheet.address(row, column).error("this quotation mark is never closed"))
        }
    }
}

pub fn count_titles(sheet: &Sheet) -> Option<usize> {
    Some(Header::find(sheet)?.columns.len())
}

/// Whether text that was read as Windows-1252 looks right. Other code pages give stray signs, or
/// accents with few plain letters.
fn looks_western(text: &str) -> bool {
    let is_foreign = |letter: char| !letter.is_ascii() && !"‰°–’“”\u{A0}".contains(letter);
    let has_plain_letter = text.contains(|letter: char| letter.is_ascii_alphabetic());
    let mut runs = text.split(|letter| !is_foreign(letter)).filter(|run| !run.is_empty());
    runs.all(|run| {
        has_plain_letter && run.chars().count() < 3 && run.chars().all(char::is_alphabetic)
    })
}

/// The text of the file, and whether its encoding is a guess.
fn decode(bytes: &[u8], label: Option<&str>) -> Result<(String, bool), TableError> {
    let as_text = |bytes: &[u8]| input::read_text(bytes).map_err(TableError::unreadable);
    if bytes.starts_with(b"\xD0\xCF\x11\xE0") {
        return Err(TableError::new(
            "this is an old Excel workbook, or one with a password; save it as plain XLSX",
        ));
    }
    let named = label.map(|label| {
        Encoding::for_label_no_replacement(label.as_bytes())
            .ok_or_else(|| TableError::new(format!("the encoding “{label}” is not known")))
    });
    if let Some(encoding) = named.transpose()? {
        let (text, encoding, is_damaged) = encoding.decode(bytes);
        if is_damaged {
            return Err(TableError::new(format!("the file is not {} text", encoding.name())));
        }
        return Ok((as_text(text.as_bytes())?, false));
    }
    match as_text(bytes) {
        Err(_) if Encoding::for_bom(bytes).is_none() && !bytes.contains(&0) => {
            Ok((as_text(WINDOWS_1252.decode(bytes).0.as_bytes())?, true))
        }
        text => Ok((text?, false)),
    }
}

/// Takes off a first line such as `sep=;`, which a spreadsheet does not count as a row.
fn without_hint(text: &str) -> (Option<u8>, &str) {
    let (first, rest) = text.split_once('\n').unwrap_or((text, ""));
    match first.trim_matches(['"', '\r']).to_ascii_lowercase().as_bytes() {
        [b's', b'e', b'p', b'=', separator, ..] if separator.is_ascii() => (Some(*separator), rest),
        _ => (None, text),
    }
}

/// The separator under which the most column titles are known.
fn separator(text: &str, count_titles: CountTitles<'_>) -> Option<u8> {
    let lines = text[..text.floor_char_boundary(OPENING)].split_inclusive('\n');
    let opening =
        String::from_iter(lines.filter(|line| line.trim() != "").take(MAX_ROWS_ABOVE + 2));
    let titles = |separator| count_titles(&split(&opening, separator).ok()?.0);
    let scored =
        SEPARATORS.into_iter().filter_map(|candidate| Some((titles(candidate)?, candidate)));
    scored.max_by_key(|&(known_titles, _)| known_titles).map(|(_, separator)| separator)
}

/// Splits text into a sheet. Also gives the row and column of an unclosed quotation that swallows
/// the rest of the text.
fn split(text: &str, separator: u8) -> Result<(Sheet, Option<(usize, usize)>), TableError> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .from_reader(text.as_bytes());
    let mut sheet = Sheet { is_comma_separated: separator == b',', ..Sheet::default() };
    let mut record = csv::StringRecord::new();
    let (mut number, mut reached, mut count, mut unclosed) = (0, 0, 0, None);
    while reader.read_record(&mut record).map_err(|error| TableError::new(error.to_string()))? {
        let end = reader.position().byte() as usize;
        let raw = text.get(std::mem::replace(&mut reached, end)..end).unwrap_or_default();
        // The reader passes over empty lines, which a spreadsheet counts.
        let content = raw.trim_start_matches(['\r', '\n']);
        number += raw[..raw.len() - content.len()].matches('\n').count();

        let is_open = raw.matches('"').count() % 2 == 1
            && record.iter().next_back().is_some_and(|last| last.contains('\n'));
        unclosed = is_open.then(|| (number, record.len() - 1));
        count += record.len() + number.saturating_sub(sheet.line_widths.len());
        check_cells(count)?;
        sheet.line_widths.resize(number, 1);
        sheet.line_widths.push(record.len());
        let fields = record.iter().map(|field| unguarded(unwrapped(field))).enumerate();
        let cells = Vec::from_iter(fields.filter_map(|(at, field)| Some((at, Cell::text(field)?))));
        if !cells.is_empty() {
            sheet.rows.push(Row { number, cells });
        }
        number += usize::from(content.ends_with('\n'));
    }
    Ok((sheet, unclosed))
}

/// A field without the quotes that follow a space, or that keep a number as text, as in `="007"`.
fn unwrapped(field: &str) -> &str {
    let inner = field.strip_prefix([' ', '=']).and_then(|rest| rest.trim().strip_prefix('"'));
    inner.and_then(|rest| rest.strip_suffix('"')).unwrap_or(field)
}

/// A field without the apostrophe that keeps a spreadsheet from computing it, as in `'-D`.
fn unguarded(field: &str) -> &str {
    let rest = field.strip_prefix('\'');
    rest.filter(|rest| rest.starts_with(['=', '+', '-', '@', '\t', '\r'])).unwrap_or(field)
}
