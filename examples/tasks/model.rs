//! What requests hold. One set of serde attributes says how each is read and how it is written.
//!
//! `ToSchema` is only for responses. The schemas of requests come from the binders.

use binder_core::Bindable;
use jiff::civil::Date;
use serde::Serialize;
use utoipa::ToSchema;

/// Something to do.
#[derive(Bindable, Clone, Serialize, ToSchema)]
#[bind(serde)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub(crate) struct Task {
    #[bind(skip)]
    pub(crate) id: u64,
    #[check(not_blank, length(max = 80))]
    title: String,
    due_date: Option<Date>,
    #[serde(default)]
    priority: Priority,
    #[serde(default)]
    #[check(unique, length(max = 5), each(length(min = 1, max = 20)))]
    tags: Vec<String>,
    #[serde(default)]
    status: Status,
}

#[derive(Bindable, Clone, Copy, Default, PartialEq, Serialize, ToSchema)]
#[bind(serde)]
#[serde(rename_all = "lowercase")]
enum Priority {
    Low,
    #[default]
    Normal,
    High,
}

#[derive(Bindable, Clone, Default, Serialize, ToSchema)]
#[bind(serde)]
#[serde(tag = "state", rename_all = "lowercase")]
enum Status {
    #[default]
    Open,
    #[serde(rename_all = "camelCase")]
    Assigned {
        #[check(email)]
        assignee_email: String,
    },
    Done,
}

/// Which tasks to list.
#[derive(Bindable)]
#[bind(serde)]
pub(crate) struct Search {
    priority: Option<Priority>,
    /// A task must have all of these.
    #[serde(default, rename = "tag")]
    tags: Vec<String>,
    #[bind(default = 20)]
    #[check(range(min = 1, max = 100))]
    pub(crate) limit: usize,
}

impl Search {
    pub(crate) fn matches(&self, task: &Task) -> bool {
        self.priority.is_none_or(|priority| priority == task.priority)
            && self.tags.iter().all(|tag| task.tags.contains(tag))
    }
}
