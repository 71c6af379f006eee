//! Whatever text a form holds, a parser finds the same elements, and that text as text.

use std::borrow::Cow;
use std::collections::BTreeMap;

use binder_core::{Bindable, Binder, Choices, Hints, MessageSource, Messages, Values};
use binder_html::{Element, Theme};

use crate::browser::Page;
use crate::round_trip::{File, Size, target_stays};

const PIECES: &[&str] = &[
    "<",
    ">",
    "\"",
    "'",
    "&",
    "`",
    "=",
    "/",
    "\\",
    " ",
    "\t",
    "\n",
    "\r",
    "\r\n",
    "\0",
    "\u{c}",
    "-",
    ":",
    ".",
    "[",
    "]",
    "*",
    "%",
    "#",
    "{",
    "}",
    "é",
    "漢",
    "😀",
    "\u{85}",
    "\u{202e}",
    "\u{feff}",
    "&amp;",
    "&lt",
    "&#x3c;",
    "<!--",
    "-->",
    "<![CDATA[",
    "<script>",
    "</textarea>",
    "</select>",
    "</option>",
    "</form>",
    "<plaintext>",
    "<svg>",
    "\" onfocus=\"a",
    "' autofocus '",
    "a",
];

/// Every piece alone, and then runs of them. None is blank or the same as `x`.
fn texts() -> impl Iterator<Item = String> {
    let mut state = 0x9e37_79b9_7f4a_7c15_u64;
    let mut below = move |end: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % end
    };
    let runs = (0..100).map(move |_| {
        let mut pieces: Vec<_> = (0..=below(6)).map(|_| PIECES[below(PIECES.len())]).collect();
        pieces.insert(below(pieces.len() + 1), "z");
        pieces.concat()
    });
    PIECES.iter().map(|piece| format!("{piece}z{piece}")).chain(runs)
}

/// A catalogue with one text for every label, help, placeholder, message and word.
struct Everywhere(String);

impl MessageSource for Everywhere {
    fn template(&self, _code: &str, _locale: &str) -> Option<Cow<'_, str>> {
        let literal =
            |c: char| if "{}".contains(c) { format!("{{\"{c}\"}}") } else { c.to_string() };
        Some(self.0.chars().map(literal).collect::<String>().into())
    }
}

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Everything {
    line: String,
    #[bind(widget = "textarea")]
    area: String,
    #[bind(widget = "hidden")]
    hidden: String,
    list: Vec<String>,
    map: BTreeMap<String, u8>,
    file: File,
    select: Size,
    #[bind(widget = "radios")]
    radios: Size,
    number: u8,
}

fn stored(text: &str) -> Everything {
    Everything {
        line: text.into(),
        area: text.into(),
        hidden: text.into(),
        list: vec![text.into()],
        map: BTreeMap::from([(text.into(), 1)]),
        file: File(text.into()),
        select: Size::Small,
        radios: Size::Small,
        number: 1,
    }
}

fn page(text: &str) -> Page {
    let mut value = stored(text);
    let hints = Hints::new().with_messages(Messages::new().with_source(Everywhere(text.into())));
    let sent = Values::from_iter(["select", "radios", "number"].map(|name| (name, text)));
    let form = Binder::new().bind_with(&mut value, sent, &hints).form(&value);
    let theme = Theme::new().with_class(Element::Group, text).with_live_validation_at(text);
    Page::themed(&theme, &form)
}

/// Each element's depth, name and attributes. Text with line breaks rightly changes its control,
/// and an entry whose key cannot be sent is disabled.
fn outline(page: &Page) -> Vec<String> {
    let elements = page.all("form *:not(#map .binder-row *, #map .binder-buttons *)").into_iter();
    let describe = |element: scraper::ElementRef<'_>| {
        let names = element.value().attrs().map(|(name, _)| name);
        let mut names: Vec<_> = names.filter(|name| !["type", "value"].contains(name)).collect();
        names.sort_unstable();
        let name = element.value().name().replace("textarea", "input");
        format!("{} {name} {names:?}", element.ancestors().count())
    };
    elements.map(describe).collect()
}

#[test]
fn text_stays_text() {
    let expected = outline(&page("x"));
    for text in texts() {
        let (page, read) = (page(&text), text.replace('\0', "\u{fffd}"));
        assert_eq!(outline(&page), expected, "{text:?}");
        assert_eq!(page.all("#map .binder-row :is(label, input[id])").len(), 2, "{text:?}");

        let words = page
            .texts("label, legend, option, a, h2, .binder-error, textarea, button:not([hidden])");
        assert!(words.len() > 20 && words.iter().all(|it| *it == read), "{text:?}: {words:?}");
        assert_eq!(page.by_id("line:help").text().collect::<String>(), read);
        for (selector, attribute) in [
            ("input:is(#line, #hidden, #list-0, #number), [selected], [checked]", "value"),
            ("[placeholder]", "placeholder"),
            ("#list", "class"),
            ("[hx-post]", "hx-post"),
        ] {
            let values = page.attrs(selector, attribute);
            assert!(
                !values.is_empty() && values.iter().all(|it| *it == read),
                "{text:?}: {values:?}"
            );
        }

        let plain = Page::of(&Binder::new().form(&stored(&text)));
        assert_eq!(plain.texts(".binder-help"), [format!("Current file: {read}")]);
    }
}

#[test]
fn a_choice_stays_text_and_can_be_chosen() {
    #[derive(Bindable)]
    struct Pick {
        #[bind(choices = "all")]
        select: u8,
        #[bind(choices = "all", widget = "radios")]
        radios: u8,
    }
    for label in texts() {
        // No browser sends these two back as they are.
        let value = label.replace(['\r', '\0'], "");
        let (text, shown) = (value.clone(), label.clone());
        let choices = Choices::new([7_u8], move |_| text.clone(), move |_| shown.clone()).unwrap();
        let (binder, hints) = (Binder::new(), Hints::new().with_choices("all", choices));
        let page = Page::of(&binder.form_with(Some(&Pick { select: 7, radios: 7 }), &hints));
        let read = label.replace('\0', "\u{fffd}");
        assert_eq!(page.texts("option, [type=radio] + label"), [&*read; 2]);
        assert_eq!(page.all("form *").len(), 9, "{label:?}");
        let pick = binder.construct_with(page.submit(&[]), &hints).into_result().unwrap();
        assert_eq!((pick.select, pick.radios), (7, 7), "{value:?}");
    }
}

#[test]
fn any_text_comes_back_unchanged() {
    texts().for_each(|text| target_stays(&stored(&text)));
}
