# Writes one simulated table as trial.csv and, with haven, in Stata's and SAS's formats. Run it in this folder.
library(haven)
set.seed(1)
n <- 80
trial <- data.frame(
  age = sample(20:80, n, TRUE),
  income = round(runif(n, 500, 2500000), 2),
  change = round(rnorm(n), 3),
  site = sample(c("Zürich", "São Paulo", "O'Hare, \"North\"", "Leeds"), n, TRUE),
  smoker = factor(sample(c("no", "yes"), n, TRUE)),
  enrolled = as.Date("2023-01-01") + sample(0:700, n, TRUE),
  seen = as.POSIXct("2024-03-01", tz = "UTC") + 60 * sample(1:500000, n),
  treated = rbinom(n, 1, 0.5))
trial$outcome <- round(trial$treated * 3 * (trial$age >= 50) + rnorm(n), 4)
for (name in c("age", "change", "site", "smoker", "enrolled")) trial[sample(n, 4), name] <- NA
write.csv(trial, "trial.csv", row.names = FALSE)

# haven's versions 8, 10, 12, 13, 14 and 15 are formats 113, 114, 115, 117, 118 and 119.
trial$change[is.na(trial$change)] <- tagged_na("a", "m", "y", "z")
formats <- c("8" = 113, "10" = 114, "12" = 115, "13" = 117, "14" = 118, "15" = 119)
for (version in names(formats)) {
  write_dta(trial, paste0("trial-", formats[version], ".dta"), version = as.integer(version))
}
write_dta(data.frame(
  note = c(strrep("long ", 500), "", "short"),
  visits = labelled(c(2, 99, 5), c(refused = 99)),
  died = labelled(c(0, 1, tagged_na("b")), c(alive = 0, dead = 1, lost = tagged_na("b")))), "labels.dta")

trial$smoker <- as.character(trial$smoker)
trial$change[is.na(trial$change)] <- NA
write_sas(trial, "trial.sas7bdat")
write_xpt(trial, "trial-5.xpt", version = 5, name = "TRIAL")
attr(trial$age, "label") <- strrep("A label too long for version 5. ", 3)
write_xpt(trial, "trial-8.xpt", version = 8, name = "TRIAL")
write_xpt(data.frame(a_name_of_over_eight_letters = c(-1e-70, 0, 1 / 3, tagged_na("Z"))), "narrow.xpt", version = 8)
