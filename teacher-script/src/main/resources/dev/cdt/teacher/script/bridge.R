# Answers cdt's requests with a script's fit and predict. Request.java and Reply.java give the format.
# Its names live apart from the global environment, which is the script's.
local(envir = new.env(parent = baseenv()), { # nolint: cyclocomp_linter.
  folder <- Sys.getenv("CDT_EXCHANGE")
  most_warnings <- 5

  read_int <- function(file) readBin(file, "integer", endian = "big")

  read_text <- function(file) {
    text <- rawToChar(readBin(file, "raw", read_int(file)))
    Encoding(text) <- "UTF-8"
    text
  }

  read_table <- function(file) {
    rows <- read_int(file)
    columns <- list()
    for (j in seq_len(read_int(file))) {
      name <- read_text(file)
      kind <- read_text(file)
      levels <- vapply(seq_len(read_int(file)), function(i) read_text(file), "")
      values <- readBin(file, "double", rows, endian = "big")
      values[is.na(values)] <- NA
      columns[[name]] <- switch(kind,
        CATEGORICAL = structure(as.integer(values) + 1L, levels = levels, class = "factor"),
        DATE = .Date(values),
        DURATION = .difftime(values, "secs"),
        values
      )
    }
    structure(columns, class = "data.frame", row.names = .set_row_names(rows))
  }

  refuse <- function(...) stop(..., call. = FALSE)

  # Runs the file afresh, so that no fit can see what another left in its variables.
  load_script <- function(path, seed) {
    rm(list = ls(globalenv(), all.names = TRUE), envir = globalenv())
    set.seed(seed)
    eval(parse(path, keep.source = FALSE, encoding = "UTF-8"), globalenv())
    # Again, because a package may draw numbers the first time that it is loaded.
    set.seed(seed)
    lapply(c(fit = "fit", predict = "predict"), function(name) {
      found <- get0(name, globalenv(), mode = "function", inherits = FALSE)
      if (is.null(found)) refuse("It defines no function ", name, ". It needs fit(x, ...) and predict(model, x).")
      # Out of the generic's way, so that inside the script predict(model, ...) means what it does in any R code.
      if (name == "predict") rm(list = name, envir = globalenv())
      found
    })
  }

  # The arguments that fit names after its first.
  wanted <- function(fit, offered, weighted) {
    parameters <- formals(fit)[-1]
    required <- names(parameters)[vapply(parameters, function(default) identical(as.character(default), ""), NA)]
    for (name in setdiff(required, c(offered, "..."))) {
      refuse("Its fit asks for ", name, ". After the data frame it may name: ", toString(offered), ".")
    }
    names <- if ("..." %in% names(parameters)) offered else intersect(offered, names(parameters))
    if (weighted && !"weights" %in% names) {
      refuse("The rows are weighted, and its fit has no argument named weights. Add one, and use it.")
    }
    names
  }

  predictions <- function() {
    request <- file(file.path(folder, "request"), "rb")
    path <- read_text(request)
    seed <- read_int(request)
    weighted <- read_int(request)
    x <- read_table(request)
    offered <- c(read_table(request), seed = seed)
    new <- read_table(request)
    close(request)
    unlink(file.path(folder, "request"))
    script <- load_script(path, seed)
    # By name, so that the call in an error or a model does not spell out the data.
    arguments <- sapply(wanted(script$fit, names(offered), weighted), as.name)
    scope <- list2env(c(offered, script, list(x = x)), parent = globalenv())
    scope$model <- do.call("fit", c(quote(x), arguments), envir = scope)
    scope$x <- new
    values <- eval(quote(predict(model, x)), scope)
    if (is.data.frame(values)) values <- as.matrix(values)
    if (!(is.numeric(values) || is.logical(values)) || NCOL(values) != 1) {
      refuse("Its predict returned ", class(values)[1], " of length ", length(values), ", not a number a row.")
    }
    as.double(values)
  }

  describe <- function(error) {
    call <- conditionCall(error)
    paste0(
      substr(conditionMessage(error), 1, 2000),
      if (!is.null(call)) paste0("\n  in ", deparse(call)[1]),
      if (inherits(error, "packageNotFoundError")) "\nInstall it with install.packages(). {remedy}",
      if (is.null(call) && !nzchar(conditionMessage(error))) "It stopped with no message."
    )
  }

  reply <- function() {
    said <- character()
    error <- ""
    values <- tryCatch(
      withCallingHandlers(predictions(), warning = function(warning) {
        said <<- utils::head(union(said, substr(conditionMessage(warning), 1, 500)), most_warnings)
        tryInvokeRestart("muffleWarning")
      }),
      error = function(failure) {
        error <<- describe(failure)
        double()
      }
    )
    pack <- function(value) writeBin(value, raw(), endian = "big")
    text <- function(value) c(pack(nchar(enc2utf8(value), "bytes")), charToRaw(enc2utf8(value)))
    bytes <- c(
      text(paste("R", getRversion())), text(error), pack(length(said)), unlist(lapply(said, text)),
      pack(length(values)), pack(values)
    )
    writeBin(bytes, file.path(folder, "unfinished"))
    file.rename(file.path(folder, "unfinished"), file.path(folder, "reply"))
  }

  # The channel is opened for each request, since a script may close every connection.
  requested <- function() {
    channel <- file("stdin", "r")
    on.exit(close(channel))
    length(readLines(channel, 1)) > 0
  }

  while (requested()) reply()
  # The channel closes only if cdt was killed outright. Then nobody else is left to tidy up.
  unlink(folder, recursive = TRUE)
})
