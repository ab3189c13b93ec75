# Writes a data frame as text, with the flags that make the command read each column as the type that it has.

layout_flags <- c("--delimiter=comma", "--decimal=point", "--encoding=UTF-8", "--header-line=1")
missing_words <- c(".", "na", "n/a", "nan", "#n/a", "<na>", "null", "\\n")

is_category <- function(column) is.factor(column) || is.character(column)

as_text <- function(values) {
  text <- if (inherits(values, "difftime")) {
    seconds <- as.double(values, units = "secs")
    sprintf("%sPT%.9fS", ifelse(seconds < 0, "-", ""), abs(seconds))
  } else if (inherits(values, "POSIXt")) {
    format(round(as.POSIXct(values)), "%Y-%m-%dT%H:%M:%S%z")
  } else if (is.logical(values)) {
    tolower(values)
  } else if (is.numeric(values) && !inherits(values, "integer64")) {
    exact(as.double(unclass(values)))
  } else {
    as_utf8(values)
  }
  # A row of empty cells would be skipped as a blank line.
  replace(text, is.na(values) | is.na(text), "NA")
}

# 15 digits give back a number as it was typed, and 17 give back any.
exact <- function(numbers) {
  text <- sprintf("%.15g", numbers)
  lossy <- which(suppressWarnings(as.double(text)) != numbers)
  replace(text, lossy, sprintf("%.17g", numbers[lossy]))
}

write_frame <- function(data, file) {
  if (!is.data.frame(data)) fail("The data are a ", class(data)[1], ". Give a data frame.")
  in_quotes <- function(text) sprintf("\"%s\"", gsub("\"", "\"\"", text, fixed = TRUE))
  cells <- Map(function(name, column) {
    if ((is.list(column) && !inherits(column, "POSIXlt")) || NCOL(column) != 1) {
      fail("Column \"", name, "\" holds a list or a matrix. Drop it, or make plain columns of it.")
    }
    if (is.numeric(column)) as_text(column) else in_quotes(as_text(column))
  }, names(data), data)
  header <- paste(in_quotes(as_utf8(names(data))), collapse = ",")
  connection <- file(file, "wb")
  on.exit(close(connection))
  writeLines(c(header, do.call(paste, c(unname(cells), sep = ","))), connection, useBytes = TRUE)
}

type_flags <- function(data) {
  flags(list(
    categorical = names(data)[vapply(data, is_category, NA)],
    durations = names(data)[vapply(data, inherits, NA, "difftime")]
  ))
}

missing_word_warnings <- function(columns) {
  columns <- Filter(is_category, columns)
  unlist(Map(function(name, column) {
    words <- as_utf8(unique(column))
    words <- utils::head(words[tolower(trimws(words)) %in% missing_words], 1)
    sprintf("In column \"%s\", \"%s\" is read as missing. If it is a category, rename it.", name, words)
  }, names(columns), columns), use.names = FALSE)
}
