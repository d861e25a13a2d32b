//! What a variable stands for.

use crate::interlocking::State;

/// A variable's name, as data.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label {
    pub role: Role,
    /// The number of a section, a device, a signal or an entry in the control table, as [`Role::subject`]
    /// says.
    pub subject: u32,
    /// What tells variables of one role and subject apart, as [`Role::detail`] says.
    pub detail: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Subject {
    Station,
    Section,
    Device,
    Route,
    /// A signal of any kind, in the image's list of signals. A distant signal is no device.
    Signal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Detail {
    None,
    /// A state of the device, which [`Label::state`] gives.
    State,
    /// A place in the route's list of sections, from 0.
    Stage,
    /// A number. It is a running one, from 1, unless the role says otherwise.
    Number,
    /// A state of the device, and above its 8 bits a running number.
    StateAndNumber,
}

const STATES: [State; 6] =
    [State::Left, State::Right, State::Passable, State::Derailing, State::Proceed, State::Stop];

impl Label {
    /// A label with no detail. A number beyond 32 bits becomes one that no image has.
    pub fn new(role: Role, subject: usize) -> Self {
        Self { role, subject: subject.try_into().unwrap_or(u32::MAX), detail: 0 }
    }

    pub fn with_state(self, state: State) -> Self {
        let code = (1..).zip(STATES).find(|&(_, listed)| listed == state);
        Self { detail: code.map_or(0, |(code, _)| code), ..self }
    }

    pub fn state(self) -> Option<State> {
        let has_state = matches!(self.role.detail(), Detail::State | Detail::StateAndNumber);
        let place = (self.detail & 0xFF).checked_sub(1).filter(|_| has_state)?;
        STATES.get(place as usize).copied()
    }
}

impl Role {
    /// Whether a variable with this role is an order.
    #[doc(hidden)]
    pub const fn is_order(self) -> bool {
        matches!(self as u8, 4..=6 | 130..=139)
    }
}

macro_rules! roles {
    ($($code:literal $name:ident $subject:ident $detail:ident $words:literal)*) => {
        /// The signalling function of a variable. Its number is stored in images.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Role {
            $(#[doc = concat!("The subject ", $words, ".")] $name = $code,)*
        }

        impl Role {
            #[inline]
            pub const fn from_code(code: u8) -> Option<Self> {
                match code {
                    $($code => Some(Self::$name),)*
                    _ => None,
                }
            }

            pub const fn subject(self) -> Subject {
                match self {
                    $(Self::$name => Subject::$subject,)*
                }
            }

            pub const fn detail(self) -> Detail {
                match self {
                    $(Self::$name => Detail::$detail,)*
                }
            }

            /// What a variable's name says between its subject and its detail.
            pub const fn words(self) -> &'static str {
                match self {
                    $(Self::$name => $words,)*
                }
            }
        }
    };
}

roles! {
    // Inputs and orders.
    1 DetectedClear Section None "is detected clear"
    2 ReportedOccupied Section None "is reported occupied by the ATC"
    3 Detected Device State "is detected"
    4 SetOrder Route None "is asked for"
    5 CancelOrder Device None "is ordered to cancel"
    6 ThrowOrder Device State "is ordered"
    7 CautionLampFailed Device None "has a failed caution lamp"
    8 ClearLampFailed Device None "has a failed clear lamp"
    9 DistantLampFailed Signal None "has a failed clear lamp"
    // Outputs, and the answers to orders.
    10 Driven Device State "is driven to"
    11 Locked Device None "is locked"
    12 SetAccepted Route None "is accepted"
    13 CancelAccepted Device None "takes the order to cancel"
    14 ThrowAccepted Device State "takes the order"
    15 ThrowFailed Device None "has failed to arrive"
    16 ShowsCaution Device None "shows caution"
    17 ShowsClear Device None "shows clear"
    18 DistantShowsClear Signal None "shows clear"
    19 ShowsSpeed Device Number "shows speed"
    // The state of a route.
    20 Held Route None "is held"
    21 MachinesLaid Route None "has had its machines laid"
    22 Open Route None "is cleared"
    23 Entered Route None "is entered"
    24 Cancelled Route None "is cancelled"
    25 HoldsStage Route Stage "holds"
    26 HoldsOverlap Route Number "holds overlap"
    // Train detection.
    30 LatelyOccupied Section None "was lately occupied"
    31 ClearTimer Section None "has stayed clear"
    32 Clear Section None "is clear"
    33 PathClear Route None "has a clear path"
    // Locking.
    40 SectionLock Section Number "has lock"
    41 FlankLock Section Number "has flank lock"
    42 StubLock Section Number "has signal-stub lock"
    43 DeviceLock Device StateAndNumber "has lock"
    44 LockedAs Device State "is locked"
    // Route request.
    50 Movable Device State "can be laid"
    51 NewlySet Route None "is newly set"
    52 Wanted Route None "wants its signal"
    53 Armed Route None "may still clear"
    54 HasRoom Route None "has room to be set"
    // Overlaps. Those of an end signal are numbered, and so are the choices among them.
    60 OverlapFree Device Number "has room for overlap choice"
    61 OverlapHeld Device None "has an overlap held"
    62 ChoiceAsked Device Number "has a route waiting along overlap choice"
    63 ChoiceSet Device Number "has a route set along overlap choice"
    64 ChoiceOrdered Device Number "has a route ordered along overlap choice"
    65 ChoiceBarred Device Number "cannot swing to overlap choice"
    66 OverlapOffered Device Number "can give an overlap, usually choice"
    67 OverlapPicked Route None "picks its overlap"
    68 OverlapSecure Device Number "has secured overlap"
    69 OverlapProved Route None "has its overlap"
    70 OverlapFreed Route None "frees its overlap"
    71 Passed Device None "has a route from it entered"
    72 ChoiceHeld Device Number "is held fast at overlap choice"
    73 ChoiceAvailable Route Number "may take other overlap"
    // Machines and signals.
    80 Called Device State "is called"
    81 Recalled Device None "is called afresh"
    82 ThrowTimer Device State "is overdue"
    83 Secured Device State "is secured"
    84 Lit Device None "is lit"
    85 WasOpen Route None "has been cleared"
    86 ShowsProceed Device None "shows proceed"
    // Approach locking and cancelling.
    90 Approached Device None "may have a train approaching"
    91 ReliedOn Route None "may have a train relying on it"
    92 CancelTimer Route None "has waited out its cancelling"
    93 CancelDue Route None "is freed by cancelling"
    // A train's passage.
    100 FrontPassed Route None "has seen a front pass its signal"
    101 RearPassed Route None "has seen a rear pass its signal"
    102 TrainInside Route None "has its train beyond the signal"
    103 StopTimer Route None "has long shown stop"
    104 Reached Route Stage "has seen its train in"
    105 StageFreed Route Stage "frees"
    106 ShortOfEnd Route None "may have a train short of its last section"
    107 RunTimer Route None "has given its train time to run through"
    108 StandTimer Route None "has given its train time to stand"
    // Blades that lie away from a route.
    110 LegClear Device State "has no vehicle on the leg that is closed at"
    111 RunOver Device State "has a route's train running over it at"
    // Indications. A speed is in whole km/h, and a direction is the number of the route's end.
    120 ShowsDirection Device Number "shows direction"
    121 AnnouncesSpeed Device Number "announces speed"
    122 DistantAnnouncesSpeed Signal Number "announces speed"
    // The orders of daily operation, and blocks for works.
    130 SectionBlockOrder Section None "is ordered to be blocked"
    131 SectionUnblockOrder Section None "is ordered to be unblocked"
    132 DeviceBlockOrder Device None "is ordered to be blocked"
    133 DeviceUnblockOrder Device None "is ordered to be unblocked"
    134 FreeOrder Route None "is ordered in an emergency to be freed"
    135 ForceOrder Device State "is ordered in an emergency"
    136 ChooseOrder Route Number "is asked for with other overlap"
    137 HandOverOrder Device None "is ordered to be worked locally"
    138 ReturnOrder Device None "is ordered back from local working"
    139 LocalThrowOrder Device State "is ordered locally"
    140 SectionBlocked Section None "is blocked"
    141 DeviceBlocked Device None "is blocked"
    142 Unblocked Route None "has no block on its way"
    // What several routes need in order to be set. The subject is the first of them.
    143 SharedConditions Route Number "meets shared conditions"
    // Self-restoring machines.
    144 LeftReversed Device None "was thrown away from its normal position"
    // Local shunting areas. The subject is the first machine that is worked locally.
    150 AreaAccepted Device None "takes the order to be worked locally"
    151 AreaHandedOver Device None "has its local area handed over"
    152 AreaOpen Device None "has its local area open for shunting"
    // The output of a main signal that a route runs past.
    160 ShowsMarkerLight Device None "shows its marker light"
    // The constant false.
    255 Never Station None "never"
}
