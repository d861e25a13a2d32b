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

impl<T: Into<Self>> BitAnd<T> for Terms {
    type Output = Self;

    fn bitand(mut self, other: T) -> Self {
        let Self(others) = other.into();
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

impl<T: Into<Terms>> BitAnd<T> for Value {
    type Output = Terms;

    fn bitand(self, other: T) -> Terms {
        Terms::from(self) & other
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
    /// Until [`finish`](Self::finish), each literal's variable is a place in `numbers`.
    literals: Vec<Literal>,
    places: HashMap<Label, usize>,
    /// For each label that has been mentioned: its variable's number, once it is defined.
    numbers: Vec<Option<usize>>,
}

impl Equations {
    pub fn new() -> Self {
        let (variables, literals, places, numbers) = Default::default();
        let mut equations = Self { variables, literals, places, numbers };
        equations.define(Value::new(Role::Never, 0), Kind::Gate, Terms(Vec::new()));
        equations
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
        for mut term in terms {
            // An image cannot hold a term with no literal.
            if term.is_empty() {
                term.push(!Value::new(Role::Never, 0));
            }
            let mut seen = std::collections::BTreeSet::new();
            term.retain(|&value| seen.insert(value));
            for (at, &Value { label, is_negated, is_previous }) in term.iter().enumerate() {
                let (variable, ends_term) = (self.place_of(label), at + 1 == term.len());
                self.literals.push(Literal { variable, is_negated, is_previous, ends_term });
            }
        }
        let place = self.place_of(name.label);
        let earlier = self.numbers[place].replace(self.variables.len());
        assert!(earlier.is_none(), "{:?} is defined twice", name.label);
        self.variables.push((Variable { label: name.label, kind }, self.literals.len()));
        name
    }

    fn place_of(&mut self, label: Label) -> usize {
        *self.places.entry(label).or_insert_with(|| {
            self.numbers.push(None);
            self.numbers.len() - 1
        })
    }

    pub fn finish(mut self) -> (Vec<(Variable, usize)>, Vec<Literal>) {
        let undefined = self.places.iter().find(|&(_, &place)| self.numbers[place].is_none());
        assert!(undefined.is_none(), "{undefined:?} is read but never defined");
        for literal in &mut self.literals {
            literal.variable = self.numbers[literal.variable].unwrap_or_default();
        }
        (self.variables, self.literals)
    }
}
