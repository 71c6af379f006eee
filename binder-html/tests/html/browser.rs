//! What a browser does with a form, after the HTML standard's "Constructing the entry list".

use std::collections::HashSet;

use binder_core::{Form, Values};
use binder_html::Theme;
use scraper::{ElementRef, Html, Selector};

pub(crate) struct Page(Html);

impl Page {
    /// The summary and fields of a form, once they have passed [`Self::check`].
    pub(crate) fn of(form: &Form) -> Self {
        Self::themed(&Theme::new(), form)
    }

    pub(crate) fn themed(theme: &Theme, form: &Form) -> Self {
        let page = Self::parse(format_args!("{}{}", theme.error_summary(form), theme.fields(form)));
        page.check();
        page
    }

    pub(crate) fn parse(markup: impl std::fmt::Display) -> Self {
        Self(Html::parse_document(&format!("<!doctype html><form>{markup}</form>")))
    }

    pub(crate) fn all(&self, selector: &str) -> Vec<ElementRef<'_>> {
        self.0.select(&Selector::parse(selector).unwrap()).collect()
    }

    #[track_caller]
    pub(crate) fn one(&self, selector: &str) -> ElementRef<'_> {
        let [only] = self.all(selector)[..] else {
            panic!("not one {selector}: {}", self.0.html())
        };
        only
    }

    pub(crate) fn texts(&self, selector: &str) -> Vec<String> {
        self.all(selector).iter().map(|it| it.text().collect()).collect()
    }

    pub(crate) fn attrs(&self, selector: &str, name: &str) -> Vec<&str> {
        self.all(selector).iter().filter_map(|it| it.attr(name)).collect()
    }

    #[track_caller]
    pub(crate) fn by_id(&self, id: &str) -> ElementRef<'_> {
        let found = self.all("[id]").into_iter().find(|it| it.attr("id") == Some(id));
        found.unwrap_or_else(|| panic!("no id {id}: {}", self.0.html()))
    }

    /// What must hold on every page.
    fn check(&self) {
        let html = self.0.html();
        let mut ids = HashSet::new();
        assert!(self.attrs("[id]", "id").into_iter().all(|id| ids.insert(id)), "{html}");
        for described in self.attrs("[aria-describedby]", "aria-describedby") {
            assert!(described.split(' ').all(|id| ids.contains(id)), "{html}");
        }
        let labelled: HashSet<_> = self.attrs("label", "for").into_iter().collect();
        let controls = self.attrs("input:not([type=hidden]), select, textarea", "id");
        assert_eq!(labelled, controls.into_iter().collect(), "{html}");
        for link in self.attrs("a", "href") {
            let target = self.by_id(&link[1..]);
            let is_control = matches!(target.value().name(), "input" | "select" | "textarea")
                && target.attr("type") != Some("hidden")
                && target.attr("disabled").is_none();
            assert!(is_control || target.attr("tabindex").is_some(), "{link} in {html}");
            let mut above = target.ancestors().filter_map(ElementRef::wrap).chain([target]);
            assert!(above.all(|it| it.attr("hidden").is_none()), "{link} in {html}");
        }
        let forbidden =
            "script, style, [style], [data-variants] [required], [type=hidden][required]";
        assert!(self.all(forbidden).is_empty(), "{html}");
    }

    /// The names and values that it sends untouched.
    pub(crate) fn entries(&self) -> Vec<(String, String)> {
        let controls = self.all(":is(input, select, textarea)[name]:not([disabled], [name=''])");
        let entries = controls.into_iter().flat_map(|control| {
            let name = with_crlf(control.attr("name").unwrap());
            values_of(control).into_iter().map(move |value| (name.clone(), with_crlf(&value)))
        });
        entries.collect()
    }

    /// What it sends once the controls of these names have these values.
    pub(crate) fn submit(&self, edits: &[(&str, &str)]) -> Values {
        let mut entries = self.entries();
        for (name, _) in edits {
            assert!(self.attrs("[name]", "name").contains(name), "no {name}: {}", self.0.html());
            entries.retain(|(known, _)| known != name);
        }
        let mut body = form_urlencoded::Serializer::new(String::new());
        Values::from_urlencoded(body.extend_pairs(entries).extend_pairs(edits).finish())
    }
}

fn values_of(control: ElementRef<'_>) -> Vec<String> {
    let value = control.attr("value").unwrap_or_default();
    let one_line = value.replace(['\r', '\n'], "");
    match (control.value().name(), control.attr("type").unwrap_or_default()) {
        ("textarea", _) => vec![control.text().collect()],
        ("select", _) => {
            let options: Vec<_> = control.child_elements().collect();
            let mut chosen: Vec<_> =
                options.iter().filter(|it| it.attr("selected").is_some()).collect();
            if control.attr("multiple").is_none() {
                chosen = chosen.pop().or(options.first()).into_iter().collect();
            }
            chosen.iter().map(|it| it.attr("value").unwrap().to_owned()).collect()
        }
        (_, "checkbox" | "radio") => {
            control.attr("checked").map(|_| value.into()).into_iter().collect()
        }
        (_, "hidden") => vec![value.to_owned()],
        (_, "file") => vec![String::new()],
        (_, "email" | "url") => vec![one_line.trim_ascii().to_owned()],
        _ => vec![one_line],
    }
}

fn with_crlf(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n").replace('\n', "\r\n")
}
