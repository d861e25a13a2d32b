//! The national signal types that bear on routes and flanks, in lower case. They were chosen from
//! those that OpenRailwayMap draws. Any other type is a sign.

/// Boards at which a cab-signalled train's authority ends: those of ETCS, and the same board of TVM.
pub const STOP_MARKERS: &[&str] = &[
    "be:pra",
    "de-eso:ne14",
    "etcs:stop_marker",
    "fr:rep_etcs",
    "fr:rep_tgv",
    "fr:rep_tvm",
    "fr:repère_arrêt_etcs",
    "fr:repère_arrêt_tvm",
    "gb-nr:etcs",
    "gb-nr:tvm-cbtc",
    "nl:227",
    "nl:227a",
    "nl:227b",
    "nl:228",
    "pl-pkp:wetcs10",
];

/// Values of `main` and `combined` that are never fixed boards.
#[rustfmt::skip]
pub const MAIN_SIGNALS: &[&str] = &[
    "yes",
    "at-v2:hauptsignal",
    "au:lightrail:nsw:ground", "au:lightrail:nsw:si", "au:lightrail:si", "au:nsw:main", "au:vic:main",
    "be:gsa", "be-sme:simplified_stop_signal",
    "ca:main",
    "ch-fdv:512", "ch-fdv:l", "ch-fdv:n",
    "cs-d1", "cs-d1:", "cs-d1:_", "cz", "cz-d1:hlavni_navestidlo",
    "de-bostrab:h", "de-eso:hl", "de-eso:hp", "de-eso:ks", "de-eso:sk", "de-eso:sv", "de-hha:h",
    "dk-sr:am", "dk-sr:i", "dk-sr:pu", "dk-sr:si", "dk-sr:su", "dk-sr:u",
    "fi:po", "fi:po-v", "fi:so", "fi:yo",
    "fr:c", "fr:carre", "fr:cv", "fr:s",
    "gb-nr:main",
    "it:1v", "it:2v", "it:3v",
    "jp:出発信号機", "jp:場内信号機", "jp:閉塞信号機",
    "lu-cfl:sfp", "lu-cfl:sfpvb",
    "nl",
    "nz:m", "nz:main_md", "nz:main_mm", "nz:main_ms", "nz:main_sd", "nz:main_sm", "nz:main_ss",
    "pl-pkp:s", "pl-pkp:sr",
    "se:huvudsignal", "se:infartssignal", "se:linjeplatssignal", "se:mellanblocksignal",
    "se:mellansignal", "se:utfartsblocksignal", "se:utfartssignal",
    "us:gcor:main", "us:main", "us-abs:main",
];

/// Values of `main` that are fixed boards at which trains stop.
pub const STOP_BOARDS: &[&str] = &["at-v2:trapeztafel", "cz-d1:stuj", "de-eso:ne1"];

/// Values of `minor` and `shunting` that are fixed boards at which shunting moves stop.
pub const SHUNTING_STOP_BOARDS: &[&str] = &["at-v2:verschubhalttafel", "de-eso:ra10", "de-eso:sh0"];

/// Other boards and indicators that are tagged as `main`. They are signs even if they are lit.
pub const NOT_MAIN_SIGNALS: &[&str] = &[
    "au:lightrail:nsw:pi",
    "au:mnwsw:points_indicator",
    // OpenRailwayMap spells it so.
    "au:mnwsw:points_indiciator",
    "fr:gabarit",
    "gb-nr:spad",
    "lu-cfl:sfa",
];

/// Values of `minor` and `shunting` that can show both stop and proceed.
#[rustfmt::skip]
pub const SHUNTING_SIGNALS: &[&str] = &[
    "at-v2:schutzsignal", "at-v2:sperrsignal", "at-v2:verschubsignal",
    "au:nsw:intermediate", "au:nsw:shunt", "au:vic:shunt_2", "au:vic:shunt_3",
    "be:sas", "be-sme:small_signal_triangle", "be-sme:small_signal_two_colour",
    "ch-fdv:232",
    "cs-d1:", "cs-d1:_", "cs-d1:se", "cs-d1:se_", "cs-d1:se _", "cz-d1:seradovaci_navestidlo",
    "de-eso:sh",
    "dk-sr:dv",
    "fi:ro", "fi:yo",
    "gb-nr:shunting",
    "it:man", "it:mar",
    "jp:入換信号機",
    "lu-cfl:sfvb",
    "nl",
    "nz:shunt",
    "pl-pkp:ms",
    "se:växlingsdvärgsignal",
];

/// Values of `minor` and `shunting` that name either a fixed board or a shunting signal. Only the
/// form tells which.
pub const SHUNTING_SIGNALS_OR_BOARDS: &[&str] = &[
    "at-v2:wartesignal",
    "be:psa",
    "cs-d1",
    "cz",
    "cz-d1:vyckavaci_navestidlo",
    "de-eso:ra11",
    "pl-pkp:m",
    "pl-pkp:z",
];

/// The aspects that mean stop, by the prefix of their rule book.
pub const STOP_ASPECTS: &[(&str, &[&str])] = &[
    ("cz-d1", &["posun_zakazan", "stuj"]),
    ("de-bostrab", &["f0", "h0"]),
    ("de-eso", &["gsp0", "hl13", "hp0", "hp00", "ra11", "ra11a", "sh0", "sv0"]),
    ("fr", &["c", "carre", "cv", "s"]),
    ("pl-pkp", &["m1", "ms1", "s1", "sr1", "z1"]),
];

/// Values of `fouling_point` that stand at the fouling point itself.
pub const FOULING_MARKS: &[&str] =
    &["au:lightrail:vic:single_yellow", "pl-metro:wm17", "pl-pkp:w17"];
