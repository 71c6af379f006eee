//! The handlers. A request that does not bind gets a problem response with every error.
//!
//! `params` lists each handler's extractors, and the binders describe them. A `request_body` with no
//! type keeps utoipa's feature `axum_extras` from guessing one.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use axum::extract::State;
use axum::http::StatusCode;
use axum::response::{ErrorResponse, Result};
use binder_core::{ErrorKind, FieldError};
use binder_web::Problem;
use binder_web::extract::{Json, Patch, Path, Query};

use crate::model::{Search, Task};

#[derive(Clone, Default)]
pub(crate) struct Store(Arc<Mutex<BTreeMap<u64, Task>>>);

impl Store {
    fn tasks(&self) -> MutexGuard<'_, BTreeMap<u64, Task>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Add a task
#[utoipa::path(
    post,
    path = "/tasks",
    tag = "tasks",
    params(Json<Task>),
    request_body(description = "The new task."),
    responses((status = 201, description = "The task, with its id.", body = Task)),
)]
pub(crate) async fn create(
    State(store): State<Store>,
    Json(mut task): Json<Task>,
) -> (StatusCode, Json<Task>) {
    let mut tasks = store.tasks();
    task.id = tasks.last_key_value().map_or(1, |(last, _)| last + 1);
    tasks.insert(task.id, task.clone());
    (StatusCode::CREATED, Json(task))
}

/// List tasks
#[utoipa::path(
    get,
    path = "/tasks",
    tag = "tasks",
    params(Query<Search>),
    responses((status = 200, description = "The tasks that match.", body = [Task])),
)]
pub(crate) async fn list(
    State(store): State<Store>,
    Query(search): Query<Search>,
) -> Json<Vec<Task>> {
    let tasks = store.tasks();
    Json(tasks.values().filter(|task| search.matches(task)).take(search.limit).cloned().collect())
}

/// Show a task
#[utoipa::path(
    get,
    path = "/tasks/{id}",
    tag = "tasks",
    params(Path<u64>),
    responses(
        (status = 200, description = "The task.", body = Task),
        (status = 404, description = "No task has this id."),
    ),
)]
pub(crate) async fn show(
    State(store): State<Store>,
    Path(id): Path<u64>,
) -> Result<Json<Task>, StatusCode> {
    store.tasks().get(&id).cloned().map(Json).ok_or(StatusCode::NOT_FOUND)
}

/// Change a task
///
/// Applies a merge patch (RFC 7396): all of it, or none.
#[utoipa::path(
    patch,
    path = "/tasks/{id}",
    tag = "tasks",
    params(Path<u64>, Patch<Task>),
    responses(
        (status = 200, description = "The task as it now is.", body = Task),
        (status = 404, description = "No task has this id."),
        (status = 409, description = "The task would be assigned to nobody.", body = String),
    ),
)]
pub(crate) async fn patch(
    State(store): State<Store>,
    Path(id): Path<u64>,
    patch: Patch<Task>,
) -> Result<Json<Task>> {
    let mut tasks = store.tasks();
    let task = tasks.get_mut(&id).ok_or(StatusCode::NOT_FOUND)?;
    patch.apply(task).map_err(conflict_or_invalid)?;
    Ok(Json(task.clone()))
}

/// `{"status": {"state": "assigned"}}` suits a task that has an assignee, and no other. No schema
/// can know which is stored, so the answer blames the task's state rather than the patch.
fn conflict_or_invalid(problem: Problem) -> ErrorResponse {
    let lacks_assignee = |error: &FieldError| {
        error.field() == "status.assigneeEmail" && *error.kind() == ErrorKind::Required
    };
    let result = problem.result();
    match result.error_count() == 1 && result.field_errors().any(lacks_assignee) {
        true => (StatusCode::CONFLICT, "An assigned task needs an assignee.").into(),
        false => problem.into(),
    }
}
