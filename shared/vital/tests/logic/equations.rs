//! Terms, previous values and orders.

use pointwork_vital::logic::Kind::{Gate, Input, Order};

use crate::channel::{Channel, LATCH};

#[test]
fn an_equation_holds_if_all_literals_of_one_term_are_true() {
    let mut channel = Channel::new(&[(Input, ""), (Input, ""), (Input, ""), (Gate, "a !b | b c")]);
    let inputs = ["", "a", "b", "c", "ab", "ac", "bc", "abc"];
    let outcomes = inputs.map(|inputs| channel.after(100, inputs));
    assert_eq!(outcomes, ["", "ad", "b", "c", "ab", "acd", "bcd", "abcd"]);
}

#[test]
fn an_equation_with_no_literals_is_false() {
    assert_eq!(Channel::new(&[(Gate, ""), (LATCH, ""), (Gate, "!a !b")]).after(100, ""), "c");
}

#[test]
fn a_change_reaches_all_later_variables_in_the_same_cycle() {
    let mut channel = Channel::new(&[(Input, ""), (Gate, "a"), (LATCH, "b"), (Gate, "c")]);
    assert_eq!(["a", ""].map(|inputs| channel.after(100, inputs)), ["abcd", ""]);
}

#[test]
fn a_previous_value_is_the_same_before_and_after_its_latch() {
    let mut channel = Channel::new(&[(Input, ""), (Gate, "c'"), (LATCH, "a"), (Gate, "c'")]);
    let outcomes = ["a", "a", "", ""].map(|inputs| channel.after(100, inputs));
    assert_eq!(outcomes, ["ac", "abcd", "bd", ""]);
}

#[test]
fn a_latch_can_hold_itself() {
    let mut channel = Channel::new(&[(Input, ""), (Input, ""), (LATCH, "a | c' !b")]);
    let outcomes = ["", "a", "", "b", ""].map(|inputs| channel.after(100, inputs));
    assert_eq!(outcomes, ["", "ac", "c", "b", ""]);
}

#[test]
fn only_the_order_that_is_given_is_true_and_only_for_its_cycle() {
    let mut channel = Channel::new(&[(Order, ""), (Order, ""), (Input, ""), (Gate, "")]);
    let outcomes = [Some('a'), Some('b'), None, Some('c'), Some('d'), Some('z')].map(|order| {
        // An order is never read as an input.
        channel.cycle(100, order, "ab");
        channel.true_variables()
    });
    assert_eq!(outcomes, ["a", "b", "", "", "", ""]);
}
