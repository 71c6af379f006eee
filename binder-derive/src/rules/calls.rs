//! Each rule's own arguments, and the function of `binder-validate` that they go to.

use std::cmp::Ordering;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{Error, Expr, ExprLit, Lit};

use super::literal::{Number, is_constant};
use super::optional;
use super::scope::Scope;
use super::syntax::{Rule, string, ungrouped};
use crate::expand::pointing_at;
use crate::model::Field;

/// `function(trial, value, arguments)`.
pub(super) struct Call {
    pub(super) function: TokenStream,
    pub(super) layer: Layer,
    pub(super) arguments: TokenStream,
    /// What the compiler must find true of constants among the arguments.
    pub(super) proof: Option<TokenStream>,
}

/// Which layer of a field's type a rule gets. All of them look through `Option` and `Box`.
#[derive(Clone, Copy)]
pub(super) enum Layer {
    /// What is inside any newtypes.
    Innermost,
    /// The newtype itself.
    Declared,
    /// Whichever has the type of the rule's operand.
    OfOperand,
}

/// Every rule, with what it takes besides the common options.
const RULES: &[(&str, &[&str])] = &[
    ("accepted", &[]),
    ("alphanumeric", &[]),
    ("ascii", &[]),
    ("contains", &[]),
    ("content_type", &[]),
    ("credit_card", &[]),
    ("custom", &["context"]),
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
    ("suffix", &[]),
    ("unique", &[]),
    ("url", &["schemes"]),
];

pub(super) fn read(rule: &mut Rule, field: &Field<'_>, scope: &mut Scope<'_>) -> syn::Result<Call> {
    let written = rule.name.to_string();
    let Some((name, own)) = RULES.iter().find(|(name, _)| *name == written) else {
        return Err(rule.fault(unknown(&written)));
    };
    let mut reader =
        Reader { rule, scope, own, function: name, layer: Layer::Innermost, proof: None };
    let arguments = match *name {
        "length" => reader.length()?,
        "file_size" => reader.sizes()?,
        "range" => reader.range()?,
        "multiple_of" => reader.step()?,
        "one_of" => reader.one_of()?,
        "equals" => reader.equals(field)?,
        "pattern" => reader.pattern()?,
        "custom" => return reader.custom(),
        "contains" | "prefix" | "suffix" => {
            let part = reader.scope.resolve(&reader.rule.only("a text")?);
            quote!(&(#part))
        }
        "extension" => reader.texts("extensions, as in `extension(\"png\", \"jpg\")`")?,
        "content_type" => reader.texts("types, as in `content_type(\"image/*\")`")?,
        "url" => {
            let schemes = reader.rule.list("schemes")?;
            quote!(&[#(#schemes),*])
        }
        "ip" => {
            let version = reader.rule.word(&[("v4", "V4"), ("v6", "V6")]).unwrap_or("Any");
            variant("IpVersion", version)
        }
        "past" | "future" => edge(reader.rule.word(&[("or_present", ())]).is_none()),
        _ => TokenStream::new(),
    };
    reader.rule.finish(own)?;
    let function = Ident::new(reader.function, pointing_at(&reader.rule.name)).into_token_stream();
    Ok(Call { function, layer: reader.layer, arguments, proof: reader.proof })
}

/// Says what to write, above all to those who know other crates' names.
fn unknown(name: &str) -> String {
    let instead = match name {
        "required" => "use `#[bind(required)]`",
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

struct Reader<'r, 's> {
    rule: &'r mut Rule,
    scope: &'r mut Scope<'s>,
    own: &'static [&'static str],
    function: &'static str,
    layer: Layer,
    proof: Option<TokenStream>,
}

/// A bound of `range`, and whether it is exclusive.
type Bound = Option<(Expr, bool)>;

impl Reader<'_, '_> {
    fn length(&mut self) -> syn::Result<TokenStream> {
        const UNITS: [(&str, &str); 4] = [
            ("chars", "Chars"),
            ("bytes", "Bytes"),
            ("graphemes", "Graphemes"),
            ("utf16", "Utf16"),
        ];
        let unit = self.rule.word(&UNITS).map(|unit| variant("Unit", unit));
        if unit.is_some() {
            self.function = "length_in";
        }
        let limits = match self.rule.named("equal") {
            Some(equal) => {
                if let Some(other) = self.rule.named("min").or_else(|| self.rule.named("max")) {
                    return Err(Error::new_spanned(
                        other,
                        "`equal` leaves no room for `min` or `max`",
                    ));
                }
                let equal = optional(Some(self.scope.resolve(&equal)));
                quote!(#equal, #equal)
            }
            None => self.sizes()?,
        };
        Ok(quote!(__rules::Limits(#limits), #unit))
    }

    /// A `min` and a `max` that are unsigned, and can be compared in a constant.
    fn sizes(&mut self) -> syn::Result<TokenStream> {
        let (min, max) = (self.rule.named("min"), self.rule.named("max"));
        self.needs_bound(min.is_some() || max.is_some())?;
        if let (Some(min), Some(max)) = (&min, &max) {
            in_order(min, max, false)?;
            let are_literals = Number::any(min).and(Number::any(max)).is_some();
            self.proof = (is_constant(min) && is_constant(max) && !are_literals).then(
                || quote_spanned!(pointing_at(min)=> ::core::assert!(#min <= #max, #MIN_ABOVE_MAX)),
            );
        }
        let [min, max] =
            [min, max].map(|size| optional(size.map(|size| self.scope.resolve(&size))));
        Ok(quote!(#min, #max))
    }

    fn needs_bound(&self, has_bound: bool) -> syn::Result<()> {
        // A misspelled option is the likelier mistake.
        self.rule.finish(self.own)?;
        let message = format!("`{0}` needs a bound, as in `{0}(min = 1, max = 9)`", self.rule.name);
        if has_bound { Ok(()) } else { Err(self.rule.fault(message)) }
    }

    fn range(&mut self) -> syn::Result<TokenStream> {
        let (min, max) = (self.bound("min")?, self.bound("max")?);
        self.needs_bound(min.is_some() || max.is_some())?;
        if let (Some((min, min_is_out)), Some((max, max_is_out))) = (&min, &max) {
            in_order(min, max, *min_is_out || *max_is_out)?;
        }
        let [min, max] = [min, max].map(|bound| {
            let edge = edge(bound.as_ref().is_some_and(|(_, is_exclusive)| *is_exclusive));
            let operand = bound.map_or(quote!(__rules::Unbounded), |(at, _)| self.operand(&at));
            quote_spanned!(pointing_at(&self.rule.name)=> (#operand, #edge))
        });
        Ok(quote!(#min, #max))
    }

    fn bound(&mut self, side: &str) -> syn::Result<Bound> {
        match (self.rule.named(side), self.rule.named(&format!("exclusive_{side}"))) {
            (Some(_), Some(second)) => Err(Error::new_spanned(
                second,
                format!("give `{side}` or `exclusive_{side}`, not both"),
            )),
            (Some(bound), None) => Ok(Some((bound, false))),
            (None, exclusive) => Ok(exclusive.map(|bound| (bound, true))),
        }
    }

    fn operand(&mut self, bound: &Expr) -> TokenStream {
        if let Some(literal) = literal(bound) {
            return literal;
        }
        self.layer = Layer::OfOperand;
        let at = pointing_at(bound);
        let value = match self.scope.field_of_self(bound) {
            Some((index, _)) => self.peeled_sibling(index),
            None => {
                let bound = self.scope.resolve(bound);
                quote_spanned!(at=> __private::Some(&(#bound)))
            }
        };
        quote_spanned!(at=> __rules::Exact(#value))
    }

    fn peeled_sibling(&mut self, index: usize) -> TokenStream {
        let value = Layer::Declared.value(pointing_at(&self.rule.name));
        let sibling = self.scope.variable(index);
        quote!(__rules::Subject::of(#sibling) #value)
    }

    fn step(&mut self) -> syn::Result<TokenStream> {
        let step = self.rule.only("a number")?;
        if Number::any(&step).is_some_and(|step| step <= Number::ZERO) {
            return Err(Error::new_spanned(step, "the step must be greater than zero"));
        }
        let step = literal(&step).unwrap_or_else(|| self.scope.resolve(&step));
        Ok(quote!(&(#step)))
    }

    fn one_of(&mut self) -> syn::Result<TokenStream> {
        let mut choices = self.rule.all("values, as in `one_of(\"a\", \"b\")`")?;
        match ungrouped(&choices[0]) {
            Expr::Array(list) if choices.len() == 1 => {
                choices = list.elems.iter().cloned().collect();
            }
            list if self.rule.is_assigned => {
                self.layer = Layer::Declared;
                let list = self.scope.resolve(list);
                return Ok(quote!(&(#list)[..]));
            }
            _ => {}
        }
        if choices.is_empty() {
            return Err(self.rule.fault("`one_of` needs at least one value"));
        }
        let choices = match choices.iter().map(literal).collect::<Option<Vec<_>>>() {
            Some(literals) => {
                self.function = "one_of_literals";
                literals
            }
            None => {
                self.layer = Layer::Declared;
                choices.iter().map(|choice| self.scope.resolve(choice)).collect()
            }
        };
        Ok(quote!(&[#(#choices),*]))
    }

    fn equals(&mut self, field: &Field<'_>) -> syn::Result<TokenStream> {
        let other = self.rule.only("the name of another field")?;
        let found = self.scope.field_named_by(&other).or_else(|| self.scope.field_of_self(&other));
        let Some((index, _)) = found.filter(|(_, found)| found.member != field.member) else {
            let message = "`equals` takes the Rust name of another field that is not skipped";
            return Err(Error::new_spanned(other, message));
        };
        self.layer = Layer::Declared;
        let other = self.peeled_sibling(index);
        Ok(quote!(#other, #index))
    }

    fn pattern(&mut self) -> syn::Result<TokenStream> {
        let pattern = self.rule.only("a regular expression in a string")?;
        let Some(pattern) = string(&pattern) else {
            let message = "`pattern` takes a string literal, so that the build can check it; \
                           for any other regular expression, use `custom`";
            return Err(Error::new_spanned(pattern, message));
        };
        #[cfg(feature = "pattern")]
        return super::pattern::expand(pattern);
        #[cfg(not(feature = "pattern"))]
        Err(Error::new(pattern.span(), "turn on the feature `pattern` of `binder-validate`"))
    }

    fn texts(&mut self, what: &str) -> syn::Result<TokenStream> {
        let texts = self.rule.all(what)?;
        let is_type = |text: &str| match text.split_once('/') {
            Some((kind, subtype)) => !matches!(kind, "" | "*") && !subtype.is_empty(),
            None => false,
        };
        let is_sound = |text: &str| match self.function {
            "content_type" => is_type(text),
            _ => !text.trim_start_matches('.').is_empty() && !text.contains(['*', '/']),
        };
        for text in texts.iter().filter_map(string) {
            if !is_sound(&text.value()) || text.value().contains([',', ';', ' ']) {
                return Err(Error::new(text.span(), format!("`{}` takes {what}", self.rule.name)));
            }
        }
        Ok(match &texts[..] {
            [list] if self.rule.is_assigned && string(list).is_none() => quote!(&(#list)[..]),
            _ => quote!(&[#(#texts),*]),
        })
    }

    fn custom(self) -> syn::Result<Call> {
        let given = self.rule.only("a function")?;
        self.rule.finish(self.own)?;
        let (at, rule) = (pointing_at(&given), self.scope.resolve(&given));
        let (function, parameters) = match self.rule.context.take() {
            Some(ty) => (
                quote_spanned!(at=> custom_with::<#ty, _, _>),
                quote_spanned!(at=> __value, __context),
            ),
            None => (quote_spanned!(at=> custom), quote_spanned!(at=> __value)),
        };
        let arguments = match ungrouped(&given) {
            Expr::Closure(_) => rule,
            // The call in between lets a `&String` become a `&str`.
            _ => quote_spanned!(at=> |#parameters| (#rule)(#parameters)),
        };
        Ok(Call { function, layer: Layer::Declared, arguments, proof: None })
    }
}

const MIN_ABOVE_MAX: &str = "`min` is above `max`, so no value could pass";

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

/// A number or string that fits a field of any type of its kind.
fn literal(expr: &Expr) -> Option<TokenStream> {
    (Number::untyped(expr).map(Number::into_token_stream))
        .or_else(|| string(expr).map(ToTokens::to_token_stream))
}

fn edge(is_exclusive: bool) -> TokenStream {
    variant("Edge", if is_exclusive { "Exclusive" } else { "Inclusive" })
}

fn variant(of: &str, name: &str) -> TokenStream {
    let (of, name) = (format_ident!("{of}"), format_ident!("{name}"));
    quote!(__rules::#of::#name)
}
