//! Lets equations be written with `&`, `|` and `!`, and numbers their variables.

use std::ops::{BitAnd, BitOr, Not};

use foldhash::HashMap;
use pointwork_vital::index::{DeviceIndex, SectionIndex};
use pointwork_vital::interlocking::State;
use pointwork_vital::logic::{Kind, Label, Literal, Restart, Role, Variable};

/// A reading of a variable, which may be defined later.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Value {
    label: Label,
    is_negated: bool,
    is_previous: bool,
}

impl Value {
    pub fn new(role: Role, subject: usize) -> Self {
        Self { label: Label::new(role, subject), is_negated: false, is_previous: false }
    }

    pub fn with_detail(mut self, detail: usize) -> Self {
        self.label.detail = detail.try_into().unwrap_or(u32::MAX);
        self
    }

    /// Adds a running number to a detail that is a state.
    pub fn with_number(self, number: usize) -> Self {
        self.with_detail(number << 8 | self.label.detail as usize)
    }

    /// The value that this latch had in the previous cycle.
    pub fn before(self) -> Self {
        Self { is_previous: true, ..self }
    }
}

pub fn of_section(role: Role, section: SectionIndex) -> Value {
    Value::new(role, section.get())
}

pub fn of_device(role: Role, device: DeviceIndex) -> Value {
    Value::new(role, device.get())
}

pub fn of_setting(role: Role, (device, state): (DeviceIndex, State)) -> Value {
    let value = of_device(role, device);
    Value { label: value.label.with_state(state), ..value }
}

/// An equation's right side: terms of which one must hold, each of values that must all be true.
#[derive(Clone, Debug)]
pub struct Terms(Vec<Vec<Value>>);

pub fn always() -> Terms {
    all([])
}

pub fn all(values: impl IntoIterator<Item = Value>) -> Terms {
    Terms(vec![values.into_iter().collect()])
}

pub fn any<T: Into<Terms>>(alternatives: impl IntoIterator<Item = T>) -> Terms {
    Terms(alternatives.into_iter().flat_map(|alternative| alternative.into().0).collect())
}

pub fn none(values: impl IntoIterator<Item = Value>) -> Terms {
    all(values.into_iter().map(Not::not))
}

impl From<Value> for Terms {
    fn from(value: Value) -> Self {
        all([value])
    }
}

impl Not for Value {
    type Output = Self;

    fn not(self) -> Self {
        Self { is_negated: !self.is_negated, ..self }
    }
}

impl BitAnd<Value> for Terms {
    type Output = Self;

    fn bitand(mut self, value: Value) -> Self {
        for term in &mut self.0 {
            term.push(value);
        }
        self
    }
}

impl BitAnd for Terms {
    type Output = Self;

    fn bitand(mut self, Self(others): Self) -> Self {
        if let [only] = &others[..] {
            for term in &mut self.0 {
                term.extend(only);
            }
            return self;
        }
        let pairs = self.0.iter().flat_map(|term| others.iter().map(move |other| [term, other]));
        Self(pairs.map(|[term, other]| [&term[..], other].concat()).collect())
    }
}

impl<T: Into<Self>> BitOr<T> for Terms {
    type Output = Self;

    fn bitor(mut self, other: T) -> Self {
        self.0.extend(other.into().0);
        self
    }
}

impl BitAnd for Value {
    type Output = Terms;

    fn bitand(self, other: Self) -> Terms {
        all([self, other])
    }
}

impl BitAnd<Terms> for Value {
    type Output = Terms;

    fn bitand(self, mut terms: Terms) -> Terms {
        for term in &mut terms.0 {
            term.insert(0, self);
        }
        terms
    }
}

impl<T: Into<Terms>> BitOr<T> for Value {
    type Output = Terms;

    fn bitor(self, other: T) -> Terms {
        Terms::from(self) | other
    }
}

pub struct Equations {
    variables: Vec<(Variable, usize)>,
    /// Until [`finish`](Self::finish), each literal's variable is a place in `mentions`.
    literals: Vec<Literal>,
    places: HashMap<Label, u32>,
    mentions: Vec<Mention>,
    max_bytes: usize,
}

/// A label that has been read or defined.
#[derive(Default)]
struct Mention {
    /// Its variable's number, once it is defined.
    number: Option<u32>,
    /// For each of the four ways to read it, the number of literals up to the last such reading.
    read_until: [[u32; 2]; 2],
}

impl Equations {
    /// Once the equations would take more than `max_bytes` of an image, no more are kept.
    pub fn new(max_bytes: usize) -> Self {
        let (variables, literals, places, mentions) = Default::default();
        // This keeps every count within 32 bits.
        let max_bytes = max_bytes.min(u32::MAX as usize);
        let mut equations = Self { variables, literals, places, mentions, max_bytes };
        equations.define(Value::new(Role::Never, 0), Kind::Gate, Terms(Vec::new()));
        equations
    }

    pub fn is_too_large(&self) -> bool {
        self.variables.len() * Variable::BYTES + self.literals.len() * Literal::BYTES
            > self.max_bytes
    }

    pub fn input(&mut self, name: Value) -> Value {
        self.define(name, Kind::Input, Terms(Vec::new()))
    }

    pub fn order(&mut self, name: Value) -> Value {
        self.define(name, Kind::Order, Terms(Vec::new()))
    }

    pub fn gate(&mut self, name: Value, terms: impl Into<Terms>) -> Value {
        self.define(name, Kind::Gate, terms.into())
    }

    /// Every latch is off at a cold start, when no train relies on anything.
    pub fn latch(&mut self, name: Value, restart: Restart, terms: impl Into<Terms>) -> Value {
        self.define(name, Kind::Latch { is_on_when_cold: false, restart }, terms.into())
    }

    pub fn timer(&mut self, name: Value, delay_ms: u32, terms: impl Into<Terms>) -> Value {
        self.define(name, Kind::Timer { delay_ms }, terms.into())
    }

    fn define(&mut self, name: Value, kind: Kind, Terms(terms): Terms) -> Value {
        if self.is_too_large() {
            return name;
        }
        // An image cannot hold a term with no literal.
        let always = [!Value::new(Role::Never, 0)];
        for term in &terms {
            self.push_term(if term.is_empty() { &always } else { term });
        }
        let place = self.place_of(name.label);
        let earlier = self.mentions[place].number.replace(self.variables.len() as u32);
        assert!(earlier.is_none(), "{:?} is defined twice", name.label);
        self.variables.push((Variable { label: name.label, kind }, self.literals.len()));
        name
    }

    /// A value that comes again within the term is left out.
    fn push_term(&mut self, term: &[Value]) {
        let first = self.literals.len();
        for &Value { label, is_negated, is_previous } in term {
            let variable = self.place_of(label);
            let readings = &mut self.mentions[variable].read_until;
            let read_until = &mut readings[usize::from(is_negated)][usize::from(is_previous)];
            if *read_until as usize <= first {
                self.literals.push(Literal { variable, is_negated, is_previous, ends_term: false });
                *read_until = self.literals.len() as u32;
            }
        }
        if let Some(last) = self.literals.last_mut() {
            last.ends_term = true;
        }
    }

    fn place_of(&mut self, label: Label) -> usize {
        let place = self.places.entry(label).or_insert_with(|| {
            self.mentions.push(Mention::default());
            self.mentions.len() as u32 - 1
        });
        *place as usize
    }

    /// The equations must not be [too large](Self::is_too_large).
    pub fn finish(mut self) -> (Vec<(Variable, usize)>, Vec<Literal>) {
        for literal in &mut self.literals {
            let Some(number) = self.mentions[literal.variable].number else {
                let label = self.places.iter().find(|(_, at)| **at as usize == literal.variable);
                panic!("{label:?} is read but never defined");
            };
            literal.variable = number as usize;
        }
        (self.variables, self.literals)
    }
}
