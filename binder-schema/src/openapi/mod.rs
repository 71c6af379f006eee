//! The parts of an OpenAPI 3.1 operation that a binder knows. This is for `binder-web`, and is
//! outside semver.

mod bodies;
mod parameters;

use std::collections::HashSet;
use std::{fmt, ptr};

use binder_core::{Descriptor, Field, Kind, Source};
use serde_json::{Map, Value, json};

use crate::definitions::{Destination, free_name};
use crate::generate::{FlatField, Generator, Mode, Reading, Repetition, content_of};
use crate::schema::Schema;

/// What comes before the name of a component in a reference.
pub const PREFIX: &str = "#/components/schemas/";

/// The schemas that the operations of one document share.
#[derive(Debug)]
pub struct Components {
    generator: Generator,
    taken: HashSet<String>,
    fixed: Map<String, Value>,
}

/// What one extractor reads. Its references are complete once it has been through
/// [`Components::link`].
#[derive(Debug, Default)]
pub struct Inputs {
    /// Parameter objects. Those in the path have the names of their variables.
    pub parameters: Vec<Value>,
    /// A request body object.
    pub body: Option<Value>,
}

/// Where an extractor that reads a whole request looks for values.
#[derive(Debug)]
pub struct Layers<'a> {
    /// The variables that fill fields of their names.
    pub variables: &'a [&'a str],
    /// Where any other field that is not pinned is sent.
    pub usual: Option<Source>,
    /// The header that a field reads.
    pub header_name: fn(&Field) -> String,
}

/// Why no request to a route can make the target.
#[derive(Debug)]
pub enum Misfit {
    /// This field needs a value from a source that has none for it.
    Unreachable(String, Option<Source>),
    /// This file is required, and no multipart body is read.
    File(String),
    /// This name is required, and would be read as one key rather than as a path.
    Literal(String),
    /// The target takes this many variables, and the route has another number.
    Variables(usize),
}

impl Components {
    /// `taken` has the names that the document uses already.
    pub fn new(taken: HashSet<String>) -> Self {
        Self { generator: Generator::default(), taken, fixed: Map::new() }
    }

    /// Adds a schema that refers to no other, and gives the reference to it.
    pub fn add(&mut self, name: &str, schema: Value) -> Value {
        let known = self.fixed.iter().find(|(_, known)| **known == schema);
        let name = known.map_or_else(|| free_name(name, &mut self.taken), |(it, _)| it.clone());
        let reference = json!({"$ref": format!("{PREFIX}{name}")});
        self.fixed.insert(name, schema);
        reference
    }

    /// Completes the references in `parts`, and gives the components that they need.
    pub fn link(self, parts: &mut Value) -> Map<String, Value> {
        let destination = Destination { prefix: PREFIX, taken: self.taken, root: None };
        let mut schemas = self.generator.definitions.link(parts, destination);
        schemas.extend(self.fixed);
        schemas
    }

    /// A strict JSON body that makes the target.
    pub fn json(&mut self, target: Descriptor) -> Inputs {
        self.strict(target, Mode::Construct, &[bodies::JSON])
    }

    /// A strict JSON body that is merged into the target.
    pub fn merge_patch(&mut self, target: Descriptor) -> Inputs {
        self.strict(target, Mode::Merge, &[bodies::MERGE_PATCH, bodies::JSON])
    }

    /// An urlencoded body, which is required even if it is empty.
    pub fn form(&mut self, target: &Descriptor) -> Result<Inputs, Misfit> {
        let form = bodies::urlencoded(target, &self.pairs(target)?);
        Ok(Inputs { parameters: Vec::new(), body: Some(bodies::body(true, [form])) })
    }

    /// A query string.
    pub fn query(&mut self, target: &Descriptor) -> Result<Inputs, Misfit> {
        let fields = self.pairs(target)?.into_iter();
        Ok(Inputs { parameters: fields.map(parameters::in_query).collect(), body: None })
    }

    /// A route's variables: by name for a struct or map, and otherwise by position.
    pub fn path(
        &mut self,
        target: &Descriptor,
        variables: &[&str],
        allows_surplus: bool,
    ) -> Result<Inputs, Misfit> {
        let inside = content_of(target);
        let shape = inside.shape();
        let expect = |count: usize, allows_surplus: bool| {
            let fits = variables.len() == count || (allows_surplus && variables.len() > count);
            fits.then_some(()).ok_or(Misfit::Variables(count))
        };
        let places: Vec<_> = match shape.kind() {
            _ if inside.is_converted() => {
                expect(1, false).map(|()| vec![(target.clone(), None)])?
            }
            kind if kind == Kind::Struct || shape.tag().is_some() => {
                let layers = Layers { variables, usual: None, header_name: |_| String::new() };
                return self.request(target, &layers);
            }
            Kind::Tuple => {
                expect(shape.fields().len(), allows_surplus)?;
                shape.fields().iter().map(|field| (inside.field(field), Some(field))).collect()
            }
            Kind::Map => {
                variables.iter().filter_map(|it| Some((inside.entry(it)?, None))).collect()
            }
            Kind::List | Kind::Set | Kind::Array(_) => {
                if let Kind::Array(length) = shape.kind() {
                    expect(length, allows_surplus)?;
                }
                let row = value_of_pair(&inside).or_else(|| Some((inside.element()?, None)));
                variables.iter().filter_map(|_| row.clone()).collect()
            }
            _ => expect(1, false).map(|()| vec![(target.clone(), None)])?,
        };
        let fields = variables.iter().zip(places);
        let fields =
            fields.filter_map(|(name, (at, field))| self.generator.flat_field(&at, field, name));
        Ok(Inputs { parameters: fields.map(parameters::in_path).collect(), body: None })
    }

    /// A whole request, whose body is JSON or a form of either kind.
    pub fn request(&mut self, target: &Descriptor, layers: &Layers<'_>) -> Result<Inputs, Misfit> {
        let (mut parameters, mut in_body) = (Vec::new(), Vec::new());
        let mut supplied = Vec::<&Field>::new();
        for mut field in self.generator.flat_fields(target) {
            let variable =
                layers.variables.iter().find(|name| is_named(&field, name, target.ignores_case()));
            let source = field.source.or(variable.map(|_| Source::Path)).or(layers.usual);
            supplied.extend(field.outermost);
            match (source, variable, field.field) {
                _ if field.file_types.is_some() && source != Some(Source::Body) => {
                    leave_out(field, Misfit::File)?;
                }
                (Some(Source::Path), Some(name), _) => {
                    field.name = (*name).to_owned();
                    parameters.push(parameters::in_path(field));
                }
                (Some(Source::Query), ..) => parameters.push(parameters::in_query(field)),
                (Some(Source::Header), _, Some(own)) if !field.is_sample => {
                    field.name = (layers.header_name)(own);
                    parameters.extend(parameters::in_header(field));
                }
                (Some(Source::Body), ..) if layers.usual == source => in_body.push(field),
                _ if field.is_required => return Err(Misfit::Unreachable(field.name, source)),
                _ => {}
            }
        }
        if in_body.is_empty() {
            return Ok(Inputs { parameters, body: None });
        }

        // JSON has only those fields that have some text in the body.
        let texts = in_body.iter().filter(|it| it.file_types.is_none());
        supplied
            .retain(|own| !texts.clone().filter_map(|it| it.outermost).any(|it| ptr::eq(it, *own)));
        let needs_file = in_body.iter().any(|it| it.is_required && it.file_types.is_some());
        let mut content = Vec::new();
        if !needs_file {
            let schema = self.generator.target_without(target, in_json(Mode::Construct), supplied);
            content.push((bodies::JSON, json!({"schema": Value::from(schema)})));
            content.push(bodies::urlencoded(target, &in_body));
        }
        content.push(bodies::multipart(target, &in_body));
        let is_required = in_body.iter().any(|field| field.is_required);
        Ok(Inputs { parameters, body: Some(bodies::body(is_required, content)) })
    }

    fn strict(&mut self, target: Descriptor, mode: Mode, types: &[&'static str]) -> Inputs {
        let schema = Value::from(self.generator.target(&target.into_strict(), in_json(mode)));
        let content = types.iter().map(|media_type| (*media_type, json!({"schema": schema})));
        Inputs { parameters: Vec::new(), body: Some(bodies::body(true, content)) }
    }

    /// The names that `Values::into_flat` reads. A list of pairs takes any.
    fn pairs(&mut self, target: &Descriptor) -> Result<Vec<FlatField>, Misfit> {
        let inside = content_of(target);
        let Some((value, field)) = value_of_pair(&inside) else {
            let is_list = matches!(inside.shape().kind(), Kind::List | Kind::Set);
            let mut read = Vec::new();
            for field in self.generator.flat_fields(target) {
                // Only the name of a field starts a path.
                let is_whole = field.field.is_some_and(|own| own.name() == field.name);
                if field.name.starts_with('[') && !is_list && !is_whole {
                    leave_out(field, Misfit::Literal)?;
                } else if field.file_types.is_some() {
                    leave_out(field, Misfit::File)?;
                } else {
                    read.push(field);
                }
            }
            return Ok(read);
        };
        let any_name = self.generator.flat_field(&value, field, "value").map(|value| FlatField {
            name: String::new(),
            schema: Schema::of_type("object").with("additionalProperties", value.schema),
            repetition: Repetition::Map,
            ..value
        });
        Ok(Vec::from_iter(any_name))
    }
}

/// A name that cannot be sent is not listed, which is a misfit if it is required.
fn leave_out(field: FlatField, misfit: fn(String) -> Misfit) -> Result<(), Misfit> {
    if field.is_required { Err(misfit(field.name)) } else { Ok(()) }
}

fn in_json(mode: Mode) -> Reading {
    Reading { source: Some(Source::Body), ..Reading::json(mode) }
}

/// The second part of each row, in a list of pairs.
fn value_of_pair(list: &Descriptor) -> Option<(Descriptor, Option<&'static Field>)> {
    let row = list.element().filter(|_| matches!(list.shape().kind(), Kind::List | Kind::Set))?;
    match (row.shape().kind(), row.shape().fields()) {
        (Kind::Tuple, [_, value]) => Some((row.field(value), Some(value))),
        _ => None,
    }
}

fn is_named(field: &FlatField, name: &str, ignores_case: bool) -> bool {
    let aliases =
        field.field.filter(|own| own.name() == field.name).map_or(&[][..], Field::aliases);
    let mut names = aliases.iter().copied().chain([&*field.name]);
    names.any(|own| own == name || (ignores_case && own.to_lowercase() == name.to_lowercase()))
}

impl fmt::Display for Misfit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unreachable(name, Some(Source::Body)) => {
                write!(f, "`{name}` must come from the body, which is not read with this method")
            }
            Self::Unreachable(name, Some(Source::Header)) => {
                write!(f, "`{name}` must come from a header, which cannot fill a row")
            }
            Self::Unreachable(name, _) => {
                write!(f, "`{name}` is required, and the path has no variable of that name")
            }
            Self::File(name) => {
                write!(f, "`{name}` is a file, which needs `Valid` and a multipart body")
            }
            Self::Literal(name) => {
                write!(
                    f,
                    "`{name}` is required, and only `Valid` reads a name that starts with `[`"
                )
            }
            Self::Variables(count) => {
                write!(
                    f,
                    "it takes {count} of the path's variables, and the path has another number"
                )
            }
        }
    }
}
