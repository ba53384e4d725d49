//! JSON values that take whatever the file has in their place.
//!
//! The generator is JavaScript, and its versions differ: a number may be text, a list may be an
//! object with numbered keys, and an item may be 0 or null. What makes no sense reads as absent.

use std::fmt;
use std::marker::PhantomData;

use serde::de::value::MapAccessDeserializer;
use serde::de::{DeserializeOwned, Error, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// The most items of a list. It is checked while reading, so a file of empty items cannot fill the memory.
pub(super) const MOST_ITEMS: usize = 250_000;

/// How a type is made from each kind of JSON value. Left out, it is the default.
trait Loose: Default {
    fn of_number(_: f64) -> Self {
        Self::default()
    }

    fn of_text(_: &str) -> Self {
        Self::default()
    }

    fn of_list<'de, A: SeqAccess<'de>>(list: A) -> Result<Self, A::Error> {
        IgnoredAny.visit_seq(list).map(|_| Self::default())
    }

    fn of_object<'de, A: MapAccess<'de>>(object: A) -> Result<Self, A::Error> {
        IgnoredAny.visit_map(object).map(|_| Self::default())
    }
}

struct AnyValue<T>(PhantomData<T>);

impl<'de, T: Loose> Visitor<'de> for AnyValue<T> {
    type Value = T;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("any value")
    }

    fn visit_unit<E>(self) -> Result<T, E> {
        Ok(T::default())
    }

    fn visit_bool<E>(self, truth: bool) -> Result<T, E> {
        Ok(T::of_number(u8::from(truth).into()))
    }

    fn visit_i64<E>(self, number: i64) -> Result<T, E> {
        Ok(T::of_number(number as f64))
    }

    fn visit_u64<E>(self, number: u64) -> Result<T, E> {
        Ok(T::of_number(number as f64))
    }

    fn visit_f64<E>(self, number: f64) -> Result<T, E> {
        Ok(T::of_number(number))
    }

    fn visit_str<E>(self, text: &str) -> Result<T, E> {
        Ok(T::of_text(text))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<T, A::Error> {
        T::of_list(list)
    }

    fn visit_map<A: MapAccess<'de>>(self, object: A) -> Result<T, A::Error> {
        T::of_object(object)
    }
}

macro_rules! read_loosely {
    ($($kind:ident $(<$item:ident>)?),*) => {$(
        impl<'de $(, $item: DeserializeOwned)?> Deserialize<'de> for $kind $(<$item>)? {
            fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
                source.deserialize_any(AnyValue(PhantomData))
            }
        }
    )*};
}

read_loosely!(Number, Text, List<T>, Item<T>);

/// A finite number, if there is one. True is 1.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Number(pub Option<f64>);

impl Number {
    pub fn index(self) -> Option<usize> {
        self.0.filter(|it| (0.0..=f64::from(u32::MAX)).contains(it)).map(|it| it as usize)
    }

    pub fn positive(self) -> Option<f64> {
        self.0.filter(|&it| it > 0.0)
    }

    pub fn is_true(self) -> bool {
        self.0.is_some_and(|it| it != 0.0)
    }
}

impl Loose for Number {
    fn of_number(number: f64) -> Self {
        Self(Some(number).filter(|it| it.is_finite()))
    }

    fn of_text(text: &str) -> Self {
        match text.trim() {
            "true" => Self(Some(1.0)),
            text => text.parse().map_or(Self(None), Self::of_number),
        }
    }
}

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Some(number) if f64::from(number as i32) == number => out.serialize_i32(number as i32),
            other => other.serialize(out),
        }
    }
}

#[derive(Clone, Debug, Default, Serialize)]
pub(super) struct Text(pub String);

impl Loose for Text {
    fn of_number(number: f64) -> Self {
        Self(number.to_string())
    }

    fn of_text(text: &str) -> Self {
        Self(text.into())
    }
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct List<T>(pub Vec<T>);

impl<T> Default for List<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> List<T> {
    fn collected<E: Error>(mut next: impl FnMut() -> Result<Option<T>, E>) -> Result<Self, E> {
        let mut items = Vec::new();
        while let Some(item) = next()? {
            if items.len() == MOST_ITEMS {
                return Err(E::custom(format!("a list is over the limit of {MOST_ITEMS} items")));
            }
            items.push(item);
        }
        Ok(Self(items))
    }
}

impl<T: DeserializeOwned> Loose for List<T> {
    fn of_list<'de, A: SeqAccess<'de>>(mut list: A) -> Result<Self, A::Error> {
        Self::collected(|| list.next_element())
    }

    fn of_object<'de, A: MapAccess<'de>>(mut object: A) -> Result<Self, A::Error> {
        Self::collected(|| Ok(object.next_entry::<IgnoredAny, T>()?.map(|(_, item)| item)))
    }
}

/// An object, if there is one.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Item<T>(pub Option<T>);

impl<T> Default for Item<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T: DeserializeOwned> Loose for Item<T> {
    fn of_object<'de, A: MapAccess<'de>>(object: A) -> Result<Self, A::Error> {
        T::deserialize(MapAccessDeserializer::new(object)).map(|it| Self(Some(it)))
    }
}

pub(super) type Items<T> = List<Item<T>>;

impl<T> Items<T> {
    pub fn at(&self, index: Number) -> Option<&T> {
        self.0.get(index.index()?)?.0.as_ref()
    }

    /// Each object, with its place in the list.
    pub fn each(&self) -> impl Iterator<Item = (usize, &T)> {
        self.0.iter().enumerate().filter_map(|(index, it)| Some((index, it.0.as_ref()?)))
    }

    pub fn each_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.0.iter_mut().filter_map(|it| it.0.as_mut())
    }
}

/// JavaScript writes half of a split emoji as an escape that is no character. Each becomes U+FFFD.
pub(super) fn mend_split_characters(json: &mut String) {
    const ESCAPE_BYTES: usize = 6;
    let unit_at = |json: &str, at: usize| {
        let digits = json.get(at..at + ESCAPE_BYTES)?.strip_prefix("\\u")?;
        u16::from_str_radix(digits, 16).ok()
    };
    let mut at = 0;
    while let Some(offset) = json.as_bytes().iter().skip(at).position(|&it| it == b'\\') {
        at += offset;
        match (unit_at(json, at), unit_at(json, at + ESCAPE_BYTES)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => at += ESCAPE_BYTES,
            (Some(0xd800..0xe000), _) => json.replace_range(at..at + ESCAPE_BYTES, "\\ufffd"),
            _ => {}
        }
        at += "\\u".len();
    }
}
