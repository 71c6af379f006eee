//! What a field's rules mean to a browser. A browser must never refuse what the rules accept.

use std::cell::RefCell;
use std::fmt::Display;

use super::context::Subject;
use super::rule::Action;
use super::{Rule, Trial};
use crate::model::{Bindable, Constraint, Field, Flags};
use crate::path::{Cursor, Step};

/// Collects the attributes that the rules on one input ask for.
#[derive(Debug, Default)]
pub struct Html(RefCell<Vec<(&'static str, String)>>);

impl Html {
    /// Asks for an attribute. If two rules ask for the same one, the first has it.
    pub fn set(&self, attribute: &'static str, value: impl Display) {
        if self.get(attribute).is_none() {
            self.0.borrow_mut().push((attribute, value.to_string()));
        }
    }

    fn get(&self, attribute: &str) -> Option<String> {
        self.0.borrow().iter().find(|(known, _)| *known == attribute).map(|(_, text)| text.clone())
    }

    /// Whether a browser would apply the attribute to the same value as the rule does.
    fn is_faithful(&self, attribute: &str, at: &Cursor<'_>) -> bool {
        let flags = at.opened().flags;
        match attribute {
            // A blank is `None`, is dropped from a list, or leaves a stored secret as it is.
            "required" => {
                matches!(at.step, Step::Field(_)) && !at.shape.is_optional() && !at.is_secret()
            }
            "accept" => true,
            _ if flags.has(Flags::CONVERTS) => false,
            "pattern" => !flags.has(Flags::TRIM),
            // A browser counts steps from `min`, or else from the value that the input was given.
            "step" => {
                let number = |attribute| self.get(attribute)?.parse::<i128>().ok();
                number("min").zip(number("step")).and_then(|(min, step)| min.checked_rem(step))
                    == Some(0)
            }
            _ => true,
        }
    }
}

impl Field {
    /// The constraints of the rules that always apply, or whose group `is_on`.
    #[doc(hidden)]
    pub fn constraints(&'static self, is_on: &dyn Fn(&str) -> bool) -> Vec<Constraint> {
        let mut constraints = Vec::new();
        let above = Cursor::root(<(bool,)>::SHAPE);
        describe(&[self.rules], &above.field(self), 0, is_on, &mut constraints);
        constraints
    }
}

/// A newtype may hold a list of itself, and no input stands for lists nested deeper than this.
const MAX_DEPTH: usize = 8;

fn describe(
    declared: &[&'static [Rule]],
    at: &Cursor<'_>,
    depth: usize,
    is_on: &dyn Fn(&str) -> bool,
    constraints: &mut Vec<Constraint>,
) {
    let (html, mut for_elements) = (Html::default(), Vec::new());
    let subject = Subject { at, shape: at.shape, value: None, owner: None };
    let trial = Trial::describing(&subject, &html);
    for rule in declared.iter().copied().chain(at.shape.newtype_rules()).flatten() {
        // A condition may change while the form is being filled in.
        if rule.options.is_some_and(|given| given.when.is_some() || !given.admit(is_on, &trial)) {
            continue;
        }
        match rule.action {
            Action::Test(test) => _ = test(&trial),
            Action::Each(_, rules) => for_elements.push(rules),
            Action::Keys(..) => {}
        }
    }
    let asked = html.0.borrow();
    let faithful = asked.iter().filter(|(attribute, _)| html.is_faithful(attribute, at));
    constraints.extend(faithful.cloned().map(|(attribute, value)| Constraint {
        depth,
        attribute,
        value,
    }));

    // Where one text is split into the list, no input holds a single element.
    let at = at.opened();
    let is_split = at.owner.is_some_and(|field| field.split.is_some());
    if let Some(element) = at.shape.innermost().element().filter(|_| depth < MAX_DEPTH && !is_split)
    {
        describe(
            &for_elements,
            &at.element(Step::Index(0), element),
            depth + 1,
            is_on,
            constraints,
        );
    }
}
