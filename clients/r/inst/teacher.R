# The script that stands for a list of two functions, which are saved beside a copy of this file.
teacher <- readRDS(saved)
for (package in rev(teacher$packages)) library(package, character.only = TRUE)
fit <- teacher$fit
predict <- teacher$predict
