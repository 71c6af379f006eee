//! Email addresses, URLs and IP addresses.

use std::net::IpAddr;

use binder_core::__private::{RuleContext, Violation};
use binder_core::IpVersion;
use idna::uts46::{AsciiDenyList, DnsLength, Hyphens, Uts46};

use super::{Text, ensure};
use crate::unicode;

/// Is an address as HTML's `type="email"` defines it, within the limits of RFC 5321 on length and
/// dots. The domain may be in any script, as browsers allow.
#[inline]
pub fn email(_: &RuleContext<'_>, value: Option<&impl Text>) -> Option<Violation> {
    ensure(is_email(value?.text()), "email")
}

/// Which bytes are ASCII letters, digits, or among `others`.
const fn alphanumeric_and(mut others: &[u8]) -> [bool; 256] {
    let mut table = [false; 256];
    let mut byte = 0_u8;
    while byte.is_ascii() {
        table[byte as usize] = byte.is_ascii_alphanumeric();
        byte += 1;
    }
    while let [other, later @ ..] = others {
        table[*other as usize] = true;
        others = later;
    }
    table
}

static IN_ATOM: [bool; 256] = alphanumeric_and(b"!#$%&'*+-/=?^_`{|}~");
static IN_LABEL: [bool; 256] = alphanumeric_and(b"-");

fn is_email(text: &str) -> bool {
    let mut rest = text.as_bytes();
    loop {
        match split_run(rest, &IN_ATOM) {
            ([_, ..], [b'.', later @ ..]) => rest = later,
            ([_, ..], [b'@', domain @ ..]) => {
                let at = text.len() - domain.len() - 1;
                return at <= 64 && text.len() <= 254 && is_domain(&text[at + 1..]);
            }
            _ => return false,
        }
    }
}

fn is_domain(domain: &str) -> bool {
    let mut rest = domain.as_bytes();
    loop {
        let (label, later) = split_run(rest, &IN_LABEL);
        let is_label = !matches!(label, [] | [b'-', ..] | [.., b'-']) && label.len() <= 63;
        match later {
            [] => return is_label,
            [b'.', later @ ..] if is_label => rest = later,
            _ => return !domain.is_ascii() && is_international_domain(domain),
        }
    }
}

#[inline]
fn split_run<'t>(text: &'t [u8], belongs: &[bool; 256]) -> (&'t [u8], &'t [u8]) {
    text.split_at(text.iter().position(|byte| !belongs[usize::from(*byte)]).unwrap_or(text.len()))
}

/// Whether UTS 46 turns the domain into a host name. It would drop a zero-width space and its kind,
/// but the field keeps the text as it is, so those are refused.
#[cold]
fn is_international_domain(domain: &str) -> bool {
    let (ascii, hyphens) = (AsciiDenyList::STD3, Hyphens::CheckFirstLast);
    !domain.contains(unicode::is_hidden)
        && Uts46::new().to_ascii(domain.as_bytes(), ascii, hyphens, DnsLength::Verify).is_ok()
}

/// Is an absolute URL, with one of the `schemes` if there are any.
#[cfg(feature = "url")]
pub fn url(cx: &RuleContext<'_>, value: Option<&impl Text>, schemes: &[&str]) -> Option<Violation> {
    check_url(cx, value?.text(), schemes)
}

#[cfg(feature = "url")]
fn check_url(cx: &RuleContext<'_>, text: &str, schemes: &[&str]) -> Option<Violation> {
    // The parser would drop or escape these, but the field keeps the text as it is.
    let is_clean = !text.contains(|c: char| c.is_whitespace() || c.is_control());
    let Some(url) = url::Url::parse(text).ok().filter(|_| is_clean) else {
        return ensure(false, "url");
    };
    if schemes.is_empty() || schemes.iter().any(|known| known.eq_ignore_ascii_case(url.scheme())) {
        return None;
    }
    super::violation_with(cx, "url.scheme", [("schemes", Some(schemes.to_vec().into()))])
}

/// Is an IP address.
pub fn ip(
    _: &RuleContext<'_>,
    value: Option<&impl Text>,
    version: Option<IpVersion>,
) -> Option<Violation> {
    let address = value?.text().parse::<IpAddr>();
    match version {
        Some(IpVersion::V4) => ensure(matches!(address, Ok(IpAddr::V4(_))), "ip.v4"),
        Some(IpVersion::V6) => ensure(matches!(address, Ok(IpAddr::V6(_))), "ip.v6"),
        _ => ensure(address.is_ok(), "ip"),
    }
}
