//! Each rule's own arguments.

use std::cmp::Ordering;

use proc_macro2::{Ident, Span};
use quote::ToTokens;
use syn::{Error, Expr, ExprLit, Lit};

use super::model::Field;
use super::number::Number;
use super::rule_model::{Bound, Custom, Names, Operand, OperandKind, Pattern, Sizes, Test};
use super::siblings::{Siblings, needs_context};
use crate::parse::{RuleSyntax, is_constant, string, ungrouped};

/// Every rule, with what it takes besides the common options.
const RULES: &[(&str, &[&str])] = &[
    ("accepted", &[]),
    ("alphanumeric", &[]),
    ("ascii", &[]),
    ("contains", &[]),
    ("content_type", &[]),
    ("credit_card", &[]),
    ("custom", &["context"]),
    ("custom_async", &["context"]),
    ("each", &[]),
    ("email", &[]),
    ("equals", &[]),
    ("extension", &[]),
    ("file_size", &["min", "max"]),
    ("future", &["or_present"]),
    ("ip", &["v4", "v6"]),
    ("keys", &[]),
    ("length", &["min", "max", "equal", "chars", "bytes", "graphemes", "utf16"]),
    ("multiple_of", &[]),
    ("not_blank", &[]),
    ("one_of", &[]),
    ("past", &["or_present"]),
    ("pattern", &[]),
    ("prefix", &[]),
    ("range", &["min", "max", "exclusive_min", "exclusive_max"]),
    ("required", &[]),
    ("suffix", &[]),
    ("unique", &[]),
    ("url", &["schemes"]),
];

pub(super) fn read(
    rule: &mut RuleSyntax,
    field: &Field<'_>,
    siblings: Siblings<'_>,
) -> syn::Result<Test> {
    let written = rule.name.to_string();
    let Some((name, own)) = RULES.iter().find(|(name, _)| *name == written) else {
        return Err(rule.error(unknown(&written)));
    };
    let mut reader = Reader { rule, siblings, own };
    let test = match *name {
        "length" => reader.length()?,
        "file_size" => Test::FileSize(reader.sizes()?),
        "range" => reader.range()?,
        "multiple_of" => Test::MultipleOf(reader.step()?),
        "one_of" => reader.one_of()?,
        "equals" => Test::Equals(reader.other_field(field)?),
        "pattern" => Test::Pattern(reader.pattern()?),
        "custom" => Test::Custom(custom(reader.rule)?),
        "contains" | "prefix" | "suffix" => {
            Test::Substring(operand(reader.rule.only("a text")?, siblings))
        }
        "extension" => Test::Extension(
            reader.names("extensions, as in `extension(\"png\", \"jpg\")`", is_extension)?,
        ),
        "content_type" => Test::ContentType(
            reader.names("types, as in `content_type(\"image/*\")`", is_media_type)?,
        ),
        "url" => Test::Url(Names::Listed(reader.rule.list("schemes")?)),
        "ip" => Test::Ip(reader.variant(&[("v4", "V4"), ("v6", "V6")])),
        "past" | "future" => {
            Test::Time { or_present: reader.rule.word(&[("or_present", ())]).is_some() }
        }
        "required" => Test::Required,
        _ => Test::Plain,
    };
    rule.finish(own)?;
    Ok(test)
}

pub(super) fn custom(rule: &mut RuleSyntax) -> syn::Result<Custom> {
    Ok(Custom { function: rule.only("a function")?, context: rule.context.take() })
}

/// Says what to write, above all to those who know other crates' names.
fn unknown(name: &str) -> String {
    let instead = match name {
        "dive" | "nested" => "the rules of a nested type run with no attribute",
        "skip" => "a field with no rules needs no attribute",
        "inner" => "use `each(...)`",
        "regex" => "use `pattern(\"...\")`",
        "matches" | "must_match" => "use `equals(other_field)`",
        "ipv4" | "ipv6" => "use `ip(v4)` or `ip(v6)`",
        "min" | "max" => "use `range(min = ..., max = ...)` or `length(...)`",
        "code" | "message" | "when" | "groups" => {
            "options go inside a rule's parentheses, as in `email(message = \"...\")`"
        }
        _ => {
            let names: Vec<_> = RULES.iter().map(|(name, _)| *name).collect();
            &format!("the rules are `{}`", names.join("`, `"))
        }
    };
    format!("unknown rule `{name}`; {instead}")
}

struct Reader<'a> {
    rule: &'a mut RuleSyntax,
    siblings: Siblings<'a>,
    /// What the rule takes besides the common options.
    own: &'static [&'static str],
}

impl Reader<'_> {
    /// Takes one of the bare `words`, and gives the variant of the runtime that it stands for.
    fn variant(&mut self, words: &[(&str, &str)]) -> Option<Ident> {
        self.rule.word(words).map(|name| Ident::new(name, Span::call_site()))
    }

    fn named(&mut self, key: &str) -> Option<Operand> {
        self.rule.named(key).map(|expr| operand(expr, self.siblings))
    }

    fn length(&mut self) -> syn::Result<Test> {
        let unit = self.variant(&[
            ("chars", "Chars"),
            ("bytes", "Bytes"),
            ("graphemes", "Graphemes"),
            ("utf16", "Utf16"),
        ]);
        let Some(equal) = self.named("equal") else { return Ok(Test::Length(self.sizes()?, unit)) };
        if let Some(other) = self.rule.named("min").or_else(|| self.rule.named("max")) {
            return Err(Error::new_spanned(other, "`equal` leaves no room for `min` or `max`"));
        }
        let sizes = Sizes { min: Some(equal.clone()), max: Some(equal), needs_assertion: false };
        Ok(Test::Length(sizes, unit))
    }

    fn sizes(&mut self) -> syn::Result<Sizes> {
        let (min, max) = (self.named("min"), self.named("max"));
        self.needs_bound(min.is_some() || max.is_some())?;
        let mut needs_assertion = false;
        if let (Some(Operand { expr: min, .. }), Some(Operand { expr: max, .. })) = (&min, &max) {
            in_order(min, max, false)?;
            let are_literals = Number::any(min).and(Number::any(max)).is_some();
            needs_assertion = is_constant(min) && is_constant(max) && !are_literals;
        }
        Ok(Sizes { min, max, needs_assertion })
    }

    fn needs_bound(&self, has_bound: bool) -> syn::Result<()> {
        // A misspelled option is the likelier mistake.
        self.rule.finish(self.own)?;
        let message = format!("`{0}` needs a bound, as in `{0}(min = 1, max = 9)`", self.rule.name);
        if has_bound { Ok(()) } else { Err(self.rule.error(message)) }
    }

    fn range(&mut self) -> syn::Result<Test> {
        let (min, max) = (self.bound("min")?, self.bound("max")?);
        self.needs_bound(min.is_some() || max.is_some())?;
        if let (Some(min), Some(max)) = (&min, &max) {
            in_order(&min.operand.expr, &max.operand.expr, min.is_exclusive || max.is_exclusive)?;
        }
        Ok(Test::Range { min, max })
    }

    fn bound(&mut self, side: &str) -> syn::Result<Option<Bound>> {
        match (self.named(side), self.named(&format!("exclusive_{side}"))) {
            (Some(_), Some(second)) => Err(Error::new_spanned(
                second.expr,
                format!("give `{side}` or `exclusive_{side}`, not both"),
            )),
            (Some(operand), None) => Ok(Some(Bound { operand, is_exclusive: false })),
            (None, other) => Ok(other.map(|operand| Bound { operand, is_exclusive: true })),
        }
    }

    fn step(&mut self) -> syn::Result<Operand> {
        let step = self.rule.only("a number")?;
        if Number::any(&step).is_some_and(|step| step <= Number::ZERO) {
            return Err(Error::new_spanned(step, "the step must be greater than zero"));
        }
        Ok(operand(step, self.siblings))
    }

    fn one_of(&mut self) -> syn::Result<Test> {
        let mut choices = self.rule.all("values, as in `one_of(\"a\", \"b\")`")?;
        match ungrouped(&choices[0]) {
            Expr::Array(list) if choices.len() == 1 => {
                choices = list.elems.iter().cloned().collect();
            }
            list if self.rule.is_assigned => {
                return Ok(Test::OneOfList(operand(list.clone(), self.siblings)));
            }
            _ => {}
        }
        if choices.is_empty() {
            return Err(self.rule.error("`one_of` needs at least one value"));
        }
        Ok(Test::OneOf(choices.into_iter().map(|choice| operand(choice, self.siblings)).collect()))
    }

    fn other_field(&mut self, field: &Field<'_>) -> syn::Result<usize> {
        let other = self.rule.only("the name of another field")?;
        let found = self.siblings.named_by(&other).or_else(|| self.siblings.accessed_by(&other));
        found.filter(|index| self.siblings.get(*index).member != field.member).ok_or_else(|| {
            let message = "`equals` takes the Rust name of another field that is not skipped";
            Error::new_spanned(other, message)
        })
    }

    fn pattern(&mut self) -> syn::Result<Pattern> {
        let pattern = self.rule.only("a regular expression in a string")?;
        let Some(pattern) = string(&pattern) else {
            let message = "`pattern` takes a string literal, so that the build can check it; \
                           for any other regular expression, use `custom`";
            return Err(Error::new_spanned(pattern, message));
        };
        #[cfg(feature = "pattern")]
        return super::pattern::read(pattern);
        #[cfg(not(feature = "pattern"))]
        Err(Error::new(pattern.span(), "turn on the feature `pattern` of `binder-validate`"))
    }

    fn names(&mut self, what: &str, is_valid: fn(&str) -> bool) -> syn::Result<Names> {
        let names = self.rule.all(what)?;
        for name in names.iter().filter_map(string) {
            if !is_valid(&name.value()) || name.value().contains([',', ';', ' ']) {
                return Err(Error::new(name.span(), format!("`{}` takes {what}", self.rule.name)));
            }
        }
        Ok(match &names[..] {
            [list] if self.rule.is_assigned && string(list).is_none() => {
                Names::List(Box::new(list.clone()))
            }
            _ => Names::Listed(names),
        })
    }
}

fn operand(expr: Expr, siblings: Siblings<'_>) -> Operand {
    let kind = if let Some(number) = Number::untyped(&expr) {
        OperandKind::Number(number)
    } else if string(&expr).is_some() {
        OperandKind::Text
    } else if let Some(index) = siblings.accessed_by(&expr) {
        OperandKind::Field(index)
    } else if needs_context(expr.to_token_stream()) {
        OperandKind::Computed
    } else {
        OperandKind::Value
    };
    Operand { expr, kind }
}

fn is_extension(text: &str) -> bool {
    !text.trim_start_matches('.').is_empty() && !text.contains(['*', '/'])
}

fn is_media_type(text: &str) -> bool {
    text.split_once('/')
        .is_some_and(|(kind, subtype)| !matches!(kind, "" | "*") && !subtype.is_empty())
}

pub(crate) const MIN_ABOVE_MAX: &str = "`min` is above `max`, so no value could pass";

/// Refuses two literals that leave no value between them.
fn in_order(min: &Expr, max: &Expr, is_exclusive: bool) -> syn::Result<()> {
    let order = match (ungrouped(min), ungrouped(max)) {
        (
            Expr::Lit(ExprLit { lit: Lit::Char(a), .. }),
            Expr::Lit(ExprLit { lit: Lit::Char(b), .. }),
        ) => Some(a.value().cmp(&b.value())),
        _ => match string(min).zip(string(max)) {
            Some((a, b)) => Some(a.value().cmp(&b.value())),
            None => Number::any(min).zip(Number::any(max)).and_then(|(a, b)| a.partial_cmp(&b)),
        },
    };
    match order {
        Some(Ordering::Greater) => Err(Error::new_spanned(min, MIN_ABOVE_MAX)),
        Some(Ordering::Equal) if is_exclusive => Err(Error::new_spanned(
            min,
            "the bounds are equal and one is exclusive, so no value could pass",
        )),
        _ => Ok(()),
    }
}
