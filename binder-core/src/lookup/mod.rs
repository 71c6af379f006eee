//! Following a path that a program gives, in any spelling, through a shape and perhaps a value.

mod renumbering;
mod route;
mod trail;

use std::any::Any;

pub(crate) use renumbering::{Indexes, Renumbering};
pub(crate) use route::Route;
pub(crate) use trail::{Hop, Trail};

use crate::convert::Conversion;
use crate::path::{Mark, Segment, Segments};
use crate::shape::{Bindable, Layout, ListStyle, Record, Shape, same_name};

/// The rules by which a path is followed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Finder<'a> {
    pub(crate) conversion: Conversion<'a>,
    pub(crate) indexes: Indexes<'a>,
}

/// No path is longer than the deepest that a binder can be set to accept.
pub(crate) const DEEPEST: usize = 128;

impl<'a> Finder<'a> {
    pub(crate) fn new(conversion: Conversion<'a>) -> Self {
        Self { conversion, indexes: Indexes::Plain }
    }

    pub(crate) fn with_indexes(self, indexes: Indexes<'a>) -> Self {
        Self { indexes, ..self }
    }

    /// Where `path` leads from `start`. The empty path leads nowhere else.
    pub(crate) fn find<'v>(&self, start: Route<'v>, path: &str) -> Option<Route<'v>> {
        let mut routes = self.find_all(start, path);
        let with_value = routes.iter().position(|route| route.value.is_some());
        (!routes.is_empty()).then(|| routes.swap_remove(with_value.unwrap_or(0)))
    }

    /// Everywhere `path` leads: the variants of a tagged enum may share a name.
    pub(crate) fn find_all<'v>(&self, start: Route<'v>, path: &str) -> Vec<Route<'v>> {
        let mut routes = vec![start];
        let segments = if path.is_empty() { Segments::none() } else { Segments::new(path) };
        for (depth, segment) in segments.enumerate() {
            match segment {
                Ok(segment) if depth < DEEPEST => routes = self.advance(routes, segment),
                _ => return Vec::new(),
            }
        }
        routes
    }

    /// Takes each route one segment further. `*` stands for any index or key.
    pub(crate) fn advance<'v>(
        &self,
        routes: Vec<Route<'v>>,
        segment: Segment<'_>,
    ) -> Vec<Route<'v>> {
        let mut next = Vec::new();
        for route in routes {
            self.step(route, segment, &mut next);
        }
        // Without this, recursive enums would double the routes at every step.
        let mut distinct = Vec::<Route<'v>>::new();
        for route in next {
            match distinct.iter_mut().find(|known| known.is_like(&route)) {
                Some(known) if route.value.is_some() => *known = route,
                Some(_) => {}
                None => distinct.push(route),
            }
        }
        distinct
    }

    fn step<'v>(&self, route: Route<'v>, segment: Segment<'_>, next: &mut Vec<Route<'v>>) {
        let core = route.shape().core();
        let value = route.value.and_then(|value| route.shape().open(value));
        let is_star = segment.text == "*" && segment.mark != Mark::Quoted;
        match &core.layout {
            Layout::Tagged(_, tag) if same_name(tag, segment.text, self.conversion.ignore_case) => {
                // The enum itself stands in as the value, since a tag is not stored.
                next.push(route.then(Hop::Tag(tag, core), String::SHAPE, value));
            }
            Layout::Struct(record) | Layout::Tuple(record) | Layout::Tagged(record, _) => {
                self.step_into_variants(&route, record, value, segment, next);
            }
            Layout::List(list) if is_star => next.push(route.then(Hop::Any, list.element, None)),
            Layout::Map(map) if is_star => next.push(route.then(Hop::Any, map.value, None)),
            Layout::List(list) => {
                let Ok(index) = segment.index() else { return };
                if matches!(list.style, ListStyle::Array { len } if index >= len as u64) {
                    return;
                }
                let (shown, position) = self.indexes.translate(|| route.path(), index);
                let element = value
                    .zip(position)
                    .and_then(|(value, position)| (list.view)(value).element(position));
                next.push(route.then(Hop::Index(shown), list.element, element));
            }
            Layout::Map(map) if !segment.is_append() => {
                let Ok(key) = self.conversion.canonical_key(map.key, segment.text) else { return };
                let entry = map.key.with_slot(|slot| {
                    self.conversion.parse_key(map.key, segment.text, slot).ok()?;
                    (map.view)(value?).value(slot.value()?)
                });
                next.push(route.then(Hop::Key(key.into_owned()), map.value, entry));
            }
            _ => {}
        }
    }

    fn step_into_variants<'v>(
        &self,
        route: &Route<'v>,
        record: &Record,
        value: Option<&'v dyn Any>,
        segment: Segment<'_>,
        next: &mut Vec<Route<'v>>,
    ) {
        for (number, variant) in record.variants.iter().enumerate() {
            let Some(index) = variant.find(segment.text, self.conversion.ignore_case) else {
                continue;
            };
            let field = &variant.fields()[index];
            let current = value.filter(|value| (record.variant)(*value) == number);
            let part = current.and_then(|value| (record.field)(value, index));
            let onward = route.clone().then(Hop::Field(field), field.shape(), part);
            if field.is_flattened() { self.step(onward, segment, next) } else { next.push(onward) }
        }
    }

    /// The text of the value that a route found. A secret has none.
    pub(crate) fn text(&self, route: &Route<'_>) -> Option<String> {
        let value = route.value?;
        route.with_place(|at| match route.last() {
            _ if at.is_secret() || at.shape.has_secret_part() => None,
            Some(Hop::Tag(_, shape)) => Some(variant_name(shape, value)?.to_owned()),
            _ => self.conversion.print(route.shape(), at, value),
        })
    }
}

fn variant_name(shape: &Shape, value: &dyn Any) -> Option<&'static str> {
    let record = shape.as_record()?;
    Some(record.variants[(record.variant)(value)].name())
}
