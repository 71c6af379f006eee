//! `path!`: each step becomes a call that the compiler checks and evaluates.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::spanned::Spanned;
use syn::{Expr, ExprLit, Index, Lit, LitFloat, Member, Token, Type, bracketed, token};

const EXPECTED_FIELD: &str = "expected a field's Rust name, as in `items[0].qty`";

pub(crate) struct PathInput {
    core: TokenTree,
    target: Type,
    steps: Vec<Step>,
}

enum Step {
    Field(Member),
    /// An index or key whose canonical spelling is known now.
    Literal(String, Span),
    Computed(Box<Expr>),
}

impl Parse for PathInput {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let core = input.parse()?;
        input.parse::<Token![,]>()?;
        let target = input.parse()?;
        input.parse::<Token![,]>()?;

        let mut steps = Vec::new();
        while !input.is_empty() && !input.peek(Token![,]) {
            if input.peek(token::Bracket) {
                steps.push(read_brackets(input)?);
                continue;
            }
            if !steps.is_empty() {
                let dot = input.parse::<Token![.]>()?;
                if input.is_empty() {
                    return Err(syn::Error::new(dot.span, EXPECTED_FIELD));
                }
            }
            read_members(input, &mut steps)?;
        }
        input.parse::<Option<Token![,]>>()?;
        Ok(Self { core, target, steps })
    }
}

fn read_members(input: ParseStream<'_>, steps: &mut Vec<Step>) -> syn::Result<()> {
    // The lexer reads the end of `pair.0.1` as one float.
    let Some(float) = input.parse::<Option<LitFloat>>()? else {
        let expected = input.error(EXPECTED_FIELD);
        steps.push(Step::Field(input.parse().map_err(|_| expected)?));
        return Ok(());
    };
    for digits in float.to_string().split('.') {
        let index =
            digits.parse().map_err(|_| syn::Error::new(float.span(), "expected a field"))?;
        steps.push(Step::Field(Member::Unnamed(Index { index, span: float.span() })));
    }
    Ok(())
}

fn read_brackets(input: ParseStream<'_>) -> syn::Result<Step> {
    let content;
    let span = bracketed!(content in input).span.join();
    if content.peek(Token![*]) && content.cursor().punct().is_some_and(|(_, rest)| rest.eof()) {
        content.parse::<Token![*]>()?;
        return Ok(Step::Literal("*".to_owned(), span));
    }
    if content.is_empty() {
        return Err(syn::Error::new(span, "expected an index, a key or `*` in the brackets"));
    }
    let needs_no_quotes =
        |key: &str| !matches!(key, "" | "*") && !key.contains(['[', ']', '\'', '"', '\0']);
    Ok(match content.parse()? {
        Expr::Lit(ExprLit { lit: Lit::Int(index), .. }) => {
            Step::Literal(index.base10_digits().into(), span)
        }
        Expr::Lit(ExprLit { lit: Lit::Str(key), .. }) if needs_no_quotes(&key.value()) => {
            Step::Literal(key.value(), span)
        }
        computed => Step::Computed(Box::new(computed)),
    })
}

impl PathInput {
    pub(crate) fn expand(&self) -> TokenStream {
        let Self { core, target, steps } = self;
        // Four layers cover `Option<Box<Option<Box<T>>>>`.
        let open = quote!(.open(|__at| __at.unwrapped().unwrapped().unwrapped().unwrapped()));
        let calls = steps.iter().map(|step| match step {
            Step::Field(member) => {
                let name = match member {
                    Member::Named(ident) => ident.unraw().to_string(),
                    Member::Unnamed(index) => index.index.to_string(),
                };
                quote_spanned!(member.span()=> .field(#name, |__value| &__value.#member))
            }
            Step::Literal(key, span) => {
                let brackets = format!("[{key}]");
                quote_spanned!(*span=> .element(#brackets))
            }
            Step::Computed(key) => quote_spanned!(key.span()=> .element("\0")),
        });
        let text = quote! {{
            use #core::__private::Unwrapped as _;
            const { const { &#core::__private::Probe::<#target>::ROOT #(#open #calls)* .finish() }.as_str() }
        }};

        let keys: Vec<&Expr> = (steps.iter())
            .filter_map(|step| if let Step::Computed(key) = step { Some(&**key) } else { None })
            .collect();
        if keys.is_empty() {
            text
        } else {
            quote!(#core::__private::fill_keys(#text, &[#(&(#keys)),*]))
        }
    }
}
