//! The payload's binary layouts, shared by the writer and the reader. All are little-endian and
//! without padding. A layout never changes once released: new data gets a new section.

use zerocopy::little_endian::{I32, I64, U16, U32, U64};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

pub const MAGIC: [u8; 4] = *b"PWRK";
pub const FORMAT_VERSION: u16 = 1;
/// The version of an interlocking's image that is safe only with its logic. Release 1's readers,
/// which would skip the logic, refuse it.
pub const FORMAT_VERSION_WITH_LOGIC: u16 = 2;
pub const INTERLOCKING: u16 = 1;
pub const ONBOARD: u16 = 2;
pub const BALISE_GROUP: u16 = 3;
pub const RBC: u16 = 4;
pub const ATC: u16 = 5;
pub const CTC: u16 = 6;
pub const REMOTE_STATION: u16 = 7;
pub const MANIFEST: u16 = 16;
pub const TRUST_STORE: u16 = 17;

/// The values of `Code::list`.
pub const TYPE_1_CODES: u8 = 1;
pub const INDICATIONS: u8 = 2;
pub const COMMANDS: u8 = 3;

/// The section of UTF-8 that all names point into.
pub const TEXT: [u8; 4] = *b"TEXT";
/// The section that says what each code stands for. Its entries vary in size, and
/// [`Payload::meanings`](crate::Payload::meanings) reads them.
pub const MEANINGS: [u8; 4] = *b"MEAN";
/// The logic's variables, and the literals of their equations. [`pointwork_vital::logic`] reads them.
pub const LOGIC_VARIABLES: [u8; 4] = *b"LVAR";
pub const LOGIC_LITERALS: [u8; 4] = *b"LLIT";
/// The last section: all bytes before it, inverted.
pub const INVERTED: [u8; 4] = *b"~INV";
/// Stands for no edge, track, section or device.
pub const NONE: u32 = u32::MAX;
pub const NO_LOCATION: i64 = i64::MIN;

/// The element type of a section.
pub trait Record: FromBytes + IntoBytes + Immutable + KnownLayout + Unaligned {
    const TAG: [u8; 4];
}

macro_rules! layouts {
    ($($(#[$doc:meta])* $name:ident $(in $tag:literal)? { $($(#[$about:meta])* $field:ident: $kind:ty,)* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[derive(FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned)]
        #[repr(C)]
        pub struct $name {
            $($(#[$about])* pub $field: $kind,)*
        }

        $(impl Record for $name {
            const TAG: [u8; 4] = *$tag;
        })?
    )*};
}

layouts! {
    /// The payload starts with this, and a `Section` for each section.
    Preamble {
        magic: [u8; 4],
        format_version: U16,
        unit_kind: U16,
        layout_fingerprint: [u8; 32],
        section_count: U32,
    }

    Section {
        tag: [u8; 4],
        /// The section's offset from the start of the payload.
        offset: U32,
        size: U32,
    }

    /// What the interlocking's logic needs of a unit.
    LogicNeeds in b"LOGI" {
        cycle_ms: U32,
        /// The steps of one cycle, which are the same in every cycle.
        cycle_steps: U32,
        /// The memory of one channel.
        memory_bytes: U32,
    }

    /// A run of records, or of bytes of text, in another section.
    Slice {
        first: U32,
        count: U32,
    }

    /// Endpoint n is record n - 1.
    Endpoint in b"ENDP" {
        id: Slice,
        name: Slice,
        vertex: U32,
    }

    /// The node or signal of a vertex pair.
    Pair in b"PAIR" {
        id: Slice,
        name: Slice,
    }

    /// What a train that arrives at a vertex meets, and the edges that it may take next.
    Vertex in b"VERT" {
        /// The endpoint's number, or 0 if routes do not end here.
        endpoint: U32,
        /// The left edge, or the only edge if there is no choice.
        left: U32,
        right: U32,
    }

    Edge in b"EDGE" {
        to: U32,
        track: U32,
        /// The offsets on the track at which a train enters and leaves the edge.
        entry_mm: I64,
        exit_mm: I64,
    }

    Track in b"TRCK" {
        id: Slice,
        length_mm: I64,
    }

    Signal in b"SIGN" {
        id: Slice,
        name: Slice,
        track: U32,
        offset_mm: I64,
        /// 1 main, 2 marker board, 3 distant, 4 shunting, 5 sign.
        kind: U16,
        /// 0 forward, 1 backward.
        direction: U16,
    }

    /// A train route. Routes are sorted by start, end and index.
    Route in b"ROUT" {
        start: U32,
        end: U32,
        index: U32,
        length_mm: I64,
        positions: Slice,
        /// 1 if the route must never be set, and otherwise 0.
        forbidden: U32,
    }

    /// A train detection section. They are sorted by id.
    DetectionSection in b"SECT" {
        id: Slice,
        name: Slice,
        stretches: Slice,
        /// 1 if a detector that bounds it is only assumed, and otherwise 0.
        is_assumed: u8,
    }

    Stretch in b"STRE" {
        track: U32,
        from_mm: I64,
        to_mm: I64,
    }

    /// Something that the interlocking works: points, a slip's blades, a derailer or a signal.
    Device in b"DEVC" {
        id: Slice,
        name: Slice,
        /// The section that must be clear for the device to move.
        section: U32,
        /// A [`DeviceKind`](crate::DeviceKind).
        kind: u8,
    }

    /// A shunting route. It starts at the signal of its entry in the control table.
    ShuntingRoute in b"SHNT" {
        /// The id of a signal or a track end.
        end: Slice,
        index: U32,
        length_mm: I64,
        positions: Slice,
    }

    /// One entry of the control table.
    Control in b"CTRL" {
        /// The start signal. It and `end_signal` are device numbers.
        signal: U32,
        end_signal: U32,
        speed_m_per_h: U32,
        approach: U32,
        sections: Slice,
        locks: Slice,
        flank_sections: Slice,
        flank_locks: Slice,
        overlap_mm: I64,
        overlap_sections: Slice,
        overlap_locks: Slice,
        conflicts: Slice,
        /// From bit 0: the route is forbidden; one of its flanks is unprotected.
        flags: u8,
    }

    SectionNumber in b"SECN" {
        section: U32,
    }

    Lock in b"LOCK" {
        device: U32,
        /// The lock may be freed with the section at this position in the route, or in the overlap.
        stage: U32,
        /// 1 left, 2 right, 3 passable, 4 derailing, 5 proceed, 6 stop.
        state: u8,
        /// From bit 0: the points are facing; they tell the route from a variant.
        flags: u8,
    }

    Conflict in b"CNFL" {
        entry: U32,
        /// 1 head-on, 2 points, 3 crossing, 4 track, 5 section, 6 overlap, 7 flank.
        reason: u8,
    }

    Telegram in b"TELE" {
        fingerprint: U64,
        highest_start: U32,
        highest_end: U32,
        highest_index: U32,
        slots: U32,
        period_ms: U32,
    }

    RouteStateLink in b"RLNK" {
        sender: U16,
        receiver: U16,
        timeout_ms: U32,
    }

    Type1Link in b"TYP1" {
        /// 1 ARC, 2 MODBUS, 3 UMTS.
        crc: u8,
        stx: u8,
        etx: u8,
        ack: u8,
        nak: u8,
        /// From bit 0: low byte first, CRC low byte first, CRC in ASCII.
        flags: u8,
        sends: u8,
        rate_bps: U32,
        sender_timer_ms: U32,
        receiver_timer_ms: U32,
        poll_period_ms: U32,
    }

    Type2Link in b"TYP2" {
        crc: u8,
        stx: u8,
        /// From bit 0: low byte first, CRC low byte first, short length, the interlocking listens.
        flags: u8,
    }

    /// A code of a framed link. Codes are sorted by list and number.
    Code in b"CODE" {
        list: u8,
        number: U16,
        function: Slice,
        /// A key made of ids, so that renaming an element does not change it.
        key: Slice,
        subject: Slice,
        detail: Slice,
    }

    BaliseGroup in b"BALG" {
        id: Slice,
        name: Slice,
        /// The id of the signal that switches the group, or an empty text.
        signal: Slice,
        nid_c: U16,
        nid_bg: U16,
        balises: u8,
    }

    BaliseTelegram in b"BALT" {
        /// With `end` and `index`, the route that the telegram is for. All three are 0 if there is
        /// none.
        start: U32,
        end: U32,
        index: U32,
        /// 1 fixed, 2 stop, 3 default, 4 route.
        aspect: u8,
        /// N_PIG: the balise's position in its group.
        place: u8,
        /// The shaped telegram: 1,023 bits from the left, and a zero.
        shaped: [u8; 128],
    }

    Train in b"TRAN" {
        id: Slice,
        name: Slice,
        length_mm: I64,
        top_speed_m_per_h: U32,
        traction_cut_off_ms: U32,
        /// From bit 0: traction cut-off command, service brake command, Q_NVSBTSMPERM, service
        /// brake feedback in use, Q_NVINHSMICPERM, Q_NVEMRRLS.
        options: U32,
    }

    /// The buffer sizes that a train's curves need, in the worst case over all routes.
    Buffers in b"BUFS" {
        location_steps: U32,
        speed_steps: U32,
        targets: U32,
        arcs: U32,
        firings: U32,
    }

    /// The train's profile on one route. There is one for each route, in the order of the routes.
    Profile in b"PROF" {
        gradients: Slice,
        mrsp: Slice,
        targets: Slice,
        speed_edges: Slice,
        location_edges: Slice,
        /// A_safe: for each speed step, a row with a cell for each location step.
        safe: Slice,
        /// A_expected: for each speed step, a row with a cell for each location step.
        expected: Slice,
        /// A_normal_service, or nothing if guidance curves are not in use.
        normal: Slice,
        /// T_be and T_bs, each toward a stop and toward a lower speed.
        build_up_ms: [U32; 4],
        release_m_per_h: U32,
    }

    GradientStep in b"GRAD" {
        from_mm: I64,
        millionths: I32,
    }

    SpeedStep in b"MRSP" {
        from_mm: I64,
        m_per_h: U32,
    }

    Target in b"TARG" {
        location_mm: I64,
        m_per_h: U32,
        /// The supervised location of an end of authority, and otherwise `NO_LOCATION`.
        supervised_mm: I64,
    }

    SpeedEdge in b"VEDG" {
        m_per_h: U32,
    }

    LocationEdge in b"DEDG" {
        mm: I64,
    }

    Cell in b"DECL" {
        micrometres_per_s2: U32,
    }

    Mark in b"MARK" {
        track: U32,
        offset_mm: I64,
        run_mm: U64,
        next: [U32; 2],
        /// NID_BG, or 0 for the left and 1 for the right.
        detail: U16,
        /// 0 none, 1 facing points, 2 trailing points, 3 slip, 4 balise group.
        sign: u8,
        /// 0 forward, 1 backward.
        direction: u8,
    }

    /// The tracks that marks name.
    MapTrack in b"MAPT" {
        id: Slice,
    }

    /// What a release was made from.
    Origin in b"ORIG" {
        project: Slice,
        compiler_version: Slice,
        project_fingerprint: [u8; 32],
    }

    /// An image of the release. These records are sorted by unit id.
    ListedImage in b"IMAG" {
        unit_id: Slice,
        security_counter: U32,
        digest: [u8; 32],
    }

    /// A listed image that an earlier release made. They are sorted by unit id.
    CarriedImage in b"CARR" {
        unit_id: Slice,
        /// The release that the image names.
        release_id: [u8; 32],
    }

    TrustedKey in b"KEYS" {
        key: [u8; 32],
    }

    RevokedKey in b"RVOK" {
        key: [u8; 32],
    }

    Threshold in b"THRS" {
        signers: U32,
    }
}

impl Slice {
    pub fn of<'a, T>(&self, items: &'a [T]) -> Option<&'a [T]> {
        items.get(self.first.get() as usize..)?.get(..self.count.get() as usize)
    }
}

impl Edge {
    pub fn length_mm(&self) -> u64 {
        self.entry_mm.get().abs_diff(self.exit_mm.get())
    }
}
