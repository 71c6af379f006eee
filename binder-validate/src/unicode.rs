//! What the rules for text need to know about characters. The data is ICU4X's.

use icu_properties::props::{
    BinaryProperty, CanonicalCombiningClass, DefaultIgnorableCodePoint, EnumeratedProperty,
    GeneralCategory, GeneralCategoryGroup, JoinControl, JoiningType, PrependedConcatenationMark,
    VariationSelector,
};

/// Symbols and letters that are drawn as empty space, which no property of Unicode tells: Braille's
/// blank, two blank hieroglyphs, Khitan's filler and the null notehead.
const BLANK_GLYPHS: [char; 5] = ['\u{2800}', '\u{13441}', '\u{13442}', '\u{16fe4}', '\u{1d159}'];

/// Whether the character leaves a trace on the page.
#[inline]
pub(crate) fn is_visible(c: char) -> bool {
    if c.is_ascii() { c.is_ascii_graphic() } else { has_glyph(c) }
}

fn has_glyph(c: char) -> bool {
    match GeneralCategory::for_char(c) {
        GeneralCategory::Control => false,
        // A few, such as the Arabic number sign, are drawn around the digits that follow.
        GeneralCategory::Format => PrependedConcatenationMark::for_char(c),
        _ => {
            !(c.is_whitespace()
                || DefaultIgnorableCodePoint::for_char(c)
                || BLANK_GLYPHS.contains(&c))
        }
    }
}

/// Whether the character is not drawn, and has no say in how those beside it are.
pub(crate) fn is_hidden(c: char) -> bool {
    DefaultIgnorableCodePoint::for_char(c) && !is_mark(c) && !JoinControl::for_char(c)
}

/// Whether the text is digits and letters, with the marks and joiners that belong to the letters.
pub(crate) fn is_alphanumeric(text: &str) -> bool {
    // The letter that a mark here would belong to.
    let mut letter = None;
    text.char_indices().all(|(at, c)| {
        if is_mark(c) {
            // A variation selector chooses the form of an ideograph or a Mongolian letter.
            let selects_form = |letter: char| VariationSelector::for_char(c) && !letter.is_ascii();
            return letter.is_some_and(|letter| is_visible(c) || selects_form(letter));
        }
        if JoinControl::for_char(c) {
            let (before, after) = (text[..at].chars().next_back(), text[at..].chars().nth(1));
            return letter.is_some_and(|letter| takes_joiner(letter, before, after));
        }
        letter = c.is_alphabetic().then_some(c);
        c.is_alphanumeric() && is_visible(c)
    })
}

/// Whether a zero-width joiner or non-joiner is part of a word's spelling: beside a virama or before
/// a vowel sign in Indic scripts, or inside a word of a cursive script such as Persian's. Elsewhere
/// it would only make two texts that look the same differ.
fn takes_joiner(letter: char, before: Option<char>, after: Option<char>) -> bool {
    let is_virama = |c| CanonicalCombiningClass::for_char(c) == CanonicalCombiningClass::Virama;
    let is_vowel_sign = |c: char| is_mark(c) && c.is_alphabetic();
    let is_cursive = |c: char| {
        c.is_alphabetic()
            && !matches!(
                JoiningType::for_char(c),
                JoiningType::NonJoining | JoiningType::Transparent
            )
    };
    before.is_some_and(is_virama)
        || after.is_some_and(|next| {
            is_virama(next) || is_vowel_sign(next) || (is_cursive(letter) && is_cursive(next))
        })
}

fn is_mark(c: char) -> bool {
    GeneralCategoryGroup::Mark.contains(GeneralCategory::for_char(c))
}
