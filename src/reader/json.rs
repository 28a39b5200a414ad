//! Values inside a line of JSON, by dotted path.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Deserialize, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::bytes::{UTF8_MARK, decode};

/// Each level is parsed again from its text, so the depth bounds the work.
const MAX_DEPTH: usize = 16;

/// The members of an object, or the items of an array by their numbers. The values are left
/// unparsed.
struct Members<'t>(Vec<(Cow<'t, str>, &'t RawValue)>);

impl<'t> Deserialize<'t> for Members<'t> {
    fn deserialize<D: Deserializer<'t>>(deserializer: D) -> Result<Members<'t>, D::Error> {
        deserializer.deserialize_any(Members(Vec::with_capacity(8)))
    }
}

impl<'t> Visitor<'t> for Members<'t> {
    type Value = Members<'t>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'t>>(mut self, mut members: A) -> Result<Members<'t>, A::Error> {
        while let Some((key, value)) = members.next_entry::<&RawValue, _>()? {
            self.0.push((text_of(key), value));
        }
        Ok(self)
    }

    fn visit_seq<A: SeqAccess<'t>>(mut self, mut items: A) -> Result<Members<'t>, A::Error> {
        while let Some(value) = items.next_element()? {
            self.0.push((self.0.len().to_string().into(), value));
        }
        Ok(self)
    }
}

/// A string's content, nothing for `null`, or else the value as it was written.
fn text_of(value: &RawValue) -> Cow<'_, str> {
    match value.get() {
        "null" => "".into(),
        escaped if escaped.contains('\\') => {
            serde_json::from_str::<String>(escaped).map_or(escaped.into(), Cow::from)
        }
        plain => plain.trim_matches('"').into(),
    }
}

fn members(json: &str, depth: usize) -> Result<Members<'_>, serde_json::Error> {
    if depth == 0 || (depth < MAX_DEPTH && json.starts_with(['{', '['])) {
        serde_json::from_str(json)
    } else {
        Ok(Members(Vec::new()))
    }
}

/// A line as text. In East Asian code pages the second byte of a character may be a backslash,
/// which is no escape.
pub fn text(line: &[u8]) -> Cow<'_, str> {
    let text = decode(line.strip_prefix(UTF8_MARK).unwrap_or(line));
    if matches!(text, Cow::Borrowed(_)) || serde_json::from_str::<IgnoredAny>(&text).is_ok() {
        return text;
    }
    let before = [0].iter().chain(line);
    let mended = line.iter().zip(before).map(|(&byte, before)| {
        if byte == b'\\' && !before.is_ascii() {
            b'?'
        } else {
            byte
        }
    });
    decode(&Vec::from_iter(mended)).into_owned().into()
}

/// Every value that has no members, with its path.
pub fn leaves(line: &str) -> Result<Vec<(String, String)>, serde_json::Error> {
    let (mut leaves, mut pending) = (Vec::new(), vec![(String::new(), line, 0)]);
    while let Some((prefix, json, depth)) = pending.pop() {
        for (key, value) in members(json, depth)?.0 {
            match value.get().starts_with(['{', '[']) {
                true => pending.push((format!("{prefix}{key}."), value.get(), depth + 1)),
                false => leaves.push((format!("{prefix}{key}"), text_of(value).into_owned())),
            }
        }
    }
    Ok(leaves)
}

/// The value at a path. A key may have dots of its own, and of two equal keys the last counts.
pub fn at_path<'t>(
    json: &'t str,
    path: &str,
    depth: usize,
) -> Result<Option<Cow<'t, str>>, serde_json::Error> {
    for (key, value) in members(json, depth)?.0.into_iter().rev() {
        let found = match path.strip_prefix(&*key) {
            Some("") => Some(text_of(value)),
            Some(rest) if rest.starts_with('.') => at_path(value.get(), &rest[1..], depth + 1)?,
            _ => None,
        };
        if found.is_some() {
            return Ok(found);
        }
    }
    Ok(None)
}
