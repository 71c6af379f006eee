//! The list of all errors in the order of the page, with links to their inputs.

use std::collections::{HashMap, HashSet};

use super::{LinkTarget, Renderer};
use crate::Element;
use crate::tag::{Tag, close};

impl Renderer<'_> {
    pub(crate) fn summary(&mut self) {
        if !self.form.has_errors() {
            return;
        }
        // Only drawing the fields tells which of them the page has.
        self.form();
        self.html = String::new();

        let title = self.word("summary", &[]);
        let tag = self.tag("div", Element::Summary).attr("role", "alert");
        tag.attr("tabindex", "-1").flag("autofocus", true).flag("data-summary", true).open();
        self.tag("h2", Element::SummaryTitle).text(&title);
        self.tag("ul", Element::SummaryList).open();
        let (errors, mut listed) = (self.form.errors(), HashSet::new());
        let errors = errors.iter().filter(|it| listed.insert((it.id(), it.message())));
        let targets = std::mem::take(&mut self.targets);
        let mut entries: Vec<_> =
            errors.map(|it| (it.message(), it.id().and_then(|id| nearest(&targets, id)))).collect();
        entries.sort_by_key(|(_, target)| target.map(|it| it.offset));
        for (message, target) in entries {
            let Some(link) = target.map(|it| format!("#{}", it.id)) else {
                Tag::new(&mut self.html, "li").text(message);
                continue;
            };
            Tag::new(&mut self.html, "li").open();
            self.tag("a", Element::SummaryLink).attr("href", &link).text(message);
            close(&mut self.html, "li");
        }
        close(&mut self.html, "ul");
        close(&mut self.html, "div");
    }
}

/// The target for the field `id`, or for the nearest field above it that was met.
fn nearest<'t>(
    targets: &'t HashMap<String, Option<LinkTarget>>,
    id: &str,
) -> Option<&'t LinkTarget> {
    let mut upwards = std::iter::successors(Some(id), |id| Some(id.rsplit_once('-')?.0));
    upwards.find_map(|id| targets.get(id))?.as_ref()
}
