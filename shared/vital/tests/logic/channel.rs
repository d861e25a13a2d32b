//! Equations in a short notation, and one channel that runs them.

use pointwork_vital::logic::{Kind, Label, Literal, Logic, Memory, Restart, Role, Start, Variable};

pub const LATCH: Kind = Kind::Latch { is_on_when_cold: false, restart: Restart::Kept };

#[derive(Clone)]
pub struct Channel {
    variables: Vec<u8>,
    literals: Vec<u8>,
    pub values: Vec<u8>,
    pub timers: Vec<u32>,
}

impl Channel {
    /// A channel after a cold start. The variables are called `a`, `b` and so on. In the equation
    /// `a !b | c'`, `b` is negated, and `c` is read as it was in the previous cycle.
    pub fn new(equations: &[(Kind, impl AsRef<str>)]) -> Self {
        let (mut variables, mut literals) = (Vec::new(), Vec::new());
        for (number, (kind, equation)) in equations.iter().enumerate() {
            literals.extend(equation.as_ref().split('|').flat_map(term));
            let variable = Variable { label: Label::new(Role::Clear, number), kind: *kind };
            variables.extend(variable.to_bytes(literals.len() as u32));
        }
        let literals = literals.iter().flat_map(|literal| literal.to_bytes().unwrap()).collect();
        let mut channel = Self { variables, literals, values: Vec::new(), timers: Vec::new() };
        // A unit's memory holds anything at first.
        channel.values = vec![0xFF; channel.logic().variable_count()];
        channel.timers = vec![u32::MAX; channel.logic().timer_count()];
        channel.start(Start::Cold);
        channel
    }

    pub fn logic(&self) -> Logic<'_> {
        Logic::read(&self.variables, &self.literals).unwrap()
    }

    pub fn start(&mut self, start: Start) {
        let (logic, memory) = self.parts();
        logic.start(memory, start).unwrap();
    }

    /// Runs a cycle in which the named inputs are true, and gives the time that will be quiet.
    pub fn cycle(&mut self, elapsed_ms: u32, order: Option<char>, inputs: &str) -> u32 {
        let (logic, memory) = self.parts();
        let is_on = |label: Label| inputs.contains(name(label.subject as usize));
        logic.cycle(memory, elapsed_ms, order.map(number), is_on).unwrap()
    }

    /// Runs a cycle with no order, and gives the variables that are then true.
    pub fn after(&mut self, elapsed_ms: u32, inputs: &str) -> String {
        self.cycle(elapsed_ms, None, inputs);
        self.true_variables()
    }

    pub fn true_variables(&self) -> String {
        (0..self.values.len())
            .filter(|&at| Literal::of(at).is_true(&self.values))
            .map(name)
            .collect()
    }

    fn parts(&mut self) -> (Logic<'_>, Memory<'_>) {
        let logic = Logic::read(&self.variables, &self.literals).unwrap();
        (logic, Memory { values: &mut self.values, timers: &mut self.timers })
    }
}

fn term(text: &str) -> Vec<Literal> {
    let words = Vec::from_iter(text.split_whitespace());
    let literals = words.iter().enumerate().map(|(at, word)| Literal {
        variable: number(word.chars().find(char::is_ascii_lowercase).unwrap()),
        is_negated: word.starts_with('!'),
        is_previous: word.ends_with('\''),
        ends_term: at + 1 == words.len(),
    });
    literals.collect()
}

pub fn name(number: usize) -> char {
    char::from(b'a' + number as u8)
}

fn number(name: char) -> usize {
    usize::from(name as u8 - b'a')
}
