//! `#[serde(...)]`: read as the `#[bind]` keys that mean the same, or else warned of.

use proc_macro2::{Ident, Span, TokenTree};
use syn::ext::IdentExt;
use syn::meta::ParseNestedMeta;
use syn::spanned::Spanned;
use syn::{
    Attribute, Data, DeriveInput, Error, ExprPath, Fields, LitStr, Token, parse_quote,
    parse_quote_spanned, token,
};

use super::{FieldAttrs, Keys, Naming, SerdeWith, Serialize, TypeAttrs, VariantAttrs};
use crate::case::{Case, Renaming};
use crate::errors::Errors;

/// What to do about serde's attributes.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum SerdeMode {
    /// Warn of each that would read input otherwise than the `#[bind]` keys do.
    #[default]
    Warn,
    /// `#[bind(serde)]`
    Read,
    /// `#[bind(serde = false)]`
    Ignore,
}

/// How serde finds a field in its input, which decides the attributes that it heeds.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum FieldPosition {
    Named,
    InTuple,
    /// It is all that its newtype or variant has.
    Alone,
}

/// What to do about a type that only serde can read.
pub(crate) const READ_THROUGH_SERDE: &str =
    "leave `Bindable` off this type, and mark the fields that hold it `#[bind(deserialize)]`";

/// These say how to write a value, or how to compile serde's own code.
const NOT_FOR_READING: &[&str] = &[
    "borrow",
    "bound",
    "crate",
    "expecting",
    "getter",
    "into",
    "serialize_with",
    "skip_serializing",
    "skip_serializing_if",
];

/// One item of a `#[serde(...)]`. Of `rename(deserialize = "a")` and the like it has that side.
struct SerdeKey {
    name: String,
    span: Span,
    value: Option<LitStr>,
}

/// The serde keys of one type, variant or field that the `#[bind]` keys have not overruled.
struct Reader<'a> {
    mode: SerdeMode,
    keys: Vec<SerdeKey>,
    errors: &'a mut Errors,
}

impl<'a> Reader<'a> {
    fn new(attrs: &[Attribute], mode: SerdeMode, errors: &'a mut Errors) -> Self {
        let mut keys = Vec::new();
        for attr in
            attrs.iter().filter(|attr| attr.path().is_ident("serde") && mode != SerdeMode::Ignore)
        {
            let outcome =
                attr.parse_nested_meta(|meta| SerdeKey::parse(&meta).map(|key| keys.extend(key)));
            if let (Err(error), SerdeMode::Read) = (outcome, mode) {
                errors.add(error);
            }
        }
        Self { mode, keys, errors }
    }

    fn has(&self, name: &str) -> bool {
        self.keys.iter().any(|key| key.name == name)
    }

    fn discard(&mut self, names: &[&str]) {
        self.keys.retain(|key| !names.contains(&&*key.name));
    }

    fn discard_if(&mut self, condition: bool, names: &[&str]) {
        if condition {
            self.discard(names);
        }
    }

    fn keep_only(&mut self, names: &[&str]) {
        self.keys.retain(|key| names.contains(&&*key.name));
    }

    /// Spares a warning for a key that changes nothing, since Binder reads so anyway.
    fn excuse(&mut self, name: &str, is_idle: impl Fn(Option<String>) -> bool) {
        if self.mode == SerdeMode::Warn {
            self.keys
                .retain(|key| key.name != name || !is_idle(key.value.as_ref().map(LitStr::value)));
        }
    }

    /// `own` is the name that the item has without a `rename`.
    fn excuse_names(&mut self, naming: &Naming, own: &str) {
        let name = naming.rename.as_ref().map_or(own.to_owned(), LitStr::value);
        self.excuse("rename", |text| text.as_ref() == Some(&name));
        self.excuse("alias", |text| {
            text.is_some_and(|text| {
                text == name || naming.aliases.iter().any(|it| it.value() == text)
            })
        });
    }

    /// Excuses a `rename_all` or the like that leaves each of these names as it is.
    fn excuse_renaming<'i>(
        &mut self,
        key: &str,
        rename: fn(Renaming, &str) -> String,
        idents: impl Iterator<Item = &'i Ident>,
    ) {
        let names: Vec<_> = idents.map(|ident| ident.unraw().to_string()).collect();
        self.excuse(key, |text| {
            let renaming = text.and_then(|text| Renaming::of_serde(&text));
            renaming.is_some_and(|renaming| names.iter().all(|it| rename(renaming, it) == *it))
        });
    }

    /// The functions that read and write the value, if the keys name any.
    fn with(&mut self) -> Option<SerdeWith> {
        let mut path = |name: &str| {
            let key =
                self.keys.iter().find(|key| key.name == name && self.mode == SerdeMode::Read)?;
            key.parsed::<ExprPath>().map_err(|error| self.errors.add(error)).ok()
        };
        if let Some(module) = path("with") {
            // Only a module can be asked whether it has an item.
            let is_module = module.qself.is_none()
                && (module.path.segments.iter()).all(|it| {
                    it.arguments.is_none() && !it.ident.to_string().starts_with(char::is_uppercase)
                });
            let deserialize = parse_quote_spanned!(module.span()=> #module::deserialize);
            return Some(SerdeWith {
                deserialize,
                serialize: is_module.then(|| Serialize::Module(module.path)),
            });
        }
        Some(SerdeWith {
            deserialize: path("deserialize_with")?,
            serialize: path("serialize_with").map(Serialize::Function),
        })
    }

    /// Hands each key to `read`, which gives the `#[bind]` key that it stands for, if any.
    fn finish(
        mut self,
        bound: &mut Keys,
        mut read: impl FnMut(&SerdeKey) -> syn::Result<Option<&'static str>>,
    ) {
        self.discard(NOT_FOR_READING);
        self.keys.retain(|key| key.name == "alias" || !bound.has(&key.name));
        for key in &self.keys {
            match self.mode {
                SerdeMode::Read => match read(key) {
                    Ok(name) => name.into_iter().for_each(|name| bound.add(name, key.span)),
                    Err(error) => self.errors.add(error),
                },
                _ => self.errors.warn(
                    key.span,
                    format!(
                        "Binder ignores `#[serde({})]`, and so reads input otherwise than serde does; \
                         put `#[bind(serde)]` on the type to honour it, or `#[bind(serde = false)]` if this is meant",
                        key.name
                    ),
                ),
            }
        }
    }
}

impl SerdeKey {
    /// Gives `None` for a key that has only a `serialize` side.
    fn parse(meta: &ParseNestedMeta<'_>) -> syn::Result<Option<Self>> {
        let name = meta.path.require_ident()?.to_string();
        let mut key = Self { name, span: meta.path.span(), value: None };
        if meta.input.peek(token::Paren) {
            meta.parse_nested_meta(|side| {
                let value = side.value()?.parse()?;
                if side.path.is_ident("deserialize") {
                    key.value = Some(value);
                }
                Ok(())
            })?;
            return Ok(key.value.is_some().then_some(key));
        }
        if meta.input.peek(Token![=]) {
            key.value = meta.value()?.parse().ok();
        }
        while !meta.input.is_empty() && !meta.input.peek(Token![,]) {
            meta.input.parse::<TokenTree>()?;
        }
        Ok(Some(key))
    }

    fn text(&self) -> syn::Result<LitStr> {
        self.value.clone().ok_or_else(|| self.error(&format!("`{}` takes a string", self.name)))
    }

    fn parsed<T: syn::parse::Parse>(&self) -> syn::Result<T> {
        let message = format!("`{}` takes a path in a string, as in \"my::item\"", self.name);
        self.text()?.parse().map_err(|error| Error::new(error.span(), message))
    }

    fn renaming(&self) -> syn::Result<Renaming> {
        Renaming::of_serde(&self.text()?.value()).ok_or_else(|| {
            let names = Case::ALL.map(|(name, _)| format!("\"{name}\"")).join(", ");
            self.error(&format!("`{}` takes one of {names}", self.name))
        })
    }

    fn error(&self, message: &str) -> Error {
        Error::new(self.span, message)
    }

    fn unknown(&self) -> Error {
        self.error(&format!(
            "Binder cannot honour `#[serde({})]` here; {READ_THROUGH_SERDE}",
            self.name
        ))
    }
}

impl TypeAttrs {
    pub(crate) fn add_serde(&mut self, input: &DeriveInput, errors: &mut Errors) {
        let mut reader = Reader::new(&input.attrs, self.serde, errors);
        // The type's own name is in no input, and serde only writes a struct's tag.
        reader.discard(&["rename"]);
        reader.discard_if(!matches!(input.data, Data::Enum(_)), &["tag"]);
        reader.discard_if(self.keys.has_any(&["tag", "untagged"]), &["tag", "content", "untagged"]);
        if self.keys.has_any(&["from_str", "try_from"]) {
            reader.keep_only(&[]);
        } else if reader.has("from") || reader.has("try_from") {
            reader.keep_only(&["from", "try_from"]);
        } else if reader.has("transparent") {
            reader.keep_only(&["transparent"]);
            reader.excuse(
                "transparent",
                |_| matches!(&input.data, Data::Struct(data) if is_newtype(&data.fields)),
            );
        }
        match &input.data {
            Data::Struct(data) => {
                reader.excuse_renaming("rename_all", Renaming::field, idents(&data.fields));
            }
            Data::Enum(data) => {
                let variants = data.variants.iter();
                reader.excuse_renaming(
                    "rename_all",
                    Renaming::variant,
                    variants.clone().map(|it| &it.ident),
                );
                reader.excuse_renaming(
                    "rename_all_fields",
                    Renaming::field,
                    variants.flat_map(|it| idents(&it.fields)),
                );
            }
            Data::Union(_) => {}
        }
        reader.finish(&mut self.keys, |key| {
            Ok(Some(match &*key.name {
                "rename_all" => set(&mut self.rename_all, key.renaming()?, "rename_all"),
                "rename_all_fields" => {
                    set(&mut self.rename_all_fields, key.renaming()?, "rename_all_fields")
                }
                "tag" => set(&mut self.tag, key.text()?, "tag"),
                "content" => set(&mut self.content, key.text()?, "content"),
                "from" | "try_from" => set(&mut self.try_from, key.parsed()?, "try_from"),
                "default" if key.value.is_some() => {
                    set(&mut self.default, key.parsed()?, "default")
                }
                "default" => "default",
                "deny_unknown_fields" => "deny_unknown_fields",
                "transparent" => "transparent",
                "untagged" => "untagged",
                _ => return Err(key.unknown()),
            }))
        });
    }
}

impl VariantAttrs {
    pub(crate) fn add_serde(
        &mut self,
        declared: &syn::Variant,
        own_name: &str,
        mode: SerdeMode,
        errors: &mut Errors,
    ) {
        let mut reader = Reader::new(&declared.attrs, mode, errors);
        reader.discard_if(self.keys.has("read_only"), &["skip", "skip_deserializing"]);
        if self.keys.has("skip") {
            reader.keep_only(&[]);
        } else if reader.has("skip") || reader.has("skip_deserializing") {
            reader.keep_only(&["skip", "skip_deserializing", "rename"]);
        }
        reader.excuse_names(&self.naming, own_name);
        reader.excuse_renaming("rename_all", Renaming::field, idents(&declared.fields));
        self.serde_with = reader.with();
        reader.finish(&mut self.keys, |key| {
            Ok(Some(match &*key.name {
                "rename" | "alias" => self.naming.add_serde(key)?,
                "rename_all" => set(&mut self.rename_all, key.renaming()?, "rename_all"),
                "skip" | "skip_deserializing" => "skip",
                "other" => "other",
                "untagged" => "untagged",
                "deserialize_with" | "with" if is_newtype(&declared.fields) => return Ok(None),
                "deserialize_with" | "with" => {
                    return Err(key.error(&format!(
                        "Binder honours `{}` only on a variant with one unnamed field; \
                         move the fields into a struct that the variant holds",
                        key.name
                    )));
                }
                _ => return Err(key.unknown()),
            }))
        });
    }
}

/// Whether serde's own derive leaves out a field with these attributes.
pub(crate) fn is_skipped_by_serde(attrs: &[Attribute]) -> bool {
    let errors = &mut Errors::default();
    let reader = Reader::new(attrs, SerdeMode::Read, errors);
    reader.has("skip") || reader.has("skip_deserializing")
}

impl FieldAttrs {
    /// `has_types_default` says that Binder gives the field its type's `Default` when it is missing.
    pub(crate) fn add_serde(
        &mut self,
        attrs: &[Attribute],
        (position, own_name): (FieldPosition, &str),
        has_types_default: bool,
        mode: SerdeMode,
        errors: &mut Errors,
    ) {
        const WITH: &[&str] = &["deserialize_with", "with"];
        let (mut reader, keys) = (Reader::new(attrs, mode, errors), &self.keys);
        reader.discard_if(keys.has_any(&["read_only", "key"]), &["skip", "skip_deserializing"]);
        reader.discard_if(
            keys.has_any(&[
                "with",
                "format",
                "from_str",
                "deserialize",
                "choices",
                "flag",
                "split",
            ]),
            WITH,
        );
        reader.discard_if(keys.has("required") || position == FieldPosition::Alone, &["default"]);
        reader.discard_if(position != FieldPosition::Named, &["rename", "alias"]);
        if keys.has("skip") {
            reader.keep_only(&["default"]);
        } else if reader.has("skip") || reader.has("skip_deserializing") {
            reader.keep_only(&["skip", "skip_deserializing", "default"]);
        } else if reader.has("flatten") {
            reader.discard(&["rename", "alias", "default"]);
        }
        reader.excuse_names(&self.naming, own_name);
        reader.excuse("default", |function| function.is_none() && has_types_default);
        self.serde_with = reader.with();
        reader.finish(&mut self.keys, |key| {
            Ok(Some(match &*key.name {
                "rename" | "alias" => self.naming.add_serde(key)?,
                "default" if key.value.is_some() => {
                    let function: ExprPath = key.parsed()?;
                    set(&mut self.default, parse_quote!(#function()), "default")
                }
                "default" => "default",
                "flatten" => "flatten",
                "skip" | "skip_deserializing" => "skip",
                "deserialize_with" | "with" => "deserialize_with",
                _ => return Err(key.unknown()),
            }))
        });
    }

    /// Gives the only field of a variant the variant's `deserialize_with`.
    pub(crate) fn inherit(&mut self, with: SerdeWith) {
        self.keys.add("deserialize_with", with.deserialize.span());
        self.serde_with = Some(with);
    }
}

impl Naming {
    fn add_serde(&mut self, key: &SerdeKey) -> syn::Result<&'static str> {
        if key.name == "rename" {
            return Ok(set(&mut self.rename, key.text()?, "rename"));
        }
        self.serde_aliases.push(key.text()?);
        Ok("alias")
    }

    /// Adds serde's aliases, which may repeat a name, once the item's own name is known.
    pub(crate) fn settle(&mut self, name: &str) {
        for alias in self.serde_aliases.drain(..) {
            if alias.value() != name
                && self.aliases.iter().all(|known| known.value() != alias.value())
            {
                self.aliases.push(alias);
            }
        }
    }
}

fn idents(fields: &Fields) -> impl Iterator<Item = &Ident> {
    fields.iter().filter_map(|field| field.ident.as_ref())
}

fn is_newtype(fields: &Fields) -> bool {
    matches!(fields, Fields::Unnamed(fields) if fields.unnamed.len() == 1)
}

fn set<T>(setting: &mut Option<T>, value: T, key: &'static str) -> &'static str {
    *setting = Some(value);
    key
}
