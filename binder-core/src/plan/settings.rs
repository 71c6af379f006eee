//! What a binder was built with. Every stage reads it.

use std::borrow::Cow;
use std::sync::Arc;

use super::policy::Policy;
use crate::convert::{Conversion, Converters, FormatContext};
use crate::error::{Codes, FieldError, Limit, Rejection};
use crate::hints::Hints;
use crate::input::Values;
use crate::model::{Field, Record, Shape, is_plain_name};
use crate::path::{Component, Cursor, Lookup, ResolvedPath, Segments};

/// Everything about a binder that does not depend on its type parameter.
#[derive(Clone)]
pub(crate) struct Settings {
    pub(crate) root: &'static Shape,
    pub(crate) codes: Arc<Codes>,
    pub(crate) policy: Policy,
    pub(crate) required: Vec<ResolvedPath>,
    pub(crate) converters: Converters,
    pub(crate) processor: Option<Processor>,
    pub(crate) hints: Hints,
    pub(crate) ignore_unknown: bool,
    pub(crate) ignore_invalid: bool,
    pub(crate) ignore_case: bool,
    pub(crate) auto_grow: bool,
    pub(crate) declarative: bool,
    pub(crate) reject_nul: bool,
    /// Whether any field of the target has a `clean` function.
    pub(crate) has_cleaners: bool,
    /// Whether the target itself declares a name that a path must quote.
    pub(crate) has_quoted_names: bool,
    /// Whether any has `choices`.
    pub(crate) has_choices: bool,
    /// Whether any has `split`.
    pub(crate) has_split_fields: bool,
    /// The names and aliases of the fields that are marked `json`.
    pub(crate) json_names: Vec<&'static str>,
    pub(crate) split: Option<char>,
    pub(crate) marker_prefix: String,
    pub(crate) default_prefix: String,
    pub(crate) limits: Limits,
    pub(crate) rule_concurrency: usize,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub(crate) values: usize,
    /// Whether a document's values count too, which they do once the program sets the limit.
    pub(crate) counts_documents: bool,
    pub(crate) depth: usize,
    pub(crate) name_length: usize,
    pub(crate) growth: usize,
}

impl Limits {
    /// How many more values a call may have, or `None` if its input has too many.
    #[inline]
    pub(crate) fn values_left(&self, input: &Values) -> Option<usize> {
        let size =
            if self.counts_documents { input.size() } else { input.size_outside_documents() };
        self.values.checked_sub(size)
    }

    /// Each row can lack many fields, so a few values can make a great many errors.
    pub(crate) fn errors(&self) -> usize {
        self.values.max(10_000)
    }

    /// Enough for every value of a form at the greatest depth, or else for a document of this size
    /// whose values take a few bytes each. The rows of arrays take nodes only one at a time.
    #[inline]
    pub(crate) fn nodes(&self, input: &Values) -> usize {
        const BYTES_PER_NODE: usize = 6;
        self.errors().saturating_mul(self.depth.max(32) + 4).max(input.text_len() / BYTES_PER_NODE)
    }

    pub(crate) fn too_many_parts(&self) -> Rejection {
        self.exceeded(Limit::Values).sentence("limitExceeded.parts")
    }

    pub(crate) fn exceeded(&self, limit: Limit) -> Rejection {
        let max = match limit {
            Limit::Values => self.values,
            Limit::Depth => self.depth,
            Limit::NameLength => self.name_length,
            Limit::Growth => self.growth,
            Limit::Text => Values::MAX_TEXT,
            Limit::Errors => self.errors(),
        };
        Rejection::limit_exceeded(limit, max)
    }
}

type Processor = Arc<dyn Fn(FieldError) -> FieldError + Send + Sync>;

impl Settings {
    pub(crate) fn new(root: &'static Shape) -> Self {
        let fields: Vec<&Field> = root
            .self_and_below()
            .filter_map(Shape::as_record)
            .flat_map(Record::all_fields)
            .collect();
        Self {
            root,
            codes: Arc::new(Codes { object_name: "target".to_owned(), resolver: None }),
            policy: Policy::unrestricted(),
            required: Vec::new(),
            converters: Converters::new(),
            processor: None,
            hints: Hints::new(),
            ignore_unknown: true,
            ignore_invalid: false,
            ignore_case: false,
            auto_grow: true,
            declarative: false,
            reject_nul: false,
            has_cleaners: fields.iter().any(|field| field.cleaner.is_some()),
            has_choices: fields.iter().any(|field| field.shape().holds_choices()),
            has_split_fields: fields.iter().any(|field| field.split.is_some()),
            json_names: (fields.iter().filter(|field| field.is_json()))
                .flat_map(|field| [field.name()].into_iter().chain(field.aliases().iter().copied()))
                .collect(),
            has_quoted_names: !root.quoted_names().is_empty(),
            split: None,
            marker_prefix: "_".to_owned(),
            default_prefix: "!".to_owned(),
            rule_concurrency: 4,
            limits: Limits {
                values: 10_000,
                counts_documents: false,
                depth: 32,
                name_length: 1024,
                growth: 256,
            },
        }
    }

    /// Whether the first step of `path` is a name that the target declares.
    pub(crate) fn starts_at_field(&self, path: &str) -> bool {
        let first = Segments::new(path).next().and_then(Result::ok);
        first.is_some_and(|first| self.root.declares(first.text, self.ignore_case))
            || self.is_quoted_name(path)
    }

    /// Whether all of `text` is a name that the target declares, though it looks like a path.
    #[inline]
    pub(crate) fn is_quoted_name(&self, text: &str) -> bool {
        self.has_quoted_names && !is_plain_name(text) && self.root.declares(text, self.ignore_case)
    }

    /// The name under which input reaches a canonical path, which a declared name may hide.
    pub(crate) fn input_name<'p>(&self, path: &'p str) -> Cow<'p, str> {
        let mut rest = Segments::new(path);
        let Some(Ok(first)) = self.is_quoted_name(path).then(|| rest.next()).flatten() else {
            return path.into();
        };
        let mut name = String::new();
        Component::Quoted(first.text).write(&mut name);
        name += rest.rest();
        // Each fence gives a new spelling, and only so many can be declared.
        let mut end = name.len() - rest.rest().len() - 1;
        while self.is_quoted_name(&name) {
            name.insert(end, '#');
            name.insert(1, '#');
            end += 2;
        }
        name.into()
    }

    /// Whether a part of a document can be planned apart from the rest: no path is required across
    /// parts, and no text is split, which could put the whole call past its limit.
    #[inline]
    pub(crate) fn may_plan_in_pieces(&self) -> bool {
        self.required.is_empty() && self.split.is_none() && !self.has_split_fields
    }

    /// Whether a text of this name could be for a `json` field.
    pub(crate) fn may_name_json_field(&self, name: &str) -> bool {
        self.ignore_case || self.json_names.iter().any(|field| name.contains(field))
    }

    /// Whether `text` may not be stored, because it has a NUL.
    #[inline]
    pub(crate) fn refuses_nul_in(&self, text: &str) -> bool {
        self.reject_nul && text.contains('\0')
    }

    /// Whether `at` is inside an enum, and some variant has a secret at or below the same path.
    pub(crate) fn shares_path_with_secret(&self, at: &Cursor<'_>) -> bool {
        at.upwards().skip(1).any(|it| it.shape.innermost().tagging().is_some())
            && (self.conversion(&Hints::new()).finder())
                .find_all(Lookup::root(self.root, None), &at.path())
                .iter()
                .any(|it| it.is_secret() || it.shape().has_secret_part())
    }

    #[inline]
    pub(crate) fn conversion<'a>(&'a self, hints: &'a Hints) -> Conversion<'a> {
        Conversion {
            converters: &self.converters,
            hints,
            context: FormatContext { locales: hints.locales(), ..FormatContext::default() },
            key_locales: self.hints.locales(),
            split: self.split,
            ignore_case: self.ignore_case,
        }
    }
}
