use pointwork_vital::balise::Variable::*;
use pointwork_vital::balise::*;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const HEADER: [(Variable, u64); 10] = [
    (Q_UPDOWN, 1),
    (M_VERSION, 32),
    (Q_MEDIA, 0),
    (N_PIG, 0),
    (N_TOTAL, 1),
    (M_DUP, 0),
    (M_MCOUNT, 255),
    (NID_C, 5),
    (NID_BG, 77),
    (Q_LINK, 1),
];
const RESTRICTION: [(Variable, u64); 8] = [
    (NID_PACKET, 65),
    (Q_DIR, 1),
    (Q_SCALE, 0),
    (NID_TSR, 255),
    (D_TSR, 1234),
    (L_TSR, 500),
    (Q_FRONT, 0),
    (V_TSR, 8),
];

fn telegram(packets: &[(Variable, u64)], format: Format) -> Result<UserData, Fault> {
    encode_telegram([&HEADER[..], packets, &[(NID_PACKET, 255)]].concat(), format)
}

fn faults(items: Fields<'_>) -> Vec<String> {
    items
        .filter_map(
            |item| if let Item::Fault(fault) = item { Some(fault.to_string()) } else { None },
        )
        .collect()
}

#[test]
fn fields_come_back_with_their_units() {
    let data = telegram(&RESTRICTION, Format::Short).unwrap();
    let shown = data.fields().skip(10).map(|item| match item {
        Item::Field(field) => field.meaning.unwrap().to_string(),
        other => panic!("{other:?}"),
    });
    assert_eq!(
        Vec::from_iter(shown).join("; "),
        "temporary speed restriction; nominal; 71 bits; 0.1 m; not revocable; 123.4 m; 50 m; until the rear has passed; 40 km/h; end of information"
    );
    assert_eq!(data.bytes()[17..], [0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xC0]);
}

#[test]
fn a_value_is_never_cut_and_no_field_is_guessed() {
    let with = |at: usize, field| {
        let mut fields = RESTRICTION;
        fields[at] = field;
        telegram(&fields, Format::Long).unwrap_err().to_string()
    };
    assert_eq!(with(4, (D_TSR, 32768)), "D_TSR has 15 bits, which cannot hold 32768");
    assert_eq!(with(7, (V_TSR, 121)), "V_TSR has the spare value 121");
    assert_eq!(with(4, (L_TSR, 1)), "L_TSR stands where D_TSR must");
    assert_eq!(
        with(0, (NID_PACKET, 15)),
        "packet 15 is for the RBC alone, and must not be in a balise"
    );
    assert_eq!(telegram(&RESTRICTION.repeat(3), Format::Short), Err(Fault::NoRoom(L_PACKET)));
    assert_eq!(
        telegram(&[(NID_PACKET, 44), (Q_DIR, 1)], Format::Long),
        Err(Fault::UnknownPacket(44))
    );
    assert_eq!(encode_telegram(HEADER, Format::Long), Err(Fault::Missing(NID_PACKET)));
}

#[test]
fn a_faulty_packet_is_named() {
    let mut bytes = [0; 9];
    assert_eq!(encode_packet(RESTRICTION, &mut bytes), Ok(71));
    assert_eq!(faults(Fields::of_packet(&bytes, 70)), ["the data ends before V_TSR"]);
    bytes[2] ^= 0x02;
    bytes[1] |= 0xC0;
    assert_eq!(
        faults(Fields::of_packet(&bytes, 72)),
        ["Q_DIR has the spare value 3", "packet 65 has 71 bits, but its L_PACKET says 70"]
    );
}

/// Under-sampling fails too seldom to be found by this search. A published vector covers it.
#[test]
fn each_condition_can_be_the_one_that_fails() {
    let data = UserData::from_bytes(&[0xFF; 104]).unwrap();
    let mut unseen = vec![Condition::Alphabet, Condition::OffSynch, Condition::Aperiodicity];
    for (sb, esb) in (16..600).flat_map(|sb| (0..1024).map(move |esb| (sb, esb))) {
        unseen.retain(|&condition| data.shape_with(sb, esb) != Err(ShapeError::Fails(condition)));
        if unseen.is_empty() {
            return;
        }
    }
    panic!("{unseen:?} never failed");
}

fn user_data() -> impl Strategy<Value = UserData> {
    prop_oneof![vec(any::<u8>(), 104), vec(any::<u8>(), 27)]
        .prop_map(|bytes| UserData::from_bytes(&bytes).unwrap())
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(36), ..Default::default() })]

    #[test]
    fn shaping_comes_undone_and_a_wrong_bit_is_found(data in user_data(), bit in 0..341usize) {
        let shaped = data.shape().unwrap();
        prop_assert_eq!(shaped.unshape(), Ok(data));
        let mut damaged = shaped.bytes().to_vec();
        damaged[bit / 8] ^= 0x80 >> (bit % 8);
        prop_assert_eq!(Shaped::from_bytes(&damaged).unwrap().unshape(), Err(ShapeError::CheckBits));
    }

    #[test]
    fn any_bytes_are_read_to_an_end(data in user_data(), first in prop::sample::select(vec![3u8, 5, 12, 15, 27, 41, 72, 80, 44])) {
        let packet = [&[first], data.bytes()].concat();
        for items in [data.fields(), Fields::of_packet(&packet, 8 * packet.len())] {
            prop_assert!(items.take(2000).count() < 2000);
        }
    }
}
