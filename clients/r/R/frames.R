# Writes a data frame as text, with what makes the command read each column as the type that it has.

layout_flags <- c("--delimiter=comma", "--decimal=point", "--encoding=UTF-8", "--header-line=1")
missing_words <- c(".", "na", "n/a", "nan", "#n/a", "<na>", "null", "\\n")

is_category <- function(column) is.factor(column) || is.character(column)

is_duration <- function(column) {
  inherits(column, "difftime") || (isS4(column) && class(column)[1] %in% c("Period", "Duration", "Interval"))
}

is_plain <- function(column) (!is.list(column) || inherits(column, "POSIXlt")) && NCOL(column) == 1

# As in lubridate, a year is 365.25 days and a month is a twelfth of that.
in_seconds <- function(durations) {
  if (inherits(durations, "difftime")) {
    return(as.double(durations, units = "secs"))
  }
  parts <- c(year = 31557600, month = 2629800, day = 86400, hour = 3600, minute = 60)
  parts <- parts[names(parts) %in% names(attributes(durations))]
  Reduce(function(sum, part) sum + parts[[part]] * attr(durations, part), names(parts), durations@.Data)
}

# haven's labelled vectors as their codes, without those that SPSS declares to be missing.
codes <- function(column) {
  values <- as.vector(unclass(column))
  range <- attr(column, "na_range")
  within <- if (is.null(range)) FALSE else values >= range[1] & values <= range[2]
  replace(values, which(values %in% attr(column, "na_values") | within), NA)
}

# NA where a value is missing.
as_text <- function(values) {
  if (is_duration(values)) {
    seconds <- in_seconds(values)
    return(replace(sprintf("%sPT%.9fS", ifelse(seconds < 0, "-", ""), abs(seconds)), is.na(seconds), NA))
  }
  if (inherits(values, "haven_labelled")) values <- codes(values)
  text <- if (inherits(values, "POSIXt")) {
    format(round(as.POSIXct(values)), "%Y-%m-%dT%H:%M:%S%z")
  } else if (is.logical(values)) {
    tolower(values)
  } else if (is.numeric(values) && !inherits(values, "integer64")) {
    exact(as.double(unclass(values)))
  } else {
    as_utf8(values)
  }
  replace(text, is.na(values), NA)
}

as_single <- function(numbers) readBin(writeBin(numbers, raw(), size = 4), "double", length(numbers), size = 4)

# The fewest digits that give each number back. R has no single precision, so a column that was read from it shows only
# by its values. The command takes those as they were typed: 0.7, and not the 0.699999988079071 that stands for it.
exact <- function(numbers) {
  single <- all(as_single(numbers) == numbers, na.rm = TRUE) && any(numbers != round(numbers), na.rm = TRUE)
  text <- sprintf(if (single) "%.12g" else "%.15g", numbers)
  lossy <- which(suppressWarnings(as.double(text)) != numbers)
  for (digits in if (single) 6:9 else 17) {
    text[lossy] <- sprintf("%.*g", digits, numbers[lossy])
    if (single) lossy <- lossy[as_single(as.double(text[lossy])) != numbers[lossy]]
  }
  text
}

# A frame has its own missing values, so "NA" is a category, except in the answers: the outcome, event and arm.
describe_column <- function(name, column, answers) {
  if (!is_plain(column)) {
    fail("Column \"", name, "\" holds a list or a matrix. Name it in exclude, or make plain columns of it.")
  }
  text <- as_text(column)
  labels <- value_labels(column)
  if (!is_category(column)) {
    return(list(text = text, labels = labels))
  }
  text <- trimws(text)
  present <- unique(text[!is.na(text)])
  words <- setdiff(present[tolower(present) %in% missing_words], c(if (!name %in% answers) "NA", names(labels)))
  present <- setdiff(present, c("", words))
  levels <- if (is.factor(column)) {
    intersect(trimws(as_utf8(levels(column))), present)
  } else if ("NA" %in% present && length(labels) == 0) {
    sort(present, method = "radix")
  }
  list(
    text = replace(text, !text %in% present, NA), labels = labels, levels = levels,
    warning = sprintf(
      "In column \"%s\", \"%s\" is read as missing. If it is a category, rename it.", name, utils::head(words, 1)
    )
  )
}

# Each label, named by its value.
value_labels <- function(column) {
  labels <- if (inherits(column, "haven_labelled")) attr(column, "labels", exact = TRUE)
  labels <- labels[!is.na(labels) & !duplicated(labels) & nzchar(trimws(names(labels)))]
  if (length(labels) > 0) stats::setNames(as_utf8(names(labels)), as_text(unname(labels)))
}

write_csv <- function(columns, file, quoted = TRUE) {
  in_quotes <- function(text) sprintf("\"%s\"", gsub("\"", "\"\"", text, fixed = TRUE))
  # A row of empty cells would be skipped as a blank line, and NA could be taken for a category.
  cells <- lapply(unname(columns), function(text) replace(text, is.na(text), "NaN"))
  cells[quoted] <- lapply(cells[quoted], in_quotes)
  header <- paste(in_quotes(as_utf8(names(columns))), collapse = ",")
  connection <- file(file, "wb")
  on.exit(close(connection))
  writeLines(c(header, do.call(paste, c(cells, sep = ","))), connection, useBytes = TRUE)
}

# Returns the files of rows and of any codebook, and each column's warning. Only an analysis has use for levels.
write_frame <- function(data, folder, answers = character(), levels = TRUE) {
  columns <- Map(describe_column, names(data), data, list(answers))
  files <- file.path(folder, c("data.csv", "codebook.csv"))
  write_csv(lapply(columns, `[[`, "text"), files[1], quoted = !vapply(data, is.numeric, NA))
  entries <- lapply(columns, function(column) {
    c(column$labels, if (levels) stats::setNames(character(length(column$levels)), column$levels))
  })
  codebook <- list(
    column = rep(as_utf8(names(data)), lengths(entries)),
    value = unlist(lapply(entries, names), use.names = FALSE),
    label = unlist(entries, use.names = FALSE)
  )
  if (length(codebook$column) > 0) write_csv(codebook, files[2])
  list(rows = files[1], codebook = if (file.exists(files[2])) files[2], warnings = lapply(columns, `[[`, "warning"))
}

# The study's codebook is the only one, so a value is sent as its own label where its code could mean something else.
write_new_rows <- function(new, study, folder) {
  new <- Filter(is_plain, as.list(new))
  columns <- Map(function(name, column) {
    own <- describe_column(name, column, character())
    if (length(own$labels) == 0) {
      return(own$text)
    }
    theirs <- value_labels(study[[name]])
    known <- c(theirs, if (is_category(study[[name]])) trimws(as_utf8(unique(study[[name]]))))
    label <- own$labels[own$text]
    agrees <- paste(own$text, label) %in% paste(names(theirs), theirs)
    ifelse(!is.na(label) & !agrees & (label %in% known | own$text %in% names(theirs)), label, own$text)
  }, names(new), new)
  write_csv(columns, file.path(folder, "new.csv"))
  file.path(folder, "new.csv")
}

require_frame <- function(data) {
  if (!is.data.frame(data)) fail("The data are a ", class(data)[1], ". Give a data frame.")
}

type_flags <- function(data) {
  flags(list(
    categorical = names(data)[vapply(data, is_category, NA)],
    durations = names(data)[vapply(data, is_duration, NA)]
  ))
}
