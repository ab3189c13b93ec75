# A result's charts are SVG, which base R cannot draw, so they go to the viewer or into the knitted page.

plot.cdtrees <- function(x, chart = NULL, ..., file = NULL) {
  if (is.null(chart)) chart <- if (is.null(x$document[["planned"]])) "forest" else "planned"
  svg <- with_folder(function(folder) {
    run_on(x, "report", flags(list(out = folder)))
    drawn <- sub("[.]svg$", "", list.files(file.path(folder, "charts"), "[.]svg$"))
    if (!isTRUE(chart %in% drawn)) fail("This result has no such chart. Choose from: ", toString(drawn), ".")
    read_text(file.path(folder, "charts", paste0(chart, ".svg")))
  })
  drawing <- structure(svg, class = "cdtrees_chart")
  if (is.null(file)) {
    return(drawing)
  }
  writeBin(charToRaw(svg), path.expand(file))
  invisible(drawing)
}

inline_svg <- function(chart) sub("^<[?]xml[^>]*>\\s*", "", unclass(chart))

print.cdtrees_chart <- function(x, ...) {
  page <- tempfile("chart", fileext = ".html")
  writeBin(charToRaw(paste0("<!DOCTYPE html><meta charset=\"utf-8\">", inline_svg(x))), page)
  viewer <- getOption("viewer", if (interactive()) utils::browseURL)
  if (is.null(viewer)) cat("There is no viewer to show the chart. Give plot() a file to write it to.\n")
  if (!is.null(viewer)) viewer(page)
  invisible(x)
}

knit_chart <- function(x, ...) knitr::asis_output(paste0("\n```{=html}\n", inline_svg(x), "\n```\n"))
