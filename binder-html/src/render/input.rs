//! The elements that take input.

use binder_core::FormField;

use super::Renderer;
use crate::control::{Alternative, Control};
use crate::tag::{Tag, close};
use crate::{Element, ids};

type Attribute = (&'static str, String);

impl Renderer<'_> {
    /// Draws the control and its marker. `description` ties it to its help and errors.
    pub(super) fn control(
        &mut self,
        field: &FormField,
        control: &Control,
        description: Option<Attribute>,
    ) {
        // A `bool`'s marker means false, which only a checkbox says by sending nothing.
        let is_other_bool =
            field.input_type() == "checkbox" && !matches!(control, Control::Checkbox);
        if !is_other_bool || field.is_read_only() {
            self.marker(field);
        }
        self.reminder(field);
        let (id, attributes) = (field.id(), self.attributes(field, control, description));
        let name = match control {
            Control::Radios(all) => return self.checks("radio", field, all, &attributes),
            Control::Checkboxes(all) => return self.checks("checkbox", field, all, &attributes),
            Control::Textarea => "textarea",
            Control::Select(_) => "select",
            _ => "input",
        };
        let tag = Tag::new(&mut self.html, name).attr("id", &id).attrs(&attributes);
        match control {
            Control::Line(input_type) => {
                tag.attr("type", input_type).optional("value", Some(field.text())).open();
            }
            Control::Hidden => tag.attr("type", "hidden").attr("value", &field.text()).open(),
            Control::Textarea => tag.text(&field.text()),
            Control::File => tag.attr("type", "file").open(),
            Control::Select(all) => {
                tag.open();
                self.options(field, all);
            }
            _ => tag.attr("type", "checkbox").flag("checked", field.is_checked()).open(),
        }
    }

    fn attributes(
        &self,
        field: &FormField,
        control: &Control,
        description: Option<Attribute>,
    ) -> Vec<Attribute> {
        let mut attributes = field.attributes();
        // A browser cannot ask for an input that is hidden with its variant.
        let may_be_hidden = !field.variants().is_empty();
        attributes
            .retain(|(name, _)| control.takes(name) && !(may_be_hidden && *name == "required"));
        attributes.insert(0, ("name", field.name()));
        let element = match control {
            Control::Hidden => return attributes,
            Control::Line(_) => Element::Input,
            Control::Textarea => Element::Textarea,
            Control::File => Element::File,
            Control::Select(_) => Element::Select,
            Control::Checkbox | Control::Radios(_) | Control::Checkboxes(_) => Element::CheckInput,
        };
        let is_invalid = field.has_errors();
        let class = self.theme.input_class(element, is_invalid);
        attributes.extend((!class.is_empty()).then_some(("class", class)));
        attributes.extend(is_invalid.then(|| ("aria-invalid", "true".to_owned())));
        attributes.extend(description);
        if matches!(element, Element::Input | Element::Textarea) {
            attributes.extend(field.placeholder().map(|text| ("placeholder", text)));
        }
        if matches!(element, Element::Input | Element::Textarea | Element::Select) {
            attributes.extend(field.autocomplete().map(|text| ("autocomplete", text.to_owned())));
        }
        attributes
    }

    fn options(&mut self, field: &FormField, all: &[Alternative]) {
        let placeholder = field.placeholder();
        for Alternative { value, label, is_selected } in all {
            let label = placeholder.as_ref().filter(|_| value.is_empty()).unwrap_or(label);
            let tag = Tag::new(&mut self.html, "option").attr("value", value);
            tag.flag("selected", *is_selected).text(label);
        }
        close(&mut self.html, "select");
    }

    /// The first has the field's own id, so that links to the field reach an input.
    fn checks(
        &mut self,
        input_type: &str,
        field: &FormField,
        all: &[Alternative],
        shared: &[Attribute],
    ) {
        let first = field.id();
        for (position, Alternative { value, label, is_selected }) in all.iter().enumerate() {
            let id = if position == 0 { first.clone() } else { ids::choice(&first, position) };
            self.tag("div", Element::Check).open();
            let tag = Tag::new(&mut self.html, "input").attr("id", &id).attrs(shared);
            tag.attr("type", input_type).attr("value", value).flag("checked", *is_selected).open();
            self.tag("label", Element::CheckLabel).attr("for", &id).text(label);
            close(&mut self.html, "div");
        }
    }
}
