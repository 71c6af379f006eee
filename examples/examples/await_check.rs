//! A rule that awaits a database. The user sees its error together with every other fault.

use std::io;

use binder_core::{Bindable, Binder, Hints, RuleFailure, Values};

#[derive(Bindable, Debug)]
struct SignUp {
    #[check(length(min = 3, max = 32), alphanumeric)]
    #[check(custom_async(is_free, context = Users, message = "{label} {rejected} is already taken"))]
    username: String,
    #[check(email)]
    email: String,
    #[check(range(min = 18))]
    age: u8,
}

/// Stands in for a connection pool.
struct Users(Vec<&'static str>);

async fn is_free(username: &str, users: &Users) -> io::Result<bool> {
    Ok(!users.0.contains(&username))
}

/// What the user is told about each of two submissions.
async fn replies() -> Result<Vec<String>, RuleFailure> {
    let (binder, hints) = (Binder::<SignUp>::new(), Hints::new().with_context(Users(vec!["ada"])));
    let mut replies = Vec::new();
    for body in ["username=ada&email=no&age=x", "username=grace&email=g%40example.com&age=37"] {
        match binder.construct_async(Values::from_urlencoded(body), &hints).await?.into_result() {
            Ok(user) => replies.push(format!("Welcome, {}", user.username)),
            Err(error) => {
                replies.extend(error.result().field_errors().map(|fault| fault.message()));
            }
        }
    }
    Ok(replies)
}

fn main() -> Result<(), RuleFailure> {
    for reply in pollster::block_on(replies())? {
        println!("{reply}");
    }
    Ok(())
}

#[test]
fn the_database_error_joins_the_others() {
    let expected = [
        "Age must be a whole number",
        "Email must be a valid email address",
        "Username ada is already taken",
        "Welcome, grace",
    ];
    assert_eq!(pollster::block_on(replies()).unwrap(), expected);
}
