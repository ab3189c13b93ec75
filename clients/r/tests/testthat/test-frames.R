# One simulated table, with every kind of column, gets the command's answer by each route.

# Without a zone, lubridate asks the system for one as it loads.
Sys.setenv(TZ = "UTC")

needs <- function(package) if (Sys.getenv("CI") != "true") testthat::skip_if_not_installed(package)

by_command <- function(file, ...) {
  jsonlite::parse_json(run(c("fit", file, "--bootstraps=0", "--json", ...))$text, simplifyVector = TRUE)
}

quietly <- function(...) suppressWarnings(fit(..., bootstraps = 0))

findings <- function(document) document[!names(document) %in% c("provenance", "warnings")]

test_that("each kind of column is what it is in a file", {
  needs("haven")
  needs("lubridate")
  set.seed(1)
  draw <- function(...) replace(sample(c(...), 400, TRUE), sample(400, 10), NA)
  bands <- c("<65", "65-80", ">80")
  table <- data.frame(
    dose = draw(0.1, 0.6, 0.7, 0.9), site = draw("007", "7", "010"), market = draw("Europe", "Asia", "NA"),
    band = draw(bands), region = draw(1:3), sex = draw("m", "f"), smokes = draw(TRUE, FALSE),
    day = as.Date("2024-03-01") + draw(0, -20000), hours = draw(1, 30, 50), score = draw(1:5),
    z = sample(0:1, 400, TRUE)
  )
  table$y <- round((1 - table$z) * (5 * table$dose %in% c(0.7, 0.9) + 9 * (table$region %in% 2)) + rnorm(400), 4)

  text <- transform(
    table,
    region = c("North", "South", "East")[region], sex = c(m = "Male", f = "Female")[sex], smokes = tolower(smokes),
    hours = ifelse(is.na(hours), NA, paste0("PT", hours, "H")), z = c("Drug", "Placebo")[z + 1], notes = NA
  )
  files <- tempfile(c("rows", "codebook"))
  utils::write.csv(text, files[1], row.names = FALSE, na = "")
  writeLines(c("column,value,label", paste0("band,", bands, ",")), files[2])
  expected <- by_command(
    files[1], "--outcome=y", "--treatment=z", "--categorical=site", "--durations=hours", "--exclude=notes",
    paste0("--codebook=", files[2])
  )
  expect_gt(expected$overall$estimate, 3)

  rich <- table
  rich$dose <- as_single(table$dose)
  rich$band <- factor(table$band, c("unused", bands))
  rich$region <- haven::labelled(as.double(table$region), c(North = 1, South = 2, East = 3, No = haven::tagged_na("a")))
  rich$sex <- haven::labelled(table$sex, c(Male = "m", Female = "f"))
  rich$hours <- lubridate::days(table$hours %/% 24) + lubridate::hours(table$hours %% 24)
  rich$score <- haven::labelled_spss(replace(table$score, is.na(table$score), 99L), c(Refused = 99L), na_values = 99L)
  rich$z <- haven::labelled(table$z, c(Drug = 0L, Placebo = 1L))
  rich$notes <- as.list(1:400)
  result <- quietly(rich, "y", "z", exclude = "notes")

  expect_identical(findings(result$document), findings(expected))
  shown <- with(result$document$evidence$covariates, groups[[which(feature == "band")]]$rule)
  expect_identical(shown[1:3], paste("band =", bands))
  expect_match(result$subgroups$rule, "dose >= ", all = FALSE)
  expect_match(result$subgroups$rule, "region = South", all = FALSE)
  labels <- suppressWarnings(predict(result, rich))
  expect_identical(labels$subgroup, utils::read.csv(text = run_on(result, "apply", files[1])$text)$subgroup)
  expect_error(quietly(rich, "y", "z"), "\"notes\" holds a list", class = "cdtrees_input_error")
})

test_that("durations of every class are seconds", {
  needs("lubridate")
  day <- as.POSIXct("2024-03-01", tz = "UTC")
  durations <- list(
    as.difftime(36, units = "hours"), lubridate::dhours(36), lubridate::interval(day, day + 129600),
    lubridate::period(day = 1, hour = 11, minute = 59, second = 60)
  )
  expect_identical(unique(vapply(durations, as_text, "")), "PT129600.000000000S")
  long <- lubridate::period(year = 2, month = 5)
  expect_identical(in_seconds(long), lubridate::period_to_seconds(long))
})

test_that("numbers in double precision keep every bit", {
  set.seed(2)
  for (numbers in list(runif(5000), rnorm(500) * 1e9, 0:4096 / 1024, 2^(30:50), c(1234567.25, 0.5))) {
    expect_identical(as.double(exact(numbers)), numbers)
  }
})

test_that("a Stata file that haven read gets the command's answer or its stop", {
  needs("haven")
  set.seed(3)
  trial <- data.frame(age = sample(20:80, 400, TRUE))
  trial$z <- haven::labelled(sample(0:1, 400, TRUE), c(Placebo = 1L, Drug = 0L))
  score <- sample(0:5, 400, TRUE) + 2L * (unclass(trial$z) == 0)
  trial$score <- haven::labelled(replace(score, sample(400, 30), 99L), c(Refused = 99L))
  file <- tempfile(fileext = ".dta")
  haven::write_dta(trial, file)
  expect_error(quietly(haven::read_dta(file), "score", "z"), "--missing", class = "cdtrees_input_error")
  result <- quietly(haven::read_dta(file), "score", "z", missing = "Refused")
  expected <- by_command(file, "--outcome=score", "--treatment=z", "--missing=Refused")
  expect_identical(findings(result$document), findings(expected))
  expect_equal(result$overall[["estimate"]], 2, tolerance = 0.3)
})

test_that("a Surv is a time and an event, and a horizon may be a duration", {
  needs("survival")
  set.seed(4)
  trial <- data.frame(x = runif(400), z = sample(0:1, 400, TRUE))
  days <- ceiling(rexp(400, ifelse(trial$z == 1, 1 / 30, 1 / 20)))
  trial$days <- pmin(days, 40)
  trial$died <- as.integer(days <= 40)
  expected <- findings(quietly(trial, "days", "z", event = "died", horizon = 28)$document)

  trial$died <- trial$died + 1
  weeks <- as.difftime(4, units = "weeks")
  result <- suppressWarnings(
    fit(trial, survival::Surv(as.difftime(days, units = "days"), died), "z", horizon = weeks, bootstraps = 0)
  )
  expect_identical(findings(result$document), expected)
  trial$days <- survival::Surv(trial$days, trial$died)
  expect_identical(findings(quietly(trial, "days", "z", horizon = 28)$document), expected)
  expect_error(quietly(trial, "days", "z", horizon = weeks), "Give a number", class = "cdtrees_input_error")
  expect_error(quietly(trial, survival::Surv(trial$x, trial$x + 1, trial$z), "z"), "type \"counting\"")
})

test_that("new rows are predicted by their labels, whatever their codes, and saved", {
  needs("haven")
  set.seed(2)
  trial <- data.frame(x = runif(400), sex = sample(1:2, 400, TRUE), z = 0:1)
  trial$y <- 6 * trial$z * (trial$sex == 2) + rnorm(400)
  trial$sex <- haven::labelled(trial$sex, c(Male = 1, Female = 2))
  new <- data.frame(x = c(0.2, 0.5, NA), row.names = c("c", "b", "a"))
  new$sex <- haven::labelled(c(1, 2, 2), c(Female = 1, Male = 2))
  oracle <- list(fit = function(x, ...) 0, predict = function(model, x) 6 * (x$sex == "Female"))
  folder <- tempfile()
  result <- quietly(trial, "y", "z", teacher = oracle, predict = new, out = folder)

  expect_identical(result$predictions$teacher_effect, c(6, 0, NA))
  expect_identical(row.names(result$predictions), row.names(new))
  expect_identical(result$predictions$subgroup, suppressWarnings(predict(result, new))$subgroup)
  expect_identical(as.list(read_result(folder)$predictions), as.list(result$predictions))

  stacked <- quietly(trial, "y", "z", teacher = list("stack", oracle), set = list(selection.maxSeconds = 1))
  expect_identical(stacked$document$teacher, "stack")
  expect_true("script" %in% stacked$document$teachers$teacher)
  expect_null(stacked$predictions)
})
