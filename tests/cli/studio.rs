//! The studio's server, spoken to without a browser.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use serde_json::json;

use crate::support::Scratch;

struct Studio {
    server: Child,
    host: String,
}

impl Studio {
    fn on(scratch: &Scratch) -> Self {
        let mut server = scratch
            .command("studio --port 0 --no-open --json")
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let line = BufReader::new(server.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Self { host: line.split('/').nth(2).unwrap().into(), server }
    }

    /// The status and the whole answer.
    fn ask(&self, request: &str, headers: &str, body: &[u8]) -> (u16, String) {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        write!(
            stream,
            "{request} HTTP/1.1\r\n{headers}\r\nConnection: close\r\nContent-Length: {}\r\n\r\n",
            body.len()
        )
        .unwrap();
        // The server may answer and hang up before it has read a body that is too large.
        _ = stream.write_all(body);
        let mut answer = Vec::new();
        _ = stream.read_to_end(&mut answer);
        let answer = String::from_utf8_lossy(&answer).into_owned();
        (answer[9..12].parse().unwrap(), answer)
    }

    fn own(&self, request: &str, body: &[u8]) -> (u16, String) {
        self.ask(request, &format!("Host: {}", self.host), body)
    }

    fn thumbnail(&self, recipe: serde_json::Value) -> (u16, String) {
        self.own(
            "POST /api/picture",
            json!({ "recipe": recipe, "view": "relief", "quality": "thumbnail" })
                .to_string()
                .as_bytes(),
        )
    }
}

impl Drop for Studio {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

#[test]
fn it_answers_only_its_own_page() {
    let scratch = Scratch::new();
    let studio = Studio::on(&scratch);
    let (host, port) = (&studio.host, studio.host.strip_prefix("127.0.0.1:").unwrap());
    for (headers, status) in [
        (format!("Host: {host}\r\nOrigin: http://{host}"), 200),
        (format!("Host: localhost:{port}"), 200),
        (format!("Host: example.invalid:{port}"), 403),
        (format!("Host: {host}\r\nOrigin: http://example.invalid"), 403),
        (format!("Host: {host}\r\nOrigin: http://127.0.0.1:1"), 403),
        (format!("Host: {host}\r\nOrigin: null"), 403),
        (format!("Host: {host}\r\nSec-Fetch-Site: cross-site"), 403),
    ] {
        assert_eq!(studio.ask("GET /api/start", &headers, b"").0, status, "{headers}");
    }
    scratch.fails(&format!("studio --no-open --port {port}"), 1, &format!("port {port} is busy"));
}

#[test]
fn no_request_reaches_a_file_on_disk() {
    let scratch = Scratch::new();
    image::GrayImage::from_fn(64, 64, |x, y| {
        [if x.abs_diff(32) + y.abs_diff(32) < 20 { 255 } else { 0 }].into()
    })
    .save(scratch.path("own.png"))
    .unwrap();
    let (studio, before) = (Studio::on(&scratch), scratch.checksums(""));
    for (table, key) in [
        ("island", "sketch"),
        ("base", "heightmap"),
        ("vegetation", "ramp"),
        ("map", "font"),
        ("names", "list"),
        ("places", "keep"),
    ] {
        for path in ["own.png".into(), scratch.path("own.png")] {
            assert_eq!(studio.thumbnail(json!({ table: { key: path } })).0, 409, "{key}");
        }
    }
    assert!(
        studio
            .own("POST /api/open", b"island.sketch = 'own.png'")
            .1
            .contains(r#""lacking":["own.png"]"#)
    );
    for request in ["GET /own.png", "GET /../own.png", "GET /api/inputs?name=own.png"] {
        assert_eq!(studio.own(request, b"").0, 404);
    }
    let (_, answer) = studio.own("POST /api/inputs?name=../copy.png", &scratch.read("own.png"));
    let path = answer.rsplit('"').nth(1).unwrap();
    assert!(path.ends_with("/_copy.png"), "{path}");
    assert_eq!(studio.thumbnail(json!({ "island": { "sketch": path } })).0, 200);
    assert_eq!(scratch.checksums(""), before);
}

#[test]
fn it_lives_on_after_bad_requests() {
    let scratch = Scratch::new();
    let studio = Studio::on(&scratch);
    assert_eq!(studio.own("POST /api/picture", b"{").0, 400);
    assert_eq!(studio.own("POST /api/picture", &vec![b' '; 4_000_001]).0, 413);
    assert_eq!(studio.own("POST /api/open", b"PK damaged").0, 400);
    let (status, answer) = studio.thumbnail(json!({ "mesh": { "cells": -1 } }));
    assert!(status == 400 && answer.contains("mesh.cells is -1"));
    assert_eq!(studio.thumbnail(json!({ "seed": 1 })).0, 200);
}
