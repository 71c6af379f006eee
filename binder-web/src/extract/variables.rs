//! A route's variables, as the values for a target.

use std::borrow::Cow;

use binder_core::{Field, Kind, Shape, Value, Values};

use crate::read::Fault;
use crate::setup::without_options;

pub(crate) struct Variables<'a> {
    /// Each name and text, outermost first.
    pub(crate) all: Vec<(&'a str, &'a str)>,
    /// Undoes the escapes that the router has left.
    pub(crate) decode: fn(&str) -> Cow<'_, str>,
    /// Whether the framework lets a tuple leave out the last ones.
    pub(crate) allows_surplus: bool,
}

impl<'a> Variables<'a> {
    /// `None` if there are none.
    pub(crate) fn by_name(&self) -> Option<Values> {
        let named = self.innermost().map(|(name, text)| (name, (self.decode)(text)));
        (!self.all.is_empty()).then(|| named.collect())
    }

    pub(super) fn for_target(&self, target: &'static Shape) -> Result<Values, Fault> {
        let target = without_options(target);
        let texts = self.all.iter().map(|(_, text)| *text);
        let whole = match (target.kind(), target.element()) {
            (Kind::Tuple, _) => {
                self.expect(target.fields().len(), self.allows_surplus)?;
                let parts = target.fields().iter().zip(texts);
                list(parts.map(|(field, text)| self.value(Some(field.shape()), text)))
            }
            (Kind::Array(length), element) => {
                self.expect(length, self.allows_surplus)?;
                list(texts.take(length).map(|text| self.value(element, text)))
            }
            (Kind::List | Kind::Set, Some(element)) if element.kind() == Kind::Tuple => {
                let pairs = self.all.iter().map(|&(name, text)| (name, (self.decode)(text)));
                return Ok(Values::from_iter(pairs).into_flat(target, usize::MAX));
            }
            (Kind::List | Kind::Set, element) => list(texts.map(|text| self.value(element, text))),
            (kind, element)
                if matches!(kind, Kind::Struct | Kind::Map) || target.tag().is_some() =>
            {
                let named = self.innermost().map(|(name, text)| {
                    let field = target.fields().iter().find(|field| field.name() == name);
                    (name, self.value(field.map(Field::shape).or(element), text))
                });
                return Ok(Values::from_iter(named).into_flat(target, usize::MAX));
            }
            _ => {
                self.expect(1, false)?;
                self.value(None, self.all[0].1)
            }
        };
        Ok(Values::from_whole(whole))
    }

    /// Of two with one name the inner wins, as in `/users/{id}/posts/{id}`.
    fn innermost(&self) -> impl Iterator<Item = (&'a str, &'a str)> {
        let kept = self.all.iter().enumerate().filter(|(position, (name, _))| {
            self.all[position + 1..].iter().all(|(later, _)| later != name)
        });
        kept.map(|(_, variable)| *variable)
    }

    fn expect(&self, expected: usize, allows_surplus: bool) -> Result<(), Fault> {
        let count = self.all.len();
        match count == expected || (allows_surplus && count > expected) {
            true => Ok(()),
            false => Err(Fault::Variables { count, expected }),
        }
    }

    /// A list takes the segments of a variable that has several, as in actix-web.
    fn value(&self, shape: Option<&'static Shape>, text: &str) -> Value {
        match shape.map(|shape| without_options(shape).kind()) {
            Some(Kind::List | Kind::Set | Kind::Array(_) | Kind::Tuple) if text.contains('/') => {
                let segments = text.split('/').filter(|segment| !segment.is_empty());
                list(segments.map(|segment| (self.decode)(segment).into()))
            }
            _ => (self.decode)(text).into(),
        }
    }
}

fn list(elements: impl Iterator<Item = Value>) -> Value {
    Vec::from_iter(elements).into()
}
