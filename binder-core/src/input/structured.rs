//! Reading any self-describing serde format.

use std::any::type_name;
use std::fmt;

use serde::de::{
    self, Deserialize, DeserializeSeed, Deserializer, EnumAccess, IgnoredAny, MapAccess, SeqAccess,
    VariantAccess, Visitor,
};

use super::{NameKind, Span, Structure, Value, ValueKind, Values};

/// Guards the stack against formats that have no limit of their own.
const MAX_NESTING: usize = 128;

/// Formats seldom say how much is coming. A small document then needs no reallocation.
const TYPICAL_VALUES: usize = 16;

/// Keys under which formats pass a scalar that serde's data model lacks.
const SCALAR_KEYS: [(&str, ValueKind); 2] = [
    ("$__toml_private_datetime", ValueKind::Text),
    ("$serde_json::private::Number", ValueKind::Number),
];

/// Parts of the names of the crates that parse YAML.
const YAML_PACKAGES: [&str; 5] = ["yaml", "yml", "serde_norway", "saphyr", "noyalib"];

/// Reads a map, whose keys are paths, or a list for a target that is one.
///
/// A YAML document that is empty, or holds only comments, has no values. A value with a YAML or
/// CBOR tag is read as if it had none.
impl<'de> Deserialize<'de> for Values {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut values = read(deserializer)?;
        let root = values.entries[0].sent;
        match root.kind {
            ValueKind::Null if has_empty_documents::<D>() => return Ok(Self::new()),
            ValueKind::List => {}
            ValueKind::Map => {
                let mut index = 1;
                while let Some(entry) = values.entries.get_mut(index) {
                    entry.name_kind = NameKind::Path;
                    index += 1 + entry.sent.inside();
                }
                values.entries.remove(0);
                values.is_one_object = true;
                values.count -= usize::from(root.inside() == 0);
            }
            _ => return Err(de::Error::custom("expected a map of names to values, or a list")),
        }
        Ok(values)
    }
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        read(deserializer).map(Self::from_document)
    }
}

impl Value {
    /// The value that is the first entry, and holds all the others.
    pub(super) fn from_document(values: Values) -> Self {
        let root = values.entries[0].sent;
        match root.kind {
            ValueKind::Null => Self::Null,
            ValueKind::Bool => Self::Bool(values.text(root.span) == "true"),
            ValueKind::Text => Self::Text(values.text(root.span).to_owned()),
            // A lone number stays in stored form too, which keeps every digit that was sent.
            _ => Self::Structure(Structure(Box::new(values))),
        }
    }
}

/// Only YAML has empty documents. Its parsers show `---` and `null` alike, through `visit_unit` as
/// JSON's do, so only their names tell. Elsewhere a null asks for the whole target to be cleared.
fn has_empty_documents<'de, D: Deserializer<'de>>() -> bool {
    let package = type_name::<D::Error>().split("::").next().unwrap_or_default();
    YAML_PACKAGES.iter().any(|part| package.contains(part))
}

fn deeper<E: de::Error>(depth: usize) -> Result<usize, E> {
    match depth < MAX_NESTING {
        true => Ok(depth + 1),
        false => Err(E::custom(format_args!("nested more than {MAX_NESTING} levels deep"))),
    }
}

/// Serde shows a value with a tag as an enum's variant.
fn without_tag<'de, A: EnumAccess<'de>, S: DeserializeSeed<'de>>(
    tagged: A,
    reader: S,
) -> Result<S::Value, A::Error> {
    let (IgnoredAny, value) = tagged.variant()?;
    value.newtype_variant_seed(reader)
}

fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Values, D::Error> {
    let mut values = Values::begin_document();
    values.reserve(TYPICAL_VALUES);
    Reader { values: &mut values, name: Span::default(), name_kind: NameKind::Unnamed, depth: 0 }
        .deserialize(deserializer)?;
    Ok(values.end_document())
}

/// Appends one value, and all that is inside it, under `name`.
struct Reader<'a> {
    values: &'a mut Values,
    name: Span,
    name_kind: NameKind,
    depth: usize,
}

impl Reader<'_> {
    fn push<E>(self, value: impl Into<Value>) -> Result<(), E> {
        self.values.push_value(self.name, self.name_kind, value.into());
        Ok(())
    }

    fn begin<E: de::Error>(&mut self, kind: ValueKind) -> Result<usize, E> {
        deeper(self.depth)?;
        Ok(self.values.begin(self.name, self.name_kind, kind))
    }

    fn inner(&mut self, name: Span, name_kind: NameKind) -> Reader<'_> {
        Reader { values: self.values, name, name_kind, depth: self.depth + 1 }
    }
}

impl<'de> DeserializeSeed<'de> for Reader<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

macro_rules! visit_values {
    ($($method:ident: $type:ty),*) => {$(
        fn $method<E>(self, value: $type) -> Result<(), E> {
            self.push(value)
        }
    )*};
}

impl<'de> Visitor<'de> for Reader<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("text, a number, a boolean, null, a list or a map")
    }

    visit_values!(
        visit_bool: bool, visit_i64: i64, visit_u64: u64, visit_i128: i128, visit_u128: u128,
        visit_f32: f32, visit_f64: f64
    );

    fn visit_str<E>(self, text: &str) -> Result<(), E> {
        let span = self.values.store(text);
        self.values.push_entry(self.name, self.name_kind, ValueKind::Text, span);
        Ok(())
    }

    fn visit_bytes<E>(self, bytes: &[u8]) -> Result<(), E> {
        self.push(Value::with_content(bytes.to_vec()))
    }

    fn visit_unit<E>(self) -> Result<(), E> {
        self.push(Value::Null)
    }

    fn visit_none<E>(self) -> Result<(), E> {
        self.push(Value::Null)
    }

    fn visit_some<D: Deserializer<'de>>(self, inner: D) -> Result<(), D::Error> {
        self.visit_newtype_struct(inner)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<(), D::Error> {
        Self { depth: deeper(self.depth)?, ..self }.deserialize(inner)
    }

    fn visit_enum<A: EnumAccess<'de>>(self, tagged: A) -> Result<(), A::Error> {
        without_tag(tagged, Self { depth: deeper(self.depth)?, ..self })
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut seq: A) -> Result<(), A::Error> {
        let list = self.begin(ValueKind::List)?;
        while seq.next_element_seed(self.inner(Span::default(), NameKind::Unnamed))?.is_some() {}
        self.values.end(list);
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<(), A::Error> {
        let index = self.begin(ValueKind::Map)?;
        while let Some(key) =
            map.next_key_seed(KeySeed { values: self.values, depth: self.depth })?
        {
            map.next_value_seed(self.inner(key, NameKind::Literal))?;
        }
        self.values.end(index);

        if let [_, only] = self.values.entries[index..]
            && only.sent.kind == ValueKind::Text
            && let Some((_, kind)) =
                SCALAR_KEYS.iter().find(|(key, _)| *key == self.values.text(only.name))
        {
            self.values.entries.pop();
            let sent = &mut self.values.entries[index].sent;
            (sent.kind, sent.span) = (*kind, only.sent.span);
        }
        Ok(())
    }
}

/// Stores a map's key as text.
struct KeySeed<'a> {
    values: &'a mut Values,
    depth: usize,
}

impl<'de> DeserializeSeed<'de> for KeySeed<'_> {
    type Value = Span;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Span, D::Error> {
        deserializer.deserialize_any(self)
    }
}

macro_rules! visit_keys {
    ($($method:ident: $type:ty),*) => {$(
        fn $method<E>(self, key: $type) -> Result<Span, E> {
            Ok(self.values.store_display(key))
        }
    )*};
}

impl<'de> Visitor<'de> for KeySeed<'_> {
    type Value = Span;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a key that is text, a number or a boolean")
    }

    visit_keys!(
        visit_bool: bool, visit_i64: i64, visit_u64: u64, visit_i128: i128, visit_u128: u128,
        visit_f64: f64
    );

    fn visit_str<E>(self, key: &str) -> Result<Span, E> {
        Ok(self.values.store(key))
    }

    fn visit_enum<A: EnumAccess<'de>>(self, tagged: A) -> Result<Span, A::Error> {
        without_tag(tagged, Self { depth: deeper(self.depth)?, ..self })
    }
}
