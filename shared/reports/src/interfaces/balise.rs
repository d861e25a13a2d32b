//! Balise telegrams and packets.

use pointwork_vital::balise::{Fields, Format, HEADER_BITS, Item, Shaped, UserData, Variable};

use super::{Dissection, FieldRole, Hex};

/// The layout of a long telegram's user data.
pub fn layout() -> Dissection {
    use Variable::*;
    let header = [
        (Q_UPDOWN, "1, track to train"),
        (M_VERSION, "32, system version 2.0"),
        (Q_MEDIA, "0, balise"),
        (N_PIG, "The place in the group, from 0"),
        (N_TOTAL, "The number of balises, less 1"),
        (M_DUP, "0, no duplicate"),
        (M_MCOUNT, "255 fixed, 0 stop, 1 default, from 2 the signal's routes"),
        (NID_C, "The country or region"),
        (NID_BG, "The group"),
        (Q_LINK, "1, linked"),
    ];
    let mut layout = Dissection::default();
    for (variable, meaning) in header {
        layout.add(variable.name(), variable.bits().into(), None, meaning);
    }
    layout.add(
        "packets",
        Format::Long.user_bits() - HEADER_BITS,
        None,
        "Whole packets, packet 255, and ones to the end",
    );
    layout
}

impl Hex {
    pub fn user_data(&self) -> Result<UserData, String> {
        UserData::from_bytes(&self.bytes).ok_or_else(|| {
            format!("User data has 208 or 54 hex digits, and this has {}.", self.digits)
        })
    }

    pub fn unshaped(&self) -> Result<(Shaped, UserData), String> {
        let wrong_length =
            || format!("A shaped telegram has 256 or 86 hex digits, and this has {}.", self.digits);
        let shaped = Shaped::from_bytes(&self.bytes).ok_or_else(wrong_length)?;
        Ok((
            shaped,
            shaped.unshape().map_err(|error| format!("The telegram is refused: {error}."))?,
        ))
    }
}

impl Dissection {
    /// Dissects user data or a shaped telegram, as its length tells.
    pub fn of_balise(hex: &Hex) -> Self {
        let data = match (hex.user_data(), Shaped::from_bytes(&hex.bytes)) {
            (Ok(data), _) => Ok(data),
            (_, Some(_)) => hex.unshaped().map(|(_, data)| data),
            _ => Err(format!(
                "It has {} hex digits. User data has 208 or 54, and a shaped telegram 256 or 86. Is it one packet alone?",
                hex.digits
            )),
        };
        data.map_or_else(Self::refusal, |data| Self::of_items(data.fields()))
    }

    /// Dissects one packet. What follows the packet is not read.
    pub fn of_packet(hex: &Hex) -> Self {
        let mut found = Self::of_items(Fields::of_packet(&hex.bytes, 4 * hex.digits));
        let unread = 4 * hex.digits - found.end();
        if found.faults.is_empty() && unread >= 16 {
            found.doubts.push(format!("{unread} bits follow the packet, and are not read."));
        }
        found
    }

    fn of_items(items: Fields<'_>) -> Self {
        let mut found = Self::default();
        for item in items {
            match item {
                Item::Field(field) => {
                    let meaning =
                        field.meaning.map_or("spare".into(), |meaning| meaning.to_string());
                    found.add(
                        field.variable.name(),
                        field.variable.bits().into(),
                        Some(field.value.into()),
                        meaning,
                    );
                    if field.variable == Variable::NID_PACKET {
                        found.set_role_of_last(FieldRole::PacketStart);
                    }
                }
                Item::Skipped { packet, first_bit, bits } => {
                    found.add("not read", bits, None, "");
                    found.doubts.push(format!("The layout of packet {packet} is not known here, so its {bits} bits from bit {first_bit} are not read."));
                }
                Item::Fault(fault) => {
                    let (name, bit) = found.fields.last().map_or_else(Default::default, |field| {
                        (field.name.clone(), field.first_bit)
                    });
                    found.blame(&name, format!("At bit {bit}, {fault}."));
                }
            }
        }
        found
    }
}
