//! Rules find their values wherever those stand, in every call.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use binder_core::{Bindable, Binder, BindingResult, Values};
use binder_tests::faults;

use crate::{NONE, errors, messages, submit, table};

#[derive(Bindable, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Email(#[check(email)] String);

#[derive(Bindable, Clone, Debug, PartialEq)]
#[bind(rename_all = "camelCase")]
struct Contact {
    #[check(email)]
    work_email: String,
}

#[test]
fn rules_run_in_every_call() {
    let binder = Binder::<Contact>::new();
    let (bad, broken) = ([("workEmail", "no")], ["workEmail: email"]);
    let mut contact = Contact { work_email: "a@b.de".into() };

    assert_eq!(faults(binder.construct(bad).result()), broken);
    assert_eq!(faults(binder.apply(&mut contact, bad).unwrap_err().result()), broken);
    assert_eq!(faults(&binder.validate(&contact)), NONE);
    assert_eq!(faults(&binder.bind(&mut contact, bad)), broken);
    // Nothing was submitted here, so the rejected text is the value's own.
    assert_eq!(binder.validate(&contact).field_error("workEmail").unwrap().rejected(), Some("no"));
    assert_eq!(faults(&binder.bind(&mut contact, Values::new())), broken);
}

#[test]
fn a_rule_looks_through_options_boxes_newtypes_and_aliases() {
    type Maybe<T> = Option<T>;
    #[derive(Bindable)]
    struct Name(String);
    #[derive(Bindable)]
    #[bind(transparent)]
    struct Nick {
        name: Option<Name>,
    }
    table!(Maybe<String>, #[check(ascii)], "ascii", good: ["a"], bad: ["é"]);
    table!(Option<Box<str>>, #[check(ascii)], "ascii", good: ["a"], bad: ["é"]);
    table!(Maybe<Box<Nick>>, #[check(length(max = 1))], "length", good: ["a"], bad: ["ab"]);
    table!(Option<Box<Email>>, #[check(ascii)], "email", good: ["a@b"], bad: ["ab"]);
}

#[test]
fn none_is_skipped() {
    #[derive(Bindable)]
    struct Form {
        #[check(email, not_blank, length(min = 3))]
        email: Option<String>,
        contact: Option<Contact>,
    }
    assert_eq!(errors::<Form>("email=&contact.workEmail="), NONE);
}

#[test]
fn nested_types_bring_their_rules() {
    #[derive(Bindable)]
    struct Form {
        main: Box<Contact>,
        rows: VecDeque<Option<Contact>>,
        pair: (u8, Email),
        by_name: BTreeMap<String, Vec<Email>>,
        by_number: BTreeMap<u8, Contact>,
        #[bind(flatten)]
        own: Contact,
    }
    let form = "main.workEmail=a&rows[4].workEmail=b&pair[0]=1&pair[1]=c&by_name[x.y][7]=d\
                &by_number[03].workEmail=e&workEmail=f";
    let result = submit::<Form>(form);
    let found: Vec<_> = result.field_errors().map(|e| (e.field(), e.rejected().unwrap())).collect();
    let expected = [
        ("main.workEmail", "a"),
        ("rows[4].workEmail", "b"),
        ("pair[1]", "c"),
        ("by_name[x.y][7]", "d"),
        ("by_number[3].workEmail", "e"),
        ("workEmail", "f"),
    ];
    assert_eq!(found, expected);
}

#[test]
fn the_chosen_variant_is_checked() {
    #[derive(Bindable)]
    #[bind(tag = "by")]
    enum Delivery {
        Pickup,
        Mail(Contact),
        Post {
            #[check(length(equal = 5))]
            zip: String,
            #[check(equals(zip))]
            again: String,
        },
    }
    assert_eq!(errors::<Delivery>("by=Pickup"), NONE);
    assert_eq!(errors::<Delivery>("by=Mail&workEmail=x"), ["workEmail: email"]);
    assert_eq!(errors::<Delivery>("zip=1&again=2&by=Post"), ["zip: length", "again: equals"]);
    assert_eq!(errors::<Delivery>("zip=1&by=Post"), ["again: required", "zip: length"]);
}

#[test]
fn generic_types() {
    #[derive(Bindable)]
    struct Page<T, Title: AsRef<str>> {
        #[check(pattern("[a-z]+"))]
        title: Title,
        #[check(length(max = 1))]
        items: Vec<T>,
    }
    assert_eq!(
        errors::<Page<Email, String>>("title=A&items[0]=a@b&items[1]=c"),
        ["title: pattern", "items: length", "items[1]: email"]
    );
}

#[derive(Bindable)]
struct Tree {
    #[check(not_blank)]
    name: String,
    children: Vec<Self>,
}

#[test]
fn recursive_types() {
    let form = "name=a&children[2].name=b&children[2].children[5].name=";
    assert_eq!(errors::<Tree>(form), ["children[2].children[5].name: not_blank"]);
}

#[test]
fn a_value_too_deep_to_check_is_refused() {
    #[derive(Bindable)]
    struct Nest(#[check(length(min = 1))] Vec<Self>);
    let codes = |result: BindingResult| -> Vec<String> {
        result.field_errors().map(|error| error.code().to_owned()).collect()
    };
    let tree = |depth| {
        let leaf = Tree { name: String::new(), children: Vec::new() };
        (0..depth).fold(leaf, |tree, _| Tree { name: "a".into(), children: vec![tree] })
    };
    assert_eq!(codes(Binder::new().validate(&tree(300))), ["not_blank"]);
    assert_eq!(codes(Binder::new().validate(&tree(2000))), ["limitExceeded"]);
    let nest = (0..2000).fold(Nest(Vec::new()), |nest, _| Nest(vec![nest]));
    assert_eq!(codes(Binder::new().validate(&nest)), ["limitExceeded"]);
}

#[test]
fn each_and_keys() {
    #[derive(Bindable)]
    struct Form {
        #[check(each(length(max = 1), ascii))]
        tags: Option<Vec<Option<String>>>,
        #[check(each(length(max = 1), each(range(max = 9))))]
        grid: Vec<Vec<u8>>,
        #[check(keys(length(max = 2)), each(range(min = 1)))]
        stock: BTreeMap<String, u8>,
        by_email: BTreeMap<Email, u8>,
    }
    assert_eq!(errors::<Form>("tags=a&tags=&tags=éé"), ["tags[2]: length", "tags[2]: ascii"]);
    assert_eq!(
        errors::<Form>("grid[3][1]=1&grid[3][8]=10"),
        ["grid[3]: length", "grid[3][8]: range"]
    );
    assert_eq!(
        errors::<Form>("stock[abc]=1&stock[d]=0"),
        ["stock[abc]: length", "stock[d]: range"]
    );
    assert_eq!(errors::<Form>("by_email[no]=1&by_email[a@b]=1"), ["by_email[no]: email"]);

    assert_eq!(messages::<Form>("stock[abc]=1"), ["Stock cannot have an entry named “abc”"]);
    // A redrawn form shows the rejected text in the entry's input, so it must not be the key.
    assert_eq!(
        submit::<Form>("stock[abc]=1").field_error("stock[abc]").unwrap().rejected(),
        Some("1")
    );
}

#[test]
fn a_set_answers_for_its_elements_once() {
    #[derive(Bindable)]
    struct Form {
        #[check(each(length(max = 3), ascii))]
        to: BTreeSet<Email>,
    }
    assert_eq!(errors::<Form>("to=a@b"), NONE);
    let result = submit::<Form>("to=zzzz&to=a@b&to=yyyy");
    assert_eq!(faults(&result), ["to: length", "to: email"]);
    assert_eq!(result.field_error("to").unwrap().rejected(), Some("zzzz,a@b,yyyy"));
}

#[test]
fn fields_with_a_module() {
    mod hex {
        pub(super) fn parse(text: &str) -> Result<u32, std::num::ParseIntError> {
            u32::from_str_radix(text, 16)
        }
        pub(super) fn print(number: &u32) -> String {
            format!("{number:x}")
        }
    }
    mod digits {
        pub(super) fn parse(text: &str) -> Result<Vec<u32>, &'static str> {
            text.chars().map(|c| c.to_digit(10).ok_or("no digit")).collect()
        }
        pub(super) fn print(digits: &[u32]) -> String {
            digits.iter().map(u32::to_string).collect()
        }
    }
    #[derive(Bindable)]
    struct Form {
        #[bind(with = hex)]
        #[check(each(range(max = 255)))]
        bytes: Vec<u32>,
        #[bind(with = digits)]
        #[check(length(max = 3), each(range(max = 6)))]
        dice: Option<Vec<u32>>,
    }
    assert_eq!(errors::<Form>("bytes=ff&dice=123"), NONE);
    assert_eq!(errors::<Form>("bytes=ff&bytes=100"), ["bytes[1]: range"]);
    assert_eq!(errors::<Form>("dice=1789"), ["dice: length", "dice: range"]);
}

#[test]
fn a_rule_on_the_target_itself_gives_a_global_error() {
    let result = Binder::new().validate(&Email("no".into()));
    assert_eq!(result.global_errors().map(|error| error.code()).collect::<Vec<_>>(), ["email"]);
}
