# Gives the command times to an event as it takes them: a column of times, a column of events, and a number for horizon.

# Whether it is a call such as Surv(days, died), to be evaluated among the columns as a formula's would be.
is_surv_of <- function(expression, columns) {
  is.call(expression) && deparse1(expression[[1]]) %in% c("Surv", "survival::Surv") &&
    any(all.vars(expression) %in% columns) && !"$" %in% all.names(expression)
}

# A study is a list of the columns, and the options with the outcome. Sources are columns that a Surv was made from.
with_times <- function(study, sources) {
  outcome <- study$options[["outcome"]]
  times <- if (inherits(outcome, "Surv")) outcome else study$columns[[as.character(outcome)[1]]]
  if (is_duration(study$options[["horizon"]])) {
    study$options[["horizon"]] <- in_seconds(study$options[["horizon"]]) / seconds_per_unit(times)
  }
  if (inherits(times, "Surv")) without_surv(study, times, sources) else study
}

# The command counts an outcome of durations in seconds.
seconds_per_unit <- function(times) {
  if (is_duration(times)) {
    return(1)
  }
  units <- attr(times, "inputAttributes")$time$units
  if (is.null(units)) fail("horizon is a duration, and the outcome is not. Give a number, in the outcome's unit.")
  in_seconds(as.difftime(1, units = units))
}

without_surv <- function(study, surv, sources) {
  require_usable_surv(surv, study)
  time <- unclass(surv)[, "time"]
  status <- unclass(surv)[, "status"]
  own <- if (is.character(study$options[["outcome"]])) study$options[["outcome"]]
  # The columns that it was made from are the outcome over again, and no covariates.
  free <- study$columns[!names(study$columns) %in% c(own, unlist(Filter(is.character, study$options)))]
  times <- names(Filter(function(column) is_copy(column, time), free))
  events <- names(Filter(function(column) is_copy(column, status) || is_copy(column, status + 1), free))
  columns <- study$columns[!names(study$columns) %in% c(own, times, events, intersect(sources, names(free)))]
  added <- utils::tail(make.unique(c(names(columns), c(own, times, "time")[1], c(events, "event")[1])), 2)
  study$columns <- c(columns, stats::setNames(list(time, status), added))
  study$options[c("outcome", "event")] <- added
  study
}

require_usable_surv <- function(surv, study) {
  if (attr(surv, "type") != "right") {
    fail(
      "The outcome is a Surv of type \"", attr(surv, "type"), "\". cdt takes only Surv(time, event): one row for each",
      " person, followed from the start, and one kind of event."
    )
  }
  if (any(c("event", "event_value", "event.value") %in% names(Filter(Negate(is.null), study$options)))) {
    fail("The outcome is a Surv, which holds its own events. Leave out event and event_value.")
  }
  if (nrow(surv) != NROW(study$columns[[1]])) {
    fail("The outcome has ", nrow(surv), " rows, and the data have ", NROW(study$columns[[1]]), ". Make it from them.")
  }
}

is_copy <- function(column, values) {
  is_plain(column) && !is.list(column) && !is_category(column) &&
    identical(as.double(as.vector(unclass(column))), as.double(values))
}
