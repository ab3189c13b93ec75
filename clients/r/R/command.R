# Runs the cdt command, and turns what it says into R's warnings and errors.

get_java <- paste(
  "cdtrees needs Java 17 or later, on the PATH or in JAVA_HOME. Get it from https://adoptium.net, or with",
  "`apt install default-jre-headless`, `brew install --cask temurin` or `conda install -c conda-forge openjdk`."
)
no_fit_java <- "Java 17 or later|Java Runtime|Unrecognized option: --(module-path|enable-native-access)"

fail <- function(..., input = TRUE) {
  stop(errorCondition(paste0(...), class = c(if (input) "cdtrees_input_error", "cdtrees_error")))
}

warn <- function(messages, caveats = character()) {
  for (text in union(messages, caveats)) {
    warning(warningCondition(text, class = c(if (text %in% caveats) "cdtrees_caveat", "cdtrees_warning")))
  }
}

# In an ASCII locale, R does not know that the text it read is UTF-8.
as_utf8 <- function(text) {
  text <- as.character(text)
  Encoding(text[Encoding(text) == "unknown" & validUTF8(text)]) <- "UTF-8"
  enc2utf8(text)
}

read_text <- function(file) as_utf8(rawToChar(readBin(file, "raw", file.size(file))))

# A vector repeats its flag. For set, cost and propensity, its names are keys.
flags <- function(options) {
  unlist(Map(function(name, value) {
    items <- vapply(as.list(value), as_text, "")
    if (!is.null(names(value)) && name %in% c("set", "cost", "propensity")) {
      items <- paste0(names(value), ifelse(nzchar(names(value)), "=", ""), items)
    } else if (name %in% c("covariates", "exclude", "categorical", "durations", "strata") || length(items) > 1) {
      if (!name %in% c("script", "plugins", "set", "by", "rule")) items <- in_list(items)
    }
    if (length(items) > 0) paste0("--", gsub("[_.]", "-", name), "=", items)
  }, names(options), options), use.names = FALSE)
}

# The command splits a list at the commas that are not in quotes.
in_list <- function(items) {
  ifelse(grepl("[,\"]", items), paste0("\"", gsub("([\"\\\\])", "\\\\\\1", items), "\""), items)
}

launcher <- function(words, codebook, new) {
  home <- Sys.getenv("CDT_HOME")
  if (!nzchar(home)) home <- system.file("cdt", package = "cdtrees")
  if (!nzchar(home) || !file.exists(file.path(home, "bin", "cdt"))) {
    fail("cdt was not found. Build cdtrees with build-package, or set CDT_HOME to an unpacked archive.", input = FALSE)
  }
  if (!nzchar(Sys.getenv("JAVA_HOME")) && !any(file.exists(
    outer(strsplit(Sys.getenv("PATH"), .Platform$path.sep)[[1]], c("java", "java.exe"), file.path)
  ))) {
    fail("Java was not found. ", get_java, input = FALSE)
  }
  if (!is.null(codebook) && any(startsWith(words, "--codebook="))) {
    fail("The data frame has its own labels or factors. Put the other labels in it too, and drop codebook.")
  }
  if (.Platform$OS.type == "unix") {
    words <- shQuote(as_utf8(c(file.path(home, "bin", "cdt"), words)))
    # The bytes go as they are, whatever the locale.
    Encoding(words) <- "unknown"
    # A result records its command, and a temporary file's name would make equal analyses differ.
    return(c(
      "/bin/sh", words, sprintf("--codebook=/dev/fd/3 3<%s", shQuote(codebook)),
      sprintf("--predict=/dev/fd/4 4<%s", shQuote(new))
    ))
  }
  words <- c(words, flags(list(codebook = codebook, predict = new)))
  for (word in grep("[\"%&|<>^!\r\n]", words, value = TRUE)) {
    fail("Windows would act on a character in ", word, ". Rename that column or file.")
  }
  c(file.path(home, "bin", "cdt.cmd"), shQuote(words))
}

run <- function(words, rows = nullfile(), codebook = NULL, new = NULL) {
  streams <- tempfile(c("out", "err"))
  on.exit(unlink(streams))
  line <- launcher(words, codebook, new)
  status <- system2(line[1], line[-1], stdout = streams[1], stderr = streams[2], stdin = rows)
  said <- read_text(streams[2])
  places <- gregexpr("line [0-9]+(?= of (standard input|/dev/fd/4))", said, perl = TRUE)
  lines <- as.integer(gsub("[^0-9]", "", regmatches(said, places)[[1]]))
  regmatches(said, places) <- list(sprintf("row %d", lines - 1L))
  said <- paste0("\n", gsub("standard input", "the data frame", gsub("/dev/fd/4", "the frame to predict", said)))
  if (status != 0 && (!grepl("\nError: ", said) || grepl("\nError: Could not create the Java Virtual", said))) {
    # Java gives some of its reasons on standard output.
    reason <- trimws(paste0(read_text(streams[1]), said))
    hint <- if (grepl(no_fit_java, reason)) paste0("\n", get_java)
    fail("cdt exited with status ", status, ". ", reason, hint, input = FALSE)
  } else if (status != 0) {
    error <- sub("(?s)^.*?\nError: (.*?)(\nRun cdt \\w+ --help.*)?$", "\\1", said, perl = TRUE)
    hint <- if (grepl("full archive", error)) " To use that archive from here, set CDT_HOME to its folder."
    fail(trimws(error), hint, input = status == 2)
  }
  parts <- trimws(strsplit(said, "\n(?=Warning: |Note: )", perl = TRUE)[[1]])
  warned <- startsWith(parts, "Warning: ")
  for (part in parts[!warned & nzchar(parts)]) message(part)
  list(text = read_text(streams[1]), warnings = sub("^Warning: ", "", parts[warned]))
}

with_folder <- function(work) {
  folder <- tempfile("cdtrees")
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE))
  work(folder)
}
