//! The header's and the packets' layouts (SUBSET-026 7.4.2 and 8.4.2), and a walk through one.
//! The encoder and the decoder share both.

use heapless::Vec;

use super::Variable::{self, *};

#[derive(Clone, Copy, Debug)]
pub enum Rule {
    Fields(&'static [Variable]),
    Group(Layout),
    /// A layout that applies if the variable's latest value equals the given one. `Unless` is the
    /// opposite.
    If(Variable, u16, Layout),
    Unless(Variable, u16, Layout),
    /// A layout that is repeated as often as the variable's latest value says.
    Repeat(Variable, Layout),
}

pub type Layout = &'static [Rule];

use Rule::{Fields, Group, If, Repeat, Unless};

/// One element, N_ITER, and so many more.
macro_rules! list {
    ($element:expr) => {
        Group(&[Group($element), Fields(&[N_ITER]), Repeat(N_ITER, $element)])
    };
}

pub const HEADER: Layout = &[Fields(&[
    Q_UPDOWN, M_VERSION, Q_MEDIA, N_PIG, N_TOTAL, M_DUP, M_MCOUNT, NID_C, NID_BG, Q_LINK,
])];

/// The fields that follow NID_PACKET in every packet but 0 and 255.
pub const COMMON: Layout = &[Fields(&[Q_DIR, L_PACKET])];
const SCALED: Rule = Fields(&[Q_DIR, L_PACKET, Q_SCALE]);

const NATIONAL_VALUES: Layout = &[
    SCALED,
    Fields(&[D_VALIDNV]),
    list!(&[Fields(&[NID_C])]),
    Fields(&[V_NVSHUNT, V_NVSTFF, V_NVONSIGHT, V_NVLIMSUPERV, V_NVUNFIT, V_NVREL, D_NVROLL]),
    Fields(&[Q_NVSBTSMPERM, Q_NVEMRRLS, Q_NVGUIPERM, Q_NVSBFBPERM, Q_NVINHSMICPERM]),
    Fields(&[V_NVALLOWOVTRP, V_NVSUPOVTRP, D_NVOVTRP, T_NVOVTRP, D_NVPOTRP]),
    Fields(&[M_NVCONTACT, T_NVCONTACT, M_NVDERUN, D_NVSTFF, Q_NVDRIVER_ADHES]),
    Fields(&[
        A_NVMAXREDADH1,
        A_NVMAXREDADH2,
        A_NVMAXREDADH3,
        Q_NVLOCACC,
        M_NVAVADH,
        M_NVEBCL,
        Q_NVKINT,
    ]),
    If(
        Q_NVKINT,
        1,
        &[list!(KV_SET), list!(&[Fields(&[L_NVKRINT, M_NVKRINT])]), Fields(&[M_NVKTINT])],
    ),
];
const KV_SET: Layout = &[
    Fields(&[Q_NVKVINTSET]),
    If(Q_NVKVINTSET, 1, &[Fields(&[A_NVP12, A_NVP23])]),
    list!(&[Fields(&[V_NVKVINT, M_NVKVINT]), If(Q_NVKVINTSET, 1, &[Fields(&[M_NVKVINT])])]),
];

const GROUP_ID: Layout =
    &[Fields(&[Q_NEWCOUNTRY]), If(Q_NEWCOUNTRY, 1, &[Fields(&[NID_C])]), Fields(&[NID_BG])];
const LINK: Layout =
    &[Fields(&[D_LINK]), Group(GROUP_ID), Fields(&[Q_LINKORIENTATION, Q_LINKREACTION, Q_LOCACC])];

const TIMER: Rule = Group(&[
    Fields(&[Q_SECTIONTIMER]),
    If(Q_SECTIONTIMER, 1, &[Fields(&[T_SECTIONTIMER, D_SECTIONTIMERSTOPLOC])]),
]);
const AUTHORITY: Rule = Group(&[
    Fields(&[V_EMA, T_EMA, N_ITER]),
    Repeat(N_ITER, &[Fields(&[L_SECTION]), TIMER]),
    Fields(&[L_ENDSECTION]),
    TIMER,
    Fields(&[Q_ENDTIMER]),
    If(Q_ENDTIMER, 1, &[Fields(&[T_ENDTIMER, D_ENDTIMERSTARTLOC])]),
    Fields(&[Q_DANGERPOINT]),
    If(Q_DANGERPOINT, 1, &[Fields(&[D_DP, V_RELEASEDP])]),
    Fields(&[Q_OVERLAP]),
    If(Q_OVERLAP, 1, &[Fields(&[D_STARTOL, T_OL, D_OL, V_RELEASEOL])]),
]);

const SLOPE: Layout = &[Fields(&[D_GRADIENT, Q_GDIR, G_A])];
const STATIC_SPEED: Layout =
    &[Fields(&[D_STATIC, V_STATIC, Q_FRONT, N_ITER]), Repeat(N_ITER, CATEGORY)];
const CATEGORY: Layout = &[
    Fields(&[Q_DIFF]),
    If(Q_DIFF, 0, &[Fields(&[NC_CDDIFF])]),
    Unless(Q_DIFF, 0, &[Fields(&[NC_DIFF])]),
    Fields(&[V_DIFF]),
];
const LEVEL: Layout =
    &[Fields(&[M_LEVELTR]), If(M_LEVELTR, 1, &[Fields(&[NID_NTC])]), Fields(&[L_ACKLEVELTR])];
const MODE: Layout = &[Fields(&[D_MAMODE, M_MAMODE, V_MAMODE, L_MAMODE, L_ACKMAMODE, Q_MAMODE])];

const EVENT: Rule = Group(&[
    Fields(&[M_MODETEXTDISPLAY, M_LEVELTEXTDISPLAY]),
    If(M_LEVELTEXTDISPLAY, 1, &[Fields(&[NID_NTC])]),
]);
const CONFIRMATION: Layout = &[
    Fields(&[Q_CONFTEXTDISPLAY, Q_TEXTREPORT]),
    If(Q_TEXTREPORT, 1, &[Fields(&[NID_TEXTMESSAGE, NID_C, NID_RBC])]),
];
const PLAIN_TEXT: Layout = &[
    SCALED,
    Fields(&[Q_TEXTCLASS, Q_TEXTDISPLAY, D_TEXTDISPLAY]),
    EVENT,
    Fields(&[L_TEXTDISPLAY, T_TEXTDISPLAY]),
    EVENT,
    Fields(&[Q_TEXTCONFIRM]),
    Unless(Q_TEXTCONFIRM, 0, CONFIRMATION),
    Fields(&[L_TEXT]),
    Repeat(L_TEXT, &[Fields(&[X_TEXT])]),
];

/// The known packets: the number, the title, and the layout that follows NID_PACKET.
const PACKETS: [(u16, &str, Layout); 16] = [
    (0, "virtual balise cover marker", &[Fields(&[NID_VBCMK])]),
    (3, "national values", NATIONAL_VALUES),
    (5, "linking", &[SCALED, list!(LINK)]),
    (12, "level 1 movement authority", &[SCALED, Fields(&[V_MAIN]), AUTHORITY]),
    (15, "level 2/3 movement authority", &[SCALED, AUTHORITY]),
    (21, "gradient profile", &[SCALED, list!(SLOPE)]),
    (27, "static speed profile", &[SCALED, list!(STATIC_SPEED)]),
    (41, "level transition order", &[SCALED, Fields(&[D_LEVELTR]), list!(LEVEL)]),
    (
        65,
        "temporary speed restriction",
        &[SCALED, Fields(&[NID_TSR, D_TSR, L_TSR, Q_FRONT, V_TSR])],
    ),
    (72, "plain text", PLAIN_TEXT),
    (80, "mode profile", &[SCALED, list!(MODE)]),
    (132, "danger for shunting", &[Group(COMMON), Fields(&[Q_ASPECT])]),
    (136, "infill location reference", &[Group(COMMON), Group(GROUP_ID)]),
    (137, "stop if in Staff Responsible", &[Group(COMMON), Fields(&[Q_SRSTOP])]),
    (254, "default telegram", COMMON),
    (255, "end of information", &[]),
];

/// `None` for a packet whose layout is not known here.
pub fn packet_title(number: u16) -> Option<&'static str> {
    PACKETS.iter().find(|&&(known, ..)| known == number).map(|&(_, title, _)| title)
}

/// System version 1 lays out four packets differently.
pub fn packet_layout(number: u16, is_version_1: bool) -> Option<Layout> {
    let differs = is_version_1 && [3, 27, 72, 80].contains(&number);
    PACKETS.iter().find(|&&(known, ..)| known == number && !differs).map(|&(.., layout)| layout)
}

/// Says which variable comes next, given the values so far.
#[derive(Clone, Debug)]
pub struct Walk {
    fields: &'static [Variable],
    /// The stack of nested layouts. Eight levels are enough for every layout above.
    levels: Vec<Level, 8>,
    latest: [u16; Variable::COUNT],
}

#[derive(Clone, Debug)]
struct Level {
    whole: Layout,
    rest: Layout,
    rounds_left: u16,
}

impl Walk {
    pub fn new(layout: Layout) -> Self {
        let mut walk = Self { fields: &[], levels: Vec::new(), latest: [0; Variable::COUNT] };
        walk.enter(layout, 1);
        walk
    }

    /// Each turn uses up a rule or a round, and a layout has only so many.
    pub fn next(&mut self) -> Option<Variable> {
        loop {
            if let Some(&variable) = self.fields.split_off_first() {
                return Some(variable);
            }
            let level = self.levels.last_mut()?;
            match (level.rest.split_off_first(), level.rounds_left.checked_sub(1)) {
                (Some(&Fields(fields)), _) => self.fields = fields,
                (Some(&Group(layout)), _) => self.enter(layout, 1),
                (Some(&If(variable, value, layout)), _) => {
                    self.enter(layout, (self.latest(variable) == value).into())
                }
                (Some(&Unless(variable, value, layout)), _) => {
                    self.enter(layout, (self.latest(variable) != value).into())
                }
                (Some(&Repeat(variable, layout)), _) => self.enter(layout, self.latest(variable)),
                (None, Some(left)) => (level.rest, level.rounds_left) = (level.whole, left),
                (None, None) => drop(self.levels.pop()),
            }
        }
    }

    pub fn note(&mut self, variable: Variable, value: u16) {
        if let Some(latest) = self.latest.get_mut(variable as usize) {
            *latest = value;
        }
    }

    pub fn latest(&self, variable: Variable) -> u16 {
        self.latest.get(variable as usize).copied().unwrap_or(0)
    }

    fn enter(&mut self, layout: Layout, rounds: u16) {
        let entered = self.levels.push(Level { whole: layout, rest: &[], rounds_left: rounds });
        debug_assert!(entered.is_ok());
    }
}
