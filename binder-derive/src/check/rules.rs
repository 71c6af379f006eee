//! Where a rule may stand, and the options that all rules share. `arguments` reads the rest.

use syn::{Attribute, Error, Expr, parse_quote_spanned};

use super::arguments;
use super::model::{Field, Layout, Model, Placement, TypeRules};
use super::rule_model::{Body, Condition, Options, Rule, TypeCheck};
use super::siblings::Siblings;
use crate::errors::Errors;
use crate::parse::{RuleSyntax, is_check, is_constant, read_rules};
use crate::span::pointing_at;

/// Adds the rules of the type, whose attributes are `attrs`, and of each of its fields.
pub(super) fn add_rules(model: &mut Model<'_>, attrs: &[Attribute], errors: &mut Errors) {
    let of_fields = model.variants.iter().flat_map(|variant| &variant.fields);
    let mut all = attrs.iter().chain(of_fields.flat_map(|field| field.declared));
    let Some(first) = all.find(|attr| is_check(attr)) else { return };
    if !cfg!(feature = "rules") {
        let message = "`#[check]` needs the crate that has the rules; \
                       add `binder-validate` to `[dependencies]` in Cargo.toml";
        return errors.on(first.path(), message);
    }
    let mut validate = parse_quote_spanned!(pointing_at(first.path())=> ::binder_validate);

    for variant in &mut model.variants {
        for index in 0..variant.fields.len() {
            let fields = &variant.fields;
            variant.fields[index].rules = field_rules(&fields[index], Siblings(fields), errors);
        }
    }
    let mut checks = Vec::new();
    for rule in read_rules(attrs, errors) {
        let outcome = match rule.name.to_string().as_str() {
            "crate" => rule.into_path().map(|path| validate = path),
            _ => type_check(model, rule).map(|check| checks.push(check)),
        };
        outcome.unwrap_or_else(|error| errors.add(error));
    }
    model.rules = Some(TypeRules { validate, checks });
}

fn field_rules(field: &Field<'_>, siblings: Siblings<'_>, errors: &mut Errors) -> Vec<Rule> {
    let rules = read_rules(field.declared, errors);
    if let (Placement::Skipped, Some(rule)) = (field.placement, rules.first()) {
        let message = "rules never see a skipped field; make it `read_only`, \
                       or check it with `#[check(custom(...))]` on the type";
        errors.at(rule.name.span(), message);
        return Vec::new();
    }
    FieldRules { field, siblings, errors }.all(rules, &Options::default())
}

/// Checks the rules of one field.
struct FieldRules<'a> {
    field: &'a Field<'a>,
    siblings: Siblings<'a>,
    errors: &'a mut Errors,
}

impl FieldRules<'_> {
    fn all(&mut self, rules: Vec<RuleSyntax>, outer: &Options) -> Vec<Rule> {
        let check = |rule| self.one(rule, outer).map_err(|error| self.errors.add(error)).ok();
        rules.into_iter().filter_map(check).collect()
    }

    fn one(&mut self, mut rule: RuleSyntax, outer: &Options) -> syn::Result<Rule> {
        let options = options(&mut rule, outer, self.siblings)?;
        let body = if rule.is_nesting() {
            let nested = self.all(rule.take_nested()?, &options);
            rule.finish(&[])?;
            if rule.name == "keys" { Body::Keys(nested) } else { Body::Each(nested) }
        } else if rule.name == "custom_async" {
            let custom = arguments::custom(&mut rule)?;
            rule.finish(&["context"])?;
            Body::Awaited(Box::new(custom))
        } else {
            Body::Single(Box::new(arguments::read(&mut rule, self.field, self.siblings)?))
        };
        Ok(Rule { name: rule.name, options, body })
    }
}

fn type_check(model: &Model<'_>, mut rule: RuleSyntax) -> syn::Result<TypeCheck> {
    if model.layout == Layout::FromStr {
        let message = "a `from_str` type has no rules of its own; \
                       check it in `FromStr`, or on the fields that hold it";
        return Err(rule.error(message));
    }
    if rule.name == "custom_async" {
        let message = "put `custom_async` on the field that gets its error; \
                       a closure there can read the others as `self.field`";
        return Err(rule.error(message));
    }
    if rule.name != "custom" {
        return Err(rule.error(format!(
            "a type takes only `custom(path)`, with a `fn(&Self, &mut BindingResult)`; \
             put `{}` on a field",
            rule.name
        )));
    }
    let options = options(&mut rule, &Options::default(), Siblings(model.struct_fields()))?;
    let custom = arguments::custom(&mut rule)?;
    rule.finish(&["context"])?;
    Ok(TypeCheck { custom, options })
}

/// Takes the options that every rule has. The `code` and `message` of an `outer` rule, which is an
/// `each` or `keys`, serve the rules inside it.
fn options(rule: &mut RuleSyntax, outer: &Options, siblings: Siblings<'_>) -> syn::Result<Options> {
    Ok(Options {
        code: rule.text("code")?.or_else(|| outer.code.clone()),
        message: rule.text("message")?.or_else(|| outer.message.clone()),
        groups: rule.list("groups")?,
        when: rule.named("when").map(|when| condition(when, siblings)).transpose()?,
    })
}

fn condition(when: Expr, siblings: Siblings<'_>) -> syn::Result<Condition> {
    if let Some(index) = siblings.named_by(&when) {
        let field = quote::ToTokens::to_token_stream(&siblings.get(index).member);
        return Err(Error::new_spanned(when, format!("to read the field, write `self.{field}`")));
    }
    Ok(match when {
        Expr::Closure(_) | Expr::Path(_) if !is_constant(&when) => Condition::Function(when),
        _ => Condition::Expression(when),
    })
}
