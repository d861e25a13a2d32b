//! Quantities as people type them. Each error is a sentence to show beside the field.

use crate::{Gradient, Length, Speed};

#[doc(hidden)]
pub const KMH_PER_MPH: f64 = 1.609_344;
#[doc(hidden)]
pub const KMH_PER_MPS: f64 = 3.6;

pub type Entered<T> = Result<T, String>;

pub fn length(text: &str) -> Entered<Length> {
    let metres = quantity(text, &[("m", 1.0), ("km", 1000.0), ("cm", 0.01), ("mm", 0.001)])?;
    let length = Length::from_metres(metres).ok_or("That is longer than any railway.")?;
    if length < Length::ZERO { Err("A length cannot be negative.".into()) } else { Ok(length) }
}

/// Reads kilometres, or the form `12+345`.
pub fn kilometrage(text: &str) -> Entered<Length> {
    let text = text.trim().trim_start_matches("km");
    let metres = match text.split_once('+').filter(|(whole, _)| !whole.trim().is_empty()) {
        // Some railways count the metres toward zero there, and others away from it.
        Some(_) if text.contains(['-', '−']) => {
            return Err("Below zero, that form has two readings. Write it as one number.".into());
        }
        Some((whole, rest)) => number(whole)? * 1000.0 + number(rest)?,
        // Three decimals are the rule here, so a comma is always the decimal mark.
        None => quantity(&text.replace(',', "."), &[("km", 1000.0), ("m", 1.0)])?,
    };
    Ok(Length::from_metres(metres).ok_or("That is longer than any railway.")?)
}

pub fn speed(text: &str) -> Entered<Speed> {
    let units =
        [("km/h", 1.0), ("kmh", 1.0), ("kph", 1.0), ("mph", KMH_PER_MPH), ("m/s", KMH_PER_MPS)];
    let kmh = quantity(text, &units)?;
    let speed = Speed::new(kmh).filter(|&speed| speed > Speed::ZERO && speed <= Speed::whole(600));
    Ok(speed.ok_or("A speed must be above 0 and at most 600 km/h.")?)
}

/// Reads per mille, per cent, or a ratio such as `1:200`.
pub fn gradient(text: &str) -> Entered<Gradient> {
    let per_mille = match text.split_once(':').or_else(|| text.split_once(" in ")) {
        Some((rise, run)) => 1000.0 * number(rise)? / number(run)?,
        None => quantity(text, &[("‰", 1.0), ("permille", 1.0), ("mm/m", 1.0), ("%", 10.0)])?,
    };
    let gradient = Gradient::new(per_mille).filter(|_| per_mille.abs() <= 254.0);
    Ok(gradient.ok_or("A gradient must lie between -254 and 254 ‰.")?)
}

pub fn whole<T: TryFrom<u64>>(text: &str, unit: &str) -> Entered<T> {
    let value = quantity(text, &[(unit, 1.0)])?;
    let whole = (value >= 1.0 && value.fract() == 0.0).then_some(value as u64);
    Ok(whole
        .ok_or("Enter a whole number, from 1.")?
        .try_into()
        .map_err(|_| "That is too large.")?)
}

/// Nothing typed means no value.
pub fn optional<T>(text: &str, read: impl Fn(&str) -> Entered<T>) -> Entered<Option<T>> {
    (!text.trim().is_empty()).then(|| read(text)).transpose()
}

/// A number in the first of `units`, or with one of them after it.
pub fn quantity(text: &str, units: &[(&str, f64)]) -> Entered<f64> {
    let is_numeric = |letter: char| {
        letter.is_ascii_digit() || letter.is_whitespace() || "+-−.,'".contains(letter)
    };
    let (digits, unit) =
        text.split_at(text.find(|letter| !is_numeric(letter)).unwrap_or(text.len()));
    let unit = unit.to_lowercase().replace(char::is_whitespace, "");
    let value = number(if digits.trim().is_empty() { text } else { digits })?;
    match units.iter().find(|&&(name, _)| unit.is_empty() || name == unit) {
        Some((_, scale)) => Ok(value * scale),
        None if units[0].0.is_empty() => {
            Err(format!("This is a plain number, with no unit such as “{unit}”."))
        }
        None => Err(format!(
            "“{unit}” is not a unit here. Use {}.",
            Vec::from_iter(units.iter().map(|&(name, _)| name)).join(", ")
        )),
    }
}

/// Whether a number's only mark could as well set off thousands as decimals, as in `1,234`.
pub fn could_group(number: &str) -> bool {
    number.trim_start_matches(['+', '-', '−']).split_once(['.', ',']).is_some_and(|(lead, rest)| {
        let are_digits = lead.bytes().chain(rest.bytes()).all(|byte| byte.is_ascii_digit());
        are_digits && (1..=3).contains(&lead.len()) && !lead.starts_with('0') && rest.len() == 3
    })
}

fn number(text: &str) -> Entered<f64> {
    let text = text.trim();
    let not_a_number = || {
        if text.is_empty() {
            "Enter a number.".into()
        } else {
            format!("“{text}” is not a number.")
        }
    };
    // Of two kinds of mark, the last is the decimal one. A kind that repeats can only group.
    let decimal_mark =
        text.rfind(['.', ',']).filter(|&at| text.matches(&text[at..=at]).count() == 1);
    let (whole, fraction) = decimal_mark.map_or((text, ""), |at| (&text[..at], &text[at + 1..]));
    let mut groups = whole.split(|letter: char| letter.is_whitespace() || ".,'".contains(letter));
    let first = groups.next().unwrap_or_default().replace('−', "-");
    let rest: Vec<&str> = groups.collect();
    if rest.iter().any(|group| group.len() != 3) {
        return Err(not_a_number());
    }
    if text.contains(',') && could_group(text) {
        return Err(format!(
            "“{text}” could mean {first}{fraction} or {first}.{fraction}. Type one of those."
        ));
    }
    let plain = format!("{first}{}.{fraction}", rest.concat());
    let is_plain = plain.bytes().all(|byte| b"+-.0123456789".contains(&byte));
    plain.parse().ok().filter(|value: &f64| is_plain && value.is_finite()).ok_or_else(not_a_number)
}
