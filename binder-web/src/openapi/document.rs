//! Replacing the placeholders of a document.

use std::collections::HashSet;
use std::mem;

use binder_schema::openapi::{Components, PREFIX};
use http::Method;
use serde::Serialize;
use serde_json::{Map, Value, json};

use super::error::OpenApiError;
use super::merge::{self, is_same_parameter, list, members};
use super::placeholder::{self, MARK, UNFINISHED};
use super::problems::Refusal;
use super::route::{Route, template, variable};
use crate::Binders;

/// Completes a document of utoipa or aide, with the binders that its routes use.
///
/// Serve the JSON as it is: utoipa's own types would drop the keywords that they lack.
///
/// It fails on a route that no request could satisfy, such as one whose type has no binder. If the
/// set-up [reshapes problems](crate::Setup::reshape_problems), that function is called with a
/// sample of each status, to learn what it sends.
///
/// # Panics
///
/// If the text of a `#[bind(schema = ...)]` is no schema.
pub fn finish(document: &impl Serialize, binders: &Binders) -> Result<Value, OpenApiError> {
    finish_with(document, |_, _| binders)
}

/// As [`finish`], where routers have set-ups of their own. `binders_for` gets the method and the
/// whole path of an operation, as the document has it.
///
/// ```
/// # use binder_web::{Setup, openapi};
/// # let (app, staff) = (Setup::new().build()?, Setup::new().build()?);
/// # let api = serde_json::json!({"openapi": "3.1.0"});
/// let document = openapi::finish_with(&api, |_method, path| {
///     if path.starts_with("/staff/") { &staff } else { &app }
/// })?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn finish_with<'a>(
    document: &impl Serialize,
    binders_for: impl Fn(&Method, &str) -> &'a Binders,
) -> Result<Value, OpenApiError> {
    let fail = |cause: &str| OpenApiError::new("the API", cause);
    let mut document = serde_json::to_value(document).map_err(|error| fail(&error.to_string()))?;
    let version = document["openapi"].as_str().unwrap_or_default();
    if !version.starts_with("3.") || version.starts_with("3.0") {
        return Err(fail("the document is not one of OpenAPI 3.1 or later"));
    }

    let mut finisher =
        Finisher { components: Components::new(schema_names(&document)), problems: Vec::new() };
    let (mut places, mut described) = (Vec::new(), Vec::new());
    let mut paths = document.get_mut("paths").and_then(Value::as_object_mut);
    paths.as_deref_mut().map(remove_patterns).transpose()?;
    for (path, item) in paths.into_iter().flatten() {
        let shared = item.get("parameters").cloned().unwrap_or_default();
        for (key, operation) in item.as_object_mut().into_iter().flatten() {
            let Some(method) = method(key).filter(|_| find_mark(operation).is_some()) else {
                continue;
            };
            let route = Route { binders: binders_for(&method, path), method, path };
            described.push(finisher.describe(&route, operation, &shared)?);
            places.push((path.clone(), key.clone()));
        }
    }

    let mut described = Value::from(described);
    for (name, schema) in finisher.components.link(&mut described) {
        document["components"]["schemas"][name] = schema;
    }
    for ((path, key), described) in places.iter().zip(list(&described)) {
        merge::operation(&mut document["paths"][path][key], described);
    }
    match find_mark(&document) {
        Some(place) => Err(OpenApiError::new(
            format_args!("the placeholder at `{place}`"),
            "only an operation under `paths` has a route",
        )),
        None => Ok(document),
    }
}

/// Moves each path that has a placeholder to its [`template`].
fn remove_patterns(paths: &mut Map<String, Value>) -> Result<(), OpenApiError> {
    let to_move =
        paths.iter().filter(|(path, item)| template(path) != **path && find_mark(item).is_some());
    for path in Vec::from_iter(to_move.map(|(path, _)| path.clone())) {
        let item = paths.remove(&path).unwrap_or_default();
        let plain = paths.entry(template(&path)).or_insert(Value::Null);
        for (key, member) in members(&item) {
            if !mem::replace(&mut plain[key], member.clone()).is_null() {
                let cause = format!("without its patterns, another path has the same `{key}`");
                return Err(OpenApiError::new(&path, &cause));
            }
        }
    }
    Ok(())
}

struct Finisher {
    components: Components,
    /// The responses that each set-up has been asked for.
    problems: Vec<(Binders, Refusal, (u16, Value))>,
}

impl Finisher {
    /// Takes the placeholders out of `operation`, and gives the members that replace them.
    /// `shared` has the parameters of its path.
    fn describe(
        &mut self,
        route: &Route<'_>,
        operation: &mut Value,
        shared: &Value,
    ) -> Result<Value, OpenApiError> {
        let (placeholders, written): (Vec<_>, Vec<_>) =
            list(&operation["parameters"]).iter().cloned().partition(|it| it.get(MARK).is_some());
        let returned = self.returned_problems(route, operation);
        let (mut described, mut parameters) = (json!({}), Vec::new());
        let mut refusals = Vec::from_iter(returned);
        for placeholder in &placeholders {
            let name = placeholder["name"].as_str().unwrap_or_default();
            let fail = |cause: &str| OpenApiError::new(format_args!("`{name}` in {route}"), cause);
            let extractor = placeholder::find(name)
                .ok_or_else(|| fail("this run of the program did not leave the placeholder"))?;
            let is_optional = placeholder["required"] != true;
            let inputs = (extractor.inputs)(route, is_optional, &mut self.components)
                .map_err(|obstacle| fail(&obstacle.to_string()))?;
            if let Some(body) = inputs.body
                && !mem::replace(&mut described["requestBody"], body).is_null()
            {
                return Err(fail("another extractor reads the body"));
            }
            inputs.parameters.into_iter().for_each(|it| add_parameter(&mut parameters, it, route));
            if returned.is_some() || !extractor.leaves_refusals {
                refusals.extend((extractor.refusals)(route));
            }
        }

        // OpenAPI wants a parameter for each variable, even one that nothing reads.
        for name in route.expressions() {
            let any =
                json!({"name": name, "in": "path", "required": true, "schema": {"type": "string"}});
            let mut known = parameters.iter().chain(&written).chain(list(shared));
            if !known.any(|it| is_same_parameter(it, &any) || it.get("$ref").is_some()) {
                parameters.push(any);
            }
        }
        (operation["parameters"], described["parameters"]) = (written.into(), parameters.into());

        for refusal in Refusal::ALL.into_iter().filter(|it| refusals.contains(it)) {
            let (status, response) = self.problem(route.binders, refusal);
            add_response(&mut described["responses"][status.to_string()], &response);
        }
        Ok(described)
    }

    /// Resolves the placeholders for a `Problem` that the handler returns. One that the program has
    /// neither moved nor described stands for errors in fields.
    fn returned_problems(&mut self, route: &Route<'_>, operation: &mut Value) -> Option<Refusal> {
        let responses = operation.get_mut("responses")?.as_object_mut()?;
        let is_untouched = responses.get("422").is_some_and(|it| it["description"] == UNFINISHED);
        let refusal = is_untouched.then(|| responses.remove("422")).map(|_| Refusal::Invalid);
        for response in responses.values_mut().filter_map(Value::as_object_mut) {
            if response.remove(MARK).is_some() {
                let (_, problem) = self.problem(route.binders, Refusal::Invalid);
                response.retain(|_, value| value != UNFINISHED);
                for (name, value) in members(&problem) {
                    response.entry(name).or_insert_with(|| value.clone());
                }
            }
        }
        refusal
    }

    fn problem(&mut self, binders: &Binders, refusal: Refusal) -> (u16, Value) {
        let mut known = self.problems.iter();
        if let Some((.., response)) = known.find(|it| it.0.is_same(binders) && it.1 == refusal) {
            return response.clone();
        }
        let response = refusal.response(binders, &mut self.components);
        self.problems.push((binders.clone(), refusal, response.clone()));
        response
    }
}

/// A name that two extractors read must suit both.
fn add_parameter(parameters: &mut Vec<Value>, mut new: Value, route: &Route<'_>) {
    if new["in"] == "path"
        && let Some(name) = route.expressions().into_iter().find(|it| new["name"] == variable(it))
    {
        new["name"] = name.into();
    }
    let Some(known) = parameters.iter_mut().find(|it| is_same_parameter(it, &new)) else {
        return parameters.push(new);
    };
    known["required"] = (known["required"] == true || new["required"] == true).into();
    if known["schema"] != new["schema"] {
        known["schema"] = json!({"allOf": [known["schema"], new["schema"]]});
    }
}

/// Reshaping may give several refusals one status.
fn add_response(known: &mut Value, new: &Value) {
    let descriptions = [&known["description"], &new["description"]].map(Value::as_str);
    known["description"] = Vec::from_iter(descriptions.into_iter().flatten()).join(" Or: ").into();
    for (media_type, media) in members(&new["content"]) {
        let known = &mut known["content"][media_type];
        *known = if known.is_null() || known == media { media.clone() } else { json!({}) };
    }
}

fn method(key: &str) -> Option<Method> {
    const KEYS: [&str; 9] =
        ["delete", "get", "head", "options", "patch", "post", "put", "query", "trace"];
    KEYS.contains(&key).then(|| key.to_ascii_uppercase().parse().ok())?
}

/// The names of the document's schemas, and of those that it refers to and lacks.
fn schema_names(document: &Value) -> HashSet<String> {
    let defined = members(&document["components"]["schemas"]).map(|(name, _)| name.clone());
    let (mut names, mut waiting): (HashSet<_>, _) = (defined.collect(), vec![document]);
    while let Some(value) = waiting.pop() {
        let pointer = value["$ref"].as_str().and_then(|it| it.strip_prefix(PREFIX));
        names.extend(pointer.and_then(|it| it.split('/').next()).map(str::to_owned));
        waiting.extend(members(value).map(|(_, member)| member).chain(list(value)));
    }
    names
}

/// The keys that lead to a placeholder, if there is one.
fn find_mark(value: &Value) -> Option<String> {
    if value.get(MARK).is_some() {
        return Some(String::new());
    }
    let in_member = |(key, member)| Some(format!("/{key}{}", find_mark(member)?));
    members(value).find_map(in_member).or_else(|| list(value).iter().find_map(find_mark))
}
