//! Where a field stands in its form, for a page that draws every field without naming any.

use super::{Form, FormField, Page, names};
use crate::convert::trim;
use crate::model::{JsonWriter, Kind, Shape, Tagging};
use crate::path::{Cursor, Notation, PathId, Segment, Segments, Step};

/// How many blank values of recursive types may be inside each other. Types that refer to each
/// other would otherwise multiply.
const MAX_BLANK_LEVELS: usize = 3;

impl FormField {
    /// The form that it belongs to.
    pub fn form(&self) -> &Form {
        &self.form
    }

    /// The group or list that it is in. The target itself has none.
    pub fn parent(&self) -> Option<Self> {
        let mut segments: Vec<_> = Segments::relative(&self.path).map_while(Result::ok).collect();
        segments.pop()?;
        segments.into_iter().try_fold(Self::root(&self.form), |above, next| above.step(next))
    }

    /// The sort of its type, inside any `Option`, `Box` or newtype.
    pub fn kind(&self) -> Kind {
        self.innermost().kind()
    }

    /// Whether it is an `Option`, or a part of an option or variant that a blank may leave out.
    pub fn is_optional(&self) -> bool {
        self.resolved.shape().is_optional()
            || self.innermost().opaque_content().is_some_and(Shape::is_optional)
            || self.is_in_option
            || !self.variants.is_empty()
    }

    /// Whether it is at `pattern`: a path without the prefix, in which `*` stands for any one
    /// index, key or name, as in `items[*].qty`.
    pub fn matches(&self, pattern: &str) -> bool {
        let mut own = Segments::relative(&self.path).map_while(Result::ok);
        let is_any = |it: Segment<'_>| it.text == "*" && it.notation != Notation::Quoted;
        Segments::relative(pattern).all(|wanted| match (wanted, own.next()) {
            (Ok(wanted), Some(own)) => is_any(wanted) || wanted.text == own.text,
            _ => false,
        }) && own.next().is_none()
    }

    /// The [`id`](Self::id) of the select that chooses among its [`variants`](Self::variants).
    pub fn variant_select_id(&self) -> Option<String> {
        let path = self.resolved.with_cursor(|at| {
            let mut owners = at.upwards().filter(|it| matches!(it.step, Step::Field(_)));
            let (owner, tagging) = owners.find_map(|it| {
                it.parent.map(|it| Some((it, it.shape.innermost().tagging()?)))?
            })?;
            match tagging.tag() {
                Some(tag) => Some(owner.tag(tag).path()),
                None => {
                    (tagging == Tagging::External && !owner.has_bare_keys()).then(|| owner.path())
                }
            }
        })?;
        Some(names::id(&names::name(&self.form.prefix, &path)))
    }

    /// Whether a page that draws every field should leave this one out, so that it ends: its type
    /// contains itself, and it is more than one level below all that is filled in.
    pub fn is_beyond_data(&self) -> bool {
        let page = &self.form.page;
        self.resolved.with_cursor(|at| {
            let mut chain = at.upwards();
            // Flattened structs and the data of untagged variants share a path.
            let own = at.upwards().take_while(|it| it.component().is_none()).count() + 1;
            let own: Vec<_> = chain.by_ref().take(own).filter_map(record_of).collect();
            let above: Vec<_> = chain.filter_map(|it| Some((it, record_of(it)?))).collect();
            let is_too_deep = |shape: &'static Shape| {
                let mut same = above.iter().filter(|(_, it)| it.type_id() == shape.type_id());
                let blanks = above.iter().take_while(|(it, _)| page.is_blank(it));
                (same.next().zip(same.next()))
                    .is_some_and(|((nearest, _), _)| page.is_blank(nearest))
                    || (above.len() >= MAX_BLANK_LEVELS
                        && blanks.filter(|(_, it)| is_recursive(it)).count() >= MAX_BLANK_LEVELS
                        && is_recursive(shape))
            };
            own.into_iter().any(is_too_deep) && page.is_blank(at)
        })
    }

    /// Whether a submission has made it too large to draw, which is when it does not serialize. A
    /// few kilobytes of input can name rows that take gigabytes.
    pub fn is_too_large(&self) -> bool {
        self.form.page.input_len.is_some()
            && JsonWriter::run(|writer| serde::Serialize::serialize(self, writer)).is_none()
    }
}

impl Page {
    /// Whether there is neither a value at `at`, nor any text or row that was sent.
    fn is_blank(&self, at: &Cursor<'_>) -> bool {
        let value = self.value.paths.find(at).and_then(|path| self.value.get(path));
        let is_row = matches!(at.step, Step::Index(_) | Step::Key(_))
            && at.parent.is_some_and(|it| !matches!(it.shape.innermost().kind(), Kind::Array(_)));
        !is_row
            && !value.is_some_and(|it| it.is_filled)
            && !self.submitted.paths.find(at).is_some_and(|path| self.has_sent_text(path))
    }

    fn has_sent_text(&self, path: PathId) -> bool {
        let mut texts = self.submitted.get(path).into_iter().flat_map(|sent| sent.texts());
        texts.any(|text| !trim(text).is_empty())
            || self.submitted.paths.children_in_order(path).any(|below| self.has_sent_text(below))
    }
}

/// The struct or enum at `at`. The part that holds a variant's fields is not one.
fn record_of(at: &Cursor<'_>) -> Option<&'static Shape> {
    let is_part = matches!(at.step, Step::Field(field) if field.is_anonymous());
    Some(at.shape.innermost()).filter(|it| it.as_record().is_some() && !it.is_leaf() && !is_part)
}

fn is_recursive(shape: &'static Shape) -> bool {
    fn leads_to(from: &'static Shape, to: &Shape) -> bool {
        from.as_record().into_iter().flat_map(|it| it.all_fields()).any(|field| {
            match field.is_anonymous() {
                true => leads_to(field.shape(), to),
                false => field.shape().contains(|it| it.type_id() == to.type_id()),
            }
        })
    }
    leads_to(shape, shape)
}
