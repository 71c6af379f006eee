//! `#[check(...)]`: from the attribute to a table of calls into `binder-validate`.
//!
//! `syntax` reads the grammar that all rules share. `calls` knows each rule's own arguments. This
//! file writes the table.

mod calls;
mod literal;
#[cfg(feature = "pattern")]
mod pattern;
mod scope;
mod syntax;

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{Attribute, Error, Expr, LitStr, Path, parse_quote};

use crate::expand::pointing_at;
use crate::mistakes::Mistakes;
use crate::model::{Field, Layout, Model, Placement};
use calls::{Call, Layer};
use scope::Scope;
use syntax::Rule;

/// The rules of a type, ready to stand in its table.
#[derive(Default)]
pub(crate) struct TypeRules {
    /// The whole-struct checks.
    pub(crate) checks: Vec<TokenStream>,
    /// Constant expressions that fail the build if a rule's constants are wrong.
    pub(crate) proofs: Vec<TokenStream>,
    /// The imports that rules need, if the type has any rule.
    pub(crate) imports: Option<TokenStream>,
}

pub(crate) fn is_check(attr: &Attribute) -> bool {
    attr.path().is_ident("check")
}

/// Reads the rules of the type, whose attributes are `attrs`, and of each of its fields.
pub(crate) fn read(model: &mut Model<'_>, attrs: &[Attribute], mistakes: &mut Mistakes) {
    let of_fields = model.variants.iter().flat_map(|variant| &variant.fields);
    let mut all = attrs.iter().chain(of_fields.flat_map(|field| field.declared));
    let Some(first) = all.find(|attr| is_check(attr)) else { return };
    if !cfg!(feature = "rules") {
        let message = "`#[check]` needs the crate that has the rules; \
                       add `binder-validate` to `[dependencies]` in Cargo.toml";
        return mistakes.on(first.path(), message);
    }
    let at = pointing_at(first.path());

    let mut table = Table { mistakes, proofs: Vec::new() };
    for variant in &mut model.variants {
        let fields = &variant.fields;
        let rules: Vec<_> = fields.iter().map(|field| table.of_field(field, fields)).collect();
        for (field, rules) in variant.fields.iter_mut().zip(rules) {
            field.rules = rules;
        }
    }
    let proofs = table.proofs;
    let mut validate: Path = syn::parse_quote_spanned!(at=> ::binder_validate);
    let mut checks = Vec::new();
    for rule in syntax::read(attrs, mistakes) {
        let outcome = match rule.name.to_string().as_str() {
            "crate" => rule.into_path().map(|path| validate = path),
            _ => struct_check(model, rule).map(|check| checks.push(check)),
        };
        outcome.unwrap_or_else(|error| mistakes.add(error));
    }
    let imports = quote!(use #validate::__private::{self as __rules, layers::*};);
    model.rules = TypeRules { checks, proofs, imports: Some(imports) };
}

/// The value that a list of rules is about: a field, or the elements or keys somewhere inside it.
#[derive(Clone)]
struct Target<'a> {
    field: &'a Field<'a>,
    siblings: &'a [Field<'a>],
    /// A call of `element` or `key` for each enclosing `each` or `keys`.
    descents: Vec<TokenStream>,
}

/// The `code` and `message` of a rule. Those of an `each` or `keys` serve the rules inside.
#[derive(Default)]
struct Wording {
    code: Option<LitStr>,
    message: Option<LitStr>,
}

/// Writes the entries of fields' tables.
struct Table<'m> {
    mistakes: &'m mut Mistakes,
    proofs: Vec<TokenStream>,
}

impl Table<'_> {
    fn of_field(&mut self, field: &Field<'_>, siblings: &[Field<'_>]) -> Vec<TokenStream> {
        let rules = syntax::read(field.declared, self.mistakes);
        if let (Placement::Skipped, Some(rule)) = (field.placement, rules.first()) {
            let message = "rules never see a skipped field; make it `read_only`, \
                           or check it with `#[check(custom(...))]` on the type";
            self.mistakes.at(rule.name.span(), message);
            return Vec::new();
        }
        self.entries(&Target { field, siblings, descents: Vec::new() }, rules, &Wording::default())
    }

    fn entries(
        &mut self,
        target: &Target<'_>,
        rules: Vec<Rule>,
        outer: &Wording,
    ) -> Vec<TokenStream> {
        let entry = |rule| self.entry(target, rule, outer).map_err(|e| self.mistakes.add(e)).ok();
        rules.into_iter().filter_map(entry).collect()
    }

    fn entry(
        &mut self,
        target: &Target<'_>,
        mut rule: Rule,
        outer: &Wording,
    ) -> syn::Result<TokenStream> {
        let at = pointing_at(&rule.name);
        let wording = Wording::take(&mut rule, outer)?;
        let options = options(&mut rule, &wording, target.siblings)?;
        let ty = target.field.ty;
        let descents = &target.descents;
        let subject = quote_spanned!(at=> __rules::Subject::<#ty>::TYPE #(#descents)*);

        if rule.is_nesting() {
            let nested = rule.take_nested()?;
            let (name, opened) = (&rule.name, Layer::Innermost.steps(at));
            let (descent, view) = match name == "keys" {
                true => {
                    (quote_spanned!(at=> #opened.key()), quote_spanned!(at=> #opened.view_map()))
                }
                false => {
                    (quote_spanned!(at=> #opened.element()), quote_spanned!(at=> #opened.view()))
                }
            };
            let mut inside = target.clone();
            inside.descents.push(descent);
            let rules = self.entries(&inside, nested, &wording);
            rule.finish(&[])?;
            return Ok(quote_spanned! {at=>
                __private::Rule::#name(
                    |__value| #subject.read(__private::Some(__value)) #view,
                    &[#(#rules),*],
                    #options,
                )
            });
        }

        let mut scope = Scope::new(target.siblings);
        let Call { function, layer, arguments, proof } =
            calls::read(&mut rule, target.field, &mut scope)?;
        self.proofs.extend(proof);
        let (reads, value) = (scope.reads(), layer.value(at));
        Ok(quote_spanned! {at=>
            __private::Rule::test(
                |__trial| {
                    #reads
                    __rules::#function(__trial, #subject.read(__trial.value()) #value, #arguments)
                },
                #options,
            )
        })
    }
}

fn struct_check(model: &Model<'_>, mut rule: Rule) -> syn::Result<TokenStream> {
    let span = rule.name.span();
    if model.layout == Layout::FromStr {
        let message = "a `from_str` type has no rules of its own; \
                       check it in `FromStr`, or on the fields that hold it";
        return Err(Error::new(span, message));
    }
    if rule.name != "custom" {
        let message = format!(
            "a type takes only `custom(path)`, with a `fn(&Self, &mut BindingResult)`; \
             put `{}` on a field",
            rule.name
        );
        return Err(Error::new(span, message));
    }
    let fields = match &model.variants[..] {
        [body] if body.ident.is_none() => &body.fields[..],
        _ => &[],
    };
    let wording = Wording::take(&mut rule, &Wording::default())?;
    let options = options(&mut rule, &wording, fields)?;
    let (check, context) = (rule.only("a function")?, rule.context.take());
    rule.finish(&["context"])?;
    let at = pointing_at(&check);
    let function = match context {
        Some(context) => quote_spanned!(at=> check_struct_with::<#context, Self>),
        None => quote_spanned!(at=> check_struct::<Self>),
    };
    Ok(quote_spanned! {at=>
        __private::StructCheck {
            run: |__value, __result| __rules::#function(__value, __result, #check),
            options: #options,
        }
    })
}

impl Wording {
    fn take(rule: &mut Rule, outer: &Self) -> syn::Result<Self> {
        Ok(Self {
            code: rule.text("code")?.or_else(|| outer.code.clone()),
            message: rule.text("message")?.or_else(|| outer.message.clone()),
        })
    }
}

/// Takes the options that every rule has.
fn options(rule: &mut Rule, wording: &Wording, fields: &[Field<'_>]) -> syn::Result<TokenStream> {
    let groups = rule.list("groups")?;
    let when = rule.named("when").map(|when| condition(&when, fields)).transpose()?;
    if groups.is_empty() && when.is_none() && wording.code.is_none() && wording.message.is_none() {
        return Ok(optional(None::<Expr>));
    }
    let (code, message) = (optional(wording.code.as_ref()), optional(wording.message.as_ref()));
    let when = optional(when);
    Ok(quote! {
        __private::Some(&__private::Options {
            code: #code,
            message: #message,
            groups: &[#(#groups),*],
            when: #when,
        })
    })
}

fn condition(when: &Expr, fields: &[Field<'_>]) -> syn::Result<TokenStream> {
    let mut scope = Scope::new(fields);
    if let Some(field) = scope.field_named_by(when).map(|(_, field)| &field.member) {
        let field = quote!(#field);
        return Err(Error::new_spanned(when, format!("to read the field, write `self.{field}`")));
    }
    let is_function =
        matches!(when, Expr::Closure(_) | Expr::Path(_)) && !literal::is_constant(when);
    let test = match is_function {
        true => {
            let owner = scope.resolve(&parse_quote!(self));
            quote_spanned!(pointing_at(when)=> __rules::holds(#owner, #when))
        }
        false => scope.resolve(when),
    };
    let reads = scope.reads();
    Ok(quote!(|__trial| { #reads __private::Some(#test) }))
}

fn optional(value: Option<impl quote::ToTokens>) -> TokenStream {
    match value {
        Some(value) => quote!(__private::Some(#value)),
        None => quote!(__private::None),
    }
}

/// How many options, boxes and newtypes a rule can look through at one level.
const MAX_LAYERS: usize = 5;

impl Layer {
    fn steps(self, at: Span) -> TokenStream {
        let step = match self {
            Self::Innermost => quote_spanned!(at=> .open()),
            Self::Declared | Self::OfOperand => quote_spanned!(at=> .peel()),
        };
        std::iter::repeat_n(step, MAX_LAYERS).collect()
    }

    /// The calls that turn a subject into the rule's `Option<&V>`.
    fn value(self, at: Span) -> TokenStream {
        let steps = self.steps(at);
        match self {
            Self::OfOperand => quote_spanned!(at=> #steps.reach()),
            Self::Innermost | Self::Declared => quote_spanned!(at=> #steps.get()),
        }
    }
}
