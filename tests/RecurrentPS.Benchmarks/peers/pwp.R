# Prentice, Williams and Peterson on gap times, with the robust variance, by mets.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(gsub("~+~", " ", script, fixed = TRUE)), "common.R"))
use_packages("mets")

rows <- read_input()
rows$number <- sequence(rle(rows$Id)$lengths)
rows$gap <- round(rows$Stop - rows$Start, 12)

fit <- function(rows) {
  model <- phreg(
    Surv(gap, Status == 1) ~ treated + score + site_b + site_c + strata(number) + cluster(Id), data = rows
  )
  stopifnot(all(diag(vcov(model)) > 0))
  coef(model)
}

timed <- time_peer(rows, fit)
write_output(timed$seconds, component("Rate", fixed_terms, timed$result))
