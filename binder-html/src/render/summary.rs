//! The list of all errors, with links to their inputs.

use std::collections::HashSet;

use super::Renderer;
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
        for error in errors.iter().filter(|it| listed.insert((it.id(), it.message()))) {
            let Some(link) = error.id().and_then(|id| self.target(id)).map(|id| format!("#{id}"))
            else {
                Tag::new(&mut self.html, "li").text(error.message());
                continue;
            };
            Tag::new(&mut self.html, "li").open();
            self.tag("a", Element::SummaryLink).attr("href", &link).text(error.message());
            close(&mut self.html, "li");
        }
        close(&mut self.html, "ul");
        close(&mut self.html, "div");
    }

    /// The element for the field `id`, or for the nearest field above it that was met.
    fn target(&self, id: &str) -> Option<&str> {
        let mut upwards = std::iter::successors(Some(id), |id| Some(id.rsplit_once('-')?.0));
        upwards.find_map(|id| self.targets.get(id))?.as_deref()
    }
}
