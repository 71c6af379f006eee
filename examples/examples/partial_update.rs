//! Applies JSON merge patches to a stored value, all or nothing, and logs what really changed.

use std::error::Error;
use std::io::{self, Write};

use binder_core::{Bindable, Binder, Values};

#[derive(Bindable, Clone)]
struct Account {
    #[check(not_blank)]
    name: String,
    phone: Option<String>,
    address: Address,
    credit: u32,
}

#[derive(Bindable, Clone)]
struct Address {
    street: String,
    city: String,
}

const PATCHES: [&str; 2] = [
    r#"{"name": "Ada", "phone": null, "address": {"city": "Bath"}, "credit": 1000000}"#,
    r#"{"name": " ", "address": {"city": "York"}}"#,
];

fn run(out: &mut impl Write) -> Result<(), Box<dyn Error>> {
    let editable = ["name", "phone", "address.*"];
    let binder = Binder::<Account>::builder().object_name("account").allow(editable).build()?;
    let address = Address { street: "1 Mill Lane".into(), city: "London".into() };
    let mut account =
        Account { name: "Ada".into(), phone: Some("555 0100".into()), address, credit: 5 };

    for patch in PATCHES {
        let before = account.clone();
        match binder.apply(&mut account, serde_json::from_str::<Values>(patch)?) {
            Ok(result) => {
                for path in result.changed() {
                    let (old, new) =
                        (binder.get_text(&before, path)?, binder.get_text(&account, path)?);
                    writeln!(out, "changed {path}: {old:?} -> {new:?}")?;
                }
                result.suppressed().try_for_each(|path| writeln!(out, "refused {path}"))?;
            }
            Err(error) => writeln!(out, "{error}")?,
        }
    }
    Ok(writeln!(
        out,
        "stored: {} in {}, credit {}",
        account.name, account.address.city, account.credit
    )?)
}

fn main() -> Result<(), Box<dyn Error>> {
    run(&mut io::stdout())
}

#[test]
fn logs_the_good_patch_and_keeps_nothing_of_the_bad_one() -> Result<(), Box<dyn Error>> {
    let mut out = Vec::new();
    run(&mut out)?;
    let expected = r#"changed phone: Some("555 0100") -> None
changed address.city: Some("London") -> Some("Bath")
refused credit
1 error in account:
- Name must not be blank (name = " ")
stored: Ada in Bath, credit 5
"#;
    assert_eq!(String::from_utf8(out)?, expected);
    Ok(())
}
