//! The parts of a schema that speak of one place in a document.

use serde_json::Value;

#[derive(Clone)]
pub(crate) struct Place<'s> {
    root: &'s Value,
    /// With every alternative, whether or not the document takes it.
    schemas: Vec<&'s Value>,
}

impl<'s> Place<'s> {
    pub(crate) fn root(root: &'s Value) -> Self {
        Self::new(root, vec![root])
    }

    fn new(root: &'s Value, mut waiting: Vec<&'s Value>) -> Self {
        let mut schemas: Vec<&Value> = Vec::new();
        while let Some(schema) = waiting.pop() {
            if !schema.is_object() || schemas.iter().any(|it| std::ptr::eq(*it, schema)) {
                continue;
            }
            schemas.push(schema);
            let lists = ["allOf", "anyOf", "oneOf"].map(|keyword| schema[keyword].as_array());
            waiting.extend(lists.into_iter().flatten().flatten());
            waiting.extend(["then", "contentSchema"].iter().filter_map(|it| schema.get(it)));
            waiting.extend(schema["$ref"].as_str().map(|to| root.pointer(&to[1..]).unwrap()));
        }
        Self { root, schemas }
    }

    /// The member with this name, or the row with this index.
    pub(crate) fn part(&self, name: &str) -> Self {
        let parts = self.schemas.iter().flat_map(|schema| {
            let mut members = schema["properties"].as_object().into_iter().flatten();
            let member = members.find(|it| it.0.eq_ignore_ascii_case(name)).map(|it| it.1);
            let row = name.parse().ok().and_then(|index: usize| schema["prefixItems"].get(index));
            match member.or(row) {
                Some(named) => vec![named],
                None => ["items", "additionalProperties", "unevaluatedProperties"]
                    .iter()
                    .filter_map(|keyword| schema.get(keyword))
                    .chain(
                        schema["patternProperties"]
                            .as_object()
                            .into_iter()
                            .flat_map(|it| it.values()),
                    )
                    .collect(),
            }
        });
        Self::new(self.root, parts.collect())
    }

    pub(crate) fn keys(&self) -> Self {
        Self::new(self.root, self.values("propertyNames").collect())
    }

    pub(crate) fn values(&self, keyword: &str) -> impl Iterator<Item = &'s Value> {
        self.schemas.iter().filter_map(move |schema| schema.get(keyword))
    }

    pub(crate) fn keywords(&self) -> impl Iterator<Item = (&'s String, &'s Value)> {
        self.schemas.iter().filter_map(|schema| schema.as_object()).flatten()
    }

    pub(crate) fn says(&self, words: &str) -> bool {
        self.values("description").filter_map(Value::as_str).any(|text| text.contains(words))
    }
}

/// The names and indexes in the path of an error.
pub(crate) fn segments(mut path: &str) -> Vec<&str> {
    let mut segments = Vec::new();
    while !path.is_empty() {
        let quote = [("['", "']"), ("[\"", "\"]")].into_iter().find(|it| path.starts_with(it.0));
        let (segment, rest) = match quote {
            Some((open, close)) => path[open.len()..].split_once(close).unwrap(),
            None if path.starts_with('[') => {
                let mut depth = 0;
                let end = path.find(|c| {
                    depth += i32::from(c == '[') - i32::from(c == ']');
                    depth == 0
                });
                (&path[1..end.unwrap()], &path[end.unwrap() + 1..])
            }
            None => path.split_at(path.find(['.', '[']).unwrap_or(path.len())),
        };
        segments.push(segment);
        path = rest.strip_prefix('.').unwrap_or(rest);
    }
    segments
}

pub(crate) fn part_of<'v>(value: &'v Value, name: &str) -> Option<&'v Value> {
    value.get(as_sent(value, name)).or_else(|| value.get(name.parse::<usize>().ok()?))
}

/// How `object` spells a name that a result has in its canonical form.
pub(crate) fn as_sent(object: &Value, name: &str) -> String {
    let names = || object.as_object().into_iter().flat_map(|members| members.keys());
    let sent = names().find(|it| *it == name).or_else(|| {
        [name, "alias"].iter().find_map(|name| names().find(|it| it.eq_ignore_ascii_case(name)))
    });
    sent.map_or(name, String::as_str).to_owned()
}

pub(crate) fn parts_mut(value: &mut Value) -> Vec<(String, &mut Value)> {
    match value {
        Value::Array(rows) => (0_usize..).map(|index| index.to_string()).zip(rows).collect(),
        Value::Object(members) => members.iter_mut().map(|(name, it)| (name.clone(), it)).collect(),
        _ => Vec::new(),
    }
}
