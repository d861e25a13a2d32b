//! The form in which the engineer overrides a cell of a route's row.

use pointwork_layout::{Cell, Override, RouteKey, Seconds, typed};

/// A cell that takes a figure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Figure {
    Speed,
    OverlapLength,
    OverlapDelay,
    DangerPoint,
    HoldTime,
}

/// What the engineer has chosen to override.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Chosen {
    #[default]
    Nothing,
    Figure(Figure),
    Whole(Cell),
}

impl Figure {
    pub const fn unit(self) -> &'static str {
        match self {
            Self::Speed => "km/h",
            Self::OverlapLength | Self::DangerPoint => "m",
            Self::OverlapDelay | Self::HoldTime => "s",
        }
    }

    const fn words(self) -> &'static str {
        match self {
            Self::Speed => "a lower speed",
            Self::OverlapLength => "another overlap length",
            Self::OverlapDelay => "another time until the overlap is freed",
            Self::DangerPoint => "a nearer danger point",
            Self::HoldTime => "another time for which it is held",
        }
    }

    fn cell(self, text: &str) -> Result<Cell, String> {
        let seconds = || {
            let seconds = typed::quantity(text, &[("s", 1.0), ("min", 60.0)])?;
            Seconds::new(seconds)
                .filter(|&time| time >= Seconds::ZERO)
                .ok_or_else(|| "Enter a time of 0 s or more.".to_owned())
        };
        Ok(match self {
            Self::Speed => Cell::Speed(typed::speed(text)?),
            Self::OverlapLength => Cell::OverlapLength(typed::length(text)?),
            Self::DangerPoint => Cell::DangerPoint(typed::length(text)?),
            Self::OverlapDelay => Cell::OverlapDelay(seconds()?),
            Self::HoldTime => Cell::HoldTime(seconds()?),
        })
    }
}

/// What the form's list offers: a prompt, the figures, and then `possible`.
pub fn choices(has_overlap: bool, possible: &[(Cell, String)]) -> Vec<(Chosen, String)> {
    let of_overlap = [Figure::OverlapLength, Figure::OverlapDelay, Figure::DangerPoint]
        .into_iter()
        .filter(|_| has_overlap);
    let figures = [Figure::Speed, Figure::HoldTime].into_iter().chain(of_overlap);
    let figures = figures.map(|figure| (Chosen::Figure(figure), figure.words().into()));
    let others = possible.iter().map(|(cell, words)| (Chosen::Whole(cell.clone()), words.clone()));
    let prompt = (Chosen::Nothing, "Choose what to change…".into());
    [prompt].into_iter().chain(figures).chain(others).collect()
}

/// The override that the form holds, or what it still lacks.
pub fn finish(
    route: &RouteKey,
    chosen: &Chosen,
    figure: &str,
    reason: &str,
) -> Result<Override, String> {
    let cell = match chosen {
        Chosen::Nothing => return Err("Choose what to override.".into()),
        Chosen::Figure(kind) => kind.cell(figure)?,
        Chosen::Whole(cell) => cell.clone(),
    };
    match reason.trim() {
        "" => Err("Give a reason. It is printed in the table.".into()),
        reason => Ok(Override::new(route.clone(), cell, reason)),
    }
}

#[cfg(test)]
mod tests {
    use pointwork_layout::Project;

    use super::*;
    use crate::worker::{Request, Worker};

    #[test]
    fn further_overrides_are_sought_only_while_their_form_is_open() {
        let project =
            Project::from_json(include_str!("../../../examples/passing-loop.json")).unwrap();
        let route = pointwork_compiler::compile(&project).routes[0].key();
        let offered = [false, true].map(|is_overriding| {
            let (open, route) = (Some(project.clone().into()), Some(route.clone()));
            let answer = Worker::default().answer(Request {
                open,
                route,
                is_overriding,
                ..Request::default()
            });
            !answer.route.unwrap().possible_overrides.is_empty()
        });
        assert_eq!(offered, [false, true]);
    }

    #[test]
    fn an_override_needs_its_figure_and_a_reason() {
        let route = RouteKey { start: "A".into(), end: "B".into(), positions: String::new() };
        let hold =
            |figure, reason| finish(&route, &Chosen::Figure(Figure::HoldTime), figure, reason);
        let expected = Override::new(route.clone(), Cell::HoldTime(Seconds::whole(180)), "Steep");
        assert_eq!(hold("3 min", " Steep "), Ok(expected));
        assert_eq!(hold("-1", "Steep"), Err("Enter a time of 0 s or more.".into()));
        assert_eq!(hold("90", " "), Err("Give a reason. It is printed in the table.".into()));
    }
}
