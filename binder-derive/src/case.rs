//! `rename_all`, with serde's styles, so that a type can derive both.

#[derive(Clone, Copy)]
pub(crate) enum Case {
    Lower,
    Upper,
    Pascal,
    Camel,
    Snake,
    ScreamingSnake,
    Kebab,
    ScreamingKebab,
}

/// The letters that change their case.
#[derive(Clone, Copy)]
pub(crate) enum Letters {
    All,
    /// As in serde.
    Ascii,
}

/// One `rename_all`.
#[derive(Clone, Copy)]
pub(crate) struct Renaming(pub(crate) Case, pub(crate) Letters);

impl Case {
    pub(crate) const ALL: [(&str, Self); 8] = [
        ("lowercase", Self::Lower),
        ("UPPERCASE", Self::Upper),
        ("PascalCase", Self::Pascal),
        ("camelCase", Self::Camel),
        ("snake_case", Self::Snake),
        ("SCREAMING_SNAKE_CASE", Self::ScreamingSnake),
        ("kebab-case", Self::Kebab),
        ("SCREAMING-KEBAB-CASE", Self::ScreamingKebab),
    ];
}

impl Renaming {
    /// What serde's `rename_all` means by this text.
    pub(crate) fn of_serde(text: &str) -> Option<Self> {
        let (_, case) = Case::ALL.iter().find(|(name, _)| *name == text)?;
        Some(Self(*case, Letters::Ascii))
    }

    /// Renames a field, which is written in snake case.
    pub(crate) fn field(self, name: &str) -> String {
        let Self(case, letters) = self;
        match case {
            Case::Lower | Case::Snake => name.to_owned(),
            Case::Upper | Case::ScreamingSnake => letters.upper(name),
            Case::Pascal => {
                name.split('_').map(|word| with_first(word, |it| letters.upper(it))).collect()
            }
            Case::Camel => {
                with_first(&Self(Case::Pascal, letters).field(name), |it| letters.lower(it))
            }
            Case::Kebab => name.replace('_', "-"),
            Case::ScreamingKebab => letters.upper(name).replace('_', "-"),
        }
    }

    /// Renames a variant, which is written in Pascal case.
    pub(crate) fn variant(self, name: &str) -> String {
        let Self(case, letters) = self;
        match case {
            Case::Pascal => name.to_owned(),
            Case::Lower => letters.lower(name),
            Case::Upper => letters.upper(name),
            Case::Camel => with_first(name, |it| letters.lower(it)),
            Case::Snake | Case::ScreamingSnake | Case::Kebab | Case::ScreamingKebab => {
                let words = name.char_indices().map(|(at, c)| {
                    let gap = if at > 0 && c.is_uppercase() { "_" } else { "" };
                    gap.to_owned() + &letters.lower(&c.to_string())
                });
                self.field(&words.collect::<String>())
            }
        }
    }
}

impl Letters {
    fn upper(self, text: &str) -> String {
        match self {
            Self::All => text.to_uppercase(),
            Self::Ascii => text.to_ascii_uppercase(),
        }
    }

    fn lower(self, text: &str) -> String {
        match self {
            Self::All => text.to_lowercase(),
            Self::Ascii => text.to_ascii_lowercase(),
        }
    }
}

fn with_first(word: &str, change: impl Fn(&str) -> String) -> String {
    let (first, rest) = word.split_at(word.chars().next().map_or(0, char::len_utf8));
    change(first) + rest
}
