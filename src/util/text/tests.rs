use std::io::{Cursor, Write};

use super::*;

fn read_with_warnings(bytes: &[u8]) -> (String, String) {
    let warnings = Warnings::default();
    (read(bytes, &warnings).unwrap(), warnings.texts().join("\n"))
}

fn zipped(files: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn unicode_reads_the_same_in_every_form_and_without_a_warning() {
    let clean = "Ærøby\nТихая гавань 𝒜\n";
    for text in [clean.into(), clean.replace('\n', "\r\n"), clean.replace('\n', "\r")] {
        let marked = format!("\u{feff}{text}");
        let forms: [Vec<u8>; 8] = [
            text.replace('\r', "\r\n").replace("\n\n", "\n").replace('ø', "ø\0").into(),
            text.clone().into(),
            marked.clone().into(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.chars().flat_map(|it| u32::from(it).to_le_bytes()).collect(),
            marked.chars().flat_map(|it| u32::from(it).to_be_bytes()).collect(),
        ];
        for bytes in forms {
            assert_eq!(read_with_warnings(&bytes), (clean.into(), String::new()), "{bytes:?}");
        }
    }
}

#[test]
fn an_older_code_page_is_found_and_named() {
    for (encoding, text) in [
        (encoding_rs::WINDOWS_1252, "Château d’Œil\nSkärgården"),
        (encoding_rs::WINDOWS_1252, "Ashby\nSão Brás"),
        (encoding_rs::MACINTOSH, "Château Noël\nMühlbrück\nSkärgården"),
        (encoding_rs::WINDOWS_1250, "Łęczyca\nŚwiętokrzyż\nŻółta Przełęcz\nBiałogóra"),
        (encoding_rs::WINDOWS_1251, "Дальний берег\nСосновка\nСеверная застава"),
        (encoding_rs::KOI8_U, "Дальний берег\nСосновка\nСеверная застава"),
        (encoding_rs::WINDOWS_1253, "Καλή θάλασσα\nΠαλαιό λιμάνι\nΜαύρο βουνό"),
        (encoding_rs::SHIFT_JIS, "ひがしの港\nみどりの森\n北の砦"),
    ] {
        let (read, warnings) = read_with_warnings(&encoding.encode(text).0);
        assert_eq!(read, text);
        assert!(warnings.contains(encoding.name()), "{warnings}");
    }
}

#[test]
fn a_document_gives_its_words() {
    let word = r#"<w:document xmlns:w="w"><w:body><w:p><w:r><w:t>Ash</w:t></w:r><w:r><w:t>by</w:t></w:r></w:p><w:p><w:r><w:t>Ærø</w:t></w:r></w:p></w:body></w:document>"#;
    let writer = r#"<o:document-content xmlns:o="o" xmlns:text="t"><o:body><o:text><text:p>Ash<text:span>by</text:span></text:p><text:p>Ærø</text:p></o:text></o:body></o:document-content>"#;
    let rich = r"{\rtf1\ansi\ansicpg1252{\fonttbl{\f0 Arial;}}{\*\generator X;}\f0 Ash{\b by}\par \'c6r\u248?\par}";
    for bytes in
        [zipped(&[("word/document.xml", word)]), zipped(&[("content.xml", writer)]), rich.into()]
    {
        assert_eq!(read_with_warnings(&bytes).0.trim_end(), "Ashby\nÆrø");
    }
}

#[test]
fn what_is_not_text_is_refused_with_the_cure() {
    let others: [&[u8]; 5] = [
        b"%PDF-1.7",
        b"\xd0\xcf\x11\xe0\xa1",
        b"<html>",
        b"\x89PNG\0\0\0\0\x01\x02",
        &zipped(&[("a", "")]),
    ];
    for bytes in others {
        assert!(read(bytes, &Warnings::default()).unwrap_err().to_string().contains("plain text"));
    }
}

#[test]
fn numbers_are_read_as_their_country_means_them() {
    for (typed, number) in [
        ("80,5", 80.5),
        ("−3.5", -3.5),
        ("1.200,5", 1200.5),
        ("1,200.5", 1200.5),
        ("1 200", 1200.0),
        ("0,125", 0.125),
    ] {
        assert_eq!(Number::parse(typed), Some(Number::Certain(number)), "{typed}");
    }
    assert_eq!(Number::parse("1,200"), Some(Number::Either { decimal: 1.2, thousands: 1200.0 }));
    assert_eq!(Number::parse("1,2,3"), None);
}
