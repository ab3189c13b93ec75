# A finished analysis. All that it does beyond showing result.json, the command does.

new_result <- function(folder, text) {
  names <- intersect(c("result.json", "rows.csv"), list.files(folder))
  files <- sapply(names, function(name) read_text(file.path(folder, name)), simplify = FALSE)
  document <- jsonlite::parse_json(files[["result.json"]], simplifyVector = TRUE)
  if (document$formatVersion > 2) {
    fail("This result is in a newer format than cdtrees reads. Upgrade cdtrees.", input = FALSE)
  }
  evidence <- document[["evidence"]]
  structure(class = "cdtrees", list(
    subgroups = figures(jsonlite::flatten(document$subgroups[names(document$subgroups) != "conditions"])),
    evidence = data.frame(feature = as.character(evidence$covariates$feature), p = as.double(evidence$covariates$p)),
    p = as.double(c(evidence[["p"]], NA)[1]),
    overall = unlist(figures(as.data.frame(with_na(document$overall)))),
    caveats = as.character(document[["caveats"]]),
    document = document,
    text = text,
    files = files
  ))
}

with_na <- function(node) if (is.null(node)) NA_real_ else if (is.list(node)) lapply(node, with_na) else node

# A figure that could not be estimated in any row is still a number.
figures <- function(frame) {
  frame[] <- lapply(frame, function(column) if (is.logical(column) && all(is.na(column))) as.double(column) else column)
  stats::setNames(frame, gsub(".", "_", names(frame), fixed = TRUE))
}

write_files <- function(files, folder) {
  for (name in names(files)) writeBin(charToRaw(files[[name]]), file.path(folder, name))
}

run_on <- function(result, command, words, ...) {
  if (!inherits(result, "cdtrees")) fail("This is no result. Give what fit() or read_result() returned.")
  with_folder(function(folder) {
    write_files(result$files["result.json"], folder)
    run(c(command, folder, words), ...)
  })
}

print.cdtrees <- function(x, ...) {
  cat(x$text)
  invisible(x)
}

summary.cdtrees <- function(object, ...) {
  text <- run_on(object, "report", "--verbose")$text
  structure(c(object[c("subgroups", "evidence", "p", "overall", "caveats")], text = text), class = "summary.cdtrees")
}

print.summary.cdtrees <- print.cdtrees

predict.cdtrees <- function(object, newdata, ...) {
  if (missing(newdata)) fail("A result keeps no covariates. Give predict() the rows to label, as newdata.")
  tested <- unlist(lapply(object$document$subgroups$conditions, function(each) each[["feature"]]))
  sent <- newdata
  if (is.data.frame(newdata) && all(tested %in% names(newdata))) {
    sent <- as.data.frame(newdata)[names(newdata) %in% tested]
    if (ncol(sent) == 0) sent$row <- seq_len(nrow(sent))
  }
  with_folder(function(folder) {
    files <- file.path(folder, c("data.csv", "labelled.csv"))
    write_frame(sent, files[1])
    warn(run_on(object, "apply", c("-", layout_flags, paste0("--out=", files[2])), files[1])$warnings)
    labels <- utils::read.csv(
      files[2],
      colClasses = "character", na.strings = "", check.names = FALSE, encoding = "UTF-8"
    )[-seq_along(sent)]
    typed <- if (object$document$partition) seq_along(labels) else -1
    labels[typed] <- lapply(labels[typed], utils::type.convert, as.is = TRUE)
    structure(labels, row.names = attr(newdata, "row.names"))
  })
}

to_sql <- function(result, dialect = NULL) run_on(result, "export", flags(list(format = "sql", dialect = dialect)))$text

save_result <- function(result, folder) {
  if (!inherits(result, "cdtrees")) fail("This is no result. Give what fit() or read_result() returned.")
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  folder <- normalizePath(folder, mustWork = TRUE)
  unlink(file.path(folder, "rows.csv"), expand = FALSE)
  write_files(result$files, folder)
  run(c("report", folder, paste0("--out=", folder)))
  invisible(result)
}

read_result <- function(path) {
  path <- normalizePath(path, mustWork = FALSE)
  with_folder(function(folder) {
    text <- run(c("report", path))$text
    file.copy(if (dir.exists(path)) file.path(path, "result.json") else path, file.path(folder, "result.json"))
    if (file.exists(file.path(path, "rows.csv"))) file.copy(file.path(path, "rows.csv"), folder)
    result <- new_result(folder, text)
    warn(character(), result$caveats)
    result
  })
}
