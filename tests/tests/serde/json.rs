//! A JSON tree that can hold what `serde_json::Value` cannot: a repeated key, and any number.

use std::fmt;

use indexmap::IndexMap;
use serde_json::value::RawValue;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Json {
    Null,
    Bool(bool),
    Number(String),
    Text(String),
    Array(Vec<Self>),
    Object(Vec<(String, Self)>),
}

impl Json {
    pub(crate) fn parse(text: &str) -> Self {
        let inner = |raw: &RawValue| Self::parse(raw.get());
        match text.as_bytes()[0] {
            b'n' => Self::Null,
            b't' | b'f' => Self::Bool(text == "true"),
            b'"' => Self::Text(serde_json::from_str(text).unwrap()),
            b'[' => {
                let items: Vec<&RawValue> = serde_json::from_str(text).unwrap();
                Self::Array(items.into_iter().map(inner).collect())
            }
            b'{' => {
                let members: IndexMap<String, &RawValue> = serde_json::from_str(text).unwrap();
                Self::Object(members.into_iter().map(|(key, raw)| (key, inner(raw))).collect())
            }
            _ => Self::Number(text.into()),
        }
    }

    /// This value and every one inside it.
    pub(crate) fn nodes(&self) -> Vec<&Self> {
        let inside: Vec<_> = match self {
            Self::Array(items) => items.iter().flat_map(Self::nodes).collect(),
            Self::Object(members) => members.iter().flat_map(|(_, it)| it.nodes()).collect(),
            _ => Vec::new(),
        };
        [self].into_iter().chain(inside).collect()
    }

    /// The one of [`Self::nodes`] at `index`.
    pub(crate) fn node_mut(&mut self, mut index: usize) -> &mut Self {
        let children: Vec<_> = match self {
            _ if index == 0 => return self,
            Self::Array(items) => items.iter_mut().collect(),
            Self::Object(members) => members.iter_mut().map(|(_, it)| it).collect(),
            _ => Vec::new(),
        };
        for child in children {
            let count = child.nodes().len();
            if index <= count {
                return child.node_mut(index - 1);
            }
            index -= count;
        }
        panic!("there is no such node")
    }

    pub(crate) fn get(&self, key: &str) -> Option<&Self> {
        self.members().iter().find(|it| it.0 == key).map(|it| &it.1)
    }

    pub(crate) fn members(&self) -> &[(String, Self)] {
        if let Self::Object(members) = self { members } else { &[] }
    }
}

impl fmt::Display for Json {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let quoted = |text: &str| serde_json::to_string(text).unwrap();
        match self {
            Self::Null => f.write_str("null"),
            Self::Bool(value) => write!(f, "{value}"),
            Self::Number(digits) => f.write_str(digits),
            Self::Text(text) => f.write_str(&quoted(text)),
            Self::Array(items) => {
                write!(f, "[{}]", items.iter().map(Self::to_string).collect::<Vec<_>>().join(","))
            }
            Self::Object(members) => {
                let members = members.iter().map(|(key, it)| format!("{}:{it}", quoted(key)));
                write!(f, "{{{}}}", members.collect::<Vec<_>>().join(","))
            }
        }
    }
}
