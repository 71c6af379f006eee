//! Strings, characters, booleans, addresses and identifiers.

use std::borrow::Cow;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use super::{from_str, scalar};
use crate::model::BoxError;

scalar!(String, "String", Text, parse: |text| Ok(text.into()), filler: Self::new());
scalar!(Box<str>, "str", Text, parse: |text| Ok(text.into()), filler: Self::default());
scalar!(Rc<str>, "str", Text, parse: |text| Ok(text.into()), filler: Self::default());
scalar!(Arc<str>, "str", Text, parse: |text| Ok(text.into()), filler: Self::default());
scalar!(
    Cow<'static, str>, "str", Text,
    parse: |text| Ok(text.to_owned().into()),
    filler: Self::default(),
);
scalar!(
    PathBuf, "PathBuf", Text,
    parse: |text| Ok(text.into()),
    print: |path| path.display().to_string(),
    filler: Self::new(),
);

scalar!(char, "char", Char, parse: from_str);
scalar!(bool, "bool", Bool, parse: parse_bool, filler: false);

scalar!(IpAddr, "IpAddr", IpAddress, parse: from_str);
scalar!(Ipv4Addr, "Ipv4Addr", IpAddress, parse: from_str);
scalar!(Ipv6Addr, "Ipv6Addr", IpAddress, parse: from_str);
scalar!(SocketAddr, "SocketAddr", SocketAddress, parse: from_str);
scalar!(SocketAddrV4, "SocketAddrV4", SocketAddress, parse: from_str);
scalar!(SocketAddrV6, "SocketAddrV6", SocketAddress, parse: from_str);

#[cfg(feature = "url")]
scalar!(url::Url, "Url", Url, parse: from_str);
#[cfg(feature = "uuid")]
scalar!(uuid::Uuid, "Uuid", Uuid, parse: from_str);

#[inline]
fn parse_bool(text: &str) -> Result<bool, BoxError> {
    let is_any = |words: [&str; 4]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    if is_any(["true", "on", "yes", "1"]) {
        Ok(true)
    } else if is_any(["false", "off", "no", "0"]) {
        Ok(false)
    } else {
        Err(Box::new(NotABool))
    }
}

#[derive(Debug, thiserror::Error)]
#[error("expected true, on, yes, 1, false, off, no or 0")]
struct NotABool;
