# A finished analysis. All that it does beyond showing result.json, the command does.

new_result <- function(folder, text) {
  names <- c("result.json", tables_of_rows(folder))
  files <- sapply(names, function(name) read_text(file.path(folder, name)), simplify = FALSE)
  document <- jsonlite::parse_json(files[["result.json"]], simplifyVector = TRUE)
  if (document$formatVersion > 3) {
    fail("This result is in a newer format than cdtrees reads. Upgrade cdtrees.", input = FALSE)
  }
  records <- jsonlite::parse_json(files[["result.json"]])
  evidence <- document[["evidence"]]
  structure(class = "cdtrees", list(
    subgroups = as_frame(records$subgroups),
    planned = if (!is.null(records[["planned"]])) planned_frame(records[["planned"]]),
    evidence = data.frame(feature = as.character(evidence$covariates$feature), p = as.double(evidence$covariates$p)),
    p = as.double(c(evidence[["p"]], NA)[1]),
    overall = unlist(flat(records$overall)),
    caveats = as.character(document[["caveats"]]),
    accepted = as.character(document[["accepted"]]),
    settled = as.character(document[["settled"]]),
    replication = document[["replication"]],
    predictions = if ("predictions.csv" %in% names) read_labels(file.path(folder, "predictions.csv"), 1, document),
    document = document,
    text = text,
    files = files
  ))
}

# A folder may hold a file of the user's under such a name.
tables_of_rows <- function(folder) {
  Filter(function(name) {
    any(grepl("^row,.*teacher_effect", readLines(file.path(folder, name), 1, warn = FALSE), useBytes = TRUE))
  }, intersect(c("rows.csv", "predictions.csv"), list.files(folder)))
}

# The columns that the command added, after so many others.
read_labels <- function(file, others, document) {
  labels <- utils::read.csv(
    file,
    colClasses = "character", na.strings = "", check.names = FALSE, encoding = "UTF-8"
  )[-seq_len(others)]
  effects <- grepl("^(teacher_)?effect", names(labels))
  labels[effects] <- lapply(labels[effects], as.double)
  ids <- startsWith(names(labels), "subgroup") & document$partition
  labels[ids] <- lapply(labels[ids], as.integer)
  labels
}

# Nested fields as columns, such as riskRatio_lower and arms_B_estimate. Other lists stay in the document.
flat <- function(record, prefix = "") {
  do.call(c, unname(Map(function(key, value) {
    if (key == "arms") {
      value <- stats::setNames(lapply(value, function(each) each[names(each) != "arm"]), lapply(value, `[[`, "arm"))
    }
    if (is.null(value)) value <- NA_real_
    if (is.list(value)) flat(value, paste0(prefix, key, "_")) else stats::setNames(list(value), paste0(prefix, key))
  }, names(record), record[names(record)])))
}

as_frame <- function(records) {
  rows <- lapply(records, flat)
  column <- function(name) unlist(lapply(rows, function(row) c(row[[name]], NA)[1]))
  list2DF(sapply(unique(unlist(lapply(rows, names))), column, simplify = FALSE))
}

write_files <- function(files, folder) {
  for (name in names(files)) writeBin(charToRaw(files[[name]]), file.path(folder, name))
}

run_on <- function(result, command, words, ...) {
  if (!inherits(result, "cdtrees")) fail("This is no result. Give what fit() or read_result() returned.")
  with_folder(function(folder) {
    write_files(if (command == "report") result$files else result$files["result.json"], folder)
    run(c(command, folder, words), ...)
  })
}

print.cdtrees <- function(x, ...) {
  cat(x$text)
  invisible(x)
}

summary.cdtrees <- function(object, ...) {
  text <- run_on(object, "report", "--verbose")$text
  shown <- object[!names(object) %in% c("predictions", "document", "text", "files")]
  structure(c(shown, text = text), class = "summary.cdtrees")
}

print.summary.cdtrees <- print.cdtrees

predict.cdtrees <- function(object, newdata, ..., accept = NULL) {
  if (missing(newdata)) fail("A result keeps no covariates. Give predict() the rows to label, as newdata.")
  tested <- unlist(lapply(object$document$subgroups$conditions, function(each) each[["feature"]]))
  require_frame(newdata)
  sent <- as.list(newdata)
  if (all(tested %in% names(newdata))) {
    sent <- if (length(tested) > 0) sent[names(sent) %in% tested] else list(row = seq_len(nrow(newdata)))
  } else {
    # The command names the column that is lacking, and suggests one of these.
    sent <- Filter(is_plain, sent)
  }
  with_folder(function(folder) {
    labelled <- file.path(folder, "labelled.csv")
    written <- write_frame(sent, folder, levels = FALSE)
    words <- c("-", layout_flags, flags(list(out = labelled, accept = accept)))
    warn(run_on(object, "apply", words, written$rows, written$codebook)$warnings)
    structure(read_labels(labelled, length(sent), object$document), row.names = attr(newdata, "row.names"))
  })
}

to_sql <- function(result, dialect = NULL, ...) {
  run_on(result, "export", flags(list(format = "sql", dialect = dialect, ...)))$text
}

save_result <- function(result, folder) {
  run_on(result, "report", flags(list(out = path.expand(folder), copy = TRUE)))
  invisible(result)
}

read_result <- function(path) {
  path <- normalizePath(path, mustWork = FALSE)
  with_folder(function(folder) {
    text <- run(c("report", path))$text
    file.copy(if (dir.exists(path)) file.path(path, "result.json") else path, file.path(folder, "result.json"))
    file.copy(file.path(path, tables_of_rows(path)), folder)
    result <- new_result(folder, text)
    warn(character(), result$caveats)
    result
  })
}
