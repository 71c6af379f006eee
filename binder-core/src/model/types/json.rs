//! `serde_json`'s `Value`, which keeps what was sent as it is, and its `Map`.

use std::any::Any;
use std::sync::LazyLock;

use serde_json::{Number, Value};

use crate::model::{
    Bindable, BoxError, Document, Map, Opaque, Serialized, Shape, Slot, Token, cast,
};

type Object = serde_json::Map<String, Value>;

impl Bindable for Value {
    const SHAPE: &'static Shape = &Shape::of_opaque::<Self>(
        "Value",
        &Opaque {
            read: |document, out| value_of(&document).map(|value| out.put(value)),
            write: |value| {
                Some(match cast(value) {
                    Self::String(text) => Serialized::Text(text.clone()),
                    other => Serialized::Json(other.to_string()),
                })
            },
            same: Some(|a, b| cast::<Self>(a) == cast::<Self>(b)),
            content: None,
        },
    );
    const SELF_CONTAINED: Option<&'static Shape> = Some(Self::SHAPE);
}

/// `Value`'s own `Deserialize` would drop digits that it can hold, and give some keys a meaning.
fn value_of(document: &Document<'_>) -> Result<Value, BoxError> {
    let parts = document.parts().map(|(key, part)| Ok((key, value_of(&part)?)));
    Ok(match &document.token {
        Token::Null => Value::Null,
        Token::Bool(value) => Value::Bool(*value),
        Token::Number(text) => Value::Number(number_of(text).ok_or("not a finite number")?),
        Token::Text(text) | Token::Untyped(text) => Value::String((*text).to_owned()),
        Token::List(_) => {
            parts.map(|part| part.map(|(_, value)| value)).collect::<Result<_, BoxError>>()?
        }
        Token::Map(_) => parts.collect::<Result<_, BoxError>>()?,
        Token::Bytes(_) | Token::Unreadable | Token::Absent => {
            return Err("not a JSON value".into());
        }
    })
}

fn number_of(text: &str) -> Option<Number> {
    // With `arbitrary_precision`, a number is its text. Without, its parser may miss the last bit.
    let parsed = text.parse::<Number>().ok();
    let exact = parsed.filter(|number| !number.is_f64() || keeps_text());
    exact.or_else(|| Number::from_f64(text.parse().ok()?))
}

fn keeps_text() -> bool {
    static KEEPS_TEXT: LazyLock<bool> =
        LazyLock::new(|| "1.00".parse::<Number>().is_ok_and(|number| number.to_string() == "1.00"));
    *KEEPS_TEXT
}

impl Bindable for Object {
    const SHAPE: &'static Shape = &Shape::map::<Self>("Map", String::SHAPE, Value::SHAPE);
}

impl Map for Object {
    fn count(&self) -> usize {
        self.len()
    }

    fn entries(&self) -> Box<dyn Iterator<Item = (&dyn Any, &dyn Any)> + '_> {
        Box::new(self.iter().map(|(key, value)| (key as &dyn Any, value as &dyn Any)))
    }

    fn value(&self, key: &dyn Any) -> Option<&dyn Any> {
        Some(self.get(cast::<String>(key))?)
    }

    fn value_mut(&mut self, key: &dyn Any) -> Option<&mut dyn Any> {
        Some(self.get_mut(cast::<String>(key))?)
    }

    fn add(&mut self, key: &mut dyn Slot, value: &mut dyn Slot) {
        if let (Some(key), Some(value)) = (key.take(), value.take()) {
            self.insert(key, value);
        }
    }

    fn stored_key(&self, key: &dyn Any) -> Option<&dyn Any> {
        Some(self.get_key_value(cast::<String>(key))?.0)
    }

    fn discard(&mut self, keys: &[Box<dyn Any>]) {
        keys.iter().for_each(|key| _ = self.remove(cast::<String>(&**key)));
    }

    fn keeps_nulls(&self) -> bool {
        true
    }

    fn same_key(a: &dyn Any, b: &dyn Any) -> bool {
        cast::<String>(a) == cast::<String>(b)
    }
}
