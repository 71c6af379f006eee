//! Reads settings from TOML, lets environment variables override them, and reports unknown keys.
//!
//! Try `APP_SERVER__PORT=9000 cargo run --example layered_config`, and then misspell the variable.

use std::error::Error;
use std::ffi::OsString;
use std::net::IpAddr;
use std::process::ExitCode;
use std::time::Duration;

use binder_core::{Bindable, Binder, Values};

#[derive(Bindable, Debug, PartialEq)]
struct Config {
    server: Server,
    #[bind(split = ',')]
    admins: Vec<String>,
}

#[derive(Bindable, Debug, PartialEq)]
struct Server {
    address: IpAddr,
    port: u16,
    #[bind(default = Duration::from_secs(30))]
    idle_timeout: Duration,
}

const FILE: &str = r#"
admins = ["root"]

[server]
address = "127.0.0.1"
port = 8080
"#;

/// `APP_SERVER__IDLE_TIMEOUT` stands for `server.idle_timeout`. A variable that is set but empty,
/// as a script's `APP_SERVER__PORT=$PORT` may leave it, overrides nothing.
fn from_environment(variables: impl IntoIterator<Item = (String, String)>) -> Values {
    let setting = |(name, value): (String, String)| {
        Some((name.strip_prefix("APP_")?.to_lowercase().replace("__", "."), value))
    };
    variables.into_iter().filter_map(setting).collect::<Values>().without_blanks()
}

/// This program's variables as text. Those of other programs may hold any bytes.
fn own_variables(
    all: impl IntoIterator<Item = (OsString, OsString)>,
) -> Result<Vec<(String, String)>, Box<dyn Error>> {
    let own = all.into_iter().filter(|(name, _)| name.as_encoded_bytes().starts_with(b"APP_"));
    own.map(|(name, value)| match (name.to_str(), value.into_string()) {
        (Some(name), Ok(value)) => Ok((name.to_owned(), value)),
        _ => Err(format!("the variable {} is not UTF-8 text", name.display()).into()),
    })
    .collect()
}

fn load(file: &str, environment: Values) -> Result<Config, Box<dyn Error>> {
    let binder = Binder::<Config>::builder().object_name("config").ignore_unknown(false).build()?;
    let values = toml::from_str::<Values>(file)?.overlay(environment);
    Ok(binder.construct(values).into_result()?)
}

fn main() -> ExitCode {
    let environment = own_variables(std::env::vars_os()).map(from_environment);
    match environment.and_then(|environment| load(FILE, environment)) {
        Ok(config) => {
            println!("{config:#?}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn environment<const N: usize>(variables: [(&str, &str); N]) -> Values {
        from_environment(variables.map(|(name, value)| (name.to_owned(), value.to_owned())))
    }

    #[test]
    fn the_environment_overrides_the_file_field_by_field() {
        let variables =
            environment([("APP_SERVER__PORT", "9000"), ("APP_ADMINS", "a, b"), ("HOME", "/")]);
        let server = Server {
            address: [127, 0, 0, 1].into(),
            port: 9000,
            idle_timeout: Duration::from_secs(30),
        };
        let expected = Config { server, admins: vec!["a".into(), "b".into()] };
        assert_eq!(load(FILE, variables).unwrap(), expected);
    }

    #[test]
    fn an_empty_variable_leaves_the_files_value() {
        let file = format!("{FILE}idle_timeout = '1m'");
        let empty = ["APP_SERVER__PORT", "APP_SERVER__IDLE_TIMEOUT", "APP_ADMINS"];
        let Config { server, admins } =
            load(&file, environment(empty.map(|name| (name, "")))).unwrap();
        assert_eq!((server.port, server.idle_timeout.as_secs()), (8080, 60));
        assert_eq!(admins, ["root"]);
    }

    #[test]
    #[cfg(unix)]
    fn a_variable_that_is_not_text_is_refused_if_it_is_ours() {
        use std::os::unix::ffi::OsStringExt;
        let read = |name: &str| own_variables([(name.into(), OsString::from_vec(vec![0xe9]))]);
        let error = read("APP_ADMINS").unwrap_err();
        assert_eq!(error.to_string(), "the variable APP_ADMINS is not UTF-8 text");
        assert_eq!(read("OTHER").unwrap(), []);
    }

    #[test]
    fn faults_of_both_layers_are_reported_together() {
        let file = format!("{FILE}idle_timout = '1m'");
        let error = load(&file, environment([("APP_SERVER__PORT", "70000")])).unwrap_err();
        let expected = "2 errors in config:\n\
            - server.idle_timout is not a known field; did you mean server.idle_timeout? \
            (server.idle_timout = \"1m\")\n\
            - Port must be a whole number from 0 to 65535 (server.port = \"70000\")";
        assert_eq!(error.to_string(), expected);
    }
}
