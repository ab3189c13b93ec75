fit <- function(data, outcome, treatment, ..., predict = NULL, out = NULL) {
  run_study("fit", data, substitute(outcome), parent.frame(), outcome, treatment, list(...), predict, out)
}

# The outcome is left unevaluated if its expression is a Surv of the data's columns.
run_study <- function(command, data, expression, caller, outcome, treatment, options, predict, out) {
  if (length(options) != sum(nzchar(names(options)))) fail("Name every option, as in best = \"low\".")
  if (!is.null(options[["covariates"]]) && length(options[["covariates"]]) == 0) {
    fail("covariates is empty. List some, or leave it out to use every other column.")
  }
  require_frame(data)
  if (!is.null(predict)) require_frame(predict)
  sources <- if (is_surv_of(expression, names(data))) all.vars(expression)
  if (!is.null(sources)) outcome <- eval(expression, data, caller)
  study <- with_times(
    list(columns = as.list(data), options = c(list(outcome = outcome, treatment = treatment), options)),
    sources
  )
  if (!is.null(out)) {
    check <- list(out = path.expand(out), only_check_out = TRUE, predict = if (!is.null(predict)) nullfile())
    run(c(command, "-", flags(c(lapply(study$options[1:2], `[`, 1), check))))
  }
  result <- with_folder(function(folder) analyse(command, study$columns, study$options, predict, folder))
  if (!is.null(out)) save_result(result, out)
  result
}

analyse <- function(command, columns, options, new, folder) {
  unused <- names(columns) %in% options[["exclude"]] |
    (!is.null(options[["covariates"]]) & !names(columns) %in% unlist(Filter(is.character, options)))
  blank <- unused & !vapply(columns, is_plain, NA)
  columns[blank] <- lapply(columns[blank], function(column) rep(NA, NROW(column)))
  written <- write_frame(columns, folder, answers = unlist(options[c("outcome", "treatment", "event")]))
  given <- flags(with_scripts(with_plan(options, command, folder), folder))
  ran <- run(
    c(command, "-", paste0("--out=", file.path(folder, "out")), layout_flags, type_flags(columns), given),
    written$rows, written$codebook, if (!is.null(new)) write_new_rows(new, columns, folder)
  )
  result <- new_result(file.path(folder, "out"), ran$text)
  if (!is.null(new)) result$predictions <- structure(result$predictions, row.names = attr(new, "row.names"))
  warn(c(unlist(written$warnings[!unused], use.names = FALSE), ran$warnings), result$caveats)
  result
}

# Turns teachers that are lists of functions into scripts, and has scripts run by this R.
with_scripts <- function(options, folder) {
  teachers <- options[["teacher"]]
  teachers <- if ("fit" %in% names(teachers)) list(teachers) else as.list(teachers)
  own <- !vapply(teachers, is.character, NA)
  scripts <- c(
    path.expand(as.character(options[["script"]])),
    vapply(which(own), function(k) as_script(teachers[[k]], file.path(folder, paste0("teacher_", k))), "")
  )
  if (length(scripts) == 0) {
    return(options)
  }
  options[["script"]] <- scripts
  # A stack takes in every script, so functions beside it need no id.
  ids <- if ("stack" %in% teachers[!own]) teachers[!own] else replace(teachers, own, "script")
  options[["teacher"]] <- unique(unlist(ids))
  options[["set"]] <- c(list(script.rscript = file.path(R.home("bin"), "Rscript")), as.list(options[["set"]]))
  options
}

as_script <- function(teacher, stem) {
  if (!is.list(teacher) || !is.function(teacher[["fit"]]) || !is.function(teacher[["predict"]])) {
    fail("Give teacher an id, or list(fit = function(x, ...), predict = function(model, x)).")
  }
  saved <- paste0(stem, ".rds")
  packages <- setdiff(.packages(), "cdtrees")
  saveRDS(list(fit = teacher[["fit"]], predict = teacher[["predict"]], packages = packages), saved)
  template <- readLines(system.file("teacher.R", package = "cdtrees"))
  setup <- c(deparse1(call(".libPaths", .libPaths())), paste("saved <-", deparse1(saved)))
  writeLines(c(setup, template), paste0(stem, ".R"))
  paste0(stem, ".R")
}
