//! Writes binary AIGER, as in Biere, "The AIGER And-Inverter Graph (AIG) Format Version 20071012".

use super::{Bit, Circuit, Node};

impl Circuit {
    pub fn to_aiger(&self, output: Bit) -> Vec<u8> {
        let numbered = || self.nodes.iter().enumerate();
        let inputs = Vec::from_iter(numbered().filter(|(_, node)| matches!(node, Node::Input)));
        let latches = Vec::from_iter(numbered().filter_map(|(number, node)| {
            if let Node::Latch { next } = node { Some((number, *next)) } else { None }
        }));

        // The format numbers the inputs first, then the latches, and then gates of two operands.
        let (mut literals, mut variables) = (vec![0; self.nodes.len()], 0);
        for number in inputs.iter().map(|input| input.0).chain(latches.iter().map(|latch| latch.0))
        {
            variables += 1;
            literals[number] = 2 * variables;
        }
        let literal =
            |literals: &[usize], bit: Bit| literals[bit.node()] + usize::from(bit.is_inverted());
        let mut is_met = vec![false; self.nodes.len()];
        let roots = latches.iter().map(|&(_, next)| next).chain([output]);
        let mut gates = Vec::new();
        for number in self.cone(roots, |node| !std::mem::replace(&mut is_met[node], true)) {
            let Node::And(operands) = &self.nodes[number] else { continue };
            let operands = operands.iter().map(|&operand| literal(&literals, operand));
            let gate = operands.reduce(|left, right| {
                variables += 1;
                push_difference(&mut gates, 2 * variables - left.max(right));
                push_difference(&mut gates, left.abs_diff(right));
                2 * variables
            });
            literals[number] = gate.expect("a gate has operands");
        }

        let (input_count, latch_count) = (inputs.len(), latches.len());
        let gate_count = variables - input_count - latch_count;
        let mut text = format!("aig {variables} {input_count} {latch_count} 1 {gate_count}\n");
        for bit in latches.iter().map(|&(_, next)| next).chain([output]) {
            text += &format!("{}\n", literal(&literals, bit));
        }
        [text.into_bytes(), gates].concat()
    }
}

/// Seven bits to a byte, lowest first. The high bit says that more follow.
fn push_difference(bytes: &mut Vec<u8>, mut difference: usize) {
    while difference >= 0x80 {
        bytes.push(difference as u8 | 0x80);
        difference >>= 7;
    }
    bytes.push(difference as u8);
}
