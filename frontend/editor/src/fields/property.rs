//! Which property a field shows. Code tells fields apart by this, so that any title can be reworded.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Property {
    Id,
    Name,
    Kind,
    /// Whether a track end is a buffer stop or an open end.
    EndKind,
    /// The node at a track's end.
    End,
    Junction,
    Hand,
    LeftSpeed,
    RightSpeed,
    SprungTo,
    Extent,
    StraightSpeed,
    CurveSpeed,
    /// Whether the sides of points or a slip are confirmed or assumed.
    Sides,
    Length,
    /// Whether a track's length is confirmed or assumed.
    LengthIs,
    /// The node at a track's start.
    Start,
    Coordinate,
    Track,
    Offset,
    Direction,
    DangerPoint,
    ReleaseSpeed,
    Balises,
    NidBg,
    DerailsTo,
    Feature,
    AtKm,
    From,
    To,
    Gradient,
    Speed,
    Side,
    Brake,
    StartsAt,
}

impl Property {
    pub const fn title(self) -> &'static str {
        match self {
            Self::Id => "Id",
            Self::Name => "Name",
            Self::Kind => "Kind",
            Self::EndKind => "End",
            Self::End => "End",
            Self::Junction => "Junction",
            Self::Hand => "Hand",
            Self::LeftSpeed => "Left speed",
            Self::RightSpeed => "Right speed",
            Self::SprungTo => "Sprung to",
            Self::Extent => "Extent",
            Self::StraightSpeed => "Straight speed",
            Self::CurveSpeed => "Curve speed",
            Self::Sides => "Sides",
            Self::Length => "Length",
            Self::LengthIs => "Length is",
            Self::Start => "Start",
            Self::Coordinate => "Coordinate",
            Self::Track => "Track",
            Self::Offset => "Offset",
            Self::Direction => "Direction",
            Self::DangerPoint => "Danger point",
            Self::ReleaseSpeed => "Release speed",
            Self::Balises => "Balises",
            Self::NidBg => "NID_BG",
            Self::DerailsTo => "Derails to",
            Self::Feature => "Feature",
            Self::AtKm => "At km",
            Self::From => "From",
            Self::To => "To",
            Self::Gradient => "Gradient",
            Self::Speed => "Speed",
            Self::Side => "Side",
            Self::Brake => "Brake",
            Self::StartsAt => "Starts at",
        }
    }
}
