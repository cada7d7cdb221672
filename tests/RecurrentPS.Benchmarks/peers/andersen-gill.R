# Andersen-Gill with the robust variance, by mets.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(gsub("~+~", " ", script, fixed = TRUE)), "common.R"))
use_packages("mets")

fit <- function(rows) {
  model <- phreg(Surv(Start, Stop, Status == 1) ~ treated + score + site_b + site_c + cluster(Id), data = rows)
  stopifnot(all(diag(vcov(model)) > 0))
  coef(model)
}

timed <- time_peer(read_input(), fit)
write_output(timed$seconds, component("Rate", fixed_terms, timed$result))
