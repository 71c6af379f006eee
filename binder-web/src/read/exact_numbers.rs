//! Keeping every digit of a JSON number.
//!
//! `serde_json` reads numbers as floats, which round long ones and turn `19.90` into `19.9`. Its
//! `arbitrary_precision` feature does not, but turning it on changes the behaviour of every other
//! crate in a program. So such numbers are rewritten into the form that the feature would give
//! them, which `Values` reads.

/// A float holds any decimal number of this many digits.
const SAFE_LENGTH: usize = f64::DIGITS as usize;

/// `json` with its fragile numbers wrapped, if it has any.
pub(super) fn protect(json: &str) -> Option<String> {
    let bytes = json.as_bytes();
    let (mut protected, mut copied, mut at) = (String::new(), 0, 0);
    while let Some(byte) = bytes.get(at) {
        let start = at;
        at += 1;
        match byte {
            b'"' => at = end_of_string(bytes, at),
            b'-' | b'0'..=b'9' => {
                at +=
                    bytes[at..].iter().take_while(|byte| b"0123456789.eE+-".contains(byte)).count();
                let number = &json[start..at];
                if is_fragile(number) {
                    let before = &json[copied..start];
                    protected.extend([
                        before,
                        r#"{"$serde_json::private::Number":""#,
                        number,
                        r#""}"#,
                    ]);
                    copied = at;
                }
            }
            _ => {}
        }
    }
    (copied > 0).then(|| protected + &json[copied..])
}

fn end_of_string(bytes: &[u8], mut at: usize) -> usize {
    while let Some(byte) = bytes.get(at) {
        at += if *byte == b'\\' { 2 } else { 1 };
        if *byte == b'"' {
            break;
        }
    }
    at
}

/// Whether a float could fail to print as this number was written.
fn is_fragile(number: &str) -> bool {
    let has_trailing_zero = number.contains('.') && number.ends_with('0');
    number.len() > SAFE_LENGTH || number.contains(['e', 'E']) || has_trailing_zero
}
