//! One schema while it is being built.

use std::cmp::Ordering;

use serde_json::{Map, Number, Value, json};

/// The keywords that `null` could fail though `type` allows it.
const ANY_TYPE_KEYWORDS: [&str; 7] = ["$ref", "allOf", "anyOf", "const", "if", "not", "oneOf"];

/// The default accepts everything.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Schema {
    keywords: Map<String, Value>,
    doc: &'static str,
    /// What the binder asks beyond the keywords.
    notes: Vec<String>,
}

impl Schema {
    pub(crate) fn of_type(name: &str) -> Self {
        Self::default().with("type", name)
    }

    pub(crate) fn never() -> Self {
        Self::default().with("not", json!({}))
    }

    pub(crate) fn from_keywords(keywords: Map<String, Value>) -> Self {
        Self { keywords, ..Self::default() }
    }

    pub(crate) fn any_of(alternatives: Vec<Self>) -> Self {
        Self::combine("anyOf", alternatives)
    }

    /// For alternatives that exclude each other.
    pub(crate) fn one_of(alternatives: Vec<Self>) -> Self {
        Self::combine("oneOf", alternatives)
    }

    fn combine(keyword: &str, mut alternatives: Vec<Self>) -> Self {
        alternatives.retain(|it| !it.is_never());
        match alternatives.len() {
            0 => Self::never(),
            1 => alternatives.remove(0),
            _ => Self::default().with(keyword, alternatives),
        }
    }

    pub(crate) fn is_never(&self) -> bool {
        self.get("not") == Some(&json!({}))
    }

    pub(crate) fn get(&self, keyword: &str) -> Option<&Value> {
        self.keywords.get(keyword)
    }

    pub(crate) fn has_any(&self, keywords: &[&str]) -> bool {
        keywords.iter().any(|keyword| self.keywords.contains_key(*keyword))
    }

    /// Adds a keyword. If it is there already, both values hold.
    pub(crate) fn with(mut self, keyword: &str, value: impl Into<Value>) -> Self {
        let value = value.into();
        let Some(known) = self.keywords.get_mut(keyword) else {
            return self.annotated(keyword, value);
        };
        match (known, value) {
            (known, value) if *known == value => {}
            (Value::Number(known), Value::Number(value))
                if let Some(tighter) = tighter(keyword) =>
            {
                if compare(&value, known) == Some(tighter) {
                    *known = value;
                }
            }
            (Value::Array(known), Value::Array(more)) if keyword == "allOf" => known.extend(more),
            (_, value) => return self.with("allOf", json!([{ keyword: value }])),
        }
        self
    }

    pub(crate) fn with_some(self, keyword: &str, value: Option<impl Into<Value>>) -> Self {
        value.into_iter().fold(self, |schema, value| schema.with(keyword, value))
    }

    /// Sets a keyword that can have one value only, such as `title`.
    pub(crate) fn annotated(mut self, keyword: &str, value: impl Into<Value>) -> Self {
        self.keywords.insert(keyword.to_owned(), value.into());
        self
    }

    pub(crate) fn annotated_some(self, keyword: &str, value: Option<impl Into<Value>>) -> Self {
        value.into_iter().fold(self, |schema, value| schema.annotated(keyword, value))
    }

    /// A doc comment, which replaces one from further in.
    pub(crate) fn documented(self, doc: &'static str) -> Self {
        if doc.trim().is_empty() { self } else { Self { doc, ..self } }
    }

    pub(crate) fn noted(mut self, note: impl Into<String>) -> Self {
        let note = note.into();
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
        self
    }

    pub(crate) fn with_notes_of(self, other: Self) -> Self {
        other.notes.into_iter().fold(self, Self::noted)
    }

    pub(crate) fn noted_if(self, applies: bool, note: &str) -> Self {
        if applies { self.noted(note) } else { self }
    }

    pub(crate) fn or(mut self, other: Self) -> Self {
        let described =
            Self { doc: self.doc, notes: std::mem::take(&mut self.notes), ..Self::default() };
        let mut either = Self::any_of(vec![Self { doc: "", ..self }, other]);
        Self { keywords: std::mem::take(&mut either.keywords), ..described }.with_notes_of(either)
    }

    pub(crate) fn or_null(mut self) -> Self {
        let alternatives = self.get("anyOf").and_then(Value::as_array);
        let has_null = alternatives.is_some_and(|it| it.contains(&json!({"type": "null"})));
        if has_null && self.keywords.len() == 1 {
            return self;
        }
        if self.has_any(&ANY_TYPE_KEYWORDS) {
            return self.or(Self::of_type("null"));
        }
        for (keyword, nothing) in [("type", json!("null")), ("enum", Value::Null)] {
            match self.keywords.get_mut(keyword) {
                Some(Value::Array(values)) if !values.contains(&nothing) => values.push(nothing),
                Some(name) if name.is_string() && *name != nothing => {
                    *name = json!([name, nothing]);
                }
                _ => {}
            }
        }
        self
    }
}

impl From<Schema> for Value {
    fn from(Schema { mut keywords, doc, notes }: Schema) -> Self {
        let own = keywords.remove("description");
        let doc = Some(doc).filter(|doc| !doc.is_empty()).or(own.as_ref().and_then(Self::as_str));
        // A list is a paragraph of its own.
        let (lists, sentences): (Vec<_>, _) =
            notes.into_iter().partition(|it| it.starts_with('\n'));
        let (lists, sentences) = (lists.concat(), sentences.join(" "));
        let paragraphs = [doc.unwrap_or_default(), &lists, &sentences].map(str::trim);
        let paragraphs: Vec<_> = paragraphs.into_iter().filter(|it| !it.is_empty()).collect();
        if !paragraphs.is_empty() {
            keywords.insert("description".to_owned(), paragraphs.join("\n\n").into());
        }
        Self::Object(keywords)
    }
}

/// How the tighter of two bounds compares with the other.
fn tighter(keyword: &str) -> Option<Ordering> {
    match keyword {
        "minimum" | "exclusiveMinimum" | "minLength" | "minItems" | "minProperties" => {
            Some(Ordering::Greater)
        }
        "maximum" | "exclusiveMaximum" | "maxLength" | "maxItems" | "maxProperties" => {
            Some(Ordering::Less)
        }
        _ => None,
    }
}

fn compare(a: &Number, b: &Number) -> Option<Ordering> {
    match (a.as_i128(), b.as_i128()) {
        (Some(a), Some(b)) => Some(a.cmp(&b)),
        _ => a.as_f64()?.partial_cmp(&b.as_f64()?),
    }
}
