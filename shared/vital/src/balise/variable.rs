//! The variables of the ETCS language, with their widths and codings (SUBSET-026 7.5).

use core::fmt;

#[derive(Clone, Copy, Debug)]
enum Coding {
    /// A count or an identity.
    Number,
    /// A distance in the unit of Q_SCALE.
    Distance,
    /// A quantity: the step in hundredths of the unit, the unit, and the highest code.
    Steps(u32, &'static str, u16),
    /// A text for each code from 0 on. An empty text marks a spare code.
    Words(&'static [&'static str]),
    TrainLength,
    Letter,
}

use Coding::{Distance, Letter, Number, Steps, TrainLength, Words};

const SPEED: Coding = Steps(500, "km/h", 120);
const SECONDS: Coding = Steps(100, "s", u16::MAX);
const METRES: Coding = Steps(100, "m", 63);
const DECELERATION: Coding = Steps(5, "m/s²", 63);
const ADHESION: Coding = Steps(5, "m/s²", 60);
const YES: Coding = Words(&["no", "yes"]);
const STOP: Coding = Words(&["stop", "go"]);
const REACTION: Coding = Words(&["trip", "service brake", "no reaction"]);
const LEVEL: Coding = Words(&["level 0", "NTC", "level 1", "level 2", "level 3"]);

/// Codes with a meaning of their own.
type Special = &'static [(u16, &'static str)];

const NO_LIMIT: Special = &[(1023, "no limit")];
const NOW: Special = &[(32767, "now")];
const INFINITE: Special = &[(32767, "infinite")];
const NO_CONDITION: Special = &[(32767, "no condition")];
const RELEASE: Special = &[(126, "computed on board"), (127, "national value")];
const NO_CAP: Special =
    &[(61, "no cap; target shown"), (62, "no cap; time to indication shown"), (63, "no cap")];

macro_rules! variables {
    ($($name:ident: $bits:literal, $coding:expr $(, $special:expr)?;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[allow(non_camel_case_types, reason = "these are the standard's names")]
        #[non_exhaustive]
        pub enum Variable {
            $($name),*
        }

        const DEFINITIONS: &[(Variable, &str, u8, Coding, Special)] =
            &[$((Variable::$name, stringify!($name), $bits, $coding, variables!(@special $($special)?))),*];
    };
    (@special) => { &[] };
    (@special $special:expr) => { $special };
}

variables! {
    Q_UPDOWN: 1, Words(&["", "track to train"]);
    M_VERSION: 7, Words(&[]), &[(16, "1.0"), (17, "1.1"), (32, "2.0"), (33, "2.1")];
    Q_MEDIA: 1, Words(&["balise"]);
    N_PIG: 3, Words(&["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth"]);
    N_TOTAL: 3, Words(&["1 balise", "2 balises", "3 balises", "4 balises", "5 balises", "6 balises", "7 balises", "8 balises"]);
    M_DUP: 2, Words(&["no duplicate", "copy of the next", "copy of the previous"]);
    M_MCOUNT: 8, Number, &[(254, "matches no message"), (255, "matches all")];
    NID_C: 10, Number;
    NID_BG: 14, Number, &[(16383, "unknown")];
    Q_LINK: 1, Words(&["unlinked", "linked"]);

    NID_PACKET: 8, Number;
    Q_DIR: 2, Words(&["reverse", "nominal", "both"]);
    L_PACKET: 13, Steps(100, "bits", u16::MAX);
    Q_SCALE: 2, Words(&["0.1 m", "1 m", "10 m"]);
    N_ITER: 5, Number;
    NID_VBCMK: 6, Number;

    D_VALIDNV: 15, Distance, NOW;
    V_NVSHUNT: 7, SPEED;
    V_NVSTFF: 7, SPEED;
    V_NVONSIGHT: 7, SPEED;
    V_NVLIMSUPERV: 7, SPEED;
    V_NVUNFIT: 7, SPEED;
    V_NVREL: 7, SPEED;
    D_NVROLL: 15, Distance, INFINITE;
    Q_NVSBTSMPERM: 1, YES;
    Q_NVEMRRLS: 1, Words(&["at standstill", "at the permitted speed"]);
    Q_NVGUIPERM: 1, YES;
    Q_NVSBFBPERM: 1, YES;
    Q_NVINHSMICPERM: 1, Words(&["compensation on", "compensation off"]);
    V_NVALLOWOVTRP: 7, SPEED;
    V_NVSUPOVTRP: 7, SPEED;
    D_NVOVTRP: 15, Distance;
    T_NVOVTRP: 8, SECONDS;
    D_NVPOTRP: 15, Distance;
    M_NVCONTACT: 2, REACTION;
    T_NVCONTACT: 8, SECONDS, &[(255, "infinite")];
    M_NVDERUN: 1, YES;
    D_NVSTFF: 15, Distance, INFINITE;
    Q_NVDRIVER_ADHES: 1, YES;
    A_NVMAXREDADH1: 6, ADHESION, NO_CAP;
    A_NVMAXREDADH2: 6, ADHESION, NO_CAP;
    A_NVMAXREDADH3: 6, ADHESION, NO_CAP;
    Q_NVLOCACC: 6, METRES;
    M_NVAVADH: 5, Steps(5, "", 20);
    M_NVEBCL: 4, Words(&["50 %", "90 %", "99 %", "99.9 %", "99.99 %", "99.999 %", "99.9999 %", "99.99999 %", "99.999999 %", "99.9999999 %"]);
    Q_NVKINT: 1, YES;
    Q_NVKVINTSET: 2, Words(&["freight", "passenger"]);
    A_NVP12: 6, DECELERATION;
    A_NVP23: 6, DECELERATION;
    V_NVKVINT: 7, SPEED;
    M_NVKVINT: 7, Steps(2, "", 127);
    L_NVKRINT: 5, TrainLength;
    M_NVKRINT: 5, Steps(5, "", 31);
    M_NVKTINT: 5, Steps(5, "", 31);

    D_LINK: 15, Distance;
    Q_NEWCOUNTRY: 1, YES;
    Q_LINKORIENTATION: 1, Words(&["reverse", "nominal"]);
    Q_LINKREACTION: 2, REACTION;
    Q_LOCACC: 6, METRES;

    V_MAIN: 7, SPEED, &[(0, "trip")];
    V_EMA: 7, SPEED;
    T_EMA: 10, SECONDS, NO_LIMIT;
    L_SECTION: 15, Distance;
    L_ENDSECTION: 15, Distance;
    Q_SECTIONTIMER: 1, YES;
    T_SECTIONTIMER: 10, SECONDS, NO_LIMIT;
    D_SECTIONTIMERSTOPLOC: 15, Distance;
    Q_ENDTIMER: 1, YES;
    T_ENDTIMER: 10, SECONDS, NO_LIMIT;
    D_ENDTIMERSTARTLOC: 15, Distance;
    Q_DANGERPOINT: 1, YES;
    D_DP: 15, Distance;
    V_RELEASEDP: 7, SPEED, RELEASE;
    Q_OVERLAP: 1, YES;
    D_STARTOL: 15, Distance;
    T_OL: 10, SECONDS, NO_LIMIT;
    D_OL: 15, Distance;
    V_RELEASEOL: 7, SPEED, RELEASE;

    D_GRADIENT: 15, Distance;
    Q_GDIR: 1, Words(&["downhill", "uphill"]);
    G_A: 8, Steps(100, "‰", 254), &[(255, "end of the profile")];

    D_STATIC: 15, Distance;
    V_STATIC: 7, SPEED, &[(127, "end of the profile")];
    Q_FRONT: 1, Words(&["until the rear has passed", "until the front has passed"]);
    Q_DIFF: 2, Words(&["cant deficiency", "other category, replaces", "other category"]);
    NC_CDDIFF: 4, Words(&["80 mm", "100 mm", "130 mm", "150 mm", "165 mm", "180 mm", "210 mm", "225 mm", "245 mm", "275 mm", "300 mm"]);
    NC_DIFF: 4, Words(&["freight P", "freight G", "passenger"]);
    V_DIFF: 7, SPEED;

    D_LEVELTR: 15, Distance, NOW;
    M_LEVELTR: 3, LEVEL;
    NID_NTC: 8, Number;
    L_ACKLEVELTR: 15, Distance;

    NID_TSR: 8, Number, &[(255, "not revocable")];
    D_TSR: 15, Distance;
    L_TSR: 15, Distance;
    V_TSR: 7, SPEED;

    Q_TEXTCLASS: 2, Words(&["auxiliary", "important"]);
    Q_TEXTDISPLAY: 1, Words(&["any event", "all events"]);
    D_TEXTDISPLAY: 15, Distance, NO_CONDITION;
    M_MODETEXTDISPLAY: 4, Words(&["FS", "OS", "SR", "", "UN", "", "SB", "TR", "PT", "", "", "", "LS", "", "RV", "no condition"]);
    M_LEVELTEXTDISPLAY: 3, LEVEL, &[(5, "no condition")];
    L_TEXTDISPLAY: 15, Distance, NO_CONDITION;
    T_TEXTDISPLAY: 10, SECONDS, NO_LIMIT;
    Q_TEXTCONFIRM: 2, Words(&["none", "required", "or service brake", "or emergency brake"]);
    Q_CONFTEXTDISPLAY: 1, Words(&["confirming ends it", "the end condition is needed too"]);
    Q_TEXTREPORT: 1, YES;
    NID_TEXTMESSAGE: 8, Number;
    NID_RBC: 14, Number, &[(16383, "last known RBC")];
    L_TEXT: 8, Steps(100, "letters", 255);
    X_TEXT: 8, Letter;

    D_MAMODE: 15, Distance;
    M_MAMODE: 2, Words(&["On Sight", "Shunting", "Limited Supervision"]);
    V_MAMODE: 7, SPEED, &[(127, "national value")];
    L_MAMODE: 15, Distance, INFINITE;
    L_ACKMAMODE: 15, Distance;
    Q_MAMODE: 1, Words(&["SvL from the authority", "its start is the SvL"]);

    Q_ASPECT: 1, STOP;
    Q_SRSTOP: 1, STOP;
}

impl Variable {
    pub(super) const COUNT: usize = DEFINITIONS.len();

    pub fn named(name: &str) -> Option<Self> {
        let (variable, ..) =
            DEFINITIONS.iter().find(|(_, known, ..)| known.eq_ignore_ascii_case(name))?;
        Some(*variable)
    }

    pub fn name(self) -> &'static str {
        DEFINITIONS.get(self as usize).map_or("", |&(_, name, ..)| name)
    }

    pub fn bits(self) -> u8 {
        DEFINITIONS.get(self as usize).map_or(0, |&(_, _, bits, ..)| bits)
    }

    /// What a code stands for, in a packet with this Q_SCALE. `None` for a spare code.
    pub fn meaning(self, code: u16, q_scale: u16) -> Option<Meaning> {
        let &(.., coding, special) = DEFINITIONS.get(self as usize)?;
        if let Some(&(_, words)) = special.iter().find(|&&(known, _)| known == code) {
            return Some(Meaning::Words(words));
        }
        let quantity = |step: u32, unit| Meaning::Quantity {
            hundredths: step.saturating_mul(code.into()),
            unit,
        };
        match coding {
            Number => Some(Meaning::Words("")),
            // A spare Q_SCALE is a fault of its own, and leaves distances without a unit.
            Distance => Some(
                [10, 100, 1000]
                    .get(usize::from(q_scale))
                    .map_or(Meaning::Words(""), |&step| quantity(step, "m")),
            ),
            Steps(step, unit, highest) => (code <= highest).then(|| quantity(step, unit)),
            Words(words) => words
                .get(usize::from(code))
                .filter(|text| !text.is_empty())
                .map(|text| Meaning::Words(text)),
            TrainLength => {
                let short = [0u32, 25, 50, 75, 100, 150].get(usize::from(code)).copied();
                let metres = short.unwrap_or(u32::from(code).saturating_sub(4).saturating_mul(100));
                Some(Meaning::Quantity { hundredths: metres.saturating_mul(100), unit: "m" })
            }
            Letter => u8::try_from(code).ok().map(|byte| Meaning::Letter(byte.into())),
        }
    }
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Meaning {
    /// The meaning in words. It is empty where the number needs no explanation.
    Words(&'static str),
    Quantity {
        hundredths: u32,
        unit: &'static str,
    },
    Letter(char),
}

impl fmt::Display for Meaning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Words(words) => f.write_str(words),
            Self::Letter(letter) => write!(f, "{letter:?}"),
            Self::Quantity { hundredths, unit } => {
                match (hundredths / 100, hundredths % 100) {
                    (whole, 0) => write!(f, "{whole}"),
                    (whole, part) if part % 10 == 0 => write!(f, "{whole}.{}", part / 10),
                    (whole, part) => write!(f, "{whole}.{part:02}"),
                }?;
                if unit.is_empty() { Ok(()) } else { write!(f, " {unit}") }
            }
        }
    }
}
