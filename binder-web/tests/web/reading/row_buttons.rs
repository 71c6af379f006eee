//! Row buttons in a multipart form.

use binder_core::{Bindable, Binder, Form, RowAction, Values};
use binder_web::extract::Query;
use binder_web::http::{Request, StatusCode};
use binder_web::{Input, Setup, UploadedFile};
use futures_util::{FutureExt, stream};

use super::bound;
use crate::multipart::{MULTIPART, file, form, text};

#[derive(Bindable, Clone)]
struct Photo {
    file: UploadedFile,
}

#[derive(Bindable, Clone)]
struct Album {
    photos: Vec<Photo>,
}

fn request(parts: &[Vec<u8>]) -> Input {
    let binders = Setup::new().binder::<Album>(|binder| binder).build().unwrap();
    let request = Request::post("/").header("content-type", MULTIPART);
    let (head, body) = request.body(stream::iter([Ok(form(parts))])).unwrap().into_parts();
    Input::read(&binders, head, Values::new(), body).now_or_never().unwrap().unwrap()
}

/// What a browser sends if no file is chosen.
fn untouched(page: &Form) -> Vec<Vec<u8>> {
    let photos = page.field("photos").unwrap();
    let mut parts = vec![text(&photos.marker().unwrap(), "")];
    parts.extend(photos.row_state().map(|state| text(state.name(), state.value())));
    for input in photos.rows().iter().map(|row| row.field("file").unwrap()) {
        parts.extend(input.marker().map(|marker| text(&marker, "")));
        parts.push(file(&input.name(), "", ""));
    }
    parts
}

fn pressing(page: &Form, path: &str, action: RowAction) -> Input {
    let buttons = page.field(path).unwrap().row_buttons();
    let button = buttons.iter().find(|button| button.action() == action).unwrap();
    request(&[untouched(page), vec![text(button.name(), button.value())]].concat())
}

#[test]
fn stored_files_move_with_their_rows() {
    let files =
        [0, 1, 2].map(|row| file(&format!("photos[{row}].file"), &format!("{row}.png"), "x"));
    let mut album: Album = bound(MULTIPART, form(&files));
    let mut page = Binder::new().form(&album).with_prefix("album.");
    for (path, action) in [
        ("photos[2]", RowAction::MoveUp),
        ("photos[0]", RowAction::Remove),
        ("photos", RowAction::Add),
        ("photos[3]", RowAction::MoveUp),
    ] {
        let input = pressing(&page, path, action).under("album", ".");
        page = input.bind(&mut album).unwrap().form(&album);
    }

    let unchosen = request(&untouched(&page)).under("album", ".").bind(&mut album.clone()).unwrap();
    assert_eq!(super::listed(&unchosen), ["photos[3].file: required"]);

    let chosen = [untouched(&page), vec![file("album.photos[3].file", "new.png", "y")]].concat();
    request(&chosen).under("album", ".").apply(&mut album).unwrap();
    let names: Vec<_> = album.photos.iter().map(|photo| photo.file.file_name()).collect();
    assert_eq!(names, ["2.png", "new.png", "1.png"]);
}

#[test]
fn a_press_is_a_page_with_status_200_and_no_value() {
    let input = pressing(&Binder::<Album>::new().blank_form(), "photos", RowAction::Add);
    let album = input.submitted::<Album>().unwrap();
    assert_eq!(album.status(), StatusCode::OK);
    assert_eq!(album.form().field("photos").unwrap().rows().len(), 1);
    assert!(album.valid().is_none() && input.valid::<Album>().is_err());
    assert!(input.under("other", ".").valid::<Album>().is_err());
}

#[test]
fn an_edit_page_has_the_same_statuses_and_keeps_its_stored_files() {
    let album: Album = bound(MULTIPART, form(&[file("photos[0].file", "0.png", "x")]));
    let input = pressing(&Binder::new().form(&album), "photos", RowAction::Add);
    let pressed = input.submitted_onto(album.clone()).unwrap();
    assert_eq!((pressed.status(), pressed.valid().is_some()), (StatusCode::OK, false));

    let send = |name: &str| {
        let parts = [untouched(&pressed.form()), vec![file(name, "new.png", "y")]].concat();
        request(&parts).submitted_onto_async(album.clone()).now_or_never().unwrap().unwrap()
    };
    let failed = send("photos[0].file");
    assert_eq!(failed.status(), StatusCode::UNPROCESSABLE_ENTITY);
    let first = failed.form().field("photos[0].file").unwrap();
    assert_eq!(first.file_names(), ["0.png"]);
    assert!(first.reminder().is_some());

    let saved = send("photos[1].file").into_result().unwrap();
    let names: Vec<_> = saved.photos.iter().map(|photo| photo.file.file_name()).collect();
    assert_eq!(names, ["0.png", "new.png"]);
}

#[test]
fn a_press_is_no_pair_to_the_drop_in_extractors() {
    let problem =
        Query::<Vec<(String, String)>>::from_query("a=1&.binder.press=add::").unwrap_err();
    assert!(problem.result().is_row_press());
}
